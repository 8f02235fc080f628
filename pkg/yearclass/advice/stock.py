"""A fitted stock: its model's dynamics at the draws of a fit."""

from __future__ import annotations

import zlib
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np
import polars as pl

from yearclass.models.base import Model
from yearclass.models.dynamics import Dynamics
from yearclass.models.fitting import bind, outputs_at

_BATCH = 1000
"""The draws that are worked on together: few enough for any model's outputs to fit in memory."""


@dataclass
class Advice:
    """Tables, with the assumptions behind them and any warnings."""

    tables: dict[str, pl.DataFrame] = field(default_factory=dict)
    assumptions: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)


class Stock:
    """Work is done on batches of draws, and joined along the last axis."""

    def __init__(self, model: Model, values: Mapping[str, np.ndarray | float]) -> None:
        """`values` has the draws of each parameter, or just one value of each."""
        self.model, self.spec = model, model.project.spec
        self.values = {name: np.atleast_1d(draws) for name, draws in values.items()}
        self._program = bind(model)
        self.count = max(map(len, self.values.values()), default=1)
        self.has_draws = self.count > 1
        facts = model.about()
        self.units: str = facts["units"]
        self.relative: bool = facts["relative"]

    def _at(self, chosen: np.ndarray) -> Dynamics:
        distinct, repeats = np.unique(chosen, return_inverse=True)
        values = {name: draws[distinct] for name, draws in self.values.items()}
        outputs = outputs_at(self.model, values, self._program)
        return self.model.dynamics({name: output[repeats] for name, output in outputs.items()})

    def spread(self, count: int) -> list[Dynamics]:
        """Batches of `count` in all, spread evenly over the draws, which repeat if need be."""
        chosen = np.arange(count) * self.count // count
        return [self._at(chosen[first : first + _BATCH]) for first in range(0, count, _BATCH)]

    @cached_property
    def every_draw(self) -> list[Dynamics]:
        """Batches that hold each draw once."""
        return self.spread(self.count)

    def random(self, purpose: str) -> np.random.Generator:
        """Random numbers that depend on the project's seed and the purpose, and on nothing else."""
        return np.random.default_rng([self.spec.fit.seed, zlib.crc32(purpose.encode())])


def joined(parts: list[np.ndarray]) -> np.ndarray:
    """The batches' results as one array."""
    return np.concatenate(parts, axis=-1)
