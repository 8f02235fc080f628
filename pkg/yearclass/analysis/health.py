"""Whether a fit can be used, and what to do next."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Literal

import polars as pl

from yearclass.analysis.headline import ESTIMATE, headline_rows
from yearclass.analysis.monitored import DERIVED
from yearclass.engines.settings import Sampling
from yearclass.results.fit import Fit
from yearclass.wording import listed

Level = Literal["good", "caution", "bad"]

UNUSABLE_RHAT, UNUSABLE_ESS, _UNUSABLE_DIVERGENCES = 1.05, 100, 0.01
_LEAST_E_BFMI = 0.3
_NAMED = 4
_NEXT = {
    "mcmc": "Write the report with `yearclass report`, or do all the rest with `yearclass run`.",
    "mode": "Sample the posterior with `yearclass fit`, for intervals and stock status.",
    "evaluated": "Read the `objective` table with `yearclass show`, or fit with `yearclass fit`.",
}


@dataclass(frozen=True)
class Finding:
    """Something that a reader must be told, and what would mend it, if that is known."""

    level: Level
    text: str
    remedy: str = ""


@dataclass(frozen=True)
class Verdict:
    """A fit is "bad" if its numbers should not be used, and "caution" if it has any finding."""

    level: Level
    headline: str
    findings: list[Finding]
    """The worst first."""
    next_step: str


def some(names: pl.Series) -> str:
    """The first few names, and how many more there are."""
    more = [f"{len(names) - _NAMED} more"] if len(names) > _NAMED else []
    return listed([*names.head(_NAMED), *more])


def _judged(fit: Fit) -> pl.DataFrame:
    """The parameters' rows of `convergence`, with the lesser `ess`."""
    rows = fit.table("convergence").with_columns(ess=pl.min_horizontal("ess_bulk", "ess_tail"))
    parameters = rows.filter(pl.col("group") != DERIVED)
    return parameters if parameters.height else rows


def _mixing(fit: Fit) -> Iterator[Finding]:
    if fit.draws is None:
        return
    longer = "In [fit], remove `draws` if it is set, or raise `max_draws`."
    if "convergence" not in fit.tables or _judged(fit)["rhat"].has_nulls():
        yield Finding("bad", "The chains are too short, or too still, to be judged.", longer)
        return
    rows, asked = _judged(fit), fit.provenance.get("sampling", {})
    # A target that was loosened can silence a caution, but cannot make a fit usable.
    rhat = min(asked.get("rhat", Sampling.rhat), UNUSABLE_RHAT)
    ess = max(asked.get("ess", Sampling.ess), UNUSABLE_ESS)
    high = rows.filter(pl.col("rhat") > rhat).sort("rhat", descending=True)
    if high.height:
        worst = high["rhat"][0]
        text = f"R-hat is above {rhat:g} for {some(high['parameter'])}, and reaches {worst:.3f}."
        look = f"If that is not enough, fix {high['parameter'][0]} or give it a firmer prior."
        yield Finding("bad" if worst > UNUSABLE_RHAT else "caution", text, f"{longer} {look}")
    few = rows.filter(pl.col("ess") < ess).sort("ess")
    if few.height:
        text = (
            f"The effective sample size is below {ess:g} for {some(few['parameter'])}, and falls "
            f"to {few['ess'][0]:.0f}."
        )
        yield Finding("bad" if few["ess"][0] < UNUSABLE_ESS else "caution", text, longer)


def _sampler(fit: Fit) -> Iterator[Finding]:
    if "sampler" not in fit.tables:
        return
    chains = fit.table("sampler")
    diverged, draws = int(chains["divergences"].sum()), int(chains["draws"].sum())
    if diverged:
        yield Finding(
            "bad" if diverged > _UNUSABLE_DIVERGENCES * draws else "caution",
            f"{diverged} of {draws} draws diverged, so part of the posterior may have been missed.",
            "Set `target_accept = 0.99` in [fit]. If they persist, look for a parameter at a "
            "bound, a knife-edged ogive or a catch that can barely be taken.",
        )
    if low := chains.filter(pl.col("e_bfmi") < _LEAST_E_BFMI).height:
        yield Finding(
            "caution",
            f"E-BFMI is below {_LEAST_E_BFMI} in {low} of {chains.height} chains, so the tails "
            "may be poorly explored.",
            "Fix an estimated s.d., or give it a firmer prior.",
        )


