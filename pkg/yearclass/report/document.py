"""The assessment document: its sections in order, with the author's words and cross-references."""

from __future__ import annotations

from collections.abc import Callable, Collection, Sequence
from dataclasses import replace
from functools import cached_property
from itertools import pairwise
from typing import ClassVar, NamedTuple

from yearclass.errors import Problem, YearclassError, suggest
from yearclass.report import blocks as b
from yearclass.report import checklist, quotes, rendering
from yearclass.report.assessment import Assessment
from yearclass.report.sections import (
    appendices,
    convergence,
    estimates,
    fit,
    front,
    methods,
    model,
    observations,
    scenarios,
    uncertainty,
)
from yearclass.report.sections.parts import Piece, Pieces, Plot, See, matching


class Section(NamedTuple):
    """A heading, and the function that writes what follows from the results."""

    title: str
    write: Callable[[Assessment], Pieces] | None = None
    part: str = ""
    """The heading that it comes under, if any."""
    numbered: bool = True
    authors_heading: str = ""
    """Sets the author's words apart from the subsections before them."""


_MODEL, _RESULTS = "The model", "Results"
SECTIONS = {
    "summary": Section("Summary", front.summary, numbered=False),
    "overview": Section("Overview"),
    "observations": Section("Observations", observations.observations, _MODEL),
    "dynamics": Section("Population dynamics", model.dynamics, _MODEL),
    "assumptions": Section("Selectivity, biology and other assumptions", model.assumptions, _MODEL),
    "methods": Section("Methods and parameters", methods.methods, _MODEL),
    "scenarios": Section("Scenarios and retrospectives", scenarios.scenarios, _MODEL),
    "projections": Section("Assumptions of the projections", scenarios.projections, _MODEL),
    "estimates": Section("Estimates", estimates.estimates, _RESULTS),
    "fit": Section("Fit to the data", fit.model_fit, _RESULTS, True, "What the fits mean"),
    "uncertainty": Section("Uncertainty", uncertainty.uncertainty, _RESULTS),
    "convergence": Section("Convergence", convergence.convergence, _RESULTS),
    "interpretation": Section("Interpretation of the uncertainty", None, _RESULTS),
    "discussion": Section("Discussion and conclusions"),
    "by_year": Section("Appendix: estimates by year", appendices.by_year, numbered=False),
    "reproducibility": Section(
        "Appendix: inputs and software", appendices.reproducibility, numbered=False
    ),
    "checklist": Section("Appendix: checklist", numbered=False),
}


def check_sections(names: Sequence[str], known: Collection[str]) -> None:
    """Refuse a name that is not a section's."""
    for name in names:
        if name not in known:
            raise YearclassError(f'There is no section "{name}". {suggest(name, known)}')


def _references(wanted: See, ids: Sequence[str], after_bracket: bool) -> b.Text:
    """Cross-references, with three or more in a row as a range; or nothing."""
    found, refs = matching(wanted, ids), list[b.Text]()
    for kind in dict.fromkeys(id[:3] for id in found):
        numbered = [id for id in ids if id.startswith(kind)]
        own = [id for id in numbered if id in found]
        if len(own) > 2 and numbered.index(own[-1]) - numbered.index(own[0]) == len(own) - 1:
            refs.append([b.Ref(own[0]), " to ", b.Ref(own[-1])])
        else:
            refs += map(b.Ref, own)
    if not refs:
        return ""
    joined: b.Text = [[", " * bool(at), ref] for at, ref in enumerate(refs)]
    return ["; see ", joined] if after_bracket else [" (", joined, ")"]


def _typeset(text: b.Text, ids: Sequence[str], before: b.Text = "") -> b.Text:
    """With its cross-references, and with real subscripts, since few fonts have the character."""
    if isinstance(text, See):
        return _references(text, ids, isinstance(before, str) and before.endswith(")"))
    if isinstance(text, str) and "₀" in text:
        first, *rest = text.split("₀")
        return [first, [[b.Subscript("0"), part] for part in rest]]
    if isinstance(text, list):
        return [_typeset(part, ids, last) for last, part in pairwise(["", *filter(None, text)])]
    return text


