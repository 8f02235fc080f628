"""What the cells of a document call, under either renderer."""

from __future__ import annotations

import sys
from collections.abc import Iterable

import altair as alt
import numpy as np
import polars as pl

from yearclass.errors import YearclassError
from yearclass.report.blocks import Block
from yearclass.report.rendering.figures import draw, vector_only
from yearclass.report.rendering.markdown import image, literal, pipe_table, to_markdown

_CSS_PIXELS_PER_INCH = 96


def show(*content: Block | Iterable[Block]) -> None:
    """Put blocks, or lists of them, in the document. The cell needs `#| output: asis`."""
    for item in content:
        for block in item if isinstance(item, Iterable) else [item]:
            if not isinstance(block, Block):
                raise YearclassError(
                    f"show() takes blocks, such as Paragraph, Figure and Table from "
                    f"yearclass.report.blocks, and was given a {type(item).__name__}."
                )
            print(f"\n{to_markdown(block)}\n")


def value_markdown(value: object) -> str | None:
    """The Markdown of a chart, a frame or a string that ends a cell; None for anything else."""
    if isinstance(value, str | np.generic):
        return literal(str(value))
    if isinstance(value, alt.TopLevelMixin):
        return image(value)
    if isinstance(value, pl.DataFrame):
        number = pl.selectors.float()
        rounded = pl.when(number.abs() < 1e6).then(number.round_sig_figs(6))
        return pipe_table(value.with_columns(rounded.otherwise(number.round())))
    return None


def setup() -> None:
    """Let later cells end in an Altair chart or a Polars frame, in every format.

    Left to themselves under Quarto, charts vanish from Word and PDF, and frames lose rows.
    """
    ipython = sys.modules.get("IPython")
    shell = ipython and ipython.get_ipython()
    if not ipython or not shell:
        return

    def display_chart(chart: alt.TopLevelMixin) -> None:
        # As a picture and not as Markdown, so that Quarto gives it the cell's `fig-alt`.
        drawing = draw(chart)
        if vector_only():
            picture: dict[str, str | bytes] = {"image/svg+xml": drawing.path.read_text("utf-8")}
        else:
            picture = {"image/png": drawing.path.with_suffix(".png").read_bytes()}
        size = {kind: {"width": round(drawing.inches * _CSS_PIXELS_PER_INCH)} for kind in picture}
        ipython.display.display(picture, metadata=size, raw=True)

    def display_frame(frame: pl.DataFrame) -> None:
        ipython.display.display({"text/markdown": value_markdown(frame)}, raw=True)

    shell.display_formatter.ipython_display_formatter.for_type(alt.TopLevelMixin, display_chart)
    shell.display_formatter.ipython_display_formatter.for_type(pl.DataFrame, display_frame)
    for scalar in (str, np.generic):
        shell.display_formatter.formatters["text/markdown"].for_type(scalar, value_markdown)
