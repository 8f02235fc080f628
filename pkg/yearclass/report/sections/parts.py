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

if TYPE_CHECKING:
    import altair as alt

_T = TypeVar("_T")
_SUBSCRIPT = re.compile(r"((?<=\b[BR])0\b|(?<=\b[BUF])_(?:MSY|MCY|MAY|CAY|SPR|[\d.]*\d)\b)")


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
    """A title or a sentence from a table, with B0, B_MSY and the like set as symbols."""
    pieces = _SUBSCRIPT.split(text)
    return [b.Subscript(piece.lstrip("_")) if at % 2 else piece for at, piece in enumerate(pieces)]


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


def records(frame: pl.DataFrame) -> list[dict]:
    """The rows of a frame, in which a column that it lacks reads as None."""
    return [_Record(row) for row in frame.iter_rows(named=True)]


class _Record(dict):
    def __missing__(self, key: str) -> None:
        return None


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
    sentence = f"Each value is the {reading.estimator(assessment.fit, frame)}"
    if reading.filled(frame, "lower"):
        sentence += f", with its {interval_name(frame)} in brackets"
    return f"{sentence}."


def described(assessment: Assessment, *topics: str) -> list[str]:
    """What the model says of itself on these topics."""
    said = assessment.rows("description")
    return [text for topic in topics for text in said.filter(topic=topic)["text"]]


def staleness(assessment: Assessment, *studies: str) -> Pieces:
    """A warning, to go beside the results of any of these studies that is out of date."""
    for name in studies:
        standing = assessment.studies.get(name)
        if standing and standing.state == "stale":
            text = f"These results are older than their inputs. {standing.reason}"
            yield b.Callout(text, title=f"{standing.title}: out of date")


def matching(wanted: Iterable[str], ids: Collection[str]) -> list[str]:
    """Those of the `ids` that are, or that continue, any that is wanted."""
    return [id for stem in wanted for id in ids if id == stem or id.startswith(f"{stem}-")]
