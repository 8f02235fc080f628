"""A prior as it was written, checked and resolved to bounds, moments and a start."""

from __future__ import annotations

import math
from dataclasses import dataclass
from typing import NamedTuple

from yearclass.spec.numbers import Estimated

_NEAR_UNIFORM_SD = 4.0


class Domain(NamedTuple):
    """The values that make sense for a number. The ends may be bounds, even where open."""

    lower: float = -math.inf
    upper: float = math.inf
    open_below: bool = False

    def holds(self, value: float) -> bool:
        """Whether a value is allowed."""
        return self.lower <= value <= self.upper and not (self.open_below and value == self.lower)

    def __str__(self) -> str:
        below = f"{'above' if self.open_below else 'at least'} {self.lower:g}"
        return below if self.upper == math.inf else f"{below} and at most {self.upper:g}"


ANY = Domain()
POSITIVE = Domain(0, open_below=True)
NOT_NEGATIVE = Domain(0)
FRACTION = Domain(0, 1)


class BadPrior(Exception):
    """The key at fault, what is wrong with it, and the remedy."""


@dataclass(frozen=True)
class Distribution:
    """A prior, cut at its bounds. `mean` and `sd` are from before the cut."""

    name: str
    lower: float
    upper: float
    mean: float | None = None
    sd: float | None = None

    @property
    def logarithmic(self) -> bool:
        """Whether the prior is stated for the logarithm."""
        return self.name in ("uniform-log", "lognormal", "near-uniform")

    def log_moments(self) -> tuple[float, float]:
        """The mean and s.d. of the logarithm. Uniform-log is the limit of an infinite s.d."""
        if self.mean is None or self.sd is None:
            return 0.0, math.inf
        variance = math.log1p((self.sd / self.mean) ** 2)
        return math.log(self.mean) - variance / 2, math.sqrt(variance)

    def beta_shapes(self) -> tuple[float, float]:
        """The two shapes of a beta that is stretched over the bounds."""
        assert self.mean is not None and self.sd is not None
        share = (self.mean - self.lower) / (self.upper - self.lower)
        total = (self.mean - self.lower) * (self.upper - self.mean) / self.sd**2 - 1
        return total * share, total * (1 - share)

    def middle(self) -> float:
        """A start for a user who gave none."""
        typical = 1.0 if self.name == "near-uniform" else self.mean
        if typical is not None and self.lower < typical < self.upper:
            return typical
        if self.upper == math.inf:
            return self.lower + (self.sd or 1.0)
        if self.logarithmic and self.lower > 0:
            return math.sqrt(self.lower * self.upper)
        return (self.lower + self.upper) / 2


def _bounds(number: Estimated, domain: Domain) -> tuple[float, float]:
    if number.prior in ("uniform-log", "lognormal", "near-uniform"):
        domain = Domain(max(domain.lower, 0), domain.upper)
    lower, upper = number.bounds or domain[:2]
    if not lower < upper:
        remedy = "Write them as [least, greatest]. To fix the number, give it as a plain value."
        raise BadPrior("bounds", f"The bounds [{lower:g}, {upper:g}] enclose nothing.", remedy)
    if lower < domain.lower or upper > domain.upper:
        message = f"The bounds [{lower:g}, {upper:g}] allow impossible values."
        raise BadPrior("bounds", message, f"With its {number.prior} prior it must be {domain}.")
    if number.prior in ("uniform", "uniform-log", "beta") and math.isinf(upper - lower):
        raise BadPrior("bounds", f"A {number.prior} prior needs finite bounds.", "Give them.")
    if number.prior == "uniform-log" and lower == 0:
        raise BadPrior("bounds", "A uniform-log prior cannot reach 0.", "Raise the lower bound.")
    if lower == -math.inf and upper < math.inf:
        raise BadPrior("bounds", "An upper bound needs a lower one.", "Give both.")
    return lower, upper


def _moments(number: Estimated) -> tuple[float | None, float | None]:
    if number.prior in ("uniform", "uniform-log", "near-uniform"):
        for key in ("mean", "cv", "sd"):
            if getattr(number, key) is not None:
                remedy = 'Remove it, or give a prior that uses it, such as "lognormal".'
                raise BadPrior(key, f"A {number.prior} prior has no {key}.", remedy)
        if number.prior != "near-uniform":
            return None, None
        near = math.exp(1.5 * _NEAR_UNIFORM_SD**2)
        return near, near * math.sqrt(math.expm1(_NEAR_UNIFORM_SD**2))
    if number.mean is None or (number.cv is None) == (number.sd is None):
        message = f"A {number.prior} prior needs a `mean`, and one of `cv` and `sd`."
        raise BadPrior("prior", message, "Give them.")
    if number.mean <= 0 and (number.prior == "lognormal" or number.cv):
        remedy = "Give a mean above 0, or a normal prior with an `sd`."
        raise BadPrior("mean", f"The mean {number.mean:g} is not above 0.", remedy)
    return number.mean, number.sd or (number.cv or 0) * number.mean


def resolve(number: Estimated, domain: Domain) -> tuple[Distribution, float]:
    """The prior and the start of an estimated number. Raises `BadPrior`."""
    prior = Distribution(number.prior, *_bounds(number, domain), *_moments(number))
    if prior.name == "beta" and min(prior.beta_shapes()) <= 0:
        remedy = "Put the mean between the bounds, and make its spread smaller."
        raise BadPrior("prior", "No beta distribution has this mean and spread.", remedy)
    start = prior.middle() if number.start is None else number.start
    if not prior.lower <= start <= prior.upper:
        message = f"The start {start:g} is outside the bounds [{prior.lower:g}, {prior.upper:g}]."
        raise BadPrior("start", message, "Move it inside them, or widen them.")
    return prior, start
