"""Casal2's categories, such as male.north, as ours, which are picked out by their words."""

from __future__ import annotations

import math
from collections.abc import Callable, Collection, Hashable, Mapping
from itertools import product
from typing import Any

from yearclass.data.values import sex_named
from yearclass.errors import suggest
from yearclass.formats.casal.blocks import Block, Line
from yearclass.formats.casal.draft import by_category

_MOST = 100


class Categories:
    """The categories of the @categories block, by Casal2's names."""

    def __init__(self, block: Block) -> None:
        self._format = block.word("format").lower().split(".")
        self.names: list[str] = []
        for word in block.words("names"):
            parts = [part.split(",") for part in word.split(".")]
            if (
                len(parts) != len(self._format)
                or math.prod(map(len, parts)) + len(self.names) > _MOST
            ):
                remedy = f"Give at most {_MOST} names, each with a part for each of the format's."
                raise block.fault("names", f'"{word[:60]}" is not allowed.', remedy)
            self.names += map(".".join, product(*parts))
        self.words = {n: [sex_named(part) or part for part in n.split(".")] for n in self.names}
        sets = {frozenset(words) - {"all", ""} for words in self.words.values()}
        if len(self.names) > 1 and (
            len(sets) < len(self.names) or any(len(words) < len(self._format) for words in sets)
        ):
            message = 'Names that repeat a part, or have the part "all", are not supported.'
            raise block.fault("names", message, "Give each part of each name its own word.")

    def label(self, name: str) -> str:
        """Our name for a category, which is blank if it is the only one."""
        return " ".join(self.words[name]) if len(self.names) > 1 else ""

    def _matching(self, word: str) -> list[str]:
        part, equals, wanted = word.lower().partition("=")
        if not equals:
            return [name for name in self.names if word == "*" or name.lower() == part]
        patterns = dict(zip(self._format, wanted.split("."), strict=False))
        if part != "format":
            patterns = {part: wanted}
        return [
            name
            for name in self.names
            if all(
                key in self._format
                and {"*", name.lower().split(".")[self._format.index(key)]}
                & set(pattern.split(","))
                for key, pattern in patterns.items()
            )
        ]

    def lookup(self, block: Block, where: str | Line, word: str) -> list[str]:
        """The categories that a name, a * or a search such as sex=male stands for."""
        found = self._matching(word)
        if not found:
            raise block.fault(where, f'There is no category "{word}".', suggest(word, self.names))
        return found

    def groups(self, block: Block, key: str = "categories") -> list[list[str]]:
        """The categories of a subcommand, with those that a + joins as one group."""
        groups = []
        for word in block.words(key):
            pieces = [word.replace("+", "")] if "=" in word else word.rstrip("+").split("+")
            found = [name for piece in pieces for name in self.lookup(block, key, piece)]
            groups += [found] if "+" in word else [[name] for name in found]
        names = [name for group in groups for name in group]
        if len(set(names)) < len(names):
            raise block.fault(key, "A repeated category is not supported.", "Name each once.")
        return groups

    def each(self, block: Block, key: str = "categories") -> list[str]:
        """The categories of a subcommand, one by one."""
        return [name for group in self.groups(block, key) for name in group]

    def selector(self, group: Collection[str], among: Collection[str]) -> str | None:
        """The fewest words that pick just `group` from `among`, or None if no words do."""
        words = [w for w in self.words[next(iter(group))] if all(w in self.words[n] for n in group)]

        def picks_them(words: list[str]) -> bool:
            return {name for name in among if set(words) <= set(self.words[name])} == set(group)

        for word in list(words):
            if picks_them(fewer := [other for other in words if other != word]):
                words = fewer
        return " ".join(words) if picks_them(words) else None

    def setting(self, group: Collection[str]) -> str | list[str] | None:
        """A `categories` setting, which is None for all of them."""
        selector = self.selector(group, self.names)
        return [self.label(name) for name in group] if selector is None else selector or None

    def selectors(self, given: Mapping[str, Hashable]) -> dict[str, str]:
        """A selector for each of these categories, which those that are given the same share."""
        selectors = {}
        for name, value in given.items():
            shared = self.selector([other for other, own in given.items() if own == value], given)
            selectors[name] = self.label(name) if shared is None else shared
        return selectors

    def tables(self, given: Mapping[str, Block], make: Callable[[Block, str], Any]) -> Any:
        """Settings by category, from `make(block, selector)`."""
        blocks = {selector: given[name] for name, selector in self.selectors(given).items()}
        return by_category({selector: make(block, selector) for selector, block in blocks.items()})
