"""Sections 2.2 and 2.3: the dynamics, and what is assumed."""

from __future__ import annotations

from collections.abc import Iterator

import polars as pl

from yearclass.report import blocks as b
from yearclass.report import formatting as f
from yearclass.report import reading
from yearclass.report.assessment import Assessment
from yearclass.report.sections.parts import Pieces, described, see, symbols, table

_DYNAMICS = ("partition", "initial state")
_FISHING = ("catch equation", "selectivity", "retention")
_ELSEWHERE = ("year-class strengths",)


def dynamics(assessment: Assessment) -> Pieces:
    """The partition and the annual cycle."""
    steps = assessment.rows("annual_cycle").to_dicts()
    words: list[b.Text] = [symbols(" ".join(described(assessment, *_DYNAMICS)))]
    if steps:
        words += [f" A year has {f.counted(len(steps), 'step')}", see("tbl-cycle"), "."]
    if steps or described(assessment, *_DYNAMICS):
        yield b.Paragraph(words)
    rows = [
        [
            step["step"],
            f.capitalised(step["processes"] or "none"),
            f.decimals(step["mortality_share"]),
            f.decimals(step["growth"]),
            step["observations"],
        ]
        for step in steps
    ]
    caption = (
        "The annual cycle. M is the step's share of the year's natural mortality. Growth is the "
        "fraction of a year that is added to each age to give its length. A percentage is how far "
        "through the step's mortality the fish are counted."
    )
    headers = ["Step", "Processes", "M", "Growth", "Observations"]
    yield from table("tbl-cycle", headers, rows, caption, left=(0, 1, 4))


def member_labels(names: pl.Series) -> str:
    """The ages, lengths or years of a list of parameters, such as "ages 4–9"."""
    labels = [name.removesuffix("]").replace("[", ", ").rpartition(", ")[2] for name in names]
    return f.spans(map(int, labels)) if all(map(str.isdecimal, labels)) else ""


def list_title(members: pl.DataFrame) -> str:
    """The reader's name for one parameter, or for a list with the ages or years that it covers."""
    titles = members.select(pl.coalesce("title", "parameter")).to_series().to_list()
    if len(titles) == 1:
        return titles[0]
    shared, labels = reading.shared_title(titles), member_labels(members["parameter"])
    if not labels:
        return shared
    return f"{shared}: ages {labels}" if " age " in titles[0] else f"{shared}, {labels}"


def families(frame: pl.DataFrame, *alike: str) -> list[pl.DataFrame]:
    """Parameters in lists whose members agree in these columns, with each group's together."""
    first = pl.col("at").min().over("group")
    ordered = frame.with_row_index("at").sort(first, "at")
    named = ordered.with_columns(family=pl.coalesce("family", "parameter"))
    return named.partition_by("family", *alike)


def _fixed(assessment: Assessment) -> Iterator[list[b.Text]]:
    for members in families(assessment.rows("fixed"), "source"):
        values = [f.given(value) for value in members["value"]]
        shown = ", ".join(values) if len(set(values)) > 1 else values[0]
        yield [symbols(list_title(members)), shown, members["source"][0] or ""]


def assumptions(assessment: Assessment) -> Pieces:
    """The catch equation, the ogives, recruitment and biology, and every fixed value."""
    topics = reading.distinct(assessment.rows("description"), "topic")
    rest = [topic for topic in topics if topic not in (*_DYNAMICS, *_FISHING, *_ELSEWHERE)]
    for group in (_FISHING, rest):
        if sentences := described(assessment, *group):
            yield b.Paragraph(symbols(" ".join(sentences)))
    if count := assessment.rows("fixed").height:
        yield b.Paragraph(
            [f"The model takes {f.counted(count, 'value')} as known", see("tbl-fixed"), "."]
        )
    caption = "The values that are fixed, and not estimated."
    yield from table(
        "tbl-fixed", ["Parameter", "Value", "Source"], _fixed(assessment), caption, range(3)
    )
