"""The settings for the projections, yields and reference points that a project asks for."""

from __future__ import annotations

from yearclass.spec.section import Section


class AdviceSettings(Section):
    """The top-level tables for advice."""
