"""Growth, weight and natural mortality."""

from __future__ import annotations

from typing import Any

from yearclass.models.base import Model
from yearclass.models.length.classes import Classes
from yearclass.models.parameters import Role
from yearclass.models.priors import ANY, POSITIVE, Domain
from yearclass.models.units import GRAMS, check_condition
from yearclass.spec.length import LengthSpec


class Biology:
    """The slots of the numbers that do not change by year."""

    def __init__(self, model: Model, spec: LengthSpec, classes: Classes) -> None:
        self._model, self._spec, self._classes = model, spec, classes
        self.growth = [
            self._add("growth", "linf", "linf", "Growth: asymptotic length"),
            self._add("growth", "k", "k", "Growth: coefficient"),
            self._add("growth", "cv", "growth_cv", f"Growth: c.v. of the {spec.growth.cv_of}"),
        ]
        self.weight = [
            self._add("weight", "a", "weight_a", "Weight at a length of 1"),
            self._add("weight", "b", "weight_b", "Weight: power of length"),
        ]
        if spec.natural_mortality.power is None:
            self.mortality = [
                self._add("natural_mortality", "m", "m", "Natural mortality"),
                model.parameters.constant(0),
            ]
        else:
            of = spec.natural_mortality.of
            unit = "1 kg" if of == "weight" else "a length of 1"
            self.mortality = [
                self._add("natural_mortality", "m", "m", f"Natural mortality at {unit}"),
                self._add(
                    "natural_mortality",
                    "power",
                    "m_power",
                    f"Natural mortality: power of {of}",
                    ANY,
                ),
            ]

    def _add(
        self, table: str, setting: str, name: str, title: str, domain: Domain = POSITIVE
    ) -> int:
        role = Role(name, title, table.replace("_", " "), (table, setting), domain)
        return self._model.parameters.add(getattr(getattr(self._spec, table), setting), role)

    def check_units(self) -> None:
        """Record a problem if weights or Linf seem to be in other units than the stock's."""
        checks, settled = self._model.checks, self._model.parameters.settled
        a, b = (settled(slot).value for slot in self.weight)
        units = self._spec.stock.length_units
        check_condition(checks, ("weight",), a, b, self._spec.weight.units, units)
        linf, edges = settled(self.growth[0]).value, self._classes.edges
        if not max(edges[1], edges[-1] / 5) <= linf <= 5 * edges[-1]:
            message = f"Linf is {linf:g}, and the classes run from {edges[0]:g} to {edges[-1]:g}."
            remedy = f"Give both in {units}, with Linf (or its start) near the longest fish."
            checks.add(("growth", "linf"), message, remedy)

    def stan_data(self) -> dict[str, Any]:
        """The biology of `stan/length/data.stan`."""
        spec = self._spec
        stock_grams = GRAMS[spec.stock.units]
        return {
            "growth_slot": [slot + 1 for slot in self.growth],
            "cv_of_increment": spec.growth.cv_of == "increment",
            "growth_is_fixed": not any(map(self._model.parameters.varies, self.growth)),
            "weight_slot": [slot + 1 for slot in self.weight],
            "weight_scale": GRAMS[spec.weight.units] / stock_grams,
            "mortality_slot": [slot + 1 for slot in self.mortality],
            "mortality_scale": (spec.natural_mortality.of == "weight") * stock_grams / GRAMS["kg"],
        }
