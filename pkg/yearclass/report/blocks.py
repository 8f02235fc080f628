"""What a section returns: small immutable values that say what to show, in no one format.

A plain `str` is always shown exactly as typed, so a user's label is safe anywhere. Markup comes
only from the types here: `["The ", Emphasis(name), " survey is in ", Ref("fig-survey"), "."]`.

Slides hold only the blocks whose `slide` gives a slide's title.
"""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence
from dataclasses import KW_ONLY, dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Literal, TypeAlias

from yearclass.errors import YearclassError
from yearclass.files import safe_name

if TYPE_CHECKING:
    import altair as alt
    import polars as pl


@dataclass(frozen=True)
class Emphasis:
    """Italic text."""

    text: Text


@dataclass(frozen=True)
class Strong:
    """Bold text."""

    text: Text


@dataclass(frozen=True)
class Subscript:
    """Lowered text, as in `["B", Subscript("0")]`. Unlike maths, it takes the font around it."""

    text: Text


@dataclass(frozen=True)
class Code:
    """A command, key or file name, in a fixed-width font."""

    text: str


@dataclass(frozen=True)
class Maths:
    """Inline mathematics in TeX, without dollar signs. Never put a user's label in it."""

    tex: str


@dataclass(frozen=True)
class Link:
    """Text that leads to a URL, or to `#id` within the document."""

    text: Text
    target: str


@dataclass(frozen=True)
class Ref:
    """A numbered cross-reference, shown as "Figure 3", "Table 1", "Section 2.4" or "Equation 2".

    An unnumbered heading has no number to show: use a `Link` to it.
    """

    id: str


Inline: TypeAlias = Emphasis | Strong | Subscript | Code | Maths | Link | Ref
Text: TypeAlias = "str | Inline | Sequence[Text]"
"""Literal text, a piece of markup, or a sequence of those, joined with nothing between."""


def identifier(kind: Literal["fig", "tbl", "sec", "eq"], *labels: str) -> str:
    """An id from any labels, distinct for distinct ones: `identifier("fig", "fit", fleet)`."""
    return "-".join([kind, *(safe_name(label).lower() for label in labels)])


def _check_id(id: str, kind: str) -> None:
    if not re.fullmatch(rf"{kind}-[a-z0-9_-]+", id):
        raise YearclassError(
            f'"{id}" cannot be an id here. It must be "{kind}-" and then small letters, digits '
            f'and hyphens. identifier("{kind}", label) makes one from any label.'
        )


@dataclass(frozen=True)
class Title:
    """The document's title. Whatever the `.qmd` gives in its own front matter is kept."""

    text: Text
    _: KW_ONLY
    subtitle: Text = ""
    authors: Sequence[str] = ()
    date: str = ""


@dataclass(frozen=True)
class Heading:
    """A section's heading; level 1 is the highest."""

    text: Text
    level: int = 1
    _: KW_ONLY
    id: str = ""
    numbered: bool = True

    def __post_init__(self) -> None:
        if self.id:
            _check_id(self.id, "sec")


@dataclass(frozen=True)
class Paragraph:
    """Generated prose."""

    text: Text


@dataclass(frozen=True)
class Markdown:
    """An author's passage, read as Markdown. Its headings go beneath the heading before it."""

    source: str
    folder: Path | None = None
    """Where the images that it names are."""


@dataclass(frozen=True)
class List:
    """Bullet points."""

    items: Sequence[Text]
    _: KW_ONLY
    slide: Text = ""


@dataclass(frozen=True)
class Equation:
    """Displayed mathematics in TeX, numbered if it has an id."""

    tex: str
    id: str = ""

    def __post_init__(self) -> None:
        if self.id:
            _check_id(self.id, "eq")


@dataclass(frozen=True)
class Callout:
    """A boxed message. One before the first heading goes on the first page, and on a slide."""

    text: Text
    kind: Literal["note", "warning"] = "warning"
    _: KW_ONLY
    title: Text = ""
    slide: Text = ""


@dataclass(frozen=True)
class Figure:
    """A numbered chart. `alt` describes it for a reader who cannot see it.

    A page is 640 by 820 of the chart's pixels, and a larger chart is shrunk to fit.
    """

    id: str
    chart: alt.TopLevelMixin
    caption: Text
    alt: str
    _: KW_ONLY
    slide: Text = ""

    def __post_init__(self) -> None:
        _check_id(self.id, "fig")


@dataclass(frozen=True)
class Table:
    """A numbered table of values that are already formatted; a null is an empty cell.

    `columns` is a frame of strings or, where cells need markup, a mapping of columns of `Text`.
    """

    id: str
    columns: pl.DataFrame | Mapping[str, Sequence[Text]]
    caption: Text
    align: str = ""
    """One of l, c or r for each column. By default numbers go right and the rest left."""
    _: KW_ONLY
    headers: Sequence[Text] = ()
    """Shown in place of the columns' names."""
    slide: Text = ""

    def __post_init__(self) -> None:
        _check_id(self.id, "tbl")
        count = len(self.columns) if isinstance(self.columns, Mapping) else self.columns.width
        if self.align and not re.fullmatch(f"[lcr]{{{count}}}", self.align):
            raise YearclassError(
                f'{self.id}: align is "{self.align}". Give l, c or r for each of {count} columns.'
            )
        if self.headers and len(self.headers) != count:
            raise YearclassError(
                f"{self.id}: there are {len(self.headers)} headers. Give one for each of {count} "
                "columns."
            )


Block: TypeAlias = (
    Title | Heading | Paragraph | Markdown | List | Equation | Callout | Figure | Table
)
