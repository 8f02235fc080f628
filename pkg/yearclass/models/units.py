"""Weights that imply the wrong units, which would scale a whole assessment by 1000."""

from __future__ import annotations

import math

from yearclass.models.checks import Checks
from yearclass.spec.section import Key

GRAMS = {"t": 1e6, "kg": 1e3, "g": 1.0}
CENTIMETRES = {"m": 100.0, "cm": 1.0, "mm": 0.1, "in": 2.54}
_CONDITION = (0.02, 20)
"""100 g / cm^3 at 30 cm. An eel has about 0.15, and a sunfish or a crab under 10."""
_HEAVIEST = (0.05, 2.5e6)
"""The weight in g of the heaviest age, from a larval goby to a sunfish."""


def _remedy(units: str) -> str:
    return f'Weights are taken to be in {units}: set `units` to "t", "kg" or "g" to suit them.'


def check_condition(
    checks: Checks, key: Key, a: float, b: float, units: str, length_units: str
) -> None:
    """Record a problem if no fish has this length-weight relationship."""
    if a <= 0 or b <= 0:
        return
    grams = math.exp(
        min(math.log(a * GRAMS[units]) + b * math.log(30 / CENTIMETRES[length_units]), 700)
    )
    if not _CONDITION[0] <= 100 * grams / 30**3 <= _CONDITION[1]:
        message = f"With a = {a:g} and b = {b:g}, a fish of 30 cm weighs {grams / 1000:.3g} kg."
        checks.add((*key, "a"), message, f"{_remedy(units)} Lengths are in {length_units}.")


def check_heaviest(checks: Checks, key: Key, weight: float, units: str) -> None:
    """Record a problem if no fish has this as its greatest mean weight."""
    grams = weight * GRAMS[units]
    if not _HEAVIEST[0] <= grams <= _HEAVIEST[1]:
        checks.add(
            (*key, "file"), f"Its heaviest fish weighs {grams / 1000:.3g} kg.", _remedy(units)
        )
