"""Every chart of the assessment document, as a function that returns an Altair chart.

Each takes a Fit, or whatever `yearclass.load` opens. A project's folder brings its studies too,
and `run` chooses among its runs: `charts.projections("hake", run="no_cpue")`.
"""

from __future__ import annotations

import warnings
from collections.abc import Callable, Mapping
from functools import wraps
from pathlib import Path
from typing import Any, TypeVar

import altair as alt

from yearclass.report.charts import (
    advice,
    distributions,
    estimates,
    fits,
    lengths,
    observations,
    residuals,
    studies,
)
from yearclass.report.charts.theme import themed
from yearclass.results.fit import Fit
from yearclass.workflow.gathering import gather

_Chart = TypeVar("_Chart")


def _opened(source: Path | str | Fit, run: str | None = None) -> Fit:
    assessment = gather(source, run, compare=())
    for standing in (*assessment.standings.values(), *assessment.studies.values()):
        if standing.state == "stale":
            warnings.warn(f'"{standing.title}" is out of date. {standing.reason}', stacklevel=3)
    return assessment.fit


def _of_any_source(draw: Callable[..., _Chart]) -> Callable[..., _Chart]:
    @wraps(draw)
    def chart(fit: Path | str | Fit, *args: Any, run: str | None = None, **more: Any) -> _Chart:
        return draw(_opened(fit, run), *args, **more)

    return chart


def runs(sources: Mapping[str, Path | str | Fit], quantity: str = "ssb") -> alt.LayerChart:
    """A quantity by year for several fits by name, with the first one's 95% interval."""
    return estimates.runs({name: _opened(source) for name, source in sources.items()}, quantity)


coverage = _of_any_source(observations.coverage)
catch = _of_any_source(observations.catch)
indices = _of_any_source(observations.indices)
compositions = _of_any_source(observations.compositions)
trajectory = _of_any_source(estimates.trajectory)
year_classes = _of_any_source(estimates.year_classes)
stock_recruit = _of_any_source(estimates.stock_recruit)
fisheries = _of_any_source(estimates.fisheries)
curves = _of_any_source(estimates.curves)
growth_matrix = _of_any_source(lengths.growth_matrix)
index_fits = _of_any_source(fits.index_fits)
mean_fits = _of_any_source(fits.mean_fits)
composition_fits = _of_any_source(fits.composition_fits)
index_residuals = _of_any_source(residuals.index_residuals)
residual_bubbles = _of_any_source(residuals.residual_bubbles)
composition_residuals = _of_any_source(residuals.composition_residuals)
quantiles = _of_any_source(residuals.quantiles)
priors = _of_any_source(distributions.priors)
posteriors = _of_any_source(distributions.posteriors)
correlations = _of_any_source(distributions.correlations)
traces = _of_any_source(distributions.traces)
profile = _of_any_source(studies.profile)
retrospective = _of_any_source(studies.retrospective)
hindcast = _of_any_source(studies.hindcast)
projections = _of_any_source(advice.projections)
yield_curves = _of_any_source(advice.yield_curves)
kobe = _of_any_source(advice.kobe)

__all__ = [
    "catch",
    "composition_fits",
    "composition_residuals",
    "compositions",
    "correlations",
    "coverage",
    "curves",
    "fisheries",
    "growth_matrix",
    "hindcast",
    "index_fits",
    "index_residuals",
    "indices",
    "kobe",
    "mean_fits",
    "posteriors",
    "priors",
    "profile",
    "projections",
    "quantiles",
    "residual_bubbles",
    "retrospective",
    "runs",
    "stock_recruit",
    "themed",
    "traces",
    "trajectory",
    "year_classes",
    "yield_curves",
]
