"""Every number of a model, fixed or estimated, as a slot in the vector `theta`."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from yearclass.errors import YearclassError, suggest
from yearclass.models.checks import Checks
from yearclass.models.priors import ANY, BadPrior, Distribution, Domain, resolve
from yearclass.models.transform import Transform
from yearclass.spec.numbers import Estimated, Fixed, Number, Same
from yearclass.spec.section import Key


def named(base: str, *labels: str | int) -> str:
    """A parameter's name, such as `b0` or `selectivity_a50[survey, male]`. Blanks are left out."""
    given = [str(label) for label in labels if label != ""]
    return f"{base}[{', '.join(given)}]" if given else base


@dataclass(frozen=True)
class Role:
    """What a number is for."""

    name: str
    title: str
    """Its name for a reader."""
    group: str
    """The kind of parameter, by which convergence is summarised."""
    key: Key
    domain: Domain = ANY
    family: str = ""
    """The list that it belongs to, whose priors are one component of the objective."""
    axis: str = ""
    """What the label in its name is, such as "dataset" or "year"."""
    degenerate: bool = False
    """Whether it is the s.d. of a random effect, which has no meaningful joint mode."""


@dataclass(frozen=True)
class Parameter:
    """A number, with its role. It was declared as estimated if it has a prior."""

    role: Role
    value: float
    """Its fixed value, or its start."""
    source: str = ""
    prior: Distribution | None = None
    same_as: str = ""
    fixed_for_mcmc: bool = False
    start_given: bool = True
    held: bool = False
    """Whether this variant of the model holds it at `value`, as a profile does."""

    @property
    def free(self) -> bool:
        """Whether this variant of the model estimates it."""
        return self.prior is not None and not self.held


