"""Section 3.2: how well the model follows the data."""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial

import polars as pl

from yearclass.report import blocks as b
from yearclass.report import formatting as f
from yearclass.report import reading
from yearclass.report.assessment import Assessment
from yearclass.report.charts import fits as charts
from yearclass.report.charts import residuals as residual_charts
from yearclass.report.reading import RESIDUALS, distinct, filled
from yearclass.report.sections.observations import SERIES_A_PAGE
from yearclass.report.sections.parts import Pieces, Plot, in_run, pages, see, table, under
from yearclass.wording import listed

_STATISTICS = ("dispersion", "mean", "autocorrelation")


def _expected(assessment: Assessment, cells: pl.DataFrame, mark: str) -> str:
    """A caption's sentence on the expected values and their predictive intervals."""
    sampled = filled(cells, "expected_lower") and assessment.fit.draws is not None
    sentence = f"Points are observed, and lines are expected{' (the posterior mean)' * sampled}."
    if filled(cells, "predictive_lower"):
        kind = (
            "posterior predictive intervals"
            if sampled
            else "intervals from observation error alone"
        )
        sentence += f" {mark} are 95% {kind}."
    return sentence


def _inside(cells: pl.DataFrame) -> str:
    if not filled(cells, "predictive_lower"):
        return ""
    used = cells.filter("used").drop_nulls("predictive_lower")
    inside = used["observed"].is_between(used["predictive_lower"], used["predictive_upper"]).sum()
    count = "all" if inside == used.height else inside
    return f" Of the {used.height} observations, {count} are within their 95% predictive intervals."


def _series(assessment: Assessment) -> Pieces:
    fit, cells = assessment.fit, reading.series_cells(assessment.fit)
    if not filled(cells, "expected"):
        return
    references = see("fig-index-fits", "fig-index-residuals")
    yield b.Paragraph(
        ["Each time series is set against its expected values", references, ".", _inside(cells)]
    )
    hollow = "" if cells["used"].all() else " Hollow points are left out of the fit."
    for part, note, names in pages(distinct(cells, "panel"), SERIES_A_PAGE):
        yield Plot(
            f"fig-index-fits{part}",
            partial(charts.index_fits, fit, names),
            f"Fits to the time series{in_run(assessment)}. "
            f"{_expected(assessment, cells, 'Bars')}{hollow}{note}",
            f"Observed and expected values by year for {listed(names)}.",
            "Fits to the indices" if part in ("", "-1") else "",
        )
    if column := reading.residual_column(cells.filter("used"), "normalised"):
        for part, note, names in pages(
            distinct(cells.filter("used").drop_nulls(column), "panel"), 8
        ):
            yield Plot(
                f"fig-index-residuals{part}",
                partial(residual_charts.index_residuals, fit, names),
                f"Residuals of the time series{in_run(assessment)}, against the year and against "
                f"the expected value.{note}",
                f"Residuals against year and expected value for {listed(names)}.",
            )


def _by_year(assessment: Assessment, name: str, cells: pl.DataFrame) -> Pieces:
    by, categories = reading.class_of(cells), distinct(cells, "category")
    mirror = (
        f" Above the axis is {categories[0]}, and below it {categories[-1]}."
        if len(categories) == 2
        else ""
    )
    for category in categories if len(categories) > 2 else [None]:
        labels = [name, category] if category else [name]
        for part, note, years in pages(distinct(cells, "year"), 30 if mirror else 35):
            yield Plot(
                b.identifier("fig", "yearly", *labels) + part,
                partial(charts.composition_fits, assessment.fit, name, years, category),
                f"Fits to the proportions at {by} in {', '.join(labels)}{in_run(assessment)}. "
                f"{_expected(assessment, cells, 'Bands, which may be cut,')}{mirror}{note}",
                f"Observed and expected proportions at {by} in {name}, with a panel for each year.",
            )


