"""Penalties on lists of numbers. Each is a sum of squares of linear combinations."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from yearclass.models.checks import Checks
from yearclass.spec.numbers import Average, Smoothing
from yearclass.spec.section import Key


@dataclass(frozen=True)
class Quadratic:
    """`multiplier * sum((matrix @ theta[slots] - target) ** 2)`, with logarithms as asked."""

    label: str
    description: str
    multiplier: float
    slots: Sequence[int]
    matrix: np.ndarray
    target: np.ndarray
    logged: Sequence[bool]
    """Which of the slots enter as logarithms."""
    log_result: bool = False
    """Whether the logarithm of each combination is what is set against the target."""
    kind: str = "penalty"
    """Its kind in the `objective` table: a multivariate normal prior has this form too."""


def list_penalties(
    checks: Checks,
    key: Key,
    title: str,
    slots: Mapping[int, int],
    smoothing: Smoothing | None,
    average: Average | None,
) -> list[Quadratic]:
    """The penalties that were asked for on a list, whose `slots` are by age or by year."""

    def within(name: str, span: tuple[int, int] | None, least: int) -> list[int]:
        first, last = span or (min(slots), max(slots))
        chosen = [slot for at, slot in slots.items() if first <= at <= last]
        if len(chosen) < least:
            message = f"It covers {len(chosen)} values from {min(slots)} to {max(slots)}."
            checks.stop((*key, name), message, f"It needs at least {least}: widen its range.")
        return chosen

    penalties = []
    if smoothing:
        chosen = within("smoothing", smoothing.range, smoothing.order + 1)
        matrix = np.diff(np.eye(len(chosen)), smoothing.order, axis=0)
        of = f"the logarithms of {title}" if smoothing.log else title
        penalties.append(
            Quadratic(
                smoothing.label or f"smoothing of {title}",
                f"The squared differences of order {smoothing.order} of {of}.",
                smoothing.multiplier,
                chosen,
                matrix,
                np.zeros(len(matrix)),
                [smoothing.log] * len(chosen),
            )
        )
    if average:
        chosen = within("average", average.range, 1)
        log_result = average.scale == "log-of-mean"
        if log_result and average.target <= 0:
            checks.stop((*key, "average"), "Its target has no logarithm.", "Give one above 0.")
        mean = "mean logarithm" if average.scale == "mean-of-logs" else "mean"
        scale = ", on the log scale" if log_result else ""
        penalties.append(
            Quadratic(
                average.label or f"average of {title}",
                f"The squared distance of the {mean} of {title} from {average.target:g}{scale}.",
                average.multiplier,
                chosen,
                np.full((1, len(chosen)), 1 / len(chosen)),
                np.array([np.log(average.target) if log_result else average.target]),
                [average.scale == "mean-of-logs"] * len(chosen),
                log_result,
            )
        )
    return penalties


def stan_data(penalties: Sequence[Quadratic]) -> dict[str, Any]:
    """The penalties' part of `stan/shared/parameters_data.stan`."""
    values = np.concatenate([[], *(p.matrix.ravel(order="F") for p in penalties)])
    return {
        "n_penalties": len(penalties),
        "penalty_rows": [len(p.matrix) for p in penalties],
        "penalty_columns": [len(p.slots) for p in penalties],
        "penalty_log_result": [p.log_result for p in penalties],
        "penalty_multiplier": [p.multiplier for p in penalties],
        "penalty_slot": [slot + 1 for p in penalties for slot in p.slots],
        "penalty_logged": [logged for p in penalties for logged in p.logged],
        "penalty_target": [target for p in penalties for target in p.target],
        "n_penalty_values": len(values),
        "penalty_values": values,
    }