def _mode(fit: Fit) -> Iterator[Finding]:
    if not fit.provenance.get("mode", {}).get("converged", True):
        yield Finding(
            "bad" if fit.draws is None else "caution",
            "The search for the mode did not converge"
            + ("." if fit.draws is None else ", so values at the mode are not to be trusted."),
            "Try other starting values (`yearclass run --only jitter`), or fix a parameter that "
            "the data do not inform.",
        )
    parameters = fit.tables.get("parameters")
    if parameters is None or fit.provenance.get("method") == "evaluated":
        return
    if len(bounded := parameters.filter("at_bound")["parameter"]):
        yield Finding(
            "caution",
            f"The mode is at a bound for {some(bounded)}.",
            "Check that each of those bounds is meant: widen it, or fix the number.",
        )


def _headline(fit: Fit, faults: list[Finding]) -> str:
    """`faults` are the findings that concern the search or the chains."""
    levels = {finding.level for finding in faults}
    if fit.provenance.get("method") == "evaluated":
        return "The model was evaluated at given values, and not fitted."
    if fit.draws is None:
        if "bad" in levels:
            return "The mode was not found: do not use these estimates."
        found = "mode" in fit.provenance
        return "The mode was found." if found else "These are point estimates, with no draws."
    if "bad" in levels:
        return "The chains have not converged: do not use these estimates."
    rows = _judged(fit)
    rhat, ess = rows.select(pl.col("rhat").max(), pl.col("ess").min()).row(0)
    outcome = "fall short of some checks" if levels else "pass the checks of convergence"
    return (
        f"The chains {outcome}: the largest R-hat is {rhat:.3f}, and the least effective sample "
        f"size is {ess:.0f}."
    )


def verdict(fit: Fit) -> Verdict:
    """The health of a fit that has been through `diagnose`."""
    chains, mode = [*_mixing(fit), *_sampler(fit)], list(_mode(fit))
    warnings = [Finding("caution", text) for text in fit.provenance.get("warnings", [])]
    findings = sorted([*chains, *mode, *warnings], key=lambda finding: finding.level != "bad")
    usual = _NEXT.get(fit.provenance.get("method", ""), _NEXT["mcmc"])
    return Verdict(
        level=findings[0].level if findings else "good",
        headline=_headline(fit, mode if fit.draws is None else chains),
        findings=findings,
        next_step=next((finding.remedy for finding in findings if finding.remedy), usual),
    )


def converged(fit: Fit) -> bool:
    """Whether the search or the chains gave numbers that can be used."""
    return verdict(fit).level != "bad"


def estimates(fit: Fit) -> Iterator[str]:
    """A line for each headline quantity, or for each number of a growth model's curves."""
    units, rows = fit.provenance.get("units") or "", headline_rows(fit)
    if fit.provenance.get("model") == "growth":
        curves = fit.table("parameters").filter(group="growth")
        rows = curves.with_columns(quantity="parameter", estimate=ESTIMATE)
    for row in rows.drop_nulls("estimate").iter_rows(named=True):
        share = row["quantity"] == "depletion"
        form = "{:.1%}" if share else "{:,.0f}" if row["estimate"] >= 100 else "{:.3g}"
        text = form.format(row["estimate"]) + (f" {units}" * (row["quantity"] in ("b0", "ssb")))
        if row["lower"] is not None and row["upper"] is not None:
            text += f" (95% interval {form.format(row['lower'])} to {form.format(row['upper'])})"
        yield f"{row['title']}: {text.replace(',', ' ')}"


def summary(fit: Fit) -> list[str]:
    """The lines that follow a fit: its main estimates, its verdict and the next step."""
    found = verdict(fit)
    return [
        *estimates(fit),
        found.headline,
        *(f"Warning: {finding.text}" for finding in found.findings),
        *(f"Note: {note}" for note in fit.provenance.get("notes", [])),
        f"Next: {found.next_step}",
    ]
