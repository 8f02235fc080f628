"""Settings as TOML that reads as a person would have written it."""

from __future__ import annotations

from collections.abc import Mapping
from pathlib import Path
from typing import Any

import polars as pl
import tomlkit

from yearclass.data import write_table
from yearclass.spec.lines import spelled
from yearclass.spec.project import SETTINGS_FILE
from yearclass.spec.section import Key

_WIDTH = 100
_INLINE = {"start", "bounds", "prior", "value", "same_as"}
"""A table with one of these is a number, and is written on one line."""


def value_text(value: Any) -> str:
    """A value as TOML writes it, on one line."""
    if isinstance(value, Mapping):
        pairs = ", ".join(f"{spelled((str(k),))} = {value_text(v)}" for k, v in value.items())
        return f"{{ {pairs} }}" if pairs else "{}"
    if isinstance(value, list | tuple):
        return f"[{', '.join(value_text(item) for item in value)}]"
    plain = value.item() if hasattr(value, "item") else value
    if isinstance(plain, float) and plain.is_integer() and abs(plain) < 1e15:
        plain = int(plain)
    return tomlkit.item(plain).as_string()


def _is_table(value: Any, key: Key) -> bool:
    """Whether a value gets a heading of its own, and not a place on a line."""
    if not isinstance(value, Mapping):
        return False
    if len(key) == 1 or (len(key) == 2 and key[0] in ("step", "index", "composition", "fishery")):
        return True
    if not _INLINE.isdisjoint(value):
        return False
    return (
        "shape" in value
        or len(value_text(value)) > 70
        or any(isinstance(v, Mapping) for v in value.values())
    )


def _lines(table: Mapping[str, Any], key: Key) -> list[str]:
    given = {str(name): value for name, value in table.items() if value is not None}
    inner = {name: value for name, value in given.items() if _is_table(value, (*key, name))}
    lines = ["", f"[{spelled(key)}]"] if key and (len(inner) < len(given) or not given) else []
    for name, value in given.items():
        if name in inner:
            continue
        text = value_text(value)
        if (
            len(text) > _WIDTH
            and isinstance(value, list)
            and any(isinstance(v, Mapping) for v in value)
        ):
            text = "[\n" + "".join(f"  {value_text(item)},\n" for item in value) + "]"
        lines.append(f"{spelled((name,))} = {text}")
    for name, value in inner.items():
        lines += _lines(value, (*key, name))
    return lines


def to_toml(settings: Mapping[str, Any], comment: str = "") -> str:
    """The text of an `assessment.toml`, under a comment. A setting that is None is left out."""
    heading = [f"# {line}".rstrip() for line in comment.splitlines()]
    return "\n".join([*heading, *([""] if heading else []), *_lines(settings, ())]) + "\n"


def write_project(
    folder: Path, settings: Mapping[str, Any], tables: Mapping[str, pl.DataFrame], comment: str = ""
) -> None:
    """Write the settings, and each table at its path within `folder`."""
    for file, frame in tables.items():
        write_table(frame, folder / file)
    (folder / SETTINGS_FILE).write_text(to_toml(settings, comment), encoding="utf-8")
