"""An assessment refitted at draws of an outside growth fit, and pooled.

Each refit has the same weight, however well it fits, so that no other data pull on growth.
"""

from __future__ import annotations

from collections.abc import Mapping
from typing import cast

import numpy as np
import polars as pl
import xarray as xr

from yearclass.analysis.batch import Job
from yearclass.analysis.batch.fits import fitted, job_key, reduced
from yearclass.analysis.headline import ESTIMATE, NAME, headline_rows
from yearclass.analysis.schemas import table
from yearclass.analysis.studies.common import unconverged
from yearclass.analysis.study import Findings, Study, settings_of
from yearclass.errors import InputError, YearclassError
from yearclass.models.age.model import AgeModel
from yearclass.models.base import Model
from yearclass.models.fitting import values_of
from yearclass.results.fit import Fit
from yearclass.spec.base import Spec
from yearclass.spec.biology import Growth

_NAME = "growth_refits"
_KEPT = 400
"""The most draws that each refit adds to the pool."""


def _is_pooled(spec: Spec) -> bool:
    given = getattr(spec, "growth", None)
    each = given.values() if isinstance(given, dict) else [given]
    return any(isinstance(growth, Growth) and growth.use == "pooled" for growth in each)


def _growth(model: Model) -> dict[str, dict[str, float]]:
    """The growth of each refit, by its name.

    The draws are taken at even quantiles of the weight that they give, so that a few span as many.
    """
    age_model, count = cast(AgeModel, model), settings_of(model, _NAME).refits
    outside = age_model.biology.outside
    curves = {
        s: outside.curves[s] for s in outside.slots if outside.curves[s].given.use == "pooled"
    }
    available = min((len(curve.draws) for curve in curves.values()), default=0)
    if available < count:
        message = f"{count} refits need as many draws of growth, and there are {available}."
        remedy = "Ask for fewer, and check that a [weight] or a composition uses the growth."
        raise InputError(model.project.problem((_NAME, "refits"), message, remedy))
    ages = age_model.partition.ages
    bulk = np.sum([(c.lengths(ages)[:available] ** 3).sum(axis=1) for c in curves.values()], axis=0)
    chosen = np.argsort(bulk)[((np.arange(count) + 0.5) / count * available).astype(int)]
    return {
        f"growth refit {number}": {
            model.parameters.all[slot].role.name: float(value)
            for selector, curve in curves.items()
            for slot, value in zip(outside.slots[selector], curve.draws[draw], strict=True)
        }
        for number, draw in enumerate(chosen, start=1)
    }


def _refit(model: Model, start: Mapping[str, float]) -> Fit:
    """Evenly spaced draws, as one chain."""
    fit = fitted(model, "mcmc", start)
    assert fit.draws is not None
    posterior = fit.draws["posterior"].to_dataset()
    chains, draws = posterior.sizes["chain"], posterior.sizes["draw"]
    places = np.linspace(0, chains * draws - 1, min(_KEPT, chains * draws)).astype(int)
    chain, draw = (xr.DataArray(at, dims="draw") for at in np.divmod(places, draws))
    kept = posterior.drop_vars(["chain", "draw"]).isel(chain=chain, draw=draw)
    small = reduced(fit, ("quantities",))
    return Fit(small.tables, xr.DataTree.from_dict({"posterior": kept}), small.provenance)


def _jobs(model: Model, fit: Fit) -> list[Job]:
    refits = {name: model.varied(fixed=growth) for name, growth in _growth(model).items()}
    return [Job(n, _refit, (m, values_of(fit)), job_key(m, "mcmc")) for n, m in refits.items()]


def _pool(results: Mapping[str, Fit]) -> xr.DataTree:
    """Each refit is a chain."""
    chains = [fit.draws["posterior"].to_dataset() for fit in results.values() if fit.draws]
    least = min(chain.sizes["draw"] for chain in chains)
    pool = xr.concat([chain.isel(draw=slice(least)) for chain in chains], "chain", data_vars="all")
    labelled = pool.assign_coords(chain=range(len(chains)), draw=range(least))
    return xr.DataTree.from_dict({"posterior": labelled.transpose("chain", "draw", ...)})


def _collect(model: Model, fit: Fit, results: Mapping[str, Fit]) -> Findings:
    growth = _growth(model)
    if len(results) < len(growth):
        raise YearclassError(
            f"{len(growth) - len(results)} of {len(growth)} refits failed, and a pool without "
            "them would be biased. Check that the model can be fitted at extreme growth."
        )
    pool = Fit({}, _pool(results))
    fixed = fit.table("quantities").with_columns(name=NAME, median=ESTIMATE)
    draws = np.array([pool.samples(name).ravel() for name in fixed["name"]])
    median, lower, upper = np.quantile(draws, [0.5, 0.025, 0.975], axis=1)
    pooled = fixed.with_columns(pl.col("median", "lower", "upper").name.prefix("fixed_"))
    pooled = pooled.with_columns(median=median, lower=lower, upper=upper).with_columns(
        widening=(pl.col("upper") - pl.col("lower"))
        / (pl.col("fixed_upper") - pl.col("fixed_lower"))
    )
    pooled = pooled.with_columns(widening=pl.when(pl.col("widening").is_finite()).then("widening"))
    refits = [
        {"refit": at, "name": name, "value": value, "converged": refit.provenance["converged"]}
        for at, (job, refit) in enumerate(results.items(), start=1)
        for name, value in [*growth[job].items(), *headline_rows(refit)["name", "estimate"].rows()]
    ]
    caution = (
        "The run's own estimates, status and projections have growth fixed at its medians. The "
        "uncertainty in growth is only in the pooled results."
    )
    tables = {"pooled": table("pooled", pooled), _NAME: table(_NAME, refits)}
    return Findings(tables, [*unconverged(results), caution], draws=pool.draws)


GROWTH_REFITS = Study(
    _NAME,
    "Refits over growth draws",
    ("pooled", _NAME),
    _collect,
    _jobs,
    check=_growth,
    applies=_is_pooled,
    uses_fit=True,
    every_run=True,
    always=True,
)
