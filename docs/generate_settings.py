"""Write docs/settings.md from the types that validate `assessment.toml`.

Run it with `python docs/generate_settings.py`. A test fails while the page is out of date.
"""

from __future__ import annotations

import re
import types
from collections.abc import Iterator
from pathlib import Path
from typing import Annotated, Any, Literal, Union, get_args, get_origin

from pydantic import BaseModel
from pydantic.fields import FieldInfo

from yearclass.spec import numbers
from yearclass.spec.base import Spec
from yearclass.spec.validation import SPECS, spec_type
from yearclass.spec.writing import value_text

PAGE = Path(__file__).with_name("settings.md")
_INTRODUCTION = """# Settings

Every key of `assessment.toml`. `generate_settings.py` writes this page from the types that check
that file. [projects.md](projects.md) shows how to use them.

A *number* is a plain value, which is fixed, or one of the tables in the first section. *Numbers*
are a list of those, or one such table whose `start` or `value` is a list. A table *by category* may
be given once, or once for each category, as in `[growth.male]`.
"""
_PLAIN = {str: "text", int: "whole number", float: "value", bool: "true or false", Any: "anything"}
_NUMBERS = {numbers.Fixed: "number", numbers.FixedList: "numbers"}


class _Page:
    """Each type of table is described once, where it is first met."""

    def __init__(self) -> None:
        self.lines = [_INTRODUCTION]
        self._headings: dict[type, str] = {}
        self._waiting: list[type[BaseModel]] = []
        self._model = ""

    def _link(self, table: type[BaseModel], path: str) -> str:
        if table not in self._headings:
            taken = f"`{path}`" in self._headings.values()
            self._headings[table] = f"`{path}`" + (f" ({self._model})" if taken else "")
            self._waiting.append(table)
        anchor = re.sub(r"[^\w -]", "", self._headings[table].lower()).replace(" ", "-")
        return f"[table](#{anchor})"

    def _kind(self, annotation: Any, path: str) -> str:
        origin, parts = get_origin(annotation), get_args(annotation)
        if origin is Annotated:
            return self._kind(parts[0], path)
        if origin is Literal:
            return ", ".join(f"`{value_text(part)}`" for part in parts)
        if origin in (Union, types.UnionType):
            return self._choice([part for part in parts if part is not type(None)], path)
        if origin is dict:
            return f"{self._kind(parts[1], f'{path}.NAME')}, for each name"
        if origin is tuple and ... not in parts:
            return "[first, last]"
        if origin in (tuple, list):
            return f"list of {self._kind(parts[0], path)}"
        return _PLAIN.get(annotation) or self._link(annotation, path)

    def _choice(self, parts: list[Any], path: str) -> str:
        bare = [get_args(p)[0] if get_origin(p) is Annotated else p for p in parts]
        for marker, name in _NUMBERS.items():
            if marker in bare:
                return name
        if len(bare) == 2 and bare[1] == dict[str, bare[0]] and bare[0] not in _PLAIN:
            return f"{self._kind(bare[0], path)}, by category"
        return " or ".join(dict.fromkeys(self._kind(part, path) for part in bare))

    def _rows(self, fields: dict[str, FieldInfo], path: str) -> Iterator[str]:
        yield "| Key | Takes | Default | Meaning |\n|---|---|---|---|"
        for name, field in fields.items():
            key = field.alias or name
            default = "required" if field.is_required() else ""
            if isinstance(field.default, str | int | float | tuple) and field.default not in (
                "",
                (),
            ):
                default = f"`{value_text(field.default)}`"
            kind = self._kind(field.annotation, f"{path}.{key}".removeprefix("."))
            meaning = " ".join((field.description or "").split()).replace("|", "\\|")
            yield f"| `{key}` | {kind} | {default} | {meaning} |"
        yield ""

    def add_table(self, heading: str, table: type[BaseModel], path: str) -> None:
        self.lines += [f"### {heading}\n", " ".join((table.__doc__ or "").split()) + "\n"]
        self.lines += self._rows(table.model_fields, path)

    def add_part(self, heading: str, fields: dict[str, FieldInfo], model: str = "") -> None:
        self._model = model
        self.lines += [f"## {heading}\n", *self._rows(fields, "")]
        while self._waiting:
            table = self._waiting.pop(0)
            self.add_table(self._headings[table], table, self._headings[table].split("`")[1])


def text() -> str:
    """The whole page."""
    page = _Page()
    page.lines.append("## Numbers\n")
    for table in (numbers.Estimated, numbers.Fixed, numbers.Same):
        page.add_table(table.__name__, table, "")
    page.add_part("Every project", Spec.model_fields)
    for model in SPECS:
        own = {k: f for k, f in spec_type(model).model_fields.items() if k not in Spec.model_fields}
        page.add_part(f"The {model} model", own, model)
    return "\n".join(page.lines)


if __name__ == "__main__":
    PAGE.write_text(text(), encoding="utf-8")
