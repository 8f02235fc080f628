"""Sections 2.5 and 2.6: the other runs, and what the projections assume."""

from __future__ import annotations

import re
import textwrap
from collections.abc import Iterator
from typing import TypeAlias

import polars as pl

from yearclass.analysis.differences import differences
from yearclass.report import blocks as b
from yearclass.report import formatting as f
from yearclass.report import reading
from yearclass.report.assessment import Assessment
from yearclass.report.reading import distinct
from yearclass.report.sections.parts import Pieces, doubts, notes_of, see, symbols, table

_LAST_KEY = re.compile(r'(?:(?P<table>.*)\.)?(?P<key>"[^"]*"|[^."]+)')
_FORMS = ("shape", "curve")
_LONGEST = 70
Changes: TypeAlias = dict[str, tuple[str | None, str | None]]
"""The base's value and the run's, by key."""


def _brief(value: str) -> str:
    return textwrap.shorten(value, _LONGEST, placeholder=" …") if len(value) > _LONGEST else value


def _change(key: str, base: str | None, value: str | None) -> str:
    if value is None:
        return f"{key} is removed"
    return f"{key} is {_brief(value)}" + ("" if base is None else f" (was {_brief(base)})")


def _new_form(changes: Changes) -> str | None:
    return next((key for key in _FORMS if key in changes and all(changes[key])), None)


def _sentence(table: str, changes: Changes) -> b.Text:
    """The changes within one table of settings. A new form of curve stands for all its keys."""
    if table in ("index", "composition"):
        verbs = {
            key: "dropped" if value is None else "added" for key, (_, value) in changes.items()
        }
        return [f"The {table} {key} is {verb}. " for key, verb in verbs.items()]
    if form := _new_form(changes):
        return [b.Code(table), f": {_change(form, *changes[form])}, with its own parameters. "]
    fixed, freed = changes.get("value", (None, None))
    if fixed is not None and freed is None and changes.keys() & {"prior", "bounds"}:
        prior = ", ".join(f"{key} {value}" for key, (_, value) in changes.items() if value)
        return [b.Code(table), f" is estimated (was {_brief(fixed)}), with {prior}. "]
    words = "; ".join(_change(key, *pair) for key, pair in changes.items())
    return [[b.Code(table), ": "] if table else "", f"{words}. "]


def _differences(assessment: Assessment) -> Iterator[list[b.Text]]:
    changes = differences(assessment.fit, assessment.others).drop_nulls("setting")
    for run, fit in assessment.others.items():
        tables: dict[str, Changes] = {}
        for setting, base, value in changes.filter(run=run)["setting", "base", "value"].rows():
            # A changed file is named in words, and not as a key.
            parts = None if setting.startswith("checksum of ") else _LAST_KEY.fullmatch(setting)
            within, key = (parts["table"] or "", parts["key"]) if parts else ("", setting)
            tables.setdefault(within, {})[key] = base, value
        # What lies within a curve of a new form is one of its own parameters.
        reformed = tuple(f"{name}." for name, own in tables.items() if _new_form(own))
        said = [
            _sentence(name, own) for name, own in tables.items() if not name.startswith(reformed)
        ]
        yield [run, fit.provenance.get("why") or "", said or "None in its settings or data."]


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
        caption: b.Text = [
            f"The other runs, and how their settings and data differ from {assessment.run}. ",
            b.Code("yearclass show . scenarios"),
            " lists every setting.",
        ]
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
