"""Growth that was fitted outside the assessment: fixed, as a joint prior, or to compare with."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import polars as pl

from yearclass.data import Column, TableOptions, read_table
from yearclass.errors import InputError, Problem, YearclassError, suggest
from yearclass.models.base import Model
from yearclass.models.growth.curve import Curve, titled
from yearclass.models.penalties import Quadratic
from yearclass.models.units import CENTIMETRES
from yearclass.results import storage
from yearclass.results.tables import estimate_columns, table
from yearclass.spec.biology import FROM_A_FIT, Growth
from yearclass.spec.numbers import Estimated, Fixed
from yearclass.spec.section import Key

LEAST_DRAWS = 50
"""What a covariance, or a pool of refits, needs."""
_UNUSABLE_RHAT = 1.05
_REACH = 10
"""How many of the prior's standard deviations the bounds lie from its centre."""
_LOGGED = np.array([name != "t0" for name in FROM_A_FIT])
_COLUMNS = [
    Column("sex", "label", required=False, allow_missing=True),
    Column("linf", positive=True),
    Column("k", positive=True),
    Column("t0"),
    Column("sigma", minimum=0, maximum=3),
    Column("length_units", "label", required=False),
]


def read_growth_draws(path: Path, options: TableOptions) -> pl.DataFrame:
    """The `growth_draws` of a growth fit's results file, or a table with those columns."""
    if path.suffix != ".nc":
        return read_table(path, _COLUMNS, options)
    remedy = "Copy a fitted growth project's results/base.nc to this place."
    if not path.is_file():
        raise InputError(Problem("There is no such file.", remedy, path))
    try:
        fit = storage.load(path)
    except YearclassError as error:
        raise InputError(Problem("It cannot be read as a fit.", remedy, path)) from error
    if "growth_draws" not in fit.tables or fit.provenance["method"] == "evaluated":
        raise InputError(Problem("It is not the fit of a growth model.", remedy, path))
    mixed = fit.tables.get("convergence", pl.DataFrame({"rhat": [1.0]}))["rhat"].fill_null(np.inf)
    found = fit.draws is not None or fit.provenance["mode"]["converged"]
    if not found or (mixed > _UNUSABLE_RHAT).any():
        raise InputError(Problem("This growth fit did not converge.", "Mend it first.", path))
    return fit.table("growth_draws")


@dataclass(frozen=True)
class OutsideCurve:
    """One sex's draws, as the age model's mean length and c.v. in the stock's units."""

    given: Growth
    category: str
    """The first category that has it."""
    draws: np.ndarray
    """`[draw, number]`, in the order of `FROM_A_FIT`."""

    @property
    def varies(self) -> np.ndarray:
        """Which numbers the growth fit estimated."""
        return np.ptp(self.draws, axis=0) > 0

    @property
    def scaled(self) -> np.ndarray:
        """The draws on the scale of the prior: logarithms, but for t0."""
        return np.where(_LOGGED, np.log(np.maximum(self.draws, 1e-300)), self.draws)

    def lengths(self, ages: np.ndarray) -> np.ndarray:
        """`[draw, age]`: the mean length."""
        return Curve(*self.draws.T[..., None]).length(ages)

    def settings(self) -> Growth:
        """The growth settings, with the numbers that the fit supplies."""
        if self.given.use == "compare":
            return self.given
        numbers: dict[str, object] = {}
        for at, name in enumerate(FROM_A_FIT):
            median = float(np.median(self.draws[:, at]))
            numbers[name] = Fixed(value=median, source=f"The median in {self.given.fit}")
            if self.given.use == "prior" and self.varies[at]:
                scaled = self.scaled[:, at]
                ends = scaled.mean() + _REACH * scaled.std() * np.array([-1, 1])
                # A uniform-log prior is the Jacobian that a normal on the logarithm lacks.
                numbers[name] = Estimated(
                    start=median,
                    bounds=tuple(np.exp(ends) if _LOGGED[at] else ends),
                    prior="uniform-log" if _LOGGED[at] else "uniform",
                    source=f"With the joint prior from {self.given.fit}",
                )
        if "distribution" not in self.given.model_fields_set:
            numbers["distribution"] = "lognormal"
        return self.given.model_copy(update=numbers)


