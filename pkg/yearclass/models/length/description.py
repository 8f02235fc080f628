"""What a length model is, in plain sentences, for the report."""

from __future__ import annotations

from collections.abc import Iterator
from typing import TYPE_CHECKING, Any

import polars as pl

from yearclass.models.length.ogives import Ogive
from yearclass.results.tables import table
from yearclass.wording import listed

if TYPE_CHECKING:
    from yearclass.models.length.model import LengthModel

RELATIVE = (
    "No totals of the catch were fitted, so biomass, numbers and catch are relative: they show "
    "trends, and give no absolute catch advice."
)
_SHAPES = {
    "constant": "1 at all lengths",
    "logistic": "a logistic curve of length",
    "gamma": "a gamma dome of length",
}


def _shape(ogive: Ogive) -> str:
    blocks = len(set(ogive.columns))
    return _SHAPES[ogive.shape] + (
        f", which shifts between {blocks} blocks of years" * (blocks > 1)
    )


def _recruitment(model: LengthModel) -> str:
    own, years = model.recruits.years, model.classes.years
    prior = "lognormal about a mean" if model.recruits.lognormal else "uniform on the log scale"
    text = (
        "Recruits enter at the start of each year, with normally distributed lengths. The prior "
        f"of their number is {prior}, and does not depend on spawning biomass."
    )
    if others := [str(year) for year in years if year not in own]:
        text += f" The recruits of {listed(others)} are the geometric mean of the others."
    return text


def _initial_state(model: LengthModel) -> str:
    settings = model.spec.initial
    shares = "have a flat Dirichlet prior"
    if settings.shares is not None:
        shares = "are fixed"
    elif settings.decline is not None:
        shares = "have a flat Dirichlet prior, tilted to decline with length"
    small = "The data cannot tell small survivors from that year's recruits. "
    if settings.shares is not None:
        small = ""
    elif settings.min_length is not None:
        small = f"None is shorter than {settings.min_length:g} {model.spec.stock.length_units}. "
    return (
        f"The first year holds its recruits and earlier survivors, whose shares by length "
        f"{shares}. {small}The stock is not assumed to start unfished, and has no B0."
    )


def _sentences(model: LengthModel) -> Iterator[tuple[str, str]]:
    spec, classes = model.spec, model.classes
    units, mortality = spec.stock.length_units, spec.natural_mortality
    yield (
        "partition",
        f"The model covers {classes.years[0]} to {classes.years[-1]}. It follows {len(classes)} "
        f"length classes of {classes.width:g} {units}, from {classes.edges[0]:g} {units}. The last "
        f"holds all fish of {classes.edges[-1]:g} {units} or more.",
    )
    yield "initial state", _initial_state(model)
    change = "is the same in every year" if model.walk.constant else "is a lognormal random walk"
    yield (
        "catch equation",
        "Catch follows the Baranov equation. The fishing mortality of fully selected fish "
        f"{change}.",
    )
    for key, ogive in model.ogives.made.items():
        if key[0] == "selectivity":
            yield "selectivity", f"The selectivity {key[1]} is {_shape(ogive)}."
    if spec.retention:
        landed = f"The share of the catch that is landed is {_shape(model.retention)}."
        yield "retention", f"{landed} All discards die, and count in any catch that is projected."
    yield "recruitment", _recruitment(model)
    rate = "the same at all lengths" if mortality.power is None else f"a power of {mortality.of}"
    yield "natural mortality", f"Natural mortality is {rate}."
    yield "maturity", f"Maturity is {_shape(model.maturity)}."
    spread = "new mean length" if spec.growth.cv_of == "length" else "mean increment"
    yield (
        "growth",
        "Fish grow from the middle of their class by a von Bertalanffy increment, with a normal "
        f"spread whose s.d. is in proportion to the {spread}.",
    )
    yield "weight", "Weight is a power of length."


def tables(model: LengthModel) -> dict[str, pl.DataFrame]:
    """`description` and `annual_cycle`."""
    seen = [
        s.data.label if s.settings.fishery else f"{s.data.label} ({s.settings.through:.0%})"
        for s in model.predictions.samples
    ]
    cycle = {
        "step": "year",
        "processes": "recruitment, spawning, natural and fishing mortality, growth",
        "mortality_share": 1.0,
        "observations": ", ".join(seen),
    }
    sentences = [{"topic": topic, "text": text} for topic, text in _sentences(model)]
    return {
        "description": table("description", sentences),
        "annual_cycle": table("annual_cycle", [cycle]),
    }


def facts(model: LengthModel) -> dict[str, Any]:
    """What the provenance records of a length model."""
    stock = model.spec.stock
    return {
        "stock": stock.name,
        "units": "relative units" if model.relative else stock.units,
        "weight_units": stock.units,
        "length_units": stock.length_units,
        "bin_width": stock.bin_width,
        "years": [model.classes.years[0], model.classes.years[-1]],
        "relative": model.relative,
    }
