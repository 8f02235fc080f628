"""What several studies share."""

from __future__ import annotations

from collections.abc import Mapping

import polars as pl

from yearclass.analysis.health import some
from yearclass.errors import InputError, suggest
from yearclass.models.base import Model
from yearclass.results.fit import Fit
from yearclass.spec.section import Key

BETTER = 0.01
"""The fall in the objective that shows another mode, and not just the search's tolerance."""


def total(fit: Fit) -> float:
    """The objective at the mode."""
    return float(fit.table("objective").select(pl.col("value").sum()).item())


def unconverged(results: Mapping[str, Fit]) -> list[str]:
    """A warning that names the fits whose numbers should not be used, if there are any."""
    names = [name for name, fit in results.items() if not fit.provenance["converged"]]
    if not names:
        return []
    return [f"{len(names)} of {len(results)} fits did not converge: {some(pl.Series(names))}."]


def check_value(model: Model, key: Key, name: str, *values: float) -> None:
    """Raise unless the model has a number of this name that may take these values."""
    parameters, problem = model.parameters, model.project.problem
    if name not in parameters.slots:
        message = f'The model has no number "{name}".'
        raise InputError(problem(key, message, suggest(name, parameters.slots)))
    parameter = parameters.all[parameters.slots[name]]
    for value in values:
        if (prior := parameter.prior) and not prior.lower <= value <= prior.upper:
            message = (
                f"{value:g} is outside the bounds of {name}, [{prior.lower:g}, {prior.upper:g}]."
            )
            raise InputError(problem(key, message, "Keep inside them, or widen them."))
        if not parameter.role.domain.holds(value):
            remedy = f"It must be {parameter.role.domain}."
            raise InputError(problem(key, f"{name} cannot be {value:g}.", remedy))
