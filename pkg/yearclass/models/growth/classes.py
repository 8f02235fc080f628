"""Length classes that suit the data, whatever their units."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

_ABOUT = 15
_FAR = 1e9
"""Stands for an infinite edge, as a multiple of the last finite one."""


def _round_steps(near: float) -> np.ndarray:
    """1, 2, 5, 10 and so on, from a thousandth of `near` to well above it."""
    powers = 10.0 ** (np.floor(np.log10(near)) + np.arange(-3, 2))
    return np.outer(powers, [1, 2, 5]).ravel()


def default_bins(lengths: np.ndarray) -> np.ndarray:
    """Lower edges at a round width, that span all but the extreme half-percents."""
    low, high = np.quantile(lengths, [0.005, 0.995])
    ideal = max(high - low, 0.1 * high) / _ABOUT
    steps = _round_steps(ideal)
    width = steps[np.abs(np.log(steps / ideal)).argmin()]
    first = np.floor(low / width)
    edges = np.arange(first, max(np.ceil(high / width), first + 3)) * width
    return np.array([float(f"{edge:.10g}") for edge in edges])


def _resolution(lengths: np.ndarray) -> float:
    """The step to which nearly all lengths were recorded, or 0."""
    for step in _round_steps(float(np.median(lengths)) / 10)[::-1]:
        if np.mean(np.abs(lengths / step - np.round(lengths / step)) < 1e-6) > 0.95:
            return float(step)
    return 0.0


@dataclass(frozen=True)
class Classes:
    """The first holds all shorter fish, and the last all longer ones."""

    lower: np.ndarray
    """The lower edges, as lengths are recorded."""
    edges: np.ndarray
    """Where true lengths part. A length recorded as 40 to the nearest 1 may be 39.5."""

    def of(self, lengths: np.ndarray) -> np.ndarray:
        """The class of each length."""
        return np.searchsorted(self.edges[1:-1], lengths, side="right")


def classes_for(lengths: np.ndarray, bins: Sequence[float] | None) -> Classes:
    """The given classes or the default ones. Any that no recorded length could be in is dropped."""
    lower = default_bins(lengths) if bins is None else np.array(bins, dtype=float)
    step, cuts = _resolution(lengths), lower
    if step:
        cuts = (np.ceil(lower / step - 1e-6) - 0.5) * step
    distinct = np.r_[np.diff(cuts) > 0, True]
    lower, cuts = lower[distinct], cuts[distinct]
    return Classes(lower, np.r_[0, cuts[1:], _FAR * cuts[-1]])
