"""The settings of the age model."""

from __future__ import annotations

from typing import Literal

from pydantic import Field, model_validator

from yearclass.data import limits
from yearclass.spec.ageing import AgeingError
from yearclass.spec.base import Spec
from yearclass.spec.biology import (
    Growth,
    NaturalMortality,
    Recruitment,
    Spawning,
    Weight,
    YearClasses,
)
from yearclass.spec.numbers import Number, Numbers
from yearclass.spec.observations import Composition, Index
from yearclass.spec.ogives import Ogive
from yearclass.spec.section import ByCategory, Fraction, Labels, Positive, Section, Span, Years

SCALES = ("b0", "r0", "b_mean", "r_mean")
Selectivity = str | dict[int, str]
"""A selectivity's label, or one for each block of years by its first year."""


class Stock(Section):
    """The partition, and the size of the unfished stock."""

    name: str
    """The stock's name, for the report."""
    years: Years
    """The first and last year of the model."""
    ages: Span
    """The youngest and oldest age."""
    plus_group: bool = True
    """Whether the oldest age holds all older fish. If not, they die."""
    categories: tuple[str, ...] = Field(("all",), min_length=1, max_length=100)
    """Sexes, stages, areas or mixes, such as "male north". Each word selects all that have it."""
    b0: Number | None = None
    """The unfished spawning biomass."""
    r0: Number | None = None
    """The unfished recruitment, in place of `b0`."""
    b_mean: Number | None = None
    """For Francis or random-effect YCS: the biomass that `r_mean` would sustain unfished."""
    r_mean: Number | None = None
    """For Francis or random-effect YCS: the recruitment that the free strengths multiply."""
    units: Literal["t", "kg"] = "t"
    """The units of catch and biomass."""
    length_units: Literal["cm", "mm"] = "cm"
    """The units of length."""

    @model_validator(mode="after")
    def _is_whole(self) -> Stock:
        if not 0 <= self.ages[0] < self.ages[1] <= limits.MAX_AGE:
            limit = f"Give at least two ages, from 0 to at most {limits.MAX_AGE}."
            raise ValueError(f"The ages {list(self.ages)} are not allowed. {limit}")
        if sum(getattr(self, scale) is not None for scale in SCALES) != 1:
            raise ValueError(f"The stock needs one size. Give just one of {', '.join(SCALES)}.")
        return self


class Step(Section):
    """A part of the year: ageing, recruitment, movement, then natural and fishing mortality."""

    ageing: bool = False
    """Whether fish get a year older here."""
    recruitment: bool = False
    """Whether recruits enter here."""
    mortality_share: Fraction = 0
    """Its share of the year's natural mortality."""
    growth: Fraction = 0
    """The fraction of a year's growth that fish have made since they last aged."""


class Fishing(Section):
    """What all fisheries share."""

    catch: str = "data/catch.csv"
    """A table of `year`, `fishery` and `catch`, or of `year` and a column for each fishery."""
    source: str = ""
    """Where the catches come from."""
    equation: Literal["exploitation", "baranov"] = "exploitation"
    """Whether catch is taken at once between two halves of M, or along with M."""
    interpolation: Literal["linear", "geometric"] = "linear"
    """How numbers part of the way through a step's mortality follow from those at its ends."""


class Penalty(Section):
    """The penalty on catch that could not be taken."""

    multiplier: float = Field(1000, ge=0)
    """The weight of the squared shortfall."""
    log: bool = True
    """Whether the shortfall is taken between logarithms."""
    label: str = ""
    """Its name in the `objective` table."""


class Fishery(Section):
    """A source of catch."""

    selectivity: Selectivity
    """Its selectivity, or one for each block of years, as in { 1975 = "early", 1995 = "late" }."""
    step: str | None = None
    """Its step. It may be left out if there is only one."""
    categories: Labels = ()
    """The categories that it fishes. By default, all."""
    u_max: float = Field(0.99, gt=0, lt=1)
    """The greatest share of any age that the fisheries of its step may take."""
    f_max: Positive = 5
    """With the Baranov equation, the greatest fishing mortality at any age."""
    penalty: Penalty = Penalty()
    """The penalty on catch that could not be taken."""
    catch_cv: Positive | None = None
    """With the Baranov equation, the c.v. of its catches, which are then lognormal observations
    with an F estimated for each year. Use it where F has been high for decades. By default the
    catch is taken exactly."""
    weight: Weight | None = None
    """The weights of the fish that it catches, if they are not the stock's."""


class Movement(Section):
    """Fish that change category, by maturing or migrating."""

    source: str = Field(alias="from")
    """The word that picks the categories they leave, such as "immature"."""
    to: str
    """The word that replaces it in the categories that they join, such as "mature"."""
    step: str | None = None
    """Its step. Movements in one step happen in the order in which they are written."""
    categories: Labels = ()
    """The categories that it is limited to. By default, all that `from` picks."""
    rate: ByCategory[Ogive]
    """The share that moves, by age."""


