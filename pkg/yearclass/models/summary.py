"""A model's outputs, at the mode and at the draws, as the tidy tables of a Fit."""

from __future__ import annotations

from typing import Any

import numpy as np
import polars as pl

from yearclass.models.base import Model, Outputs
from yearclass.models.parameters import Parameter
from yearclass.models.posterior import Posterior
from yearclass.models.terms import all_terms
from yearclass.results.fit import Fit
from yearclass.results.tables import estimate_columns, table

_AT_BOUND = 1e-3
"""The share of the way between its bounds within which a mode counts as on one."""


def _identity(parameter: Parameter) -> dict[str, Any]:
    role = parameter.role
    tie = f"The same as {parameter.same_as}" if parameter.same_as else ""
    return {
        "parameter": role.name,
        "title": role.title,
        "group": role.group,
        "family": role.family or role.name,
        "source": parameter.source or tie,
    }


def _parameters(model: Model, theta: np.ndarray, posterior: Posterior | None) -> pl.DataFrame:
    parameters, rows = model.parameters, []
    free = parameters.transform.slots
    positions = dict(zip(free, parameters.transform.positions(theta[free]), strict=True))
    for slot in parameters.estimated:
        parameter = parameters.all[slot]
        prior = parameter.prior
        assert prior is not None
        on_bound = abs(positions.get(slot, 0.5) - 0.5) > 0.5 - _AT_BOUND
        rows.append(
            _identity(parameter)
            | {
                "prior": prior.name,
                "prior_mean": prior.mean,
                "prior_sd": prior.sd,
                "lower_bound": float(prior.lower),
                "upper_bound": float(prior.upper),
                "at_bound": bool(on_bound),
                "held": parameter.held,
                "start": float(parameter.value),
            }
        )
    draws = posterior.estimated if posterior else None
    return table("parameters", rows).with_columns(
        estimate_columns(theta[parameters.estimated], draws)
    )


def _fixed(model: Model, theta: np.ndarray) -> pl.DataFrame:
    parameters = model.parameters
    rows = [
        _identity(parameter) | {"value": float(theta[slot])}
        for slot, parameter in enumerate(parameters.all)
        if parameter.role.name and not parameter.prior
    ]
    return table("fixed", rows)


def _estimates(
    model: Model, at_mode: Outputs, posterior: Posterior | None
) -> dict[str, pl.DataFrame]:
    modes = model.estimates(at_mode)
    draws: list[np.ndarray | None] = [None] * len(modes)
    if posterior:
        complete = iter(posterior.quantities)
        detailed = model.estimates(posterior.detailed)
        draws = [(next(complete) if e.table == "quantities" else e).values for e in detailed]
    parts: dict[str, list[pl.DataFrame]] = {"quantities": []}
    for estimate, values in zip(modes, draws, strict=True):
        rows = estimate.keys.with_columns(estimate_columns(estimate.values[0], values))
        parts.setdefault(estimate.table, []).append(rows)
    return {name: table(name, *frames) for name, frames in parts.items()}


def _fits(model: Model, at_mode: Outputs, posterior: Posterior | None) -> pl.DataFrame:
    sets = model.observations.sets
    if not sets:
        return table("fits")
    outputs = posterior.detailed if posterior else at_mode
    spread = np.hstack([data.spread(outputs["parameter_values"]) for data in sets])
    columns = {
        "expected": outputs["expected"].mean(axis=0),
        "expected_mode": at_mode["expected"][0],
        "dispersion": np.median(spread, axis=0),
    }
    if posterior:
        lower, upper = np.quantile(outputs["expected"], [0.025, 0.975], axis=0)
        columns |= {"expected_lower": lower, "expected_upper": upper}
    cells = pl.concat([data.cells for data in sets])
    return table("fits", cells.with_columns(pl.Series(k, v) for k, v in columns.items()))


def _datasets(model: Model) -> pl.DataFrame:
    rows = []
    for data in model.observations.sets:
        settings = data.settings.model_dump(
            include={"likelihood", "measure", "units", "file", "source"}
        )
        fisheries = getattr(data.settings, "fishery", None) or ()
        rows.append(
            settings
            | {
                "dataset": data.label,
                "kind": data.kind,
                "fishery": (fisheries if isinstance(fisheries, str) else ", ".join(fisheries))
                or None,
                "weight": float(data.weight),
                "dispersion": model.parameters.all[data.dispersion].role.name or None,
            }
        )
    return table("datasets", rows)


def summarise(
    model: Model, at_mode: Outputs, posterior: Posterior | None, facts: dict[str, Any]
) -> Fit:
    """The Fit, before any diagnostics. A table that the model describes extends the usual one."""
    theta = at_mode["parameter_values"][0]
    terms = [
        {"component": term.component, "kind": term.kind, "value": float(term.values[0])}
        for term in all_terms(model, at_mode)
    ]
    penalties = [
        {"penalty": p.label, "multiplier": float(p.multiplier), "description": p.description}
        for p in model.penalties
        if p.kind == "penalty"
    ]
    tables = {
        "objective": table("objective", terms),
        "parameters": _parameters(model, theta, posterior),
        "fixed": _fixed(model, theta),
        **_estimates(model, at_mode, posterior),
        "datasets": _datasets(model),
        "fits": _fits(model, at_mode, posterior),
        "penalties": table("penalties", penalties),
    }
    for name, frame in model.describe().items():
        tables[name] = table(name, *([tables[name]] if name in tables else []), frame)
    tables |= model.own_tables(at_mode, posterior.detailed if posterior else None)
    warnings = model.warnings(posterior.detailed if posterior else at_mode)
    return Fit(tables, posterior.tree() if posterior else None, facts | {"warnings": warnings})
