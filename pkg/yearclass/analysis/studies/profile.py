"""The objective by component, with one number held at each of a range of values."""

from __future__ import annotations

from collections.abc import Mapping

import numpy as np
import polars as pl

from yearclass.analysis.batch import Job, fit_job
from yearclass.analysis.headline import headline_estimates
from yearclass.analysis.schemas import table
from yearclass.analysis.studies.common import BETTER, check_value, total, unconverged
from yearclass.analysis.study import Findings, Study
from yearclass.errors import InputError
from yearclass.models.base import Model
from yearclass.models.fitting import values_of
from yearclass.results.fit import Fit
from yearclass.spec.analysis import Profile

_SIZES = ("b0", "b_mean", "r0", "r_mean")


def _asked(model: Model) -> Mapping[str, Profile]:
    """If no number is named, the stock's size, or else the first parameter."""
    free = model.parameters.free_names
    usual = [name for name in _SIZES if name in model.parameters.slots] + free
    if not model.project.spec.profile and not usual:
        remedy = "Name a number, as in [profile.linf]."
        raise InputError(model.project.problem(("profile",), "Nothing is estimated.", remedy))
    return model.project.spec.profile or {usual[0]: Profile()}


def _check(model: Model) -> None:
    for name, settings in _asked(model).items():
        check_value(model, ("profile", name), name, *(settings.values or settings.range or ()))


def _estimate(model: Model, fit: Fit, name: str) -> float:
    """The mode of an estimated number, or the value of a fixed one."""
    origin = model.parameters.all[model.parameters.origin(model.parameters.slot(name))]
    return values_of(fit).get(origin.role.name, origin.value)


def _points(model: Model, fit: Fit, name: str) -> dict[str, float]:
    """The values, by the names of their jobs."""
    settings = _asked(model)[name]
    values, ends = settings.values, settings.range
    if values is None and ends is None:
        parameter, centre = (
            model.parameters.all[model.parameters.slot(name)],
            _estimate(model, fit, name),
        )
        limits, reach = parameter.prior or parameter.role.domain, abs(centre) / 2 or 1.0
        # Two figures keep the points, and so the stored fits, the same if the mode barely moves.
        low, high = (float(f"{end:.2g}") for end in (centre - reach, centre + reach))
        ends = max(low, limits.lower), min(high, limits.upper)
    if values is None and ends is not None:
        values = tuple(np.linspace(*ends, settings.points).tolist())
    return {f"profile at {name} = {value:.10g}": value for value in sorted(values or ())}


def _jobs(model: Model, fit: Fit) -> list[Job]:
    start, keep = values_of(fit), ("objective", "quantities")
    return [
        fit_job(job, model.varied(fixed={name: value}), "mode", start, keep)
        for name in _asked(model)
        for job, value in _points(model, fit, name).items()
    ]


def _components(fit: Fit, value: float, at_mode: bool) -> pl.DataFrame:
    terms = fit.table("objective").select("component", "kind", objective="value")
    whole = pl.DataFrame({"component": "total", "kind": "total", "objective": total(fit)})
    return pl.concat([terms, whole]).with_columns(
        value=pl.lit(value, pl.Float64),
        converged=fit.provenance["mode"]["converged"],
        at_mode=at_mode,
    )


def _collect(model: Model, fit: Fit, results: Mapping[str, Fit]) -> Findings:
    profiles, quantities, warnings = [], [], unconverged(results)
    for name in _asked(model):
        parameter = model.parameters.all[model.parameters.slot(name)]
        centre = _estimate(model, fit, name)
        points = {v: results[job] for job, v in _points(model, fit, name).items() if job in results}
        fits = dict(sorted((points | {centre: fit}).items()))
        rows = pl.concat(_components(at, value, at is fit) for value, at in fits.items())
        change = pl.col("objective") - pl.col("objective").min().over("component", "kind")
        profiles.append(
            rows.with_columns(
                parameter=pl.lit(name), title=pl.lit(parameter.role.title), change=change
            )
        )
        quantities += [headline_estimates(at, parameter=name, value=v) for v, at in fits.items()]
        best = min(fits, key=lambda value: total(fits[value]))
        gain = total(fit) - total(fits[best])
        if parameter.role.degenerate:
            warnings.append(
                f"The joint mode is degenerate in {name}, so its profile does not estimate it."
            )
        elif parameter.free and gain > BETTER:
            warnings.append(
                f"At {name} = {best:g} the objective is {gain:.2f} lower than at the fit's mode, "
                "which is therefore not the best. Start the fit from there."
            )
    tables = {"profile": profiles, "profile_quantities": quantities}
    return Findings({name: table(name, *parts) for name, parts in tables.items()}, warnings)


PROFILE = Study(
    "profile", "Profiles", ("profile", "profile_quantities"), _collect, _jobs, check=_check
)
