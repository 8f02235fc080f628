"""Gilbert and Dunn's checklist, and how a document stands against it."""

from __future__ import annotations

from collections.abc import Collection
from dataclasses import dataclass
from typing import Literal, NamedTuple

from yearclass.report import blocks as b
from yearclass.report import formatting as f
from yearclass.report.assessment import Assessment
from yearclass.report.passages import FOLDER
from yearclass.report.sections.parts import Pieces, matching, table

State = Literal[
    "present", "not applicable", "awaiting the author", "not run", "not available", "left out"
]
_SETTLED = ("present", "not applicable")


class Item(NamedTuple):
    """Something that a working group expects."""

    section: str
    title: str
    id: str
    """The figure, table or heading that shows it."""
    needs: str = "fit"
    """"author", "fit", "mcmc", "scenarios", or the name of a study."""
    optional: bool = False
    """Whether a model may have no such thing."""


ITEMS = (
    Item("overview", "The stock, the fishery and the objective", "sec-overview", "author"),
    Item("observations", "The data, with years, units and sources", "tbl-data", optional=True),
    Item("observations", "Catch history", "fig-catch", optional=True),
    Item("observations", "Abundance indices", "fig-indices", optional=True),
    Item("observations", "Age or length compositions", "fig-observed", optional=True),
    Item("observations", "Notes on the data", "sec-observations", "author"),
    Item("dynamics", "The partition and the annual cycle", "tbl-cycle"),
    Item("assumptions", "The catch equation, ogives and fixed values", "tbl-fixed"),
    Item("methods", "Software and estimation", "sec-software"),
    Item("methods", "Likelihoods, weights and penalties", "sec-objective", optional=True),
    Item("methods", "Free parameters, bounds and priors", "tbl-priors", optional=True),
    Item("methods", "The shapes of informative priors", "fig-priors", optional=True),
    Item("methods", "The treatment of year-class strengths", "sec-ycs-method", optional=True),
    Item("methods", "Definitions of derived quantities", "sec-derived"),
    Item("scenarios", "Other runs and their differences", "tbl-scenarios", "scenarios"),
    Item("scenarios", "Why each was run", "sec-scenarios", "author"),
    Item("projections", "Future catch and recruitment", "tbl-options", "projection"),
    Item("estimates", "Current biomass", "tbl-biomass"),
    Item("estimates", "Initial and lowest biomass", "tbl-extremes"),
    Item("estimates", "Biomass through time", "fig-ssb"),
    Item("estimates", "Biomass as a percentage of B₀", "fig-depletion", optional=True),
    Item("estimates", "Year-class strengths or recruitment", "sec-recruitment"),
    Item("estimates", "Exploitation rate or fishing mortality", "fig-fishing"),
    Item("estimates", "Selectivity", "fig-selectivity", optional=True),
    Item("estimates", "Growth, maturity or other curves", "fig-biology", optional=True),
    Item("estimates", "Parameter estimates, with bounds flagged", "tbl-parameters", optional=True),
    Item("estimates", "Projected biomass", "tbl-projected", "projection"),
    Item("estimates", "Risk table", "tbl-risk", "projection"),
    Item("estimates", "Yields and reference points", "tbl-yields", "yields"),
    Item("estimates", "Kobe plot", "fig-kobe", "yields", optional=True),
    Item("estimates", "The objective by component", "tbl-objective"),
    Item("estimates", "Cross-validation", "tbl-loo", "mcmc", optional=True),
    Item("fit", "Fits to the indices", "fig-index-fits", optional=True),
    Item("fit", "Fits to the compositions", "fig-yearly", optional=True),
    Item("fit", "Fits to mean age or length", "fig-means", optional=True),
    Item("fit", "Residual bubbles", "fig-bubbles", optional=True),
    Item("fit", "Residuals against covariates and predictions", "sec-residuals"),
    Item("fit", "Quantile-quantile plots", "fig-quantiles"),
    Item("fit", "The mean and s.d. of the residuals", "tbl-residuals"),
    Item("fit", "Tests of the fit", "tbl-tests"),
    Item("fit", "What the fits mean", "sec-fit", "author"),
    Item("uncertainty", "Priors against posteriors", "fig-posteriors", "mcmc"),
    Item("uncertainty", "Effective priors", "tbl-effective-prior", "effective_prior"),
    Item("uncertainty", "Sensitivity to the priors", "tbl-sensitivity", "mcmc"),
    Item("uncertainty", "Correlations", "sec-correlations", "mcmc"),
    Item("uncertainty", "Profiles", "fig-profile", "profile"),
    Item("uncertainty", "Retrospective analysis", "fig-retrospective", "retrospective"),
    Item("convergence", "Chain lengths, R-hat and autocorrelation", "tbl-convergence", "mcmc"),
    Item("convergence", "Geweke and Heidelberger-Welch tests", "tbl-groups", "mcmc"),
    Item("convergence", "Traces", "fig-traces", "mcmc"),
    Item("interpretation", "What the uncertainty implies", "sec-interpretation", "author"),
    Item("discussion", "Discussion and conclusions", "sec-discussion", "author"),
    Item("reproducibility", "Input files with checksums", "tbl-inputs"),
    Item("reproducibility", "Versions, operating system and seeds", "tbl-software"),
)


