"""How well each growth model follows the fish."""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial

import polars as pl

from yearclass.report import blocks as b
from yearclass.report import formatting as f
from yearclass.report import reading
from yearclass.report.assessment import Assessment
from yearclass.report.charts import growth as charts
from yearclass.report.growth.methods import sex_title
from yearclass.report.sections.parts import Pieces, Plot, pages, see, table
from yearclass.results.fit import Fit

_USUAL = (0.05, 0.95)
_RUNS_A_FIGURE = 4


def _p_values(assessment: Assessment) -> Iterator[tuple[str, pl.DataFrame]]:
    for run, fit in assessment.runs.items():
        if "predictive_checks" in fit.tables:
            for own in fit.table("predictive_checks").partition_by("dataset"):
                yield run, own


def misfits(assessment: Assessment) -> list[str]:
    """A sentence for each run that has a p-value, or a median of yearly ones, that is extreme."""
    found: dict[str, list[str]] = {}
    for run, own in _p_values(assessment):
        if not _USUAL[0] <= own.select(pl.col("p_value").median()).item() <= _USUAL[1]:
            found.setdefault(run, []).append(own["dataset"][0])
    return [
        f"The run {run} does not reproduce the spread in these data: {'; '.join(sets)}."
        for run, sets in found.items()
    ]


def _predictive(assessment: Assessment) -> Pieces:
    rows = []
    for run, own in _p_values(assessment):
        values = own["p_value"].to_numpy()
        median = f.probability(own.select(pl.col("p_value").median()).item())
        span = f.interval(values.min(), values.max(), f.probability) if len(values) > 1 else ""
        names = (f.capitalised(own[column][0]) for column in ("dataset", "statistic"))
        rows.append([assessment.label(run), *names, median, span])
    if not rows:
        return
    yield b.Paragraph(
        [
            "A Bayesian p-value is the probability that data simulated from the model lie further "
            "from it than the real data do",
            see("tbl-p-values", "fig-discrepancies"),
            f". One below {_USUAL[0]} or above {_USUAL[1]} suggests a fault in the model.",
        ]
    )
    caption = "Bayesian p-values. Ages at length have one for each year, and the median is given."
    headers = ["Run", "Data", "Discrepancy", "p-value", "Range over years"]
    yield from table("tbl-p-values", headers, rows, caption, (0, 1, 2), slide="Predictive checks")
    runs = [run for run, fit in assessment.runs.items() if "discrepancies" in fit.tables]
    for part, note, some in pages(runs, _RUNS_A_FIGURE):
        yield Plot(
            f"fig-discrepancies{part}",
            partial(charts.discrepancies, {run: assessment.runs[run] for run in some}),
            "The discrepancies of real and simulated data, with a point for each draw. The "
            f"p-value is the share above the line.{note}",
            "The discrepancy of simulated data against that of the real data, for each data set.",
        )


def _first_with(assessment: Assessment, kind: str) -> Iterator[tuple[str, Fit]]:
    having = [
        run for run in assessment.runs.items() if reading.rows(run[1], "fits", kind=kind).height
    ]
    yield from having[:1]


def _age_at_length(run: str, fit: Fit) -> Pieces:
    phi = reading.rows(fit, "overdispersion")
    words: list[b.Text] = [
        f"The run {run} is set against its samples year by year",
        see("fig-lengths", "fig-ages"),
        ".",
    ]
    if phi.height:
        median, most = phi.select(pl.col("estimate").median(), most=pl.max("estimate")).row(0)
        words.append(
            f" Among its {f.counted(phi.height, 'Dirichlet-multinomial sample')}, the variance is "
            f"a median of {f.number(median)} times the multinomial's, and at most {f.number(most)}."
        )
    if "ageing_error" in fit.tables:
        words += [" It allows for ageing error", see("fig-misreading"), "."]
    yield b.Paragraph(words)
    band = " The band is the 95% predictive interval." * (fit.draws is not None)
    figures = (
        ("lengths", "lengths", charts.sampled_lengths, "the proportion in each length class"),
        ("age at length", "ages", charts.mean_ages, "the mean age in each length class"),
    )
    for kind, id, chart, what in figures:
        for sex in reading.rows(fit, "fits", kind=kind)["category"].unique(maintain_order=True):
            yield Plot(
                b.identifier("fig", id, sex or "all"),
                partial(chart, fit, sex),
                f"{sex_title(sex)}: {what}, observed (points) and expected (line) in the run "
                f"{run}. A class is drawn at its lower edge.{band}",
                f"{sex_title(sex)}: {what}, observed and expected, in a panel for each year.",
            )
    if "ageing_error" in fit.tables:
        yield Plot(
            "fig-misreading",
            partial(charts.ageing_error, fit),
            f"The ageing error in the run {run}: the probability of each reading of each true age.",
            "The age as read against the true age, with larger points for likelier readings.",
        )


def model_fit(assessment: Assessment) -> Pieces:
    """The p-values of every run, and the fit of the first run of each kind."""
    yield from _predictive(assessment)
    for run, fit in _first_with(assessment, "length at age"):
        words = "A trend in the residuals with age shows where the curve has the wrong shape"
        yield b.Paragraph([words, see("fig-residuals"), "."])
        yield Plot(
            "fig-residuals",
            partial(charts.length_residuals, fit),
            f"The mean residual of log length at each age in the run {run}, with two standard "
            "errors on either side.",
            "The mean residual of log length against age.",
        )
    for run, fit in _first_with(assessment, "age at length"):
        yield from _age_at_length(run, fit)
