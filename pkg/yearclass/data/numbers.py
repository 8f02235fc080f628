"""Numbers as people write them, and which mark in a file is the decimal one."""

from __future__ import annotations

import math
import re
from collections.abc import Iterable
from dataclasses import dataclass

_SAME = str.maketrans(
    {"\u2212": "-", "\u2013": "-", "\u2019": "'"} | dict.fromkeys("\u00a0\u202f\u2009", " ")
)


def _pattern(decimal: str, other: str) -> re.Pattern[str]:
    whole = (
        rf"[1-9]\d{{0,2}}(?P<group>[{other} '])\d{{3}}(?:(?P=group)\d{{3}})*"
        rf"|[1-9]\d?(?:[{other}]\d\d)+[{other}]\d{{3}}"  # Lakhs and crores.
        r"|\d+"
    )
    number = rf"[-+]?(?:(?:{whole})(?:[{decimal}]\d*)?|[{decimal}]\d+)(?:[eEdD][-+]?\d+)?"
    return re.compile(number, re.ASCII)


_OTHER = {".": ",", ",": "."}
_PATTERNS = {mark: _pattern(mark, other) for mark, other in _OTHER.items()}


def parse_number(text: str, decimal: str = ".") -> float | None:
    """The finite number that `text` is under a decimal mark, or None."""
    text = text if text.isascii() else text.translate(_SAME)
    if len(text) > 400 or not _PATTERNS[decimal].fullmatch(text):
        return None
    plain = text.replace(_OTHER[decimal], "").replace(" ", "").replace("'", "")
    # Fortran writes its exponents with a D.
    value = float(plain.replace(",", ".").lower().replace("d", "e"))
    return value if math.isfinite(value) else None


def _only_under(text: str) -> str | None:
    """The one decimal mark under which `text` is a number, if there is just one."""
    if "." not in text and "," not in text:
        return None
    marks = [mark for mark in _OTHER if parse_number(text, mark) is not None]
    return marks[0] if len(marks) == 1 else None


@dataclass(frozen=True)
class Notation:
    """How one column's numbers are read."""

    decimal: str
    doubtful: str = ""
    """The marks that, in a number such as 1,234, could be read either way."""

    def is_ambiguous(self, text: str) -> bool:
        """Whether `text` has two values, and nothing in the file says which is meant."""
        if not any(mark in text for mark in self.doubtful):
            return False
        return all(parse_number(text, mark) is not None for mark in _OTHER)


def notations(
    columns: Iterable[Iterable[str]], delimiter: str | None, decimal: str | None
) -> list[Notation]:
    """The notation of each column, from the setting or else from the file's own numbers."""
    shown = [{text: _only_under(text) for text in set(column)} for column in columns]
    if decimal:
        return [Notation(decimal)] * len(shown)
    votes = [mark for column in shown for mark in column.values() if mark]
    if not votes:
        # Semicolons are the sign of a locale in which 1.234 may be over a thousand.
        return [Notation(".", ".," if delimiter == ";" else ",")] * len(shown)
    mark = max(_OTHER, key=votes.count)
    other = _OTHER[mark]
    grouped = any(other in text for c in shown for text, only in c.items() if only == mark)
    # Beside 0.5 and 0.9 in its own column, 1,234 is as likely a slip as a thousand.
    trusted = mark == "." or delimiter == ";"
    return [
        Notation(mark, "" if grouped or (trusted and mark not in column.values()) else other)
        for column in shown
    ]
