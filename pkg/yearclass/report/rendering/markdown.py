"""Blocks as Quarto Markdown that serves every format, with plain text kept literal."""

from __future__ import annotations

import hashlib
import re
from collections.abc import Mapping, Sequence
from typing import assert_never
from urllib.parse import quote

import polars as pl

from yearclass.report import blocks
from yearclass.report.blocks import Block, Text
from yearclass.report.rendering.figures import draw

_NUMBER = re.compile(r"[-−–+<>≤≥]?[\d\s.,%()\[\]eE×+−–-]*")


def literal(text: str) -> str:
    """Markdown that shows `text` exactly as typed, on one line, wherever it is put.

    Punctuation becomes character references, not backslash escapes, since Quarto looks for
    shortcodes, fences and table rules in the text before Pandoc reads it.
    """
    line = re.sub(r"[\x00-\x20\x7f]+", " ", text)
    return re.sub(r"[!-/:-@\[-`{-~]", lambda mark: f"&#{ord(mark[0])};", line)


def quote_attribute(text: str) -> str:
    """Text for an attribute, which the filters decode once Quarto can no longer expand it."""
    return quote(" ".join(text.split()), safe="")


def inline(text: Text) -> str:
    """The Markdown of a run of text."""
    match text:
        case str():
            return literal(text)
        case blocks.Emphasis():
            return f"[{inline(text.text)}]{{.yc-emphasis}}"
        case blocks.Strong():
            return f"[{inline(text.text)}]{{.yc-strong}}"
        case blocks.Subscript():
            return f"[{inline(text.text)}]{{.yc-subscript}}"
        case blocks.Code():
            return f"[{literal(text.text)}]{{.yc-code}}"
        case blocks.Maths():
            return f"[${' '.join(text.tex.split())}$]{{.yc-plain}}"
        case blocks.Link():
            return f"[{inline(text.text)}]({quote(text.target, safe=':/#?&=%@+,;')})"
        case blocks.Ref():
            return f"[@{{{text.id}}}]{{.yc-plain}}"
        case _:
            return "".join(inline(part) for part in text)


def _line(text: Text) -> str:
    return inline(text).strip()


def _caption(text: Text) -> str:
    """In a span, or Quarto would read braces at its end as the table's attributes."""
    return f"[{_line(text)}]{{.yc-caption}}"


def _div(attributes: str, *parts: str) -> str:
    return "\n\n".join([f"::: {{{attributes}}}", *filter(None, parts), ":::"])


def _alignment(cells: Sequence[Text]) -> str:
    numbers = all(isinstance(cell, str) and _NUMBER.fullmatch(cell) for cell in cells)
    return "r" if numbers else "l"


def pipe_table(
    columns: pl.DataFrame | Mapping[str, Sequence[Text]],
    align: str = "",
    headers: Sequence[Text] = (),
) -> str:
    """A whole table, with no caption."""
    if isinstance(columns, pl.DataFrame):
        columns = {
            column.name: ["" if value is None else str(value) for value in column]
            for column in columns
        }
    rules = {"l": ":--", "c": ":-:", "r": "--:"}
    rows = [
        [_line(header) for header in headers or columns],
        [rules[side] for side in align or map(_alignment, columns.values())],
        *([_line(cell or "") for cell in row] for row in zip(*columns.values(), strict=True)),
    ]
    return "\n".join(f"| {' | '.join(row)} |" for row in rows)


def image(chart: object, alt: str = "") -> str:
    """Draw a chart, and give the Markdown that shows it."""
    drawing = draw(chart)
    attributes = f'.yc-chart width={drawing.inches:.2f}in yc-alt="{quote_attribute(alt)}"'
    return f"![]({quote(drawing.path.as_posix(), safe='/:')}){{{attributes}}}"


def _passage(passage: blocks.Markdown) -> str:
    # Two passages may each have a footnote [^1].
    digest = hashlib.sha256(passage.source.encode()).hexdigest()[:8]
    source = re.sub(r"\[\^([\w-]+)\]", rf"[^{digest}-\1]", passage.source)
    folder = quote_attribute(passage.folder.resolve().as_posix()) if passage.folder else ""
    start = quote_attribute(f"{digest} {passage.source.strip()[:40]}")
    # Empty markers, not a div: an unclosed div of the author's would take its end.
    opening = f'[]{{.yc-passage folder="{folder}" start="{start}"}}'
    return f'{opening}\n\n{source}\n\n[]{{.yc-passage-end start="{start}"}}'


def _body(block: Block) -> str:
    match block:
        case blocks.Title():
            fields = [("title", block.text), ("subtitle", block.subtitle), ("date", block.date)]
            fields += [("author", author) for author in block.authors]
            spans = [f'[{_line(text)}]{{field="{field}"}}' for field, text in fields if text]
            return _div(".yc-title", *spans)
        case blocks.Heading():
            attributes = [f"#{block.id}"] * bool(block.id) + [".unnumbered"] * (not block.numbered)
            suffix = f" {{{' '.join(attributes)}}}" if attributes else ""
            return f"{'#' * block.level} {_line(block.text)}{suffix}"
        case blocks.Paragraph():
            return _line(block.text)
        case blocks.Markdown():
            return _passage(block)
        case blocks.List():
            return _div(".yc-plain", "\n".join(f"- {_line(item)}" for item in block.items))
        case blocks.Equation():
            return f"$${' '.join(block.tex.split())}$$" + (f" {{#{block.id}}}" if block.id else "")
        case blocks.Callout():
            title = f"## {_line(block.title)}" if block.title else ""
            return _div(f".callout-{block.kind}", title, _line(block.text))
        case blocks.Figure():
            return _div(f"#{block.id}", image(block.chart, block.alt), _caption(block.caption))
        case blocks.Table():
            table = pipe_table(block.columns, block.align, block.headers)
            return _div(f"#{block.id}", table, _caption(block.caption))
        case _:
            assert_never(block)


def to_markdown(block: Block) -> str:
    """The Markdown of one block. A figure's chart is drawn to a file that the Markdown names."""
    slide = getattr(block, "slide", "")
    if slide:
        return _div(".yc-slide", _line(slide), _body(block))
    if isinstance(block, blocks.Figure | blocks.Table):
        return _div(".yc-no-slide", _body(block))
    return _body(block)
