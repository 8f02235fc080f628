"""The table that an imported project keeps of the other tool's name for each of its numbers."""

from __future__ import annotations

from pathlib import Path

import polars as pl

from yearclass.data import Column, read_table
from yearclass.formats.casal.estimates import Estimates
from yearclass.models.base import Model

NAMES_FILE = "imported_names.csv"
_COLUMNS = ("imported", "element", "parameter", "prior")


def names_table(estimates: Estimates, model: Model) -> pl.DataFrame:
    """The other tool's name and index, our name, and the `objective` component of its prior.

    Our name is blank where the other tool estimates a number that plays no part in the fit.
    """
    parameters = model.parameters
    rows: list[tuple[str | None, ...]] = []
    for (imported, element), name in estimates.names.items():
        if name in parameters.slots:
            own = parameters.all[parameters.slots[name]]
            prior = (own.role.family or name) if own.prior else None
            rows.append((imported, element or None, name, prior))
        elif estimates.of(imported):
            rows.append((imported, element or None, None, None))
    rows += [(imported, None, None, None) for imported in estimates.dropped]
    return pl.DataFrame(rows, dict.fromkeys(_COLUMNS, pl.String), orient="row")


def read_names(folder: Path, ours: str = "parameter") -> dict[str, dict[str, str]]:
    """Our names, or blanks, by the other tool's name and then its index, both in lower case.

    With `ours="prior"`, they are the names of the priors in the `objective` table.
    """
    path = folder / NAMES_FILE
    if not path.is_file():
        return {}
    columns = [Column(name, "label", allow_missing=name != "imported") for name in _COLUMNS]
    names: dict[str, dict[str, str]] = {}
    for imported, element, name in (
        read_table(path, columns).select(*_COLUMNS[:2], ours).iter_rows()
    ):
        names.setdefault(imported.lower(), {})[(element or "").lower()] = name or ""
    return names
