"""Chooses a renderer, and puts what it makes in place."""

from __future__ import annotations

import ast
import json
import os
import shutil
import tempfile
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any

from yearclass.errors import InputError, Problem, YearclassError, suggest
from yearclass.files import replacing
from yearclass.report.rendering.document import Document, read_document
from yearclass.report.rendering.embedded import describe_embedded, render_embedded
from yearclass.report.rendering.messages import warn
from yearclass.report.rendering.quarto import find_quarto, render_quarto
from yearclass.report.rendering.references import reference_format
from yearclass.report.rendering.stage import WRITERS, Stage, build_stage

FORMATS = tuple(WRITERS)
RENDERERS = ("auto", "quarto", "embedded")
_GET_QUARTO = "It is optional, and comes from https://quarto.org."


def _check_parameters(document: Document, params: Mapping[str, Any]) -> None:
    """Quarto ignores a parameter that a document does not have, and reports the wrong thing."""
    cells = [cell for cell in document.cells if "parameters" in cell.options.get("tags", ())]
    try:
        nodes = [node for cell in cells for node in ast.walk(ast.parse(cell.text))]
    except SyntaxError:
        return  # Running the cell reports this, with its line.
    known = [
        node.id for node in nodes if isinstance(node, ast.Name) and isinstance(node.ctx, ast.Store)
    ]
    remedy = "Give it a default in the cell marked `#| tags: [parameters]`."
    problems = [
        Problem(
            f'There is no parameter "{name}".', f"{suggest(name, known)} {remedy}", document.path
        )
        for name in params
        if name not in known
    ]
    if problems:
        raise InputError(*problems)


def _build(stage: Stage, params: Mapping[str, Any], renderer: str) -> None:
    quarto = None if renderer == "embedded" else find_quarto()
    if quarto is None and renderer == "quarto":
        raise YearclassError(f"Quarto was not found. {_GET_QUARTO} Or use the embedded renderer.")
    obstacle = quarto.obstacle if quarto else ""
    if obstacle and renderer == "quarto":
        raise YearclassError(obstacle)
    if quarto and not obstacle:
        try:
            return render_quarto(quarto, stage, params)
        except YearclassError as error:
            if renderer == "quarto":
                raise
            obstacle = str(error)
    # If the fault is the document's and not Quarto's, this raises it, and more exactly.
    render_embedded(stage, params)
    if obstacle:
        warn(f"The embedded renderer was used. {obstacle}")


def render(
    qmd: Path,
    params: Mapping[str, Any],
    formats: Iterable[str],
    output_dir: Path,
    name: str,
    renderer: str = "auto",
    reference_doc: Path | None = None,
) -> list[Path]:
    """Render a document to `output_dir/name.format` for each format, and give those paths.

    `params` replace the values in the cell tagged `parameters`. Cells run in the document's
    folder, and a `Path` among the parameters reaches them as an absolute one, in a string.
    "auto" takes Quarto where it is found and works. `reference_doc` is a Word or PowerPoint file
    whose styles are to be used. Nothing is replaced unless every format could be made.
    """
    wanted = list(dict.fromkeys([formats] if isinstance(formats, str) else formats))
    for format in wanted or [""]:
        if format not in FORMATS:
            raise YearclassError(f'"{format}" is not a format. {suggest(format, FORMATS)}')
    if renderer not in RENDERERS:
        raise YearclassError(f'"{renderer}" is not a renderer. {suggest(renderer, RENDERERS)}')
    reference = Path(reference_doc) if reference_doc else None
    if reference and (styled := reference_format(reference)) not in wanted:
        warn(f"{reference} was not used, since {styled} was not among the formats.")
    document = read_document(Path(qmd))
    _check_parameters(document, params)
    plain = json.loads(json.dumps(dict(params), default=os.path.abspath))
    outputs = {format: Path(output_dir) / f"{name}.{format}" for format in wanted}
    with tempfile.TemporaryDirectory(prefix="yearclass-") as scratch:
        stage = build_stage(Path(scratch).resolve(), document, wanted, reference)
        _build(stage, plain, renderer)
        for format, output in outputs.items():
            with replacing(output) as partial:
                shutil.copyfile(stage.output(format), partial)
    return list(outputs.values())


def status() -> list[str]:
    """A line on each renderer: what was found, and how to get the rest."""
    quarto = find_quarto()
    if quarto is None:
        line = f"Quarto: not found. {_GET_QUARTO}"
    elif quarto.obstacle:
        line = f"Quarto: not used. {quarto.obstacle}"
    else:
        line = f"Quarto: {quarto.version} at {quarto.path}, used by default."
    return [f"Embedded renderer: {describe_embedded()}.", line]
