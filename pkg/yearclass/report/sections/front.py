"""The first page: the title, what a reader must be warned of, and the summary."""

from __future__ import annotations

from collections.abc import Iterator
from datetime import datetime

import polars as pl

from yearclass.report import blocks as b
from yearclass.report import formatting as f
from yearclass.report import reading
from yearclass.report.assessment import Assessment
from yearclass.report.sections.parts import (
    Pieces,
    in_run,
    notes_of,
    see,
    symbols,
    tabled_as,
    titled,
)
from yearclass.results.fit import Fit
from yearclass.wording import listed


def title(assessment: Assessment) -> b.Title:
    """As the project gives it, or else from the stock's name and the day of the fit."""
    given, facts = assessment.settings, assessment.fit.provenance
    date = given.date
    if not date and facts.get("created"):
        day = datetime.fromisoformat(facts["created"])
        date = f"{day.day} {day:%B %Y}"
    subtitle = "Stock assessment" + (f" to {assessment.year}" if assessment.year else "")
    if assessment.folder and assessment.run != "base":
        subtitle += f": the run {assessment.run}"
    return b.Title(
        given.title or facts.get("stock") or "Stock assessment",
        subtitle=given.subtitle or subtitle,
        authors=given.authors,
        date=date,
    )


def _out_of_date(assessment: Assessment) -> Pieces:
    runs = [run for run in assessment.runs if assessment.is_stale(run)]
    studies = [s.title.lower() for s in assessment.studies.values() if s.state == "stale"]
    if runs or studies:
        names = [f"the run{'s' * (len(runs) > 1)} {listed(runs)}"] * bool(runs) + studies
        yield b.Callout(
            [
                f"These results are older than their inputs: {'; '.join(names)}. They are shown "
                "as they were stored, since a report never refits. Bring them up to date with ",
                b.Code(assessment.command("run")),
                ".",
            ],
            title="Out of date",
        )


def _incomplete(assessment: Assessment) -> Pieces:
    fit = assessment.fit
    if fit.provenance.get("method") == "evaluated":
        text = (
            "The model was only evaluated at given parameter values. Nothing here is an estimate."
        )
        yield b.Callout(text, title="Not fitted")
    elif fit.draws is None and not reading.filled(assessment.rows("quantities"), "median"):
        lacks = "probabilities, posterior distributions or convergence tests"
        if not reading.filled(assessment.rows("quantities"), "lower"):
            lacks = f"intervals, {lacks}"
        text = f"Each result is the {reading.mode_name(fit)}. With no MCMC, there are no {lacks}."
        remedy: b.Text = (
            [" ", b.Code(assessment.command("fit")), " adds them."] if assessment.folder else ""
        )
        yield b.Callout([text, remedy], "note", title="Point estimates only")
    if reading.is_relative(fit):
        text = (
            "The data do not give the size of this stock. Biomass, numbers and catch are in "
            "relative units: their trends have meaning and their scale has none. They support no "
            "advice on an absolute catch."
        )
        yield b.Callout(text, title="Relative results")


def _findings(assessment: Assessment, run: str, level: str | None = None) -> list[str]:
    """What is wrong with a run, with its parameters named for a reader."""
    findings = assessment.verdicts[run].findings
    return [titled(assessment, one.text) for one in findings if level in (None, one.level)]


def alerts(assessment: Assessment) -> Pieces:
    """What makes the whole document doubtful. These go on the first page, whatever is chosen."""
    yield from _out_of_date(assessment)
    health = assessment.verdicts[assessment.run]
    if health.level == "bad":
        faults = _findings(assessment, assessment.run, "bad")
        yield b.Callout(symbols(" ".join(faults)), title=health.headline.rstrip("."))
    yield from _incomplete(assessment)


def _amount(fit: Fit, quantity: str, year: int | None = None) -> str:
    row = reading.value_of(fit, quantity, year)
    if quantity == "depletion":
        return f.estimate(row, f.percent, "%") if row else ""
    return f.estimate(row, unit=reading.unit_of(fit, quantity)) if row else ""


