"""The settings for the diagnostics and further runs that a project asks for."""

from __future__ import annotations

from yearclass.spec.section import Section


class AnalysisSettings(Section):
    """The top-level tables for the diagnostics and further runs that a project asks for."""
