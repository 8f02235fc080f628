"""Wald and Wolfowitz's runs test, with its exact distribution."""

from __future__ import annotations

from math import comb
from typing import NamedTuple

import numpy as np


class Runs(NamedTuple):
    """How often a series changes sign, against what chance would give."""

    n: int
    runs: int
    expected_runs: float
    p_value: float
    """The chance of so few runs or fewer, given how many there are of each sign."""


def _ways(items: int, runs: int) -> int:
    """To cut a row of items into this many runs."""
    return comb(items - 1, runs - 1) if items and runs else int(items == runs)


def runs_test(residuals: np.ndarray) -> Runs:
    """Zeros and missing values are passed over.

    A series of one sign can fall in only one order, but is the worst of fits. It is given the
    chance that fair signs would all be alike.
    """
    signs = residuals[np.nan_to_num(residuals) != 0] > 0
    count, above = len(signs), int(signs.sum())
    below = count - above
    if not above or not below:
        return Runs(count, min(count, 1), float(min(count, 1)), min(1.0, 2.0 ** (1 - count)))
    runs = 1 + int((signs[1:] != signs[:-1]).sum())
    orders = sum(
        _ways(first, (total + 1) // 2) * _ways(second, total // 2)
        for total in range(2, runs + 1)
        for first, second in ((above, below), (below, above))
    )
    return Runs(count, runs, 1 + 2 * above * below / count, orders / comb(count, above))
