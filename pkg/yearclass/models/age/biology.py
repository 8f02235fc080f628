"""Natural mortality, maturity, length and weight, as schedules for any year and step.

A year of None is the equilibrium, whose values projections use too.
"""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence

import numpy as np

from yearclass.models.age.curves import ONE, ZERO, CurveKind, Curves, Schedule
from yearclass.models.age.ogives import Ogives, Use
from yearclass.models.age.outside_growth import OutsideGrowth
from yearclass.models.age.partition import Partition
from yearclass.models.base import Model
from yearclass.models.parameters import Role, named
from yearclass.models.priors import ANY, NOT_NEGATIVE, POSITIVE, Domain
from yearclass.models.units import GRAMS, check_condition, check_heaviest
from yearclass.spec.age import AgeSpec
from yearclass.spec.biology import GROWTH_CURVES, Growth, Weight
from yearclass.spec.numbers import Number
from yearclass.spec.section import Key

GROWTH_NUMBERS = {
    "linf": ("linf", "Asymptotic length", POSITIVE),
    "k": ("k", "Growth coefficient k", POSITIVE),
    "t0": ("t0", "Age at zero length", ANY),
    "y1": ("schnute_y1", "Schnute length at the younger age", POSITIVE),
    "y2": ("schnute_y2", "Schnute length at the older age", POSITIVE),
    "tau1": ("schnute_tau1", "Schnute younger age", ANY),
    "tau2": ("schnute_tau2", "Schnute older age", ANY),
    "a": ("schnute_a", "Schnute growth coefficient", ANY),
    "b": ("schnute_b", "Schnute shape", ANY),
    "cv": ("length_cv", "C.v. of length at age", NOT_NEGATIVE),
    "cv_oldest": ("length_cv_oldest", "C.v. of length at the oldest age", NOT_NEGATIVE),
}
_NEARLY_ZERO = 1e-8
"""Stands for a Schnute a or b of 0, where the curve is a limit of its formula."""


