"""The command blocks of CASAL and Casal2, which remember where they stood and what was read."""

from __future__ import annotations

import math
import re
from collections.abc import Collection, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import NamedTuple

from yearclass.errors import InputError, Problem, suggest
from yearclass.wording import listed

OWN = ""
"""In place of a subcommand: the words on the command's own line."""
UNSUPPORTED = "Remove it if the model can do without it."
_FLAGS = {"true": True, "t": True, "1": True, "false": False, "f": False, "0": False}
_LARGEST_INTEGER = 10**9


class Line(NamedTuple):
    """A subcommand or a row of a table, as it was written."""

    name: str
    words: list[str]
    file: Path
    number: int | None


@dataclass(eq=False)
class Block:
    """A command and its subcommands, by their names in lower case."""

    head: Line
    lines: dict[str, Line] = field(default_factory=dict)
    tables: dict[str, list[Line]] = field(default_factory=dict)
    """Casal2's tables. Each also has a line, under "table" and its name."""
    read: set[str] = field(default_factory=set)

    @property
    def command(self) -> str:
        """Its name in lower case, without the @."""
        return self.head.name.lower()

    @property
    def label(self) -> str:
        """The first word after the command."""
        return self.head.words[0] if self.head.words else ""

    def add(self, line: Line) -> None:
        """Add a subcommand. It may be repeated only word for word."""
        first = self.lines.setdefault(line.name.lower(), line)
        if first.words != line.words:
            message = f"{line.name} was already given on line {first.number}."
            raise self.fault(line, message, "Remove one of them.")

    def fault(self, where: str | Line, message: str, remedy: str = UNSUPPORTED) -> InputError:
        """An error on the line of a subcommand, or on the command's own if it has no such one."""
        line = self.lines.get(where, self.head) if isinstance(where, str) else where
        place = f"@{self.head.name} {self.label if self.lines else ''}".strip()
        return InputError(Problem(message, remedy, line.file, line.number, place))

    def has(self, key: str) -> bool:
        """Whether a subcommand was given."""
        return key in self.lines if key else bool(self.head.words)

    def either(self, *keys: str) -> str:
        """Whichever of these spellings was given, or else the first."""
        given = [key for key in keys if self.has(key)]
        if len(given) > 1:
            raise self.fault(given[1], f"{given[0]} was given too.", "Remove one of them.")
        return (given or keys)[0]

    def skip(self, pattern: str = ".*") -> None:
        """Pass over the subcommands that match, because they cannot change the model."""
        self.read.update(key for key in self.lines if re.fullmatch(pattern, key))

    def spelled(self, key: str) -> str:
        """A subcommand's name as the user wrote it."""
        return self.lines[key].name if key in self.lines else key or f"@{self.head.name}"

    def words(self, key: str, count: int | None = None) -> list[str]:
        """The words of a subcommand that must be there."""
        self.read.add(key)
        if not self.has(key):
            raise self.fault(key, f"{self.spelled(key)} is missing.", "Add it, with its value.")
        words = self.lines[key].words if key else self.head.words
        if not words or (count is not None and len(words) != count):
            message = f"{self.spelled(key)} has {len(words)} values."
            raise self.fault(key, message, f"Give {'at least 1' if count is None else count}.")
        return words

    def word(self, key: str, default: str | None = None) -> str:
        """A subcommand's one word. Without a default it must be there."""
        return self.words(key, 1)[0] if default is None or self.has(key) else default

    def choice(self, key: str, supported: Collection[str], default: str | None = None) -> str:
        """A word in lower case, which is refused unless it is one of these."""
        word = self.word(key, default)
        if word.lower() not in supported:
            remedy = f"The import takes: {', '.join(supported)}."
            raise self.fault(key, f"{self.spelled(key)} {word} is not supported.", remedy)
        return word.lower()

    def flag(self, key: str, default: bool | None = None) -> bool:
        """A switch."""
        word = self.word(key, None if default is None else str(default))
        if word.lower() not in _FLAGS:
            raise self.fault(key, f'"{word}" is not a switch.', "Give True or False.")
        return _FLAGS[word.lower()]

    def as_numbers(self, where: str | Line, words: list[str]) -> list[float]:
        """Words of this line as finite numbers."""
        numbers = []
        for word in words:
            try:
                numbers.append(float(word))
            except ValueError:
                numbers.append(math.nan)
            if not math.isfinite(numbers[-1]):
                raise self.fault(where, f'"{word[:40]}" is not a number.', "Correct it.")
        return numbers

    def as_integers(self, where: str | Line, words: list[str]) -> list[int]:
        """Words of this line as whole numbers."""
        numbers = self.as_numbers(where, words)
        for number in numbers:
            if not number.is_integer() or abs(number) > _LARGEST_INTEGER:
                raise self.fault(where, f"{number:g} is not allowed.", "Give a whole number.")
        return [int(number) for number in numbers]

    def numbers(self, key: str, count: int | None = None) -> list[float]:
        """A subcommand's numbers."""
        return self.as_numbers(key, self.words(key, count))

    def one_or_each(self, key: str, count: int) -> list[str]:
        """`count` words, from a subcommand that may give one for them all."""
        words = self.words(key)
        return words * count if len(words) == 1 else self.words(key, count)

    def number(self, key: str, default: float | None = None) -> float:
        """A subcommand's one number."""
        return self.numbers(key, 1)[0] if default is None or self.has(key) else default

    def integers(self, key: str, count: int | None = None) -> list[int]:
        """A subcommand's whole numbers."""
        return self.as_integers(key, self.words(key, count))

    def integer(self, key: str, default: int | None = None) -> int:
        """A subcommand's one whole number."""
        return self.integers(key, 1)[0] if default is None or self.has(key) else default

    def only(self, key: str, supported: float) -> None:
        """Refuse a switch or a number, unless it is absent or has the one supported value."""
        is_switch = isinstance(supported, bool)
        if self.has(key) and (self.flag(key) if is_switch else self.number(key)) != supported:
            message = f"{self.spelled(key)} {self.word(key)} is not supported."
            raise self.fault(key, message, f"The import takes only {supported}.")

    def years(self, key: str, within: range) -> list[int]:
        """Years of the model, each given once."""
        years = self.integers(key)
        for year in years:
            if year not in within:
                remedy = f"Give years from {within[0]} to {within[-1]}."
                raise self.fault(key, f"{year} is outside the model's years.", remedy)
        if len(set(years)) < len(years):
            raise self.fault(key, "A year is repeated.", "Give each once.")
        return years

    def table(self, name: str) -> list[Line]:
        """The rows of a Casal2 table, each with all of its words."""
        self.read.add(f"table {name}")
        if not self.tables.get(name):
            raise self.fault(f"table {name}", f"The table {name} is missing or empty.", "Add it.")
        return self.tables[name]


