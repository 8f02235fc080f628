"""The runs of a growth project side by side, as in Table 1 of Hillary, Day and Haddon."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from typing import Any

import polars as pl

from yearclass.analysis.health import converged
from yearclass.analysis.schemas import table
from yearclass.errors import YearclassError
from yearclass.models.growth.curve import NUMBERS
from yearclass.results.fit import Fit


def _rows(fit: Fit) -> Iterator[dict[str, Any]]:
    for (sex,), draws in fit.table("growth_draws").group_by("sex", maintain_order=True):
        for name in NUMBERS:
            values = pl.col(name)
            spread = {
                "cv": values.std() / values.mean().abs(),
                "lower": values.quantile(0.025, "linear"),
                "upper": values.quantile(0.975, "linear"),
            }
            found = draws.select(estimate=values.mean(), **(spread if draws.height > 1 else {}))
            yield {"sex": sex, "parameter": name, **found.row(0, named=True)}


def growth_models(fits: Mapping[str, Fit]) -> pl.DataFrame:
    """Each run's posterior mean, c.v. and 95% interval of each number, or else its mode."""
    if not all("growth_draws" in fit.tables for fit in fits.values()):
        raise YearclassError('Only a growth project has the table "growth_models".')
    rows = [
        {"run": run, "method": fit.provenance["growth_method"], "converged": converged(fit), **row}
        for run, fit in fits.items()
        for row in _rows(fit)
    ]
    return table("growth_models", rows)
