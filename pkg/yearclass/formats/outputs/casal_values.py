"""CASAL's files of parameter values: a mode, the points of a profile, or MCMC samples."""

from __future__ import annotations

import re
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import numpy as np

from yearclass.data import read_text
from yearclass.formats.outputs.lines import Line, cut_short
from yearclass.formats.outputs.naming import parameter_row
from yearclass.formats.outputs.output import Output
from yearclass.formats.parameter_values import elements

LEAST_SAMPLES = 50
"""The sets of values in a file from which on it is taken for a chain."""


def setting_beside(path: Path, file: str, key: str) -> int | None:
    """A whole number that an input file in the same folder gives, and that no output repeats."""
    beside = path.with_name(file)
    text = re.sub(r"(?s)\{.*?\}", "", read_text(beside)) if beside.is_file() else ""
    match = re.search(rf"(?im)^\s*{key}\s+(\d{{1,9}})\s*(#.*)?$", text)
    return int(match[1]) if match else None


def profiled(sets: Sequence[Sequence[float]]) -> int | None:
    """The column that steps evenly through the sets, apart from one of them that is the mode."""
    if len(sets) < 4 or len({len(values) for values in sets}) > 1:
        return None
    for column, values in enumerate(np.array(sets).T):
        steps = np.diff(np.sort(values))
        if steps.min() > 0 and (~np.isclose(steps, np.median(steps), rtol=1e-3)).sum() <= 2 * (
            len(steps) > 4
        ):
            return column
    return None


def _table(lines: Sequence[Line], output: Output) -> tuple[list[dict[str, Any]], np.ndarray]:
    """The parameters that the first line names, and `[set, parameter]`."""
    if len(lines) < 2:
        raise cut_short(lines, "any values")
    names = elements(lines[0].words, len(lines[1].words))
    year_classes = [row["year"] for row in output.rows["quantities"] if row["quantity"] == "ycs"]
    rows = [parameter_row(name, element, year_classes) for name, element in names]
    return rows, np.array([line.values(count=len(rows)) for line in lines[1:]])


def read_point(lines: Sequence[Line], output: Output) -> None:
    """Add a file's one set of values, or the mode among the points of a profile."""
    rows, sets = _table(lines, output)
    chosen, column = 0, profiled(sets.tolist())
    if column is not None:
        steps = (sets[:, column] - sets[:, column].min()) / np.median(
            np.diff(np.sort(sets[:, column]))
        )
        chosen = int(np.abs(steps - steps.round()).argmax())
    if len(sets) > 1:
        output.facts["method"] = "evaluated"
        output.notes.append(
            f"The file has {len(sets)} sets of values, of which set {chosen + 1} is reported."
        )
    output.rows["parameters"] += [
        row | {"mode": value} for row, value in zip(rows, sets[chosen].tolist(), strict=True)
    ]


def read_chains(files: Sequence[Sequence[Line]], output: Output) -> None:
    """Add a chain from each file, without the burn-in that the estimation file asks for."""
    tables = [_table(lines, output) for lines in files]
    for lines, (rows, _) in zip(files, tables, strict=True):
        if rows != tables[0][0]:
            raise lines[0].fault(f"Its parameters are not those of {files[0][0].file.name}.")
    burn_in = setting_beside(files[0][0].file, "estimation.csl", "burn_in")
    length = min(len(sets) for _, sets in tables)
    if length <= (burn_in or 0) + 3:
        raise cut_short(min(files, key=len), f"the end of its burn-in of {burn_in} samples")
    if burn_in is None:
        output.warnings.append(
            "No estimation.csl beside the samples gives a burn-in, so none was taken off."
        )
    else:
        output.notes.append(
            f"The first {burn_in} samples of each chain are burn-in, and are left out."
        )
    if any(len(sets) > length for _, sets in tables):
        output.warnings.append(
            f"The chains differ in length, and were cut to the shortest's {length} samples."
        )
    draws = np.stack([sets[burn_in or 0 : length] for _, sets in tables])
    estimated = {row["parameter"] for row in output.rows["parameters"]}
    # A value whose bounds are equal is in the file, though it was never estimated.
    kept = [
        at
        for at, row in enumerate(tables[0][0])
        if row["parameter"] in estimated or np.ptp(draws[..., at]) > 0
    ]
    if not kept:
        raise files[0][0].fault("No parameter varies between these samples.")
    output.add_chains([tables[0][0][at] for at in kept], draws[..., kept])
    output.notes.append(
        "CASAL's samples hold parameters alone, so derived quantities have no intervals."
    )
