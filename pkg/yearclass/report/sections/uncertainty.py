"""Section 3.3: what the priors, the data and the search have each contributed."""

from __future__ import annotations

from collections import Counter
from functools import partial

import polars as pl

from yearclass.report import blocks as b
from yearclass.report import formatting as f
from yearclass.report import reading
from yearclass.report.assessment import Assessment
from yearclass.report.charts import distributions as charts
from yearclass.report.reading import distinct
from yearclass.report.sections import refits
from yearclass.report.sections.methods import parameters_of_all_runs
from yearclass.report.sections.parts import (
    Pieces,
    Plot,
    doubts,
    in_run,
    notes_of,
    pages,
    see,
    symbols,
    table,
    under,
)

_PANELS_A_PAGE = 15
_MOST_PANELS = 45
_PAIRS = 10


def _named(assessment: Assessment, names: list[str]) -> str:
    return "; ".join(assessment.titles.get(name, name) for name in names)


def _effective(assessment: Assessment) -> Pieces:
    before = {row["parameter"]: row for row in assessment.rows("effective_prior").to_dicts()}
    after = {row["parameter"]: row for row in assessment.rows("parameters").to_dicts()}
    after |= {reading.name_of(row): row for row in assessment.rows("quantities").to_dicts()}
    rows = []
    for name in reading.headline_and_shaped(assessment.fit):
        if name in before and name in after:
            style = f.percent if name.startswith("depletion") else f.number
            unit = reading.unit_of(assessment.fit, name.partition("[")[0])
            title = symbols(reading.with_unit(assessment.titles.get(name, name), unit))
            rows.append([title, f.estimate(before[name], style), f.estimate(after[name], style)])
    caption = (
        f"The effective prior against the estimates{in_run(assessment)}. Brackets hold 95% "
        "intervals, after the median."
    )
    yield from table(
        "tbl-effective-prior", ["Quantity", "Effective prior", "Estimate"], rows, caption
    )


def _posteriors(assessment: Assessment) -> Pieces:
    fit, names = assessment.fit, reading.key_names(assessment.fit)[:_MOST_PANELS]
    effective = assessment.rows("effective_prior").height
    yield from doubts(assessment, "effective_prior")
    if names:
        yield b.Paragraph(
            [
                "Each marginal posterior is drawn, over its prior if it has one",
                see("fig-posteriors"),
                ".",
            ]
        )
    if effective:
        yield b.Paragraph(
            [
                "The effective prior is what the model gives with no observations: the stated "
                "priors together with the bounds, the penalties and the need to take the catch",
                see("tbl-effective-prior"),
                ". ",
                " ".join(notes_of(assessment, "effective_prior")),
            ]
        )
    for part, note, some in pages(names, _PANELS_A_PAGE):
        yield Plot(
            f"fig-posteriors{part}",
            partial(charts.posteriors, fit, some),
            f"Marginal posterior distributions{in_run(assessment)}, with the priors"
            f"{' and the effective priors' * bool(effective)}. A derived quantity has no stated "
            f"prior. A wide prior is shown only near the posterior.{note}",
            f"Posterior and prior densities of: {_named(assessment, list(some))}.",
        )
    others = parameters_of_all_runs(assessment).drop_nulls("run")
    for run in distinct(others, "run"):
        own = [
            n
            for n in others.filter(run=run)["parameter"]
            if n in reading.key_names(assessment.others[run])
        ]
        if own:
            yield Plot(
                b.identifier("fig", "posteriors", "run", run),
                partial(charts.posteriors, assessment.others[run], own[:_PANELS_A_PAGE]),
                f"Marginal posterior distributions in the run {assessment.label(run)}, with the "
                f"priors, of parameters that {assessment.run} does not estimate.",
                f"Posterior and prior densities of: {_named(assessment, own)}.",
            )
    yield from _effective(assessment)


