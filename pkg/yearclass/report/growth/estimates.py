"""The results in the growth document."""

from __future__ import annotations

from functools import partial

from yearclass.analysis.growth_models import growth_models
from yearclass.models.growth.curve import NUMBERS
from yearclass.models.parameters import named
from yearclass.report import blocks as b
from yearclass.report import formatting as f
from yearclass.report import reading
from yearclass.report.assessment import Assessment
from yearclass.report.charts import distributions
from yearclass.report.charts import growth as charts
from yearclass.report.growth.checks import misfits
from yearclass.report.growth.methods import method_title, sex_title
from yearclass.report.sections import front
from yearclass.report.sections.parts import (
    Pieces,
    Plot,
    described,
    doubts,
    drawn_as,
    in_run,
    notes_of,
    see,
    table,
    tabled_as,
)

_SYMBOLS = {"linf": r"L_\infty", "k": "k", "t0": "t_0", "sigma": r"\sigma"}
_SPR = "ssb_per_recruit"


def _lost(assessment: Assessment) -> str:
    rows = assessment.rows("fixed_k", quantity=_SPR).to_dicts()
    if not rows or rows[0]["lost"] is None:
        return ""
    before, after = (f.number(rows[0][name], 2) for name in ("cv", "fixed_cv"))
    return (
        f"Fixing k at its mode takes the c.v. of SSB per recruit from {before} to {after}, which "
        f"loses {f.decimals(100 * rows[0]['lost'], 0)}% of the uncertainty."
    )


def summary(assessment: Assessment) -> Pieces:
    """Each sex's curve, SSB per recruit, and every warning."""
    fit, facts, estimated = assessment.fit, assessment.fit.provenance, assessment.rows("parameters")
    known = {row["parameter"]: row for row in estimated.to_dicts()}
    known |= {
        name: {"mode": v} for name, v in assessment.rows("fixed")["parameter", "value"].rows()
    }
    units = {"linf": facts["length_units"], "k": "per year", "t0": "years"}
    items: list[b.Text] = []
    for sex in assessment.rows("samples")["category"].unique(maintain_order=True):
        values: list[b.Text] = [
            [b.Maths(_SYMBOLS[name]), " is ", f.estimate(known[named(name, sex or "")], unit=unit)]
            for name, unit in units.items()
        ]
        items.append([f"{sex_title(sex)}: ", values[0], ", ", values[1], ", and ", values[2], "."])
    if spr := reading.value_of(fit, _SPR):
        amount = f.estimate(spr, unit=facts["units"])
        items.append(f"Unfished SSB per recruit is {amount}. {_lost(assessment)}".strip())
    model = method_title(fit)
    yield b.Paragraph(
        f"These results are from the model “{model}”. {tabled_as(assessment, estimated)}"
    )
    yield b.List(items, slide="Growth")
    if warnings := [*front.all_warnings(assessment), *misfits(assessment)]:
        yield b.Paragraph(b.Strong("Warnings"))
        yield b.List(warnings, slide="Warnings")


def _side_by_side(assessment: Assessment) -> Pieces:
    rows = []
    for own in growth_models(assessment.runs).partition_by("run", "sex"):
        run, cells = own["run"][0], own["estimate", "cv"].rows()
        values = [f.number(mean) + (f" ({f.number(cv, 2)})" if cv else "") for mean, cv in cells]
        model = method_title(assessment.runs[run])
        rows.append([assessment.label(run), model, sex_title(own["sex"][0]), *values])
    units = assessment.fit.provenance["length_units"]
    headers: list[b.Text] = ["Run", "Model", "Sex", *(b.Maths(_SYMBOLS[name]) for name in NUMBERS)]
    headers[3] = [headers[3], f" ({units})" if units else ""]
    sampled = [fit.draws is not None for fit in assessment.runs.values()]
    caption = "The growth parameters of each run: "
    caption += "posterior means, with c.v.s in brackets." if any(sampled) else "their modes."
    caption += " A run that was not sampled has its mode." * (any(sampled) and not all(sampled))
    yield from table("tbl-growth", headers, rows, caption, (0, 1, 2), slide="The growth parameters")


def estimates(assessment: Assessment) -> Pieces:
    """The runs side by side, their curves, and the posteriors."""
    fit, names = assessment.fit, reading.key_names(assessment.fit)
    names = [name for name in names if name.partition("[")[0] in NUMBERS]
    yield b.Paragraph(
        [
            "The curves give the median length",
            see("tbl-growth", "fig-growth", "fig-posteriors"),
            ". The mean, which an assessment uses, is greater by the factor ",
            b.Maths(r"\exp(\sigma^2 / 2)"),
            ", where ",
            b.Maths(r"\sigma"),
            " is the process s.d. of log length.",
        ]
    )
    yield from _side_by_side(assessment)
    yield Plot(
        "fig-growth",
        partial(charts.growth_curves, fit, assessment.others),
        "Length at age. The points are the fish, and a larger one stands for more of them. Each "
        f"line is a run's median length. The band should hold 95% of the fish{in_run(assessment)}.",
        "The lengths of the fish against their ages, with the fitted curves.",
        slide="Length at age",
    )
    if names:
        yield Plot(
            "fig-posteriors",
            partial(distributions.posteriors, fit, names),
            f"Marginal posterior distributions{in_run(assessment)}. A wide prior is shown only "
            "near the posterior.",
            "Posterior and prior densities of the growth parameters.",
        )


def per_recruit(assessment: Assessment) -> Pieces:
    """What the uncertainty in growth does to weight, maturity and SSB per recruit."""
    fit, weights = assessment.fit, assessment.rows("curves", curve="weight")
    if weights.is_empty():
        return
    whose = f" of the {sex} curve" if (sex := weights["category"][0]) else ""
    yield b.Paragraph(
        [
            f"Each draw{whose} gives a weight and a maturity at age",
            see("fig-weight"),
            ", and from those the unfished SSB per recruit",
            see("tbl-per-recruit"),
            ". ",
            " ".join([*described(assessment, "per recruit"), _lost(assessment)]),
            *(f" {note}" for note in notes_of(assessment, "fixed_k")),
        ]
    )
    standing = assessment.studies.get("fixed_k")
    if standing and standing.asked and standing.fit is None:
        words = "What is lost by fixing k has not been worked out. "
        yield b.Callout([words, b.Code(assessment.command("run")), " adds it."], "note")
    yield from doubts(assessment, "fixed_k")
    rows = []
    for run, one in assessment.runs.items():
        if row := reading.value_of(one, _SPR):
            draws = reading.draws_of(one, _SPR)
            cv = None if draws is None else draws.std() / draws.mean()
            rows.append([assessment.label(run), f.estimate(row), f.number(cv, 2)])
    for row in assessment.rows("fixed_k", quantity=_SPR).to_dicts():
        fixed = {end: row[f"fixed_{end}"] for end in ("median", "lower", "upper")}
        label = f"{assessment.run}, with k fixed at its mode"
        rows.append([label, f.estimate(fixed), f.number(row["fixed_cv"], 2)])
    headers = ["Run", reading.with_unit("SSB per recruit", fit.provenance["units"]), "C.v."]
    caption = f"Unfished SSB per recruit. {tabled_as(assessment, weights)}"
    yield from table("tbl-per-recruit", headers, rows, caption, slide="SSB per recruit")
    yield Plot(
        "fig-weight",
        partial(charts.weight_and_maturity, fit),
        f"Weight and maturity at age{in_run(assessment)}. {drawn_as(assessment, weights)}",
        "Mean weight and the proportion mature, against age.",
    )
