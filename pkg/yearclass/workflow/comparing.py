"""Set runs or tools side by side."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from contextlib import ExitStack
from dataclasses import dataclass
from pathlib import Path

import polars as pl

from yearclass.analysis.comparison import Comparison, compare_fits
from yearclass.errors import YearclassError
from yearclass.formats.casal.names import read_names
from yearclass.report.comparison import ComparisonDocument
from yearclass.report.rendering import render
from yearclass.report.rendering.messages import warn
from yearclass.resources import BUNDLED
from yearclass.results.fit import Fit
from yearclass.spec.project import BASE
from yearclass.workflow.reporting import Names, names_in, on_disk
from yearclass.workflow.sources import load, project_folder
from yearclass.workflow.studies import run_standings

_opened: dict[tuple[str, ...], Comparison] = {}
"""What `compare` has read, while it renders, so that cells in this process can reuse it."""


@dataclass(frozen=True)
class Compared:
    """What `compare` made."""

    tables: Mapping[str, pl.DataFrame]
    """`quantities`, `parameters` and `objective`, with each `source` and its `difference`."""
    files: list[Path]
    """The documents."""


def _place(source: Path | str) -> tuple[Path, str | None]:
    """The path and the run of a source, which may be written "project:run"."""
    text = str(source)
    for at, mark in enumerate("" if Path(text).exists() else text):
        if mark == ":" and project_folder(Path(text[:at])):
            return Path(text[:at]), text[at + 1 :]
    return Path(text), None


def _labels(fits: Sequence[Fit], places: Sequence[Path], given: Sequence[str]) -> list[str]:
    """The shortest kind of name that tells the sources apart."""
    if given and (len(given) != len(fits) or len(set(given)) < len(given)):
        raise YearclassError(f"There are {len(fits)} sources. Give a different label for each.")
    tools, runs = ([str(fit.provenance.get(key)) for fit in fits] for key in ("tool", "run"))
    tools = [run if tool == "a table" else tool for tool, run in zip(tools, runs, strict=True)]
    files = [place.resolve().name for place in places]
    both = [
        tool if run in (tool, BASE) else f"{tool}, {run}"
        for tool, run in zip(tools, runs, strict=True)
    ]
    numbered = [f"{at}: {file}" for at, file in enumerate(files, start=1)]
    choices = [list(given), tools, runs if len(set(tools)) == 1 else both, files, numbered]
    return next(labels for labels in choices if len(set(labels)) == len(fits))


def _comparison(sources: Sequence[Path | str], labels: Sequence[str]) -> Comparison:
    if len(sources) < 2:
        raise YearclassError("There is nothing to compare. Name two or more sources.")
    places = [_place(source) for source in sources]
    fits = [load(path, run) for path, run in places]
    folders = [folder for path, _ in places if (folder := project_folder(path))]
    names, priors = (
        {name: ours for folder in folders for name, ours in read_names(folder, column).items()}
        for column in ("parameter", "prior")
    )
    labelled = zip(_labels(fits, [path for path, _ in places], labels), fits, strict=True)
    return compare_fits(dict(labelled), names, priors)


def open_comparison(sources: Names, labels: Names = None) -> ComparisonDocument:
    """The sections of the comparison, for a `.qmd` to show. `compare` has the arguments."""
    paths, given = names_in(sources) or (), names_in(labels) or ()
    return ComparisonDocument(_opened.get((*paths, *given)) or _comparison(paths, given))


def _absolute(source: Path | str) -> str:
    path, run = _place(source)
    if folder := project_folder(path):
        standing = run_standings(folder, [run or BASE]).get(run or BASE)
        if standing and standing.state == "stale":
            warn(f"{source} is out of date. {standing.reason} Run `{standing.command}`.")
    return str(path.resolve()) + ("" if run is None else f":{run}")


def compare(
    sources: Sequence[Path | str | Fit],
    to: Names = "html",
    output: Path | str | None = None,
    *,
    labels: Names = None,
    renderer: str = "auto",
) -> Compared:
    """Set sources side by side, with their differences from the first, and write that document.

    A source is a project, one of its runs as "project:run", a Fit, or another tool's output.
    `to` is any of "html", "docx", "pdf" and "pptx", or "none" for the tables alone. `output` is a
    folder: by default `report` in the first project, or else in the working directory.
    """
    given, formats = names_in(labels) or (), names_in(to) or ()
    if isinstance(sources, str | Path | Fit):
        raise YearclassError("There is nothing to compare. Give a list of two or more sources.")
    with ExitStack() as stack:
        paths = tuple(
            str(stack.enter_context(on_disk(s))) if isinstance(s, Fit) else _absolute(s)
            for s in sources
        )
        comparison = _opened[*paths, *given] = _comparison(paths, given)
        stack.callback(_opened.pop, (*paths, *given))
        home = next((f for path in paths if (f := project_folder(_place(path)[0]))), Path())
        params = {"sources": list(paths), "labels": list(given)}
        qmd, folder = BUNDLED / "reports" / "comparison.qmd", Path(output or home / "report")
        files = render(qmd, params, formats, folder, "comparison", renderer) if formats else []
    return Compared(comparison.tables, files)