class Initial(Section):
    """A start away from the unfished equilibrium. Give one of these."""

    biomass: Number | None = None
    """The spawning biomass of a start that has the unfished age structure."""
    recruitment: Number | None = None
    """The constant recruitment that gave such a start."""
    numbers: dict[str, Numbers] = Field({})
    """Numbers at each age at the end of the year before the first, for "all" or for each group
    of categories. They are split within a group as at equilibrium."""

    @model_validator(mode="after")
    def _is_one(self) -> Initial:
        if len(self.model_fields_set) > 1:
            raise ValueError("Give just one of biomass, recruitment and numbers.")
        return self


class Sighting(Section):
    """When a survey sees the stock, and which fish."""

    step: str | None = None
    """The step. It may be left out if there is only one."""
    through: Fraction = 0.5
    """How far through the step's mortality."""
    selectivity: Selectivity | None = None
    """Its selectivity, or one for each block of years. By default every fish is seen."""
    categories: Labels = ()
    """The categories that it sees. By default, all."""
    mature_only: bool = False
    """Whether it sees only mature fish."""


class AgeIndex(Index, Sighting):
    """An index of abundance, from a table of `year`, `value` and `cv`."""

    age: int | Span | None = None
    """The one age, or the first and last age, that it counts. By default, all."""


class AgeComposition(Composition, Sighting):
    """Counts or proportions by age or length, from a survey or from the catch."""

    by: Literal["age", "length"] = "age"
    """What its classes are. A length class is named by its lower edge."""
    fishery: Labels = ()
    """The fishery or fisheries whose catch was sampled. Without one, it is a survey."""
    sexes: Literal["pooled", "joint", "separate"] | None = None
    """Whether the table's categories are added up, make one sample, or make one each. By
    default "joint" if it has any."""
    plus_group: bool = True
    """Whether the last class holds all older or longer fish."""
    last_edge: float | None = None
    """The upper edge of the last length class. By default it is as wide as the one before."""
    minus_group: bool = False
    """Whether the first class holds all younger or shorter fish."""
    sum_to_one: bool = True
    """If false, proportions are of all the selected fish, and not of those in its classes."""
    ageing_error: AgeingError | None = None
    """How true ages are misread."""

    @model_validator(mode="after")
    def _has_no_spare_settings(self) -> AgeComposition:
        spare = {"ageing_error"} if self.by == "length" else set()
        if self.by == "age" or self.plus_group:
            spare.add("last_edge")
        if self.fishery:
            spare |= {"step", "through", "selectivity"}
        for key in sorted(self.model_fields_set & spare):
            raise ValueError(f"`{key}` has no meaning with its other settings. Remove it.")
        if not self.sum_to_one and (len(self.fishery) > 1 or self.sexes == "separate"):
            raise ValueError(
                "`sum_to_one = false` cannot go with several fisheries or separate sexes. "
                "Remove it."
            )
        return self


class AgeSpec(Spec):
    """An age-structured assessment."""

    stock: Stock
    """The partition, and the size of the unfished stock."""
    step: dict[str, Step] = Field(
        {"year": Step(ageing=True, recruitment=True, mortality_share=1)}, min_length=1
    )
    """The steps of a year, in order. By default there is one."""
    spawning: Spawning = Spawning()
    """When and where SSB is counted."""
    natural_mortality: ByCategory[NaturalMortality]
    """Natural mortality, for all categories or for each."""
    maturity: ByCategory[Ogive] | None = None
    """The share that is mature. Without it, all fish in `spawning.categories` are."""
    growth: ByCategory[Growth] | None = None
    """Length at age, for all categories or for each."""
    weight: ByCategory[Weight] | None = None
    """Weight. Without it each fish weighs 1, so that catch and biomass are numbers."""
    recruitment: Recruitment
    """The stock-recruit relationship."""
    ycs: YearClasses = YearClasses()
    """Year-class strengths. By default all are 1."""
    movement: dict[str, Movement] = Field({})
    """Maturation and migration."""
    initial: Initial = Initial()
    """A start away from the unfished equilibrium."""
    selectivity: dict[str, ByCategory[Ogive]] = Field({})
    """Selectivities, which fisheries and data sets name and may share."""
    fishing: Fishing = Fishing()
    """The catch table and the catch equation."""
    fishery: dict[str, Fishery] = Field({})
    """The fisheries."""
    index: dict[str, AgeIndex] = Field({})
    """Indices of abundance."""
    composition: dict[str, AgeComposition] = Field({})
    """Age and length compositions."""
