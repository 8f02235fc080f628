"""One zip that holds an assessment, and all that is needed to repeat it."""

from __future__ import annotations

import hashlib
import json
import warnings
import zipfile
from collections.abc import Iterator
from datetime import date
from pathlib import Path

from yearclass.data import export_csv
from yearclass.errors import InputError, Problem, YearclassError
from yearclass.files import replacing, safe_name
from yearclass.models.base import build
from yearclass.models.provenance import is_current
from yearclass.resources import VERSION
from yearclass.results import storage
from yearclass.spec.project import SETTINGS_FILE, Project
from yearclass.workflow import software
from yearclass.workflow.runs import run_of, staleness
from yearclass.workflow.studies import STUDIES, study_standing

CHECKSUMS = "SHA256SUMS"
RECORD = "record/runs.json"
FORMAT = 1

_FOLDERS = ("data", "text", "report", "reports")
_DOCUMENTS = (".qmd", ".md", ".bib", ".csl", ".yml")
_README = """# An assessment made with yearclass {version}

| Path | Holds |
|---|---|
| `assessment.toml`, `data/`, `text/` | The inputs, and the author's passages |
| `results/`, `report/` | Every run and study as NetCDF, and the documents |
| `record/tables/` | Every table of results as CSV |
| `record/runs.json` | For each run: its settings, seed, inputs, software and operating system |
| `record/stan/` | The Stan programs, whole |
| `record/software/` | yearclass itself, and the versions of the libraries that it used |
| `SHA256SUMS` | The checksum of every other file: `sha256sum -c SHA256SUMS` |

To repeat it, unpack the zip and run these in the folder that holds `assessment.toml`, with Python
{python}. The second fits every run again, and compares the numbers with those kept here.

    pip install -c record/software/constraints.txt record/software/{wheel}
    yearclass archive --rerun PATH-OF-THE-ZIP
"""


def _stale(project: Project, file: Path) -> Problem | None:
    """Why a stored result would not come again from the project as it is now, if it would not."""
    facts, remove = storage.read_provenance(file), "or remove this file if it is not wanted."
    run, method = facts["run"], facts["method"]
    if "study" in facts:
        standing = study_standing(STUDIES[facts["study"]], project, run)
        problem = Problem(standing.reason, f"Run `{standing.command}`, {remove}", file)
        return None if standing.state == "current" else problem
    model = build(run_of(project, run, {"fit": {key: facts[key] for key in ("engine", "seed")}}))
    no_longer_sampled = method == "mcmc" and model.project.spec.fit.method != "mcmc"
    if is_current(facts, model, method) and not no_longer_sampled:
        return None
    reason = staleness(facts, model) or "The settings in [fit] have changed since it was fitted."
    return Problem(reason, f'Run `yearclass fit "{project.folder}" --run "{run}"`, {remove}', file)


def _results(project: Project) -> list[Path]:
    """The files of every run and then of every study, all of which must be up to date."""
    folder = project.folder
    runs = sorted(folder.glob("results/*.nc"))
    if not runs:
        raise YearclassError(f'{folder} has no results to archive. Run `yearclass run "{folder}"`.')
    files = [*runs, *sorted(folder.glob("results/studies/*/*.nc"))]
    if problems := [problem for file in files if (problem := _stale(project, file))]:
        raise InputError(*problems)
    return files


def _own_files(folder: Path, inputs: set[str]) -> tuple[list[str], list[str]]:
    """The project's files that belong in the archive, and the names of what is left out.

    An archive is passed on, so it takes no stray file, and follows no link unless a run read it.
    """
    taken, left_out = set(inputs), []
    for entry in sorted(folder.iterdir()):
        if entry.name in ("results", "archive", "record", CHECKSUMS):
            continue
        whole = entry.name in _FOLDERS and not entry.is_symlink()
        for file in sorted(entry.rglob("*")) if whole else [entry]:
            path = file.relative_to(folder)
            name = path.as_posix()
            hidden = any(part.startswith((".", "__pycache__")) for part in path.parts)
            if hidden or name in inputs or (whole and file.is_dir() and not file.is_symlink()):
                continue
            if file.is_file() and not file.is_symlink() and (whole or file.suffix in _DOCUMENTS):
                taken.add(name)
            else:
                left_out.append(name)
    return sorted(taken), left_out


