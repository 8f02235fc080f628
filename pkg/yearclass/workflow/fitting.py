"""Fit one run of a project, and store it."""

from __future__ import annotations

import difflib
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from yearclass.analysis.diagnosis import diagnose
from yearclass.errors import YearclassError
from yearclass.models.base import build
from yearclass.models.fitting import estimate, evaluate
from yearclass.results import storage
from yearclass.results.fit import Fit
from yearclass.spec.project import BASE, Project


def _run_of(project: Project, run: str, changes: Mapping[str, Any]) -> Project:
    """A scenario, or the base under another name. A near miss of a scenario's name is refused."""
    known = [BASE, *project.spec.scenario]
    if run in known or difflib.get_close_matches(run, known, cutoff=0.8):
        return project.scenario(run).changed(changes)
    return project.changed({"why": "The base, under another name.", **changes}, run)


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
    model = build(_run_of(Project(project), run, {"fit": given} if given else {}))
    if at is None:
        result = estimate(model, "mode" if mode else None, progress=progress)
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
