"""Variations on the small age project, as stocks with made-up draws and no fitting."""

import numpy as np
import polars as pl

from support.projects import AGES, CATCH, TRUTH, YEARS, tiny_project
from yearclass.advice.stock import Stock
from yearclass.models.base import build
from yearclass.spec.project import Project


def drawn_values(model, draws, b0=TRUTH["b0"]):
    """Values scattered about the model's start, with this B0. One draw is not scattered."""
    parameters = model.parameters
    centre = parameters.transform.unbounded(parameters.free_values({"b0": b0}))
    scatter = 0.15 * np.random.default_rng(3).standard_normal((draws, len(centre))) * (draws > 1)
    return dict(
        zip(parameters.free_names, parameters.transform.values(centre + scatter).T, strict=True)
    )


def made_stock(folder, changes=None, files=None, draws=20, b0=TRUTH["b0"], **replaced):
    """The small project without its observations, changed as `tiny_project` changes it."""
    tiny_project(folder, changes, files, index={}, composition={}, **replaced)
    model = build(Project(folder))
    return Stock(model, drawn_values(model, draws, b0))


def changed(stock, **changes):
    """The same draws under other settings for advice."""
    return Stock(build(stock.model.project.changed(changes)), stock.values)


def _catches(**shares):
    by_fishery = {name: share * CATCH for name, share in shares.items()}
    return {"data/catch.csv": pl.DataFrame({"year": YEARS, **by_fishery})}


def _by_year(values, last):
    years = np.arange(2001, last + 1)
    wave = 1 + 0.2 * np.sin(years)
    return pl.DataFrame(
        {"year": years, **{str(a): v * wave for a, v in zip(AGES, values, strict=True)}}
    )


def _logistic(a50, **more):
    return {"shape": "logistic", "a50": a50, "ato95": 2, **more}


_FREE = {"start": 3, "bounds": [1, 7]}
_BARANOV = {"fishing": {"equation": "baranov"}, "fishery": {"trawl": {"u_max": None}}}
_LINE = {
    "selectivity": {"line": _logistic(5, height=0.6)},
    "fishery": {"line": {"selectivity": "line"}},
}
_TWO = _catches(trawl=0.7, line=np.where(YEARS > 2005, 0.4, 0))
_TWO_BARANOV = _LINE | _BARANOV | {"fishery": _LINE["fishery"] | _BARANOV["fishery"]}
_STEPS = {
    "step": {
        "winter": {"mortality_share": 0.3, "growth": 0.6},
        "spring": {"ageing": True, "mortality_share": 0.2},
        "autumn": {"recruitment": True, "mortality_share": 0.5, "growth": 0.3},
    },
    "spawning": {"step": "winter", "through": 0.3, "proportion": 0.8},
    "fishery": {"trawl": {"step": "autumn"}},
}
_AREAS = {
    "stock": {"categories": ["male home", "female home", "male away", "female away"]},
    "natural_mortality": {"m": {"start": 0.3, "bounds": [0.1, 0.6]}, "difference": 0.05},
    "recruitment": {"categories": "home", "share": {"male": {"start": 0.4, "bounds": [0, 1]}}},
    "step": _STEPS["step"],
    "spawning": {"step": "spring", "categories": "away"},
    "movement": {
        "back": {"from": "away", "to": "home", "step": "winter", "rate": _logistic(9)},
        "out": {
            "from": "home",
            "to": "away",
            "step": "spring",
            "rate": _logistic(_FREE, height=0.7),
        },
    },
    "selectivity": _LINE["selectivity"],
    "fishery": {
        "trawl": {"step": "spring", "categories": "away"},
        "line": {"step": "winter", "selectivity": "line", "categories": "home"},
    },
}
WEIGHTS = _by_year(2e-3 * (1 - np.exp(-0.3 * AGES)) ** 3, 2022)

STRUCTURES = {
    "plain": {},
    "no plus group": {"changes": {"stock": {"plus_group": False}}},
    "ricker": {"changes": {"recruitment": {"curve": "ricker", "lag": 3}}},
    "no curve": {"changes": {"recruitment": {"curve": "none", "steepness": None, "lag": 0}}},
    "lag of 0": {"changes": _STEPS},
    "recruits before ageing": {
        "changes": _STEPS
        | {
            "step": {
                "winter": {"recruitment": True, "mortality_share": 0.4, "growth": 0.5},
                "autumn": {"ageing": True, "mortality_share": 0.6},
            },
            "fishing": {"interpolation": "geometric"},
        }
    },
    "movement": {"changes": _AREAS, "files": _TWO},
    "two fisheries": {"changes": _LINE, "files": _TWO},
    "u_max binding": {"b0": 2000},
    "two u_max binding": {"changes": _LINE, "files": _TWO, "b0": 2000},
    "baranov": {"changes": _BARANOV},
    "f_max binding": {
        "changes": _BARANOV | {"fishery": {"trawl": {"u_max": None, "f_max": 1}}},
        "b0": 2000,
    },
    "two baranov": {"changes": _TWO_BARANOV, "files": _TWO, "b0": 6000},
    "free f": {"changes": _BARANOV | {"fishery": {"trawl": {"u_max": None, "catch_cv": 0.1}}}},
    "tables and blocks": {
        "changes": {
            "natural_mortality": {"m": None, "by_age": {"shape": "table", "file": "data/m.csv"}},
            "weight": {"a": None, "b": None, "file": "data/weight.csv"},
            "selectivity": _LINE["selectivity"],
            "fishery": {"trawl": {"selectivity": {"2001": "line", "2010": "trawl"}}},
        },
        "files": {"data/m.csv": _by_year(0.2 + 0.3 / AGES, 2020), "data/weight.csv": WEIGHTS},
    },
    "initial numbers": {
        "changes": {"initial": {"numbers": {"all": [*(3e6 / AGES**1.5).tolist()]}}}
    },
    "initial biomass": {"changes": {"initial": {"biomass": 3000}, "recruitment": {"lag": 2}}},
}
"""Arguments for `made_stock` that reach each path through the annual cycle."""
