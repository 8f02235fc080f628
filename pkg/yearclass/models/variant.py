"""The changes to a model that analyses make, and that no setting could."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field

import numpy as np


@dataclass(frozen=True)
class Variant:
    """By default, the model as its project has it."""

    peel: int = 0
    """Years taken off the end, from the data and from every setting that names a year."""
    hindcast: bool = False
    """With `peel`, keep those years and their catches, and predict their data without using it."""
    likelihood: bool = True
    """If false, no observation is used, so that what is sampled is the effective prior."""
    fixed: Mapping[str, float] = field(default_factory=dict)
    """Numbers held at these values, by name. An estimated one keeps its prior's term."""
    observed: Mapping[str, np.ndarray] = field(default_factory=dict)
    """Values in place of a data set's own, one for each of its rows in the `fits` table."""
    weights: Mapping[str, float] = field(default_factory=dict)
    """Weights in place of data sets' own."""

    def last_years(self, last: int) -> tuple[int, int]:
        """The last year that is modelled, and the last whose data are used."""
        return (last if self.hindcast else last - self.peel), last - self.peel
