"""The settings and tables of a survey-only length project."""

from __future__ import annotations

from typing import Any

import numpy as np
import polars as pl

from yearclass.formats.datras.exchange import HAUL_KEYS
from yearclass.formats.datras.survey import Survey

_GUESS = "A placeholder from the import: replace it"
_RARE = 0.0005
"""Lengths beyond which this share of the fish lie, at either end, are pooled."""


def _quantile(survey: Survey, share: float) -> float:
    pooled = survey.lengths.group_by("length").agg(pl.col("numbers").sum()).sort("length")
    below = pooled["numbers"].cum_sum() / pooled["numbers"].sum()
    return float(pooled["length"].filter(below >= share)[0])


def _fixed(value: float) -> dict[str, Any]:
    return {"value": float(f"{value:.2g}"), "source": _GUESS}


def _prior(mean: float, cv: float) -> dict[str, Any]:
    return {"prior": "lognormal", "mean": float(f"{mean:.2g}"), "cv": cv, "source": _GUESS}


def _tables(survey: Survey, first: float, last: float) -> dict[str, pl.DataFrame]:
    index = survey.index.filter(pl.col("biomass") > 0)
    sampled = index.select("year", "biomass", "cv", n="hauls_with_fish")
    classes = pl.DataFrame({"length": np.arange(first, last + survey.width / 2, survey.width)})
    pooled = survey.lengths.group_by("year", pl.col("length").clip(first, last)).sum()
    lengths = (
        sampled.select("year", "n")
        .join(classes, how="cross")
        .join(pooled, ["year", "length"], "left")
        .select("year", "n", "length", value=pl.col("numbers").fill_null(0).round_sig_figs(8))
    )
    # With one rectangle, or none that differ, a year has no sampling c.v. of its own.
    own = pl.when(pl.col("cv") > 0).then("cv")
    cv = own.fill_null(own.max()).fill_null(1).round_sig_figs(4)
    effort = ["distance", "distance_from", "wing_spread", "wing_spread_from", "swept_km2"]
    shown = [*HAUL_KEYS, "rectangle", "minutes", *(n for n in effort if n in survey.hauls)]
    return {
        "data/survey_index.csv": sampled.select(
            "year", value=pl.col("biomass").round_sig_figs(8), cv=cv
        ),
        "data/survey_lengths.csv": lengths.sort("year", "length"),
        "data/hauls.csv": survey.hauls.select("id", *shown, "caught", "numbers", "biomass"),
        "data/haul_lengths.csv": survey.haul_lengths,
    }


def describe(
    survey: Survey, name: str, units: str
) -> tuple[dict[str, Any], dict[str, pl.DataFrame], list[str]]:
    """The settings, the tables by path, and notes on what was left out, filled in or guessed."""
    first = _quantile(survey, _RARE)
    last = max(_quantile(survey, 1 - _RARE), first + 4 * survey.width)
    small = _quantile(survey, 0.1) + survey.width / 2
    years, abundance = survey.index["year"], survey.index["numbers"].to_numpy().max()
    power = round(np.log10(abundance))
    bounds = [float(f"1e{power - 4}"), float(f"1e{power + 3}")]
    seen = {"source": "DATRAS", "selectivity": "survey", "through": round(survey.timing, 3)}
    settings = {
        "format": 1,
        "model": "length",
        "stock": {
            "name": name,
            "years": [years[0], years[-1]],
            "lengths": [first, last],
            "bin_width": survey.width,
            "units": "kg",
        },
        "growth": {"linf": _prior(last, 0.2), "k": _prior(0.3, 0.4), "cv": _prior(0.08, 0.4)},
        "weight": {
            "a": float(f"{survey.weight[0]:.8g}"),
            "b": float(f"{survey.weight[1]:.8g}"),
            "units": "g",
        },
        "natural_mortality": {"m": _fixed(0.3)},
        "maturity": {"shape": "logistic", "l50": _fixed(last / 2), "slope": _fixed(20 / last)},
        "selectivity": {
            "survey": {"shape": "logistic", "l50": _fixed(small), "slope": _fixed(20 / last)},
            "fishery": {
                "shape": "logistic",
                "l50": _prior(0.6 * last, 0.1),
                "slope": _fixed(20 / last),
            },
        },
        "recruitment": {
            "mean_length": _prior(small, 0.3),
            "sd_length": _prior(small / 5, 0.5),
            "bounds": bounds,
        },
        "initial": {
            "survivors": {"bounds": bounds, "prior": "uniform-log"},
            "decline": {"bounds": [0, 0.5]},
        },
        "fishing": {"selectivity": "fishery", "f": _prior(0.4, 1), "sigma": _fixed(0.2)},
        "index": {
            "survey": {
                "file": "data/survey_index.csv",
                **seen,
                "units": units,
                "q": 1,
                "process_cv": {"prior": "lognormal", "mean": 0.2, "cv": 0.5},
            }
        },
        "composition": {
            "survey_lengths": {"file": "data/survey_lengths.csv", **seen, "minus_group": True}
        },
    }
    notes = list(survey.notes)
    if empty := survey.index.filter(biomass=0)["year"].to_list():
        notes.append(f"Years with no catch, left out of the index: {', '.join(map(str, empty))}.")
    notes.append(
        "The files say nothing of natural mortality, selectivity or the fishery, and growth and "
        "maturity are not taken from them. Replace each setting whose source is a placeholder."
    )
    return settings, _tables(survey, first, last), notes
