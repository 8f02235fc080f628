"""The text of a Stan program, whole."""

from __future__ import annotations

import re
from pathlib import Path

from yearclass.errors import YearclassError, suggest
from yearclass.resources import BUNDLED

_LIBRARY = BUNDLED / "stan"
_INCLUDE = re.compile(r"""^[ \t]*#include[ \t]+["'<]?([^\s"'>]+).*$""", re.MULTILINE)


def program_source(name: str | Path) -> str:
    """The bundled program of this name, or the file at this `Path`, with its includes inlined.

    One text gives one digest for the cache, and CmdStan's own `#include` fails under a path with
    spaces. An included file is sought beside the program, then in the bundled library.
    """
    path = name if isinstance(name, Path) else _LIBRARY / f"{name}.stan"
    if not path.is_file():
        known = sorted(file.stem for file in _LIBRARY.glob("*.stan"))
        raise YearclassError(f'There is no Stan program "{name}". {suggest(path.stem, known)}')
    return _inline(path, (path.parent, _LIBRARY), set())


def _inline(path: Path, folders: tuple[Path, ...], seen: set[Path]) -> str:
    def included(line: re.Match[str]) -> str:
        for folder in folders:
            file = (folder / line[1]).resolve()
            if file in seen:
                return ""
            if file.is_file():
                seen.add(file)
                return _inline(file, folders, seen)
        raise YearclassError(f"{path}: the included file {line[1]} was not found.")

    return _INCLUDE.sub(included, path.read_text(encoding="utf-8"))
