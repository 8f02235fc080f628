"""A fitted length model taken through further years, for projections and reference points."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from yearclass.errors import YearclassError
from yearclass.models.base import Outputs
from yearclass.models.dynamics import (
    UNTAKEN,
    Dynamics,
    Harvest,
    History,
    Recruiting,
    Year,
    baranov_exposure,
    baranov_rates,
)

if TYPE_CHECKING:
    from yearclass.models.length.model import LengthModel

_GREATEST_F = 5.0
_FEWEST_PAIRS = 5
_HALF_SATURATIONS = np.append(0.0, np.logspace(-3, 1, 161))
"""The SSB that gives half of the most recruits, as multiples of a draw's greatest SSB."""


def beverton_holt(ssb: np.ndarray, recruits: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """For each draw of `[year, draw]`, `most` and `half` in R = most S / (half + S).

    The shape is fitted by least squares on the log scale, with neither number negative. The level
    makes the mean of recruits over the curve 1, as the strengths that multiply it assume.
    """
    halves = _HALF_SATURATIONS[:, None] * ssb.max(axis=0)
    misfit = [np.log(recruits * (half + ssb) / ssb).var(axis=0) for half in halves]
    half = halves[np.argmin(misfit, axis=0), np.arange(ssb.shape[1])]
    return (recruits * (half + ssb) / ssb).mean(axis=0), half


class LengthDynamics(Dynamics):
    """The stock between years is its survivors after growth, `[class, draw]`."""

    def __init__(self, model: LengthModel, outputs: Outputs) -> None:
        self._model, self._years = model, model.classes.years
        self._growth = outputs["yearly_growth"]
        self._outputs = {name: np.moveaxis(values, 0, -1) for name, values in outputs.items()}
        self._weight = self._outputs["weight_at_length"]
        self._natural = self._outputs["mortality_at_length"]
        self._recruit_shares = self._outputs["recruit_lengths"]
        ssb, recruits = self._outputs["spawning_biomass"], self._outputs["recruitment"]
        self._greatest_f = np.maximum(_GREATEST_F, self._outputs["fishing_mortality"].max(axis=0))
        lag = model.spec.recruitment.age
        # The first year's recruits are confounded with its small survivors.
        typical = [year for year in model.recruits.years if year > self._years[0]]
        self._most, self._half = self._curve(ssb, recruits, typical or self._years, lag)
        spawners = ssb[np.maximum(np.arange(len(ssb)) - lag, 0)]
        self.history = History(
            years=self._years,
            fisheries=["fishery"],
            baranov=True,
            lag=lag,
            ssb=ssb,
            ssb_before=ssb[0],
            strengths=recruits / self.mean_recruits(spawners),
            typical_classes=[year - lag for year in typical or self._years],
            first_unknown_class=model.recruits.years[-1] - lag + 1,
            catch=self._outputs["catch_weight"][:, None],
            intensity=self._outputs["fishing_mortality"],
        )

    def _curve(
        self, ssb: np.ndarray, recruits: np.ndarray, years: list[int], lag: int
    ) -> tuple[np.ndarray, np.ndarray | None]:
        rows = np.array(years) - self._years[0]
        if self._model.spec.recruitment.future_curve == "none":
            return recruits[rows].mean(axis=0), None
        rows = rows[rows >= lag]
        if len(rows) < _FEWEST_PAIRS:
            raise YearclassError(
                f"A Beverton-Holt curve needs {_FEWEST_PAIRS} pairs of SSB and recruits, and there "
                f"are {len(rows)}. Remove `recruitment.future_curve`."
            )
        return beverton_holt(ssb[rows - lag], recruits[rows])

    def _ogive(self, columns: tuple[int, ...], year: int | None) -> np.ndarray:
        """Later years, and the long run, have the last year's."""
        at = -1 if year is None or year > self._years[-1] else year - self._years[0]
        return self._outputs["ogive_values"][:, columns[at]]

    def _year(
        self, numbers: np.ndarray, recruits: np.ndarray, harvest: Harvest, year: int | None
    ) -> Year:
        """A year that starts with these numbers, its recruits among them."""
        selectivity = self._ogive(self._model.fishery.columns, year)
        biomass = numbers * self._weight
        vulnerable = biomass * selectivity
        most = self._greatest_f[None]
        rate = baranov_rates(vulnerable[None], self._natural, selectivity[None], harvest, most)[0]
        total = self._natural + selectivity * rate
        catch = rate * (vulnerable * baranov_exposure(total)).sum(axis=0)
        taken = rate if harvest.by_rate[0] else catch
        return Year(
            numbers=np.einsum("dij,jd->id", self._growth, numbers * np.exp(-total)),
            ssb=(biomass * self._ogive(self._model.maturity.columns, year)).sum(axis=0),
            recruits=recruits,
            catch=catch[None],
            intensity=rate,
            capped=taken < harvest.amounts[0] * (1 - UNTAKEN),
        )

    def numbers_before(self, year: int) -> np.ndarray:
        at, numbers = year - self._years[0], self._outputs["numbers_at_length"]
        recruits = self._outputs["recruitment"]
        if at == 0:
            return np.maximum(numbers[:, 0] - recruits[0] * self._recruit_shares, 0)
        harvest = self.fitted_harvest(year - 1)
        return self._year(numbers[:, at - 1], recruits[at - 1], harvest, year - 1).numbers

    def fitted_harvest(self, year: int) -> Harvest:
        return Harvest(self.history.intensity[[year - self._years[0]]], by_rate=[True])

    def mean_recruits(self, ssb: np.ndarray) -> np.ndarray:
        if self._half is None:
            return self._most * np.ones_like(ssb)
        return self._most * ssb / np.maximum(self._half + ssb, np.finfo(float).tiny)

    def advance(
        self, numbers: np.ndarray, recruiting: Recruiting, harvest: Harvest, year: int | None
    ) -> Year:
        mature = self._weight * self._ogive(self._model.maturity.columns, year)
        recruits = recruiting((numbers * mature).sum(axis=0))
        return self._year(numbers + recruits * self._recruit_shares, recruits, harvest, year)

    def per_recruit(self, rates: np.ndarray) -> Year:
        selectivity = self._ogive(self._model.fishery.columns, None)
        survival = np.exp(-self._natural - selectivity * np.minimum(rates[0], self._greatest_f))
        losses = np.eye(len(survival)) - self._growth * survival.T[:, None, :]
        numbers = np.linalg.solve(losses, self._recruit_shares.T[:, :, None])[:, :, 0].T
        harvest = Harvest(rates, by_rate=[True])
        return self._year(numbers, np.ones(numbers.shape[1]), harvest, None)
