"""What a model must offer. Fitting, analysis and advice are written against this alone."""

from __future__ import annotations

import hashlib
import json
from abc import ABC, abstractmethod
from collections.abc import Mapping, Sequence
from dataclasses import asdict, dataclass, replace
from importlib import import_module
from typing import Any, ClassVar, Self, TypeAlias

import numpy as np
import polars as pl

from yearclass.errors import YearclassError
from yearclass.models import penalties
from yearclass.models.checks import Checks
from yearclass.models.dynamics import Dynamics
from yearclass.models.observations import Observations
from yearclass.models.parameters import Parameters
from yearclass.models.variant import Variant
from yearclass.spec.project import SETTINGS_FILE, Project

Outputs: TypeAlias = Mapping[str, np.ndarray]
"""A Stan program's outputs by name, each with the draw as its first axis."""

_MODELS = {
    "age": "yearclass.models.age.model:AgeModel",
    "length": "yearclass.models.length.model:LengthModel",
    "growth": "yearclass.models.growth.model:GrowthModel",
}


@dataclass(frozen=True)
class Estimate:
    """Rows of a result table, and their `values[draw, row]`."""

    table: str
    keys: pl.DataFrame
    values: np.ndarray


@dataclass(frozen=True)
class Term:
    """A component of the objective, as a negative log for each draw."""

    component: str
    kind: str
    values: np.ndarray


@dataclass(frozen=True)
class Pointwise:
    """A data set's objective `[draw]`, and the log density `[draw, label]` of its parts."""

    objective: np.ndarray
    log_density: np.ndarray
    labels: Sequence[str] | Sequence[int]


class Model(ABC):
    """A checked project as data for a Stan program. It can be pickled, and then needs no disk."""

    program: ClassVar[str]
    """The name of its file in `stan/`."""

    def __init__(self, project: Project, variant: Variant | None = None) -> None:
        """Raises `InputError` with every problem in the project."""
        self.project = project
        self.variant = variant or Variant()
        self.checks = Checks(project)
        self.parameters = Parameters(self.checks, self.variant.fixed)
        self.observations = Observations(self.checks, self.parameters, self.variant)
        self.penalties: list[penalties.Quadratic] = []
        with self.checks.part():
            self.declare()
        self.parameters.finish()
        self.checks.finish()
        for name in self.variant.fixed:
            self.parameters.slot(name)

    @abstractmethod
    def declare(self) -> None:
        """Read the tables, and add every number, data set and penalty. Faults go to `checks`."""

    @abstractmethod
    def structure(self) -> dict[str, Any]:
        """The Stan data that `stan/shared/` does not declare."""

    @abstractmethod
    def estimates(self, outputs: Outputs) -> list[Estimate]:
        """The rows of `quantities`, `numbers`, `curves` and any other table of estimates."""

    @abstractmethod
    def about(self) -> dict[str, Any]:
        """Facts for the provenance: `stock`, `units`, `years` and `relative`, at least."""

    @abstractmethod
    def describe(self) -> dict[str, pl.DataFrame]:
        """The tables that say what the model is: `description`, and any others."""

    def own_terms(self, outputs: Outputs) -> list[Term]:
        """Any components of the objective that are not data sets, priors or `penalties`."""
        return []

    def own_tables(self, at_mode: Outputs, draws: Outputs | None) -> dict[str, pl.DataFrame]:
        """Any tables that need the draws themselves. They replace those of the same names."""
        return {}

    def without_limits(self) -> dict[str, Any]:
        """The changes to the settings that turn off any of `own_terms` that rise like a cliff."""
        return {}

    def warnings(self, outputs: Outputs) -> list[str]:
        """Anything in these outputs that a reader must be told, such as catch not taken."""
        return []

    def dynamics(self, outputs: Outputs) -> Dynamics:
        """The stock at these draws, for projections and yields."""
        raise YearclassError(f"A {self.program} model has no stock to project or to fish.")

    def likelihood(self, outputs: Outputs) -> dict[str, Pointwise]:
        """The likelihood of each data set."""
        sets = self.observations.sets
        terms = self.observations.split(outputs["cell_terms"]) if sets else {}
        parts = {}
        for data in sets:
            objective, density = data.pointwise(terms[data.label])
            parts[data.label] = Pointwise(objective.sum(axis=1), density, data.sample_labels())
        return parts

    def varied(self, **changes: Any) -> Self:
        """This model with fields of its `Variant` changed. `fixed` adds to what is fixed."""
        fixed = {**self.variant.fixed, **changes.pop("fixed", {})}
        return type(self)(self.project, replace(self.variant, fixed=fixed, **changes))

    def stan_data(self) -> dict[str, Any]:
        """Everything that the program's data block declares."""
        shared = self.parameters.stan_data() | penalties.stan_data(self.penalties)
        return shared | self.observations.stan_data() | self.structure()

    def inputs_digest(self) -> str:
        """Changes when the model's settings or tables do, and not with comments or other work."""
        spec, inputs = self.project.spec, self.project.inputs
        files = {file: digest for file, digest in sorted(inputs.items()) if file != SETTINGS_FILE}
        facts = [
            spec.of_the_model(),
            spec.tables.model_dump(exclude_unset=True),
            files,
            asdict(self.variant),
        ]
        # The order of steps and movements has meaning, so keys are not sorted.
        text = json.dumps(facts, default=lambda array: array.tolist())
        return hashlib.sha256(text.encode()).hexdigest()


def build(project: Project, variant: Variant | None = None) -> Model:
    """The model that a project describes, or an `InputError` with every problem in it."""
    module, name = _MODELS[project.spec.model].split(":")
    return getattr(import_module(module), name)(project, variant)