def _members(project: Project, results: list[Path]) -> Iterator[tuple[str, bytes]]:
    """The name and content of each file, one at a time, since results can be large."""
    records, programs, inputs = [], {}, {SETTINGS_FILE}
    for file in results:
        name, fit = file.relative_to(project.folder), storage.load(file)
        facts = {"file": name.as_posix(), **fit.provenance}
        inputs |= facts.get("inputs", {}).keys()
        if source := facts.pop("program_source", None):
            facts["program_file"] = f"record/stan/{facts['program']}.stan"
            programs[facts["program_file"]] = source.encode()
        records.append(facts)
        yield name.as_posix(), file.read_bytes()
        tables = name.relative_to("results").with_suffix("").as_posix()
        for table, frame in fit.tables.items():
            yield f"record/tables/{tables}/{safe_name(table)}.csv", export_csv(frame).encode()
    yield from programs.items()
    yield RECORD, json.dumps({"format": FORMAT, "runs": records}, indent=1).encode()

    taken, left_out = _own_files(project.folder, inputs)
    yield from ((name, (project.folder / name).read_bytes()) for name in taken)
    if left_out:
        warnings.warn(f"These were left out of the archive: {', '.join(left_out)}.", stacklevel=2)

    # A library that a run recorded is pinned as it was then, and the others as they are now.
    libraries, used = software.library_versions(), records[0]["software"]
    pins = "".join(f"{name}=={used.get(name, now)}\n" for name, now in libraries.items())
    yield "record/software/constraints.txt", pins.encode()
    yield f"record/software/{software.WHEEL_NAME}", software.wheel()
    readme = _README.format(version=VERSION, python=used["python"], wheel=software.WHEEL_NAME)
    yield "record/README.md", readme.encode()


def _warn_of_old_reports(folder: Path, results: list[Path]) -> None:
    newest = max(file.stat().st_mtime for file in results)
    if old := [file.name for file in folder.glob("report/*.*") if file.stat().st_mtime < newest]:
        message = f"These documents are older than the results: {', '.join(sorted(old))}."
        warnings.warn(f"{message} Run `yearclass report`, and archive again.", stacklevel=3)


def _unused_name(folder: Path, stem: str) -> Path:
    names = (f"{stem}{f'-{count}' * (count > 1)}.zip" for count in range(1, 10**6))
    return next(folder / name for name in names if not (folder / name).exists())


def archive(project: Path | str, output: Path | str | None = None) -> Path:
    """Write a zip of a project's inputs, results, programs, software, seeds and checksums.

    By default it goes in the project's `archive/`, named for the day. No file is ever replaced,
    and results that are older than their inputs are refused.
    """
    opened = Project(project)
    name = opened.folder.resolve().name
    default = _unused_name(opened.folder / "archive", f"{name}-{date.today()}")
    target = default if output is None else Path(output)
    if target.exists():
        raise YearclassError(f"{target} already exists, so nothing was written. Name a new file.")
    results = _results(opened)
    _warn_of_old_reports(opened.folder, results)
    with (
        replacing(target) as scratch,
        zipfile.ZipFile(scratch, "w", zipfile.ZIP_DEFLATED) as zipped,
    ):
        sums = []
        for member, content in _members(opened, results):
            zipped.writestr(f"{name}/{member}", content)
            sums.append(f"{hashlib.sha256(content).hexdigest()}  {member}\n")
        zipped.writestr(f"{name}/{CHECKSUMS}", "".join(sums))
    return target