class OutsideGrowth:
    """The curves that come from growth fits, by the label that their parameters carry."""

    def __init__(self, model: Model, length_units: str) -> None:
        self._model, self._units = model, length_units
        self.curves: dict[str, OutsideCurve] = {}
        self.slots: dict[str, list[int]] = {}
        self._settings: dict[str, Growth] = {}
        self._labels: dict[str, str] = {}

    def resolve(self, key: Key, selector: str, given: Growth, category: str) -> tuple[str, Growth]:
        """The label and the settings of a category's growth, which names a fit."""
        if category not in self._labels:
            self._labels[category] = self._add(key, selector, given, category)
        return self._labels[category], self._settings[self._labels[category]]

    def _add(self, key: Key, selector: str, given: Growth, category: str) -> str:
        checks = self._model.checks
        frame = checks.project.read((*key, "fit"), str(given.fit), read_growth_draws)
        sexes = frame["sex"].drop_nulls().unique(maintain_order=True).to_list()
        own = [word for word in category.split() if word in ("female", "male", "unsexed")]
        sex = given.sex or next(iter(own if sexes else ()), None)
        if (sex is None and len(sexes) > 1) or (sex is not None and sex not in sexes):
            message = f'{given.fit} has no one curve for the category "{category}".'
            remedy = (
                f"Choose one with `sex`. {suggest(sex or '', sexes)}" if sexes else "Remove it."
            )
            checks.stop((*key, "sex"), message, remedy)
        if sex and not given.sex and sex not in selector.split():
            selector = f"{selector} {sex}".strip()
        if selector not in self.curves:
            draws = self._converted(key, given, frame.filter(sex=sex) if sex else frame)
            self.curves[selector] = OutsideCurve(given, category, draws)
            self._settings[selector] = self.curves[selector].settings()
        return selector

    def _converted(self, key: Key, given: Growth, frame: pl.DataFrame) -> np.ndarray:
        """A growth fit gives the median length and the s.d. of its logarithm."""
        checks, units = self._model.checks, frame["length_units"][0]
        if units is None:
            checks.note(f"{given.fit} has no `length_units`, and is taken to be in {self._units}.")
        elif units not in CENTIMETRES:
            message = f'The lengths in {given.fit} are in units "{units}".'
            remedy = "Set `length_units` to m, cm, mm or in, in the growth project, and refit it."
            checks.stop((*key, "fit"), message, remedy)
        if given.use in ("prior", "pooled") and frame["linf", "k"].n_unique() < LEAST_DRAWS:
            message = f"{given.fit} has fewer than {LEAST_DRAWS} different draws."
            checks.stop((*key, "use"), message, 'Fit growth by MCMC, or set `use = "fixed"`.')
        if given.use == "pooled":
            checks.note(
                "Growth is held at the medians of its fit. `yearclass run` refits over its draws, "
                "and pools the results in the table `pooled`."
            )
        linf, k, t0, sigma = frame["linf", "k", "t0", "sigma"].to_numpy().T
        scale = CENTIMETRES[units or self._units] / CENTIMETRES[self._units]
        return np.c_[scale * linf * np.exp(sigma**2 / 2), k, t0, np.sqrt(np.expm1(sigma**2))]

    def declare(self, selector: str, slot_of: Callable[[str], int]) -> None:
        """Record the slots of a curve that is used, and add its joint prior if it has one."""
        if selector not in self.curves or selector in self.slots:
            return
        curve = self.curves[selector]
        is_von_bertalanffy = curve.given.curve == "von-bertalanffy"
        slots = self.slots[selector] = list(map(slot_of, FROM_A_FIT)) if is_von_bertalanffy else []
        if curve.given.use == "prior":
            scaled = curve.scaled[:, curve.varies]
            variances, axes = np.linalg.eigh(np.atleast_2d(np.cov(scaled.T)))
            whitening = (axes / np.sqrt(np.maximum(variances, 1e-12))).T
            self._model.penalties.append(
                Quadratic(
                    titled("joint prior on growth", selector),
                    f"The multivariate normal that the draws in {curve.given.fit} give.",
                    0.5,
                    np.array(slots)[curve.varies].tolist(),
                    whitening,
                    whitening @ scaled.mean(axis=0),
                    _LOGGED[curve.varies].tolist(),
                    kind="prior",
                )
            )

    def tables(self, ages: np.ndarray, grown: float) -> dict[str, pl.DataFrame]:
        """`outside_growth`, and `outside_lengths` at `grown` years past each age."""

        def summarised(keys: Mapping[str, object], draws: np.ndarray) -> pl.DataFrame:
            sampled = len(draws) > 1
            columns = estimate_columns(None if sampled else draws[0], draws if sampled else None)
            blank = {end: pl.lit(None, pl.Float64) for end in ("mode", "median", "lower", "upper")}
            return pl.DataFrame(keys).with_columns(**blank).with_columns(columns)

        numbers, lengths = [], []
        for selector, slots in self.slots.items():
            curve, every = self.curves[selector], self._model.parameters.all
            keys = {"label": selector, "use": curve.given.use, "file": curve.given.fit}
            names = {"parameter": [every[slot].role.name for slot in slots]}
            numbers += [summarised(names | keys, curve.draws)] if slots else []
            where = {"category": curve.category, "age": ages}
            lengths.append(summarised(keys | where, curve.lengths(ages + grown)))
        parts = {"outside_growth": numbers, "outside_lengths": lengths}
        return {name: table(name, *frames) for name, frames in parts.items() if frames}
