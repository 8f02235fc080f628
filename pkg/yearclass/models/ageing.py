"""Ageing error as a matrix `[age as read, true age]`, from a c.v., a file or repeat readings."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable
from functools import lru_cache, partial
from typing import NamedTuple

import numpy as np
import polars as pl
from scipy.special import ndtr, stdtr

from yearclass.data import Column, read_by_class
from yearclass.data.aged_fish import read_readings
from yearclass.errors import InputError, Problem
from yearclass.models.checks import Checks
from yearclass.spec.ageing import AgeingError
from yearclass.spec.project import Project
from yearclass.spec.section import Key

LEAST_READ_TWICE = 20
_EM_STEPS = 100
_LEAST_FREEDOM, _MOST_FREEDOM = 3, 100
_BLUNDER = 1e-6
"""The least chance of any reading, so that one slip of the pen does not set the error."""


class ReadingError(NamedTuple):
    """Student's t about the true age, with a scale that is linear in it."""

    at_zero: float
    slope: float
    freedom: float
    """Its degrees of freedom. Real readers agree more often, and slip further, than a normal."""

    def matrix(self, ages: np.ndarray) -> np.ndarray:
        """The chance of each whole reading of each age."""
        return _rounded(ages, self.at_zero + self.slope * ages, partial(stdtr, self.freedom))


def _rounded(ages: np.ndarray, scale: np.ndarray, cdf: Callable[..., np.ndarray]) -> np.ndarray:
    """An error that is rounded to whole years. The youngest and oldest ages take the tails."""
    below = cdf((ages[1:, None] - 0.5 - ages) / np.maximum(scale, 1e-9))
    return np.diff(below, axis=0, prepend=0, append=1).clip(0)


@lru_cache(maxsize=16)
def reading_error(fish: tuple[tuple[int, ...], ...]) -> ReadingError:
    """The error of one reading, by maximum likelihood from the readings of each fish.

    Readers are taken to be unbiased, independent and alike. True ages have a free distribution.
    """
    from scipy.optimize import minimize

    patterns = Counter(fish)
    ages = np.arange(max(map(max, patterns)) + 4)
    times_read = np.array([np.bincount(pattern, minlength=len(ages)) for pattern in patterns])
    count = np.array(list(patterns.values()), dtype=float)
    first_guess = count @ times_read + 0.1

    def objective(x: np.ndarray) -> float:
        matrix = ReadingError(x[0], x[1], 1 / x[2]).matrix(ages)
        chances = np.exp(times_read @ np.log(matrix + _BLUNDER))
        shares = first_guess / first_guess.sum()
        for _ in range(_EM_STEPS):
            shares = shares * (count / (chances @ shares) @ chances) / count.sum()
        return -float(count @ np.log(chances @ shares) / count.sum())

    bounds = [(1e-4, 10), (0, 1), (1 / _MOST_FREEDOM, 1 / _LEAST_FREEDOM)]
    x = minimize(objective, [0.2, 0.06, 0.1], method="SLSQP", bounds=bounds, tol=1e-8).x.tolist()
    return ReadingError(x[0], x[1], 1 / x[2])


def _from_readings(checks: Checks, key: Key, file: str, ages: np.ndarray) -> np.ndarray:
    frame = checks.project.read(key, file, read_readings).drop_nulls("age")
    fish = frame.group_by("fish").agg(pl.col("age").floor().cast(pl.Int64).sort())["age"]
    repeated = tuple(sorted(tuple(own) for own in fish.to_list() if len(own) > 1))
    if len(repeated) < LEAST_READ_TWICE:
        message = f"{file} has {len(repeated)} fish that were read more than once."
        checks.stop(key, message, f"It needs at least {LEAST_READ_TWICE}. Give a `cv` instead.")
    error = reading_error(repeated)
    checks.note(
        f"From {len(repeated)} fish in {file} that were read more than once, the error of a "
        f"reading is Student's t with {error.freedom:.0f} degrees of freedom, and a scale of "
        f"{error.at_zero:.2f} years plus {error.slope:.3f} times the age."
    )
    return error.matrix(ages)


def _from_file(project: Project, key: Key, file: str, ages: np.ndarray) -> np.ndarray:
    chance = Column("probability", aliases=("value", "proportion"), minimum=0, maximum=1)
    keys = [Column("true_age", "integer", aliases=("true",))]
    frame = project.read(key, file, read_by_class, "age", chance, keys)
    true, read, value, lines = (frame[c].to_numpy() for c in ("true_age", "age", "value", "line"))
    matrix, inside = np.zeros((len(ages), len(ages))), np.isin(true, ages)
    cells = read.clip(ages[0], ages[-1])[inside] - ages[0], true[inside] - ages[0]
    np.add.at(matrix, cells, value[inside])
    for age, total in zip(ages, matrix.sum(axis=0), strict=True):
        if abs(total - 1) > 0.02:
            message = f"The probabilities for the true age {age} sum to {total:g}."
            remedy = "Give each of the model's ages some that sum to 1."
            line = next(iter(lines[true == age].tolist()), None)
            raise InputError(Problem(message, remedy, project.path(key, file), line))
    return matrix


def misreading(checks: Checks, key: Key, error: AgeingError, ages: np.ndarray) -> np.ndarray:
    """The matrix for the setting at `key`. Readings beyond `ages` go to the youngest or oldest."""
    if error.readings is not None:
        return _from_readings(checks, (*key, "readings"), error.readings, ages)
    if error.file is not None:
        return _from_file(checks.project, (*key, "file"), error.file, ages)
    cv = getattr(error.cv, "value", error.cv)
    if not isinstance(cv, float | int) or cv < 0:
        remedy = "Give a plain value of at least 0, or `readings` to estimate it from."
        checks.stop((*key, "cv"), "This model needs a known c.v.", remedy)
    return _rounded(ages, cv * ages * (ages >= error.exact_below), ndtr)
