"""The settings that every project has, whatever its model."""

from __future__ import annotations

from typing import Any, Literal

from pydantic import Field

from yearclass.data import Tables
from yearclass.spec.advice import AdviceSettings
from yearclass.spec.analysis import AnalysisSettings
from yearclass.spec.report import ReportSettings
from yearclass.spec.section import Section

FORMAT = 1
"""The version of the project format that this release writes."""


class FitSettings(Section):
    """How the model is fitted. What is left out is chosen while sampling."""

    method: Literal["mcmc", "mode"] = "mcmc"
    """Whether to sample the posterior, or stop at its mode."""
    engine: Literal["embedded", "cmdstan"] = "embedded"
    """What runs the Stan program."""
    seed: int = Field(1, ge=0, lt=2**31)
    """The seed of every random number in the project."""
    chains: int | None = Field(None, ge=1, le=64)
    """The number of chains. By default 4."""
    warmup: int | None = Field(None, ge=0)
    """The transitions of each chain that tune the sampler and are discarded."""
    draws: int | None = Field(None, ge=1)
    """The draws kept from each chain. By default, as many as `rhat` and `ess` need."""
    thin: int | None = Field(None, ge=1)
    """Keep one transition in this many."""
    target_accept: float | None = Field(None, gt=0, lt=1)
    """The sampler's target acceptance. A higher one takes smaller steps."""
    max_depth: int | None = Field(None, ge=1, le=20)
    """The greatest tree depth."""
    metric: Literal["auto", "dense", "diagonal"] | None = None
    """"auto" starts from the curvature at the mode. The others are Stan's own warm-up."""
    rhat: float | None = Field(None, gt=1)
    """The greatest acceptable R-hat. By default 1.01."""
    ess: float | None = Field(None, ge=0)
    """The least acceptable bulk and tail effective sample size. By default 400."""
    max_draws: int | None = Field(None, ge=1)
    """The most draws kept from each chain in pursuit of `rhat` and `ess`."""


class Spec(AnalysisSettings, AdviceSettings, ReportSettings):
    """A whole `assessment.toml`."""

    format: Literal[1]
    """The version of this file's format."""
    model: str
    """The kind of model: "age", "length" or "growth"."""
    fit: FitSettings = FitSettings()
    """How the model is fitted."""
    tables: Tables = Tables()
    """How to read tables that are ambiguous."""
    scenario: dict[str, dict[str, Any]] = Field({})
    """Named changes to the base: `why`, `drop` (data sets), `remove` (settings) and any setting."""

    def of_the_model(self) -> dict[str, Any]:
        """The settings that were given and that define the model, and not what is done with it."""
        return self.model_dump(mode="json", exclude=set(Spec.model_fields), exclude_unset=True)
