"""The stock against its target and limits, in New Zealand's standard wording."""

from __future__ import annotations

import numpy as np
import polars as pl

from yearclass.advice.schemas import table
from yearclass.results.fit import Fit
from yearclass.spec.advice import ReferencePoints

SIDES = {"target": "at or above", "soft_limit": "below", "hard_limit": "below"}
"""Each reference point, and the side of it whose probability is given."""


def wording(probability: float) -> tuple[str, str]:
    """The standard term for a probability, and the range that it stands for."""
    for least, term in ((99, "Virtually Certain"), (90, "Very Likely"), (60, "Likely")):
        if probability > least / 100:
            return term, f"> {least}%"
    for most, term in ((1, "Exceptionally Unlikely"), (10, "Very Unlikely"), (40, "Unlikely")):
        if probability < most / 100:
            return term, f"< {most}%"
    return "About as Likely as Not", "40\u201360%"


def on_side(depletion: np.ndarray, points: ReferencePoints, reference: str) -> np.ndarray:
    """Whether each depletion is on the side of a reference point that `SIDES` names."""
    level = getattr(points, reference)
    return depletion < level if SIDES[reference] == "below" else depletion >= level


def status_table(fit: Fit, points: ReferencePoints) -> pl.DataFrame:
    """The last year's SSB against each reference point. A model with no B0 has no rows."""
    if "quantities" not in fit.tables:
        return table("status")
    depletion = (
        fit.table("quantities")
        .filter(pl.col("quantity") == "depletion")
        .select("year", estimate=pl.coalesce("median", "mode"))
        .drop_nulls()
    )
    if last_fitted := fit.provenance.get("years"):
        depletion = depletion.filter(pl.col("year") <= last_fitted[-1])
    if depletion.is_empty():
        return table("status")
    year, estimate = depletion.sort("year").row(-1)
    drawn = fit.draws is not None and "depletion" in fit.draws["posterior"]
    rows = []
    for reference, side in SIDES.items():
        level, row = getattr(points, reference), {}
        name = f"the {reference.replace('_', ' ')} of {100 * level:g}% B0"
        if drawn:
            probability = float(
                on_side(fit.samples(f"depletion[{year}]"), points, reference).mean()
            )
            term, span = wording(probability)
            row = {"probability": probability, "wording": term}
            statement = f"SSB in {year} is {term} ({span}) to be {side} {name}."
        else:
            found = "below" if estimate < level else "at or above"
            statement = (
                f"SSB in {year} is estimated to be {found} {name}. Without draws, no probability "
                "can be given."
            )
        rows.append(
            {"reference": reference, "year": year, "level": level, "estimate": estimate}
            | {"side": side, **row, "statement": statement}
        )
    return table("status", rows)
