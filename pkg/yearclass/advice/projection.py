"""The stock's future under each catch option, and the risks of each."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import polars as pl

from yearclass.advice.assumptions import Assumptions, assume
from yearclass.advice.equilibrium import Equilibria
from yearclass.advice.kobe import Ratios, matrix_rows
from yearclass.advice.options import Options, rate_name
from yearclass.advice.schemas import table
from yearclass.advice.status import on_side
from yearclass.advice.stock import Advice, Stock, joined
from yearclass.advice.trajectories import Outlook, outlook
from yearclass.models.checks import Checks
from yearclass.models.dynamics import Harvest, Year
from yearclass.results.tables import estimate_columns
from yearclass.spec.advice import Projection

FUTURES_OF_A_MODE = 1000
TABLES = ("projections", "projected_catches", "risk", "kobe_matrix")
_FIELDS = ("ssb", "recruits", "catch", "intensity", "capped")


@dataclass(frozen=True)
class Paths:
    """`Year`'s fields for every draw, with the year as their first axis."""

    ssb: np.ndarray
    recruits: np.ndarray
    catch: np.ndarray
    intensity: np.ndarray
    capped: np.ndarray

    @classmethod
    def of(cls, batches: Iterable[Iterable[Year]]) -> Paths:
        """From each batch's years."""
        rows = [[[getattr(year, name) for name in _FIELDS] for year in years] for years in batches]
        by_field = zip(*(zip(*batch, strict=True) for batch in rows), strict=True)
        return cls(*(joined([np.array(part) for part in parts]) for parts in by_field))


def checked(stock: Stock, settings: Projection) -> tuple[Assumptions, dict[str, list[Harvest]]]:
    """The assumptions and the options, or an `InputError` with every problem in them."""
    checks, history = Checks(stock.model.project), stock.every_draw[0].history
    with checks.part():
        assumed = assume(checks, history)
        units = None if stock.relative else stock.units
        options = Options(checks, settings, history, assumed.split, units)
    checks.finish()
    return assumed, options.harvests


