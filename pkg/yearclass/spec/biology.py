"""The settings of the age model's biology: mortality, growth, weight and recruitment."""

from __future__ import annotations

from typing import Literal

from pydantic import Field, model_validator

from yearclass.spec.numbers import Average, Number, PriorName, Smoothing
from yearclass.spec.ogives import ByAgeAndYear, Ogive
from yearclass.spec.section import Fraction, Labels, Positive, Section, Years

GROWTH_CURVES = {
    "von-bertalanffy": ("linf", "k", "t0"),
    "schnute": ("y1", "y2", "tau1", "tau2", "a", "b"),
    "table": ("file",),
}
"""The settings that each growth curve needs."""
FROM_A_FIT = ("linf", "k", "t0", "cv")
"""The settings that a growth fit supplies."""


class NaturalMortality(Section):
    """The instantaneous rate of natural mortality, for each year."""

    m: Number = 1.0
    """The rate. With `difference`, the mean of the sexes' rates."""
    difference: Number | None = None
    """The males' rate less the females'."""
    by_age: Ogive | None = None
    """An ogive or a table that multiplies `m`, or gives the rate itself if `m` is left out."""

    @model_validator(mode="after")
    def _is_given(self) -> NaturalMortality:
        if not self.model_fields_set & {"m", "by_age"}:
            raise ValueError("There is no rate. Give `m` or `by_age`.")
        return self


class Growth(ByAgeAndYear):
    """The mean length at age, and the spread about it."""

    curve: Literal["von-bertalanffy", "schnute", "table"] = "von-bertalanffy"
    """The form of the mean length."""
    linf: Number | None = None
    """Von Bertalanffy: the asymptotic mean length."""
    k: Number | None = None
    """Von Bertalanffy: the growth coefficient, for each year."""
    t0: Number | None = None
    """Von Bertalanffy: the age at zero length."""
    y1: Number | None = None
    """Schnute: the mean length at age `tau1`."""
    y2: Number | None = None
    """Schnute: the mean length at age `tau2`."""
    tau1: Number | None = None
    """Schnute: the younger reference age."""
    tau2: Number | None = None
    """Schnute: the older reference age."""
    a: Number | None = None
    """Schnute: the growth coefficient."""
    b: Number | None = None
    """Schnute: the shape."""
    step: str | None = None
    """Table: the step that its lengths refer to. Other steps are interpolated along the cohort."""
    cv: Number = 0.0
    """The c.v. of length at age; with `cv_oldest`, that of the youngest age."""
    cv_oldest: Number | None = None
    """The c.v. at the oldest age, if it differs."""
    cv_by: Literal["age", "length"] = "length"
    """What the c.v. is linear in, between the youngest and the oldest age."""
    distribution: Literal["normal", "lognormal"] = "normal"
    """The distribution of length at age. With growth from a `fit`, by default lognormal."""
    fit: str | None = None
    """A growth project's results file, or its `growth_draws` table, copied into this project."""
    use: Literal["fixed", "prior", "pooled", "compare"] = "fixed"
    """With `fit`: growth is fixed at its medians, has its draws as a joint prior, or is also
    refitted over its draws and pooled. "compare" only sets it beside the growth given here."""
    sex: str | None = None
    """With `fit`: the sex whose curve is taken. By default, each category's own."""

    @model_validator(mode="after")
    def _suits_the_curve(self) -> Growth:
        if self.fit is None and (spare := sorted(self.model_fields_set & {"use", "sex"})):
            raise ValueError(f"`{spare[0]}` goes only with a `fit`. Add that, or remove this.")
        if self.fit is not None and self.use != "compare":
            spare = sorted(self.model_fields_set - {"fit", "use", "sex", "distribution", "source"})
            if spare:
                remedy = 'Remove that, or set `use = "compare"`.'
                raise ValueError(f"Growth from a `fit` has no {', '.join(spare)}. {remedy}")
            return self
        needed = GROWTH_CURVES[self.curve]
        others = {key for keys in GROWTH_CURVES.values() for key in keys} - set(needed)
        if self.curve != "table":
            others |= {"step", "missing", "average_years"}
        if absent := [key for key in needed if getattr(self, key) is None]:
            raise ValueError(f'The curve "{self.curve}" needs {", ".join(absent)}. Add that.')
        if spare := sorted(self.model_fields_set & others):
            raise ValueError(f'The curve "{self.curve}" has no {", ".join(spare)}. Remove that.')
        return self


