"""Each sex's von Bertalanffy curve: its numbers, their default priors, and its lengths."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
import polars as pl

from yearclass.models.base import Model
from yearclass.models.parameters import Role, named
from yearclass.models.priors import ANY, NOT_NEGATIVE, POSITIVE
from yearclass.spec.growth import GrowthSettings
from yearclass.spec.numbers import Estimated

NUMBERS = {
    "linf": ("Asymptotic length", POSITIVE),
    "k": ("Growth coefficient k", POSITIVE),
    "t0": ("Age at zero length", ANY),
    "sigma": ("Process s.d. of log length", NOT_NEGATIVE),
}
_GRID = 25


class Curve(NamedTuple):
    """Each number as `[draw, 1]`."""

    linf: np.ndarray
    k: np.ndarray
    t0: np.ndarray
    sigma: np.ndarray

    def length(self, ages: np.ndarray) -> np.ndarray:
        """`[draw, age]`: the curve, which is zero below t0."""
        return np.maximum(-self.linf * np.expm1(-self.k * (ages - self.t0)), 0)


def titled(title: str, *labels: object) -> str:
    """A title with whichever labels are not blank."""
    where = ", ".join(str(label) for label in labels if label not in ("", None))
    return f"{title} ({where})" if where else title


def _rounded(value: float) -> float:
    return float(f"{value:.2g}")


def _defaults(fish: pl.DataFrame, youngest: float) -> dict[str, Estimated]:
    """Bounds in the data's own units, and a start from a coarse grid of k and t0."""
    sets = fish.group_by(pl.col("age").round_sig_figs(2)).agg(
        pl.len(), pl.col("length").log().mean()
    )
    age, count, logs = sets.sort("age").to_numpy().T
    age, oldest, longest = np.maximum(age, youngest), age.max(), fish["length"].to_numpy().max()
    k = np.geomspace(0.3, 40, _GRID)[:, None, None] / oldest
    t0 = youngest - oldest * np.geomspace(0.003, 0.9, _GRID)[:, None]
    gaps = logs - np.log(-np.expm1(-k * (age - t0)))
    log_linf = np.average(gaps, axis=2, weights=count)
    misfit = (gaps - log_linf[..., None]) ** 2 @ count
    at_k, at_t0 = np.unravel_index(misfit.argmin(), misfit.shape)
    linf = np.clip(np.exp(log_linf[at_k, at_t0]), 0.3 * longest, 4 * longest)
    return {
        "linf": Estimated(start=linf, bounds=(_rounded(0.2 * longest), _rounded(5 * longest))),
        "k": Estimated(
            start=k[at_k].item(), bounds=(_rounded(0.01 / oldest), _rounded(100 / oldest))
        ),
        "t0": Estimated(start=t0[at_t0].item(), bounds=(-oldest, youngest)),
        "sigma": Estimated(start=0.1, bounds=(0.001, 2), prior="uniform-log"),
    }


def add_curve(
    model: Model, settings: GrowthSettings, sex: str, fish: pl.DataFrame, youngest: float
) -> list[int]:
    """The slots of a sex's four numbers. The curve must have a length at the `youngest` age."""
    own, defaults, slots = getattr(settings, sex, None), _defaults(fish, youngest), []
    for name, (title, domain) in NUMBERS.items():
        key, number = ("growth", sex, name), getattr(own, name, None)
        where = key if number is not None else ("growth", name)
        number = getattr(settings, name) if number is None else number
        default = defaults[name]
        if isinstance(number, Estimated):
            bounds = number.bounds or default.bounds
            assert bounds is not None and default.start is not None
            inside = bounds[0] < default.start < bounds[1]
            start = default.start if number.start is None and inside else number.start
            number = number.model_copy(update={"bounds": bounds, "start": start})
        role = Role(named(name, sex), titled(title, sex), "growth", where, domain, axis="sex")
        slots.append(model.parameters.add(default if number is None else number, role))
    t0 = model.parameters.all[slots[2]]
    if not t0.same_as and t0.value >= youngest:
        message = f"With t0 = {t0.value:g}, a fish of age {youngest:g} has no length."
        model.checks.add(t0.role.key, message, f"Give a value or a start below {youngest:g}.")
    return slots
