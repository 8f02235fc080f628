"""The fits in a CASAL log: each observation beside its expected value."""

from __future__ import annotations

import re
from collections.abc import Sequence
from typing import Any

from yearclass.formats.outputs.lines import Line, find, rows_after, split_at
from yearclass.formats.outputs.output import Output

_LIKELIHOODS = {
    "lognormal": "lognormal",
    "robustified-lognormal": "robust-lognormal",
    "multinomial": "multinomial",
}
_SEXES = {"M": "male", "F": "female", "": None}
_CLASS = re.compile(r"([MF]?)(\d+(?:\.\d+)?)\S*")


def _errors(block: Sequence[Line]) -> tuple[str, list[dict[str, float]]]:
    """The likelihood, and each cell's c.v. or sample size."""
    for at in find(block, r"objective function: "):
        name = block[at].words[2]
        column = "n" if name == "multinomial" else "cv"
        rows = rows_after(block, at) if name in _LIKELIHOODS else ()
        return _LIKELIHOODS.get(name, name), [
            {column: value} for row in rows for value in row.values()
        ]
    return "other", []


def _series(block: Sequence[Line]) -> list[dict[str, Any]]:
    cells = []
    for at in find(block, r"year\s+obs\s+fits")[:1]:
        for row in rows_after(block, at):
            _, observed, expected, *_ = row.values(count=len(block[at].words))
            cells.append(
                {"year": row.whole(row.words[0]), "observed": observed, "expected": expected}
            )
    return cells


def _by_class(block: Sequence[Line], axis: str) -> list[dict[str, Any]]:
    starts = [find(block, rf"{name}\b")[:1] for name in ("obs", "fits")]
    if not all(starts) or not all(find(block[at + 1 : at + 2], "class ") for [at] in starts):
        return []
    [observed_at], [expected_at] = starts
    heading = block[observed_at + 1]
    classes = [match for word in heading.words[1:] if (match := _CLASS.fullmatch(word))]
    observed, expected = (rows_after(block, at + 1) for at in (observed_at, expected_at))
    if len(observed) != len(expected) or len(classes) != len(heading.words) - 1:
        raise heading.fault("The observed and fitted tables below do not match their classes.")
    oldest = max((float(match[2]) for match in classes), default=0)
    plus = "plus group" in block[observed_at].text
    return [
        {
            "year": row.whole(row.words[0]),
            "category": _SEXES[match[1]],
            axis: heading.whole(match[2]) if axis == "age" else float(match[2]),
            "plus": plus and float(match[2]) == oldest,
            "observed": seen,
            "expected": fitted,
        }
        for row, other in zip(observed, expected, strict=True)
        for match, seen, fitted in zip(
            classes, row.values(1, len(classes)), other.values(1, len(classes)), strict=True
        )
    ]


def read_fits(lines: Sequence[Line], output: Output) -> None:
    """Add each data set under "Fits follow:". One of a kind that has no table here is noted."""
    for block in split_at(lines, r"\S+ :$"):
        label, description = block[0].words[0], " ".join(line.text for line in block[1:2])
        axis = "length" if "-at-size" in description else "age"
        cells = _by_class(block, axis) if "-at-" in description else _series(block)
        if not cells:
            output.notes.append(f"The fits to {label} are of a kind that is not read.")
            continue
        likelihood, errors = _errors(block)
        if len(errors) == len(cells):
            cells = [cell | error for cell, error in zip(cells, errors, strict=True)]
        output.add_dataset(
            label, axis if "proportions-at-" in description else "index", likelihood, cells
        )
