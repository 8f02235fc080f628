"""Simulate this example's catches and observations, and write them with the truth behind them.

Run it with `python simulate.py`. It replaces the tables in `data/`, and `truth.csv`.
"""

import shutil
import tempfile
from pathlib import Path

import numpy as np
import polars as pl

import yearclass

HERE = Path(__file__).resolve().parent
SEED = 2002
YEARS = np.arange(1975, 2003)
INDICES = {"survey": (range(1992, 2003), 0.15), "cpue": (range(1990, 2002), 0.1)}
COMPOSITIONS = {"survey_ages": range(1992, 2003), "trawl_ages": range(1995, 2002)}
CLASSES = [f"{sex}{age}{'+' * (age == 19)}" for sex in "MF" for age in range(3, 20)]


def truth(random: np.random.Generator) -> dict[str, float]:
    """The value of every estimated parameter."""
    strengths = random.lognormal(0, 0.6, 24)
    values = {
        "b0": 37000,
        "q[survey]": 0.1,
        "q[cpue]": 3e-5,
        "selectivity_a50[trawl, female]": 8,
        "selectivity_ato95[trawl, female]": 4,
        "selectivity_a50[trawl, male]": 7,
        "selectivity_ato95[trawl, male]": 3.5,
        "selectivity_height[trawl, male]": 1.3,
    }
    for year, strength in enumerate(strengths / strengths.mean(), start=1975):
        values[f"ycs_free[{year}]"] = strength
    for age in range(3, 16):
        values[f"selectivity[survey, male, {age}]"] = 0.8 + 0.003 * (age - 3) ** 2
        if age != 11:
            values[f"selectivity[survey, female, {age}]"] = 1 - 0.009 * (age - 11) ** 2
    return values


def write_observations(folder: Path, observed: dict[str, np.ndarray]) -> None:
    """Write each data set from its values, which run by year, then sex, then age."""
    for label, (years, cv) in INDICES.items():
        index = pl.DataFrame({"year": years, "value": observed[label], "cv": cv})
        index.with_columns(pl.col("value").round_sig_figs(4)).write_csv(folder / f"{label}.csv")
    for label, years in COMPOSITIONS.items():
        rows = observed[label].reshape(len(years), -1)
        ages = pl.DataFrame((rows / rows.sum(axis=1, keepdims=True)).round(5), CLASSES)
        ages.insert_column(0, pl.Series("year", years)).write_csv(folder / f"{label}.csv")


def main() -> None:
    random = np.random.default_rng(SEED)
    values = truth(random)
    trend = np.interp(YEARS, [1975, 1986, 1990, 1995, 2002], [200, 500, 1200, 3600, 2900])
    catch = pl.DataFrame({"year": YEARS, "catch": (trend * random.lognormal(0, 0.12, 28)).round()})
    catch.cast(pl.Int64).write_csv(HERE / "data" / "catch.csv")

    # The model needs tables of the right shape before it can say what they should hold.
    sizes = {label: len(years) for label, (years, _) in INDICES.items()}
    sizes |= {label: len(years) * len(CLASSES) for label, years in COMPOSITIONS.items()}
    with tempfile.TemporaryDirectory() as scratch:
        project = shutil.copytree(HERE, Path(scratch) / "hake")
        write_observations(project / "data", {label: np.ones(n) for label, n in sizes.items()})
        fits = yearclass.fit(project, at=values).table("fits")

    observed = {}
    for label in sizes:
        expected, sd = fits.filter(dataset=label)["expected", "dispersion"].to_numpy().T
        observed[label] = expected * random.lognormal(-(sd**2) / 2, sd)
    write_observations(HERE / "data", observed)
    table = pl.DataFrame({"parameter": list(values), "value": map(float, values.values())})
    table.with_columns(pl.col("value").round_sig_figs(6)).write_csv(HERE / "truth.csv")


if __name__ == "__main__":
    main()
