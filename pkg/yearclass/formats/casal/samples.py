"""Observations and ageing error as tables, for both CASAL and Casal2."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np
import polars as pl

from yearclass.formats.casal.blocks import OWN, Block
from yearclass.formats.casal.draft import Draft
from yearclass.formats.casal.estimates import Setting
from yearclass.models.parameters import named

DEFAULT_FLOOR = 1e-11
_Q_BOUNDS = (1e-12, 1e3)


class Classes(NamedTuple):
    """The cells of one sample: each class of each category, in that order."""

    axis: str
    labels: Sequence[float]
    plus_group: bool
    categories: Sequence[str] = ("",)

    @property
    def size(self) -> int:
        """The number of cells."""
        return len(self.labels) * len(self.categories)


def claim_label(draft: Draft, block: Block) -> str:
    """An observation's label, which no other may have."""
    label = block.word(OWN)
    if any(label in draft.settings.get(kind, ()) for kind in ("index", "composition")):
        raise block.fault(OWN, "Its label is already in use.", "Give each observation its own.")
    return label


def observed_ages(draft: Draft, block: Block, key: str, first: int, last: int) -> range:
    """The ages of a composition, which must be among the model's."""
    if not draft.ages[0] <= first <= last <= draft.ages[-1]:
        remedy = f"The model's are {draft.ages[0]} to {draft.ages[-1]}."
        raise block.fault(key, f"The ages {first} to {last} are not allowed.", remedy)
    return range(first, last + 1)


def length_classes(block: Block, key: str, plus_group: bool) -> tuple[list[float], float | None]:
    """The lower edges, and the last upper edge unless the last class is a plus group."""
    edges = block.numbers(key)
    if len(edges) < 2 or sorted(set(edges)) != edges:
        raise block.fault(key, "These are not edges of classes.", "Give several, in rising order.")
    return (edges, None) if plus_group else (edges[:-1], edges[-1])


def index_table(
    years: Sequence[int], values: Sequence[float], cvs: Sequence[float]
) -> pl.DataFrame:
    """An index. If no year has a sampling c.v., all its error is process error."""
    frame = pl.DataFrame({"year": years, "value": values, "cv": cvs})
    return frame if any(cvs) else frame.drop("cv")


def composition_table(
    classes: Classes,
    proportions: Mapping[int, Sequence[float]],
    error: str,
    errors: Mapping[int, Sequence[float]],
) -> pl.DataFrame:
    """A column for each class or, if each cell has its own `error` ("n" or "cv"), a row."""
    headings = [f"{label:.12g}" for label in classes.labels]
    headings[-1] += "+" if classes.plus_group else ""
    kind = "sex" if set(classes.categories) <= {"male", "female"} else "category"
    cells = [(category, heading) for category in classes.categories for heading in headings]
    rows = [
        (year, category, heading, value, errors[year][at % len(errors[year])])
        for year, values in proportions.items()
        for at, ((category, heading), value) in enumerate(zip(cells, values, strict=True))
    ]
    frame = pl.DataFrame(rows, ["year", kind, classes.axis, "proportion", error], orient="row")
    if all(len(set(values)) == 1 for values in errors.values()):
        frame = frame.pivot(classes.axis, index=["year", kind, error], values="proportion")
    return frame.drop(kind) if len(classes.categories) == 1 else frame


def nuisance_q(draft: Draft, label: str, parameter: str, name: str) -> Setting | float:
    """A q that the other tool works out at each step, as a free parameter."""
    draft.note(
        f"{draft.tool} works out each nuisance q at every step. Here each is a free parameter: the "
        "mode is the same, and MCMC also carries the uncertainty of q."
    )
    if draft.estimates.of(parameter):
        return draft.estimates.number(parameter, None, name)
    first = draft.estimates.names.setdefault((parameter, ""), name)
    draft.note(f"The q {label} had no prior or bounds, and was given a wide uniform prior.")
    return {"bounds": list(_Q_BOUNDS), "prior": "uniform"} if first == name else {"same_as": first}


def normal_ageing_error(
    draft: Draft, block: Block, key: str, parameter: str, label: str
) -> Setting:
    """Normal ageing error for the data set with this label."""
    cv = draft.estimates.number(parameter, block.number(key), named("ageing_cv", label))
    return {"cv": cv, "exact_below": block.integer("k", 0) or None}


def off_by_one(draft: Draft, block: Block) -> list[list[float]]:
    """The chances of each reading (a column) of each true age (a row), if errors are of a year."""
    size, misread = len(draft.ages), np.array(draft.ages) >= block.integer("k", 0)
    younger, older = block.number("p1"), block.number("p2")
    matrix = (younger * np.eye(size, k=-1) + older * np.eye(size, k=1)) * misread[:, None]
    kept = 1 - matrix.sum(axis=1)
    if not draft.section("stock").get("plus_group", True):
        raise block.fault("type", "off_by_one without a plus group is not supported.")
    return (matrix + np.diag(kept)).round(12).tolist()


def ageing_matrix(draft: Draft, label: str, rows: Sequence[Sequence[float]]) -> Setting:
    """Ageing error as a table, which is written once however many data sets share it."""
    columns = ["true_age", *map(str, draft.ages)]
    listed = [(age, *row) for age, row in zip(draft.ages, rows, strict=True)]
    frame = pl.DataFrame(listed, columns, orient="row")
    known = (file for file, other in draft.tables.items() if other.equals(frame))
    return {"file": next(known, None) or draft.add_table(label, frame)}