@dataclass(frozen=True)
class Mark:
    """How an item stands."""

    item: Item
    state: State
    where: str = ""
    """The id of what shows it, if it is present."""
    remedy: str = ""
    """The command that would give it, or the file that the author is to write."""


def _authors(assessment: Assessment, item: Item, included: bool) -> Mark:
    written = item.section in assessment.passages
    if item.section == "scenarios" and not written:
        if not assessment.others:
            return Mark(item, "not applicable")
        written = all(fit.provenance.get("why") for fit in assessment.others.values())
    if written:
        return Mark(item, "present", item.id) if included else Mark(item, "left out")
    file = f"{FOLDER}/{item.section}.md" if assessment.folder else ""
    return Mark(item, "awaiting the author", remedy=file)


def _absent(assessment: Assessment, item: Item) -> Mark:
    """Why there is no such result."""
    fit = assessment.fit
    if assessment.folder is None:
        return Mark(item, "not available")
    if item.needs == "scenarios":
        defined = assessment.standings.keys() - {assessment.run}
        return Mark(
            item, "not run", remedy=assessment.command("run") if defined else "[scenario.NAME]"
        )
    if item.needs not in ("fit", "mcmc"):
        standing = assessment.studies.get(item.needs)
        if standing and standing.state == "not run":
            return Mark(item, "not run", remedy=assessment.study_command(item.needs))
        if standing is None:
            return Mark(item, "not applicable")
    elif not fit.tables or (item.needs == "mcmc" and fit.draws is None):
        return Mark(item, "not run", remedy=assessment.command("fit"))
    return Mark(item, "not applicable" if item.optional else "not available")


def marks(assessment: Assessment, made: Collection[str], shown: Collection[str]) -> list[Mark]:
    """Every item, given the ids of all that could be `made`, and of what is `shown`."""
    found = []
    for item in ITEMS:
        if item.needs == "author":
            found.append(_authors(assessment, item, item.id in shown))
        elif places := matching([item.id], shown):
            found.append(Mark(item, "present", places[0]))
        elif matching([item.id], made):
            found.append(Mark(item, "left out"))
        else:
            found.append(_absent(assessment, item))
    return found


def remedy_words(mark: Mark) -> tuple[str, str, str]:
    """What would supply an item: words, then what is to be typed, then words."""
    if mark.remedy.startswith("["):
        return "add ", mark.remedy, " to assessment.toml"
    return "write " * (mark.state == "awaiting the author"), mark.remedy, ""


def _remedy(mark: Mark) -> b.Text:
    before, typed, after = remedy_words(mark)
    return [before, b.Code(typed), after] if typed else ""


def gaps(found: list[Mark], section: str) -> Pieces:
    """Notes on what a section lacks, so that nothing is missing in silence."""
    lacking: dict[tuple[State, str], list[Mark]] = {}
    for mark in found:
        if mark.item.section == section and mark.state not in (*_SETTLED, "left out"):
            lacking.setdefault((mark.state, mark.remedy), []).append(mark)
    sentences: list[b.Text] = []
    for (state, remedy), group in lacking.items():
        names = "; ".join(_lower_case(mark.item.title) for mark in group)
        how = [" (", _remedy(group[0]), ")"] if remedy else ""
        sentences.append([b.Strong(f"{f.capitalised(state)}:"), f" {names}", how, ". "])
    if sentences:
        yield b.Callout(sentences, "note", title="Missing from this section")


def _lower_case(title: str) -> str:
    return title if title.startswith(("Kobe", "Geweke")) else title[0].lower() + title[1:]


def outstanding(found: list[Mark]) -> list[Mark]:
    """The items that are neither present nor beside the point."""
    return [mark for mark in found if mark.state not in _SETTLED]


def appendix(found: list[Mark]) -> Pieces:
    """The checklist as a table, with a link to each item that is present."""
    missing = len(outstanding(found))
    count = f"{missing} {'is' if missing == 1 else 'are'}" if missing else "none is"
    yield b.Paragraph(
        [
            "This document follows the checklist of Gilbert and Dunn (2004), and the guidelines "
            f"that were proposed to the IOTC from it. Of the {len(found)} items in ",
            b.Ref("tbl-checklist"),
            f", {count} missing.",
        ]
    )
    rows = [
        [
            mark.item.title,
            f.capitalised(mark.state)
            if mark.state in _SETTLED
            else b.Strong(f.capitalised(mark.state)),
            b.Ref(mark.where) if mark.where else _remedy(mark),
        ]
        for mark in found
    ]
    caption = "The checklist. Commands are run in the project's folder."
    caption = caption if any(mark.state == "not run" for mark in found) else "The checklist."
    yield from table("tbl-checklist", ["Item", "State", "Where, or how"], rows, caption, range(3))
