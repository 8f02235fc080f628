"""The stock and its fishing against their levels at MSY, each draw against its own."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import polars as pl

from yearclass.advice.schemas import table
from yearclass.models.dynamics import NO_FISH

_PLOTTED_DRAWS = 1000


@dataclass(frozen=True)
class Ratios:
    """`[year, draw]`: SSB over B_MSY, and the fishing rate over that at MSY."""

    years: Sequence[int]
    biomass: np.ndarray
    fishing: np.ndarray

    @classmethod
    def of(
        cls, years: Sequence[int], series: Sequence[np.ndarray], at_msy: Sequence[np.ndarray]
    ) -> Ratios:
        """From the SSB and the fishing rate, by year and at MSY."""
        return cls(years, *(a / (b + NO_FISH) for a, b in zip(series, at_msy, strict=True)))

    def quadrants(self) -> dict[str, np.ndarray]:
        """The share of draws in each, by year."""
        enough, gentle = self.biomass >= 1, self.fishing <= 1
        inside = {
            "green": enough & gentle,
            "yellow": ~enough & gentle,
            "orange": enough & ~gentle,
            "red": ~enough & ~gentle,
        }
        return {colour: draws.mean(axis=1) for colour, draws in inside.items()}


def kobe_tables(ratios: Ratios) -> dict[str, pl.DataFrame]:
    """The path through the Kobe plot and the last year's draws. One draw gives only the path."""
    count = ratios.biomass.shape[1]
    columns, last = {"year": np.array(ratios.years)}, {}
    for name, values in (("biomass", ratios.biomass), ("fishing", ratios.fishing)):
        columns[name] = np.median(values, axis=1)
        if count > 1:
            ends = np.quantile(values, [0.025, 0.975], axis=1)
            columns[f"{name}_lower"], columns[f"{name}_upper"] = ends
            last[name] = values[-1, :: -(-count // _PLOTTED_DRAWS)]
    shares = ratios.quadrants() if count > 1 else {}
    return {"kobe": table("kobe", columns | shares), "kobe_draws": table("kobe_draws", last)}


def matrix_rows(option: str, ratios: Ratios) -> pl.DataFrame:
    """One option's rows of the Kobe II matrix."""
    shares = ratios.quadrants()
    return pl.DataFrame(
        {
            "option": option,
            "year": ratios.years,
            "above_b_msy": shares["green"] + shares["orange"],
            "below_u_msy": shares["green"] + shares["yellow"],
            "green": shares["green"],
        }
    )
