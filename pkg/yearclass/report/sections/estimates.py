"""Section 3.1: the estimates of biomass and of the parameters, and how the runs compare."""

from __future__ import annotations

from collections.abc import Iterator

import polars as pl

from yearclass.analysis.loo import compare_loo
from yearclass.report import blocks as b
from yearclass.report import formatting as f
from yearclass.report import reading
from yearclass.report.assessment import Assessment
from yearclass.report.sections import lengths, outlook, trajectories
from yearclass.report.sections.outside_growth import outside_growth
from yearclass.report.sections.parts import (
    Pieces,
    in_run,
    see,
    symbols,
    table,
    tabled_as,
    under,
)
from yearclass.results.fit import Fit


def _biomass_in(fit: Fit, year: int | None) -> list[str]:
    ssb, share = (reading.value_of(fit, name, year) for name in ("ssb", "depletion"))
    return [f.estimate(ssb), f.estimate(share, f.percent)]


def _extremes(assessment: Assessment) -> Iterator[list[b.Text]]:
    for run, fit in assessment.runs.items():
        ssb = reading.series_of(fit, "ssb").filter(pl.col("year") <= reading.last_year(fit))
        if ssb.height:
            first, lowest = ssb["year"][0], ssb["year"][ssb["estimate"].arg_min() or 0]
            yield [assessment.label(run), "Initial", str(first), *_biomass_in(fit, first)]
            yield ["", "Lowest", str(lowest), *_biomass_in(fit, lowest)]


def _biomass(assessment: Assessment) -> Pieces:
    year, unit = assessment.year, reading.unit_of(assessment.fit, "ssb")
    if reading.value_of(assessment.fit, "ssb", year) is None:
        return
    every = [reading.rows(fit, "quantities") for fit in assessment.runs.values()]
    how = tabled_as(assessment, pl.concat(every, how="diagonal_relaxed"))
    rows = [
        [assessment.label(run), f.estimate(reading.value_of(fit, "b0")), *_biomass_in(fit, year)]
        for run, fit in assessment.runs.items()
    ]
    by_run = " for each run" if assessment.others else ""
    yield b.Paragraph(
        [
            f"Spawning biomass is given{by_run} in {year}",
            see("tbl-biomass"),
            ", in the first year and at its lowest",
            see("tbl-extremes"),
            ", and through time",
            see("fig-ssb", "fig-depletion", "fig-runs", "tbl-by-year"),
            ".",
        ]
    )
    current: b.Text = ["B", b.Subscript(str(year))]
    yield from table(
        "tbl-biomass",
        [
            "Run",
            reading.with_unit("B₀", unit),
            [current, f" ({unit})" * bool(unit)],
            [current, " (% B₀)"],
        ],
        rows,
        f"Spawning biomass{' when unfished and' * (rows[0][1] != f.MISSING)} in {year}. {how}",
        slide="Spawning biomass for each run" * bool(by_run),
    )
    yield from table(
        "tbl-extremes",
        ["Run", "Biomass", "Year", reading.with_unit("SSB", unit), "SSB (% B₀)"],
        _extremes(assessment),
        f"Spawning biomass in the first year, and in the year whose estimate is lowest. {how}",
        left=(0, 1),
    )
    yield from trajectories.biomass(assessment)


def _parameters(assessment: Assessment) -> Pieces:
    every = assessment.rows("parameters")
    single = pl.col("parameter").is_in(
        reading.single_parameters(assessment.fit)["parameter"].implode()
    )
    shown = every.filter(single | pl.col("at_bound").fill_null(False))
    if shown.is_empty():
        return
    bound = every["at_bound"].sum()
    count = f.capitalised(f.counted(int(bound), "parameter"))
    sentence = f" {count} {'is' if bound == 1 else 'are'} at a bound."
    yield b.Paragraph(
        [
            "Each parameter is tabled with its estimate",
            see("tbl-parameters"),
            ", except those that are in a list by age, length or year."
            * (shown.height < every.height)
            or ".",
            sentence
            if bound
            else " No parameter is at a bound." * reading.filled(every, "at_bound"),
        ]
    )
    rows = [
        [
            symbols(row["title"] or row["parameter"]),
            f.number(row["mode"]),
            f.number(row["median"]),
            f.interval(row["lower"], row["upper"]),
            "Held fixed" if row["held"] else "At a bound" if row["at_bound"] else "",
        ]
        for row in shown.to_dicts()
    ]
    mode = f.capitalised(reading.mode_name(assessment.fit))
    headers = ["Parameter", mode, "Posterior median", "95% interval", "Note"]
    caption = f"Estimates of the parameters{in_run(assessment)}."
    yield from table("tbl-parameters", headers, rows, caption, left=(0, 4))


