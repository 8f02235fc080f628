"""What the cells of a document call, under either renderer."""

from __future__ import annotations

import sys
from collections.abc import Iterable

import altair as alt
import numpy as np
import polars as pl

from yearclass.errors import YearclassError
from yearclass.report.blocks import Block
from yearclass.report.rendering.markdown import image, literal, pipe_table, to_markdown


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
        return pipe_table(value.with_columns(pl.selectors.float().round_sig_figs(6)))
    return None


def setup() -> None:
    """Let later cells end in an Altair chart or a Polars frame, in every format.

    Left to themselves under Quarto, charts vanish from Word and PDF, and frames lose rows.
    """
    ipython = sys.modules.get("IPython")
    shell = ipython and ipython.get_ipython()
    if not ipython or not shell:
        return

    def display(value: object) -> None:
        ipython.display.display({"text/markdown": value_markdown(value)}, raw=True)

    for kind in (alt.TopLevelMixin, pl.DataFrame):
        shell.display_formatter.ipython_display_formatter.for_type(kind, display)
    for scalar in (str, np.generic):
        shell.display_formatter.formatters["text/markdown"].for_type(scalar, value_markdown)
