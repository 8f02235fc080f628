"""The result of fitting a model, or of reading another tool's output."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np
import polars as pl
import xarray as xr

from yearclass.errors import YearclassError, suggest


@dataclass(frozen=True, repr=False, eq=False)
class Fit:
    """Tidy tables, draws where there are any, and where they came from."""

    tables: Mapping[str, pl.DataFrame]
    """Every table, by name."""
    draws: xr.DataTree | None = None
    """The posterior in ArviZ's layout, or None if there was no MCMC."""
    provenance: Mapping[str, Any] = field(default_factory=dict)
    """The run, the stock, the method, the software and the inputs, as `docs/results.md` lists."""

    def table(self, name: str) -> pl.DataFrame:
        """One table, or an error that lists those that this fit has."""
        if name not in self.tables:
            raise YearclassError(f'This fit has no table "{name}". {suggest(name, self.tables)}')
        return self.tables[name]

    def samples(self, name: str) -> np.ndarray:
        """The draws `[chain, draw, ...]` of a name such as `ssb`, `ssb[2018]` or `q[cpue]`."""
        if self.draws is None:
            raise YearclassError("This fit has no draws. Run `yearclass fit` without `--mode`.")
        posterior = self.draws["posterior"].to_dataset()
        if name in posterior:
            return posterior[name].to_numpy()
        variable, _, label = name.partition("[")
        if variable not in posterior:
            known = map(str, posterior.data_vars)
            raise YearclassError(f'There are no draws of "{name}". {suggest(variable, known)}')
        values = posterior[variable]
        labels = [f"{item}]" for item in values[values.dims[-1]].to_numpy()]
        if values.ndim < 3 or label not in labels:
            known_names = (
                [f"{variable}[{item}" for item in labels] if values.ndim > 2 else [variable]
            )
            raise YearclassError(f'There are no draws of "{name}". {suggest(name, known_names)}')
        return values.to_numpy()[..., labels.index(label)]

    def __repr__(self) -> str:
        facts = ", ".join(str(self.provenance.get(key)) for key in ("stock", "run", "method"))
        return f"<Fit of {facts}; tables: {', '.join(self.tables)}>"


def extended(fit: Fit, tables: Mapping[str, pl.DataFrame], **provenance: Any) -> Fit:
    """A copy of a fit with tables and provenance added or replaced."""
    return replace(
        fit, tables={**fit.tables, **tables}, provenance={**fit.provenance, **provenance}
    )
