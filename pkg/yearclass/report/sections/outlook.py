"""Section 3.1, in part: projections, risk, yields and the Kobe plot."""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial

import polars as pl

from yearclass.report import blocks as b
from yearclass.report import formatting as f
from yearclass.report import reading
from yearclass.report.assessment import Assessment
from yearclass.report.charts import advice as charts
from yearclass.report.reading import distinct, filled
from yearclass.report.sections.parts import (
    Pieces,
    Plot,
    doubts,
    in_run,
    notes_of,
    see,
    symbols,
    table,
)
from yearclass.wording import listed

_RISKS = {
    "above_target": "At or above the target",
    "below_soft_limit": "Below the soft limit",
    "below_hard_limit": "Below the hard limit",
    "above_current": "Above its current size",
    "overfishing": "Overfishing",
}
_ESTIMATORS = {"median": "Posterior median", "mode": "At the mode", "mean": "Posterior mean"}
_MOST_YEARS = 6


def _projected(assessment: Assessment) -> Iterator[list[b.Text]]:
    for run, fit in assessment.runs.items():
        every = reading.rows(fit, "projections")
        for at, option in enumerate(distinct(every, "option")):
            own = every.filter(option=option)
            last = {row["quantity"]: row for row in own.filter(year=own["year"].max()).to_dicts()}
            yield [
                "" if at or not assessment.others else assessment.label(run),
                option,
                str(own["year"].max()),
                f.estimate(last.get("ssb")),
                f.estimate(last.get("depletion"), f.percent),
            ]


