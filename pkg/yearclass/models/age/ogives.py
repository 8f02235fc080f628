"""An ogive's settings as curves, with a name for each of its numbers."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from yearclass.models.age.age_tables import AgeTable
from yearclass.models.age.curves import ONE, ZERO, CurveKind, Curves, Schedule
from yearclass.models.age.partition import Partition
from yearclass.models.base import Model
from yearclass.models.parameters import Role, named
from yearclass.models.penalties import list_penalties
from yearclass.models.priors import ANY, FRACTION, NOT_NEGATIVE, POSITIVE, Domain
from yearclass.spec.numbers import Estimated, Number, each
from yearclass.spec.ogives import ByAgeAndYear, Ogive
from yearclass.spec.section import Key

_NUMBERS = {
    "a50": ("age at 50%", ANY),
    "ato95": ("years from 50 to 95%", POSITIVE),
    "peak": ("age at the peak", ANY),
    "left": ("left width", POSITIVE),
    "right": ("right width", POSITIVE),
    "x0": ("age where the limbs meet", ANY),
    "y0": ("value where the limbs meet", POSITIVE),
    "y1": ("value at the youngest age", POSITIVE),
    "y2": ("value at the oldest age", POSITIVE),
}
_TITLES = {
    "m": "Natural mortality",
    "maturity": "Maturity",
    "movement": "Movement",
    "selectivity": "Selectivity",
}


@dataclass(frozen=True)
class Use:
    """Where an ogive is written, and what it is for."""

    key: Key
    purpose: str
    """"selectivity", "maturity", "movement" or "m": the start of its parameters' names."""
    labels: tuple[str, ...] = ()

    @property
    def where(self) -> str:
        """Its labels in brackets, to follow a title."""
        given = ", ".join(label for label in self.labels if label)
        return f" ({given})" if given else ""

    @property
    def domain(self) -> Domain:
        """The values that it may take."""
        return FRACTION if self.purpose in ("maturity", "movement") else NOT_NEGATIVE

    def role(self, setting: str, title: str, domain: Domain, age: int | None = None) -> Role:
        """The role of one of its numbers. Those that have an age make one list."""
        base = (
            self.purpose if age is not None and self.purpose != "m" else f"{self.purpose}_{setting}"
        )
        name = named(base, *self.labels, "" if age is None else age)
        family = "" if age is None else named(base, *self.labels)
        subject = _TITLES[self.purpose]
        return Role(
            name,
            f"{subject}{self.where}: {title}",
            subject.lower(),
            (*self.key, setting),
            domain,
            family,
            axis="ogive",
        )