class Parameters:
    """Slots are counted from 0 here, and from 1 in Stan's data."""

    def __init__(self, checks: Checks, fixed: Mapping[str, float]) -> None:
        self.all: list[Parameter] = []
        self.slots: dict[str, int] = {}
        self._checks = checks
        self._fixed = fixed
        self._constants: dict[float, int] = {}
        self._simplexes: list[tuple[list[int], float]] = []

    def add(self, number: Number, role: Role) -> int:
        """The slot of a number. A name that was added before keeps its slot."""
        if role.name not in self.slots:
            parameter = self._parameter(number, role)
            parameter = replace(parameter, source=parameter.source or self._source_around(role.key))
            if role.name in self._fixed:
                value = float(self._fixed[role.name])
                parameter = replace(parameter, value=value, same_as="", held=True)
            self.slots[role.name] = len(self.all)
            self.all.append(parameter)
        return self.slots[role.name]

    def _source_around(self, key: Key) -> str:
        """The `source` of the ogive or growth curve that a number is written in."""
        table: Any = self._checks.project.document
        for part in key[:-1]:
            table = table.get(part, {}) if isinstance(table, dict) else {}
        # A data set's source is that of its data, and not of its q or its errors.
        return table.get("source", "") if isinstance(table, dict) and "file" not in table else ""

    def constant(self, value: float) -> int:
        """The slot of a value that no user set, and that no table shows."""
        if value not in self._constants:
            self._constants[value] = len(self.all)
            self.all.append(Parameter(Role("", "", "", ()), value))
        return self._constants[value]

    def make_simplex(self, slots: Sequence[int], total: float) -> None:
        """Make these sum to `total`. The free ones share what the others leave, without bounds."""
        free = [slot for slot in slots if self.all[slot].free]
        left = total - sum(self.all[slot].value for slot in slots if slot not in free)
        if free and left <= 0:
            message = f"These must sum to {total:g}, and the fixed ones leave nothing for the rest."
            self._checks.stop(self.all[free[0]].role.key, message, "Lower the fixed ones.")
        if free:
            self._simplexes.append((free, left))

    def _parameter(self, number: Number, role: Role) -> Parameter:
        if isinstance(number, Same):
            return Parameter(role, 1.0, same_as=number.same_as)
        if isinstance(number, Estimated):
            try:
                prior, start = resolve(number, role.domain)
            except BadPrior as error:
                key, message, remedy = error.args
                self._checks.add((*role.key, key), message, remedy)
                return Parameter(role, 1.0)
            held, given = number.fixed_for_mcmc, number.start is not None
            return Parameter(role, start, number.source, prior, "", held, given)
        value, source = (number.value, number.source) if isinstance(number, Fixed) else (number, "")
        if not role.domain.holds(value):
            self._checks.add(role.key, f"{value:g} is not allowed.", f"It must be {role.domain}.")
        return Parameter(role, float(value), source)

    def finish(self) -> None:
        """Tie the numbers that are the same as others, and lay out `x`. Nothing is added after."""
        self._origin = [self._follow(slot) for slot in range(len(self.all))]
        priors = {slot: p.prior for slot, p in enumerate(self.all) if p.prior and p.free}
        self.transform = Transform(priors, self._simplexes)
        self.given = np.array([self.all[origin].value for origin in self._origin])
        """`theta` at the start."""

    def _end_of_ties(self, slot: int) -> int:
        """Where following `same_as` stops: at a number, an unknown name, or round a circle."""
        seen = set()
        while slot not in seen and self.all[slot].same_as in self.slots:
            seen.add(slot)
            slot = self.slots[self.all[slot].same_as]
        return slot

    def _follow(self, slot: int) -> int:
        role, end = self.all[slot].role, self._end_of_ties(slot)
        origin = self.all[end]
        ends = (origin.prior.lower, origin.prior.upper) if origin.prior else (origin.value,) * 2
        if origin.same_as in self.slots:
            self._checks.add(role.key, "These ties go in a circle.", "Give one of them a value.")
        elif origin.same_as:
            message = f'The model has no number "{origin.same_as}".'
            self._checks.add(origin.role.key, message, suggest(origin.same_as, self.slots))
        elif end != slot and (ends[0] < role.domain.lower or ends[1] > role.domain.upper):
            message = f"It is tied to {origin.role.name}, which may take impossible values."
            self._checks.add(role.key, message, f"It must be {role.domain}.")
        return end

    def slot(self, name: str) -> int:
        """The slot of a name that a user gave, or an error."""
        if name not in self.slots:
            raise YearclassError(f'The model has no number "{name}". {suggest(name, self.slots)}')
        return self.slots[name]

    def origin(self, slot: int) -> int:
        """The slot that this one is tied to, or itself."""
        return self._origin[slot]

    def settled(self, slot: int) -> Parameter:
        """The number that gives a slot its value, as far as those added so far can tell."""
        return self.all[self._end_of_ties(slot)]

    def varies(self, slot: int) -> bool:
        """Whether a slot depends on `x`."""
        return self.all[self._origin[slot]].free

    @property
    def estimated(self) -> list[int]:
        """The slots that were declared as estimated, whether or not they are held."""
        return [slot for slot, parameter in enumerate(self.all) if parameter.prior]

    @property
    def free_names(self) -> list[str]:
        """The names of the free parameters, in the order of `transform`."""
        return [self.all[slot].role.name for slot in self.transform.slots]

    def free_values(self, values: Mapping[str, Any]) -> np.ndarray:
        """`[..., free]` from numbers or arrays by name. Those not named take their starts."""
        free = [values.get(self.all[s].role.name, self.all[s].value) for s in self.transform.slots]
        return np.stack(np.broadcast_arrays(*free), axis=-1) if free else np.zeros(0)

    def stan_data(self) -> dict[str, Any]:
        """The parameters' part of `stan/shared/parameters_data.stan`."""
        place = {slot: at for at, slot in enumerate(self.transform.slots)}
        sources = [place.get(origin, len(place) + origin) + 1 for origin in self._origin]
        priors = {slot + 1: p.prior for slot, p in enumerate(self.all) if p.prior}
        logs = {slot: p.log_moments() for slot, p in priors.items() if p.logarithmic}
        normals = {slot: p for slot, p in priors.items() if p.name == "normal"}
        betas = {slot: p for slot, p in priors.items() if p.name == "beta"}
        return {
            **self.transform.stan_data(),
            "n_slots": len(self.all),
            "given_theta": self.given,
            "slot_source": sources,
            "n_log_priors": len(logs),
            "log_prior_slot": list(logs),
            "log_prior_mean": [mean for mean, _ in logs.values()],
            "log_prior_inverse_sd": [1 / sd for _, sd in logs.values()],
            "n_normal_priors": len(normals),
            "normal_prior_slot": list(normals),
            "normal_prior_mean": [prior.mean for prior in normals.values()],
            "normal_prior_sd": [prior.sd for prior in normals.values()],
            "n_beta_priors": len(betas),
            "beta_prior_slot": list(betas),
            "beta_prior": [(p.lower, p.upper, *p.beta_shapes()) for p in betas.values()],
        }
