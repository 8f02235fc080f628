"""The settings for the projections, yields and reference points that a project asks for."""

from __future__ import annotations

from typing import Annotated, Any, Literal, TypeAlias

from pydantic import Discriminator, Field, Tag, model_validator

from yearclass.data import limits
from yearclass.spec.section import Fraction, Labels, Section, Years

WAYS_TO_FISH = ("catch", "exploitation", "fishing_mortality")


def _form(given: Any) -> str:
    if isinstance(given, dict):
        return "<each>"
    return "<yearly>" if isinstance(given, list | tuple) else "<constant>"


_Amount: TypeAlias = Annotated[float, Field(ge=0, le=1e15, strict=True)]
_Constant: TypeAlias = Annotated[_Amount, Tag("<constant>")]
_Yearly: TypeAlias = Annotated[list[_Amount], Field(min_length=1), Tag("<yearly>")]
_Series: TypeAlias = Annotated[
    _Constant | _Yearly,
    Discriminator(
        _form, custom_error_type="amounts", custom_error_message="Give a number or a list of them"
    ),
]
Amounts: TypeAlias = Annotated[
    _Constant | _Yearly | Annotated[dict[str, _Series], Tag("<each>")], Discriminator(_form)
]
"""A number, a list by year whose last value carries on, or a table of either by fishery."""
_Share: TypeAlias = Annotated[float, Field(gt=0, lt=1)]


class ReferencePoints(Section):
    """What the stock's status is judged against."""

    target: _Share = 0.4
    """The target SSB, as a fraction of B0."""
    soft_limit: _Share = 0.2
    """The soft limit, as a fraction of B0."""
    hard_limit: _Share = 0.1
    """The hard limit, as a fraction of B0."""
    spr: _Share = 0.4
    """The SSB per recruit, as a fraction of the unfished, at which a fishing rate is reported."""

    @model_validator(mode="after")
    def _are_in_order(self) -> ReferencePoints:
        if not self.hard_limit <= self.soft_limit <= self.target:
            raise ValueError(
                f"The hard limit ({self.hard_limit:g}), soft limit ({self.soft_limit:g}) and "
                f"target ({self.target:g}) are out of order. Give them from least to greatest."
            )
        return self


class Future(Section):
    """What projections and yields assume. Year classes are named by the year of their spawning."""

    ycs: Literal["lognormal", "resample", "mean"] = "lognormal"
    """Whether unknown year-class strengths are lognormal with a mean of 1, are resampled from
    each draw's own, or are all 1."""
    sigma: float | None = Field(None, gt=0, le=5)
    """Lognormal: the s.d. of their logarithms. By default, each draw's own over `ycs_years`."""
    rho: float = Field(0, gt=-1, lt=1)
    """Lognormal: the correlation of each logarithm with the one before."""
    ycs_years: Years | None = None
    """The year classes to resample, or to take `sigma` from. By default, those that were
    estimated and averaged, before `first_random_year`."""
    first_random_year: int | None = None
    """The first year class whose strength is unknown. Estimates from then on are replaced, and
    the fitted years that they touch are run again. By default, the first after the estimates."""
    catch_split: dict[str, _Amount] = Field({})
    """Each fishery's share of a total catch. By default, as in the last year with a catch."""

    @model_validator(mode="after")
    def _has_no_spare_settings(self) -> Future:
        spare = set() if self.ycs == "lognormal" else {"sigma", "rho"}
        if self.ycs == "mean" or (self.ycs == "lognormal" and self.sigma is not None):
            spare.add("ycs_years")
        for key in sorted(self.model_fields_set & spare):
            raise ValueError(f"`{key}` has no meaning with its other settings. Remove it.")
        if self.catch_split and not any(self.catch_split.values()):
            raise ValueError("Every share in `catch_split` is zero. Give one above zero.")
        return self


