"""A parsed `assessment.toml` as validated types, with pydantic's complaints put in our words."""

from __future__ import annotations

import json
import re
from collections.abc import Callable, Iterator
from importlib import import_module
from typing import Any

from pydantic import ValidationError
from pydantic_core import ErrorDetails

from yearclass.errors import InputError, Problem, suggest
from yearclass.spec.base import FORMAT, Spec
from yearclass.spec.section import Key

Describe = Callable[[Key, str, str], Problem]

SPECS = {
    "age": "yearclass.spec.age:AgeSpec",
    "length": "yearclass.spec.length:LengthSpec",
    "growth": "yearclass.spec.growth:GrowthSpec",
}
_REMEDIES = {
    "model_type": "Give a table of settings.",
    "dict_type": "Give a table of settings.",
    "float_type": "Give a number, without quotation marks.",
    "tuple_type": "Give a list in square brackets.",
    "string_type": "Give text in quotation marks.",
}


def spec_type(model: str) -> type[Spec]:
    """The settings of the model with this name."""
    module, name = SPECS[model].split(":")
    return getattr(import_module(module), name)


def _tables(value: Any, key: Key = ()) -> Iterator[tuple[int, Key]]:
    if isinstance(value, dict):
        yield id(value), key
    if isinstance(value, dict | list):
        for part, inner in value.items() if isinstance(value, dict) else enumerate(value):
            yield from _tables(inner, (*key, part))


class _UnknownKeys:
    """Collects the keys that sections do not know. A section cannot tell where it is itself."""

    def __init__(self, document: dict[str, Any], describe: Describe) -> None:
        self._keys = dict(_tables(document))
        self._describe = describe
        self.problems: list[Problem] = []

    def unknown(self, table: dict[str, Any], key: str, known: list[str]) -> None:
        place = (*self._keys.get(id(table), ()), key)
        self.problems.append(
            self._describe(place, f'"{key}" is not a setting.', suggest(key, known))
        )


def _shown(value: Any) -> str:
    text = json.dumps(value, ensure_ascii=False, default=str)
    return text if len(text) <= 60 else f"{text[:57]}..."


def _translate(error: ErrorDetails, describe: Describe) -> Problem:
    key = tuple(part for part in error["loc"] if not re.fullmatch(r"<\w+>|\[key\]", str(part)))
    kind, given = error["type"], error["input"]
    if kind == "missing" and isinstance(key[-1], int):
        return describe(key[:-1], f"{_shown(given)} is too short.", "Give [first, last].")
    if kind == "missing":
        return describe(key, "This setting is missing.", "Add it.")
    if kind == "value_error":
        return describe(key, str(error["ctx"]["error"]), "")
    remedy = _REMEDIES.get(kind, error["msg"].replace("Input should", "It should") + ".")
    if kind == "literal_error":
        remedy = suggest(str(given), re.findall(r"'([^']*)'", error["ctx"]["expected"]))
    return describe(key, f"{_shown(given)} is not allowed.", remedy)


def validate(document: dict[str, Any], describe: Describe) -> tuple[Spec, list[Problem]]:
    """The settings, and the unknown keys that were passed over. Other faults are raised."""
    version, model = document.get("format"), document.get("model")
    if isinstance(version, int) and version > FORMAT:
        message = f"This project is in format {version}, and this release reads format {FORMAT}."
        raise InputError(describe(("format",), message, "Upgrade yearclass."))
    if not isinstance(model, str) or model not in SPECS:
        message = (
            "This setting is missing." if model is None else f"{_shown(model)} is not a model."
        )
        raise InputError(describe(("model",), message, suggest(str(model), SPECS)))
    unknown = _UnknownKeys(document, describe)
    try:
        return spec_type(model).model_validate(document, context=unknown), unknown.problems
    except ValidationError as error:
        faults = [_translate(details, describe) for details in error.errors()]
        raise InputError(*unknown.problems, *faults) from None