class Weight(ByAgeAndYear):
    """The weight of a fish: a times its length to the power b, or a table by age."""

    a: Number | None = None
    """The weight at a length of 1."""
    b: Number | None = None
    """The power of length."""
    units: Literal["t", "kg", "g"] = "t"
    """The units of the weights that `a` or the table gives."""

    @model_validator(mode="after")
    def _is_one_or_the_other(self) -> Weight:
        tabled = self.model_fields_set & {"file", "missing", "average_years"}
        formula = [self.a is not None, self.b is not None]
        if not ((all(formula) and not tabled) or (self.file and not any(formula))):
            raise ValueError("Give either `a` and `b`, or a `file` of weights by age.")
        return self


class Recruitment(Section):
    """How many fish enter at the youngest age, and where."""

    curve: Literal["beverton-holt", "ricker", "none"] = "beverton-holt"
    """The stock-recruit relationship."""
    steepness: Number | None = None
    """Recruitment at 20% of B0, as a share of R0."""
    lag: int | None = Field(None, ge=0, le=100)
    """The years from spawning to recruitment. By default, what the youngest age implies."""
    share: dict[str, Number] = Field({})
    """The share of the recruits that a category, or a group of them, gets."""
    categories: Labels = ()
    """The categories that get recruits; those with no `share` split the rest. By default, all."""

    @model_validator(mode="after")
    def _suits_the_curve(self) -> Recruitment:
        if self.curve == "none" and self.steepness is not None:
            raise ValueError('The curve "none" has no steepness. Remove that.')
        if self.curve != "none" and self.steepness is None:
            raise ValueError(f'The curve "{self.curve}" needs a steepness. Add that.')
        return self


class YearClasses(Section):
    """Year-class strengths (YCS), labelled by the year in which each class was spawned."""

    form: Literal["constrained", "haist", "francis", "random-effect"] = "constrained"
    """The parameterisation."""
    years: Years | None = None
    """The year classes to estimate. The others are 1, or as `file` gives them."""
    averaged_years: Years | None = None
    """The year classes whose mean is 1. By default, `years`."""
    standardise: bool = True
    """Haist form: if false, the strengths are not divided by their mean, as is CASAL's default."""
    prior: PriorName = "lognormal"
    """The prior of each. Any but the lognormal needs a `reason`."""
    mean: Positive | None = None
    """The prior's mean. By default 1."""
    cv: Positive | None = None
    """The prior's c.v. By default 1.1."""
    bounds: tuple[float, float] = (0.01, 100)
    """The bounds of each. The constrained form bounds only those outside `averaged_years`."""
    reason: str = ""
    """Why the prior is not lognormal: whether that is a genuine belief or a tactic."""
    source: str = ""
    """Where the prior comes from."""
    file: str | None = None
    """A table of `year` and `ycs` (the start or fixed value), and any of `lower`, `upper`, `mean`
    and `cv` for single years. A year whose bounds are equal is fixed."""
    average: Average | None = None
    """A penalty on the mean, before any division by it."""
    smoothing: Smoothing | None = None
    """A penalty that smooths them."""
    sigma: Number | None = None
    """Random effect: the s.d. of log YCS, or of its yearly change in a random walk."""
    process: Literal["independent", "ar1", "random-walk"] = "independent"
    """Random effect: how each year follows the last."""
    rho: Number | None = None
    """Random effect: the autocorrelation, for "ar1"."""
    regimes: dict[int, Number] = Field({})
    """Random effect: the first year of each later regime, and its log mean less the first's."""

    @model_validator(mode="after")
    def _suits_the_form(self) -> YearClasses:
        unused = {"sigma", "process", "rho", "regimes"}
        if self.form == "random-effect":
            unused = {"averaged_years", "prior", "mean", "cv", "bounds", "average", "smoothing"}
            if self.sigma is None or self.years is None:
                raise ValueError("A random effect needs `sigma` and `years`. Add them.")
            if (self.rho is None) == (self.process == "ar1"):
                raise ValueError('`rho` and `process = "ar1"` go together. Give both or neither.')
        if not self.standardise and (self.form != "haist" or self.averaged_years):
            raise ValueError('`standardise = false` needs `form = "haist"` and no averaged years.')
        if spare := sorted(self.model_fields_set & unused):
            raise ValueError(f'The form "{self.form}" has no {", ".join(spare)}. Remove that.')
        if self.prior != "lognormal" and not self.reason:
            raise ValueError(
                f"A {self.prior} prior on YCS can bias the stock's status, so the report must say "
                "why it was chosen. Give a `reason`, genuine or tactical."
            )
        return self


class Spawning(Section):
    """When and where spawning stock biomass (SSB) is counted."""

    step: str | None = None
    """The step. It may be left out if there is only one."""
    through: Fraction = 0.5
    """How far through the step's mortality."""
    categories: Labels = ()
    """The categories that spawn. By default, all."""
    proportion: Number = 1.0
    """The share of their mature fish that spawn."""