class Source:
    """The blocks of a model, and everything that stops its import."""

    def __init__(self, blocks: list[Block], file: Path, problems: list[Problem]) -> None:
        self.blocks, self.file, self.problems = blocks, file, problems
        self.incomplete = bool(problems)
        """Whether some work was abandoned, so that what is unread need not be unsupported."""

    def all(self, *commands: str) -> list[Block]:
        """The blocks of these commands, in the order in which they were written."""
        return [block for block in self.blocks if block.command in commands]

    def one(self, command: str) -> Block:
        """The block of a command that is given at most once. An absent one is empty."""
        found = self.all(command)
        if len(found) > 1:
            message = f"It was already given on line {found[0].head.number}."
            raise found[1].fault(OWN, message, "Remove one of them.")
        return found[0] if found else Block(Line(command, [], self.file, None))

    def labelled(self, command: str, label: str, user: Block, where: str | Line) -> Block:
        """The block that a line of `user` names."""
        blocks = self.all(command)
        found = [block for block in blocks if block.label == label] or [
            block for block in blocks if block.label.lower() == label.lower()
        ]
        if len(found) > 1:
            raise found[1].fault(OWN, "Its label is already in use.", "Give each its own.")
        if not found:
            remedy = suggest(label, [block.label for block in blocks])
            raise user.fault(where, f'There is no @{command} "{label}".', remedy)
        return found[0]

    @contextmanager
    def part(self) -> Iterator[None]:
        """A piece of work whose failure does not prevent the rest from being read."""
        try:
            yield
        except InputError as error:
            self.problems += error.problems
            self.incomplete = True

    @contextmanager
    def essential(self) -> Iterator[None]:
        """A piece of work that the rest needs. Its failure is raised with the problems so far."""
        try:
            yield
        except InputError as error:
            raise _gathered([*self.problems, *error.problems]) from None

    def refuse_unknown(self, vocabulary: Mapping[str, str], blocks: list[Block]) -> None:
        """Refuse what is not in `vocabulary`, which has a pattern for each command's keys."""
        for block in blocks:
            if block.command not in vocabulary:
                block.skip()
                self.refuse(block, OWN, f"@{block.head.name} is not supported.")
                continue
            for key, line in block.lines.items():
                if not re.fullmatch(vocabulary[block.command], key):
                    block.read.add(key)
                    self.refuse(block, key, f"{line.name} is not supported.")

    def refuse(self, block: Block, key: str, message: str) -> None:
        """Record something that is not supported, and carry on."""
        remedy = "Check its spelling, or remove it if the model can do without it."
        self.problems += block.fault(key, message, remedy).problems

    def finish(self) -> None:
        """Raise every problem, with each subcommand that was neither used nor passed over."""
        for block in [] if self.incomplete else self.blocks:
            for key in block.lines.keys() - block.read:
                message = f"{block.spelled(key)} is not supported with this model's other settings."
                self.problems += block.fault(key, message, "Remove it, or correct them.").problems
        if self.problems:
            raise _gathered(self.problems)


def _gathered(problems: list[Problem]) -> InputError:
    """Problems in the order of their lines, with each that recurs in a file told once."""
    alike: dict[tuple[object, str, str], list[Problem]] = {}
    for problem in sorted(dict.fromkeys(problems), key=lambda p: (str(p.file), p.line or 0)):
        command = problem.place.partition(" ")[0]
        alike.setdefault((problem.file, command, problem.message), []).append(problem)
    told = []
    for first, *others in alike.values():
        lines = listed(str(other.line) for other in others)
        again = f" So too on line{'s' * (len(others) > 1)} {lines}." if others else ""
        told.append(replace(first, message=first.message + again))
    return InputError(*told)
