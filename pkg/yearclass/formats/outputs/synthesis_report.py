"""Stock Synthesis's Report.sso, with a small reader for each section."""

from __future__ import annotations

import math
import re
from collections import defaultdict
from collections.abc import Mapping, Sequence
from typing import Any

from yearclass.formats.outputs.lines import Line, find
from yearclass.formats.outputs.output import Output
from yearclass.formats.outputs.synthesis_sections import SEXES, Row, rows_of, sections

_THOUSANDS = 1000
"""Stock Synthesis counts fish in thousands."""
_DERIVED = {"SSB": "ssb", "Recr": "recruitment", "F": "fishing_mortality"}
_SIZES = {"SSB_Virgin": "b0", "Recr_Virgin": "r0", "SSB_Initial": "b_initial"}
_YIELDS = {
    "Dead_Catch_MSY": ("msy", "Maximum sustainable yield (MSY)"),
    "SSB_MSY": ("b_msy", "Spawning biomass at MSY (B_MSY)"),
    "annF_MSY": ("f_msy", "Fishing mortality at MSY (F_MSY)"),
}
_BY_FLEET = {
    "Survey": ("Surv", "{}"),
    "Length_comp": ("Length", "{} lengths"),
    "Age_comp": ("Age", "{} ages"),
}
_PRIORS = ("Recruitment", "InitEQ_Regime", "Forecast_Recruitment", "Parm_priors", "Parm_devs")
_PENALTIES = ("Parm_softbounds", "Crash_Pen", "F_Ballpark")
_BIOLOGY = {"Len_Beg": "length", "Wt_Beg": "weight", "M": "natural_mortality"}


def _estimate(
    row: Row, deviation: str, scale: float = 1, least: float = -math.inf
) -> dict[str, float]:
    value = row.value("Value") * scale
    reach = 1.96 * scale * (row.value(deviation) if deviation in row.cells else 0)
    interval = {"lower": max(value - reach, least), "upper": value + reach} if reach > 0 else {}
    return {"mode": value} | interval


