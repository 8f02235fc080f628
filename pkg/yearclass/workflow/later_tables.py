"""The tables of a project that are not in a run's own fit: its studies', and those across runs."""

from __future__ import annotations

import warnings
from collections.abc import Callable, Mapping
from pathlib import Path

import polars as pl

from yearclass.analysis.differences import differences
from yearclass.analysis.growth_models import growth_models
from yearclass.analysis.loo import compare_loo
from yearclass.errors import YearclassError
from yearclass.results.fit import Fit
from yearclass.spec.project import BASE, Project
from yearclass.workflow.studies import STUDIES, run_standings, study_standing

_ACROSS_RUNS: dict[str, Callable[[Mapping[str, Fit]], pl.DataFrame]] = {
    "growth_models": growth_models,
    "loo": compare_loo,
    "scenarios": lambda fits: differences(fits[BASE], fits),
}
_OF_STUDIES = {table: study for study in STUDIES.values() for table in study.tables}
NAMES = (*_ACROSS_RUNS, *_OF_STUDIES)


def _across_runs(folder: Path, table: str) -> Fit:
    found = run_standings(folder)
    fits = {run: standing.fit for run, standing in found.items() if standing.fit}
    if BASE not in fits:
        raise YearclassError(f"The base has no results yet. Run `{found[BASE].command}`.")
    for run, standing in found.items():
        if standing.state == "stale":
            warnings.warn(f'The run "{run}" is out of date. {standing.reason}', stacklevel=4)
    facts = {"stock": fits[BASE].provenance.get("stock"), "run": ", ".join(fits), "method": table}
    return Fit({table: _ACROSS_RUNS[table](fits)}, None, facts)


def holder(folder: Path, table: str, run: str) -> Fit:
    """The result that has one of the tables in `NAMES`. It warns if that is out of date."""
    if table in _ACROSS_RUNS:
        return _across_runs(folder, table)
    standing = study_standing(_OF_STUDIES[table], Project(folder), run)
    if standing.fit is None:
        raise YearclassError(
            standing.reason
            or f'The run "{run}" has no table "{table}" yet. Run `{standing.command}`.'
        )
    if standing.state == "stale":
        message = f'"{table}" is out of date. {standing.reason} Run `{standing.command}`.'
        warnings.warn(message, stacklevel=3)
    return standing.fit
