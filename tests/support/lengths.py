"""A small length project, and its stock worked out one fish class at a time."""

import math
from copy import deepcopy
from statistics import NormalDist

import numpy as np
import polars as pl

from yearclass.models.base import build
from yearclass.spec.project import Project
from yearclass.spec.writing import write_project

YEARS = list(range(2001, 2013))
EDGES = list(range(5, 55, 5))
F = [0.2, 0.3, 0.3, 0.5, 0.6, 0.8, 0.6, 0.5, 0.4, 0.3, 0.4, 0.3]
RECRUITS = [1e6 * r for r in (1.0, 2.0, 0.6, 1.2, 0.5, 1.8, 0.9, 0.4, 1.5, 1.1, 0.7, 1.3)]
SHARES = [0, 0, 0.35, 0.25, 0.15, 0.1, 0.07, 0.05, 0.02, 0.01]
TRUTH = {
    "linf": 45.0,
    "k": 0.3,
    "q[survey]": 0.5,
    "selectivity_l50[trawl]": 24.0,
    "survivors": 1.5e6,
    "f_first": F[0],
    **{f"log_f[{year}]": math.log(f) for year, f in zip(YEARS[1:], F[1:], strict=True)},
    **{f"log_recruitment[{y}]": math.log(r) for y, r in zip(YEARS, RECRUITS, strict=True)},
}
SETTINGS = {
    "format": 1,
    "model": "length",
    "stock": {"name": "Tiny stock", "years": [2001, 2012], "lengths": [5, 50], "bin_width": 5},
    "growth": {
        "linf": {"start": 50, "bounds": [30, 80]},
        "k": {"start": 0.25, "bounds": [0.1, 0.6]},
        "cv": 0.12,
    },
    "weight": {"a": 0.01, "b": 3.1, "units": "g"},
    "natural_mortality": {"m": 0.2, "power": -0.3},
    "maturity": {"l50": 28, "slope": 0.4},
    "recruitment": {"mean_length": 11, "sd_length": 2.5, "bounds": [1e4, 1e8]},
    "initial": {"survivors": {"bounds": [1e4, 1e8], "prior": "uniform-log"}, "shares": SHARES},
    "selectivity": {
        "trawl": {"l50": {"start": 20, "bounds": [10, 40]}, "slope": 0.3},
        "survey": {"shape": "gamma", "mode": 25, "alpha": 2.5},
    },
    "fishing": {"selectivity": "trawl", "f": {"start": 0.4, "bounds": [0.01, 2]}, "sigma": 0.3},
    "retention": {"l50": {"2001": 25, "2007": 30}, "slope": 0.5},
    "index": {
        "survey": {
            "file": "data/survey.csv",
            "selectivity": "survey",
            "through": 0.5,
            "measure": "numbers",
            "q": {"bounds": [0.01, 10], "prior": "uniform-log"},
        },
        "landings": {"file": "data/landings.csv", "fishery": "landings"},
        "discards": {"file": "data/discards.csv", "fishery": "discards"},
    },
    "composition": {
        "survey_lengths": {
            "file": "data/survey_lengths.csv",
            "selectivity": "survey",
            "through": 0.5,
        },
        "landings_lengths": {"file": "data/landings_lengths.csv", "fishery": "landings"},
    },
}
SURVEY_ONLY = {
    "drop": ["landings", "discards", "landings_lengths"],
    "index": {"survey": {"q": 1}},
    "selectivity": {"trawl": {"l50": {"prior": "lognormal", "mean": 24, "cv": 0.1}}},
}
MIDDLES = [edge + 2.5 for edge in EDGES]
WEIGHTS = np.array([0.01e-6 * length**3.1 for length in MIDDLES])


def _share(to, mean, sd):
    below = 0 if to == 0 else NormalDist(mean, sd).cdf(EDGES[to])
    above = 1 if to == len(EDGES) - 1 else NormalDist(mean, sd).cdf(EDGES[to + 1])
    return above - below


def _grown(numbers, time):
    grown = [0.0] * len(EDGES)
    for length, count in zip(MIDDLES, numbers, strict=True):
        mean = 45 - (45 - length) * math.exp(-0.3 * time)
        sd = max(0.12 * mean * math.sqrt(time), 5 / math.sqrt(12))
        for to in range(len(EDGES)):
            grown[to] += count * _share(to, mean, sd)
    return grown


def _logistic(length, l50, slope):
    return 1 / (1 + math.exp(-slope * (length - l50)))


def true_stock(f=F, recruits=RECRUITS):
    """Numbers `[year, class]` in the stock, its mature part, the survey and the catch's parts."""
    found = {name: [] for name in ("stock", "mature", "survey", "catch", "landings", "discards")}
    numbers = [1.5e6 * share for share in SHARES]
    for year, (rate, young) in enumerate(zip(f, recruits, strict=True), start=2001):
        row, halfway, left = {name: [] for name in found}, [], []
        for at, length in enumerate(MIDDLES):
            count = numbers[at] + young * _share(at, 11, 2.5)
            fishing = rate * _logistic(length, 24, 0.3)
            total = fishing + 0.2 * (1000 * WEIGHTS[at]) ** -0.3
            caught = count * fishing / total * (1 - math.exp(-total))
            kept = _logistic(length, 25 if year < 2007 else 30, 0.5)
            row["stock"].append(count)
            row["mature"].append(count * _logistic(length, 28, 0.4))
            row["catch"].append(caught)
            row["landings"].append(caught * kept)
            row["discards"].append(caught * (1 - kept))
            halfway.append(count * math.exp(-total / 2))
            left.append(count * math.exp(-total))
        for length, count in zip(MIDDLES, _grown(halfway, 0.5), strict=True):
            dome = (length / 25) ** 1.5 * math.exp(1.5 * (1 - length / 25))
            row["survey"].append(0.5 * count * dome)
        numbers = _grown(left, 1)
        for name, values in row.items():
            found[name].append(values)
    return {name: np.array(values) for name, values in found.items()}


def lengths_table(counts, edges=EDGES, n=200):
    """A wide table of `counts[year, class]`."""
    columns = {f"{edge:g}": counts[:, at] for at, edge in enumerate(edges)}
    return pl.DataFrame({"year": YEARS, "n": n, **columns})


def tables(seed=1):
    """Totals with a c.v. of 0.1, and 200 lengths a year from the survey and from the landings."""
    random, stock, made = np.random.default_rng(seed), true_stock(), {}
    for label in ("survey", "landings", "discards"):
        total = stock[label].sum(axis=1) if label == "survey" else stock[label] @ WEIGHTS
        value = total * random.lognormal(-0.005, 0.1, len(YEARS))
        made[f"data/{label}.csv"] = pl.DataFrame({"year": YEARS, "value": value, "cv": 0.1})
        counts = random.multinomial(200, stock[label] / stock[label].sum(axis=1, keepdims=True))
        made[f"data/{label}_lengths.csv"] = lengths_table(counts)
    return made


def length_project(folder, files=None, **replaced):
    """Write the project, with any top-level tables replaced, and give its folder."""
    folder.mkdir(parents=True, exist_ok=True)
    write_project(folder, deepcopy(SETTINGS) | replaced, tables() | (files or {}))
    return folder


def length_model(folder, *changes, files=None):
    """The project's model, after changes that are written as a scenario's are."""
    project = Project(length_project(folder, files))
    for change in changes:
        project = project.changed(change)
    return build(project)