def _finished(piece: Piece, ids: Sequence[str] = ()) -> b.Block:
    match piece:
        case Plot():
            caption = _typeset(piece.caption, ids)
            return b.Figure(piece.id, piece.chart(), caption, piece.alt, slide=piece.slide)
        case b.Paragraph() | b.Callout():
            return replace(piece, text=_typeset(piece.text, ids))
        case b.List():
            return replace(piece, items=[_typeset(item, ids) for item in piece.items])
        case b.Table(columns=dict() as columns):
            return replace(
                piece,
                columns={key: [_typeset(cell, ids) for cell in columns[key]] for key in columns},
                caption=_typeset(piece.caption, ids),
                headers=[_typeset(header, ids) for header in piece.headers],
            )
    return piece


def _ids(pieces: Sequence[Piece]) -> list[str]:
    return [id for piece in pieces if (id := getattr(piece, "id", ""))]


class Document:
    """An assessment as sections, which a `.qmd` shows one by one, in any order."""

    sections: ClassVar[dict[str, Section]] = SECTIONS

    def __init__(self, assessment: Assessment, sections: Sequence[str] = ()) -> None:
        check_sections(sections, self.sections)
        self.assessment = assessment
        self._chosen = [name for name in self.sections if name in sections or not sections]
        self._shown: list[str] = []

    @cached_property
    def _passages(self) -> dict[str, tuple[str, list[Problem]]]:
        passages = self.assessment.passages
        return {name: quotes.with_results(self.assessment, passages[name]) for name in passages}

    def _write(self, name: str) -> list[Piece]:
        section, assessment = self.sections[name], self.assessment
        level, id = 2 if section.part else 1, f"sec-{name}"
        own = list(section.write(assessment)) if section.write and assessment.fit.tables else []
        if name in self._passages:
            words = b.Markdown(self._passages[name][0], assessment.passages[name].file.parent)
            if section.authors_heading:
                own += [b.Heading(section.authors_heading, level + 1), words]
            else:
                own.insert(0, words)
        return [b.Heading(section.title, level, id=id, numbered=section.numbered), *own]

    @cached_property
    def _pieces(self) -> dict[str, list[Piece]]:
        return {name: self._write(name) for name in self.sections}

    def _ids_in(self, sections: Collection[str]) -> list[str]:
        return [id for name in sections for id in _ids(self._pieces[name])]

    def marks(self, sections: Collection[str] | None = None) -> list[checklist.Mark]:
        """The checklist of a document with these sections; by default, the chosen ones."""
        shown = self._ids_in(self._chosen if sections is None else sections)
        return checklist.marks(self.assessment, self._ids_in(self.sections), shown)

    def problems(self) -> list[Problem]:
        """What the author should be told of their passages."""
        found = []
        for name, passage in self.assessment.passages.items():
            if name not in self.sections:
                message = "No section has this name, so the file is not in the document."
                found.append(Problem(message, suggest(name, self.sections), passage.file))
            elif name in self._chosen and self.assessment.fit.tables:
                found += self._passages[name][1]
        return found

    def quote(self, name: str) -> str:
        """A result as text, by the name that a passage would quote it by."""
        return quotes.quote(self.assessment, name)

    def front(self) -> list[b.Block]:
        """The title, and the warnings that belong on the first page."""
        return [front.title(self.assessment), *map(_finished, front.alerts(self.assessment))]

    def section(self, name: str) -> list[b.Block]:
        """The blocks of the next section; none if it was not chosen.

        The checklist marks as left out any section that has not come before it.
        """
        check_sections([name], self.sections)
        if name not in self._chosen:
            return []
        part, pieces = self.sections[name].part, list(self._pieces[name])
        if part and not (self._shown and self.sections[self._shown[-1]].part == part):
            pieces.insert(0, b.Heading(part))
        if name == "checklist":
            pieces += checklist.appendix(self.marks(self._shown))
        else:
            pieces += checklist.gaps(self.marks(), name)
        self._shown.append(name)
        ids = self._ids_in(self._chosen)
        return [_finished(piece, ids) for piece in pieces]

    def show(self, *names: str) -> None:
        """Put these sections in the document. The cell needs `#| output: asis`."""
        for name in names:
            rendering.show(self.section(name))
