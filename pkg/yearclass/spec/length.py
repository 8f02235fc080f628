"""The settings of the length model."""

from __future__ import annotations

from typing import Annotated, Any, Literal, TypeAlias

from pydantic import Discriminator, Field, Tag, model_validator

from yearclass.data import limits
from yearclass.spec.base import Spec
from yearclass.spec.numbers import Number
from yearclass.spec.observations import Composition, Index
from yearclass.spec.section import Fraction, Positive, Section, Years

SHAPES = {"constant": (), "logistic": ("l50", "slope"), "gamma": ("mode", "alpha")}
"""The settings that each shape of ogive needs: where it lies, and then how steep it is."""


def _block_form(given: Any) -> str:
    by_year = isinstance(given, dict) and given and all(str(key).isdecimal() for key in given)
    return "<blocks>" if by_year else "<number>"


ByBlock: TypeAlias = Annotated[
    Annotated[Number, Tag("<number>")] | Annotated[dict[int, Number], Tag("<blocks>")],
    Discriminator(_block_form),
]
"""A number, or one for each block of years by its first year, as in { 1997 = 30, 2010 = 27 }."""


class LengthStock(Section):
    """The years and the length classes."""

    name: str
    """The stock's name, for the report."""
    years: Years
    """The first and last year of the model."""
    lengths: tuple[float, float]
    """The lower edges of the first and last class. The last holds all longer fish."""
    bin_width: Positive = 1
    """The width of each class. Tables may have finer or coarser classes."""
    units: Literal["t", "kg"] = "t"
    """The units of catch and biomass."""
    length_units: Literal["cm", "mm"] = "cm"
    """The units of length."""

    @property
    def classes(self) -> int:
        """How many length classes there are."""
        return round((self.lengths[1] - self.lengths[0]) / self.bin_width) + 1

    @model_validator(mode="after")
    def _has_whole_classes(self) -> LengthStock:
        first, last = self.lengths
        steps = (last - first) / self.bin_width
        if first < 0 or not 2 <= steps + 1e-6 < limits.MAX_BINS:
            raise ValueError(
                f"The lengths [{first:g}, {last:g}] in classes of {self.bin_width:g} are not "
                f"allowed. Give from 3 to {limits.MAX_BINS} classes, none of them below 0."
            )
        if abs(steps - round(steps)) > 1e-6:
            raise ValueError(
                f"Classes of {self.bin_width:g} that begin at {first:g} have no lower edge at "
                f"{last:g}. End `lengths` at {first + round(steps) * self.bin_width:g}."
            )
        return self


class LengthGrowth(Section):
    """Von Bertalanffy growth from each class, and the normal spread about it."""

    linf: Number
    """The length at which the mean increment is zero."""
    k: Number
    """The growth coefficient, for each year."""
    cv: Number
    """The s.d. of a year's growth, as a share of what `cv_of` names."""
    cv_of: Literal["length", "increment"] = "length"
    """Whether that is the new mean length, or the mean increment."""


class LengthWeight(Section):
    """The weight of a fish: a times its length to the power b."""

    a: Number
    """The whole weight at a length of 1."""
    b: Number
    """The power of length."""
    units: Literal["t", "kg", "g"] = "t"
    """The units of the weights that `a` gives."""


class LengthMortality(Section):
    """The instantaneous rate of natural mortality, for each year."""

    m: Number
    """The rate. With `power`, the rate at a weight of 1 kg or a length of 1."""
    power: Number | None = None
    """Lorenzen's exponent, such as -0.3. Without it, the rate is the same at all lengths."""
    of: Literal["weight", "length"] = "weight"
    """What is raised to `power`: the weight in kg, or the length."""

    @model_validator(mode="after")
    def _has_no_spare_settings(self) -> LengthMortality:
        if self.power is None and "of" in self.model_fields_set:
            raise ValueError("`of` does nothing without `power`. Add that, or remove it.")
        return self


class LengthOgive(Section):
    """A curve by length, with a height of 1."""

    shape: Literal["logistic", "gamma", "constant"] = "logistic"
    """Its form, which decides the other settings that it needs."""
    l50: ByBlock | None = None
    """Logistic: the length at a half, or one for each block of years by its first year."""
    slope: Number | None = None
    """Logistic: the rise in the logit for each unit of length."""
    mode: ByBlock | None = None
    """Gamma: the length at the top of the dome, or one for each block of years."""
    alpha: Number | None = None
    """Gamma: the shape, which is above 1. A higher one makes a narrower dome."""

    @model_validator(mode="after")
    def _suits_the_shape(self) -> LengthOgive:
        needed = SHAPES[self.shape]
        if absent := [key for key in needed if getattr(self, key) is None]:
            raise ValueError(f'The shape "{self.shape}" needs {", ".join(absent)}. Add that.')
        if spare := sorted(self.model_fields_set - {"shape", *needed}):
            raise ValueError(f'The shape "{self.shape}" has no {", ".join(spare)}. Remove that.')
        return self


