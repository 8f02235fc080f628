"""The appendices, other than the checklist: the estimates by year, and how to reproduce them."""

from __future__ import annotations

from collections.abc import Iterator

from yearclass.report import blocks as b
from yearclass.report import formatting as f
from yearclass.report import reading
from yearclass.report.assessment import Assessment
from yearclass.report.charts.parts import in_millions
from yearclass.report.sections.parts import Pieces, in_run, see, symbols, table, tabled_as
from yearclass.resources import VERSION


def by_year(assessment: Assessment) -> Pieces:
    """The numbers behind the figures of biomass, recruitment and fishing."""
    fit = assessment.fit
    recruits = "ycs" if reading.series_of(fit, "ycs").height else "recruitment"
    styles: dict[str, f.Style] = {
        "ssb": f.number,
        "depletion": f.percent,
        recruits: f.decimals if recruits == "ycs" else f.number,
        reading.fishing_quantity(fit): lambda rate: f.decimals(rate, 3),
    }
    estimated = (fit.provenance.get("ycs") or {}).get("estimated", [])
    frames = {quantity: reading.series_of(fit, quantity) for quantity in styles}
    titles = {quantity: reading.axis_title(fit, quantity) for quantity in styles}
    frames[recruits], titles[recruits] = in_millions(frames[recruits], titles[recruits])
    series = {q: {row["year"]: row for row in frames[q].to_dicts()} for q in styles}
    rows = [
        [str(year), *(f.estimate(series[q].get(year), style) for q, style in styles.items())]
        for year in sorted({year for own in series.values() for year in own})
        if year in series["ssb"] or year in estimated or not series["ssb"]
    ]
    how = tabled_as(assessment, assessment.rows("quantities"))
    caption = f"Estimates by year{in_run(assessment)}. {how}"
    caption += " A year class belongs to the year in which it was spawned." * (recruits == "ycs")
    headers = ["Year", *map(symbols, titles.values())]
    yield from table("tbl-by-year", headers, rows, caption)


def _software(assessment: Assessment) -> Iterator[list[b.Text]]:
    facts = assessment.fit.provenance
    if facts.get("tool"):
        yield [facts["tool"], facts.get("version") or "Not recorded"]
    for name, version in (facts.get("software") or {}).items():
        yield [name, str(version)]
    if facts.get("platform"):
        yield ["Operating system", facts["platform"]]
    if facts.get("program_digest"):
        yield [f"SHA-256 of {facts['program']}.stan", b.Code(facts["program_digest"])]
    yield ["This document", f"yearclass {VERSION}"]


def reproducibility(assessment: Assessment) -> Pieces:
    """The runs with their seeds, the inputs with their checksums, and the software."""
    archive: b.Text = [" ", b.Code(assessment.command("archive")), " puts them all in one file."]
    yield b.Paragraph(
        [
            "These runs, inputs and programs gave the results",
            see("tbl-runs", "tbl-inputs", "tbl-software"),
            ".",
            archive if assessment.folder else "",
        ]
    )
    methods = {"mcmc": "MCMC", "mode": "Mode", "evaluated": "Evaluated"}
    facts = {run: fit.provenance for run, fit in assessment.runs.items()}
    rows = [
        [
            run,
            methods.get(own.get("method", ""), own.get("method")),
            own.get("engine"),
            str(own.get("seed", "")),
            (own.get("created") or "").replace("T", " ").removesuffix("+00:00"),
        ]
        for run, own in facts.items()
    ]
    headers = ["Run", "Method", "Engine", "Seed", "Fitted (UTC)"]
    yield from table("tbl-runs", headers, rows, "The runs.", range(5))
    inputs = dict.fromkeys(
        pair for own in facts.values() for pair in (own.get("inputs") or {}).items()
    )
    files = [[file, b.Code(digest)] for file, digest in sorted(inputs)]
    caption = "The input files, as they were when the runs were fitted."
    yield from table("tbl-inputs", ["File", "SHA-256"], files, caption, (0, 1))
    yield from table(
        "tbl-software", ["Software", "Version"], _software(assessment), "The software.", (0, 1)
    )
