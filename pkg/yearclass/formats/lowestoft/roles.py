"""Which of a stock's files holds what."""

from __future__ import annotations

import re
from pathlib import Path, PureWindowsPath

from yearclass.data import read_text
from yearclass.errors import InputError, Problem, suggest
from yearclass.formats.lowestoft.files import words

_ROLES = {
    "catch numbers": (25, "cn canum"),
    "catch weights": (26, "cw weca"),
    "landings numbers": (2, "ln lanum"),
    "landings weights": (3, "lw weland"),
    "discard numbers": (22, "dn disnum"),
    "discard weights": (23, "dw wedis"),
    "stock weights": (4, "sw west"),
    "natural mortality": (5, "nm natmor"),
    "maturity": (6, "mo matprop"),
    "F before spawning": (7, "pf fprop"),
    "M before spawning": (8, "pm mprop"),
    "landed fraction": (None, "lf"),
    "tuning fleets": (None, "survey surveys fleet tun tuning"),
}
"""Each role's code on a file's second line, and its names in SAM and in the VPA suite."""

_SUFFIXES = ("", ".dat", ".txt", ".low", ".tun", ".idx", ".ind", ".vpa", ".prn", ".csv")


def _head(path: Path) -> list[list[str]]:
    """The words of the first few lines below the title."""
    try:
        lines = read_text(path).split("\n", 30)[1:30]
    except InputError:
        return []
    return [cells for line in lines if (cells := words(line))]


def _is_lowestoft(head: list[list[str]]) -> bool:
    """Whether they start with a code, and have whole years or ages on the third."""
    if len(head) < 5 or not head[0][0].isdigit():
        return False
    return len(head[2]) > 1 and all(word.isdigit() for word in head[2][:2]) and len(head[0]) <= 2


def _named(path: Path) -> str | None:
    parts = re.findall(r"[a-z]+", path.stem.lower())
    return next((r for r, (_, names) in _ROLES.items() if {*parts[-1:]} & {*names.split()}), None)


def _coded(head: list[list[str]]) -> str | None:
    if not head[1][0].isdigit():
        return "tuning fleets"
    return next((r for r, (code, _) in _ROLES.items() if head[0][1:2] == [str(code)]), None)


def _listed(index: Path, beside: list[Path]) -> list[Path]:
    """The files of an index, which may give them in another case, or by a path on another disk."""
    by_name = {path.name.lower(): path for path in beside}
    listed = []
    for line, text in list(enumerate(read_text(index).split("\n"), 1))[2:]:
        if name := PureWindowsPath(text.strip(' \t"')).name:
            if name.lower() not in by_name:
                remedy = f"{suggest(name, by_name)} Or give the folder of the stock's files."
                raise InputError(Problem(f'There is no file "{name[:60]}".', remedy, index, line))
            listed.append(by_name[name.lower()])
    return listed


def find_files(source: Path) -> tuple[dict[str, Path], list[Path]]:
    """The file for each role, and the Lowestoft files with none, from a folder or an index file.

    Names come first, because the files of SAM all carry the same code.
    """
    folder = source if source.is_dir() else source.parent
    beside = sorted(p for p in folder.glob("*") if p.is_file() and not p.name.startswith("."))
    heads = {path: _head(path) for path in beside if path.suffix.lower() in _SUFFIXES}
    candidates = [path for path, head in heads.items() if _is_lowestoft(head)]
    if source.is_dir():
        # A damaged file with a known name is kept, so that its fault is reported.
        candidates += [p for p in heads if _named(p) and p.suffix.lower() != ".csv"]
    else:
        listed = _listed(source, beside)
        heads |= {path: _head(path) for path in listed}
        tuning = [path for path in candidates if _coded(heads[path]) == "tuning fleets"]
        candidates = listed if set(tuning) & set(listed) else listed + tuning
    claims: dict[str, list[Path]] = {}
    for path in dict.fromkeys(candidates):
        if role := _named(path):
            claims.setdefault(role, []).append(path)
    named = set(claims)
    for path in dict.fromkeys(candidates):
        role = _coded(heads[path]) if not _named(path) and _is_lowestoft(heads[path]) else None
        if role and role not in named:
            claims.setdefault(role, []).append(path)
    if "catch numbers" in claims:
        claims.pop("landings numbers", None)
    for role, paths in claims.items():
        if len(paths) > 1:
            message = f"{' and '.join(path.name for path in paths)} could each hold the {role}."
            raise InputError(Problem(message, "Keep only one of them in the folder.", source))
    found = {role: paths[0] for role, paths in claims.items()}
    return found, sorted(set(candidates) - set(found.values()))


def absent(role: str, source: Path) -> Problem:
    """The problem of a role that no file has."""
    names = " or ".join(f"{name}.dat" for name in _ROLES[role][1].split()[:2])
    return Problem(f"No file holds the {role}.", f"Add it, named {names}.", source)
