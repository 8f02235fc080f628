"""Open results: a project's stored runs, or another tool's output."""

from __future__ import annotations

from pathlib import Path

import polars as pl

from yearclass.errors import YearclassError, suggest
from yearclass.results import storage
from yearclass.results.fit import Fit
from yearclass.results.tables import SCHEMAS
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


def project_folder(path: Path) -> Path | None:
    """The project that a path names, if it names one."""
    folder = path.parent if path.name == SETTINGS_FILE else path
    return folder if (folder / SETTINGS_FILE).is_file() else None


def load(source: Path | str | Fit, run: str | None = None) -> Fit:
    """The last fit of a project's run (by default the base), or any other source's results."""
    if isinstance(source, Fit):
        return source
    path = Path(source)
    if not path.exists():
        raise YearclassError(f"{path} does not exist. Name a project, or a file of results.")
    if folder := project_folder(path):
        return _of_project(folder, run)
    if run is not None:
        raise YearclassError(f'{path} is not a project, so it has no run "{run}". Leave that out.')
    if path.suffix == ".nc":
        return storage.load(path)
    from yearclass.analysis.diagnosis import diagnose
    from yearclass.formats.outputs import read_output

    return diagnose(read_output(path))


def holding(source: Path | str | Fit, table: str, run: str | None = None) -> Fit:
    """The results that have a table: a run's fit or, in a project, a study that followed it."""
    if table == "status":
        from yearclass.workflow.advice import with_status

        return with_status(source, run)
    if isinstance(source, Fit) or table in SCHEMAS or not (folder := project_folder(Path(source))):
        return load(source, run)
    from yearclass.workflow import later_tables

    if table in later_tables.NAMES:
        return later_tables.holder(folder, table, run or BASE)
    fit = load(source, run)
    if table not in fit.tables:
        known = [*fit.tables, "status", *later_tables.NAMES]
        raise YearclassError(f'This fit has no table "{table}". {suggest(table, known)}')
    return fit


def show(source: Path | str | Fit, table: str, run: str | None = None) -> pl.DataFrame:
    """One table of the results that `load` opens, or of a project's studies."""
    return holding(source, table, run).table(table)