class Biology:
    """Schedules of the stock's biology."""

    def __init__(
        self, model: Model, spec: AgeSpec, partition: Partition, curves: Curves, ogives: Ogives
    ) -> None:
        self._model, self._spec, self._partition = model, spec, partition
        self._curves, self._ogives = curves, ogives
        self._all = range(len(partition.categories))
        self.outside = OutsideGrowth(model, spec.stock.length_units)
        self._relationships: dict[Key, tuple[Weight, int, int]] = {}

    def _add(
        self,
        number: Number,
        key: Key,
        name: str,
        title: str,
        labels: Sequence[str],
        group: str,
        domain: Domain,
    ) -> int:
        where = ", ".join(label for label in labels if label)
        role = Role(
            named(name, *labels),
            f"{title} ({where})" if where else title,
            group,
            key,
            domain,
            axis="category",
        )
        return self._model.parameters.add(number, role)

    def natural_mortality(self, year: int | None) -> Schedule:
        """The rate for a whole year."""
        return tuple(self._mortality(category, year) for category in self._all)

    def _mortality(self, category: int, year: int | None) -> int:
        key, selector, given = self._partition.pick(
            ("natural_mortality",), self._spec.natural_mortality, category
        )
        curve, group = ONE, "natural mortality"
        if given.by_age:
            curve = self._ogives.curve(
                Use((*key, "by_age"), "m", (selector,)), given.by_age, category, year
            )
        rate = self._model.parameters.constant(1)
        if "m" in given.model_fields_set:
            title = (
                "Natural mortality"
                if given.difference is None
                else "Natural mortality, mean of the sexes"
            )
            rate = self._add(given.m, (*key, "m"), "m", title, [selector], group, NOT_NEGATIVE)
        if given.difference is None:
            return self._curves.scaled(curve, rate)
        key = (*key, "difference")
        title = "Natural mortality, males less females"
        difference = self._add(given.difference, key, "m_difference", title, [selector], group, ANY)
        self._partition.select(key, ["male", "female"])
        half = self._model.parameters.constant(
            0.5 if category in self._partition.matching("male") else -0.5
        )
        return self._curves.formula(CurveKind.SEX_DIFFERENCE, [rate, difference, half], curve)

    def mortality(self, year: int | None, share: float) -> Schedule:
        """A share of the year's natural mortality."""
        slot = self._model.parameters.constant(share)
        return tuple(
            self._curves.scaled(m, slot) if share else ZERO for m in self.natural_mortality(year)
        )

    def survival(self, year: int | None, share: float) -> Schedule:
        """The fish that survive a share of the year's natural mortality."""
        slot = self._model.parameters.constant(share)
        rates = self.natural_mortality(year)
        return tuple(
            self._curves.formula(CurveKind.SURVIVAL, [slot], m) if share else ONE for m in rates
        )

    def maturity(self, year: int | None, categories: Sequence[int]) -> Schedule:
        """The share that is mature in these categories, and zero in the rest."""
        if self._spec.maturity is not None:
            return self._ogives.schedule(
                Use(("maturity",), "maturity"), self._spec.maturity, categories, year
            )
        if not self._spec.spawning.categories:
            remedy = "Add [maturity], or name the mature categories under [spawning]."
            self._model.checks.stop(("maturity",), "Nothing says which fish are mature.", remedy)
        mature = self._partition.select(("spawning", "categories"), self._spec.spawning.categories)
        return tuple(ONE if c in mature and c in categories else ZERO for c in self._all)

    def growth(self, key: Key, category: int) -> tuple[Key, str, Growth]:
        """A category's growth, which the setting at `key` needs."""
        if self._spec.growth is None:
            self._model.checks.stop(key, "This needs lengths at age.", "Add [growth].")
        key, selector, growth = self._partition.pick(("growth",), self._spec.growth, category)
        if growth.fit is None:
            return key, selector, growth
        return key, *self.outside.resolve(
            key, selector, growth, self._partition.categories[category]
        )

    def length(self, needed_by: Key, category: int, year: int | None, step: int) -> tuple[int, int]:
        """The curves of mean length and of its c.v."""
        key, selector, growth = self.growth(needed_by, category)

        def slot(setting: str) -> int:
            name, title, domain = GROWTH_NUMBERS[setting]
            number = getattr(growth, setting)
            added = self._add(number, (*key, setting), name, title, [selector], "growth", domain)
            is_limit = setting in ("a", "b") and getattr(number, "value", number) == 0
            return self._model.parameters.constant(_NEARLY_ZERO) if is_limit else added

        self.outside.declare(selector, slot)
        if growth.curve == "table":
            mean = self._curves.tabled(self._tabled_length(key, growth, category, year, step))
        else:
            kind = CurveKind.SCHNUTE if growth.curve == "schnute" else CurveKind.VON_BERTALANFFY
            grown = self._model.parameters.constant(self._grown(step))
            mean = self._curves.formula(kind, [*map(slot, GROWTH_CURVES[growth.curve]), grown])
        if growth.cv_oldest is None:
            return mean, self._curves.scaled(ONE, slot("cv"))
        along = mean if growth.cv_by == "length" else self._curves.tabled(self._partition.ages)
        return mean, self._curves.formula(CurveKind.LINEAR, [slot("cv"), slot("cv_oldest")], along)

    def _grown(self, step: int) -> float:
        return list(self._spec.step.values())[step].growth

    def _tabled_length(
        self, key: Key, growth: Growth, category: int, year: int | None, step: int
    ) -> np.ndarray:
        """Lengths at another step lie on the line between a cohort's lengths in the table."""
        partition, table = self._partition, self._ogives.table(key, growth)
        given = step if growth.step is None else partition.step(key, growth.step)
        older = (partition.ageing_step <= given) - (partition.ageing_step <= step)
        years_on = self._grown(step) - older - self._grown(given)
        whole, part = math.floor(years_on), years_on % 1

        def cohort(later: int) -> np.ndarray:
            values = table.values(
                category, None if year is None else year + later, strict=later == 0
            )
            return values[(np.arange(len(values)) + older + later).clip(0, len(values) - 1)]

        return (1 - part) * cohort(whole) + part * cohort(whole + 1) if part else cohort(whole)

    def weight(self, year: int | None, step: int, fishery: str = "") -> Schedule:
        """The mean weight in the stock, or in a fishery's catch, in the stock's units."""
        own = self._spec.fishery[fishery].weight if fishery else None
        given: Weight | Mapping[str, Weight] | None = own or self._spec.weight
        if given is None:
            return (ONE,) * len(self._all)
        key: Key = ("fishery", fishery, "weight") if own else ("weight",)
        return tuple(
            self._weight(key, given, fishery if own else "", c, year, step) for c in self._all
        )

    def _weight(
        self,
        key: Key,
        given: Weight | Mapping[str, Weight],
        fishery: str,
        category: int,
        year: int | None,
        step: int,
    ) -> int:
        key, selector, weight = self._partition.pick(key, given, category)
        to_units = self._model.parameters.constant(
            GRAMS[weight.units] / GRAMS[self._spec.stock.units]
        )
        if weight.a is None or weight.b is None:
            table = self._ogives.table(key, weight)
            check_heaviest(self._model.checks, key, table.greatest, weight.units)
            return self._curves.scaled(self._curves.tabled(table.values(category, year)), to_units)
        labels, base = [fishery, selector], "catch_weight" if fishery else "weight"
        a = self._add(
            weight.a,
            (*key, "a"),
            f"{base}_a",
            f"Length-weight a, in {weight.units}",
            labels,
            "growth",
            POSITIVE,
        )
        b = self._add(
            weight.b, (*key, "b"), f"{base}_b", "Length-weight b", labels, "growth", POSITIVE
        )
        self._relationships[key] = weight, a, b
        curve = self._curves.formula(
            CurveKind.WEIGHT, [a, b], *self.length(key, category, year, step)
        )
        return self._curves.scaled(curve, to_units)

    def check_units(self) -> None:
        """Record the length-weight relationships that no fish could have."""
        for key, (weight, *slots) in self._relationships.items():
            a, b = (self._model.parameters.settled(slot).value for slot in slots)
            check_condition(
                self._model.checks, key, a, b, weight.units, self._spec.stock.length_units
            )