class LengthRecruitment(Section):
    """The fish that enter at the start of each year."""

    mean_length: Number
    """Their mean length."""
    sd_length: Number
    """The s.d. of their lengths, which are normal."""
    bounds: tuple[Positive, Positive]
    """The fewest and the most recruits in a year, as a number of fish."""
    start: Positive | None = None
    """Where the search begins in each year. By default, the geometric mean of the bounds."""
    prior: Literal["uniform-log", "lognormal"] = "uniform-log"
    """The prior of each year's number, within the bounds."""
    mean: Number | None = None
    """Lognormal: the mean number of recruits."""
    sigma: Number | None = None
    """Lognormal: the s.d. of the log number."""
    years: Years | None = None
    """The years to estimate. By default, all. Others have the geometric mean of these."""
    known: dict[int, Positive] = Field({})
    """Numbers of recruits that are fixed, by year."""
    age: int = Field(1, ge=1, le=100)
    """The years from spawning to recruitment. It names year classes, and does not alter a fit."""
    future_curve: Literal["none", "beverton-holt"] = "none"
    """Whether projected recruits vary about each draw's mean, or about a curve fitted to it."""

    @model_validator(mode="after")
    def _is_whole(self) -> LengthRecruitment:
        lognormal = self.prior == "lognormal"
        if lognormal and (self.mean is None or self.sigma is None):
            raise ValueError("A lognormal prior needs `mean` and `sigma`. Add them.")
        if not lognormal and (self.mean is not None or self.sigma is not None):
            raise ValueError(
                '`mean` and `sigma` need `prior = "lognormal"`. Add it, or remove them.'
            )
        least, most = self.bounds
        if not least < most:
            raise ValueError("The `bounds` enclose nothing. Write them as [least, greatest].")
        if self.start is not None and not least <= self.start <= most:
            raise ValueError(f"The start {self.start:g} is outside the bounds. Move it inside.")
        return self


class Survivors(Section):
    """The fish of the first year that are not its recruits."""

    survivors: Number
    """How many there are."""
    min_length: float | None = None
    """The length below which there are none. Set it just above the recruits' lengths, or the
    data cannot tell the first year's recruits from its small survivors."""
    decline: Number | None = None
    """How fast the log of a class's prior share falls with length. Without it, the prior of the
    shares is a flat Dirichlet, which expects as many fish in the last class as in any other."""
    shares: list[Annotated[float, Field(ge=0)]] | None = None
    """Their fixed shares, one for each class. By default they are estimated."""

    @model_validator(mode="after")
    def _has_no_spare_settings(self) -> Survivors:
        for key in sorted(self.model_fields_set & {"decline", "min_length"}):
            if self.shares is not None:
                raise ValueError(f"`{key}` has no meaning with fixed `shares`. Remove one of them.")
        if self.shares is not None and not any(self.shares):
            raise ValueError("Every one of the `shares` is zero. Give some above zero.")
        return self


class LengthFishing(Section):
    """Fishing mortality: a random walk in its logarithm, times a selectivity."""

    selectivity: str
    """The label of the fishery's selectivity."""
    f: Number
    """The fishing mortality of fully selected fish in the first year."""
    sigma: Number
    """The s.d. of each year's change in its logarithm. With 0, it does not change."""
    known: dict[int, Positive] = Field({})
    """Fishing mortalities of later years that are fixed, by year."""


class Sampled(Section):
    """Which fish a data set comes from: a survey's, or a part of the catch."""

    fishery: Literal["catch", "landings", "discards"] | None = None
    """The part of the catch. Without one, it is a survey."""
    selectivity: str | None = None
    """A survey's selectivity. By default every fish is seen."""
    through: Fraction = 0
    """The fraction of the year's mortality and growth that comes before a survey."""

    @model_validator(mode="after")
    def _is_one_or_the_other(self) -> Sampled:
        for key in sorted(self.model_fields_set & {"selectivity", "through", "q"}):
            if self.fishery:
                raise ValueError(f"`{key}` is for a survey. Remove it, or remove `fishery`.")
        return self


class LengthIndex(Index, Sampled):
    """A survey's index or a total of the catch, from a table of `year`, `value` and `cv`."""

    q: Number = 1.0
    """A survey's catchability: the index over what it follows. A total has none."""

    @model_validator(mode="after")
    def _has_a_catchability(self) -> LengthIndex:
        if not self.fishery and "q" not in self.model_fields_set:
            raise ValueError("A survey needs a `q`. Add it, or add `fishery` if this is a total.")
        return self


class LengthComposition(Composition, Sampled):
    """Counts or proportions by length. A class is named by its lower edge, and runs to the next."""

    likelihood: Literal["multinomial", "dirichlet-multinomial"] = "multinomial"
    """The distribution of its errors."""
    minus_group: bool = False
    """Whether the first class holds all shorter fish. The last always holds all longer ones."""


class LengthSpec(Spec):
    """A length-structured assessment."""

    stock: LengthStock
    """The years and the length classes."""
    growth: LengthGrowth
    """Growth between the classes."""
    weight: LengthWeight
    """Weight at length."""
    natural_mortality: LengthMortality
    """Natural mortality at length."""
    maturity: LengthOgive
    """The share that is mature."""
    recruitment: LengthRecruitment
    """The number and the lengths of recruits."""
    initial: Survivors
    """The stock in the first year."""
    selectivity: dict[str, LengthOgive]
    """Selectivities, which the fishery and the surveys name and may share."""
    fishing: LengthFishing
    """Fishing mortality."""
    retention: LengthOgive | None = None
    """The share of the catch that is landed. The rest is discarded, and dies. By default, all."""
    index: dict[str, LengthIndex] = Field({})
    """Survey indices, and totals of the catch, the landings or the discards."""
    composition: dict[str, LengthComposition] = Field({})
    """Length frequencies."""
