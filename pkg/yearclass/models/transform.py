"""Between parameters and the unbounded vector `x`, as `stan/functions/transforms.stan` has it."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
from scipy.special import expit, logit, softmax

from yearclass.models.priors import Distribution

_LOGARITHMIC_RATIO = 50
"""Bounds that are this many times apart are spanned on the log scale, whatever the prior."""
_EDGE = 1e-15


def _kind(prior: Distribution) -> int:
    """Between two bounds (0), the same on the log scale (1), above one (2), or unbounded (3)."""
    if prior.upper == np.inf:
        return 2 if prior.lower > -np.inf else 3
    wide = prior.upper > _LOGARITHMIC_RATIO * prior.lower
    return int(prior.lower > 0 and (prior.logarithmic or wide))


def _zero_sum_basis(size: int) -> np.ndarray:
    """Orthonormal columns that each sum to zero."""
    later = np.arange(size - 1, 0, -1)
    basis = np.tril(np.ones((size, size - 1)), -1) - np.eye(size, size - 1) * later
    return basis / np.sqrt(later * (later + 1))


class Transform:
    """`slots` lists the free parameters in the order that the Stan program unpacks them."""

    def __init__(
        self, priors: Mapping[int, Distribution], simplexes: Sequence[tuple[list[int], float]]
    ) -> None:
        self._simplexes = simplexes
        shared = [slot for members, _ in simplexes for slot in members]
        alone = sorted(priors.keys() - set(shared), key=lambda slot: (_kind(priors[slot]), slot))
        self.slots = alone + shared
        self.n_free = len(self.slots) - len(simplexes)
        self._kinds = np.array([_kind(priors[slot]) for slot in alone], dtype=int)
        ends = np.array([(priors[slot].lower, priors[slot].upper) for slot in alone]).reshape(-1, 2)
        ends[self._kinds == 1] = np.log(ends[self._kinds == 1])
        self._lower = np.where(self._kinds < 3, ends[:, 0], 0.0)
        self._width = np.where(self._kinds < 2, ends[:, 1] - self._lower, 1.0)

    def stan_data(self) -> dict[str, Any]:
        """What `stan/shared/parameters_data.stan` needs to unpack `x`."""
        return {
            "n_free": self.n_free,
            "n_of_kind": np.bincount(self._kinds, minlength=4),
            "free_lower": self._lower,
            "free_width": self._width,
            "n_simplexes": len(self._simplexes),
            "simplex_size": [len(members) for members, _ in self._simplexes],
            "simplex_total": [total for _, total in self._simplexes],
        }

    def values(self, x: np.ndarray) -> np.ndarray:
        """`x[..., n_free]` as the values `[..., slots]`."""
        at = len(self._kinds)
        alone = x[..., :at].copy()
        alone[..., self._kinds < 2] = expit(alone[..., self._kinds < 2])
        alone[..., self._kinds == 2] = np.exp(alone[..., self._kinds == 2])
        alone = self._lower + self._width * alone
        alone[..., self._kinds == 1] = np.exp(alone[..., self._kinds == 1])
        parts = [alone]
        for members, total in self._simplexes:
            logs = x[..., at : at + len(members) - 1] @ _zero_sum_basis(len(members)).T
            parts.append(total * softmax(logs, axis=-1))
            at += len(members) - 1
        return np.concatenate(parts, axis=-1)

    def positions(self, values: np.ndarray) -> np.ndarray:
        """Where each value that has two bounds lies between them, from 0 to 1. Otherwise NaN."""
        positions = np.full(values.shape, np.nan)
        bounded = np.flatnonzero(self._kinds < 2)
        positions[..., bounded] = self._scaled(values)[..., bounded]
        return positions

    def _scaled(self, values: np.ndarray) -> np.ndarray:
        alone = np.array(values[..., : len(self._kinds)], dtype=float)
        alone[..., self._kinds == 1] = np.log(alone[..., self._kinds == 1])
        return (alone - self._lower) / self._width

    def unbounded(self, values: np.ndarray, margin: float = _EDGE) -> np.ndarray:
        """The inverse of `values`, kept `margin` of the way in from bounds. Sums are rescaled."""
        alone = self._scaled(values)
        alone[..., self._kinds < 2] = logit(alone[..., self._kinds < 2].clip(margin, 1 - margin))
        above = alone[..., self._kinds == 2]
        alone[..., self._kinds == 2] = np.log(np.where(above > 0, above, margin))
        parts, at = [alone], len(self._kinds)
        for members, _ in self._simplexes:
            shares = values[..., at : at + len(members)]
            logs = np.log(np.where(shares > 0, shares, margin))
            parts.append(logs @ _zero_sum_basis(len(members)))
            at += len(members)
        return np.concatenate(parts, axis=-1)
