"""Projections and yields as studies, which `yearclass run` does and stores."""

from __future__ import annotations

import sys
from collections.abc import Callable, Mapping
from types import ModuleType
from typing import Any

from yearclass.advice import projection, yields
from yearclass.advice.stock import Advice, Stock
from yearclass.analysis.health import converged
from yearclass.analysis.study import Findings, Study, has_years, settings_of
from yearclass.models.base import Model
from yearclass.models.fitting import values_of
from yearclass.results.fit import Fit


def doubts(fit: Fit) -> list[str]:
    """A warning, if the fit's own numbers should not be used."""
    return [] if converged(fit) else ["The fit has not converged: do not use this advice."]


def fitted_stock(model: Model, fit: Fit) -> Stock:
    """The stock at every draw of a fit, or at its mode, with any values that it was given."""
    given = fit.provenance["variant"]["fixed"]
    return Stock(model.varied(fixed=given) if given else model, values_of(fit, sys.maxsize))


def _study(
    name: str, title: str, module: ModuleType, work: Callable[[Stock, Any], Advice]
) -> Study:
    def collect(model: Model, fit: Fit, _: Mapping[str, Fit]) -> Findings:
        advice = work(fitted_stock(model, fit), settings_of(model, name))
        return Findings(advice.tables, [*doubts(fit), *advice.warnings], advice.assumptions)

    return Study(
        name,
        title,
        module.TABLES,
        collect,
        check=lambda model: module.checked(Stock(model, {}), settings_of(model, name)),
        applies=has_years,
        uses_fit=True,
        every_run=True,
        also=("future", "reference_points"),
    )


STUDIES = (
    _study("projection", "Projections", projection, projection.project),
    _study("yields", "Yields", yields, yields.find_yields),
)
