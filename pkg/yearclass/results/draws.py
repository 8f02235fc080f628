"""Draws as ArviZ lays them out, with a name for every dimension."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np
import xarray as xr


@dataclass(frozen=True)
class Variable:
    """Draws `[chain, draw]` of one number, or `[chain, draw, label]` along a dimension."""

    values: np.ndarray
    dimension: str = ""
    labels: Sequence[str | int] = ()


def group(variables: Mapping[str, Variable]) -> xr.Dataset:
    """One ArviZ group. Variables share a dimension only where they share its labels."""
    arrays = {}
    coordinates: dict[str, list[str | int]] = {}
    for name, variable in variables.items():
        chains, draws = variable.values.shape[:2]
        coordinates |= {"chain": list(range(chains)), "draw": list(range(draws))}
        dimensions = ["chain", "draw"]
        if variable.dimension:
            labels, dimension = list(variable.labels), variable.dimension
            if dimension in variables or coordinates.get(dimension, labels) != labels:
                dimension = f"{name}_{dimension}"
            coordinates[dimension] = labels
            dimensions.append(dimension)
        arrays[name] = (dimensions, variable.values)
    return xr.Dataset(arrays, coords=coordinates)


def by_name(
    names: Sequence[str], values: np.ndarray, axes: Sequence[str] = ()
) -> dict[str, Variable]:
    """Columns of `values[chain, draw, name]` gathered by name: `q[a]` and `q[b]` become `q`.

    `axes` names the dimension that each name's label lies along.
    """
    members: dict[str, list[int]] = {}
    for column, name in enumerate(names):
        members.setdefault(name.partition("[")[0], []).append(column)
    variables = {}
    for base, columns in members.items():
        labels = [names[column].partition("[")[2].removesuffix("]") for column in columns]
        if labels == [""]:
            variables[base] = Variable(values[..., columns[0]])
        else:
            whole = all(label.isdecimal() and str(int(label)) == label for label in labels)
            axis = (axes[columns[0]] if axes else "") or ("year" if whole else "label")
            typed: Sequence[str | int] = [int(label) for label in labels] if whole else labels
            variables[base] = Variable(values[..., columns], axis, typed)
    return variables
