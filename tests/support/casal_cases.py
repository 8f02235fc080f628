"""Real CASAL and Casal2 models, with those tools' own results as read from their files."""

import json
import math
import re
from collections import Counter
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

import polars as pl

import yearclass


class Results(NamedTuple):
    """A tool's objective by its own names, its SSB by year, and the file of their parameters."""

    terms: dict[str, float]
    total: float
    ssb: dict[int, float]
    values: Path


@dataclass(frozen=True)
class Case:
    """A model, and where its reference results are."""

    tool: str
    log: str
    values: str = ""
    """The file of parameter values, if they are not in the log."""
    fixed_ycs_cv: float = 0
    """The prior c.v. of the one fixed YCS, whose prior CASAL counts and we do not."""
    at_mode: bool = True

    @property
    def constant(self):
        """A lognormal prior with a mean of 1, at 1."""
        return math.log1p(self.fixed_ycs_cv**2) / 8


CASES = {
    "hak1_2018": Case("CASAL", "casal_mpd_objective.txt", "params_est.out", 1.1),
    "lin56_2018": Case("Casal2", "casal2_reference.json", "params_est.out"),
    "hak4_2012_cpue": Case("CASAL", "output.txt", fixed_ycs_cv=1.1, at_mode=False),
    "complex1": Case("CASAL", "CASAL-estimate.log"),
    "sbw_campbell": Case("CASAL", "estimate.log", "MPD.dat", 1.3),
    "casal2_twosex": Case("Casal2", "estimate_betadiff.log"),
}
_JSON_PRIORS = {
    "prior_on_YCS": "prior_on_recruitment.YCS",
    "prior_on_B0": "prior_on_initialization.B0",
}


def _json(folder):
    given = json.loads((folder / "casal2_reference.json").read_text())
    terms = {name: sum(years.values()) for name, years in given["objective_by_year"].items()}
    terms = {_JSON_PRIORS.get(name, name): v for name, v in (terms | given["other_terms"]).items()}
    return terms, given["total_objective"], {int(y): v for y, v in given["SSB"].items()}


def casal_log(log):
    """The terms, the total and the SSB in a CASAL log."""
    text = log.read_text()
    total, listed = re.search(
        r"Objective function : (\S+)\s+Components :\n((?:.+\n?)+)", text
    ).groups()
    terms = {name: float(value) for name, value in map(str.split, listed.strip().splitlines())}
    if not (found := re.search(r"^SSB (.*)\nyear (.*)", text, re.M)):
        return terms, float(total), _json(log.parent)[2]
    years, ssb = map(int, found[2].split()), map(float, found[1].split())
    return terms, float(total), dict(zip(years, ssb, strict=True))


def _casal2_log(log):
    text, terms = log.read_text(), Counter()
    for kind, name, value in re.findall(r"^(observation|\w*prior)->(\S+) (\S+)$", text, re.M):
        parameter = name.split("->")[-1].split("{")[0]
        terms[f"prior_on_{parameter}" if kind == "prior" else name.split("->")[0]] += float(value)
    yearly = re.search(r"\*derived_quantity\[SSB\].*?\{vector\}\n(.*?)\n\D", text, re.S)[1]
    ssb = {int(year): float(value) for year, value in map(str.split, yearly.splitlines())}
    return dict(terms), float(re.search(r"^total_score (\S+)", text, re.M)[1]), ssb


def reference_results(reference, name):
    """What the other tool found for a case."""
    case, folder = CASES[name], reference / "data/casal" / name
    log = folder / case.log
    if log.suffix == ".json":
        found = _json(folder)
    else:
        found = (casal_log if case.tool == "CASAL" else _casal2_log)(log)
    return Results(*found, folder / (case.values or case.log))


def import_case(reference, name, folder):
    """A new project for a case."""
    importer = yearclass.import_casal2 if name.startswith("casal2") else yearclass.import_casal
    return importer(reference / "data/casal" / name, folder).folder


def terms_beside(project, fit, case, results):
    """For each of the tool's terms: its kind, ours, and the tool's less any constant."""
    objective = fit.table("objective")
    ours = {name: (kind, v) for name, kind, v in objective["component", "kind", "value"].rows()}
    names = pl.read_csv(project / "imported_names.csv", infer_schema=False).drop_nulls("prior")
    rows, counted = {}, set()
    for name, value in results.terms.items():
        parameter = re.sub(r"^q_(.*)", r"q[\1].q", name.removeprefix("prior_on_"))
        own = set(names.filter(imported=parameter)["prior"]) or {name}
        value -= case.constant if parameter == "recruitment.YCS" else 0
        rows[name] = ours[min(own)][0], sum(ours[part][1] for part in own), value
        counted |= own
    rest = sum(abs(value) for name, (_, value) in ours.items() if name not in counted)
    return rows | ({"(terms that it lacks)": ("penalty", rest, 0.0)} if rest > 1e-6 else {})


def quantity(fit, name, column="mode"):
    """A quantity by year. One that has no year is under None."""
    return dict(fit.table("quantities").filter(quantity=name)["year", column].iter_rows())


def worst_ssb(fit, results):
    """The greatest relative difference in SSB, over all the years."""
    ours = quantity(fit, "ssb")
    assert ours.keys() == results.ssb.keys()
    return max((ours[year] / value - 1 for year, value in results.ssb.items()), key=abs)
