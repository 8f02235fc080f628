"""CASAL's and Casal2's names for parameters, in the form that our tables and draws use."""

from __future__ import annotations

import re
from collections.abc import Sequence
from typing import Any

from yearclass.models.parameters import named

_NAME = re.compile(r"(\w*)(?:\[(.*)\])?\.?(.*)", re.DOTALL)
_OURS = {"b0": "Unfished spawning biomass (B0)", "r0": "Unfished recruitment (R0)"}
_YEAR_CLASSES = ("ycs", "ycs_values", "recruitment_multipliers")


def parameter_row(
    imported: str, element: str = "", year_classes: Sequence[int] = ()
) -> dict[str, Any]:
    """The row of `parameters` that names an element, with the tool's own name in `imported`.

    CASAL counts the elements of its YCS from 1. `year_classes` are their years, where known.
    """
    match = _NAME.fullmatch(imported)
    assert match is not None
    command, label, setting = match[1], match[2] or "", match[3]
    row = {"imported": imported, "element": element or None, "group": command.replace("_", " ")}
    if setting.lower() in _OURS and command in ("initialization", "process") and not element:
        name = setting.lower()
        return row | {
            "parameter": name,
            "family": name,
            "title": _OURS[name],
            "group": "stock size",
        }
    if setting == "q":
        name = named("q", label)
        return row | {
            "parameter": name,
            "family": name,
            "title": f"Catchability ({label})",
            "group": "catchability",
        }
    if setting.lower() in _YEAR_CLASSES:
        row["group"] = "year-class strength"
        if command == "recruitment" and element.isdecimal() and int(element) <= len(year_classes):
            element = str(year_classes[int(element) - 1])
    base = re.sub(r"\W+", "_", f"{command}_{setting}").strip("_")
    title = f"{command} {setting}".replace("_", " ").strip()
    title = title[:1].upper() + title[1:] + (f" ({label})" if label else "")
    return row | {
        "parameter": named(base, label, element),
        "family": named(base, label),
        "title": f"{title}, {element}" if element else title,
    }
