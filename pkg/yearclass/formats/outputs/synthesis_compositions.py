"""Stock Synthesis's CompReport.sso: age and length compositions beside their fits."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence
from typing import Any

from yearclass.formats.outputs.lines import Line, cut_short, find
from yearclass.formats.outputs.output import Output
from yearclass.formats.outputs.synthesis_report import Report
from yearclass.formats.outputs.synthesis_sections import Row, rows_of

_KINDS = {"LEN": ("length", "lengths"), "AGE": ("age", "ages")}
_PARTS = {"1": " (discarded)", "2": " (retained)"}
_SAMPLE = ("Yr", "Month", "Repl.", "Sexes", "Ageerr", "Lbin_lo", "Lbin_hi")


def _cell(row: Row, kind: str, report: Report) -> dict[str, Any]:
    return {
        "year": row.whole("Yr"),
        "category": None if row["Sexes"] == "0" else report.sex(row),
        kind: row.whole("Bin") if kind == "age" else row.value("Bin"),
        "observed": row.value("Obs"),
        "expected": row.value("Exp"),
        "pearson": row.value("Pearson"),
        "n": row.value("Nsamp_adj"),
        "used": row["Used?"] != "skip",
    }


def read_compositions(lines: Sequence[Line], report: Report, output: Output) -> None:
    """Add each fleet's lengths and ages. Ages at length, and any other kind, are noted."""
    if not find(lines, "End_comp_data"):
        raise cut_short(lines, "the end of its compositions")
    sets: dict[tuple[str, str], dict[tuple[str, ...], list[Row]]] = defaultdict(
        lambda: defaultdict(list)
    )
    others = set()
    for row in rows_of(lines, r"Yr\s+Month"):
        if "Used?" not in row.cells or row["Month"] == "-1":
            continue
        if row["Kind"] not in _KINDS:
            others.add(row["Kind"])
            continue
        kind, plural = _KINDS[row["Kind"]]
        season = f", season {row['Seas']}" if report.seasonal else ""
        fleet = report.fleets.get(row["Fleet"], row["Fleet"])
        label = f"{fleet} {plural}{_PARTS.get(row['Part'], '')}{season}"
        sets[label, kind][tuple(row[column] for column in _SAMPLE)].append(row)
    for (label, kind), samples in sets.items():
        if len({sample[0] for sample in samples}) < len(samples):
            output.notes.append(
                f"{label} are left out: they have several samples in a year, as ages at length do."
            )
            continue
        cells = [_cell(row, kind, report) for rows in samples.values() for row in rows]
        last = max(cell[kind] for cell in cells)
        likelihood = "dirichlet-multinomial" if report.dirichlet else "multinomial"
        output.add_dataset(
            label, kind, likelihood, [cell | {"plus": cell[kind] == last} for cell in cells]
        )
    if others:
        output.notes.append(f"Data of the kinds {', '.join(sorted(others))} are not read.")
