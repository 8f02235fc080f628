"""Section 3.1, in part: the figures of the stock through time, and of its curves."""

from __future__ import annotations

from functools import partial

import polars as pl

from yearclass.analysis.recruitment import compare_distributions
from yearclass.report import blocks as b
from yearclass.report import formatting as f
from yearclass.report import reading
from yearclass.report.assessment import Assessment
from yearclass.report.charts import estimates as charts
from yearclass.report.charts.recruitment import ycs_distribution_chart
from yearclass.report.reading import distinct
from yearclass.report.sections.lengths import ENTRANTS
from yearclass.report.sections.parts import Pieces, Plot, drawn_as, in_run, see
from yearclass.wording import listed

_FEWEST_TO_TEST = 5


def _course(series: pl.DataFrame, style: f.Style = f.number) -> str:
    """Where a series begins, peaks and ends, for a reader who cannot see it."""
    peak = series["estimate"].arg_max() or 0
    stops = [series.row(at, named=True) for at in sorted({0, peak, series.height - 1})]
    return listed(f"{style(row['estimate'])} in {row['year']}" for row in stops)


def _trajectory(
    assessment: Assessment, id: str, quantity: str, subject: str, note: str = "", slide: str = ""
) -> Pieces:
    fit, series = assessment.fit, reading.series_of(assessment.fit, quantity)
    if series.height:
        relative = ", in relative units" * (reading.unit_of(fit, quantity) == "relative units")
        style = f.percent if quantity == "depletion" else f.number
        yield Plot(
            id,
            partial(charts.trajectory, fit, quantity),
            f"{subject}{in_run(assessment)}{relative}. {drawn_as(assessment, series)}{note}",
            f"{reading.axis_title(fit, quantity)} by year: {_course(series, style)}.",
            slide,
        )


def biomass(assessment: Assessment) -> Pieces:
    """Spawning biomass, as it is and over B0, and then for every run."""
    yield from _trajectory(
        assessment, "fig-ssb", "ssb", "Spawning biomass", slide="Spawning biomass"
    )
    limits = " Dashed lines are the target and the limits." * bool(assessment.rows("status").height)
    subject = "Spawning biomass as a percentage of B₀"
    yield from _trajectory(
        assessment, "fig-depletion", "depletion", subject, limits, "Stock status"
    )
    fits = {assessment.label(run): fit for run, fit in assessment.runs.items()}
    for quantity, words in (("ssb", "Spawning biomass"), ("depletion", subject)):
        own = reading.series_of(assessment.fit, quantity)
        # A run with no scale of its own cannot share an axis with one that has.
        unit = reading.unit_of(assessment.fit, quantity)
        alike = {run: fit for run, fit in fits.items() if reading.unit_of(fit, quantity) == unit}
        if len(alike) > 1 and own.height:
            band = f" The band is the 95% interval of {assessment.run}."
            yield Plot(
                f"fig-runs-{quantity}",
                partial(charts.runs, alike, quantity),
                f"{words} in each run{' with the same units' * (len(alike) < len(fits))}."
                f"{band * reading.filled(own, 'lower')}",
                f"{reading.axis_title(assessment.fit, quantity)} by year in {listed(alike)}.",
                "Sensitivity to the assumptions" * (quantity == "ssb"),
            )


def _distribution(assessment: Assessment, strengths: pl.DataFrame) -> Pieces:
    values = strengths["estimate"].to_numpy()
    if len(values) < _FEWEST_TO_TEST or values.min() <= 0 or values.min() == values.max():
        return
    test = compare_distributions(values)
    yield b.Paragraph(
        [
            f"The {test.n} estimates have a log s.d. of {f.decimals(test.sigma)}. By the test of "
            f"Francis and Fu, they are better described as {test.favours}: the AIC of the uniform, "
            f"less that of the lognormal, is {f.decimals(test.delta_aic, 1)}",
            see("fig-ycs-test"),
            ". The probability that so many lognormal strengths would favour the uniform is "
            f"{f.probability(test.false_uniform)}. The prior has shaped these estimates, so the "
            "test is not independent evidence for that prior.",
        ]
    )
    yield Plot(
        "fig-ycs-test",
        partial(ycs_distribution_chart, {"Estimated year classes": values}),
        f"The cumulative distribution of the estimated year-class strengths{in_run(assessment)} "
        "(points), and the lognormal and uniform distributions fitted to them.",
        f"Cumulative distributions. The estimates are closer to the {test.favours}.",
    )


