"""The settings of the growth models."""

from __future__ import annotations

from itertools import pairwise
from typing import Literal

from pydantic import Field, model_validator

from yearclass.data import limits
from yearclass.spec.ageing import AgeingError
from yearclass.spec.base import Spec
from yearclass.spec.numbers import Number
from yearclass.spec.section import Positive, Section, Span

METHODS = {
    "length-at-age": "Length at age",
    "individual-linf": "Individual Linf",
    "age-at-length": "Conditional age at length",
}
"""The reader's name for each growth model."""
_OF_AGE_AT_LENGTH = {"bins", "ages", "ageing_error", "overdispersion", "use_lengths"}


def _check_ages(ages: tuple[int, int] | None) -> None:
    if ages and not 0 <= ages[0] < ages[1] <= limits.MAX_AGE:
        limit = f"Give at least two ages, from 0 to at most {limits.MAX_AGE}."
        raise ValueError(f"The ages {list(ages)} are not allowed. {limit}")


class GrowthStock(Section):
    """The fish that were sampled."""

    name: str
    """The stock's name, for the report."""
    length_units: str = ""
    """The units of length, which may be any. An assessment can convert m, cm, mm and in."""


class Samples(Section):
    """The aged fish."""

    file: str = "data/samples.csv"
    """A table of `age` and `length`, and any of `sex`, `year` and `fish`. Rows with the same
    `fish` and year are readings of one fish."""
    source: str = ""
    """Where the samples come from."""
    by_sex: bool = True
    """Whether each sex has a curve of its own."""
    unsexed: Literal["omit", "split", "separate"] = "omit"
    """Where others are sexed: whether unsexed fish are left out, dealt evenly between the sexes,
    or given a curve of their own."""

    @model_validator(mode="after")
    def _has_no_spare_settings(self) -> Samples:
        if not self.by_sex and "unsexed" in self.model_fields_set:
            raise ValueError("With `by_sex = false` every fish is used. Remove `unsexed`.")
        return self


class Curve(Section):
    """A von Bertalanffy curve of median length. What is left out is estimated with a wide prior."""

    linf: Number | None = None
    """The asymptotic median length. By default uniform, from 0.2 to 5 times the longest fish."""
    k: Number | None = None
    """The growth coefficient. By default uniform, from 0.01 to 100 divided by the oldest age."""
    t0: Number | None = None
    """The age at zero length. By default uniform, from minus the oldest age to the youngest."""
    sigma: Number | None = None
    """The process s.d. of log length, which is that of log Linf among fish. By default
    uniform-log, from 0.001 to 2."""


class GrowthSettings(Curve):
    """The growth model. Its numbers apply to each sex that has none of its own."""

    method: Literal["length-at-age", "individual-linf", "age-at-length"] = "length-at-age"
    """Which of the three models."""
    observation_cv: float = Field(0.05, ge=0, le=1)
    """The c.v. of the error in measuring a length."""
    female: Curve | None = None
    """The females' own numbers."""
    male: Curve | None = None
    """The males' own numbers."""
    unsexed: Curve | None = None
    """The numbers of unsexed fish, if they have a separate curve."""
    bins: tuple[float, ...] | None = Field(None, min_length=3, max_length=limits.MAX_BINS)
    """Age at length: the lower edges of the length classes. The first and last are open. By
    default about 15, of a round width."""
    ages: Span | None = None
    """Age at length: the youngest and oldest true age. By default, those that were read."""
    ageing_error: AgeingError | None = None
    """Age at length: how true ages are misread."""
    overdispersion: Literal["mode", "sampled", "none"] = "mode"
    """Age at length: whether each sample's is estimated at the mode and then held, is sampled,
    or is left out."""
    use_lengths: bool = True
    """Age at length: whether the length frequencies are fitted. Set it to false if fish were
    chosen for ageing by their length."""

    @model_validator(mode="after")
    def _suits_the_method(self) -> GrowthSettings:
        spare = sorted(self.model_fields_set & _OF_AGE_AT_LENGTH)
        if spare and self.method != "age-at-length":
            raise ValueError(
                f'The method "{self.method}" has no {", ".join(spare)}. Remove that, or set '
                '`method = "age-at-length"`.'
            )
        if self.method == "individual-linf" and not self.observation_cv:
            raise ValueError("A Linf for each fish needs an `observation_cv` above 0. Give one.")
        if self.bins and (self.bins[0] < 0 or any(a >= b for a, b in pairwise(self.bins))):
            raise ValueError("The `bins` must rise, from 0 or more. Put them in order.")
        _check_ages(self.ages)
        return self


class PerRecruit(Section):
    """What turns length at age into weight, maturity and unfished SSB for each recruit."""

    sex: str | None = None
    """The sex whose growth is used. By default the females', or the only curve."""
    ages: Span
    """The age of a recruit, and that of the plus group."""
    m: Positive
    """The rate of natural mortality."""
    a: Positive
    """The weight at a length of 1, in the stock's units of length."""
    b: float = Field(gt=0, le=5)
    """The power of length in weight."""
    units: Literal["t", "kg", "g"] = "kg"
    """The units of the weights that `a` gives."""
    l50: Positive
    """The length at which half of the fish are mature."""
    l95: Positive
    """The length at which 95% are."""
    source: str = ""
    """Where these values come from."""

    @model_validator(mode="after")
    def _is_in_order(self) -> PerRecruit:
        if self.l95 <= self.l50:
            raise ValueError("`l95` is a length, and must be above `l50`. Correct it.")
        _check_ages(self.ages)
        return self


class GrowthSpec(Spec):
    """A growth curve, fitted to aged fish."""

    stock: GrowthStock
    """The fish that were sampled."""
    samples: Samples = Samples()
    """The aged fish."""
    growth: GrowthSettings = GrowthSettings()
    """The growth model."""
    per_recruit: PerRecruit | None = None
    """Weight, maturity and SSB per recruit, worked out for each draw."""
