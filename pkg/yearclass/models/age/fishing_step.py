"""The catch of the fisheries that share a step. Arrays by cell are `[category, age, draw]`."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from yearclass.models.dynamics import NO_FISH, UNTAKEN, Harvest, baranov_exposure, baranov_rates


def total(numbers: np.ndarray, each: np.ndarray) -> np.ndarray:
    """`[draw]`: the sum over cells of the numbers times what `each` fish adds."""
    return np.einsum("cad,cad->d", numbers, each)


@dataclass(frozen=True)
class Gear:
    """A fishery as one year finds it."""

    place: int
    """Its position among the model's fisheries."""
    selectivity: np.ndarray
    selected_weight: np.ndarray
    categories: list[int]
    limit: float


@dataclass(frozen=True)
class Mortality:
    """A step's natural mortality, and the fisheries that act along with it."""

    natural: np.ndarray
    half_survival: np.ndarray
    survival: np.ndarray
    gears: list[Gear]
    baranov: bool

    def _pressure(self, rates: np.ndarray) -> np.ndarray:
        first, *others = (g.selectivity * rate for g, rate in zip(self.gears, rates, strict=True))
        return sum(others, first)

    def _within_limits(self, rates: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """The rates scaled back to their limits, and the pressure that they put on each cell."""
        pressure = self._pressure(rates)
        peaks = pressure.max(axis=1)
        excess = np.array([peaks[gear.categories].max(axis=0) / gear.limit for gear in self.gears])
        if excess.max() <= 1:
            return rates, pressure
        rates = rates / np.maximum(excess, 1)
        return rates, self._pressure(rates)

    def _survival(self, pressure: np.ndarray) -> np.ndarray:
        return self.survival * (np.exp(-pressure) if self.baranov else 1 - pressure)

    def survival_at(self, rates: np.ndarray) -> np.ndarray:
        """The share of each cell that survives, at `rates` for all the model's fisheries."""
        if not self.gears:
            return self.survival
        return self._survival(self._within_limits(rates[[gear.place for gear in self.gears]])[1])

    def _solved(self, numbers: np.ndarray, harvest: Harvest) -> np.ndarray:
        def by_cell(values: np.ndarray) -> np.ndarray:
            return np.broadcast_to(values, numbers.shape).reshape(-1, numbers.shape[-1])

        peaks = [gear.selectivity.max(axis=(0, 1)) + NO_FISH for gear in self.gears]
        most = [2 * gear.limit / peak for gear, peak in zip(self.gears, peaks, strict=True)]
        return baranov_rates(
            np.array([by_cell(numbers * gear.selected_weight) for gear in self.gears]),
            by_cell(self.natural),
            np.array([by_cell(gear.selectivity) for gear in self.gears]),
            harvest,
            np.array(np.broadcast_arrays(*most)),
        )

    def _vulnerable(self, exposed: np.ndarray) -> np.ndarray:
        return np.array([total(exposed, gear.selected_weight) for gear in self.gears])

    def fish(
        self, numbers: np.ndarray, harvest: Harvest
    ) -> tuple[np.ndarray, np.ndarray, np.ndarray, np.ndarray]:
        """For its own fisheries' harvest: survival, catches, the peak pressure, and any cap."""
        by_rate, amounts = np.array(harvest.by_rate)[:, None], harvest.amounts
        if self.baranov:
            wanted = amounts if by_rate.all() else self._solved(numbers, harvest)
            rates, pressure = self._within_limits(wanted)
            vulnerable = self._vulnerable(numbers * baranov_exposure(self.natural + pressure))
        else:
            vulnerable = self._vulnerable(numbers * self.half_survival)
            wanted = np.where(by_rate, amounts, amounts / (vulnerable + NO_FISH))
            rates, pressure = self._within_limits(wanted)
        catch = rates * vulnerable
        capped = (np.where(by_rate, rates, catch) < (1 - UNTAKEN) * amounts).any(axis=0)
        return self._survival(pressure), catch, pressure.max(axis=(0, 1)), capped
