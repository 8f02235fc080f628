"""The settings for how a project's document is made."""

from __future__ import annotations

from typing import Literal

from pydantic import Field

from yearclass.spec.section import Labels, Section


class Report(Section):
    """The working-group document."""

    title: str = ""
    """Its title. By default it is made from the stock's name."""
    subtitle: str = ""
    """A line under the title, such as the meeting and the paper's number."""
    authors: Labels = ()
    """Its authors."""
    date: str = ""
    """Its date, as it is to be printed. By default, the day of the fit."""
    to: tuple[Literal["html", "docx", "pdf", "pptx"], ...] = Field(("html",), min_length=1)
    """The formats that are made unless `--to` names others."""
    compare: Labels | None = None
    """The runs to set beside the reported one. By default, every scenario that is fitted."""
    sections: Labels = ()
    """The sections to include. By default, all."""
    reference_doc: str = ""
    """A Word or PowerPoint file in the project, whose styles the document is to take."""


class ReportSettings(Section):
    """The top-level tables for how a project's document is made."""

    report: Report = Report()
    """The working-group document."""