def _some_years(frame: pl.DataFrame, most: int) -> pl.DataFrame:
    """The rows of evenly spaced years, with the first and the last."""
    years = sorted(distinct(frame, "year"))
    kept = [*years[:: -(-len(years) // most)], years[-1]]
    return frame.filter(pl.col("year").is_in(kept))


def _replayed(assessment: Assessment) -> str:
    """Why a projection's numbers for the last fitted year are not the fit's, if they are not."""
    years = distinct(assessment.rows("projections", projected=False), "year")
    return (
        f" Recent year classes are drawn at random here, so results for {assessment.year} differ "
        "from the fit's."
    ) * (len(years) > 1)


def _risks(assessment: Assessment) -> Pieces:
    every = assessment.rows("risk")
    if every.is_empty():
        return
    shown = _some_years(every, _MOST_YEARS)
    rows = [
        [
            row["option"] if row["year"] == shown["year"].min() else "",
            str(row["year"]),
            *(f.probability(row[column]) for column in _RISKS),
            f.probability(row["capped"] / row["draws"]) if every["capped"].sum() else "",
        ]
        for row in shown.to_dicts()
    ]
    levels = [
        f"the {row['reference'].replace('_', ' ')} is {f.given(100 * row['level'])}%"
        for row in assessment.rows("status").to_dicts()
    ]
    caption = f"Probabilities for spawning biomass under each option{in_run(assessment)}."
    if levels and not assessment.is_stale_study("projection"):
        caption += f" {f.capitalised(listed(levels))} of B₀."
    caption += _replayed(assessment)
    if filled(every, "overfishing"):
        caption += " Overfishing is a rate above the one that gives the target SPR."
    headers = ["Option", "Year", *_RISKS.values(), "A catch missed by then"]
    yield from table("tbl-risk", headers, rows, caption)


def risk(assessment: Assessment) -> Pieces:
    """Where each option leads, and how likely it is to breach a limit."""
    fit, projected = assessment.fit, assessment.rows("projections")
    if projected.is_empty():
        return
    yield from doubts(assessment, "projection")
    options, last = distinct(projected, "option"), projected["year"].max()
    yield b.Paragraph(
        [
            f"Spawning biomass is projected to {last!s}",
            see("fig-projections", "tbl-projected"),
            ", with the risks of each option" * bool(assessment.rows("risk").height),
            see("tbl-risk"),
            ".",
        ]
    )
    spread = (
        "95% credible interval" if fit.draws is not None else "95% range from recruitment alone"
    )
    share = " as a percentage of B₀" * ("depletion" in projected["quantity"])
    yield Plot(
        "fig-projections",
        partial(charts.projections, fit),
        f"Spawning biomass{share}{in_run(assessment)}, projected to {last!s} under each option. "
        f"Projections begin at the dotted line. Lines are medians, and bands the {spread}."
        f"{_replayed(assessment)}",
        f"Fitted and projected spawning biomass, with a panel for each of {listed(options)}.",
        "Projections",
    )
    unit = reading.unit_of(fit, "ssb")
    yield from table(
        "tbl-projected",
        ["Run", "Option", "Year", reading.with_unit("SSB", unit), "SSB (% B₀)"],
        _projected(assessment),
        f"Spawning biomass at the end of the projections: the median, and the {spread}.",
        left=(0, 1),
    )
    yield from _risks(assessment)


def _yields(assessment: Assessment) -> Iterator[list[b.Text]]:
    for row in assessment.rows("yields").to_dicts():
        share = row["quantity"].endswith("depletion")
        yield [
            symbols(row["title"]),
            f.estimate({**row, "median": row["estimate"]}, f.percent if share else f.number),
            "% B₀" if share else row["units"],
            _ESTIMATORS.get(row["estimator"]) or f.capitalised(row["estimator"] or ""),
        ]


def _kobe(assessment: Assessment) -> Pieces:
    path = assessment.rows("kobe")
    if not filled(path, "biomass"):
        return
    last = path.sort("year").to_dicts()[-1]
    sentence = (
        f"In {last['year']}, spawning biomass is {f.decimals(last['biomass'])} times that at MSY, "
        f"and the rate of fishing {f.decimals(last['fishing'])} times that at MSY"
    )
    drawn = last["green"] is not None
    chance = (
        " The probability that the stock is neither overfished nor subject to overfishing, by "
        f"those two measures, is {f.probability(last['green'])}."
    )
    yield b.Paragraph([sentence, see("fig-kobe", "tbl-kobe"), ".", chance * drawn])
    cloud = (
        f" Grey points are draws for {last['year']}, and each corner gives the share of the draws "
        "in its quadrant."
    )
    yield Plot(
        "fig-kobe",
        partial(charts.kobe, assessment.fit),
        f"The Kobe plot{in_run(assessment)}. The line joins the years in order.{cloud * drawn}",
        f"Fishing against biomass in four quadrants. {sentence}.",
        "Status against MSY",
    )
    matrix = assessment.rows("kobe_matrix")
    if filled(matrix, "green"):
        matrix = _some_years(matrix, 10)
        rows = [
            [str(option), *map(f.probability, own.sort("year")["green"])]
            for (option,), own in matrix.group_by("option", maintain_order=True)
        ]
        caption = (
            f"The Kobe II strategy matrix{in_run(assessment)}: the probability that spawning "
            "biomass is above its level at MSY, and the rate of fishing below its own."
        )
        headers = ["Option", *map(str, sorted(distinct(matrix, "year")))]
        yield from table("tbl-kobe", headers, rows, caption)


def yields(assessment: Assessment) -> Pieces:
    """MSY and its kin, and the stock against them."""
    if assessment.rows("yields").is_empty():
        return
    yield from doubts(assessment, "yields")
    notes, defined = notes_of(assessment, "yields"), "program" in assessment.fit.provenance
    yield b.Paragraph(
        [
            "Yields and reference points were worked out",
            see("tbl-yields", "fig-yields"),
            [", as they are defined above", see("sec-derived")] if defined else "",
            ". ",
            symbols(" ".join(notes)),
        ]
    )
    caption = f"Yields and reference points{in_run(assessment)}."
    if filled(assessment.rows("yields"), "lower"):
        caption += (
            f" Brackets hold 95% {'credible ' * (assessment.fit.draws is not None)}intervals."
        )
    headers = ["Quantity", "Estimate", "Units", "Estimator"]
    yield from table("tbl-yields", headers, _yields(assessment), caption, left=(0, 2, 3))
    if filled(assessment.rows("yield_curves"), "catch"):
        yield Plot(
            "fig-yields",
            partial(charts.yield_curves, assessment.fit),
            f"The long-term catch against the spawning biomass that it leaves{in_run(assessment)}.",
            "Yield curves: long-term catch against spawning biomass.",
        )
    yield from _kobe(assessment)
