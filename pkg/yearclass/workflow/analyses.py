"""The analyses as functions.

Each stores its result in the project and returns it as a Fit, whose tables
`docs/diagnostics.md` describes. A setting that is left out is the project's, or else the default.
`workers` is how many processors to use, and `scheduler` the address of a Dask cluster.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from pathlib import Path

from yearclass.errors import YearclassError
from yearclass.results.fit import Fit
from yearclass.spec.project import BASE
from yearclass.workflow.studies import perform


def profile(
    project: Path | str,
    parameter: str | None = None,
    *,
    range: Sequence[float] | None = None,
    points: int | None = None,
    values: Sequence[float] | None = None,
    run: str = BASE,
    workers: int | None = None,
    scheduler: str | None = None,
) -> Fit:
    """The objective by component, with one number held at each of a range of values.

    The number may be estimated or fixed. With none, it does the project's own profiles.
    """
    lists = {"range": range, "values": values}
    grid: dict[str, object] = {k: [float(x) for x in v] for k, v in lists.items() if v is not None}
    grid |= {} if points is None else {"points": points}
    if parameter is None and grid:
        raise YearclassError("Name the parameter that these values are for.")
    settings = {} if parameter is None else {parameter: grid}
    return perform(
        project,
        "profile",
        run,
        settings,
        workers=workers,
        scheduler=scheduler,
        whole=bool(settings),
    )


def retrospective(
    project: Path | str,
    peels: int | None = None,
    *,
    method: str | None = None,
    run: str = BASE,
    workers: int | None = None,
    scheduler: str | None = None,
) -> Fit:
    """Refits with up to `peels` years taken off, and Mohn's rho."""
    settings = {"peels": peels, "method": method}
    return perform(project, "retrospective", run, settings, workers=workers, scheduler=scheduler)


def hindcast(
    project: Path | str,
    peels: int | None = None,
    *,
    method: str | None = None,
    run: str = BASE,
    workers: int | None = None,
    scheduler: str | None = None,
) -> Fit:
    """Refits that predict the indices of the last `peels` years unseen, and their MASE."""
    settings = {"peels": peels, "method": method}
    return perform(project, "hindcast", run, settings, workers=workers, scheduler=scheduler)


def effective_prior(
    project: Path | str,
    draws: int | None = None,
    *,
    run: str = BASE,
    workers: int | None = None,
    scheduler: str | None = None,
) -> Fit:
    """MCMC with the likelihood off. The result has the draws."""
    settings = {"draws": draws}
    return perform(project, "effective_prior", run, settings, workers=workers, scheduler=scheduler)


def jitter(
    project: Path | str,
    starts: int | None = None,
    *,
    spread: float | None = None,
    run: str = BASE,
    workers: int | None = None,
    scheduler: str | None = None,
) -> Fit:
    """Searches for the mode from scattered starts."""
    settings = {"starts": starts, "spread": spread}
    return perform(project, "jitter", run, settings, workers=workers, scheduler=scheduler)


def reweighting(
    project: Path | str,
    datasets: Sequence[str] | str | None = None,
    *,
    tolerance: float | None = None,
    max_iterations: int | None = None,
    run: str = BASE,
    workers: int | None = None,
    scheduler: str | None = None,
) -> Fit:
    """Francis's weights for the compositions. The project's own weights are not altered."""
    settings = {"datasets": datasets, "tolerance": tolerance, "max_iterations": max_iterations}
    return perform(project, "reweighting", run, settings, workers=workers, scheduler=scheduler)


def simulation(
    project: Path | str,
    replicates: int | None = None,
    *,
    truth: str | None = None,
    values: Mapping[str, float] | None = None,
    method: str | None = None,
    level: float | None = None,
    run: str = BASE,
    workers: int | None = None,
    scheduler: str | None = None,
) -> Fit:
    """Refits to data simulated from the "fit", from "stated" values or from the "prior"."""
    settings = {
        "replicates": replicates,
        "truth": truth,
        "values": values,
        "method": method,
        "level": level,
    }
    return perform(project, "simulation", run, settings, workers=workers, scheduler=scheduler)
