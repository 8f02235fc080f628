"""From a model to a Fit: at given values, at the mode, or by MCMC."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

import numpy as np

from yearclass import engines
from yearclass.errors import YearclassError
from yearclass.models.base import Model, Outputs
from yearclass.models.posterior import Posterior
from yearclass.models.provenance import provenance
from yearclass.models.summary import summarise
from yearclass.results.fit import Fit

_START_MARGIN = 1e-3
"""How far inside its bounds a search begins, since there is no gradient on one."""
_ROUNDING = 1e-4
"""How far outside its bounds a given value may lie, as a share of itself."""


def bind(model: Model) -> engines.Program:
    """The model's program, bound to its data, on the engine that its project asks for."""
    return engines.load(model.program, model.stan_data(), model.project.spec.fit.engine)


def outputs_at(
    model: Model, values: Mapping[str, Any], program: engines.Program | None = None
) -> Outputs:
    """The outputs at values by name: numbers, or an array of draws for each."""
    free = model.parameters.free_values(values)
    x = model.parameters.transform.unbounded(np.atleast_2d(free))
    return (program or bind(model)).outputs(x)


def values_of(fit: Fit, draws: int | None = None) -> dict[str, Any]:
    """A fit's estimates for `outputs_at`: the mode, or up to `draws` of them, evenly spaced."""
    parameters = fit.table("parameters")
    if draws is None or fit.draws is None:
        return dict(parameters["parameter", "mode"].iter_rows())
    pooled = {name: fit.samples(name).ravel() for name in parameters["parameter"]}
    return {
        n: v[np.linspace(0, len(v) - 1, min(draws, len(v))).astype(int)] for n, v in pooled.items()
    }


def _named(model: Model, x: np.ndarray) -> dict[str, float]:
    free = model.parameters.transform.values(x).tolist()
    return dict(zip(model.parameters.free_names, free, strict=True))


def _start(model: Model, values: Mapping[str, float]) -> np.ndarray:
    return model.parameters.transform.unbounded(model.parameters.free_values(values), _START_MARGIN)


def _guess_catchabilities(
    model: Model, program: engines.Program, values: Mapping[str, float], also_given: bool
) -> dict[str, float]:
    """The geometric mean of observed over available, for each free q that has no value yet."""
    parameters = model.parameters
    indices = {d.label: parameters.origin(d.q) for d in model.observations.sets if d.q is not None}
    wanted = {
        slot: p
        for slot in indices.values()
        if (p := parameters.all[slot]).free
        and p.role.name not in values
        and (also_given or not p.start_given)
    }
    if not wanted:
        return {}
    outputs = outputs_at(model, values, program)
    expected = model.observations.split(outputs["expected"])
    guesses = {}
    for slot, parameter in wanted.items():
        sets = [data for data in model.observations.sets if indices.get(data.label) == slot]
        ratios = np.concatenate([d.column("observed") / expected[d.label][0] for d in sets])
        guess = outputs["parameter_values"][0, slot] * np.exp(np.log(ratios).mean())
        if parameter.prior and np.isfinite(guess):
            guesses[parameter.role.name] = float(
                np.clip(guess, parameter.prior.lower, parameter.prior.upper)
            )
    return guesses


def _check_bounds(model: Model, values: Mapping[str, float]) -> None:
    for name, value in values.items():
        parameter = model.parameters.all[model.parameters.slot(name)]
        prior, slack = parameter.prior, _ROUNDING * abs(value)
        if prior and not prior.lower - slack <= value <= prior.upper + slack:
            raise YearclassError(
                f"{name} is given as {value:g}, which is outside its bounds [{prior.lower:g}, "
                f"{prior.upper:g}]. Correct the value, or widen the bounds."
            )


def evaluate(model: Model, values: Mapping[str, float] | None = None) -> Fit:
    """The model at these values, or at its start. A q that `values` lacks is solved for."""
    given, notes = dict(values or {}), []
    _check_bounds(model, given)
    free = model.parameters.free_names
    others = {
        name: value
        for name, value in given.items()
        if name not in free
        and not np.isclose(
            value, model.parameters.given[model.parameters.slot(name)], rtol=1e-9, atol=0
        )
        and not model.parameters.all[model.parameters.slot(name)].same_as
    }
    if others:
        notes.append(
            f"These are fixed in the project, and took the given values: {', '.join(others)}."
        )
    used = model.varied(fixed=others) if others else model
    program = bind(used)
    solved = _guess_catchabilities(used, program, given, also_given=values is not None)
    if solved:
        rest = _named(used, used.parameters.transform.unbounded(used.parameters.free_values(given)))
        only_q = used.varied(fixed={name: rest[name] for name in free if name not in solved})
        solved = _named(only_q, engines.find_mode(bind(only_q), _start(only_q, solved)).x)
        notes.append(f"These had no value, and were solved for: {', '.join(solved)}.")
    if values is not None and (absent := [name for name in free if name not in given | solved]):
        notes.append(f"These had no value, and took their starts: {', '.join(absent)}.")
    outputs = outputs_at(used, given | solved, program)
    if not np.isfinite(outputs["objective"]).all():
        raise YearclassError(
            "The objective is not finite at these values. Choose values nearer to what the data "
            "suggest, and check that every observed class can be selected."
        )
    facts = provenance(model, "evaluated", notes) | {"at": None if values is None else given}
    return summarise(used, outputs, None, facts)


def _sampling(model: Model, cores: int | None) -> engines.Sampling:
    settings = model.project.spec.fit.model_dump(exclude={"method", "engine"}, exclude_none=True)
    return engines.Sampling(**settings, cores=cores)


def estimate(
    model: Model,
    method: str | None = None,
    start: Mapping[str, float] | None = None,
    progress: bool = False,
    cores: int | None = None,
) -> Fit:
    """Find the mode from `start`, and then sample unless the method is "mode".

    Names in `start` that this model lacks are passed over, so it may be another run's mode.
    """
    method = method or model.project.spec.fit.method
    free = [p for p in model.parameters.all if p.free]
    held = {p.role.name: p.value for p in free if p.role.degenerate}
    notes = [
        f"With {name} estimated the joint mode is degenerate, so it is not used: the mode is "
        f"found with {name} held at {value:g}."
        for name, value in held.items()
    ]
    for_mode = model.varied(fixed=held) if held else model
    program = bind(for_mode)
    first = dict(start or {})
    first |= _guess_catchabilities(for_mode, program, first, also_given=False)
    mode = engines.find_mode(program, _start(for_mode, first))
    at_mode, values = program.outputs(mode.x[None]), _named(for_mode, mode.x)
    facts = provenance(model, method, notes)
    facts["mode"] = {"converged": mode.converged, "max_gradient": mode.max_gradient}
    if method == "mode":
        return summarise(for_mode, at_mode, None, facts)

    fixed = {p.role.name: values.get(p.role.name, p.value) for p in free if p.fixed_for_mcmc}
    sampled = model.varied(fixed=fixed) if fixed else model
    if held or fixed:
        program = bind(sampled)
    settings, transform = _sampling(model, cores), sampled.parameters.transform
    chains = engines.sample(program, _start(sampled, values), settings, progress, transform.values)
    facts["sampling"] = {
        "chains": chains.x.shape[0],
        "draws": chains.x.shape[1],
        "warmup": chains.warmup,
        "thin": chains.thin,
        "max_depth": chains.max_depth,
        "target_accept": chains.target_accept,
        "rhat": settings.rhat,
        "ess": settings.ess,
        "seconds": chains.seconds,
        "notes": chains.notes,
    }
    return summarise(sampled, at_mode, Posterior(sampled, program, chains), facts)
