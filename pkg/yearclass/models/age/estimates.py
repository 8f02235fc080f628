"""The age model's outputs, labelled as rows of the result tables."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np
import polars as pl

from yearclass.models.age.curves import ZERO, Schedule
from yearclass.models.base import Estimate, Outputs

if TYPE_CHECKING:
    from yearclass.models.age.model import AgeModel


class ShownCurve(NamedTuple):
    """A curve of the `curves` table. A category or year of None stands for all."""

    curve: str
    label: str | None
    year: int | None
    category: str | None
    number: int


def _shown(
    model: AgeModel, curve: str, label: str | None, by_year: Sequence[Schedule]
) -> list[ShownCurve]:
    """The equilibrium's, which is last, and each year's if they differ."""
    categories, rows = model.partition.categories, []
    dated = list(zip(model.cycle.years, by_year, strict=True))
    alike = all(len(set(schedule)) == 1 for schedule in by_year)
    for year, schedule in dated if len(set(by_year)) > 1 else dated[-1:]:
        named = [(None, schedule[0])] if alike else zip(categories, schedule, strict=True)
        rows += [
            ShownCurve(curve, label, year, name, number) for name, number in named if number != ZERO
        ]
    return rows


def curves_to_show(model: AgeModel) -> list[ShownCurve]:
    """Every curve that a reader would look for. Lengths and weights are those at spawning."""
    biology, years, step = model.biology, model.cycle.years, model.cycle.spawning_step
    everyone = range(len(model.partition.categories))
    rows = []
    for label, used in model.selectivities.used.items():
        schedules = [model.selectivities.named(label, sorted(used), None)] * len(years)
        rows += _shown(model, "selectivity", label, schedules)
    rows += _shown(
        model, "maturity", None, [biology.maturity(y, model.cycle.spawners) for y in years]
    )
    rows += _shown(model, "natural_mortality", None, [biology.natural_mortality(y) for y in years])
    for move in model.cycle.moves:
        rows += _shown(model, "movement", move.label, move.rates)
    if model.spec.growth is not None:
        lengths = [tuple(biology.length((), c, y, step)[0] for c in everyone) for y in years]
        rows += _shown(model, "length", None, lengths)
    if model.spec.weight is not None:
        rows += _shown(model, "weight", None, [biology.weight(y, step) for y in years])
    return rows


def _series(
    table: str, quantity: str, years: Sequence[int | None], values: np.ndarray, **keys: Any
) -> Estimate:
    columns = {**keys, "quantity": quantity, "year": pl.Series(years, dtype=pl.Int64)}
    return Estimate(table, pl.DataFrame(columns), values)


def fishing_estimates(model: AgeModel, outputs: Outputs) -> list[Estimate]:
    """Each fishery's results, and the stock's: the pressure on its most fished age."""
    years, fisheries = model.partition.years, model.fisheries
    draws = len(outputs["spawning_biomass"])
    by_fishery = np.zeros((5, len(fisheries.labels), draws, len(years)))
    by_step = np.zeros((len(model.partition.steps), draws, len(years)))
    for at, take in enumerate(fisheries.takes):
        rate, pressure, vulnerable, share = outputs["takes"][:, at].T
        year, catch = years.index(take.year or 0), np.full(draws, take.catch)
        by_fishery[:, fisheries.labels.index(take.fishery), :, year] = (
            catch,
            catch * share,
            rate,
            pressure,
            vulnerable,
        )
        by_step[take.step, :, year] = np.maximum(by_step[take.step, :, year], pressure)
    names = [
        "catch",
        "catch_taken",
        "fishing_mortality" if fisheries.baranov else "exploitation",
        "pressure",
    ]
    rows = [_series("quantities", "catch", years, by_fishery[1].sum(axis=0))]
    if fisheries.baranov:
        rows.append(_series("quantities", "fishing_mortality", years, by_step.sum(axis=0)))
        by_step = -np.expm1(-by_step)
    rows.append(_series("quantities", "exploitation", years, 1 - (1 - by_step).prod(axis=0)))
    for at, label in enumerate(fisheries.labels):
        rows += [
            _series("fisheries", name, years, by_fishery[q, at], fishery=label)
            for q, name in enumerate(names)
        ]
        if fished := [y for y, year in enumerate(years) if (label, year) in fisheries.catches]:
            vulnerable = by_fishery[4, at][:, fished]
            rows.append(
                _series(
                    "fisheries",
                    "vulnerable_biomass",
                    [years[y] for y in fished],
                    vulnerable,
                    fishery=label,
                )
            )
    return rows


def _by_age(model: AgeModel, keys: pl.DataFrame) -> pl.DataFrame:
    return keys.join(
        pl.DataFrame({"age": model.partition.ages}), how="cross", maintain_order="left_right"
    )


def all_estimates(model: AgeModel, outputs: Outputs) -> list[Estimate]:
    """The rows of `quantities`, `fisheries`, `numbers` and `curves`."""
    years, sizes, ssb = model.partition.years, outputs["sizes"], outputs["spawning_biomass"]
    scalars = ["b0", "r0"] + ([] if model.initial.kind == "equilibrium" else ["b_initial"])
    cells = pl.DataFrame(
        [(year, category) for year in years for category in model.partition.categories],
        ["year", "category"],
        orient="row",
    )
    shown = pl.DataFrame(
        model.shown_curves, ShownCurve._fields, orient="row", infer_schema_length=None
    )
    curves = model.curves.values(outputs, [curve.number for curve in model.shown_curves])
    return [
        *(_series("quantities", name, [None], sizes[:, [at]]) for at, name in enumerate(scalars)),
        _series("quantities", "ssb", years, ssb),
        _series("quantities", "depletion", years, ssb / sizes[:, [0]]),
        _series("quantities", "biomass", years, outputs["total_biomass"]),
        _series("quantities", "recruitment", years, outputs["recruitment"]),
        _series("quantities", "ycs", model.year_classes.years, outputs["year_class_strength"]),
        *fishing_estimates(model, outputs),
        Estimate(
            "numbers",
            _by_age(model, cells),
            outputs["numbers_at_age"].swapaxes(1, 2).reshape(len(ssb), -1),
        ),
        Estimate("curves", _by_age(model, shown.drop("number")), curves.reshape(len(ssb), -1)),
    ]
