"""The samples and the models of the growth document."""

from __future__ import annotations

import polars as pl

from yearclass.report import blocks as b
from yearclass.report import formatting as f
from yearclass.report import reading
from yearclass.report.assessment import Assessment
from yearclass.report.sections.parts import Pieces, described, in_run, see, table
from yearclass.results.fit import Fit
from yearclass.spec.growth import METHODS


def sex_title(sex: str | None) -> str:
    """A sex for the start of a line."""
    return "All fish" if not sex else f"Sex {sex}" if sex[0].isdigit() else f.capitalised(sex)


def method_title(fit: Fit) -> str:
    """The name of a run's model."""
    return METHODS[fit.provenance["growth_method"]]


def _span(values: pl.Series) -> str:
    return f.interval(min(values), max(values), f.given)


def samples(assessment: Assessment) -> Pieces:
    """How many fish there are, and any that were left out."""
    fish, data = assessment.rows("samples"), assessment.rows("datasets").row(0, named=True)
    source = f" Source: {data['source'].rstrip('.')}." if data["source"] else ""
    count = f.counted(int(fish["fish"].sum()), "aged fish", "aged fish")
    more = [*described(assessment, "samples"), *assessment.fit.provenance.get("notes", [])]
    yield b.Paragraph([f"The data are {count}", see("tbl-samples"), f".{source} {' '.join(more)}"])
    rows = [
        [
            sex_title(own["category"][0]),
            f.decimals(int(own["fish"].sum()), 0),
            _span(own["age"].round(2)),
            _span(own["length"]),
            f.spans(reading.distinct(own, "year")),
        ]
        for own in fish.partition_by("category")
    ]
    headers = ["Sex", "Fish", "Ages", reading.class_title(assessment.fit, "length"), "Years"]
    caption = f"The aged fish{in_run(assessment)}."
    yield from table("tbl-samples", headers, rows, caption, left=(0, 4))


def _priors(assessment: Assessment) -> Pieces:
    rows = []
    for row in assessment.rows("parameters", group="growth").to_dicts():
        moments = ""
        if row["prior_mean"] is not None:
            moments = (
                f", with mean {f.given(row['prior_mean'])} and s.d. {f.number(row['prior_sd'])}"
            )
        bounds = f.interval(row["lower_bound"], row["upper_bound"], f.given)
        rows.append([row["title"], f.capitalised(row["prior"]) + moments, bounds, row["source"]])
    for row in assessment.rows("fixed", group="growth").to_dicts():
        rows.append([row["title"], f"Fixed at {f.given(row['value'])}", "", row["source"]])
    caption = f"The parameters of the curve{in_run(assessment)}, and their priors."
    headers = ["Parameter", "Prior", "Bounds", "Source"]
    yield from table("tbl-priors", headers, rows, caption, left=(0, 1, 3))


def models(assessment: Assessment) -> Pieces:
    """The curve, each run's model, and the priors."""
    yield b.Paragraph(
        [
            "The models are those of Hillary, Day and Haddon. The median length at age ",
            b.Maths("a"),
            " follows a von Bertalanffy curve, whose parameters have priors",
            see("tbl-priors"),
            ".",
        ]
    )
    yield b.Equation(r"\hat{l}_a = L_\infty \left(1 - e^{-k (a - t_0)}\right)", "eq-curve")
    items: list[b.Text] = []
    for run, fit in assessment.runs.items():
        said = reading.rows(fit, "description", topic="model")["text"].to_list()
        own = set(fit.provenance["notes"]) - set(assessment.fit.provenance["notes"])
        said += [note for note in fit.provenance["notes"] if note in own]
        items.append([b.Strong(method_title(fit)), f" (the run {run}). ", " ".join(said)])
    yield b.List(items)
    yield from _priors(assessment)