def _objective(assessment: Assessment) -> Iterator[list[b.Text]]:
    tables = [reading.rows(fit, "objective") for fit in assessment.runs.values()]
    values = [{(k, c): v for k, c, v in t["kind", "component", "value"].rows()} for t in tables]
    keys = dict.fromkeys(key for own in values for key in own)
    order = {"likelihood": 0, "prior": 1}
    for kind, name in sorted(keys, key=lambda key: order.get(key[0], 2)):
        row = [own.get((kind, name)) for own in values]
        if kind == "prior" and not any(row):
            continue
        title = symbols(assessment.titles.get(name, name)) if kind == "prior" else name
        yield [
            [f"{f.capitalised(kind or 'other')}: ", title],
            *(f.decimals(value) for value in row),
        ]
    yield [b.Strong("Total"), *(b.Strong(f.decimals(float(t["value"].sum()))) for t in tables)]
    counts = [reading.rows(fit, "parameters").height for fit in assessment.runs.values()]
    yield ["Free parameters", *(str(count or f.MISSING) for count in counts)]


def _loo(assessment: Assessment) -> Pieces:
    fits = {run: fit for run, fit in assessment.runs.items() if "loo_points" in fit.tables}
    if not fits:
        return
    compared = compare_loo(fits)
    groups = {
        group: chr(ord("A") + at) for at, group in enumerate(reading.distinct(compared, "group"))
    }
    rows = [
        [
            assessment.label(row["run"]),
            groups[row["group"]] * (len(groups) > 1),
            f"{f.decimals(row['elpd'], 1)} ({f.decimals(row['se'], 1)})",
            f"{f.decimals(row['elpd_difference'], 1)} ({f.decimals(row['difference_se'], 1)})"
            if row["difference_se"]
            else "",
            f.decimals(row["p_loo"], 1),
            f"{row['unreliable']} of {row['points']}",
        ]
        for row in compared.to_dicts()
    ]
    caption = (
        "Leave-one-out cross-validation (LOO). The expected log predictive density (ELPD) is "
        "higher for a run that predicts better, and standard errors are in brackets. A difference "
        "is from the best run on the same data. An observation is one year of one data set, and is "
        "doubtful if its Pareto k is too high for the approximation."
    )
    headers = ["Run", "Data", "ELPD", "Difference", "Effective parameters", "Doubtful observations"]
    yield from table("tbl-loo", headers, rows, caption)


def _comparison(assessment: Assessment) -> Pieces:
    if assessment.rows("objective").is_empty():
        return
    total = f.decimals(float(assessment.rows("objective")["value"].sum()))
    yield b.Paragraph(
        [
            f"The objective is {total}{in_run(assessment)}",
            see("tbl-objective"),
            ".",
            " Totals can be compared only between runs that have the same data, errors and priors."
            * bool(assessment.others),
            [
                " Cross-validation measures how well each observation is predicted by the rest",
                see("tbl-loo"),
                ".",
            ]
            if "loo_points" in assessment.fit.tables
            else "",
        ]
    )
    evaluated = assessment.fit.provenance.get("method") == "evaluated"
    caption = (
        f"The components of the objective at the {'given parameters' if evaluated else 'mode'}, "
        "as negative logarithms. Priors that add nothing are left out."
    )
    yield from table(
        "tbl-objective", ["Component", *assessment.runs], _objective(assessment), caption
    )
    yield from _loo(assessment)


def estimates(assessment: Assessment) -> Pieces:
    """Biomass, recruitment, fishing, curves, parameters, the outlook and the objective."""
    yield from under("Biomass", "sec-biomass", _biomass(assessment))
    yield from under("Recruitment", "sec-recruitment", trajectories.recruitment(assessment))
    yield from under("Fishing pressure", "sec-fishing", trajectories.fishing(assessment))
    yield from under("Selectivity and biology", "sec-curves", trajectories.curves(assessment))
    yield from under("Growth inside and outside", "sec-growth", outside_growth(assessment))
    yield from under("Growth and entry", "sec-lengths", lengths.growth_and_entry(assessment))
    yield from under("Parameters", "sec-parameter-estimates", _parameters(assessment))
    yield from under("Projected biomass and risk", "sec-risk", outlook.risk(assessment))
    yield from under("Yields and reference points", "sec-yields", outlook.yields(assessment))
    yield from under("The objective and predictive skill", "sec-skill", _comparison(assessment))
