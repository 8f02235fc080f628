"""Section 2.1: the data."""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial

import polars as pl

from yearclass.report import blocks as b
from yearclass.report import formatting as f
from yearclass.report import reading
from yearclass.report.assessment import Assessment
from yearclass.report.charts import observations as charts
from yearclass.report.reading import distinct, filled
from yearclass.report.sections.parts import Pieces, Plot, pages, see, table
from yearclass.wording import listed

SERIES_A_PAGE = 15


def _kind(facts: dict, cells: pl.DataFrame) -> str:
    """What a data set is, in words."""
    kind, fishery = cells["kind"][0] or "index", facts.get("fishery")
    if kind in ("age", "length"):
        low, high = min(cells[kind]), max(cells[kind])
        plus = "+" if cells["plus"].any() else ""
        split = f" for {listed(distinct(cells, 'category'))}" if filled(cells, "category") else ""
        origin = f", from {fishery}" if fishery else ""
        return f"Proportions at {kind} {low:g}–{high:g}{plus}{split}{origin}"
    if fishery in ("landings", "discards", "catch"):
        return f"Total {fishery}"
    return f"Index of {facts['measure']}" if facts.get("measure") else reading.readable(kind)


def _datasets(assessment: Assessment) -> Iterator[list[b.Text]]:
    fit, caught = assessment.fit, assessment.rows("fisheries", quantity="catch")
    for fishery in distinct(caught, "fishery"):
        if years := distinct(caught.filter(pl.col("estimate") > 0, fishery=fishery), "year"):
            source = fit.provenance.get("catch_source") or ""
            yield [fishery, "Catch", f.spans(years), reading.unit_of(fit, "catch"), source]
    described = {row["dataset"]: row for row in assessment.rows("datasets").to_dicts()}
    for (name,), cells in reading.all_cells(fit).group_by("dataset", maintain_order=True):
        facts, span = described.get(name, {}), f.spans(distinct(cells, "year"))
        yield [
            str(name),
            _kind(facts, cells),
            span,
            facts.get("units") or "",
            facts.get("source") or "",
        ]


def _left_out(assessment: Assessment) -> str:
    years = reading.all_cells(assessment.fit).group_by("dataset", "year", maintain_order=True)
    unused = years.agg(pl.col("used").any()).filter(~pl.col("used"))
    named = [
        f"{name} in {f.spans(own['year'])}"
        for (name,), own in unused.group_by("dataset", maintain_order=True)
    ]
    return f" These data are shown, but left out of the fit: {'; '.join(named)}." if named else ""


def _catch(assessment: Assessment) -> Pieces:
    fit = assessment.fit
    caught = charts.catches(fit)
    totals = caught.group_by("year").agg(pl.col("estimate").sum()).sort("year")
    if totals.is_empty() or not totals["estimate"].sum():
        return
    unit = f" {reading.unit_of(fit, 'catch')}".rstrip()
    (peak_year, peak), (last_year, last) = (
        totals.row(totals["estimate"].arg_max() or 0),
        totals.row(-1),
    )
    name = "catch" if assessment.rows("fisheries", quantity="catch").height else "modelled catch"
    sentence = (
        f"The {name} was greatest in {peak_year}, at {f.number(peak)}{unit}, and was "
        f"{f.number(last)}{unit} in {last_year}"
    )
    yield b.Paragraph([sentence, see("fig-catch"), "."])
    fisheries = distinct(caught, "fishery")
    split = " by fishery" if len(fisheries) > 1 else ""
    caption = f"The {name}{split}, {totals['year'][0]} to {last_year}."
    yield Plot(
        "fig-catch", partial(charts.catch, fit), caption, f"Bars by year. {sentence}.", "Catch"
    )


def _series(assessment: Assessment) -> Pieces:
    cells = reading.series_cells(assessment.fit)
    bars = (
        ", with the 95% intervals that their sampling c.v.s give" if (cells["cv"] > 0).any() else ""
    )
    hollow = "" if cells["used"].all() else " Hollow points are left out of the fit."
    for part, note, names in pages(distinct(cells, "panel"), SERIES_A_PAGE):
        yield Plot(
            f"fig-indices{part}",
            partial(charts.indices, assessment.fit, names),
            f"The observed time series{bars}.{hollow}{note}",
            f"Observed values by year, with a panel for each of {listed(names)}.",
        )


def _compositions(assessment: Assessment) -> Pieces:
    fit = assessment.fit
    for (name,), cells in reading.composition_cells(fit).group_by("dataset", maintain_order=True):
        by = reading.class_of(cells)
        caption = (
            f"Observed proportions at {by} in {name}, by year and "
            f"{'year class, so that each cohort is a row' if by == 'age' else 'length class'}. "
            "The area of a circle is in proportion to its value."
        )
        if (cells["observed"] == 0).any():
            caption += " A dash is a zero."
        if cells.filter(~pl.col("used"), pl.col("observed") > 0).height:
            caption += " Hollow circles are left out of the fit."
        if by == "age" and charts.estimated_ends(fit, cells):
            caption += " A dashed line marks the first or last year class that is estimated."
        yield Plot(
            b.identifier("fig", "observed", str(name)),
            partial(charts.compositions, fit, str(name)),
            caption,
            f"Bubble plot of the proportions at {by} in {name}, in {f.spans(cells['year'])}.",
        )


def observations(assessment: Assessment) -> Pieces:
    """What data there are, and a figure of each."""
    fit = assessment.fit
    series = reading.series_cells(fit)["dataset"].n_unique()
    compositions = reading.composition_cells(fit)["dataset"].n_unique()
    kinds: list[b.Text] = []
    if series:
        kinds.append([f.counted(series, "time series", "time series"), see("fig-indices")])
    if compositions:
        kinds.append([f.counted(compositions, "set") + " of compositions", see("fig-observed")])
    if kinds:
        yield b.Paragraph(
            [
                "The observations are ",
                kinds[0],
                [" and ", kinds[1]] if kinds[1:] else "",
                ". Each is listed with its years",
                see("tbl-data", "fig-coverage"),
                ".",
                _left_out(assessment),
            ]
        )
        headers = ["Name", "Kind", "Years", "Units", "Source"]
        yield from table(
            "tbl-data",
            headers,
            _datasets(assessment),
            "The data, and the years that each set covers.",
            range(5),
        )
        yield Plot(
            "fig-coverage",
            partial(charts.coverage, fit),
            "The years for which there are data.",
            "A row for each data set, with a point in each year that it covers.",
            "The data",
        )
    yield from _catch(assessment)
    yield from _series(assessment)
    yield from _compositions(assessment)
