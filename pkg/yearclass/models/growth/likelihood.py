"""What the two ways of reading aged fish have in common."""

from __future__ import annotations

from abc import ABC, abstractmethod
from typing import Any

import numpy as np
import polars as pl

from yearclass.models.base import Estimate, Outputs, Pointwise
from yearclass.results.tables import table

_SHOWN_DISCREPANCIES = 200


def dataset(name: str, sex: str) -> str:
    """The label of one sex's data."""
    return f"{name}, {sex}" if sex else name


def evenly(outputs: Outputs, most: int) -> Outputs:
    """At most this many of the draws, evenly spaced."""
    count = len(outputs["objective"])
    chosen = np.linspace(0, count - 1, min(most, count)).astype(int)
    return {name: values[chosen] for name, values in outputs.items()}


class Discrepancies:
    """The discrepancies of the data and of data simulated from each draw, and their p-values."""

    def __init__(self) -> None:
        self._checks: list[dict[str, Any]] = []
        self._points: list[pl.DataFrame] = []

    def add(self, observed: np.ndarray, simulated: np.ndarray, **keys: Any) -> None:
        """Ties, which a sample of one fish often gives, count half."""
        ties = np.isclose(simulated, observed, rtol=1e-9, atol=0)
        self._checks.append(keys | {"p_value": np.where(ties, 0.5, simulated > observed).mean()})
        if keys.get("year") is None:
            step = -(-len(observed) // _SHOWN_DISCREPANCIES)
            points = {"observed": observed[::step], "simulated": simulated[::step]}
            self._points.append(pl.DataFrame({"dataset": keys["dataset"], **points}))

    def tables(self) -> dict[str, pl.DataFrame]:
        """`predictive_checks` and `discrepancies`, if there were draws."""
        if not self._checks:
            return {}
        checks = table("predictive_checks", self._checks).select(
            "dataset",
            "kind",
            "statistic",
            "p_value",
            pl.col("category").cast(pl.String),
            pl.col("year").cast(pl.Int64),
        )
        return {"predictive_checks": checks, "discrepancies": table("discrepancies", *self._points)}


class Likelihood(ABC):
    """The Stan program's terms are summed in blocks, each a part of one data set."""

    blocks: pl.DataFrame
    """`dataset`, `label`, and the `constant` that makes its terms a negative log density."""
    term_block: np.ndarray

    @abstractmethod
    def stan_data(self) -> dict[str, Any]:
        """Its own part of `stan/growth/data.stan`."""

    @abstractmethod
    def datasets(self) -> pl.DataFrame:
        """`dataset`, `kind` and `likelihood`."""

    @abstractmethod
    def agreement(
        self, at_mode: Outputs, draws: Outputs | None, random: np.random.Generator
    ) -> dict[str, pl.DataFrame]:
        """`fits`, and the predictive checks if there are draws."""

    def estimates(self, outputs: Outputs) -> list[Estimate]:
        """Any tables of estimates that are its own."""
        return []

    def block_data(self) -> dict[str, Any]:
        """How the program is to sum its terms."""
        return {
            "n_terms": len(self.term_block),
            "n_blocks": self.blocks.height,
            "term_order": np.argsort(self.term_block, kind="stable") + 1,
            "block_end": np.bincount(self.term_block).cumsum(),
        }

    def pointwise(self, outputs: Outputs) -> dict[str, Pointwise]:
        """Each data set's negative log density, whole and by block."""
        terms = np.diff(outputs["running_terms"], prepend=0) + self.blocks["constant"].to_numpy()
        parts = {}
        for own in self.blocks.with_row_index().partition_by("dataset"):
            values = terms[:, own["index"].to_numpy()]
            parts[own["dataset"][0]] = Pointwise(values.sum(axis=1), -values, list(own["label"]))
        return parts
