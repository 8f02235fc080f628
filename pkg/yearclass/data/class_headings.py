"""Headings that name an age or a length class: `3`, `X3`, `M3`, `male_3`, `21+`, `12.5`."""

from __future__ import annotations

import re
from typing import NamedTuple

from yearclass.data.columns import fold
from yearclass.data.values import sex_named

# R turns the + of a heading into a full stop.
PLUS = re.compile(r"(?<=\d)(?: ?\+|[ _.]?plus|\.)$", re.IGNORECASE)

_HEADING = re.compile(
    r"(?P<prefix>.*?)(?P<gap>[ _.:-]*)(?P<size>\d+(?:[.,]\d+)?) ?(?:cm|mm|yrs?|years?)?"
    r"(?P<plus> ?\+|[ _.]?plus|\.)?(?:[ _.]?(?P<suffix>[a-z]+))?",
    re.IGNORECASE | re.ASCII,
)
_NO_CATEGORY = {"", "x", "n", "p", "prop"}
_AXIS_WORDS = {"age": ("age", "a"), "length": ("length", "len", "bin", "l")}


class ClassHeading(NamedTuple):
    """What a heading says. `category` is "" if it names none."""

    category: str
    size: str
    plus: bool


def parse_class(heading: str, axis: str) -> ClassHeading | None:
    """The class that a heading names, or None if it is not that kind of heading."""
    match = _HEADING.fullmatch(heading) if len(heading) < 100 else None
    if not match:
        return None
    words = "|".join(_AXIS_WORDS[axis])
    prefix = re.sub(rf"(^|[ _.-]+)({words})$", "", match["prefix"], flags=re.IGNORECASE)
    if prefix and not re.match(r"[^\W\d]", prefix):
        return None
    category = "" if fold(prefix) in _NO_CATEGORY else sex_named(prefix) or prefix
    separated = match["gap"] or prefix != match["prefix"]
    if category and not (sex_named(prefix) or separated):
        return None
    # A range such as X10.12 or len10_12, or a class on the other axis.
    other_axis = any(fold(prefix) in names for names in _AXIS_WORDS.values())
    if other_axis or re.fullmatch(rf"(x|m|f|{words})[ _.]?[\d.]+", prefix, re.IGNORECASE):
        return None
    if match["suffix"]:
        if category or not (sex := sex_named(match["suffix"])):
            return None
        category = sex
    return ClassHeading(category, match["size"].replace(",", "."), bool(match["plus"]))
