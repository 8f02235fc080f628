"""MCMC with the likelihood off: what the priors, bounds and penalties say together.

The penalty on catch not taken is a cliff in the middle of the prior, against which NUTS diverges
and crawls. So the chains run without it, and each draw is then kept with probability
exp(-penalty). What is kept has exactly the distribution that has the penalty.
"""

from __future__ import annotations

from collections.abc import Mapping

import numpy as np
import polars as pl
import xarray as xr

from yearclass.analysis.batch import Job
from yearclass.analysis.batch.fits import fitted, job_key
from yearclass.analysis.headline import NAME, headline
from yearclass.analysis.health import UNUSABLE_ESS, UNUSABLE_RHAT, some
from yearclass.analysis.schemas import table
from yearclass.analysis.study import Findings, Study
from yearclass.errors import YearclassError
from yearclass.models.base import Model, build
from yearclass.models.fitting import bind, outputs_at, values_of
from yearclass.results.fit import Fit
from yearclass.results.tables import estimate_columns
from yearclass.spec.analysis import EffectivePrior

_NAME = "effective prior"
_EFFORT = {"warmup": 150, "max_depth": 6, "thin": 1, "metric": "auto"}
"""Fixed, since a wide prior on a smoothed ogive could absorb any effort, and matters little."""
_CHUNK = 500
_MORE = "Raise `draws` in [effective_prior], or narrow the bounds."


def _penalties(model: Model, fit: Fit) -> np.ndarray:
    """At each draw, the terms of the model's objective that the fit did without."""
    assert fit.draws is not None
    sizes = fit.draws["posterior"].sizes
    penalties = np.zeros(sizes["chain"] * sizes["draw"])
    values, program = values_of(fit, len(penalties)), bind(model)
    present = set(fit.table("objective")["component"])
    for first in range(0, len(penalties), _CHUNK):
        part = slice(first, first + _CHUNK)
        outputs = outputs_at(model, {name: v[part] for name, v in values.items()}, program)
        penalties[part] = sum(
            t.values for t in model.own_terms(outputs) if t.component not in present
        )
    return penalties


def _judged(fit: Fit, kept: np.ndarray) -> dict[str, list[str]]:
    """Only the headline quantities are warned of. The draws that were dropped count for nothing."""
    ess = pl.min_horizontal("ess_bulk", "ess_tail") * kept.mean()
    rough = fit.table("convergence").filter((pl.col("rhat") > UNUSABLE_RHAT) | (ess < UNUSABLE_ESS))
    found: dict[str, list[str]] = {"warnings": [], "notes": []}
    if not kept.all():
        found["notes"].append(
            f"{kept.sum()} of {len(kept)} draws were kept. The rest could not yield the catches."
        )
    for (main,), rows in rough.group_by(pl.col("parameter").is_in(headline(fit))):
        text = f"The effective prior is only roughly sampled for {some(rows['parameter'])}."
        found["warnings" if main else "notes"].append(f"{text} {_MORE}" if main else text)
    return found


def _sample(model: Model, unpenalised: Model, start: Mapping[str, float]) -> Fit:
    fit = fitted(unpenalised, "mcmc", start)
    assert fit.draws is not None
    penalties = _penalties(model, fit)
    kept = penalties <= np.random.default_rng(fit.provenance["seed"]).exponential(
        size=len(penalties)
    )
    if not kept.any():
        raise YearclassError(f"No draw from the priors could yield the catches. {_MORE}")
    posterior = fit.draws["posterior"].to_dataset()
    pooled = posterior.stack(pooled=("chain", "draw"), create_index=False).isel(pooled=kept)
    pooled = pooled.drop_vars(["chain", "draw"]).rename(pooled="draw").expand_dims(chain=[0])
    pooled = pooled.assign_coords(draw=range(kept.sum())).transpose("chain", "draw", ...)
    parameters = fit.table("parameters").select("parameter")
    prior = Fit({"parameters": parameters}, xr.DataTree.from_dict({"posterior": pooled}))
    names = pl.concat([parameters, fit.table("quantities").select(parameter=NAME)])
    names = names.unique(maintain_order=True)
    draws = np.column_stack([prior.samples(name)[0] for name in names["parameter"]])
    rows = table("effective_prior", names.with_columns(estimate_columns(None, draws)))
    return Fit({**prior.tables, "effective_prior": rows}, prior.draws, _judged(fit, kept))


def prior_job(model: Model, fit: Fit) -> Job:
    """Draws from the effective prior. What the fit holds fixed for MCMC is held there too."""
    start, settings = values_of(fit), model.project.spec.effective_prior or EffectivePrior()
    held = {p.role.name: start[p.role.name] for p in model.parameters.all if p.fixed_for_mcmc}
    unseeing = model.varied(likelihood=False, fixed=held)
    changes = {"fit": _EFFORT | {"draws": settings.draws}, **model.without_limits()}
    unpenalised = build(model.project.changed(changes), unseeing.variant)
    key = job_key(unpenalised, "mcmc", unseeing.inputs_digest())
    return Job(_NAME, _sample, (unseeing, unpenalised, start), key)


def _collect(model: Model, fit: Fit, results: Mapping[str, Fit]) -> Findings:
    prior = results[_NAME]
    tables, facts = {"effective_prior": prior.table("effective_prior")}, prior.provenance
    return Findings(tables, facts["warnings"], facts["notes"], prior.draws)


EFFECTIVE_PRIOR = Study(
    "effective_prior",
    "Effective priors",
    ("effective_prior",),
    _collect,
    lambda model, fit: [prior_job(model, fit)],
)
