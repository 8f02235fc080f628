"""A tool's output as lines of words that know where they came from."""

from __future__ import annotations

import math
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

from yearclass.data import read_text
from yearclass.errors import InputError, Problem

_NO_VALUE = re.compile(r"_|NA|-?nan(\(ind\))?|-?1\.#\w+|-?inf", re.IGNORECASE)
_WHOLE_FILE = "Copy the whole file again, or run the model again."


@dataclass(frozen=True)
class Line:
    """One line that is not blank."""

    file: Path
    number: int
    text: str

    @property
    def words(self) -> list[str]:
        """Its parts between white space."""
        return self.text.split()

    def fault(self, message: str) -> InputError:
        """An error at this line, in a file that a program wrote."""
        return InputError(Problem(message, _WHOLE_FILE, self.file, self.number))

    def value(self, word: str) -> float:
        """One of its words as a number: NaN where the tool printed that it has none."""
        if _NO_VALUE.fullmatch(word):
            return math.nan
        try:
            return float(word)
        except ValueError:
            raise self.fault(f'"{word[:40]}" is not a number.') from None

    def whole(self, word: str) -> int:
        """One of its words as a year or an age."""
        if not re.fullmatch(r"-?\d{1,9}(\.0*)?", word):
            raise self.fault(f'"{word[:40]}" is not a whole number.')
        return int(float(word))

    def values(self, skip: int = 0, count: int | None = None) -> list[float]:
        """Its numbers after the first `skip` words. There must be `count` of them, or else some."""
        found = [self.value(word) for word in self.words[skip:]]
        if len(found) != (max(len(found), 1) if count is None else count):
            raise self.fault(f"It has {len(found)} values, where {count or 'some'} belong.")
        return found

    def starts_with_number(self) -> bool:
        """Whether it is a row of numbers, and not a heading."""
        return bool(re.match(r"[-+]?\.?\d", self.text))


def read_lines(path: Path) -> list[Line]:
    """Every line of a file that is not blank, without the space around it."""
    numbered = enumerate(read_text(path).split("\n"), start=1)
    return [Line(path, number, text.strip()) for number, text in numbered if text.strip()]


def cut_short(lines: Sequence[Line], before: str) -> InputError:
    """The error for a file that ends too soon."""
    return lines[-1].fault(f"The file is cut short: it ends before {before}.")


def find(lines: Sequence[Line], pattern: str) -> list[int]:
    """The positions of the lines that start with a pattern."""
    start = re.compile(pattern)
    return [at for at, line in enumerate(lines) if start.match(line.text)]


def split_at(lines: Sequence[Line], pattern: str) -> Iterator[Sequence[Line]]:
    """Each run of lines from one that starts with a pattern up to the next."""
    starts = find(lines, pattern)
    for first, end in zip(starts, [*starts[1:], len(lines)], strict=False):
        yield lines[first:end]


def rows_after(lines: Sequence[Line], at: int) -> Sequence[Line]:
    """The rows of numbers that follow a heading."""
    end = next(
        (n for n in range(at + 1, len(lines)) if not lines[n].starts_with_number()), len(lines)
    )
    return lines[at + 1 : end]