def recruitment(assessment: Assessment) -> Pieces:
    """Year-class strengths and the test of their distribution, and the numbers of recruits."""
    fit, every = assessment.fit, reading.series_of(assessment.fit, "ycs")
    years = (fit.provenance.get("ycs") or {}).get("estimated", distinct(every, "year"))
    strengths = every.filter(pl.col("year").is_in(years))
    if strengths.height:
        weakest, strongest = (strengths.sort("estimate").row(at, named=True) for at in (0, -1))
        ends = (
            f"The strongest estimated year class is that of {strongest['year']}, at "
            f"{f.estimate(strongest, f.decimals)}, and the weakest that of {weakest['year']}, at "
            f"{f.estimate(weakest, f.decimals)}"
        )
        yield b.Paragraph([ends, see("fig-strengths"), "."])
        hollow = " Hollow points are fixed." * (strengths.height < every.height)
        yield Plot(
            "fig-strengths",
            partial(charts.year_classes, fit),
            f"Year-class strengths{in_run(assessment)}. {drawn_as(assessment, every, 'points')} "
            f"The horizontal line is a strength of 1.{hollow}",
            f"Year-class strength by year. {ends}.",
            "Year-class strengths",
        )
        yield from _distribution(assessment, strengths)
    if reading.series_of(fit, "recruitment").height:
        paired = not charts.recruit_pairs(fit).is_empty()
        against = [", and against the biomass that spawned it", see("fig-stock-recruit")]
        yield b.Paragraph(
            ["Recruitment is shown by year", see("fig-recruits"), against * paired, "."]
        )
        slide = "" if strengths.height else "Recruitment"
        subject = "The number of fish that recruit in each year"
        yield from _trajectory(assessment, "fig-recruits", "recruitment", subject, slide=slide)
        if paired:
            yield Plot(
                "fig-stock-recruit",
                partial(charts.stock_recruit, fit),
                f"Recruits against the spawning biomass that produced them{in_run(assessment)}. "
                f"Each point is the {reading.estimator(fit, charts.recruit_pairs(fit))}, "
                "and a line joins them in order.",
                "Recruits against spawning biomass, with the years joined in order.",
            )


def fishing(assessment: Assessment) -> Pieces:
    """The fishing mortality or the exploitation rate, in all and by fishery."""
    fit = assessment.fit
    quantity = reading.fishing_quantity(fit)
    series, subject = reading.series_of(fit, quantity), reading.readable(quantity)
    if series.is_empty():
        return
    peak, last = (series.row(at, named=True) for at in (series["estimate"].arg_max() or 0, -1))
    sentence = f"The {subject.lower()} was highest in {peak['year']}, at {f.estimate(peak)}"
    if peak["year"] != last["year"]:
        sentence += f", and was {f.estimate(last)} in {last['year']}"
    yield b.Paragraph([sentence, see("fig-fishing", "fig-fisheries"), "."])
    yield from _trajectory(assessment, "fig-fishing", quantity, subject, slide=subject)
    each = assessment.rows("fisheries", quantity=quantity).drop_nulls("estimate")
    if len(fisheries := distinct(each, "fishery")) > 1:
        yield Plot(
            "fig-fisheries",
            partial(charts.fisheries, fit, quantity),
            f"{subject} of each fishery{in_run(assessment)}, where its selectivity is 1. "
            f"{drawn_as(assessment, each, 'lines')}",
            f"{subject} by year, with a panel for each of {listed(fisheries)}.",
        )


def _curves(assessment: Assessment, id: str, names: list[str], subject: str, slide: str) -> Pieces:
    frame = charts.curve_rows(assessment.fit, names)
    if frame.is_empty():
        return
    how = f" {drawn_as(assessment, frame, 'lines')}"
    if (frame["lower"] == frame["upper"]).all(ignore_nulls=False):
        how = " These are fixed, and not estimated."
    if not frame["main"].all():
        main = "last year's" if reading.filled(frame.filter("main"), "year") else "equilibrium's"
        how += f" Where a curve changes with time, the bold one is the {main}, and the grey ones "
        how += "are those of single years."
    yield Plot(
        id,
        partial(charts.curves, assessment.fit, *names),
        f"{subject} by {reading.class_of(frame)}{in_run(assessment)}.{how}",
        f"Curves by {reading.class_of(frame)}: {listed(distinct(frame, 'panel'))}.",
        slide,
    )


def curves(assessment: Assessment) -> Pieces:
    """Selectivity, and then growth, maturity and any other curve."""
    frame = assessment.rows("curves").drop_nulls("estimate")
    flat = frame.filter(curve="natural_mortality").select(
        pl.col("estimate").n_unique().over("category") == 1
    )
    skipped = ["selectivity", *ENTRANTS, *(["natural_mortality"] if flat.to_series().all() else [])]
    others = [name for name in distinct(frame, "curve") if name not in skipped]
    subject = f.capitalised(listed(name.replace("_", " ") for name in others))
    shown: list[b.Text] = [["selectivity", see("fig-selectivity")]] * (
        "selectivity" in frame["curve"]
    )
    shown += [[subject.lower(), see("fig-biology")]] * bool(others)
    if shown:
        yield b.Paragraph(
            [
                "The model has curves of ",
                shown[0],
                [", and of ", shown[1]] if shown[1:] else "",
                ".",
            ]
        )
    yield from _curves(assessment, "fig-selectivity", ["selectivity"], "Selectivity", "Selectivity")
    if others:
        yield from _curves(assessment, "fig-biology", others, subject, "")
