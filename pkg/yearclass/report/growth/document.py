"""The growth document: its sections in order."""

from __future__ import annotations

from collections.abc import Collection
from dataclasses import replace
from typing import ClassVar

from yearclass.report import blocks as b
from yearclass.report import checklist
from yearclass.report.document import Document, Section
from yearclass.report.growth import checks, estimates, methods
from yearclass.report.sections import appendices, convergence, refits


class GrowthDocument(Document):
    """It has no checklist, and leaves out any section that has nothing to say."""

    sections: ClassVar[dict[str, Section]] = {
        "summary": Section("Summary", estimates.summary, numbered=False),
        "overview": Section("Overview"),
        "samples": Section("Samples", methods.samples),
        "methods": Section("Models", methods.models),
        "estimates": Section("Estimates", estimates.estimates),
        "fit": Section("Fit to the data", checks.model_fit, authors_heading="What the fits mean"),
        "per_recruit": Section("Weight, maturity and SSB per recruit", estimates.per_recruit),
        "profiles": Section("Profiles", refits.profiles),
        "convergence": Section("Convergence", convergence.convergence),
        "discussion": Section("Discussion"),
        "reproducibility": Section(
            "Appendix: inputs and software", appendices.reproducibility, numbered=False
        ),
    }

    def marks(self, sections: Collection[str] | None = None) -> list[checklist.Mark]:
        return []

    def front(self) -> list[b.Block]:
        title, *alerts = super().front()
        assert isinstance(title, b.Title)
        run = self.assessment.run
        usual = "Growth" + ("" if run == "base" else f": the run {run}")
        return [replace(title, subtitle=self.assessment.settings.subtitle or usual), *alerts]

    def section(self, name: str) -> list[b.Block]:
        blocks = super().section(name)
        return blocks if len(blocks) > 1 else []


def document_type(model: object) -> type[Document]:
    """The document that a model of this name is reported in."""
    return GrowthDocument if model == "growth" else Document
