"""A CASAL log: its objective, parameters, fits and quantities, or its yields or profile."""

from __future__ import annotations

import re
from collections.abc import Sequence
from typing import Any

from yearclass.formats.outputs.casal_fits import read_fits
from yearclass.formats.outputs.casal_quantities import read_quantities
from yearclass.formats.outputs.casal_values import profiled, setting_beside
from yearclass.formats.outputs.lines import Line, cut_short, find, split_at
from yearclass.formats.outputs.naming import parameter_row
from yearclass.formats.outputs.output import Output

_START = "Start extracting output from here"
_YIELDS = {
    "MSY": ("msy", "Maximum sustainable yield (MSY)"),
    "B_MSY": ("b_msy", "Spawning biomass at MSY (B_MSY)"),
    "MCY": ("mcy", "Maximum constant yield (MCY)"),
    "B_MCY": ("b_mcy", "Mean spawning biomass at MCY (B_MCY)"),
    "F_CAY": ("f_cay", "Fishing rate for CAY (F_CAY)"),
    "MAY": ("may", "Maximum average yield (MAY)"),
    "B_MAY": ("b_may", "Mean spawning biomass at MAY (B_MAY)"),
    "CAY": ("cay", "Current annual yield (CAY)"),
}


def _between(lines: Sequence[Line], start: str, end: str) -> Sequence[Line]:
    """The lines after the first that starts so, up to the next that starts as `end` does."""
    for at in find(lines, start)[:1]:
        rest = lines[at + 1 :]
        return rest[: next(iter(find(rest, end)), len(rest))]
    return ()


def _objective(run: Sequence[Line]) -> list[dict[str, Any]]:
    """CASAL lists the observations, then the priors, and then the penalties."""
    observations = {line.text for line in _between(run, "The observations are:", "Fits follow")}
    rows: list[dict[str, Any]] = []
    for line in _between(run, "Components :", r"(?!\S+\s+[-+]?\d\S*$)"):
        name, value = line.words[0], line.values(1, 1)[0]
        if name.startswith("prior_on_"):
            imported = re.sub(r"^q_(.*)", r"q[\1].q", name.removeprefix("prior_on_"))
            rows.append(
                {
                    "component": parameter_row(imported)["family"],
                    "kind": "prior",
                    "value": value,
                    "imported": imported,
                }
            )
        else:
            is_data = (
                name in observations
                if observations
                else all(row["kind"] == "likelihood" for row in rows)
            )
            rows.append(
                {"component": name, "kind": "likelihood" if is_data else "penalty", "value": value}
            )
    [total] = [run[at] for at in find(run, "Objective function :")[:1]]
    stated, sizes = total.values(3, 1)[0], [abs(row["value"]) for row in rows]
    if abs(sum(row["value"] for row in rows) - stated) > 1e-4 * sum(sizes) + 1e-6:
        raise total.fault("The components below do not add up to this: some are missing.")
    return rows


def _parameters(run: Sequence[Line], year_classes: Sequence[int]) -> list[dict[str, Any]]:
    rows = []
    listing = _between(run, _START, "In a format suitable|Objective function :")
    for at in find(listing, "current value"):
        name, values = listing[at - 1].words[0], listing[at].values(2)
        bounds = [line.values(2, len(values)) for line in listing[at + 1 : at + 3]]
        if len(bounds) < 2:
            raise listing[at].fault("Its bounds should follow.")
        listed = listing[at].text.startswith("current values")
        for position, (value, lower, upper) in enumerate(
            zip(values, *bounds, strict=True), start=1
        ):
            if lower < upper:
                row = parameter_row(name, str(position) if listed else "", year_classes)
                on_bound = min(abs(value - end) - 1e-3 * abs(end) for end in (lower, upper)) <= 0
                rows.append(
                    row
                    | {
                        "mode": value,
                        "lower_bound": lower,
                        "upper_bound": upper,
                        "at_bound": on_bound,
                    }
                )
    return rows


