"""Weight, maturity and unfished SSB per recruit, for each draw of a growth curve."""

from __future__ import annotations

import numpy as np
from scipy.special import expit

from yearclass.models.checks import Checks
from yearclass.models.growth.curve import Curve
from yearclass.models.units import CENTIMETRES, check_condition
from yearclass.spec.growth import GrowthSpec, PerRecruit

_SCORES = np.linspace(-5, 5, 101)
"""Evenly spaced, since Gauss-Hermite points would miss a steep maturity ogive."""


def spawning_sex(checks: Checks, spec: GrowthSpec, sexes: list[str], longest: float) -> str:
    """The sex that `[per_recruit]` is for, once its settings are checked against the fish."""
    given, key = spec.per_recruit, ("per_recruit",)
    assert given is not None
    if not longest / 20 < given.l50 < 2 * longest:
        message = f"Fish mature at a length of {given.l50:g}, and the longest is {longest:g}."
        checks.add((*key, "l50"), message, "Give it in the units of the samples.")
    if spec.stock.length_units in CENTIMETRES:
        check_condition(checks, key, given.a, given.b, given.units, spec.stock.length_units)
    sex = given.sex or (sexes[0] if len(sexes) == 1 else "female")
    checks.require_label((*key, "sex"), sex, sexes, "curve for the sex")
    return sex


def schedules(curve: Curve, given: PerRecruit) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """The ages, and the mean weight and the share mature `[draw, age]`.

    They are averaged over true length, which has the process error and not that of measurement.
    """
    ages = np.arange(given.ages[0], given.ages[1] + 1)
    median = curve.length(ages)
    weight = given.a * median**given.b * np.exp((given.b * curve.sigma) ** 2 / 2)
    slope, heights = np.log(19) / (given.l95 - given.l50), np.exp(-(_SCORES**2) / 2)
    mature = np.zeros_like(median)
    for score, share in zip(_SCORES, heights / heights.sum(), strict=True):
        mature += share * expit(slope * (median * np.exp(score * curve.sigma) - given.l50))
    return ages, weight, mature


def ssb_per_recruit(weight: np.ndarray, mature: np.ndarray, m: float) -> np.ndarray:
    """`[draw]`, with the last age as a plus group."""
    survivors = np.exp(-m * np.arange(weight.shape[1]))
    survivors[-1] /= -np.expm1(-m)
    return (weight * mature) @ survivors
