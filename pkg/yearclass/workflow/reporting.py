"""Write the document of a project, or of another tool's output."""

from __future__ import annotations

import tempfile
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import polars as pl

from yearclass.errors import YearclassError
from yearclass.files import safe_name
from yearclass.report.assessment import Assessment
from yearclass.report.checklist import remedy_words
from yearclass.report.document import Document
from yearclass.report.growth.document import document_type
from yearclass.report.rendering import copy_document, render
from yearclass.report.rendering.messages import warn
from yearclass.report.rendering.references import reference_format
from yearclass.resources import BUNDLED
from yearclass.results import storage
from yearclass.results.fit import Fit
from yearclass.spec.project import BASE, Project
from yearclass.workflow.gathering import gather, of_project, project_at

Names = Sequence[str] | str | None
"""A list of names, or names with commas between them."""

_gathered: dict[tuple[Path, str | None, tuple[str, ...] | None], Assessment] = {}
"""What `report` has read, while it renders, so that cells in this process can reuse it."""


def names_in(given: Names) -> tuple[str, ...] | None:
    """None if nothing was given. Quarto's `-P` turns a name such as 2018 into a number."""
    if isinstance(given, list | tuple):
        return tuple(map(str, given))
    if given in (None, ""):
        return None
    return () if given == "none" else tuple(name.strip() for name in str(given).split(","))


def open_document(
    source: Path | str | Fit, run: str | None = None, compare: Names = None, sections: Names = None
) -> Document:
    """The sections of the assessment document, for a `.qmd` to show. `report` has the arguments."""
    run, others = str(run) if run else None, names_in(compare)
    known = (
        None if isinstance(source, Fit) else _gathered.get((Path(source).resolve(), run, others))
    )
    assessment = known or gather(source, run, others)
    document = document_type(assessment.fit.provenance.get("model"))
    return document(assessment, names_in(sections) or assessment.settings.sections)


def _kind(model: object) -> str:
    return "growth" if model == "growth" else "assessment"


def checklist(project: Path | str) -> pl.DataFrame:
    """How the base's document stands, fitted or not. A growth project's has no checklist."""
    opened = Project(project)
    rows: list[tuple[str, ...]] = []
    if _kind(opened.spec.model) == "assessment":
        document = Document(of_project(opened, BASE), opened.spec.report.sections)
        rows = [
            (mark.item.title, mark.item.section, mark.state, "".join(remedy_words(mark)))
            for mark in document.marks()
        ]
        rows += [(str(problem), "", "faulty", "") for problem in document.problems()]
    columns = dict.fromkeys(("item", "section", "state", "remedy"), pl.String)
    return pl.DataFrame(rows, columns, orient="row")


def editable_document(project: Path | str) -> Path:
    """Copy a project's `.qmd` into its folder, where `report` will use it. Nothing is replaced."""
    opened = Project(project)
    return copy_document(_kind(opened.spec.model), opened.folder)


@contextmanager
def on_disk(source: Path | str | Fit) -> Iterator[Path]:
    """Quarto runs cells in another process, which needs a file."""
    if not isinstance(source, Fit):
        yield Path(source).resolve()
        return
    with tempfile.TemporaryDirectory(prefix="yearclass-") as scratch:
        storage.save(source, Path(scratch) / "fit.nc")
        yield (Path(scratch) / "fit.nc").resolve()


def _home(source: Path | str | Fit) -> Path:
    if isinstance(source, Fit):
        return Path()
    return Path(source) if Path(source).is_dir() else Path(source).parent


def _agency_styles(project: Project | None, formats: Sequence[str]) -> Path | None:
    """The project's reference document, if its format is being made."""
    if project is None or not project.spec.report.reference_doc:
        return None
    file = project.path(("report", "reference_doc"), project.spec.report.reference_doc)
    return file if reference_format(file) in formats else None


def _tell(document: Document) -> None:
    """Cells cannot warn under Quarto, so what the author must hear is said from here."""
    assessment = document.assessment
    for problem in document.problems():
        warn(str(problem))
    for standing in (*assessment.standings.values(), *assessment.studies.values()):
        if standing.state == "stale":
            warn(f'"{standing.title}" is out of date. {standing.reason} Run `{standing.command}`.')
    if (health := assessment.verdicts[assessment.run]).level == "bad":
        warn(f"{health.headline} The first page says so.")


def report(
    source: Path | str | Fit,
    to: Names = None,
    output: Path | str | None = None,
    run: str | None = None,
    *,
    compare: Names = None,
    sections: Names = None,
    document: Path | str | None = None,
    reference_doc: Path | str | None = None,
    renderer: str = "auto",
) -> list[Path]:
    """Write the document from stored results, without refitting, and give its files.

    `to` is any of "html", "docx", "pdf" and "pptx", and `output` a folder: by default `report`
    in the source's. `run` is the run to report, `compare` those to set beside it (or "none"),
    and `sections` those to include. `document` is a `.qmd` to render: by default the project's
    own `assessment.qmd`, or else the packaged one. `reference_doc` is a Word or PowerPoint file
    whose styles are to be used. What is not given is taken from the project's `[report]` table.
    """
    run, others, chosen = run or None, names_in(compare), names_in(sections)
    assessment = gather(source, run, others)
    kind = _kind(assessment.fit.provenance.get("model"))
    own = assessment.folder and assessment.folder / f"{kind}.qmd"
    qmd = Path(document or (own if own and own.is_file() else BUNDLED / "reports" / f"{kind}.qmd"))
    if not qmd.is_file():
        raise YearclassError(f"{qmd} was not found. Name a Quarto document, a .qmd file.")
    _tell(document_type(kind)(assessment, chosen or assessment.settings.sections))
    formats = names_in(to) or assessment.settings.to
    styles = Path(reference_doc) if reference_doc else _agency_styles(project_at(source), formats)
    name = qmd.stem + ("" if run in (None, BASE) else f"-{safe_name(str(run))}")
    folder = Path(output) if output else _home(source) / "report"
    given: dict[str, Any] = {"run": run, "compare": others, "sections": chosen}
    with on_disk(source) as path:
        params = {"project": path} | {key: v for key, v in given.items() if v is not None}
        _gathered[path, run, others] = assessment
        try:
            return render(qmd, params, formats, folder, name, renderer, styles)
        finally:
            del _gathered[path, run, others]
