"""A Casal2 log: reports that each run from a line such as `*process[Recruitment]` to `*end`."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any

from yearclass.formats.outputs.lines import Line, cut_short, find, rows_after, split_at
from yearclass.formats.outputs.naming import parameter_row
from yearclass.formats.outputs.output import Output
from yearclass.formats.parameter_values import elements

# Releases before 2020 wrote `*label (type)`.
_HEADING = re.compile(
    r"\*(?:(?P<type>\w+)\[(?P<label>.*)\]|(?P<old_label>\S+) \((?P<old_type>\w+)\))"
)
_TABLE = r"(?i)values\b"
_KINDS = {"observation": "likelihood", "obs": "likelihood", "prior": "prior"}


@dataclass(frozen=True)
class _Report:
    label: str
    lines: Sequence[Line]

    def line(self, *keys: str) -> Line | None:
        """The first line that gives any of these settings."""
        found = (
            self.lines[at] for key in keys for at in find(self.lines, rf"{re.escape(key)}:\s+\S")
        )
        return next(found, None)

    def word(self, key: str) -> str:
        line = self.line(key)
        return line.words[1] if line else ""

    def years(self, *keys: str) -> list[int]:
        line = self.line(*keys)
        return [line.whole(word) for word in line.words[1:]] if line else []

    def table(self) -> Sequence[Line]:
        """The lines after the one that announces its values."""
        return next((self.lines[at + 1 :] for at in find(self.lines, _TABLE)), ())

    def pairs(self) -> list[tuple[int, float]]:
        """Its values by year or by age."""
        rows = next((rows_after(self.lines, at) for at in find(self.lines, _TABLE)), ())
        return [(row.whole(row.words[0]), row.values(1, 1)[0]) for row in rows]


def _reports(lines: Sequence[Line]) -> dict[str, list[_Report]]:
    reports = defaultdict(list)
    for block in split_at(lines, r"\*(?!end)"):
        ends = find(block, r"\*end")
        if not ends:
            raise cut_short(block, f"the end of {block[0].text[:60]}")
        if match := _HEADING.match(block[0].text):
            label = match["label"] or match["old_label"] or ""
            reports[match["type"] or match["old_type"]].append(_Report(label, block[1 : ends[0]]))
    return reports


def _objective(report: _Report) -> Iterator[dict[str, Any]]:
    """Casal2 gives a term for each year and element, which are summed here."""
    totals: dict[tuple[str, str], float] = defaultdict(float)
    for line in report.table() or report.lines:
        *parts, last = line.words[0].rstrip(":").split("->")
        if parts:
            kind = _KINDS.get(parts[0], "penalty")
            name = re.sub(r"-\d{4}$", "", parts[1] if kind == "likelihood" and parts[1:] else last)
            totals[kind, elements([name], 1)[0][0] if kind == "prior" else name] += line.values(
                1, 1
            )[0]
    for (kind, name), value in totals.items():
        prior = (
            {"component": parameter_row(name)["family"], "imported": name}
            if kind == "prior"
            else {}
        )
        yield {"component": name, "kind": kind, "value": value} | prior


def _recruitment(report: _Report, output: Output) -> None:
    for key in ("b0", "r0"):
        if line := report.line(key):
            output.add_quantity(key, [None], line.values(1, 1))
    classes = report.years("spawn_event_year", "ycs_years")
    entering = report.years("model_year") or [
        year + sum(report.years("ssb_offset")) for year in classes
    ]
    if classes and (
        line := report.line("standardised_recruitment_multipliers", "standardised_ycs")
    ):
        output.add_quantity("ycs", classes, line.values(1, len(classes)))
    if entering and (line := report.line("recruits", "Recruits")):
        output.add_quantity("recruitment", entering, line.values(1, len(entering)))


def _fishing(report: _Report, output: Output) -> None:
    years = report.years("year")
    names = {
        "catch": "catch",
        "actual_catch": "catch_taken",
        "exploitation_rate": "exploitation",
        "fishing_pressure": "pressure",
    }
    series = defaultdict(list)
    for line in report.lines if years else ():
        if (match := re.match(r"(\w+)\[(.*)\]:", line.text)) and match[1] in names:
            series[match[1]].append(line.values(1, len(years)))
            output.add_fishery(match[2], names[match[1]], years, series[match[1]][-1])
    for name, quantity, combine in (
        ("actual_catch", "catch", sum),
        ("fishing_pressure", "exploitation", max),
    ):
        if series[name]:
            output.add_quantity(quantity, years, map(combine, zip(*series[name], strict=True)))


def _observation(report: _Report, output: Output) -> None:
    table = report.table()
    needed = {"year", "category", "age", "length", "observed", "expected", "adjusted_error"}
    if len(table) < 2 or not needed <= set(table[0].words):
        output.notes.append(f"The fits to {report.label} are of a kind that is not read.")
        return
    kind = report.word("observation_type").rpartition("_")[2]
    kind = kind if kind in ("age", "length") else "index"
    likelihood = report.word("likelihood")
    error = {"multinomial": "n", "lognormal": "cv"}.get(likelihood)
    heading, *rows = table
    cells = []
    for row in rows:
        if len(row.words) != len(heading.words):
            raise row.fault(f"It has {len(row.words)} values, where {len(heading.words)} belong.")
        given = dict(zip(heading.words, row.words, strict=True))
        cell: dict[str, Any] = {key: row.value(given[key]) for key in ("observed", "expected")}
        cell |= {
            "year": row.whole(given["year"]),
            "category": None if "+" in given["category"] else given["category"],
        }
        if kind != "index":
            cell[kind] = row.whole(given[kind]) if kind == "age" else row.value(given[kind])
        cells.append(cell | ({error: row.value(given["adjusted_error"])} if error else {}))
    output.add_dataset(report.label, kind, likelihood or "other", cells)


def _numbers(reports: Sequence[_Report], output: Output) -> None:
    """The partition at the end of the first step that is reported."""
    for report in reports:
        if report.table() and report.label == reports[0].label and report.years("year"):
            heading, *rows = report.table()
            ages = [heading.whole(word) for word in heading.words[1:]]
            output.rows["numbers"] += [
                {
                    "year": report.years("year")[0],
                    "category": row.words[0],
                    "age": age,
                    "mode": value,
                }
                for row in rows
                for age, value in zip(ages, row.values(1, len(ages)), strict=True)
            ]


def read_log(lines: Sequence[Line], output: Output) -> None:
    """Add every report that has a counterpart in our tables."""
    reports = _reports(lines)
    biomasses = [r for r in reports["derived_quantity"] if r.pairs()]
    if not biomasses:
        raise cut_short(lines, "any derived quantity, such as SSB")
    recruits = [r for r in reports["process"] if r.word("type").startswith("recruitment")]
    wanted = [r.word("ssb") for r in recruits] + [
        r.label for r in biomasses if "ssb" in r.label.lower()
    ]
    ssb = next((r for label in wanted for r in biomasses if r.label == label), None)
    if ssb is None:
        output.warnings.append(
            f"No report is named as the SSB, so {biomasses[0].label} is taken for it."
        )
    output.add_quantity("ssb", *zip(*(ssb or biomasses[0]).pairs(), strict=True))
    if len(recruits) > 1 or len(reports["objective_function"]) > 1:
        output.warnings.append("The log has several stocks or sets of values. The first is read.")
    output.facts["units"] = "t"
    for at in find(lines[:8], r"Version: v"):
        output.facts["version"] = lines[at].words[1][1:]
    if any("-r" in lines[at].words for at in find(lines[:5], "Call:")):
        output.facts["method"] = "evaluated"
    for report in reports["objective_function"][:1]:
        output.rows["objective"] = list(_objective(report))
    for report in reports["estimate_value"][:1]:
        for names, values in zip(report.table()[:1], report.table()[1:2], strict=False):
            named = elements(names.words, len(values.words))
            output.rows["parameters"] = [
                parameter_row(*name) | {"mode": value}
                for name, value in zip(named, values.values(count=len(named)), strict=True)
            ]
    for report in recruits[:1]:
        _recruitment(report, output)
    first = {kind: {r.label: r for r in reversed(found)} for kind, found in reports.items()}
    for report in reversed(first.get("process", {}).values()):
        _fishing(report, output)
    for report in reversed(first.get("observation", {}).values()):
        _observation(report, output)
    for report in reversed(first.get("selectivity", {}).values()):
        keys = {"curve": "selectivity", "label": report.label}
        output.rows["curves"] += [
            keys | {"age": age, "mode": value} for age, value in report.pairs()
        ]
    _numbers(reports["partition"], output)
