"""The settings for the diagnostics and further runs that a project asks for."""

from __future__ import annotations

from typing import Literal

from pydantic import Field, model_validator

from yearclass.spec.numbers import PriorName
from yearclass.spec.section import Labels, Positive, Section

Method = Literal["mode", "mcmc"]
YcsForm = Literal["constrained", "haist", "francis"]


class Profile(Section):
    """The objective and its components, with one number held at each of a range of values."""

    range: tuple[float, float] | None = None
    """The least and greatest value. By default, half the estimate on either side of it."""
    points: int = Field(15, ge=2, le=500)
    """The number of values, evenly spaced."""
    values: tuple[float, ...] | None = Field(None, min_length=1, max_length=500)
    """The values themselves, in place of `range` and `points`."""

    @model_validator(mode="after")
    def _is_one_grid(self) -> Profile:
        if self.values is not None and self.model_fields_set & {"range", "points"}:
            raise ValueError("Give either `values`, or `range` and `points`.")
        if self.range and not self.range[0] < self.range[1]:
            raise ValueError(f"The range {list(self.range)} is empty. Write [least, greatest].")
        return self


class Retrospective(Section):
    """Refits with the last years taken off, and Mohn's rho."""

    peels: int = Field(5, ge=1, le=100)
    """The most years taken off. There is a fit for each number up to this."""
    method: Method = "mode"
    """Whether each is sampled, or stops at its mode."""


class Hindcast(Section):
    """Refits that predict the indices of the last years without using them, and their MASE."""

    peels: int = Field(5, ge=1, le=100)
    """The most years of data held out. There is a fit for each number up to this."""
    method: Method = "mode"
    """Whether each is sampled, or stops at its mode."""


class EffectivePrior(Section):
    """MCMC with the likelihood off: what the priors, bounds and penalties say together."""

    draws: int = Field(500, ge=30, le=100_000)
    """The draws of each chain, before those that could not yield the catches are dropped."""


class Jitter(Section):
    """Searches for the mode from scattered starts."""

    starts: int = Field(10, ge=1, le=1000)
    """The number of searches."""
    spread: Positive = 0.5
    """The s.d. of the scatter about the mode, on the logit or log scale of the search."""


class Reweighting(Section):
    """Francis's method TA1.8, repeated until the weights of the compositions settle."""

    datasets: Labels = ()
    """The compositions to reweight. By default, every multinomial one with 3 samples or more."""
    tolerance: Positive = 0.01
    """The weights have settled when none would change by more than this share of itself."""
    max_iterations: int = Field(15, ge=1, le=100)
    """The most refits."""


class Simulation(Section):
    """Refits to data that are simulated from the model, for bias and coverage."""

    replicates: int = Field(20, ge=1, le=10_000)
    """The number of simulated data sets."""
    truth: Literal["fit", "stated", "prior"] = "fit"
    """The fit's mode, the project's starting values, or a draw from the priors for each."""
    values: dict[str, float] = Field({})
    """True values by name, in place of those that `truth` gives. They may be of fixed numbers."""
    method: Method = "mcmc"
    """Whether each refit is sampled, or stops at its mode and so has no interval."""
    level: float = Field(0.9, gt=0, lt=1)
    """The probability of the intervals whose coverage is counted."""


class GrowthRefits(Section):
    """Refits at draws of a growth fit, which `use = "pooled"` in [growth] asks for."""

    refits: int = Field(20, ge=2, le=1000)
    """The number of draws of growth. The assessment is sampled at each."""


class FixedK(Section):
    """A growth model sampled again with k at its mode, which [per_recruit] asks for."""


class YcsScenarios(Section):
    """A ready set of scenarios, `ycs_<form>_<prior>`: each form of YCS with each prior."""

    forms: tuple[YcsForm, ...] = Field(("constrained", "haist", "francis"), min_length=1)
    """The parameterisations."""
    priors: tuple[PriorName, ...] = Field(("lognormal", "near-uniform", "uniform"), min_length=1)
    """The priors. The lognormal is always run, to stand beside the others."""
    method: Method = "mode"
    """Whether each is sampled, or stops at its mode."""


class AnalysisSettings(Section):
    """The top-level tables for the diagnostics and further runs that a project asks for."""

    profile: dict[str, Profile] | None = None
    """A profile for each number that is named, as in `[profile.b0]`."""
    retrospective: Retrospective | None = None
    """Refits with the last years taken off."""
    hindcast: Hindcast | None = None
    """How well the model predicts indices that it has not seen."""
    effective_prior: EffectivePrior | None = None
    """MCMC with the likelihood off."""
    jitter: Jitter | None = None
    """Searches for the mode from scattered starts."""
    reweighting: Reweighting | None = None
    """Francis's weights for the compositions."""
    simulation: Simulation | None = None
    """Refits to simulated data."""
    growth_refits: GrowthRefits | None = None
    """Refits of an age model at draws of a growth fit."""
    fixed_k: FixedK | None = None
    """A growth model sampled again with k at its mode. The table has no settings."""
    ycs_scenarios: YcsScenarios | None = None
    """Scenarios that cross the parameterisation of YCS with their prior."""
