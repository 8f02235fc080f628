"""Which tool wrote a file, and which files of a folder make one result."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Sequence
from pathlib import Path

from yearclass.errors import InputError, Problem
from yearclass.formats.outputs import casal2, casal_log, casal_values
from yearclass.formats.outputs.lines import Line, find, read_lines
from yearclass.formats.outputs.output import Output
from yearclass.formats.outputs.plain import read_plain
from yearclass.formats.outputs.synthesis_compositions import read_compositions
from yearclass.formats.outputs.synthesis_report import Report
from yearclass.formats.parameter_values import PARAMETER_NAME, TABLE_SUFFIXES
from yearclass.results.fit import Fit

_Files = dict[str, list[list[Line]]]
"""The lines of each file, by its kind."""
_TOOLS = (
    "a project, the output of CASAL, Casal2 or Stock Synthesis, or a table of year, quantity "
    "and estimate"
)
_LOGS = ("estimation", "run", "profile")
"""CASAL's logs, with the one that best stands for a folder first."""


def _casal_kind(lines: Sequence[Line]) -> str:
    flags = {word for at in find(lines[:5], "Call:") for word in lines[at].words}
    if flags & {"-m", "-a"}:
        return "objectives"
    if "-Y" in flags:
        return "yields"
    if len(find(lines, "Start extracting output")) > 1:
        return "profile"
    return "run" if "-r" in flags else "estimation"


def _kind(lines: Sequence[Line]) -> str:
    first = lines[0].text if lines else ""
    if re.match(r"#V3\.\d", first):
        if find(lines[:40], r"(?i)Size_Bins_pop|Composition_Database"):
            return "compositions"
        return (
            "synthesis"
            if find(lines[:40], "EndTime") or lines[0].file.name == "Report.sso"
            else "summary"
        )
    if re.fullmatch(r"(?i)casal2.*", first) or find(lines[:3], r"\*\w+\[.*\]$|\*\S+ \(\w+\)$"):
        return "casal2"
    if first.startswith(("CASAL (C++", "Objective function :")):
        return _casal_kind(lines)
    named = all(word.isdecimal() or PARAMETER_NAME.fullmatch(word) for word in first.split()[:-1])
    if (
        named
        and PARAMETER_NAME.match(first)
        and all(line.starts_with_number() for line in lines[1:3])
    ):
        return "samples" if len(lines) > casal_values.LEAST_SAMPLES else "values"
    return ""


def _classified(paths: Sequence[Path]) -> _Files:
    files = defaultdict(list)
    for path in paths:
        try:
            lines = [] if path.suffix.lower() in TABLE_SUFFIXES else read_lines(path)
        except InputError:
            if len(paths) == 1:
                raise
            continue
        if kind := _kind(lines):
            files[kind].append(lines)
    return files


def _only(files: _Files, kind: str) -> list[Line]:
    if len(files[kind]) > 1:
        names = ", ".join(lines[0].file.name for lines in files[kind])
        folder = files[kind][0][0].file.parent
        raise InputError(
            Problem(f"It holds several results: {names}.", "Name one of them.", folder)
        )
    return files[kind][0]


def _casal(files: _Files, output: Output) -> None:
    """A log or a file of values, with the chains, yields and profile that are beside it."""
    used = []
    output.facts["units"] = "t"
    if log := next((kind for kind in _LOGS if files[kind]), None):
        used.append(_only(files, log))
        casal_log.read_header(used[0], output)
        casal_log.read_log(used[0], output)
    points = [
        lines for lines in files["values"] if len(lines) == 2 or not (log or files["samples"])
    ]
    if points and not output.rows["parameters"]:
        used.append(_only({"values": [p for p in points if len(p) == 2] or points}, "values"))
        casal_values.read_point(used[-1], output)
    if files["samples"]:
        casal_values.read_chains(files["samples"], output)
        used += files["samples"]
    if len(files["yields"]) == 1:
        casal_log.read_yields(files["yields"][0], output)
        used += files["yields"]
    if len(files["profile"]) == 1 and log != "profile":
        casal_log.read_profile(files["profile"][0], output)
        used += files["profile"]
    for lines in used:
        output.read_from(lines[0].file)
    if passed := [
        lines[0].file.name
        for kind in _LOGS
        for lines in files[kind]
        if not any(lines is u for u in used)
    ]:
        output.notes.append(f"These other logs were not read: {', '.join(passed)}.")


def _synthesis(files: _Files, output: Output) -> None:
    lines = _only(files, "synthesis")
    report = Report(lines, output)
    report.read()
    output.read_from(lines[0].file)
    if files["compositions"]:
        read_compositions(_only(files, "compositions"), report, output)
        output.read_from(files["compositions"][0][0].file)
    else:
        output.notes.append("There is no CompReport.sso beside it, so it has no compositions.")


def _with_partners(path: Path) -> _Files:
    """A file, and the one that its tool writes with it."""
    files = _classified([path])
    partner = {
        "synthesis": "CompReport.sso",
        "compositions": "Report.sso",
        "summary": "Report.sso",
        "objectives": path.name.replace("objectives", "samples"),
    }.get(next(iter(files), ""), path.name)
    if partner != path.name and path.with_name(partner).is_file():
        files.update(_classified([path.with_name(partner)]))
    return files


def _plain(source: Path) -> Fit:
    """A table, or the one table in a folder that holds estimates."""
    tables = [path for path in sorted(source.glob("*")) if path.suffix.lower() in TABLE_SUFFIXES]
    fits = []
    for path in tables if source.is_dir() else [source]:
        output = Output("a table", path)
        try:
            read_plain(path, output)
        except InputError as error:
            if not source.is_dir():
                unknown = Problem("This is no output that is known.", f"Name {_TOOLS}.", source)
                is_table = path.suffix.lower() in TABLE_SUFFIXES
                raise InputError(*(error.problems[:10] if is_table else [unknown])) from None
        else:
            output.read_from(path)
            fits.append(output.fit())
    if len(fits) != 1:
        names = ", ".join(name for fit in fits for name in fit.provenance["inputs"])
        problem = (
            (f"It holds several results: {names}.", "Name one of them.")
            if fits
            else ("It holds no results.", f"Name {_TOOLS}.")
        )
        raise InputError(Problem(*problem, source))
    return fits[0]


def read_output(source: Path) -> Fit:
    """Another tool's results, from a file or a folder. Files are told apart by what is in them."""
    if source.is_dir():
        files = _classified([path for path in sorted(source.iterdir()) if path.is_file()])
    else:
        files = _with_partners(source)
    if files["synthesis"]:
        _synthesis(files, output := Output("Stock Synthesis", source))
    elif files["casal2"]:
        lines = _only(files, "casal2")
        casal2.read_log(lines, output := Output("Casal2", source))
        output.read_from(lines[0].file)
    elif any(files[kind] for kind in (*_LOGS, "values", "samples", "yields")):
        _casal(files, output := Output("CASAL", source))
    elif files["compositions"] or files["summary"] or files["objectives"]:
        needed = "its file of samples" if files["objectives"] else "Report.sso"
        raise InputError(
            Problem(f"It cannot be read without {needed}.", "Put that beside it.", source)
        )
    else:
        return _plain(source)
    return output.fit()