class Option(Section):
    """One way to fish in the future. Each setting is a number, a list by year whose last value
    carries on, or a table of either by fishery. A fishery that is not named takes nothing."""

    catch: Amounts | None = None
    """The catch. A total is shared out by `future.catch_split`."""
    exploitation: Amounts | None = None
    """A fishery's catch over its vulnerable biomass."""
    fishing_mortality: Amounts | None = None
    """In place of `exploitation`, where catch follows the Baranov equation."""

    @model_validator(mode="after")
    def _fishes_once(self) -> Option:
        given = [getattr(self, way) for way in WAYS_TO_FISH if getattr(self, way) is not None]
        if not given:
            raise ValueError(f"It says nothing of fishing. Give one of {', '.join(WAYS_TO_FISH)}.")
        named = [name for amounts in given if isinstance(amounts, dict) for name in amounts]
        mixed = len(given) > 1 and not all(isinstance(amounts, dict) for amounts in given)
        if mixed or len(set(named)) < len(named):
            raise ValueError("A fishery has both a catch and a rate. Name each fishery once.")
        return self


class Projection(Section):
    """The stock's future under each option. With no option, the last year's catch carries on."""

    years: int = Field(5, ge=1, le=limits.MAX_YEARS)
    """How many years to project."""
    catches: list[_Amount] = Field([], max_length=100)
    """Constant total catches, each of which is an option."""
    option: dict[str, Option] = Field({}, max_length=100)
    """Further options, by name."""


class PreFisheryBiomass(Section):
    """The biomass of which the CAY is a share. It is measured before any fishing in the year."""

    step: str | None = None
    """The step. By default, the first that has a fishery."""
    through: Fraction = 0
    """How far through the step's mortality."""
    mature_only: bool = True
    """Whether it counts only mature fish."""
    selectivity: str | None = None
    """A selectivity. By default every fish counts."""
    categories: Labels = ()
    """The categories that it counts. By default, all."""


class Yields(Section):
    """MSY, surplus production, per-recruit rates and Kobe tables, and any simulated yields."""

    mcy: bool = False
    """Whether to simulate the maximum constant yield."""
    cay: bool = False
    """Whether to simulate the current annual yield and the maximum average yield."""
    toothfish: bool = False
    """Whether to find the constant catch that meets the toothfish rule."""
    simulations: int = Field(1000, ge=10, le=100_000)
    """The simulated futures, which are spread evenly over the draws."""
    discard: int = Field(100, ge=0, le=5000)
    """MCY and CAY: the years in which an unfished stock settles, before any is counted."""
    keep: int = Field(100, ge=1, le=5000)
    """MCY and CAY: the years that are counted."""
    threshold: _Share = 0.2
    """MCY and CAY: the fraction of B0 below which SSB is at risk."""
    risk: _Share = 0.1
    """MCY and CAY: the greatest share of years in which SSB may be below `threshold`."""
    mcy_cv: float = Field(0.2, ge=0, le=5)
    """MCY: the c.v. of the lognormal error in the stock's size, for a fit that has no draws."""
    cay_cv: float = Field(0.2, ge=0, le=5)
    """CAY: the c.v. of the lognormal error in each year's estimate of `biomass`."""
    biomass: PreFisheryBiomass = PreFisheryBiomass()
    """CAY: the biomass of which it is a share."""

    @model_validator(mode="after")
    def _has_no_spare_settings(self) -> Yields:
        needs = {
            "mcy_cv": ["mcy"],
            "cay_cv": ["cay"],
            "biomass": ["cay"],
            "simulations": ["mcy", "cay", "toothfish"],
        } | {key: ["mcy", "cay"] for key in ("discard", "keep", "threshold", "risk")}
        for key, rules in needs.items():
            if key in self.model_fields_set and not any(getattr(self, rule) for rule in rules):
                wanted = " or ".join(f"`{rule} = true`" for rule in rules)
                raise ValueError(f"`{key}` does nothing without {wanted}. Add that, or remove it.")
        return self


class AdviceSettings(Section):
    """The top-level tables for advice."""

    reference_points: ReferencePoints = ReferencePoints()
    """The target and the limits."""
    future: Future = Future()
    """The recruitment and the sharing of catch that projections and yields assume."""
    projection: Projection | None = None
    """Projections and their risks."""
    yields: Yields | None = None
    """Yields, and the stock against them."""
