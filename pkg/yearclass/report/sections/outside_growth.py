"""Growth inside an assessment against growth outside it, and the pool over growth draws."""

from __future__ import annotations

from functools import partial

import polars as pl

from yearclass.report import blocks as b
from yearclass.report import formatting as f
from yearclass.report import reading
from yearclass.report.assessment import Assessment
from yearclass.report.charts import growth as charts
from yearclass.report.reading import distinct
from yearclass.report.sections.parts import Pieces, Plot, doubts, in_run, see, symbols, table
from yearclass.wording import listed

_USES = {
    "fixed": "is fixed at the medians of {}, so that its uncertainty is in no interval here",
    "prior": "is estimated with a joint prior from {}, so that the other data can pull on it",
    "pooled": "is fixed at the medians of {}, and the assessment is also refitted over its draws",
    "compare": "is set without {}, which is shown only for comparison",
}
_PROFILE_ROWS = 9


def _compared(assessment: Assessment) -> Pieces:
    inside = {row["parameter"]: row for row in assessment.rows("parameters").to_dicts()}
    inside |= {
        name: {"mode": v} for name, v in assessment.rows("fixed")["parameter", "value"].rows()
    }
    rows, apart = [], []
    for row in assessment.rows("outside_growth").to_dicts():
        own, title = inside[row["parameter"]], assessment.titles[row["parameter"]]
        rows.append([title, f.estimate(row), f.estimate(own)])
        if row.get("lower") is not None and not row["lower"] <= f.point(own) <= row["upper"]:
            apart.append(title[0].lower() + title[1:])
    if apart:
        yield b.Callout(
            f"The assessment's value is outside the growth fit's 95% interval for {listed(apart)}. "
            "If that value is estimated, data that say little about growth may be pulling on it.",
            title="Growth differs",
        )
    caption = (
        f"Growth outside and inside the assessment{in_run(assessment)}, as mean length. Brackets "
        "hold 95% intervals, after the median."
    )
    headers = ["Parameter", charts.OUTSIDE, charts.INSIDE]
    yield from table("tbl-growth-outside", headers, rows, caption)
    yield Plot(
        "fig-growth-outside",
        partial(charts.inside_and_outside, assessment.fit),
        f"Mean length at age at spawning{in_run(assessment)}, inside the assessment and from the "
        "growth fit. Any band is a 95% interval of the mean.",
        "Mean length against age, in the assessment and from the growth fit.",
    )


def _pull(assessment: Assessment, name: str) -> Pieces:
    """Table 2 of Hillary, Day and Haddon."""
    points = assessment.rows("profile", parameter=name)
    others = {"prior": "Priors", "penalty": "Penalties", "total": "Total"}
    part = pl.col("kind").replace_strict(others, default=pl.col("component")).alias("part")
    sums = points.group_by("kind", part, "value", maintain_order=True).agg(
        pl.col("objective").sum()
    )
    change = pl.col("objective") - pl.col("objective").min().over("kind", "part")
    values, mode = distinct(points, "value"), points.filter("at_mode")["value"].to_list()
    shown = sorted({*values[:: -(-len(values) // _PROFILE_ROWS)], values[-1], *mode})
    unconverged = points.filter(~pl.col("converged"))["value"].to_list()
    sums = sums.with_columns(change=change).filter(pl.col("value").is_in(shown))
    if sums.filter(pl.col("change") >= 0.05, kind="likelihood").is_empty():
        yield b.Paragraph(
            f"{assessment.titles.get(name, name)}: no data pull on it. With no data on lengths "
            "it only scales the weights, and the number of recruits makes up for that."
        )
    rows = [
        [own["part"][0], *(f.decimals(value, 1) for value in own.sort("value")["change"])]
        for own in sums.partition_by("kind", "part")
    ]
    headers = [f.number(v) + "*" * (v in mode) + "†" * (v in unconverged) for v in shown]
    caption = (
        f"{assessment.titles.get(name, name)}: each part of the objective at these values, less "
        "its own least. A zero marks the value that those data prefer. * The run's own value."
        + " † The search did not converge."
        * bool(set(unconverged) & set(shown))
    )
    yield from table(b.identifier("tbl", "pull", name), ["Component", *headers], rows, caption)


def _profiles(assessment: Assessment) -> Pieces:
    def of_linf(name: str) -> list[str]:
        names = distinct(assessment.rows(name), "parameter")
        return [name for name in names if name.partition("[")[0] == "linf"]

    if profiled := of_linf("profile"):
        words = "A profile on the asymptotic length shows which data pull on it"
        yield b.Paragraph([words, see("tbl-pull", "fig-profile-linf"), "."])
        yield from doubts(assessment, "profile")
        for name in profiled:
            yield from _pull(assessment, name)
    elif names := of_linf("outside_growth"):
        words = "No profile on the asymptotic length was made. To see which data pull on it, add "
        yield b.Paragraph([words, b.Code(f'[profile."{names[0]}"]'), " to the project."])


def _pooled(assessment: Assessment) -> Pieces:
    pooled, standing = assessment.rows("pooled"), assessment.studies.get("growth_refits")
    if pooled.is_empty():
        if standing and standing.asked:
            words: b.Text = [
                "The refits have not been done. ",
                b.Code(assessment.command("run")),
                " does them.",
            ]
            yield b.Callout(words, title="Growth is still fixed")
        return
    refits = assessment.rows("growth_refits")["refit"].n_unique()
    yield b.Paragraph(
        [
            f"The assessment was sampled again at each of {refits} draws of growth, and the "
            "draws were pooled with equal weight",
            see("tbl-pooled", "fig-pooled"),
            ". So its data do not feed back into growth.",
        ]
    )
    yield from doubts(assessment, "growth_refits")
    rows, wanted = [], pl.col("quantity").is_in(["b0", "r0", "ssb", "depletion"])
    for row in pooled.filter(
        wanted, pl.col("year").fill_null(assessment.year) == assessment.year
    ).to_dicts():
        style = f.percent if row["quantity"] == "depletion" else f.number
        title = assessment.titles[reading.name_of(row)]
        fixed = {end: row[f"fixed_{end}"] for end in ("median", "lower", "upper")}
        unit = reading.unit_of(assessment.fit, row["quantity"])
        estimates = f.estimate(fixed, style), f.estimate(row, style), f.decimals(row["widening"])
        rows.append([symbols(reading.with_unit(title, unit)), *estimates])
    caption = (
        "Medians and 95% intervals with growth fixed, and pooled over growth draws. Widening is "
        "the ratio of the intervals' widths."
    )
    yield from table(
        "tbl-pooled", ["Quantity", "Growth fixed", "Pooled", "Widening"], rows, caption
    )
    yield Plot(
        "fig-pooled",
        partial(charts.pooled_biomass, assessment.fit),
        "Spawning biomass with growth fixed, and pooled over growth draws. The lines are medians, "
        "and the bands 95% intervals.",
        "Spawning biomass by year, with growth fixed and pooled over growth draws.",
    )


def outside_growth(assessment: Assessment) -> Pieces:
    """Nothing, unless the assessment names a growth fit."""
    curves = assessment.rows("outside_lengths")
    if curves.is_empty():
        return
    uses = curves["use", "file"].unique(maintain_order=True).rows()
    said = "; elsewhere it ".join(
        _USES[use].format(f"the growth fit in {file}") for use, file in uses
    )
    yield b.Paragraph([f"Growth {said}", see("tbl-growth-outside", "fig-growth-outside"), "."])
    yield from _compared(assessment)
    yield from _profiles(assessment)
    yield from _pooled(assessment)