def read_profile(lines: Sequence[Line], output: Output) -> None:
    """Add the profile in a log of several sets of values, if a parameter steps evenly in them."""
    runs = _runs(lines)
    best = _best(runs)
    sets = [_parameters(run, ()) for run in runs]
    column = profiled([[row["mode"] for row in rows] for rows in sets])
    if column is None:
        return
    named = {key: sets[0][column][key] for key in ("parameter", "title")}
    points = []
    for at, run in enumerate(runs):
        terms = _objective(run)
        terms.append(
            {"component": "total", "kind": "total", "value": sum(term["value"] for term in terms)}
        )
        point = named | {
            "value": sets[at][column]["mode"],
            "converged": True,
            "at_mode": at == best,
        }
        points += [
            point | {"component": t["component"], "kind": t["kind"], "objective": t["value"]}
            for t in terms
        ]
    for point in points:
        least = min(
            other["objective"] for other in points if other["component"] == point["component"]
        )
        output.rows["profile"].append(point | {"change": point["objective"] - least})


def _runs(lines: Sequence[Line]) -> list[Sequence[Line]]:
    """The part of the log for each set of parameter values, each checked to be whole."""
    runs = list(split_at(lines, _START)) or [lines]
    asked = any("-q" in lines[at].words for at in find(lines[:5], "Call:"))
    for run in runs:
        if not find(run, "Objective function :"):
            raise cut_short(run, "the objective function")
        if (asked or find(run, "Output quantities start")) and not find(
            run, "Output quantities finish"
        ):
            raise cut_short(run, "the end of its output quantities")
    return runs


def read_yields(lines: Sequence[Line], output: Output) -> None:
    """Add the results of `casal -Y`."""
    for at in find(lines, r"\w+\s+=\s+\S+$"):
        if (name := lines[at].words[0]) in _YIELDS:
            quantity, title = _YIELDS[name]
            output.rows["yields"].append(
                {
                    "quantity": quantity,
                    "estimate": lines[at].values(2, 1)[0],
                    "estimator": "mode" if "MSY" in name else "simulation",
                    "units": "" if name == "F_CAY" else output.facts["units"],
                    "title": title,
                    "definition": f"{name}, as CASAL printed it.",
                }
            )
    if not output.rows["yields"]:
        raise cut_short(lines, "any yield")


def read_header(lines: Sequence[Line], output: Output) -> None:
    """Record the version, and whether biomass is in tonnes or in fish."""
    for at in find(lines[:6], r"v\d"):
        output.facts["version"] = lines[at].words[0][1:].partition("-")[0]
    output.facts["units"] = "fish" if find(lines, "Note, this is a weightless") else "t"


def _best(runs: Sequence[Sequence[Line]]) -> int:
    totals = [sum(row["value"] for row in _objective(run)) for run in runs]
    return totals.index(min(totals))


def read_log(lines: Sequence[Line], output: Output) -> None:
    """Add the results of `casal -e` or `casal -r`."""
    runs = _runs(lines)
    run = runs[_best(runs)]
    if any("-r" in lines[at].words for at in find(lines[:5], "Call:")):
        output.facts["method"] = "evaluated"
    for at in find(lines, r"Minimiser .*(fail|unclear|maximum)")[-1:]:
        output.warnings.append(f'CASAL reported: "{lines[at].text}".')
    output.rows["objective"] = _objective(run)
    first_age = setting_beside(lines[0].file, "population.csl", "@min_age")
    read_quantities(
        _between(run, "Output quantities start", "Output quantities finish"), output, first_age
    )
    read_fits(_between(run, "Fits follow:", "Output quantities start|Unused parameters"), output)
    year_classes = [row["year"] for row in output.rows["quantities"] if row["quantity"] == "ycs"]
    output.rows["parameters"][:0] = _parameters(run, year_classes)
    if len(runs) > 1:
        output.notes.append(f"Of the log's {len(runs)} sets of values, the best is reported.")
        read_profile(lines, output)
