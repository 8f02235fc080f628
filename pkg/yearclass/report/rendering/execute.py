"""Runs a document's cells in this process, and gives the Markdown that Quarto would."""

from __future__ import annotations

import ast
import contextlib
import io
import re
import sys
import traceback
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any

from yearclass.errors import InputError, Problem, YearclassError
from yearclass.report.rendering.cells import value_markdown
from yearclass.report.rendering.document import Cell, Chunk, Document, Prose
from yearclass.report.rendering.markdown import literal, quote_attribute
from yearclass.report.rendering.messages import warn

_OPTIONS = {"label", "tags", "eval", "echo", "output", "include", "warning", "error"}
_OPTIONS |= {"fig-cap", "fig-alt", "tbl-cap"}
_INLINE = re.compile(r"(?<!`)`\{python\}\s+([^`]+)`")
_SHORTCODE = re.compile(r"(?<!\{)\{\{<\s*(\S+).*?>\}\}")
_PAGE_BREAK = (
    '```{=openxml}\n<w:p><w:r><w:br w:type="page"/></w:r></w:p>\n```\n\n'
    "```{=typst}\n#pagebreak(weak: true)\n```\n\n"
    '```{=html}\n<div style="break-after: page"></div>\n```\n'
)


@contextlib.contextmanager
def _blaming(chunk: Chunk) -> Iterator[None]:
    """Turn whatever a user's code raises into an error that names its line."""
    try:
        yield
    except (Exception, SystemExit) as error:
        frames = traceback.extract_tb(error.__traceback__)
        lines = [frame.lineno for frame in frames if frame.filename == str(chunk.file)]
        message = f"{type(error).__name__}: {error}"
        if isinstance(error, YearclassError):
            message = str(error)
        elif isinstance(error, SyntaxError) and not lines:
            lines, message = [error.lineno], f"SyntaxError: {error.msg}"
        label = chunk.options.get("label") if isinstance(chunk, Cell) else None
        place = f'cell "{label}"' if label else ""
        line = lines[-1] if lines else chunk.line
        raise InputError(Problem(message, "", chunk.file, line, place)) from error


@contextlib.contextmanager
def _working_in(folder: Path) -> Iterator[None]:
    """As in Jupyter, cells find both files and modules in the folder that they run in."""
    sys.path.append(str(folder))
    try:
        with contextlib.chdir(folder):
            yield
    finally:
        sys.path.remove(str(folder))


def _run(code: str, chunk: Chunk, names: dict[str, Any]) -> object:
    """Run code, and give the value of its last line unless a semicolon ends that."""
    tree = ast.parse("\n" * (chunk.line - 1) + code, str(chunk.file))
    last = tree.body[-1] if tree.body and not code.rstrip().endswith(";") else None
    if isinstance(last, ast.Expr):
        tree.body.pop()
    exec(compile(tree, chunk.file, "exec", dont_inherit=True), names)
    if isinstance(last, ast.Expr):
        return eval(compile(ast.Expression(last.value), chunk.file, "eval"), names)
    return None


def _fenced(text: str, language: str = "") -> str:
    fence = "`" * max([3, *(len(run) + 1 for run in re.findall("`+", text))])
    return f"{fence}{language}\n{text.rstrip()}\n{fence}"


def _shown(value: object, cell: Cell) -> str:
    markdown = value_markdown(value)
    if markdown is None and hasattr(value, "_repr_markdown_"):
        markdown = value._repr_markdown_()
    if markdown is None and str(cell.options.get("label", "")).startswith(("fig-", "tbl-")):
        warn(
            f"{cell.file}, line {cell.line}: a {type(value).__name__} is shown as text. Without "
            "Quarto, a figure must be an Altair chart and a table a Polars frame."
        )
    return _fenced(repr(value)) if markdown is None else markdown


def _output(cell: Cell, names: dict[str, Any], options: Mapping[str, Any]) -> list[str]:
    printed = io.StringIO()
    try:
        with _blaming(cell), contextlib.redirect_stdout(printed):
            value = _run(cell.text, cell, names)
            shown = "" if value is None else _shown(value, cell)
    except InputError as error:
        if not options.get("error"):
            raise
        shown = _fenced(error.problems[0].message)
    text = printed.getvalue()
    if text.strip() and options.get("output") != "asis":
        text = _fenced(text)
    if "fig-alt" in options:
        shown = shown.replace('yc-alt=""', f'yc-alt="{quote_attribute(str(options["fig-alt"]))}"')
    label = str(options.get("label", ""))
    caption = str(options.get("fig-cap") or options.get("tbl-cap") or "")
    if not label.startswith(("fig-", "tbl-")):
        return [text, shown, caption]
    if not shown:
        text, shown = "", text
    return [text, f"::: {{#{label}}}", shown, caption, ":::"]


def _cell(cell: Cell, names: dict[str, Any], defaults: Mapping[str, Any]) -> str:
    if cell.language != "python":
        message = f"The embedded renderer runs Python cells, and this one is {cell.language}."
        raise InputError(Problem(message, "Render it with Quarto.", cell.file, cell.line - 1))
    for option in sorted(cell.options.keys() - _OPTIONS):
        warn(f'{cell.file}, line {cell.line}: the option "{option}" has effect only under Quarto.')
    options = {**defaults, **cell.options}
    parts = _output(cell, names, options) if options.get("eval", True) else []
    if options.get("output") is False:
        parts = []
    if options.get("echo"):
        parts.insert(0, _fenced(re.sub(r"\A(#\|.*\n)*", "", cell.text), "python"))
    return "\n\n".join(["", *parts, ""]) if options.get("include", True) else ""


def _prose(prose: Prose, names: dict[str, Any]) -> str:
    def shortcode(match: re.Match[str]) -> str:
        if match[1] == "pagebreak":
            return _PAGE_BREAK
        warn(f"{prose.file}, line {prose.line}: {match[0]} has effect only under Quarto.")
        return match[0]

    def expression(match: re.Match[str]) -> str:
        with _blaming(prose):
            value = _run(match[1], prose, names)
        return getattr(value, "_repr_markdown_", lambda: literal(str(value)))()

    return _INLINE.sub(expression, _SHORTCODE.sub(shortcode, prose.text))


def execute(document: Document, params: Mapping[str, Any], defaults: Mapping[str, Any]) -> str:
    """The document as Markdown. `defaults` are the options of cells that do not give their own."""
    names: dict[str, Any] = {"__name__": "__main__"}
    parts = []
    with _working_in(document.path.parent):
        for chunk in document.chunks:
            if isinstance(chunk, Cell):
                parts.append(_cell(chunk, names, defaults))
                if "parameters" in chunk.options.get("tags", ()):
                    names.update(params)
            else:
                parts.append(_prose(chunk, names) if isinstance(chunk, Prose) else chunk.text)
    return "".join(parts)