def _correlations(assessment: Assessment) -> Pieces:
    pairs, titles = assessment.rows("correlations"), assessment.titles
    names = reading.key_names(assessment.fit)[:12]
    if pairs.is_empty() and len(names) < 2:
        return
    yield b.Paragraph(
        [
            "Correlations are given among the main results, and for the most correlated parameters",
            see("fig-correlations", "tbl-correlations"),
            ".",
        ]
    )
    if len(names) > 1:
        yield Plot(
            "fig-correlations",
            partial(charts.correlations, assessment.fit, names),
            f"Posterior correlations among the main results{in_run(assessment)}. The columns are "
            "numbered as the rows are.",
            f"A matrix of the correlations among: {_named(assessment, names)}.",
        )
    if pairs.height:
        free = assessment.rows("parameters")["parameter"].implode()
        pairs = pairs.filter(pl.col("first").is_in(free), pl.col("second").is_in(free))
    rows = [
        [
            *(symbols(titles.get(row[end], row[end])) for end in ("first", "second")),
            f.decimals(row["correlation"]),
        ]
        for row in pairs.head(_PAIRS).to_dicts()
    ]
    caption = f"The strongest posterior correlations between free parameters{in_run(assessment)}."
    yield from table(
        "tbl-correlations", ["Parameter", "With", "Correlation"], rows, caption, (0, 1)
    )


def _sensitivity(assessment: Assessment) -> Pieces:
    every = assessment.rows("prior_sensitivity")
    if every.is_empty():
        return
    main = dict.fromkeys(reading.key_names(assessment.fit)[:_PANELS_A_PAGE])
    names = every.filter(pl.col("diagnosis").fill_null("") != "")["parameter"]
    family = dict(assessment.rows("parameters")["parameter", "family"].drop_nulls().rows())
    kinds = Counter(assessment.titles.get(key, key) for key in (family.get(n, n) for n in names))
    flagged = len(names)
    which = "; ".join(title + f" ({count})" * (count > 1) for title, count in kinds.items())
    yield b.Paragraph(
        [
            "The priors and the likelihood were each raised to a power slightly above and below 1, "
            "to measure how far each moves the posterior",
            see("tbl-sensitivity"),
            f". Of the {every.height} parameters and quantities, {flagged or 'none'} "
            f"{'are' if flagged > 1 else 'is'} sensitive to the priors",
            symbols(f": {which}." if which else "."),
        ]
    )
    rows = [
        [
            symbols(assessment.titles.get(row["parameter"], row["title"] or row["parameter"])),
            f.decimals(row["prior"]),
            f.decimals(row["likelihood"]),
            f.capitalised(row["diagnosis"] or ""),
            symbols(assessment.titles.get(row["main_prior"], row["main_prior"] or ""))
            if row["diagnosis"]
            else "",
        ]
        for row in every.filter(pl.col("parameter").is_in(list(main))).to_dicts()
    ]
    caption = (
        f"Power-scaling sensitivity of the main results{in_run(assessment)}. A value above 0.05 is "
        "taken as sensitive. Sensitivity to both suggests that the priors and the data conflict."
    )
    headers = [
        "Quantity",
        "To the priors",
        "To the likelihood",
        "Diagnosis",
        "Chiefly the prior on",
    ]
    yield from table("tbl-sensitivity", headers, rows, caption, left=(0, 3, 4))


def uncertainty(assessment: Assessment) -> Pieces:
    """Priors against posteriors, profiles, correlations, and what refitting shows."""
    yield from under("Priors and posteriors", "sec-posteriors", _posteriors(assessment))
    yield from under("Sensitivity to the priors", "sec-sensitivity", _sensitivity(assessment))
    yield from under("Correlations", "sec-correlations", _correlations(assessment))
    yield from under("Profiles", "sec-profiles", refits.profiles(assessment))
    yield from under(
        "Retrospective analysis", "sec-retrospective", refits.retrospective(assessment)
    )
    yield from under("Hindcasts", "sec-hindcast", refits.hindcast(assessment))
    yield from under("Data weights", "sec-reweighting", refits.reweighting(assessment))
    yield from under("Simulation test", "sec-simulation", refits.simulation(assessment))