class Report:
    """The definitions that the other sections are read by."""

    def __init__(self, lines: Sequence[Line], output: Output) -> None:
        self._sections, self._output = sections(lines), output
        definitions = self._sections["DEFINITIONS"]
        settings = {line.words[0].rstrip(":"): line for line in definitions}

        def whole(name: str) -> int:
            line = settings.get(name, definitions[0])
            return line.whole(
                line.words[1] if name in settings and line.words[1:] else f"no {name}"
            )

        self.years = range(whole("Start_year"), whole("End_year") + 1)
        self.sexed, self.seasonal = whole("N_sexes") > 1, whole("N_seasons") > 1
        self.fleets = {
            row["Fleet"]: row["Fleet_name"] for row in rows_of(definitions, r"Fleet\s+fleet_type")
        }
        self.dirichlet = bool(
            find(self._sections.get("PARAMETERS", ()), r"\d+ ln\((DM_theta|EffN_mult)")
        )
        version = re.match(r"#V([\d.]+)", lines[0].text)
        output.facts |= {
            "version": version[1] if version else None,
            "units": "t",
            "length_units": "cm",
            "estimator": "penalised likelihood estimate",
            "years": [self.years[0], self.years[-1]] if self.years else None,
        }
        output.notes.append(
            "Intervals are 1.96 asymptotic standard deviations on each side. Numbers of fish are "
            "multiplied out from thousands, and spawning biomass is in the model's own units."
        )
        for line in (lines[at] for at in find(lines, r"Convergence_Level: \S")[:1]):
            if (gradient := line.value(line.words[1])) > 0.01:
                output.warnings.append(
                    f"Stock Synthesis ended with a gradient of {gradient:.3g}, so it may not be "
                    "at the optimum."
                )

    def _rows(self, section: str, heading: str, start: str = r"-?\d") -> list[Row]:
        return list(rows_of(self._sections.get(section, ()), heading, start))

    def sex(self, row: Row) -> str | None:
        """The category of a row."""
        return SEXES.get(row["Sex"]) if self.sexed else None

    def read(self) -> None:
        """Add every section that has a counterpart in our tables."""
        self._derived()
        self._objective()
        self._parameters()
        self._time_series()
        self._indices()
        self._selectivities()
        self._biology()
        self._numbers()

    def _derived(self) -> None:
        for row in self._rows("DERIVED_QUANTITIES", r"(?i)Label\s+Value", r"\S+\s+\S"):
            label = row.line.words[0]
            stem, _, year = label.rpartition("_")
            estimate = _estimate(row, "StdDev", _THOUSANDS if stem == "Recr" else 1, least=0)
            if label in _SIZES:
                self._output.rows["quantities"].append(
                    {"quantity": _SIZES[label], "year": None} | estimate
                )
            elif stem in _DERIVED and year.isdecimal() and int(year) in self.years:
                self._output.rows["quantities"].append(
                    {"quantity": _DERIVED[stem], "year": int(year)} | estimate
                )
            elif label in _YIELDS:
                quantity, title = _YIELDS[label]
                self._output.rows["yields"].append(
                    {
                        "quantity": quantity,
                        "estimate": estimate.pop("mode"),
                        **estimate,
                        "estimator": "mode",
                        "title": title,
                    }
                    | {
                        "units": "" if quantity == "f_msy" else "t",
                        "definition": f"{label}, as Stock Synthesis printed it.",
                    }
                )

    def _objective(self) -> None:
        lines = self._sections.get("LIKELIHOOD", ())
        by_fleet = {line.words[0].rstrip(":"): line for line in lines}
        for row in rows_of(lines, r"Component\s", r"[A-Za-z]\S*\s+\S"):
            name, value = row["Component"], row.line.value(row.line.words[1])
            kind = "prior" if name in _PRIORS else "penalty" if name in _PENALTIES else "likelihood"
            terms = {name.replace("_", " "): value}
            stem, label = _BY_FLEET.get(name, ("", ""))
            if {f"{stem}_like", f"{stem}_lambda"} <= by_fleet.keys():
                likes, lambdas = (
                    by_fleet[f"{stem}_{part}"].values(2, len(self.fleets))
                    for part in ("like", "lambda")
                )
                weighted = zip(self.fleets.values(), likes, lambdas, strict=True)
                terms = {label.format(fleet): like * weight for fleet, like, weight in weighted}
            if name != "TOTAL" and "info_only" not in name:
                self._output.rows["objective"] += [
                    {"component": c, "kind": kind, "value": v} for c, v in terms.items() if v
                ]

    def _parameters(self) -> None:
        for row in self._rows("PARAMETERS", r"Num\s+Label"):
            label = row["Label"]
            family = re.sub(r"_\d+$", "", label) if row.cells.get("Status") == "act" else label
            names = {
                "parameter": label,
                "title": label.replace("_", " "),
                "family": family,
                "group": label.partition("_")[0],
            }
            if row["Active_Cnt"] == "_":
                self._output.rows["fixed"].append(names | {"value": row.value("Value")})
            else:
                bounds = {"lower_bound": row.value("Min"), "upper_bound": row.value("Max")}
                bounded = {"at_bound": row.cells.get("Status") in ("LO", "HI")}
                self._output.rows["parameters"].append(
                    names | _estimate(row, "Parm_StDev") | bounds | bounded
                )

    def _time_series(self) -> None:
        biomass: dict[int, float] = defaultdict(float)
        for row in self._rows("TIME_SERIES", r"Area\s+Yr"):
            if row["Era"] == "TIME" and row["Seas"] == "1":
                biomass[row.whole("Yr")] += row.value("Bio_all")
        self._output.add_quantity("biomass", biomass, biomass.values())
        catches: dict[str, dict[int, float]] = defaultdict(lambda: dict.fromkeys(self.years, 0.0))
        for row in self._rows("CATCH", r"Fleet\s+Fleet_Name"):
            if row["Yr"].isdecimal() and row.whole("Yr") in self.years:
                catches[row["Fleet_Name"]][row.whole("Yr")] += row.value("ret_bio")
        for fleet, catch in catches.items():
            self._output.add_fishery(fleet, "catch", list(catch), list(catch.values()))
        if catches:
            self._output.add_quantity(
                "catch", self.years, (sum(c[y] for c in catches.values()) for y in self.years)
            )

    def _indices(self) -> None:
        indices = defaultdict(list)
        for row in self._rows("INDEX_2", r"Fleet\s+Fleet_name"):
            label = row["Fleet_name"] + (f", season {row['Seas']}" if self.seasonal else "")
            cell = {
                "year": row.whole("Yr"),
                "observed": row.value("Obs"),
                "expected": row.value("Exp"),
            }
            indices[label].append(cell | {"dispersion": row.value("SE"), "used": row["Use"] == "1"})
        errors = {
            row["Fleet_name"]: row.cells.get("survey_error")
            for row in self._rows("DEFINITIONS", r"Fleet\s+fleet_type")
        }
        for label, cells in indices.items():
            lognormal = errors.get(label.partition(", season")[0]) == "0"
            for cell in cells if lognormal else ():
                cell["cv"] = math.sqrt(math.expm1(min(cell["dispersion"], 10) ** 2))
            self._output.add_dataset(label, "index", "lognormal" if lognormal else "other", cells)

    def _curve(self, keys: Mapping[str, Any], axis: str, values: Mapping[float, float]) -> None:
        self._output.rows["curves"] += [
            {**keys, axis: int(at) if axis == "age" else at, "mode": value}
            for at, value in values.items()
        ]

    def _selectivities(self) -> None:
        """Those of the last year that has them, at age, with any selection by length included."""
        latest: dict[tuple[str, str | None], Row] = {}
        for row in self._rows("AGE_SELEX", r"Factor\s+Fleet", r"\S+\s+\d"):
            if row["Factor"] == "Asel2" and row.whole("Yr") in self.years and row["Seas"] == "1":
                latest[row["Fleet"], self.sex(row)] = row
        for (fleet, sex), row in latest.items():
            self._curve(
                {"curve": "selectivity", "label": self.fleets.get(fleet, fleet), "category": sex},
                "age",
                row.by_class(),
            )

    def _biology(self) -> None:
        firsts: dict[str, str] = {}
        for row in self._rows("Biology_at_age_in_endyr", r"Seas\s+Morph"):
            if row["Seas"] == "1" and firsts.setdefault(row["Sex"], row["Morph"]) == row["Morph"]:
                for column, curve in _BIOLOGY.items():
                    tonnes = 1e-3 if curve == "weight" else 1
                    self._curve(
                        {"curve": curve, "category": self.sex(row)},
                        "age",
                        {row.whole("int_Age"): row.value(column) * tonnes},
                    )

    def _numbers(self) -> None:
        """At the start of each year, over all areas and growth patterns."""
        numbers: dict[tuple[int, str | None, int], float] = defaultdict(float)
        for row in self._rows("NUMBERS_AT_AGE", r"Area\s+Bio_Pattern"):
            if (row["Era"], row["Beg/Mid"], row["Seas"]) == ("TIME", "B", "1"):
                for age, value in row.by_class().items():
                    numbers[row.whole("Yr"), self.sex(row), int(age)] += value * _THOUSANDS
        self._output.rows["numbers"] = [
            {"year": year, "category": sex, "age": age, "mode": value}
            for (year, sex, age), value in numbers.items()
        ]
