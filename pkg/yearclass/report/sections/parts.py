"""The pieces that sections share."""

from __future__ import annotations

import re
from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, TypeAlias, TypeVar

import polars as pl

from yearclass.report import blocks as b
from yearclass.report import reading
from yearclass.report.assessment import Assessment
from yearclass.report.formatting import SPACE

if TYPE_CHECKING:
    import altair as alt

_T = TypeVar("_T")
_SUBSCRIPT = re.compile(r"((?<=\b[BUF])(?:MSY|MCY|MAY|CAY|0\.1)\b|(?<=\b[BR])0\b)")


@dataclass(frozen=True)
class Plot:
    """A figure whose chart is made only if it is shown, so that a checklist costs nothing."""

    id: str
    chart: Callable[[], alt.TopLevelMixin]
    caption: b.Text
    alt: str
    slide: b.Text = ""


Piece: TypeAlias = b.Block | Plot
Pieces: TypeAlias = Iterator[Piece]


class See(tuple[str, ...]):
    """References in brackets to those of some ids that the document has, or else nothing."""


def see(*ids: str) -> See:
    """An id here also stands for those that continue it: "fig-profile" for "fig-profile-b0"."""
    return See(ids)


def under(title: str, id: str, pieces: Iterable[Piece]) -> Pieces:
    """A third-level heading and its contents, if there are any."""
    if contents := list(pieces):
        yield b.Heading(title, 3, id=id)
        yield from contents


def symbols(text: str) -> b.Text:
    """A title or a sentence from a table, with B0, BMSY and the like set as symbols."""
    pieces = _SUBSCRIPT.split(text.replace("% B0", f"%{SPACE}B0"))
    return [b.Subscript(piece) if at % 2 else piece for at, piece in enumerate(pieces)]


def table(
    id: str,
    headers: Sequence[b.Text],
    rows: Iterable[Sequence[b.Text | None]],
    caption: b.Text,
    left: Sequence[int] = (0,),
    slide: b.Text = "",
) -> Pieces:
    """A table, unless it has no rows. Empty columns go; those not in `left` are right-aligned."""
    columns = list(zip(*rows, strict=True))
    kept = [at for at, cells in enumerate(columns) if any(c not in (None, "", "–") for c in cells)]
    if kept:
        yield b.Table(
            id,
            {str(at): [cell or "" for cell in columns[at]] for at in kept},
            caption,
            "".join("l" if at in left else "r" for at in kept),
            headers=[headers[at] for at in kept],
            slide=slide,
        )


def pages(items: Sequence[_T], most: int) -> list[tuple[str, str, Sequence[_T]]]:
    """Items shared evenly among figures: the end of each one's id and caption, and its items."""
    count = -(-len(items) // most)
    if count <= 1:
        return [("", "", items)] * count
    size = -(-len(items) // count)
    return [
        (f"-{at + 1}", f" Part {at + 1} of {count}.", items[at * size : (at + 1) * size])
        for at in range(count)
    ]


def in_run(assessment: Assessment) -> str:
    """The words that let a caption stand alone, where there is more than one run."""
    if assessment.run == "base":
        return " in the base run" if assessment.others else ""
    return f" in the run {assessment.run}" if assessment.folder or assessment.others else ""


def drawn_as(assessment: Assessment, frame: pl.DataFrame, line: str = "line") -> str:
    """A caption's sentence on what a chart of these estimates shows."""
    marks = {"line": ("The line is the", "band"), "lines": ("Each line is the", "band")}
    opening, spread = marks.get(line, ("Each point is the", "bar"))
    sentence = f"{opening} {reading.estimator(assessment.fit, frame)}"
    if reading.filled(frame, "lower"):
        sentence += f", and the {spread} its {interval_name(frame)}"
    return f"{sentence}."


def interval_name(frame: pl.DataFrame) -> str:
    """What `lower` and `upper` are."""
    return "95% credible interval" if reading.filled(frame, "median") else "95% interval"


def tabled_as(assessment: Assessment, frame: pl.DataFrame) -> str:
    """A caption's sentence on what a table of these estimates holds."""
    known = frame.drop_nulls("estimate")
    if reading.filled(known, "median") and known["median"].has_nulls():
        return (
            "A number with brackets is the posterior median, with its 95% credible interval. One "
            f"without is the {reading.mode_name(assessment.fit)}."
        )
    sentence = f"Each number is the {reading.estimator(assessment.fit, frame)}"
    if reading.filled(frame, "lower"):
        sentence += f", with its {interval_name(frame)} in brackets"
    return f"{sentence}."


def titled(assessment: Assessment, message: str) -> str:
    """A message from the diagnostics, with its parameters named for a reader."""
    names = "|".join(map(re.escape, sorted(assessment.titles, key=len, reverse=True))) or "(?!)"
    listing = rf"(?:(?<=for )|(?<=, )|(?<=and ))({names})(?=,|\.| and )"
    return re.sub(listing, lambda name: f"“{assessment.titles[name[0]]}”", message)


def described(assessment: Assessment, *topics: str) -> list[str]:
    """What the model says of itself on these topics."""
    said = assessment.rows("description")
    return [text for topic in topics for text in said.filter(topic=topic)["text"]]


def notes_of(assessment: Assessment, study: str, kind: str = "notes") -> list[str]:
    """The "notes" in which a study states its assumptions, or its "warnings"."""
    standing = assessment.studies.get(study)
    notes = standing.fit.provenance.get(kind) if standing and standing.fit else None
    return [titled(assessment, note) for note in notes or []]


def doubts(assessment: Assessment, study: str) -> Pieces:
    """Warnings to go beside a study's results: that it is out of date, and any of its own."""
    if assessment.is_stale_study(study):
        standing = assessment.studies[study]
        text = f"These results are older than their inputs. {standing.reason}"
        yield b.Callout(text, title=f"{standing.title}: out of date")
    if warnings := notes_of(assessment, study, "warnings"):
        yield b.Callout(
            symbols(" ".join(warnings)), title=f"{assessment.studies[study].title}: a warning"
        )


def matching(wanted: Iterable[str], ids: Collection[str]) -> list[str]:
    """Those of the `ids` that are, or that continue, any that is wanted."""
    return [id for stem in wanted for id in ids if id == stem or id.startswith(f"{stem}-")]
