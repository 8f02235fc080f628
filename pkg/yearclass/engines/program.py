"""What an engine must offer. The mode and the sampling strategy are written against this alone."""

from __future__ import annotations

import json
from abc import ABC, abstractmethod
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from yearclass.engines.harness import harnessed, warp_data
from yearclass.engines.warp import Warp

STATISTICS = {
    "lp__": ("lp", float),
    "accept_stat__": ("acceptance_rate", float),
    "stepsize__": ("step_size", float),
    "treedepth__": ("tree_depth", int),
    "n_leapfrog__": ("n_steps", int),
    "divergent__": ("diverging", bool),
    "energy__": ("energy", float),
}
"""Stan's sampler columns, with ArviZ's name and the type of each."""

Advance = Callable[[int], None]
"""Told how many more transitions have been made, over all chains."""


@dataclass(frozen=True)
class Run:
    """One call of Stan's NUTS: `warmup` adapting transitions, then `draws` fixed ones.

    Its starts and covariance, and the points that it gives back, are on the scale of `warp`.
    """

    warp: Warp
    starts: np.ndarray
    """[chain, n_free]."""
    covariance: np.ndarray
    """The inverse metric that all chains start with: a vector if diagonal, a matrix if dense."""
    step_size: float
    warmup: int
    draws: int
    target_accept: float
    max_depth: int
    seed: int
    cores: int


@dataclass(frozen=True)
class Transitions:
    """Every transition of a run, its warm-up included. Arrays start [chain, transition]."""

    x: np.ndarray
    stats: dict[str, np.ndarray]

    @classmethod
    def from_columns(cls, x: np.ndarray, names: Sequence[str], columns: np.ndarray) -> Transitions:
        """Label the sampler's columns, which are on the last axis under Stan's `names`."""
        stats: dict[str, np.ndarray] = {
            label: columns[..., names.index(name)].astype(kind)
            for name, (label, kind) in STATISTICS.items()
        }
        return cls(x, stats)

    def thinned(self, thin: int) -> Transitions:
        """The last of every `thin`, marked as diverging if any of them diverged."""
        kept = self[thin - 1 :: thin]
        diverging = self.stats["diverging"].reshape(len(self.x), -1, thin).max(axis=2)
        return Transitions(kept.x.copy(), {**kept.stats, "diverging": diverging})

    def __len__(self) -> int:
        return self.x.shape[1]

    def __getitem__(self, part: slice) -> Transitions:
        return Transitions(self.x[:, part], {k: v[:, part] for k, v in self.stats.items()})

    def __add__(self, later: Transitions) -> Transitions:
        stats = {k: np.hstack([v, later.stats[k]]) for k, v in self.stats.items()}
        return Transitions(np.hstack([self.x, later.x]), stats)


class Program(ABC):
    """A Stan program bound to its data, as a function of the unbounded vector `x`."""

    def __init__(self, name: str, source: str, data: Mapping[str, Any]) -> None:
        self.name = name
        self.source = source
        self._code = harnessed(name, source)
        self.n_free = int(data["n_free"])
        self._data = {key: _plain(value) for key, value in data.items()}

    def log_density(self, x: ArrayLike, jacobian: bool) -> tuple[float, np.ndarray]:
        """The log density and its gradient; minus infinity and zeros where the program rejects."""
        values, gradients = self.log_densities(np.asarray(x)[None], jacobian)
        return float(values[0]), gradients[0]

    def log_densities(self, xs: ArrayLike, jacobian: bool) -> tuple[np.ndarray, np.ndarray]:
        """`log_density` for each row of `xs`. On CmdStan this is far faster than one at a time."""
        values, gradients = self._evaluate(self._points(xs), jacobian)
        rejected = ~(np.isfinite(values) & np.isfinite(gradients).all(axis=1))
        values[rejected], gradients[rejected] = -np.inf, 0.0
        return values, gradients[:, : self.n_free]

    def outputs(self, xs: ArrayLike) -> dict[str, np.ndarray]:
        """The transformed parameters and generated quantities at each row of `xs`.

        Each is an array of floats: that axis, then Stan's shape. They are NaN where those blocks
        reject a point. Those of size zero are left out.
        """
        names, rows = self._generate(self._points(xs))
        return _by_variable(names, rows)

    @staticmethod
    @abstractmethod
    def versions() -> dict[str, str]:
        """The version of each piece of software behind this engine."""

    @abstractmethod
    def climb(self, x: np.ndarray, jacobian: bool) -> np.ndarray:
        """Where L-BFGS ends from `x`, whether or not that is a mode."""

    @abstractmethod
    def run(self, run: Run, advance: Advance | None) -> Transitions:
        """Make one run of NUTS, with the Jacobian."""

    @abstractmethod
    def _evaluate(self, xs: np.ndarray, jacobian: bool) -> tuple[np.ndarray, np.ndarray]:
        """Log densities and gradients, of which a rejected point's need only be not finite."""

    @abstractmethod
    def _generate(self, xs: np.ndarray) -> tuple[list[str], np.ndarray]:
        """Column names as in a Stan CSV file (`ssb.3`), and a row for each point."""

    def _json(self, jacobian: bool, outputs: bool = False, warp: Warp | None = None) -> str:
        switches = {"jacobian_on": jacobian, "outputs_on": outputs}
        added = {**switches, "engine_size": max(self.n_free, 1), **warp_data(warp)}
        return json.dumps({**self._data, **{key: _plain(value) for key, value in added.items()}})

    def _points(self, xs: ArrayLike) -> np.ndarray:
        """Rows of the harness's own vector, which has one idle element if nothing is free."""
        points = np.ascontiguousarray(xs, dtype=float)
        if points.ndim != 2 or points.shape[1] != self.n_free:
            raise ValueError(f"expected points of shape (n, {self.n_free}), not {points.shape}")
        return points if self.n_free else np.zeros((len(points), 1))


def _plain(value: Any) -> Any:
    """A value as Stan's JSON readers take it: no booleans, and `[]` for any empty array."""
    array = np.asarray(value)
    if array.size == 0:
        return []
    return (array.astype(int) if array.dtype == bool else array).tolist()


def _by_variable(names: list[str], rows: np.ndarray) -> dict[str, np.ndarray]:
    """Fold columns into arrays. Stan writes a variable's first index fastest."""
    last = {name.partition(".")[0]: column for column, name in enumerate(names)}
    variables, first = {}, 0
    for variable, column in last.items():
        shape = [int(index) for index in names[column].split(".")[1:]]
        if variable != "x" and not variable.startswith("engine_"):
            block = rows[:, first : column + 1]
            variables[variable] = block.reshape(len(rows), *shape, order="F").copy()
        first = column + 1
    return variables
