"""The model's years and length classes, and a table's classes pooled to suit them."""

from __future__ import annotations

import numpy as np
import polars as pl

from yearclass.models.checks import Checks
from yearclass.models.variant import Variant
from yearclass.spec.length import LengthComposition, LengthStock

_ROUNDING = 1e-6
"""How far from a class's edge a length may lie and count as on it, as a share of the width."""


class Classes:
    """Each length class is named by its lower edge, and its fish have its middle length."""

    def __init__(self, stock: LengthStock, variant: Variant) -> None:
        last, self.last_observed = variant.last_years(stock.years[1])
        self.years = list(range(stock.years[0], last + 1))
        self.width = stock.bin_width
        self.edges = (stock.lengths[0] + self.width * np.arange(stock.classes)).round(9)
        self.midpoints = (self.edges + self.width / 2).round(9)

    def __len__(self) -> int:
        return len(self.edges)

    def _steps(self, lengths: np.ndarray) -> np.ndarray:
        return (lengths - self.edges[0]) / self.width

    def cells(self, lower_edges: np.ndarray, minus_group: bool) -> np.ndarray:
        """For each class, which of a pooled table's classes counts it, from 1. If none does, 0."""
        cell = np.searchsorted(lower_edges, self.midpoints)
        return np.maximum(cell, 1) if minus_group else cell

    def pooled(
        self, frame: pl.DataFrame, checks: Checks, label: str, settings: LengthComposition
    ) -> pl.DataFrame:
        """A composition whose classes run between the edges that it and the model both have."""
        key, given = ("composition", label), np.unique(frame["length"].to_numpy())
        steps = self._steps(given)
        inside = (steps > -_ROUNDING) & (steps < len(self) - 1 + _ROUNDING)
        shared = np.rint(steps[inside & (np.abs(steps - np.rint(steps)) < _ROUNDING)]).astype(int)
        first = int(np.clip(np.floor(steps[0] + _ROUNDING), 0, len(self) - 1))
        kept = np.union1d([first], shared)
        if len(kept) < 2:
            message = (
                f"The classes of {settings.file} ({_begin(given)}) have too few edges in common "
                f"with the model's ({_begin(self.edges)})."
            )
            checks.stop(key, message, "Set `stock.lengths` and `stock.bin_width` to suit them.")
        if len(kept) < min(inside.sum(), self._steps(given[inside]).max() - first + 1) / 2:
            checks.note(
                f"{label} shares few edges with the model's classes, so it is pooled into only "
                f"{len(kept)}. Set `stock.lengths` and `stock.bin_width` to suit it."
            )
        self._check_ends(frame.filter(pl.col("observed") > 0), checks, label, settings)
        place = np.searchsorted(kept, self._steps(frame["length"].to_numpy()) + _ROUNDING) - 1
        return (
            frame.with_columns(length=pl.Series(self.edges[kept[place.clip(0)]]))
            .group_by("year", "length", maintain_order=True)
            .agg(pl.col("observed").sum(), pl.col("category", "n", "cv", "sample", "plus").last())
        )

    def _check_ends(
        self, fish: pl.DataFrame, checks: Checks, label: str, settings: LengthComposition
    ) -> None:
        steps, shares = self._steps(fish["length"].to_numpy()), fish["observed"].to_numpy()
        if steps.min() < -_ROUNDING and not settings.minus_group:
            message = (
                f"{settings.file} has fish of length {fish['length'].to_numpy().min():g}, and "
                f"the model's first class begins at {self.edges[0]:g}."
            )
            remedy = "Lower `stock.lengths`, or set `minus_group = true` to count them in it."
            checks.stop(("composition", label), message, remedy)
        if (beyond := shares[steps > len(self) - _ROUNDING].sum() / shares.sum()) > 0.01:
            checks.note(
                f"{beyond:.0%} of the fish in {label} are longer than "
                f"{self.edges[-1] + self.width:g}, and are given the weight of the last class. "
                "Raise `stock.lengths`."
            )


def _begin(edges: np.ndarray) -> str:
    return ", ".join(f"{edge:g}" for edge in edges[:3]) + (", ..." if len(edges) > 3 else "")