def _bubbles(assessment: Assessment, name: str, cells: pl.DataFrame) -> Pieces:
    if column := reading.residual_column(cells.filter("used"), "pearson"):
        by, most = reading.class_of(cells), residual_charts.LARGEST_BUBBLE
        yield Plot(
            b.identifier("fig", "bubbles", name),
            partial(residual_charts.residual_bubbles, assessment.fit, name),
            f"{f.capitalised(RESIDUALS[column])} residuals of the proportions at {by} in "
            f"{name}{in_run(assessment)}. A circle is white where more were observed than "
            f"expected. Its area is in proportion to the residual, up to {most}.",
            f"Bubble plot of the residuals of {name}, by year and {by}.",
        )


def _compositions(assessment: Assessment) -> Pieces:
    fit, cells = assessment.fit, reading.composition_cells(assessment.fit)
    if not filled(cells, "expected"):
        return
    averaged = assessment.rows("composition_means").height
    yield b.Paragraph(
        [
            "The compositions are set against their expected values ",
            ["as means", see("fig-means"), " and "] if averaged else "",
            ["year by year", see("fig-yearly")],
            [", with their residuals", see("fig-bubbles")]
            if reading.residual_column(cells)
            else "",
            ".",
        ]
    )
    for by in ("age", "length"):
        if names := distinct(charts.mean_rows(fit, by), "panel"):
            yield Plot(
                f"fig-means-{by}",
                partial(charts.mean_fits, fit, by),
                f"The mean {by} of each composition{in_run(assessment)}. Points are observed, "
                "lines are expected, and bars are the 95% intervals that the assumed errors give.",
                f"Observed and expected mean {by} by year for {listed(names)}.",
                f"Fits to mean {by}",
            )
    for figures in (_by_year, _bubbles):
        for (name,), own in cells.drop_nulls("expected").group_by("dataset", maintain_order=True):
            yield from figures(assessment, str(name), own)


def _summaries(assessment: Assessment) -> list[dict]:
    """Each data set's best kind of residual, and then that of its mean age or length."""
    chosen = []
    every = assessment.rows("residuals")
    for name in distinct(every, "dataset"):
        own = {row["residual"]: row for row in every.filter(dataset=name).to_dicts()}
        best = next((kind for kind in ("normalised", *RESIDUALS) if kind in own), None)
        chosen += [own[kind] for kind in (best, "mean") if kind in own]
    return chosen


def _tests(assessment: Assessment) -> Iterator[list[b.Text]]:
    runs = {row["dataset"]: row for row in assessment.rows("runs_tests").to_dicts()}
    checks = {
        (row["dataset"], row["statistic"]): row["p_value"]
        for row in assessment.rows("predictive_checks").to_dicts()
    }
    for name in dict.fromkeys([*runs, *(name for name, _ in checks)]):
        own = runs.get(name, {})
        yield [
            name,
            f.decimals(own.get("runs"), 0),
            f.decimals(own.get("expected_runs"), 1),
            f.probability(own.get("p_value")),
            *(f.probability(checks.get((name, statistic))) for statistic in _STATISTICS),
        ]


def _spreads(summaries: list[dict], subject: str) -> list[str]:
    """Sentences on whether some residuals are as variable as they should be."""
    known = [row for row in summaries if row["sd"] and row["sd_upper"]]
    verdicts = {
        "more than": [row["dataset"] for row in known if row["sd"] > row["sd_upper"]],
        "less than": [row["dataset"] for row in known if row["sd"] < row["sd_lower"]],
    }
    if not any(verdicts.values()):
        verdicts = {"about as much as": [row["dataset"] for row in known]}
    return [
        f"{subject} vary {how} the assumed errors imply"
        + ("." if len(names) == len(known) else f" in {listed(names)}.")
        for how, names in verdicts.items()
        if names
    ]


