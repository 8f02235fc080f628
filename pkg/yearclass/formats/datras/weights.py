"""The length-weight curve of the fish that were weighed."""

from __future__ import annotations

import numpy as np
import polars as pl

from yearclass.errors import InputError, Problem
from yearclass.formats.datras.exchange import Exchange

_FEWEST_FISH = 30
_FEWEST_LENGTHS = 5
_OUTLIER = 9
"""In median absolute residuals, about six standard deviations: a weight in kg, or a slip."""


def fit_length_weight(exchange: Exchange) -> tuple[float, float, int]:
    """a and b of mean grams = a cm^b, and the number of records that they were fitted to."""
    middle = (pl.col("lower_mm") + pl.col("class_mm") / 2) / 10
    weighed = exchange.fish.filter(pl.col("grams") > 0).select(middle, "grams").drop_nulls()
    if weighed.height < _FEWEST_FISH or weighed["lower_mm"].n_unique() < _FEWEST_LENGTHS:
        message = f"Only {weighed.height} fish were weighed: too few for a length-weight curve."
        remedy = "Download the CA records too, or give a and b of grams = a cm^b as --weight A B."
        raise InputError(Problem(message, remedy, exchange.source))
    x, y = np.log(weighed.to_numpy().T)
    kept = np.ones(len(x), bool)
    for _ in range(4):
        slope, intercept = np.polyfit(x[kept], y[kept], 1)
        residuals = y - intercept - slope * x
        kept = np.abs(residuals) <= _OUTLIER * np.median(np.abs(residuals)) + 1e-9
    # A line through log weights gives the median, and biomass needs the mean.
    a = np.exp(intercept) * np.exp(residuals[kept]).mean()
    return float(a), float(slope), int(kept.sum())
