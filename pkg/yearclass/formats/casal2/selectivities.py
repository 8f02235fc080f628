"""Casal2's selectivities, which also serve for maturity, movement and mortality by age."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from itertools import chain, count, takewhile
from typing import Any

from yearclass.formats.casal.blocks import Block, Line
from yearclass.formats.casal.draft import Draft, ogive_name
from yearclass.formats.casal.estimates import Setting
from yearclass.formats.casal2.categories import Categories
from yearclass.formats.casal2.vocabulary import SHAPES, kind


class Selectivities:
    """Casal2 has a selectivity for each category, where ours has one with a table for each."""

    def __init__(self, draft: Draft, categories: Categories) -> None:
        self._draft, self._categories = draft, categories
        self._labels: dict[frozenset[tuple[str, Block]], str] = {}
        self.used: set[str] = set()

    def find(self, label: str, user: Block, where: str | Line) -> Block:
        """The selectivity that a line of `user` names."""
        block = self._draft.source.labelled("selectivity", label, user, where)
        self.used.add(block.label)
        block.skip("intervals")
        block.only("length_based", False)
        return block

    def of(self, user: Block, key: str, groups: Sequence[Sequence[str]]) -> dict[str, Block]:
        """The selectivity of each category, from one for them all, for each group or for each."""
        names, labels = [name for group in groups for name in group], user.words(key)
        if len(labels) == len(groups):
            labels = [label for label, group in zip(labels, groups, strict=True) for _ in group]
        else:
            labels = user.one_or_each(key, len(names))
        return {n: self.find(label, user, key) for n, label in zip(names, labels, strict=True)}

    def is_one(self, block: Block) -> bool:
        """Whether a selectivity is fixed at 1."""
        estimated = self._draft.estimates.of(f"selectivity[{block.label}].c")
        return kind(block) == "constant" and block.number("c") == 1 and not estimated

    def ogive(self, block: Block, purpose: str, labels: Sequence[str]) -> Setting:
        """A selectivity as an ogive, whose numbers are named for this use."""
        draft, owner = self._draft, f"selectivity[{block.label}]"
        shape, keys = SHAPES[kind(block)]
        ogive: Setting = {"shape": shape}
        if shape == "values":
            ages = draft.ages
            if kind(block) == "all_values_bounded":
                ages = range(block.integer("l"), block.integer("h") + 1)
            values = block.numbers("v", len(ages))
            return draft.listed_ogive(f"{owner}.v", values, ages, purpose, labels)
        if shape == "knife-edge":
            ogive["edge"] = block.number("e")
        if shape in ("logistic-producing", "double-exponential"):
            ends = ("l", "h") if shape == "logistic-producing" else ("x1", "x2")
            ogive["ages"] = [block.integer(key) for key in ends]
        if shape == "double-exponential" and ogive["ages"][1] < draft.ages[-1]:
            raise block.fault("x2", "An x2 below the oldest age is not supported.")
        for setting, key in {**keys, "height": keys.get("height", "alpha")}.items():
            value = block.number(key, 1 if key == "alpha" else None)
            name = ogive_name(purpose, labels, setting)
            ogive[setting] = draft.estimates.number(f"{owner}.{key}", value, name)
        return ogive | ({"height": None} if ogive["height"] == 1 else {})

    def ogives(self, given: Mapping[str, Block], purpose: str, label: str = "") -> Any:
        """An ogive for all of these categories, or a table of them by category."""
        return self._categories.tables(
            given, lambda block, selector: self.ogive(block, purpose, (label, selector))
        )

    def label(self, given: Mapping[str, Block]) -> str:
        """The label of our selectivity that has these, which is added when first used."""
        labels = list(dict.fromkeys(block.label for block in given.values()))
        key = frozenset((name if len(labels) > 1 else "", block) for name, block in given.items())
        if key not in self._labels:
            known = self._draft.section("selectivity")
            shared = takewhile(lambda letters: len(set(letters)) == 1, zip(*labels, strict=False))
            label = "".join(letters[0] for letters in shared).rstrip("_-.") or labels[0]
            label = label if len(label) > 2 or len(labels) == 1 else "_".join(labels)
            free = chain([label], (f"{label}_{at}" for at in count(2)))
            label = next(name for name in free if name not in known)
            known[label] = self.ogives(given, "selectivity", label)
            self._labels[key] = label
        return self._labels[key]
