"""What a project assumes of the future, checked against its model and with defaults filled in."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from yearclass.models.checks import Checks
from yearclass.models.dynamics import History
from yearclass.spec.advice import Future
from yearclass.wording import listed

_KEY = ("future",)
_FEWEST_CLASSES = 3


@dataclass(frozen=True)
class Assumptions:
    """Future recruitment, and how a total catch is shared."""

    settings: Future
    first_random_class: int
    pool: list[int]
    """The year classes that are resampled or give sigma, if any are needed."""
    split: np.ndarray
    """`[fishery]`: shares that sum to 1."""

    def strengths(
        self,
        history: History,
        years: int,
        random: np.random.Generator,
        previous: np.ndarray | None = None,
    ) -> np.ndarray:
        """`[year, draw]`: random year-class strengths, following on from any `previous` one."""
        settings, draws = self.settings, history.ssb.shape[1]
        if settings.ycs == "mean":
            return np.ones((years, draws))
        pool = history.strengths[[year + history.lag - history.years[0] for year in self.pool]]
        if settings.ycs == "resample":
            return np.take_along_axis(pool, random.integers(len(pool), size=(years, draws)), axis=0)
        sigma = settings.sigma or _logarithm(pool).std(axis=0, ddof=1)
        deviations = sigma * random.standard_normal((years + 1, draws))
        if previous is not None:
            deviations[0] = _logarithm(previous) + sigma**2 / 2
        for year in range(1, years + 1):
            fresh = np.sqrt(1 - settings.rho**2) * deviations[year]
            deviations[year] = settings.rho * deviations[year - 1] + fresh
        return np.exp(deviations[1:] - sigma**2 / 2)

    def of_recruitment(self) -> str:
        """A sentence that says what unknown year classes are taken to be."""
        settings = self.settings
        span = f"{self.pool[0]} to {self.pool[-1]}" if self.pool else ""
        if settings.ycs == "lognormal":
            spread = f"of {settings.sigma:g}" if settings.sigma else f"as estimated for {span}"
            serial = f", with an autocorrelation of {settings.rho:g}" if settings.rho else ""
            how = f"lognormal with a mean of 1 and a log s.d. {spread}{serial}"
        else:
            how = f"resampled from the estimates for {span}" if span else "all 1"
        return f"Unknown year-class strengths are {how}."

    def of_catch(self, history: History) -> list[str]:
        """A sentence on the split, where there is more than one fishery."""
        shares = [f"{s:.1%} to {f}" for f, s in zip(history.fisheries, self.split, strict=True)]
        return [f"A total catch is shared out as {listed(shares)}."] if len(shares) > 1 else []


def _logarithm(strengths: np.ndarray) -> np.ndarray:
    """A class that was fixed at zero is taken as very weak."""
    return np.log(np.maximum(strengths, 1e-6))


def _pool(checks: Checks, settings: Future, history: History, first_random: int) -> list[int]:
    first, last = history.years[0] - history.lag, history.years[-1] - history.lag
    pool = [year for year in history.typical_classes if year < first_random]
    if span := settings.ycs_years:
        pool = list(range(span[0], span[1] + 1))
        if span[0] < first or span[1] > last:
            message = f"{list(span)} has year classes that the model lacks."
            checks.stop((*_KEY, "ycs_years"), message, f"Choose from {first} to {last}.")
    if len(pool) < _FEWEST_CLASSES:
        checks.add(
            (*_KEY, "ycs_years"),
            f"{len(pool)} year classes are too few to stand for the future's.",
            'Under [future], give a lognormal `sigma`, `ycs = "mean"`, or more `ycs_years`.',
        )
    return pool


def _split(checks: Checks, settings: Future, history: History) -> np.ndarray:
    for label in settings.catch_split:
        checks.require_label((*_KEY, "catch_split", label), label, history.fisheries, "fishery")
    fished = [catches for catches in np.median(history.catch, axis=2) if catches.sum() > 0]
    shares = fished[-1] if fished else np.ones(len(history.fisheries))
    if settings.catch_split:
        shares = np.array([settings.catch_split.get(label, 0.0) for label in history.fisheries])
    return shares / shares.sum()


def assume(checks: Checks, history: History, random: bool = True) -> Assumptions:
    """The project's `[future]`. Unless year classes will be `random`, they need no pool."""
    settings = checks.project.spec.future
    first, after = history.years[0] - history.lag, history.years[-1] - history.lag + 1
    given = settings.first_random_year
    first_random = history.first_unknown_class if given is None else given
    if not first <= first_random <= after:
        remedy = f"Choose from {first} to {after}, the first class to recruit in the future."
        checks.stop((*_KEY, "first_random_year"), f"{given} is not allowed.", remedy)
    pooled = random and settings.ycs != "mean" and settings.sigma is None
    pool = _pool(checks, settings, history, first_random) if pooled else []
    return Assumptions(settings, first_random, pool, _split(checks, settings, history))
