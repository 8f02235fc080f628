"""Which numbers are estimated, and how. The other tool's name for each is kept beside ours."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from yearclass.formats.casal.blocks import Block, Source

Setting = dict[str, Any]
PRIORS = ("uniform", "uniform-log", "normal", "normal-by-stdev", "normal-log", "lognormal", "beta")
_GREATEST_LOG = 300


class Element(NamedTuple):
    """One number of a parameter."""

    key: str
    """What the other tool indexes it by: a position, a year, a category, or nothing."""
    value: float
    name: str
    """Our name for it."""


class Address(NamedTuple):
    """A parameter of the other tool, or some of its elements."""

    parameter: str
    keys: tuple[str, ...] | None = None


@dataclass
class Estimate:
    """An @estimate block. The first of its `addresses` is estimated, and the rest follow it."""

    block: Block
    addresses: list[Address]
    prior: str
    prior_block: Block
    """Where the prior's own numbers are."""
    fixed_for_mcmc: bool = False
    taken: dict[int, tuple[str, Setting]] = field(default_factory=dict)
    """For each position that has been met: our name for it, and its setting."""
    met: set[int] = field(default_factory=set)
    """The positions in `addresses` that have been met."""

    def setting(self, position: int, count: int) -> Setting:
        """The bounds and prior of one of its `count` elements."""

        def given(key: str, block: Block = self.prior_block) -> float:
            return block.as_numbers(key, [block.one_or_each(key, count)[position]])[0]

        bounds = [given(key, self.block) for key in ("lower_bound", "upper_bound")]
        if bounds[0] > bounds[1]:
            raise self.block.fault("lower_bound", "It is above the upper bound.", "Correct one.")
        setting: Setting = {"bounds": bounds, "prior": self.prior}
        spread = self.prior_block.either("stdev", "sigma")
        if self.prior in ("lognormal", "normal"):
            setting |= {"mean": given("mu"), "cv": given("cv")}
        elif self.prior in ("normal-by-stdev", "beta"):
            setting |= {"prior": self.prior.split("-")[0], "mean": given("mu"), "sd": given(spread)}
        elif self.prior == "normal-log":
            centre = given(self.prior_block.either("m", "mu"))
            sd = given(self.prior_block.either("s", "sigma"))
            if max(abs(centre), sd * sd) > _GREATEST_LOG:
                raise self.block.fault("prior", "Its prior is too wide.", "Use uniform-log.")
            mean, cv = math.exp(centre + sd * sd / 2), math.sqrt(math.expm1(sd * sd))
            setting |= {"prior": "lognormal", "mean": mean, "cv": cv}
        if self.prior == "beta" and [given("a"), given("b")] != bounds:
            message = "A beta prior whose range differs from the bounds is not supported."
            raise self.block.fault("a", message, "Make the bounds equal to A and B.")
        return setting | ({"fixed_for_mcmc": True} if self.fixed_for_mcmc else {})


class Estimates:
    """Gives each number its setting: a value, a table to estimate it by, or a tie."""

    def __init__(self) -> None:
        self.all: list[Estimate] = []
        self.names: dict[tuple[str, str], str] = {}
        """Our name for each parameter and key of the other tool."""
        self.dropped: list[str] = []
        """Estimated parameters that play no part in the fit."""

    def of(self, parameter: str) -> list[Estimate]:
        """The estimates that name any of a parameter."""
        return [
            estimate
            for estimate in self.all
            if any(a.parameter.lower() == parameter.lower() for a in estimate.addresses)
        ]

    def name(self, parameter: str, key: str) -> str | None:
        """Our name for one of the other tool's numbers."""
        wanted = (parameter.lower(), key.lower())
        return next(
            (ours for (p, k), ours in self.names.items() if (p.lower(), k.lower()) == wanted), None
        )

    def number(self, parameter: str, value: float | None, name: str) -> Any:
        """The setting of a parameter that is one number. Without a value it has no start."""
        return self.numbers(parameter, [Element("", math.nan if value is None else value, name)])[0]

    def numbers(self, parameter: str, elements: Sequence[Element]) -> list[Any]:
        """The settings of all the elements of a parameter."""
        settings: dict[int, Any] = {}
        places = {element.key.lower(): at for at, element in enumerate(elements)}
        for estimate in self.of(parameter):
            for order, address in enumerate(estimate.addresses):
                if address.parameter.lower() != parameter.lower():
                    continue
                estimate.met.add(order)
                keys = address.keys or tuple(places)
                for position, key in enumerate(keys):
                    at = places.get(key.lower())
                    if at is None or at in settings:
                        fault = "has no element" if at is None else "is estimated twice at"
                        message = f"{parameter} {fault} {key or 'its one value'}."
                        raise estimate.block.fault("parameter", message, "Correct it.")
                    settings[at] = _settle(estimate, position, len(keys), elements[at], order == 0)
        for at, element in enumerate(elements):
            first = self.names.setdefault((parameter, element.key), element.name)
            if first != element.name and not isinstance(settings.get(at), dict):
                # A fixed number that is used twice becomes two numbers, so neither stands for it.
                self.names[parameter, element.key] = ""
        return [settings.get(at, element.value) for at, element in enumerate(elements)]

    def drop(self, prefix: str) -> None:
        """Pass over the estimates of something that the model does not use."""
        for estimate in self.all:
            for order, address in enumerate(estimate.addresses):
                if address.parameter.lower().startswith(prefix.lower()):
                    estimate.met.add(order)
                    estimate.block.skip()
                    self.dropped.append(address.parameter)

    def refuse_unmet(self, source: Source) -> None:
        """Record each estimate of something that the import never came to."""
        for estimate in [] if source.incomplete else self.all:
            for order, address in enumerate(estimate.addresses):
                if order not in estimate.met:
                    estimate.block.skip()
                    message = f"Estimating {address.parameter} is not supported."
                    source.refuse(estimate.block, "same" if order else "parameter", message)


def _settle(estimate: Estimate, position: int, count: int, element: Element, leads: bool) -> Any:
    """The first of a group of tied numbers to be met is the one that is estimated."""
    setting = estimate.setting(position, count)
    lower, upper = setting["bounds"]
    if lower == upper:
        return lower
    if leads and (element.value < lower or element.value > upper):
        message = f"The starting value {element.value:g} is outside [{lower:g}, {upper:g}]."
        raise estimate.block.fault("lower_bound", message, "Move it, or widen the bounds.")
    start = None if math.isnan(element.value) else min(max(element.value, lower), upper)
    name, first = estimate.taken.setdefault(position, (element.name, {"start": start, **setting}))
    if leads:
        first["start"] = start
    return first if name == element.name else {"same_as": name}


def tidied(setting: Any) -> Any:
    """Settings without what is None, and with each list that has one prior as one table."""
    if isinstance(setting, Mapping):
        return {key: tidied(value) for key, value in setting.items() if value is not None}
    if not isinstance(setting, list):
        return setting
    items = [tidied(item) for item in setting]
    if items and all(isinstance(item, dict) and "start" in item for item in items):
        priors = [item | {"start": None} for item in items]
        if all(prior == priors[0] for prior in priors):
            return priors[0] | {"start": [item["start"] for item in items]}
    return items
