"""How much uncertainty in weight, maturity and SSB per recruit is lost by fixing k at its mode."""

from __future__ import annotations

from collections.abc import Mapping
from typing import cast

import numpy as np
import polars as pl

from yearclass.analysis.batch import Job
from yearclass.analysis.batch.fits import fitted, job_key, reduced
from yearclass.analysis.schemas import table
from yearclass.analysis.studies.common import unconverged
from yearclass.analysis.study import Findings, Study
from yearclass.errors import YearclassError
from yearclass.models.base import Model
from yearclass.models.fitting import values_of
from yearclass.models.growth.curve import NUMBERS, Curve
from yearclass.models.growth.model import GrowthModel
from yearclass.models.growth.per_recruit import schedules, ssb_per_recruit
from yearclass.models.parameters import named
from yearclass.results.fit import Fit
from yearclass.spec.base import Spec
from yearclass.spec.growth import GrowthSpec

_NAME, _JOB = "fixed_k", "the fit with k fixed"


def _applies(spec: Spec) -> bool:
    return isinstance(spec, GrowthSpec) and bool(spec.per_recruit) and spec.fit.method == "mcmc"


def _refit(model: Model, start: Mapping[str, float]) -> Fit:
    return reduced(fitted(model, "mcmc", start), ("growth_draws",))


def _jobs(model: Model, fit: Fit) -> list[Job]:
    if fit.draws is None:
        raise YearclassError("The fit has no draws. Run `yearclass fit` without `--mode`.")
    slot = model.parameters.slot(named("k", cast(GrowthModel, model).spawners))
    k, mode = model.parameters.all[model.parameters.origin(slot)], values_of(fit)
    if not k.free:
        return []
    held = model.varied(fixed={k.role.name: mode[k.role.name]})
    return [Job(_JOB, _refit, (held, mode), job_key(held, "mcmc"))]


def _spread(model: GrowthModel, fit: Fit, prefix: str = "") -> pl.DataFrame:
    given = model.spec.per_recruit
    assert given is not None
    draws = fit.table("growth_draws").filter(pl.col("sex").fill_null("") == model.spawners)
    curve = Curve(*draws.select(list(NUMBERS)).to_numpy().T[..., None])
    ages, weight, mature = schedules(curve, given)
    values = np.c_[ssb_per_recruit(weight, mature, given.m), weight, mature]
    quantiles = np.quantile(values, [0.5, 0.025, 0.975], axis=0)
    columns = dict(zip(("median", "lower", "upper"), quantiles, strict=True))
    columns["cv"] = values.std(axis=0) / np.maximum(values.mean(axis=0), 1e-300)
    keys = {
        "quantity": ["ssb_per_recruit", *np.repeat(["weight", "maturity"], len(ages)).tolist()],
        "age": [None, *ages.tolist() * 2],
    }
    return pl.DataFrame(keys | {prefix + name: column for name, column in columns.items()})


def _collect(model: Model, fit: Fit, results: Mapping[str, Fit]) -> Findings:
    growth = cast(GrowthModel, model)
    if not results:
        return Findings({_NAME: table(_NAME)}, notes=["k is already fixed, so nothing is lost."])
    fixed = _spread(growth, results[_JOB], "fixed_").drop("quantity", "age")
    rows = (
        _spread(growth, fit).hstack(fixed).with_columns(lost=1 - pl.col("fixed_cv") / pl.col("cv"))
    )
    return Findings({_NAME: table(_NAME, rows)}, unconverged(results))


FIXED_K = Study(
    _NAME,
    "Refit with k fixed",
    (_NAME,),
    _collect,
    _jobs,
    applies=_applies,
    uses_fit=True,
    always=True,
)
