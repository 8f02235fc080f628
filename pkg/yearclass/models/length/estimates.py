"""The length model's outputs, labelled as rows of the result tables."""

from __future__ import annotations

from collections.abc import Iterator
from typing import TYPE_CHECKING, Any

import numpy as np
import polars as pl

from yearclass.models.base import Estimate, Outputs

if TYPE_CHECKING:
    from yearclass.models.length.model import LengthModel

_CURVES = {
    "natural_mortality": "mortality_at_length",
    "weight": "weight_at_length",
    "recruit_lengths": "recruit_lengths",
    "initial_lengths": "initial_lengths",
}


def _quantities(model: LengthModel, outputs: Outputs) -> Iterator[Estimate]:
    sizes = {
        "ssb": outputs["spawning_biomass"],
        "biomass": outputs["total_biomass"],
        "recruitment": outputs["recruitment"],
        "catch": outputs["catch_weight"],
    }
    if model.spec.retention:
        sizes |= {"landings": outputs["landings_weight"], "discards": outputs["discards_weight"]}
    rate = outputs["fishing_mortality"]
    rates = {"fishing_mortality": rate, "exploitation": -np.expm1(-rate)}
    for name, values in (sizes | rates).items():
        keys: dict[str, Any] = {"quantity": name, "year": model.classes.years}
        if model.relative:
            keys["relative"] = name in sizes
        yield Estimate("quantities", pl.DataFrame(keys), values)


def _curves(model: LengthModel, outputs: Outputs) -> Iterator[Estimate]:
    midpoints, years = model.classes.midpoints, model.classes.years

    def curve(name: str, values: np.ndarray, **keys: Any) -> Estimate:
        given = {key: value for key, value in keys.items() if value is not None}
        return Estimate(
            "curves", pl.DataFrame({"curve": name, **given, "length": midpoints}), values
        )

    for (purpose, *label), ogive in model.ogives.made.items():
        changes = len(set(ogive.columns)) > 1
        for year, column in zip(
            years, ogive.columns if changes else ogive.columns[:1], strict=False
        ):
            yield curve(
                str(purpose),
                outputs["ogive_values"][:, :, column],
                label=label[0] if label else None,
                year=year if changes else None,
            )
    for name, output in _CURVES.items():
        yield curve(name, outputs[output])
    yield curve("growth_increment", midpoints @ outputs["yearly_growth"] - midpoints)


def _by_column(
    name: str, columns: dict[str, Any], rows: np.ndarray, values: np.ndarray
) -> Estimate:
    """`values[draw, length, column]`, with the lengths of each column together."""
    keys = pl.DataFrame(columns).join(
        pl.DataFrame({"length": rows}), how="cross", maintain_order="left_right"
    )
    return Estimate(name, keys, values.swapaxes(1, 2).reshape(len(values), -1))


def all_estimates(model: LengthModel, outputs: Outputs) -> list[Estimate]:
    """The rows of `quantities`, `numbers`, `curves` and `growth_matrix`."""
    classes, middles = model.classes, model.classes.midpoints
    years = {"year": classes.years, **({"relative": True} if model.relative else {})}
    return [
        *_quantities(model, outputs),
        _by_column("numbers", years, classes.edges, outputs["numbers_at_length"]),
        *_curves(model, outputs),
        _by_column("growth_matrix", {"from_length": middles}, middles, outputs["yearly_growth"]),
    ]
