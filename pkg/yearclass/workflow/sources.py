"""Open results: a project's stored runs, or another tool's output."""

from __future__ import annotations

from pathlib import Path

import polars as pl

from yearclass.errors import YearclassError, suggest
from yearclass.results import storage
from yearclass.results.fit import Fit
from yearclass.spec.project import BASE, SETTINGS_FILE


def stored_runs(folder: Path) -> dict[str, Path]:
    """The file of each run that a project has stored, oldest first."""
    files = sorted((folder / "results").glob("*.nc"), key=lambda file: file.stat().st_mtime_ns)
    return {storage.read_provenance(file)["run"]: file for file in files}


def _of_project(folder: Path, run: str | None) -> Fit:
    path = storage.run_path(folder, run or BASE)
    if path.is_file():
        return storage.load(path)
    runs = stored_runs(folder)
    if not runs:
        raise YearclassError(f'{folder} has no results yet. Run `yearclass fit "{folder}"`.')
    if run is not None:
        raise YearclassError(f'{folder} has no results for the run "{run}". {suggest(run, runs)}')
    return storage.load(list(runs.values())[-1])


def load(source: Path | str | Fit, run: str | None = None) -> Fit:
    """The last fit of a project's run (by default the base), or a results file."""
    if isinstance(source, Fit):
        return source
    path = Path(source)
    if not path.exists():
        raise YearclassError(f"{path} does not exist. Name a project, or a file of results.")
    if (path / SETTINGS_FILE).is_file() or path.name == SETTINGS_FILE:
        return _of_project(path if path.is_dir() else path.parent, run)
    if run is not None:
        raise YearclassError(f'{path} is not a project, so it has no run "{run}". Leave that out.')
    return storage.load(path)


def show(source: Path | str | Fit, table: str, run: str | None = None) -> pl.DataFrame:
    """One table of the results that `load` opens."""
    return load(source, run).table(table)
