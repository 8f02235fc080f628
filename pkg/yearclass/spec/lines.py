"""The line on which a setting is written, which TOML parsers do not keep."""

from __future__ import annotations

import json
import re
import tomllib

from yearclass.spec.section import Key

_PART = r"""(?:[A-Za-z0-9_-]+|"(?:[^"\\]|\\.)*"|'[^']*')"""
_DOTTED = rf"{_PART}(?:\s*\.\s*{_PART})*"
_HEADER = re.compile(rf"\s*\[\[?\s*({_DOTTED})\s*\]\]?\s*(?:#.*)?")
_ASSIGNMENT = re.compile(rf"\s*({_DOTTED})\s*=")


def _parts(dotted: str) -> Key:
    try:
        table = tomllib.loads(f"{dotted} = 0")
    except tomllib.TOMLDecodeError:
        return (dotted,)
    parts = []
    while isinstance(table, dict):
        [(part, table)] = table.items()
        parts.append(part)
    return tuple(parts)


def key_lines(text: str) -> dict[Key, int]:
    """The first line that names each table and key."""
    lines: dict[Key, int] = {}
    table: Key = ()
    in_string = False
    for number, line in enumerate(text.split("\n"), start=1):
        key: Key = ()
        if not in_string and (header := _HEADER.fullmatch(line)):
            key = table = _parts(header[1])
        elif not in_string and (assignment := _ASSIGNMENT.match(line)):
            key = table + _parts(assignment[1])
        for length in range(1, len(key) + 1):
            lines.setdefault(key[:length], number)
        in_string ^= (line.count('"""') + line.count("'''")) % 2 == 1
    return lines


def nearest_written(lines: dict[Key, int], key: Key) -> Key:
    """The longest beginning of `key` that has a line."""
    return next((key[:n] for n in range(len(key), 0, -1) if key[:n] in lines), ())


def spelled(key: Key) -> str:
    """A key as TOML writes it, with positions in a list counted from 1."""
    text = ""
    for part in key:
        if isinstance(part, int):
            text += f"[{part + 1}]"
        else:
            bare = re.fullmatch(r"[A-Za-z0-9_-]+", part)
            text += "." + (part if bare else json.dumps(part, ensure_ascii=False))
    return text.removeprefix(".")
