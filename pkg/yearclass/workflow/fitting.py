"""Fit one run of a project, and store it."""

from __future__ import annotations

from collections.abc import Mapping
from pathlib import Path

from yearclass.analysis.diagnosis import diagnose
from yearclass.errors import YearclassError
from yearclass.models.base import build
from yearclass.models.fitting import estimate, evaluate
from yearclass.results import storage
from yearclass.results.fit import Fit
from yearclass.spec.project import BASE, Project
from yearclass.workflow.runs import run_of, start_of


def fit(
    project: Path | str,
    run: str = BASE,
    *,
    mode: bool = False,
    at: Path | str | Mapping[str, float] | None = None,
    engine: str | None = None,
    seed: int | None = None,
    progress: bool = False,
) -> Fit:
    """Find the mode and then sample the posterior, and store the result in the project.

    `run` names a scenario; any other name stores the base's fit under that name. With `mode`, it
    stops at the mode. With `at` it only evaluates: at a CASAL parameter file or a CSV, at values
    by name, or at "start".
    """
    if mode and at is not None:
        raise YearclassError("`mode` searches and `at` only evaluates. Give one of them.")
    if engine not in (None, "embedded", "cmdstan"):
        raise YearclassError(f'There is no engine "{engine}". Choose embedded or cmdstan.')
    if seed is not None and not 0 <= seed < 2**31:
        raise YearclassError(f"The seed {seed} is not allowed. Give one from 0 to {2**31 - 1}.")
    given = {key: value for key, value in (("engine", engine), ("seed", seed)) if value is not None}
    opened = Project(project)
    model = build(run_of(opened, run, {"fit": given} if given else {}))
    if at is None:
        result = estimate(model, "mode" if mode else None, start_of(opened, model), progress)
    elif isinstance(at, Mapping):
        result = evaluate(model, at)
    elif at == "start":
        result = evaluate(model)
    else:
        from yearclass.formats.parameter_values import read_values

        result = evaluate(model, read_values(Path(at), model))
    result = diagnose(result)
    storage.save(result, storage.run_path(model.project.folder, run))
    return result
