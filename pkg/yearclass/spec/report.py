"""The settings for how a project's document is made."""

from __future__ import annotations

from yearclass.spec.section import Section


class ReportSettings(Section):
    """The top-level tables for how a project's document is made."""
