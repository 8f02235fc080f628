"""Simulated aged fish, small growth projects, and R's fit to the same fish."""

import subprocess
from pathlib import Path

import numpy as np
import polars as pl

from yearclass.models.base import build
from yearclass.spec.project import Project
from yearclass.spec.writing import write_project

TRUTH = {"linf": 60.0, "k": 0.3, "t0": -0.5, "sigma": 0.1}
REAL = {
    "perch": "data/growth/pacific_ocean_perch/pop_samples.csv",
    "hake": "data/growth/pacific_hake/survey-weight-at-age.csv",
}


def simulated_fish(count, seed=1, median_age=4.5, years=2, truth=TRUTH):
    """Fish taken at random from a lognormal age distribution, measured with a c.v. of 0.05."""
    random = np.random.default_rng(seed)
    ages = np.floor(random.lognormal(np.log(median_age), 0.5, count))
    median = truth["linf"] * (1 - np.exp(-truth["k"] * (ages - truth["t0"])))
    lengths = median * random.lognormal(0, np.sqrt(truth["sigma"] ** 2 + np.log(1.0025)), count)
    year = 2001 + random.integers(years, size=count)
    return pl.DataFrame({"year": year, "age": ages, "length": lengths})


def growth_project(folder, fish, files=None, units="cm", **tables):
    """Write a project for these fish, with any more top-level tables, and give its folder."""
    folder.mkdir(parents=True, exist_ok=True)
    stock = {"name": "Small stock", "length_units": units}
    settings = {"format": 1, "model": "growth", "stock": stock, **tables}
    write_project(folder, settings, {"data/samples.csv": fish, **(files or {})})
    return folder


def growth_model(folder, fish, files=None, units="cm", **tables):
    """The model of such a project."""
    return build(Project(growth_project(folder, fish, files, units, **tables)))


def estimates(fit, column="mode"):
    """A column of the growth parameters, by name."""
    return dict(fit.table("parameters").filter(group="growth")["parameter", column].rows())


def by_nls(file, age="age", length="length", sex="sex"):
    """`sex`, `linf`, `k` and `t0` from R's `nls` on log length."""
    command = ["Rscript", Path(__file__).with_name("growth_nls.R"), file, age, length, sex]
    return pl.read_csv(subprocess.check_output(command), schema_overrides={"sex": pl.String})


def beside_nls(reference, stock, folder):
    """Our mode and R's estimate of each parameter, for a real stock. R reads the original file."""
    import yearclass

    source = reference / REAL[stock]
    ours = estimates(yearclass.fit(yearclass.import_samples(source, folder).folder, mode=True))
    columns = ("Age_yrs", "Length_cm", "Sex") if stock == "hake" else ()
    names = {"F": "female", "M": "male", "1": "1", "2": "2"}
    theirs = {
        f"{name}[{names[row['sex']]}]": row[name]
        for row in by_nls(source, *columns).to_dicts()
        for name in ("linf", "k", "t0")
    }
    return {name: (ours[name], value) for name, value in theirs.items()}
