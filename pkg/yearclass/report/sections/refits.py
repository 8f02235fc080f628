"""Section 3.3, in part: the studies that refit the model."""

from __future__ import annotations

from functools import partial

import polars as pl

from yearclass.report import blocks as b
from yearclass.report import formatting as f
from yearclass.report import reading
from yearclass.report.assessment import Assessment
from yearclass.report.charts import studies as charts
from yearclass.report.reading import distinct
from yearclass.report.sections.parts import (
    Pieces,
    Plot,
    doubts,
    in_run,
    see,
    symbols,
    table,
)
from yearclass.wording import listed


def _least(points: pl.DataFrame) -> str:
    """Where a component is least, which may be beyond the range of the profile."""
    ordered = points.sort("value")
    at = ordered["objective"].arg_min() or 0
    beyond = " or less" if at == 0 else " or more" if at == ordered.height - 1 else ""
    return f.number(ordered["value"][at]) + beyond


def profiles(assessment: Assessment) -> Pieces:
    """The objective by component, as each profiled parameter is stepped."""
    yield from doubts(assessment, "profile")
    for name in distinct(assessment.rows("profile"), "parameter"):
        points = assessment.rows("profile", parameter=name)
        title = assessment.titles.get(name) or points["title"][0] or name
        id, data = b.identifier("fig", "profile", name), points.filter(kind="likelihood")
        each = [
            f"{_least(own)} for {component}"
            for (component,), own in data.group_by("component", maintain_order=True)
        ]
        total = _least(points.filter(kind="total"))
        yield b.Paragraph(
            [
                b.Emphasis(symbols(title)),
                f" was held at each of {points['value'].n_unique()} values, and the other "
                "parameters were estimated",
                see(id),
                f". Among those values, the objective is least at {total}.",
                f" The likelihoods are best at {listed(each)}." * bool(each),
            ]
        )
        hollow = (
            "" if points["converged"].all() else " At a hollow point the search did not converge."
        )
        yield Plot(
            id,
            partial(charts.profile, assessment.fit, name),
            [
                symbols(title),
                f": the profile of the objective (thick line) and of its components"
                f"{in_run(assessment)}, each less its own minimum. The dotted line is the mode."
                f"{hollow}",
            ],
            f"Change in the objective against {title}. The total is least at {total}.",
        )


def retrospective(assessment: Assessment) -> Pieces:
    """How the estimates change as the last years of data are removed."""
    peels = assessment.rows("retrospective")
    yield from doubts(assessment, "retrospective")
    if peels.is_empty():
        return
    each = [
        f"{f.decimals(row['rho'])} for {reading.in_sentence(row['quantity'])}"
        for row in assessment.rows("mohns_rho").to_dicts()
    ]
    yield b.Paragraph(
        [
            "The model was refitted with the last years of data removed",
            see("fig-retrospective"),
            ".",
            symbols(
                " Mohn's rho is the mean relative difference between the last estimate of each "
                f"shorter fit and the full fit's for that year. It is {listed(each)}."
            )
            if each
            else "",
        ]
    )
    band = " The band is the 95% interval with all the data." * reading.filled(peels, "lower")
    how = "posterior medians" if band else "estimates at the mode"
    yield Plot(
        "fig-retrospective",
        partial(charts.retrospective, assessment.fit),
        f"Retrospective analysis{in_run(assessment)}: {how}, with the data ending in each of "
        f"{f.spans(peels['last_year'])}.{band}",
        "Trajectories by year, with a line for each last year of data.",
        "Retrospective analysis",
    )


def hindcast(assessment: Assessment) -> Pieces:
    """Whether the model predicts an index that it has not seen."""
    if assessment.rows("hindcast").is_empty():
        return
    yield from doubts(assessment, "hindcast")
    each = [
        f"{f.decimals(row['mase'])} for {row['dataset']} ({f.counted(row['n'], 'prediction')})"
        for row in assessment.rows("mase").to_dicts()
    ]
    yield b.Paragraph(
        [
            "The last observations were held out in turn, and predicted from the rest",
            see("fig-hindcast"),
            ".",
            (
                " The mean absolute scaled error is below 1 where the model predicts better than "
                f"the last observation does. It is {listed(each)}."
            )
            * bool(each),
        ]
    )
    yield Plot(
        "fig-hindcast",
        partial(charts.hindcast, assessment.fit),
        f"Hindcasts{in_run(assessment)}. Grey points are observed, and lines are expected. A "
        "diamond is the prediction of an observation that its fit had not seen.",
        "Observed and predicted values by year, with a line for each last year of data.",
    )


def reweighting(assessment: Assessment) -> Pieces:
    """The weights that the residuals of the compositions suggest."""
    steps = assessment.rows("reweighting")
    if steps.is_empty():
        return
    yield from doubts(assessment, "reweighting")
    rows = [
        [str(name), str(own["years"][-1]), f.number(own["weight"][0]), f.number(own["weight"][-1])]
        for (name,), own in steps.sort("iteration").group_by("dataset", maintain_order=True)
    ]
    yield b.Paragraph(
        [
            "The compositions were reweighted by method TA1.8 of Francis (2011), in "
            f"{f.counted(steps['iteration'].n_unique(), 'fit')}",
            see("tbl-reweighting"),
            ". The other results in this document do not use the suggested weights.",
        ]
    )
    caption = f"The weights of the compositions{in_run(assessment)}, as used and as suggested."
    yield from table("tbl-reweighting", ["Data set", "Years", "Used", "Suggested"], rows, caption)


def simulation(assessment: Assessment) -> Pieces:
    """Whether the model recovers the truth from data that it has simulated."""
    summary = assessment.rows("simulation_summary")
    if summary.is_empty():
        return
    yield from doubts(assessment, "simulation")
    main = summary.filter(pl.col("parameter").is_in(reading.headline_and_shaped(assessment.fit)))
    yield b.Paragraph(
        [
            f"The model was fitted to {summary['replicates'].max()!s} sets of data that it had "
            "simulated, whose true values are known",
            see("tbl-simulation"),
            ".",
        ]
    )
    rows = [
        [
            symbols(assessment.titles.get(row["parameter"], row["parameter"])),
            *(
                f.percent(row[column])
                for column in ("bias", "median_error", "rmse", "level", "coverage")
            ),
        ]
        for row in (main if main.height else summary).to_dicts()
    ]
    headers = [
        "Quantity",
        "Bias (%)",
        "Median error (%)",
        "RMSE (%)",
        "Interval (%)",
        "Coverage (%)",
    ]
    caption = (
        "Errors in the estimates from simulated data, relative to the truth. RMSE is the root mean "
        "square error. Coverage is how often an interval held the truth."
    )
    yield from table("tbl-simulation", headers, rows, caption)


def jitter(assessment: Assessment) -> Pieces:
    """Whether searches from other starts find the same mode."""
    searches = assessment.rows("jitter")
    if searches.is_empty():
        return
    yield from doubts(assessment, "jitter")
    changes = searches.unique("start")["change"]
    same, better = (changes.abs() < 0.01).sum(), (changes <= -0.01).sum()
    yield b.Paragraph(
        f"The search for the mode was repeated from {f.counted(len(changes), 'other start')}. Of "
        f"those, {same or 'none'} ended within 0.01 of the same objective, and {better or 'none'} "
        "found a lower one."
    )
