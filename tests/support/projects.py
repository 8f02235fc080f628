"""A small age project with simulated data, which fits in a second or two."""

from copy import deepcopy

import numpy as np
import polars as pl

from yearclass.spec.writing import write_project

YEARS = np.arange(2001, 2021)
AGES = np.arange(1, 9)
TRUTH = {"b0": 5000.0, "q[survey]": 0.3, "selectivity_a50[trawl]": 3.0}
CATCH = np.interp(YEARS, [2001, 2008, 2014, 2020], [100, 700, 600, 350]).round()
YCS = np.array([1.6, 0.6, 0.9, 1.4, 0.5, 1.0])
"""The strengths of 2008 to 2013. The others are 1."""

SETTINGS = {
    "format": 1,
    "model": "age",
    "stock": {
        "name": "Tiny stock",
        "years": [2001, 2020],
        "ages": [1, 8],
        "b0": {"start": 8000, "bounds": [1000, 50000], "prior": "uniform-log"},
    },
    "natural_mortality": {"m": 0.3},
    "maturity": {"shape": "logistic", "a50": 3, "ato95": 1},
    "growth": {"linf": 60, "k": 0.3, "t0": 0, "cv": 0.1},
    "weight": {"a": 1e-8, "b": 3},
    "recruitment": {"steepness": 0.8},
    "ycs": {"years": [2008, 2013], "cv": 0.6},
    "selectivity": {
        "trawl": {"shape": "logistic", "a50": {"start": 4, "bounds": [1, 7]}, "ato95": 1.5}
    },
    "fishery": {"trawl": {"selectivity": "trawl", "u_max": 0.7}},
    "index": {
        "survey": {
            "file": "data/survey.csv",
            "selectivity": "trawl",
            "q": {"prior": "lognormal", "mean": 0.3, "cv": 0.5},
        }
    },
    "composition": {"trawl_ages": {"file": "data/trawl_ages.csv", "fishery": "trawl"}},
}
QUICK = {"fit": {"warmup": 60, "draws": 50, "chains": 2}}
"""Changes for a test that needs draws, but not good ones."""


def true_stock():
    """SSB, the survey's biomass and the catch's proportions at age, worked out age by age."""
    weight = 1e-8 * (60 * (1 - np.exp(-0.3 * AGES))) ** 3 * 1.01**3
    mature = weight / (1 + 19.0 ** (3 - AGES))
    selected = 1 / (1 + 19 ** ((TRUTH["selectivity_a50[trawl]"] - AGES) / 1.5))
    numbers = np.exp(-0.3 * AGES)
    numbers[-1] /= 1 - np.exp(-0.3)
    r0 = TRUTH["b0"] / (numbers @ mature * (1 + np.exp(0.3)) / 2)
    numbers, ssb = r0 * numbers, TRUTH["b0"]
    strengths = dict(zip(range(2008, 2014), YCS, strict=True))
    rows = []
    for year, catch in zip(YEARS, CATCH, strict=True):
        share = ssb / TRUTH["b0"]
        recruits = r0 * strengths.get(year - 1, 1) * 3.2 * share / (0.2 + 3 * share)
        before = np.r_[recruits, numbers[:-2], numbers[-2:].sum()]
        exposed = before * np.exp(-0.15) * selected
        numbers = (before * np.exp(-0.15) - exposed * catch / (exposed @ weight)) * np.exp(-0.15)
        middle = (before + numbers) / 2
        ssb = middle @ mature
        rows.append((ssb, middle @ (selected * weight), exposed / exposed.sum()))
    return tuple(np.array(column) for column in zip(*rows, strict=True))


def tables(seed=1):
    """The catch, a survey with a c.v. of 0.15, and 100 ages a year from the catch."""
    random = np.random.default_rng(seed)
    _, biomass, proportions = true_stock()
    sd = np.sqrt(np.log1p(0.15**2))
    survey = TRUTH["q[survey]"] * biomass * random.lognormal(-(sd**2) / 2, sd, len(YEARS))
    counts = random.multinomial(100, proportions)
    ages = pl.DataFrame({"year": YEARS, "n": 100, **{str(a): counts[:, a - 1] for a in AGES}})
    return {
        "data/catch.csv": pl.DataFrame({"year": YEARS, "catch": CATCH}),
        "data/survey.csv": pl.DataFrame({"year": YEARS, "value": survey.round(1), "cv": 0.15}),
        "data/trawl_ages.csv": ages.filter(pl.col("year") >= 2009),
    }


def _changed(settings, changes):
    for key, value in changes.items():
        if isinstance(value, dict) and isinstance(settings.get(key), dict):
            _changed(settings[key], value)
        else:
            settings[key] = value
    return settings


def tiny_project(folder, changes=None, files=None, **replaced):
    """Write the project and give its folder.

    `changes` are merged into its settings, and None removes one. A keyword replaces a whole
    top-level table. `files` adds or replaces tables.
    """
    settings = _changed(deepcopy(SETTINGS) | deepcopy(replaced), deepcopy(changes or {}))
    folder.mkdir(parents=True, exist_ok=True)
    write_project(folder, settings, tables() | (files or {}))
    return folder