def _findings(assessment: Assessment, summaries: list[dict]) -> str:
    """What the tables say, with no word on why."""
    means = [row for row in summaries if row["residual"] == "mean"]
    cells = [row for row in summaries if row["kind"] in ("age", "length") and row not in means]
    series = [row for row in summaries if row not in means + cells]
    sentences = [
        *_spreads(series, "Those of the time series"),
        *_spreads(cells, "Those of single proportions"),
        *_spreads(means, "Those of mean age or length, which allow for correlated errors,"),
    ]
    if filled(assessment.rows("runs_tests"), "passed"):
        failed = distinct(assessment.rows("runs_tests", passed=False), "dataset")
        sentences.append(
            f"The runs test finds a pattern through time in {listed(failed)}."
            if failed
            else "The runs test finds no pattern through time in any data set."
        )
    return " ".join(sentences)


def _residual_tables(assessment: Assessment, summaries: list[dict]) -> Pieces:
    rows = [
        [
            row["dataset"],
            f.capitalised(RESIDUALS.get(row["residual"], f"of the mean {row['kind']}")),
            f.decimals(row["n"], 0),
            f.decimals(row["mean"]),
            f.decimals(row["sd"]),
            f.interval(row["sd_lower"], row["sd_upper"], f.decimals),
        ]
        for row in summaries
    ]
    caption = (
        f"The residuals of each data set{in_run(assessment)}. If the model and its errors are "
        "right, their mean is near 0, and their s.d. is in the expected range 95% of the time."
    )
    headers = ["Data set", "Residuals", "Number", "Mean", "S.d.", "Expected s.d."]
    yield from table("tbl-residuals", headers, rows, caption, left=(0, 1))
    caption = (
        f"Tests of the fit{in_run(assessment)}. A run is a stretch of years whose residuals have "
        "the same sign, and a small p means too few of them."
    )
    if assessment.rows("predictive_checks").height:
        caption += (
            " The Bayesian p-values compare a statistic of the residuals with that of data "
            "simulated from the posterior: one near 0 or 1 is a sign of misfit."
        )
    headers = ["Data set", "Runs", "Expected runs", "Runs test p"]
    headers += [f"Bayesian p: {statistic}" for statistic in _STATISTICS]
    yield from table("tbl-tests", headers, _tests(assessment), caption)


def _residuals(assessment: Assessment) -> Pieces:
    fit, cells = assessment.fit, reading.all_cells(assessment.fit).filter("used")
    if not reading.residual_column(cells):
        return
    summaries = _summaries(assessment)
    yield b.Paragraph(
        [
            "The residuals are summarised by data set",
            see("tbl-residuals", "tbl-tests", "fig-trends", "fig-quantiles"),
            f". {_findings(assessment, summaries)}",
        ]
    )
    yield from _residual_tables(assessment, summaries)
    compositions = reading.composition_cells(fit).filter("used")
    if column := reading.residual_column(compositions):
        for part, note, names in pages(distinct(compositions.drop_nulls(column), "dataset"), 4):
            yield Plot(
                f"fig-trends{part}",
                partial(residual_charts.composition_residuals, fit, names),
                f"Residuals of the compositions{in_run(assessment)}, against each covariate and "
                f"the expected proportion. Points are means, and bars span the middle half.{note}",
                f"Mean residuals against year, class and expected value for {listed(names)}.",
            )
    yield Plot(
        "fig-quantiles",
        partial(residual_charts.quantiles, fit),
        f"Normal quantile-quantile plots of the residuals{in_run(assessment)}. Standard normal "
        "residuals would lie along the line.",
        "Ordered residuals against normal quantiles, with a panel for each data set.",
    )


def model_fit(assessment: Assessment) -> Pieces:
    """Observed against expected, and the residuals."""
    yield from under("Time series", "sec-index-fits", _series(assessment))
    yield from under("Compositions", "sec-composition-fits", _compositions(assessment))
    yield from under("Residuals", "sec-residuals", _residuals(assessment))
