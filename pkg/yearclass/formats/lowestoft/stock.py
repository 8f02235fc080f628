"""A stock's files on one grid: the years and ages of its catch."""

from __future__ import annotations

from dataclasses import dataclass
from pathlib import Path

import numpy as np

from yearclass.errors import InputError, Problem
from yearclass.formats.lowestoft.files import Fleet, Grid, Matrix, read_fleets, read_matrix
from yearclass.formats.lowestoft.roles import absent, find_files

_BIOLOGY = ("stock weights", "natural mortality", "maturity")
_TIMING = ("F before spawning", "M before spawning")


@dataclass(frozen=True)
class Stock:
    """Grids are by year and age. Numbers are in thousands and weights in kg, so biomass is in t."""

    years: range
    ages: range
    catch_numbers: Grid
    catch_weights: Grid
    stock_weights: Grid
    natural_mortality: Grid
    maturity: Grid
    before_spawning: tuple[Grid, Grid]
    """The shares of F and of M."""
    fleets: list[Fleet]
    notes: list[str]


def _cut(matrix: Matrix, like: Matrix, needed: Grid | bool = True, most: float = np.inf) -> Grid:
    """The values for the years and ages of `like`. One that is not `needed` may be missing."""
    for what, has, wants in (("years", matrix.years, like.years), ("ages", matrix.ages, like.ages)):
        if wants[0] not in has or wants[-1] not in has:
            message = f"Its {what} are {has[0]} to {has[-1]}."
            remedy = f"It must cover those of {like.path.name}, {wants[0]} to {wants[-1]}."
            raise InputError(Problem(message, remedy, matrix.path))
    rows = np.array(like.years) - matrix.years[0]
    values = matrix.values[np.ix_(rows, np.array(like.ages) - matrix.ages[0])]
    for faulty, fault in (
        (np.isnan(values) & np.asarray(needed, bool), "is missing or negative"),
        (values > most, f"is above {most:g}"),
    ):
        for row, column in np.argwhere(faulty):
            message = f"The value for age {like.ages[column]} in {like.years[row]} {fault}."
            raise InputError(Problem(message, "Correct it.", matrix.path, matrix.lines[rows[row]]))
    return np.nan_to_num(values)


def _catch_parts(files: dict[str, Path]) -> list[tuple[str, str]]:
    """The roles of the numbers and weights that add up to the catch."""
    weights = "catch weights" if "catch weights" in files else "landings weights"
    if "catch numbers" in files or "landings numbers" not in files:
        return [("catch numbers", "catch weights")]
    if "discard numbers" not in files:
        return [("landings numbers", weights)]
    return [("landings numbers", "landings weights"), ("discard numbers", "discard weights")]


def _catch(parts: list[tuple[Matrix, Matrix]]) -> tuple[Grid, Grid]:
    """Numbers and mean weights. Where none were caught, the weight is that age's usual one."""
    like = parts[0][0]
    numbers = biomass = np.zeros(like.values.shape)
    for counted, weighed in parts:
        own = _cut(counted, like)
        numbers, biomass = numbers + own, biomass + own * _cut(weighed, like, own)
    if not biomass.any():
        raise InputError(Problem("There is no catch.", "Check its numbers and weights.", like.path))
    usual = biomass.sum(axis=0) / np.maximum(numbers.sum(axis=0), 1e-300)
    return numbers, np.where(numbers > 0, biomass / np.maximum(numbers, 1e-300), usual)


def read_stock(source: Path) -> Stock:
    """The stock in a folder of Lowestoft files, or in those that an index file lists."""
    files, unused = find_files(source)
    parts = _catch_parts(files)
    roles = [*(role for part in parts for role in part), *_BIOLOGY]
    problems = [absent(role, source) for role in (*roles, "tuning fleets") if role not in files]
    read, fleets = {}, []
    for role, path in files.items():
        try:
            if role == "tuning fleets":
                fleets = read_fleets(path)
            elif role in (*roles, *_TIMING):
                read[role] = read_matrix(path)
            else:
                unused.append(path)
        except InputError as error:
            problems += error.problems
    if problems:
        raise InputError(*problems)
    like = read[parts[0][0]]
    numbers, weights = _catch([(read[counted], read[weighed]) for counted, weighed in parts])
    notes = [f"There is no file of {r}, so it is taken as 0." for r in _TIMING if r not in read]
    if unused:
        notes.append(f"Files not used: {', '.join(sorted(path.name for path in unused))}.")
    fishing, natural = (_cut(read[r], like, most=1) if r in read else 0 * numbers for r in _TIMING)
    return Stock(
        like.years,
        like.ages,
        numbers,
        weights,
        _cut(read["stock weights"], like),
        _cut(read["natural mortality"], like),
        _cut(read["maturity"], like, most=1),
        (fishing, natural),
        fleets,
        notes,
    )
