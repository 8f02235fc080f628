"""A study is work that follows a fit, such as a profile or a projection, and is stored apart."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, Literal

import polars as pl
import xarray as xr

from yearclass.analysis.batch import Job
from yearclass.models.base import Model
from yearclass.results.fit import Fit
from yearclass.spec.base import Spec


@dataclass(frozen=True)
class Findings:
    """What a study found."""

    tables: Mapping[str, pl.DataFrame]
    warnings: Sequence[str] = ()
    notes: Sequence[str] = ()
    draws: xr.DataTree | None = None


@dataclass(frozen=True)
class Study:
    """Its functions read its settings from `model.project.spec`, where they are never None."""

    name: str
    """Its top-level table in `assessment.toml`. An empty table must be valid."""
    title: str
    tables: tuple[str, ...]
    collect: Callable[[Model, Fit, Mapping[str, Fit]], Findings]
    """Given the run's fit, and the results of those of its jobs that succeeded."""
    jobs: Callable[[Model, Fit], Sequence[Job]] | None = None
    basis: Callable[[Model, Fit], Job | None] | None = None
    """A job that must come first, and whose result is then given in place of the run's fit."""
    check: Callable[[Model], object] | None = None
    """Raises `InputError`. Any table that it reads becomes one of the study's inputs."""
    applies: Callable[[Spec], bool] = lambda spec: True
    uses_fit: bool = False
    """Whether it rests on one particular fit. If not, it needs only the run's inputs and mode."""
    every_run: bool = False
    """Whether scenarios get it as well as the base."""
    always: bool = False
    """Whether it is done without being asked for."""
    also: tuple[str, ...] = ()
    """The other top-level tables that it reads."""


@dataclass(frozen=True)
class Standing:
    """Whether a stored run or study can be shown as the project's."""

    title: str
    state: Literal["current", "stale", "not run"]
    asked: bool
    """Whether `yearclass run` would do it."""
    reason: str
    """Why it is stale, as a sentence."""
    command: str
    """What would bring it up to date."""
    fit: Fit | None


def has_years(spec: Spec) -> bool:
    """Whether the model follows a stock through time, and so has years to take off."""
    return hasattr(getattr(spec, "stock", None), "years")


def settings_of(model: Model, name: str) -> Any:
    """A study's table of settings."""
    return getattr(model.project.spec, name)
