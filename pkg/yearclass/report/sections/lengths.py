"""Section 3.1, in part: how fish enter a length model, and how they grow in it."""

from __future__ import annotations

from functools import partial

from yearclass.report import blocks as b
from yearclass.report import formatting as f
from yearclass.report.assessment import Assessment
from yearclass.report.charts import estimates, lengths
from yearclass.report.reading import estimator
from yearclass.report.sections.parts import Pieces, Plot, drawn_as, in_run, see

ENTRANTS = ("recruit_lengths", "initial_lengths")
"""The curves that are shown here, and not with the rest of the biology."""


def growth_and_entry(assessment: Assessment) -> Pieces:
    """The lengths of recruits and of the first year's survivors, and the growth matrix."""
    fit, matrix = assessment.fit, assessment.rows("growth_matrix")
    if matrix.is_empty():
        return
    shares = estimates.curve_rows(fit, ENTRANTS)
    units = fit.provenance.get("length_units")
    recruits, survivors = (
        f"{f.given(shares.filter(curve=curve).sort('estimate')['length'][-1])} {units}"
        for curve in ENTRANTS
    )
    peaks = (
        f"Recruits are most common in the class centred on {recruits}, and the first year's "
        f"survivors in that centred on {survivors}"
    )
    yield b.Paragraph(
        [
            peaks,
            see("fig-entry-lengths"),
            ". The growth matrix carries each year's survivors to their next lengths",
            see("fig-growth-matrix"),
            ".",
        ]
    )
    yield Plot(
        "fig-entry-lengths",
        partial(estimates.curves, fit, *ENTRANTS),
        "The share in each length class of every year's recruits, and of the other fish in the "
        f"first year{in_run(assessment)}. {drawn_as(assessment, shares, 'lines')}",
        f"Two length distributions. {peaks}.",
    )
    yield Plot(
        "fig-growth-matrix",
        partial(lengths.growth_matrix, fit),
        f"The growth matrix{in_run(assessment)}: the probability that a fish of each length class "
        f"is in each class a year later. Each cell is the {estimator(fit, matrix)}. A fish on the "
        "dashed line has not grown.",
        "Probabilities of length a year later against length. Growth slows as fish lengthen.",
        "Growth",
    )
