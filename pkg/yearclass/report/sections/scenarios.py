"""Sections 2.5 and 2.6: the other runs, and what the projections assume."""

from __future__ import annotations

from collections.abc import Iterator

import polars as pl

from yearclass.analysis.differences import differences
from yearclass.report import blocks as b
from yearclass.report import formatting as f
from yearclass.report import reading
from yearclass.report.assessment import Assessment
from yearclass.report.reading import distinct
from yearclass.report.sections.parts import Pieces, doubts, notes_of, see, symbols, table


def _change(row: dict) -> b.Text:
    setting = b.Code(row["setting"])
    if row["value"] is None:
        return [setting, " is removed"]
    return [setting, f" is {row['value']}", "" if row["base"] is None else f" (was {row['base']})"]


def _differences(assessment: Assessment) -> Iterator[list[b.Text]]:
    changes = differences(assessment.fit, assessment.others)
    for run, fit in assessment.others.items():
        own = changes.filter(run=run).drop_nulls("setting").to_dicts()
        listed: list[b.Text] = [["; " * bool(at), _change(row)] for at, row in enumerate(own)]
        yield [run, fit.provenance.get("why") or "", listed or "None in its settings or data"]


def scenarios(assessment: Assessment) -> Pieces:
    """How each other run differs from the reported one, and the retrospective runs."""
    waiting = [run for run, standing in assessment.standings.items() if standing.state == "not run"]
    if why := assessment.fit.provenance.get("why"):
        yield b.Paragraph(f"This document reports the run {assessment.run}. {why}")
    if assessment.others:
        count = f.counted(len(assessment.others), "other run")
        yield b.Paragraph(
            [
                f"The reported run, {assessment.run}, is compared with {count}",
                see("tbl-scenarios"),
                ".",
            ]
        )
        caption = f"The other runs, and how their settings and data differ from {assessment.run}."
        headers = ["Run", "Why", "Differences"]
        yield from table("tbl-scenarios", headers, _differences(assessment), caption, range(3))
    if waiting:
        text = f"These runs are defined, but have not been fitted: {', '.join(waiting)}. "
        yield b.Callout([text, b.Code(assessment.command("run")), " fits them."], "note")
    if ends := distinct(assessment.rows("retrospective", quantity="ssb"), "last_year")[1:]:
        yield b.Paragraph(
            [
                "For a retrospective analysis the model was refitted"
                f", with the data ending in each of {f.spans(ends)}",
                see("sec-retrospective"),
                ".",
            ]
        )


def _course(values: pl.DataFrame, style: f.Style) -> str:
    """A value that is the same in every year, or each year's."""
    shown = [style(value) for value in values.sort("year")["asked"]]
    return shown[0] if len(set(shown)) == 1 else ", ".join(shown)


def _options(assessment: Assessment) -> Iterator[list[b.Text]]:
    asked = assessment.rows("projected_catches")
    if asked.is_empty():
        return
    for (option, fishery, quantity), own in asked.group_by(
        "option", "fishery", "quantity", maintain_order=True
    ):
        style = (lambda value: f.decimals(value, 0)) if quantity == "catch" else f.number
        title = reading.axis_title(assessment.fit, str(quantity))
        yield [str(option), str(fishery or ""), f.spans(own["year"]), title, _course(own, style)]


def projections(assessment: Assessment) -> Pieces:
    """The future catches and recruitment."""
    if assessment.is_stale_study("projection"):
        yield from doubts(assessment, "projection")
    options = distinct(assessment.rows("projected_catches"), "option")
    if options:
        yield b.Paragraph(
            [
                f"The projections cover {f.counted(len(options), 'option')} for future fishing",
                see("tbl-options"),
                ". ",
                symbols(" ".join(notes_of(assessment, "projection"))),
            ]
        )
    headers = ["Option", "Fishery", "Years", "What is set", "Value"]
    caption = "The fishing assumed in each projection."
    yield from table("tbl-options", headers, _options(assessment), caption, left=range(4))
