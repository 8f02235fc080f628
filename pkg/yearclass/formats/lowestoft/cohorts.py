"""Pope's (1972) cohort analysis, which gives the fit its starting values and nothing else."""

from __future__ import annotations

import numpy as np

from yearclass.formats.lowestoft.files import Grid

_PASSES = 8
_RECENT_YEARS = 3
_F_RANGE = (0.01, 2)


def cohort_analysis(catch: Grid, mortality: Grid) -> tuple[Grid, Grid]:
    """Numbers at the start of each year, and F, by year and age. The last age is a plus group.

    F in the last year is the mean of the years before, and at the two oldest ages it is that of
    the age below them.
    """
    # A cohort that was never caught still needs some fish, for its logarithm.
    catch = np.maximum(catch, 1e-3 * catch.mean(axis=0) + 1e-9 * catch.mean())
    fishing, numbers = np.full(catch.shape, 0.4), np.zeros(catch.shape)
    for _ in range(_PASSES):
        fishing[-1] = fishing[-1 - _RECENT_YEARS : -1].mean(axis=0).clip(*_F_RANGE)
        fishing[:, -2:] = fishing[:, [max(catch.shape[1] - 3, 0)]].clip(*_F_RANGE)
        total = fishing + mortality
        numbers = catch * total / fishing / -np.expm1(-total)
        for year in range(len(catch) - 2, -1, -1):
            survivors, m = numbers[year + 1, 1:-1], mortality[year, :-2]
            numbers[year, :-2] = survivors * np.exp(m) + catch[year, :-2] * np.exp(m / 2)
            fishing[year, :-2] = np.log(numbers[year, :-2] / survivors) - m
    return numbers, fishing