def _state(assessment: Assessment) -> Iterator[b.Text]:
    fit, year = assessment.fit, assessment.year
    if b0 := _amount(fit, "b0"):
        yield f"The unfished spawning biomass, B₀, is {b0}."
    if ssb := _amount(fit, "ssb", year):
        share = _amount(fit, "depletion", year)
        yield [
            f"Spawning biomass (SSB) in {year} is {ssb}",
            f", which is {share} of B₀" if share else "",
            see("tbl-biomass", "fig-ssb"),
            ".",
        ]
    if statements := reading.distinct(assessment.rows("status"), "statement"):
        yield from map(symbols, statements)
    for quantity, name in (
        ("fishing_mortality", "Fishing mortality"),
        ("exploitation", "The exploitation rate"),
    ):
        rates = reading.series_of(fit, quantity).filter(pl.col("year") <= year)
        if rates.height:
            last = rates["year"][-1]
            yield [f"{name} in {last} is {_amount(fit, quantity, last)}", see("fig-fishing"), "."]
            break


def _across_runs(assessment: Assessment) -> Iterator[b.Text]:
    shares = {
        assessment.label(run): share
        for run, fit in assessment.runs.items()
        if (share := f.point(reading.value_of(fit, "depletion", assessment.year))) is not None
    }
    if len(shares) > 1:
        low, high = min(shares, key=shares.__getitem__), max(shares, key=shares.__getitem__)
        yield [
            f"Among the {f.counted(len(shares), 'run')}, SSB in {assessment.year} is from "
            f"{f.percent(shares[low])}% of B₀ in {low} to {f.percent(shares[high])}% in {high}.",
        ]


def _outlook(assessment: Assessment) -> Iterator[b.Text]:
    projected, unit = assessment.rows("projections"), reading.unit_of(assessment.fit, "ssb")
    for option in reading.distinct(projected, "option"):
        own = projected.filter(option=option)
        last = {row["quantity"]: row for row in own.filter(year=own["year"].max()).to_dicts()}
        year, words = own["year"].max(), [f.estimate(last.get("ssb"), unit=unit)]
        if "depletion" in last:
            words.append(f"or {f.estimate(last['depletion'], f.percent, '%')} of B₀")
        risk = assessment.rows("risk", option=option, year=year).to_dicts()
        chance = risk[0]["below_soft_limit"] if risk else None
        yield [
            "Under the option ",
            b.Emphasis(option),
            f", SSB in {year!s} is projected to be {', '.join(words)}.",
            ""
            if chance is None
            else f" Its probability of being below the soft limit is {f.probability(chance)}.",
        ]
    for row in assessment.rows("yields", quantity="msy").to_dicts():
        amount = f.estimate({**row, "median": row["estimate"]}, unit=row["units"] or "")
        yield [f"The deterministic maximum sustainable yield is {amount}", see("tbl-yields"), "."]


def all_warnings(assessment: Assessment) -> list[b.Text]:
    """What a reader must be told of the run, its studies and the runs beside it."""
    found = _findings(assessment, assessment.run)
    found += assessment.cautions
    for study, standing in assessment.studies.items():
        if texts := notes_of(assessment, study, "warnings"):
            found.append(f"{standing.title}: {' '.join(texts)}")
    for run in assessment.others:
        faults = _findings(assessment, run, "bad")
        found += [f"The run {run} is unreliable. {' '.join(faults)}"] * bool(faults)
    return [symbols(text) for text in dict.fromkeys(found)]


def summary(assessment: Assessment) -> Pieces:
    """The stock's size and status, its outlook, and every warning."""
    state, outlook = [*_state(assessment), *_across_runs(assessment)], list(_outlook(assessment))
    if state:
        how = tabled_as(assessment, assessment.rows("quantities"))
        run = in_run(assessment).removeprefix(" in ")
        yield b.Paragraph(f"These results are from {run}. {how}" if run else how)
        yield b.List(state, slide="The state of the stock")
    if outlook:
        yield b.Paragraph(b.Strong("Outlook"))
        yield b.List(outlook, slide="Outlook")
    if warnings := all_warnings(assessment):
        yield b.Paragraph(b.Strong("Warnings"))
        yield b.List(warnings, slide="Warnings")
    elif assessment.fit.draws is not None:
        yield b.Paragraph(["The checks of the fit raise no warning", see("sec-convergence"), "."])
