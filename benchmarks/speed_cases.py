"""The projects that `speed.py` measures."""

import os
import shutil
from pathlib import Path

import numpy as np
import polars as pl

import yearclass
from yearclass.models.base import build
from yearclass.models.fitting import outputs_at
from yearclass.resources import BUNDLED
from yearclass.spec.project import Project
from yearclass.spec.writing import write_project

REFERENCE = Path(os.environ.get("YEARCLASS_REFERENCE", BUNDLED.parent / "shared"))
IMPORTED = {"hake": "hak1_2018", "ling": "lin56_2018", "sbw": "sbw_campbell"}
EXAMPLES = {"length": ("whiting", "base"), "age-at-length": ("toothfish", "age_at_length")}
SIZES = {
    "usual": (40, 2),
    "decade": (10, 2),
    "century": (100, 2),
    "years": (400, 2),
    "data-sets": (40, 20),
}
"""The years and data sets of the simulated stocks."""
SHORT_FIT = {"warmup": 40, "draws": 500, "max_depth": 3}
"""For their peak memory, which depends on the draws that are kept and not on how good they are."""


def project(case: str, folder: Path) -> Project:
    """The case, written afresh into `folder`."""
    shutil.rmtree(folder, ignore_errors=True)
    if case in IMPORTED:
        yearclass.import_casal(REFERENCE / "data" / "casal" / IMPORTED[case], folder)
    elif case in EXAMPLES:
        name, run = EXAMPLES[case]
        return Project(yearclass.example(name, folder)).scenario(run)
    else:
        _simulate(folder, *SIZES[case])
    return Project(folder)


def _simulate(folder: Path, n_years: int, n_sets: int) -> None:
    """Two sexes of 30 ages, and surveys that each give an index and ages in every year."""
    years, ages = np.arange(2020 - n_years, 2020), np.arange(1, 31)
    surveys = [f"survey{number}" for number in range(n_sets // 2)]
    ogive = {
        "shape": "logistic",
        "a50": {"start": 5, "bounds": [1, 15]},
        "ato95": {"start": 3, "bounds": [0.5, 10]},
    }
    q = {"start": 0.2, "prior": "lognormal", "mean": 0.2, "cv": 0.5}
    settings = {
        "format": 1,
        "model": "age",
        "fit": SHORT_FIT,
        "stock": {
            "name": "Simulated stock",
            "years": [years[0], years[-1]],
            "ages": [1, 30],
            "categories": ["male", "female"],
            "b0": {"start": 50000, "bounds": [10000, 500000], "prior": "uniform-log"},
        },
        "natural_mortality": {"m": 0.2},
        "maturity": {"shape": "logistic", "a50": 6, "ato95": 3},
        "growth": {"linf": 100, "k": 0.2, "t0": 0, "cv": 0.1},
        "weight": {"a": 1e-8, "b": 3},
        "recruitment": {"steepness": 0.8},
        "ycs": {"years": [years[0], years[-5]], "cv": 0.6},
        "selectivity": dict.fromkeys(["trawl", *surveys], ogive),
        "fishery": {"trawl": {"selectivity": "trawl"}},
        "index": {s: {"file": f"data/{s}.csv", "selectivity": s, "q": q} for s in surveys},
        "composition": {
            f"{s}_ages": {"file": f"data/{s}_ages.csv", "selectivity": s} for s in surveys
        },
    }

    def write(expected: dict[str, np.ndarray]) -> None:
        random = np.random.default_rng(1)
        tables = {"data/catch.csv": pl.DataFrame({"year": years, "catch": 2000})}
        for survey in surveys:
            index = expected.get(survey, 1.0) * random.lognormal(0, 0.2, (1, n_years))
            shares = expected.get(f"{survey}_ages", np.full(n_years * 30, 1 / 30))
            counts = random.multinomial(100, shares.reshape(n_years, 30))
            tables[f"data/{survey}.csv"] = pl.DataFrame(
                {"year": years, "value": index[0], "cv": 0.2}
            )
            tables[f"data/{survey}_ages.csv"] = pl.DataFrame(
                {"year": years, "n": 100, **{str(age): counts[:, age - 1] for age in ages}}
            )
        shutil.rmtree(folder, ignore_errors=True)
        folder.mkdir(parents=True)
        write_project(folder, settings, tables)

    # Placeholders first, so that the model itself can say what it expects at its starting values.
    write({})
    model = build(Project(folder))
    write(dict(model.observations.split(outputs_at(model, {})["expected"])))
