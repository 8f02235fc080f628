"""The settings of data sets, as far as the age and length models share them."""

from __future__ import annotations

from typing import Literal

from pydantic import Field, model_validator

from yearclass.spec.numbers import Number
from yearclass.spec.section import Positive, Section


class Observed(Section):
    """A data set."""

    file: str
    """Its table, by its path from the project's folder."""
    source: str = ""
    """Where the data come from, for the report."""
    exclude_years: tuple[int, ...] = ()
    """Years of the table to leave out of the fit. The report shows them as left out."""
    weight: Positive = 1
    """Divides a lognormal's s.d., and multiplies a sample size."""
    cv: Positive | None = None
    """The sampling c.v. of every observation, where the table has no `cv` column."""
    process_cv: Number = 0.0
    """The c.v. of process error, which is added to the sampling error of a lognormal."""


class Index(Observed):
    """An index of abundance, from a table of `year`, `value` and `cv`."""

    q: Number
    """Catchability: the index over what it follows. With no `start`, one is worked out."""
    measure: Literal["biomass", "numbers"] = "biomass"
    """What it follows."""
    units: str = ""
    """The units of its values, for the report."""
    likelihood: Literal["lognormal", "robust-lognormal"] = "lognormal"
    """The distribution of its errors."""


class Composition(Observed):
    """Counts or proportions by age or length, with a sample size `n` for each year."""

    likelihood: Literal["multinomial", "dirichlet-multinomial", "lognormal", "robust-lognormal"] = (
        "multinomial"
    )
    """The distribution of its errors."""
    n: Positive | None = None
    """The sample size of every year, where the table has no `n` column."""
    process_n: Positive | None = None
    """Process error as a sample size: the n used is 1 / (1 / n + 1 / process_n)."""
    beta: Number | None = None
    """Dirichlet-multinomial: the concentration. The effective n is n (1 + beta) / (n + beta)."""
    theta: Number | None = None
    """The concentration as a multiple of each year's n, in place of `beta`."""
    floor: float = Field(1e-11, gt=0, lt=0.1)
    """Expected proportions below this are raised smoothly towards it (CASAL's r, or delta)."""
    rescale: bool = True
    """Divide each sample by its total. If false, the table's proportions are used as they are."""

    @model_validator(mode="after")
    def _suits_the_likelihood(self) -> Composition:
        lognormal = "lognormal" in self.likelihood
        unused = ["n", "process_n"] if lognormal else ["cv", "process_cv"]
        if self.likelihood != "dirichlet-multinomial":
            unused += ["beta", "theta"]
        elif (self.beta is None) == (self.theta is None):
            raise ValueError("The Dirichlet-multinomial needs `beta` or `theta`. Give one of them.")
        for key in self.model_fields_set.intersection(unused):
            raise ValueError(f"The {self.likelihood} likelihood has no `{key}`. Remove it.")
        return self
