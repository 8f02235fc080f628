"""A scenario is the base's settings with some changed."""

from __future__ import annotations

from collections.abc import Mapping
from copy import deepcopy
from typing import Any

from yearclass.errors import InputError, Problem, suggest
from yearclass.spec.lines import spelled
from yearclass.spec.section import Key
from yearclass.spec.validation import Describe

_DATA_SETS = ("index", "composition")
_WHOLE = ("shape", "curve", "value", "same_as")
"""A table that gives one of these replaces the base's, whose other keys would not suit it."""
_WITHOUT_MOMENTS = ("uniform", "uniform-log", "near-uniform")


def _merge(base: dict[str, Any], changes: Mapping[str, Any]) -> None:
    if changes.get("prior") in _WITHOUT_MOMENTS:
        base.pop("mean", None)
    if changes.get("prior") in _WITHOUT_MOMENTS or ("prior" in base and {"cv", "sd"} & {*changes}):
        base.pop("cv", None)
        base.pop("sd", None)
    for key, change in changes.items():
        old = base.get(key)
        if isinstance(change, Mapping) and isinstance(old, dict) and not _replaces(old, change):
            _merge(old, change)
        else:
            base[key] = deepcopy(change)


def _replaces(old: Mapping[str, Any], change: Mapping[str, Any]) -> bool:
    if "value" in old or "same_as" in old:
        return True
    # Recruitment's curve leaves its other settings meaningful; a growth curve does not.
    whole = [key for key in _WHOLE if key != "curve" or "linf" in old or "y1" in old]
    return any(key in change and change[key] != old.get(key) for key in whole)


def _settings(table: dict[str, Any], key: Key = ()) -> dict[str, tuple[dict[str, Any], str]]:
    """Each setting as it is spelled, with the table that holds it and its name there."""
    found = {}
    for name, value in table.items():
        found[spelled((*key, name))] = (table, name)
        if isinstance(value, dict):
            found |= _settings(value, (*key, name))
    return found


def apply(base: dict[str, Any], changes: Mapping[str, Any], describe: Describe) -> dict[str, Any]:
    """The settings with `changes` made: first `drop` and `remove`, then every other key."""
    document = deepcopy({key: value for key, value in base.items() if key != "scenario"})
    data_sets = {
        label: (document[kind], label) for kind in _DATA_SETS for label in document.get(kind, {})
    }
    problems: list[Problem] = []
    for verb, noun, known in (
        ("drop", "data set", data_sets),
        ("remove", "setting", _settings(document)),
    ):
        names = changes.get(verb, [])
        for name in names if isinstance(names, list | tuple) else [names]:
            if isinstance(name, str) and name in known:
                table, key = known[name]
                table.pop(key, None)
            else:
                message = f'The base has no {noun} "{name}".'
                problems.append(describe((verb,), message, suggest(str(name), known)))
    for key in ("format", "model", "scenario"):
        if key in changes:
            problems.append(describe((key,), "A scenario cannot change this.", "Remove it."))
    if problems:
        raise InputError(*problems)
    _merge(document, {k: v for k, v in changes.items() if k not in ("why", "drop", "remove")})
    return document