class _Projector:
    """Every option meets the same draws and the same year classes."""

    def __init__(self, stock: Stock, assumed: Assumptions, years: int) -> None:
        self._stock, self._points = stock, stock.spec.reference_points
        batches = stock.every_draw if stock.has_draws else stock.spread(FUTURES_OF_A_MODE)
        random, self.history = stock.random("projection"), batches[0].history
        self.outlooks: list[Outlook] = [outlook(d, assumed, years, random) for d in batches]
        self._last = self.history.years[-1]
        self.years = np.arange(min(self.outlooks[0].replayed), self._last + years + 1)
        self._now = self._last - self.years[0]
        equilibria = [Equilibria(dynamics, assumed.split) for dynamics in stock.every_draw]
        self._b0 = self._spr_rate = None
        if self.history.b0 is None:
            self._spr_rate = joined([e.at_spr(self._points.spr).intensity for e in equilibria])
        else:
            self._b0 = joined([np.asarray(dynamics.history.b0) for dynamics in batches])
            maxima = [e.maximum_yield() for e in equilibria]
            self._at_msy = joined([np.array([m.ssb, m.intensity]) for m in maxima])

    def paths(self, harvests: Sequence[Sequence[Harvest]]) -> Paths:
        """The replayed and the future years, given each batch's harvests."""
        pairs = zip(self.outlooks, harvests, strict=True)
        return Paths.of([*ahead.replayed.values(), *ahead.under(own)] for ahead, own in pairs)

    def projections(self, option: str, paths: Paths) -> list[pl.DataFrame]:
        series = {
            "ssb": paths.ssb,
            "depletion": None if self._b0 is None else paths.ssb / self._b0,
            "recruitment": paths.recruits,
            "catch": None if self._stock.relative else paths.catch.sum(axis=1),
            rate_name(self.history): paths.intensity,
        }
        keys = {"year": self.years, "projected": self.years > self._last}
        return [
            pl.DataFrame(
                {"option": option, "quantity": quantity, **keys, "mean": values.mean(axis=1)}
            ).with_columns(estimate_columns(None, values.T))
            for quantity, values in series.items()
            if values is not None
        ]

    def catches(
        self, option: str, paths: Paths, harvests: Sequence[Harvest]
    ) -> list[dict[str, Any]]:
        taken = paths.catch[self._now + 1 :].mean(axis=2)
        return [
            {
                "option": option,
                "fishery": fishery,
                "year": self._last + 1 + ahead,
                "quantity": rate_name(self.history) if harvest.by_rate[place] else "catch",
                "asked": float(np.median(harvest.amounts[place])),
                "taken": None if self._stock.relative else float(taken[ahead, place]),
            }
            for place, fishery in enumerate(self.history.fisheries)
            for ahead, harvest in enumerate(harvests)
        ]

    def risk(self, option: str, paths: Paths) -> pl.DataFrame:
        ssb = paths.ssb[self._now :]
        events = {"above_current": ssb > ssb[0]}
        if self._b0 is None:
            events["overfishing"] = paths.intensity[self._now :] > self._spr_rate
        else:
            columns = {"above_target": "target"} | {
                f"below_{r}": r for r in ("soft_limit", "hard_limit")
            }
            events |= {c: on_side(ssb / self._b0, self._points, r) for c, r in columns.items()}
        shares = {column: draws.mean(axis=1) for column, draws in events.items()}
        shares["above_current"][0] = np.nan
        capped = np.logical_or.accumulate(paths.capped)[self._now :].sum(axis=1)
        keys = {"option": option, "year": self.years[self._now :]}
        return pl.DataFrame(keys | shares | {"capped": capped, "draws": ssb.shape[1]})

    def kobe(self, option: str, paths: Paths) -> list[pl.DataFrame]:
        if self._b0 is None:
            return []
        future = slice(self._now + 1, None)
        series = paths.ssb[future], paths.intensity[future]
        return [
            matrix_rows(option, Ratios.of(self.years[future].tolist(), series, list(self._at_msy)))
        ]

    def untaken(self, option: str, paths: Paths) -> list[str]:
        """Warnings of catch that could not be taken, in the past and then in the future."""
        subjects = {
            "In the fitted years that were run again, the catch": paths.capped[: self._now + 1],
            f'The option "{option}"': paths.capped[self._now + 1 :],
        }
        return [
            f"{subject} could not be taken in full in {capped.any(axis=0).sum()} of "
            f"{capped.shape[1]} draws, where fishing was held to its limit."
            for subject, capped in subjects.items()
            if capped.any()
        ]


def _assumptions(stock: Stock, assumed: Assumptions, projector: _Projector) -> list[str]:
    history, first = projector.history, assumed.first_random_class
    last = history.years[-1]
    basis = f"each of the {stock.count} draws" if stock.has_draws else "one set of estimates"
    again = (
        f" The fitted years from {first + history.lag} are run again with them, so results for "
        f"{last} may differ from the fit's."
    )
    return [
        f"The stock is projected from {last + 1} to {projector.years[-1]} on {basis}.",
        assumed.of_recruitment(),
        f"They begin with the year class of {first}.{again if first + history.lag <= last else ''}",
        *assumed.of_catch(history),
    ]


def project(stock: Stock, settings: Projection) -> Advice:
    """The `TABLES`, for every option."""
    assumed, given = checked(stock, settings)
    projector = _Projector(stock, assumed, settings.years)
    options = {name: [own] * len(projector.outlooks) for name, own in given.items()}
    if not options:
        last = projector.history.years[-1]
        options[f"as in {last}"] = [
            [ahead.state.dynamics.fitted_harvest(last)] * settings.years
            for ahead in projector.outlooks
        ]
    parts: dict[str, list[Any]] = {name: [] for name in TABLES}
    warnings = []
    for option, harvests in options.items():
        paths = projector.paths(harvests)
        parts["projections"] += projector.projections(option, paths)
        parts["projected_catches"].append(projector.catches(option, paths, harvests[0]))
        parts["risk"].append(projector.risk(option, paths))
        parts["kobe_matrix"] += projector.kobe(option, paths)
        warnings += projector.untaken(option, paths)
    if not stock.has_draws:
        warnings.append(
            "The fit has no draws, so the projections allow only for future recruitment. Their "
            "intervals are too narrow, and their probabilities too near 0 or 1."
        )
    return Advice(
        {name: table(name, *frames) for name, frames in parts.items()},
        _assumptions(stock, assumed, projector),
        list(dict.fromkeys(warnings)),
    )
