"""Simulate this example's observations, and write them with the truth behind them.

Run it with `python simulate.py`. It replaces the tables in `data/`, and `truth.csv`. The stock is
worked out here and not by yearclass, so a fit to these data also tests the model's equations.
The values are those of Table 3.2 of Malagoli (2023), and her series of fishing mortality. She
does not list her recruits, so these are drawn.
"""

from pathlib import Path

import numpy as np
import polars as pl
from scipy.special import expit
from scipy.stats import norm

HERE = Path(__file__).resolve().parent
SEED = 2023
YEARS = np.arange(1997, 2021)
EDGES = np.arange(1, 54)
LENGTHS = EDGES + 0.5
GROWTH = {"linf": 53.0, "k": 0.2, "growth_cv": 0.1}
TONNES = 0.008 * LENGTHS**3.0669 / 1e6
F = np.array(
    [
        [0.20, 0.21, 0.32, 0.55, 0.59, 0.91, 0.97, 1.02, 1.05, 0.86, 0.88, 0.59],
        [0.67, 0.69, 0.45, 0.69, 0.61, 0.51, 0.51, 0.70, 0.71, 0.94, 1.00, 0.62],
    ]
).ravel()
RECRUITS = 6e8 * np.random.default_rng(SEED).lognormal(-0.125, 0.5, len(YEARS))
SURVIVORS = {2: 1e9, 3: 9e8, 4: 5e8, 5: 2e8, 6: 7e7}
"""The first year's fish, by age."""
FISHERY = expit(0.25 * (LENGTHS - 18))
SURVEY = 0.9 * expit(0.4 * (LENGTHS - 12))
"""Catchability times selectivity."""
LOG_SD = 0.3
SAMPLE_SIZE = 100


def spread(mean: float, sd: float) -> np.ndarray:
    """The share of normally spread fish in each class. The end classes take the tails."""
    return np.diff(norm.cdf([-np.inf, *EDGES[1:], np.inf], mean, sd))


def true_stock(fishery: np.ndarray = FISHERY, survey: np.ndarray = SURVEY) -> dict[str, np.ndarray]:
    """Numbers `[year, class]` in the stock, the survey, the landings and the discards."""
    linf, k, cv = GROWTH.values()
    grown = linf - (linf - LENGTHS) * np.exp(-k)
    growth = np.column_stack([spread(length, cv * length) for length in grown])
    at_age = {age: linf * (1 - np.exp(-k * age)) for age in SURVIVORS}
    numbers = sum(SURVIVORS[age] * spread(mean, cv * mean) for age, mean in at_age.items())
    natural = 0.1 * (1000 * TONNES) ** -0.3
    stock, catch = [], []
    for f, recruits in zip(F, RECRUITS, strict=True):
        numbers = numbers + recruits * spread(10.5, 1)
        total = natural + f * fishery
        stock.append(numbers)
        catch.append(numbers * f * fishery / total * (1 - np.exp(-total)))
        numbers = growth @ (numbers * np.exp(-total))
    landed = expit(0.3 * (LENGTHS - 30))
    return {
        "stock": np.array(stock),
        "survey": stock * survey,
        "landings": catch * landed,
        "discards": catch * (1 - landed),
    }


def truth(numbers: dict[str, np.ndarray]) -> dict[str, float]:
    """Growth, and each year's SSB, fishing mortality and recruitment."""
    ssb = numbers["stock"] @ (TONNES * expit(0.14 * (LENGTHS - 40)))
    series = {"ssb": ssb, "fishing_mortality": F, "recruitment": RECRUITS}
    return GROWTH | {
        f"{name}[{year}]": float(value)
        for name, values in series.items()
        for year, value in zip(YEARS, values, strict=True)
    }


def write_observations(folder: Path, numbers: dict[str, np.ndarray], seed: int) -> None:
    """Write lognormal totals and multinomial length frequencies."""
    random = np.random.default_rng([SEED, seed])
    for label in ("survey", "landings", "discards"):
        errors = random.lognormal(-(LOG_SD**2) / 2, LOG_SD, len(YEARS))
        totals = (numbers[label] @ TONNES * errors).round().astype(int)
        pl.DataFrame({"year": YEARS, "value": totals}).write_csv(folder / f"{label}.csv")
    for label in ("survey", "landings"):
        shares = numbers[label] / numbers[label].sum(axis=1, keepdims=True)
        counts = dict(zip(map(str, EDGES), random.multinomial(SAMPLE_SIZE, shares).T, strict=True))
        table = pl.DataFrame({"year": YEARS, "n": SAMPLE_SIZE, **counts})
        table.write_csv(folder / f"{label}_lengths.csv")


def main() -> None:
    numbers = true_stock()
    write_observations(HERE / "data", numbers, seed=0)
    values = truth(numbers)
    table = pl.DataFrame({"parameter": list(values), "value": list(values.values())})
    table.with_columns(pl.col("value").round_sig_figs(6)).write_csv(HERE / "truth.csv")


if __name__ == "__main__":
    main()
