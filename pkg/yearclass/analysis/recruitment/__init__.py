"""Stock-recruit curves, and Francis and Fu's (2015) test of the distribution of YCS."""

from yearclass.analysis.recruitment.curves import FEWEST_YEARS, CurveFit, fit_curves
from yearclass.analysis.recruitment.distribution import (
    YcsTest,
    compare_distributions,
    false_uniform_chance,
)
from yearclass.analysis.recruitment.series import Series, read_series

__all__ = [
    "FEWEST_YEARS",
    "CurveFit",
    "Series",
    "YcsTest",
    "compare_distributions",
    "false_uniform_chance",
    "fit_curves",
    "read_series",
]
