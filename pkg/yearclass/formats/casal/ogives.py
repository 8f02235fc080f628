"""CASAL's ogives, which are a name and a list of numbers."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence
from typing import Any

from yearclass.formats.casal.blocks import Block
from yearclass.formats.casal.draft import Draft, by_category, ogive_name
from yearclass.formats.casal.estimates import Element, Setting

_FORMULAS = {
    "constant": ("constant", ("height",)),
    "logistic": ("logistic", ("a50", "ato95")),
    "logistic_capped": ("logistic", ("a50", "ato95", "height")),
    "logistic_producing": ("logistic-producing", ("a50", "ato95")),
    "double_normal": ("double-normal", ("peak", "left", "right")),
    "double_normal_capped": ("double-normal", ("peak", "left", "right", "height")),
    "double_exponential": ("double-exponential", ("x0", "y0", "y1", "y2")),
}
"""Our shape, and the numbers that can be estimated, in CASAL's order."""
_BEGIN_WITH_AGES = ("allvalues_bounded", "increasing", "logistic_producing", "double_exponential")
_SHAPES = (*_FORMULAS, "knife_edge", "allvalues", "allvalues_bounded", "increasing")


def ogive_numbers(draft: Draft, block: Block, key: str) -> tuple[str, range, list[float]]:
    """An ogive's kind, the ages that it refers to, and its other numbers."""
    written, *words = block.words(key)
    kind, ages = written.lower(), draft.ages
    if kind not in _SHAPES:
        remedy = f"The import takes ogives by age: {', '.join(_SHAPES)}."
        raise block.fault(key, f"The ogive {written} is not supported.", remedy)
    if kind in _BEGIN_WITH_AGES:
        ends, words = block.as_integers(key, words[:2]), words[2:]
        if len(ends) < 2 or ends[0] > ends[1]:
            raise block.fault(key, f"{written} has no range of ages.", "Give the first and last.")
        ages = range(ends[0], ends[1] + 1)
    count = (
        len(_FORMULAS[kind][1]) if kind in _FORMULAS else 1 if kind == "knife_edge" else len(ages)
    )
    if len(words) != count:
        raise block.fault(key, f"{written} has {len(words)} parameters.", f"Give {count}.")
    return kind, ages, block.as_numbers(key, words)


def ogive(
    draft: Draft, block: Block, key: str, parameter: str, purpose: str, labels: Sequence[str]
) -> Setting:
    """The ogive on one line, whose numbers CASAL calls `parameter`."""
    kind, ages, values = ogive_numbers(draft, block, key)
    if kind == "knife_edge":
        return {"shape": "knife-edge", "edge": values[0]}
    if kind not in _FORMULAS:
        listed = draft.listed_ogive(parameter, values, ages, purpose, labels)
        if kind == "increasing":
            # A penalty would apply to the curve in CASAL, and to its increments here.
            del draft.lists[parameter.lower()]
            listed["shape"] = "increasing"
        return listed
    shape, names = _FORMULAS[kind]
    elements = [
        Element(str(at), value, ogive_name(purpose, labels, name))
        for at, (name, value) in enumerate(zip(names, values, strict=True), start=1)
    ]
    numbers = draft.estimates.numbers(parameter, elements)
    setting: Setting = {"shape": shape, **dict(zip(names, numbers, strict=True))}
    if setting.get("height") == 1:
        del setting["height"]
    if kind == "logistic_producing":
        setting["ages"] = [ages[0], ages[-1]]
    if kind == "double_exponential" and ages != draft.ages:
        message = (
            "A double_exponential whose first two numbers are not the model's youngest and oldest "
            "age is not supported: CASAL does not always use them as its manual says."
        )
        remedy = f"Write {draft.ages[0]} {draft.ages[-1]}, and see that CASAL's fit is unchanged."
        raise block.fault(key, message, remedy)
    return setting


def groups(block: Block, prefix: str = "") -> Mapping[str, str]:
    """Our selector for each subcommand that is `prefix` and then all, male, male_mature..."""
    found = {
        key: key.removeprefix(prefix).replace("_", " ").replace("all", "")
        for key in block.lines
        if key.startswith(prefix)
        and set(key.removeprefix(prefix).split("_"))
        <= {"all", "male", "female", "mature", "immature"}
    }
    if "" in found.values() and len(found) > 1:
        message = f"{prefix}all is given along with a value for some of the fish."
        raise block.fault(f"{prefix}all", message, "Remove one or the other.")
    return found


def ogives(
    draft: Draft, block: Block, owner: str, purpose: str, label: str = "", prefix: str = ""
) -> Any:
    """A block's ogive for all fish, or for each group of them. CASAL calls the block `owner`."""
    found = groups(block, prefix)
    if not found:
        raise block.fault("", "It has no ogive.", f"Add {prefix}all, or one for each sex.")
    return by_category(
        {
            selector: ogive(
                draft, block, key, f"{owner}.{block.spelled(key)}", purpose, (label, selector)
            )
            for key, selector in found.items()
        }
    )


def takes_every_fish(block: Block) -> bool:
    """Whether each of a block's ogives is 1 at every age."""
    lines = (" ".join(line.words) for line in block.lines.values())
    return all(re.fullmatch(r"constant 1(\.0*)?", line) for line in lines)