class Ogives:
    """Makes each ogive when it is first asked for, so that an unused one adds no parameter."""

    def __init__(self, model: Model, partition: Partition, curves: Curves) -> None:
        self._model, self._partition, self._curves = model, partition, curves
        self._made: dict[Key, int] = {}
        self._tables: dict[Key, AgeTable] = {}
        self._vulnerabilities: dict[Key, list[int]] = {}

    def table(self, key: Key, settings: ByAgeAndYear, most: float | None = None) -> AgeTable:
        """The table that the settings at `key` name."""
        if key not in self._tables:
            self._tables[key] = AgeTable(self._model.checks, self._partition, key, settings, most)
        return self._tables[key]

    def last_tabled_year(self) -> int:
        """The last year for which any table has a row, or 0."""
        return max((table.last_year for table in self._tables.values()), default=0)

    def schedule(
        self,
        use: Use,
        given: Ogive | Mapping[str, Ogive],
        categories: Sequence[int],
        year: int | None,
    ) -> Schedule:
        """An ogive over these categories, and zero over the rest."""
        count = len(self._partition.categories)
        return tuple(
            self._of(use, given, c, year) if c in categories else ZERO for c in range(count)
        )

    def _of(
        self, use: Use, given: Ogive | Mapping[str, Ogive], category: int, year: int | None
    ) -> int:
        key, selector, ogive = self._partition.pick(use.key, given, category)
        own = Use(key, use.purpose, (*use.labels, selector))
        if ogive.relative_to is None:
            return self.curve(own, ogive, category, year)
        others = given if isinstance(given, Mapping) else {}
        plain = [name for name, other in others.items() if other.relative_to is None]
        self._model.checks.require_label(
            (*key, "relative_to"), ogive.relative_to, plain, "other table"
        )
        other = Use((*use.key, ogive.relative_to), use.purpose, (*use.labels, ogive.relative_to))
        base = self.curve(other, others[ogive.relative_to], category, year)
        return self._curves.product(base, self.curve(own, ogive, category, year))

    def curve(self, use: Use, ogive: Ogive, category: int, year: int | None) -> int:
        """One ogive with its height. Only a table depends on the category and the year."""
        if ogive.shape == "table":
            most = 1.0 if use.domain == FRACTION else None
            shape = self._curves.tabled(self.table(use.key, ogive, most).values(category, year))
        else:
            if use.key not in self._made:
                self._made[use.key] = self._shape(use, ogive)
            shape = self._made[use.key]
        if "height" not in ogive.model_fields_set:
            return shape
        if not isinstance(ogive.height, str):
            return self._curves.scaled(
                shape, self._add(ogive.height, use.role("height", "height", use.domain))
            )
        slot = self._add(
            Estimated(bounds=(0, 1)), use.role("vulnerability", "vulnerability", FRACTION)
        )
        shared = self._vulnerabilities.setdefault(use.key[:-1], [])
        shared += [] if slot in shared else [slot]
        return self._curves.scaled(shape, slot)

    def finish(self) -> None:
        """Make the vulnerabilities of each selectivity sum to 1."""
        for key, slots in self._vulnerabilities.items():
            if len(slots) < 2 or len(key) < 2:
                remedy = "Give it to two or more categories of one selectivity, or give a number."
                self._model.checks.stop(key, 'A height of "vulnerability" stands alone.', remedy)
            self._model.parameters.make_simplex(slots, 1.0)

    def _add(self, number: Number, role: Role) -> int:
        return self._model.parameters.add(number, role)

    def _shape(self, use: Use, ogive: Ogive) -> int:
        ages, constant = self._partition.ages, self._model.parameters.constant
        first, last = ogive.ages or (int(ages[0]), int(ages[-1]))
        slots = [
            self._add(getattr(ogive, name), use.role(name, title, domain))
            for name, (title, domain) in _NUMBERS.items()
            if getattr(ogive, name) is not None
        ]
        match ogive.shape:
            case "knife-edge":
                return self._curves.tabled(ages >= (ogive.edge or 0))
            case "logistic" | "inverse-logistic":
                sign = constant(1 if ogive.shape == "logistic" else -1)
                return self._curves.formula(CurveKind.LOGISTIC, [*slots, sign])
            case "double-normal":
                return self._curves.formula(CurveKind.DOUBLE_NORMAL, slots)
            case "double-exponential" | "logistic-producing":
                kind = CurveKind[ogive.shape.upper().replace("-", "_")]
                return self._curves.formula(kind, [*slots, constant(first), constant(last)])
            case "values" | "increasing":
                return self._listed(use, ogive, first, last)
        return ONE

    def _listed(self, use: Use, ogive: Ogive, first: int, last: int) -> int:
        checks, ages = self._model.checks, self._partition.ages.tolist()
        numbers = each(ogive.values or [])
        if len(numbers) != last - first + 1 or last > ages[-1] or last < ages[0]:
            message = f"There are {len(numbers)} values for the ages {first} to {last}."
            remedy = (
                f"Give one for each of `ages`, which must end between {ages[0]} and {ages[-1]}."
            )
            checks.stop((*use.key, "values"), message, remedy)
        increasing = ogive.shape == "increasing"
        domain = FRACTION if increasing else use.domain
        slots = {
            age: self._add(number, use.role("values", f"age {age}", domain, age))
            for age, number in enumerate(numbers, start=first)
        }
        title = f"{_TITLES[use.purpose].lower()}{use.where}"
        self._model.penalties += list_penalties(
            checks, use.key, title, slots, ogive.smoothing, ogive.average
        )
        zero = self._model.parameters.constant(0)
        above = zero if increasing else slots[last]
        by_age = [slots.get(age, zero if age < first else above) for age in ages]
        return self._curves.formula(
            CurveKind.INCREASING if increasing else CurveKind.VALUES, by_age
        )
