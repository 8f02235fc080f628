"""Ageing error as a matrix `[age as read, true age]`, from a c.v., a file or repeat readings."""

from __future__ import annotations

from collections import Counter
from functools import lru_cache

import numpy as np
import polars as pl
from scipy.special import ndtr

from yearclass.data import Column, read_by_class
from yearclass.data.aged_fish import read_readings
from yearclass.errors import InputError, Problem
from yearclass.models.checks import Checks
from yearclass.spec.ageing import AgeingError
from yearclass.spec.project import Project
from yearclass.spec.section import Key

LEAST_READ_TWICE = 20
_EM_STEPS = 100
_BLUNDER = 1e-6
"""The least chance of any reading, so that one slip of the pen does not set the error."""


def normal_misreading(ages: np.ndarray, sd: np.ndarray) -> np.ndarray:
    """A normal error, rounded to whole years. The youngest and oldest ages take the tails."""
    cuts = np.r_[-np.inf, ages[1:] - 0.5, np.inf]
    return np.diff(ndtr((cuts[:, None] - ages) / np.maximum(sd, 1e-9)), axis=0)


@lru_cache(maxsize=16)
def reading_error(fish: tuple[tuple[int, ...], ...]) -> tuple[float, float]:
    """The s.d. of a reading at age 0 and its rise with each year, by maximum likelihood.

    Readers are taken to be unbiased, independent and alike. True ages have a free distribution.
    """
    from scipy.optimize import minimize

    patterns = Counter(fish)
    ages = np.arange(max(map(max, patterns)) + 4)
    times_read = np.array([np.bincount(pattern, minlength=len(ages)) for pattern in patterns])
    count = np.array(list(patterns.values()), dtype=float)
    first_guess = count @ times_read + 0.1

    def objective(roots: np.ndarray) -> float:
        matrix = normal_misreading(ages, roots[0] ** 2 + roots[1] ** 2 * ages)
        chances = np.exp(times_read @ np.log(matrix + _BLUNDER))
        shares = first_guess / first_guess.sum()
        for _ in range(_EM_STEPS):
            shares = shares * (count / (chances @ shares) @ chances) / count.sum()
        return -float(count @ np.log(chances @ shares))

    found = minimize(objective, [0.4, 0.25], method="Nelder-Mead", options={"fatol": 1e-3})
    return float(found.x[0] ** 2), float(found.x[1] ** 2)


def _from_readings(checks: Checks, key: Key, file: str, ages: np.ndarray) -> np.ndarray:
    frame = checks.project.read(key, file, read_readings).drop_nulls("age")
    fish = frame.group_by("fish").agg(pl.col("age").floor().cast(pl.Int64).sort())["age"]
    repeated = tuple(sorted(tuple(own) for own in fish.to_list() if len(own) > 1))
    if len(repeated) < LEAST_READ_TWICE:
        message = f"{file} has {len(repeated)} fish that were read more than once."
        checks.stop(key, message, f"It needs at least {LEAST_READ_TWICE}. Give a `cv` instead.")
    at_zero, slope = reading_error(repeated)
    checks.note(
        f"From {len(repeated)} fish in {file} that were read more than once, the s.d. of a "
        f"reading is {at_zero:.2f} years plus {slope:.3f} times the age."
    )
    return normal_misreading(ages, at_zero + slope * ages)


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
    return normal_misreading(ages, cv * ages * (ages >= error.exact_below))
