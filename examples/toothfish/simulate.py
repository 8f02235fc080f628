"""Simulate this example's fish, and write them with the truth behind them.

Run it with `python simulate.py`. It replaces the tables in `data/`, and `truth.csv`. The curves are
the conditional age-at-length estimates in Table 1 of Hillary, Day and Haddon, and the numbers of
fish are those of their Macquarie Island samples. The age distributions and the ageing error are
made up.
"""

from pathlib import Path

import numpy as np
import polars as pl
from scipy.stats import lognorm

HERE = Path(__file__).resolve().parent
SEED = 2015
YEARS = np.arange(2000, 2016)
FISH = {"female": 2756, "male": 1921}
GROWTH = {
    "female": {"linf": 1.70, "k": 0.05, "t0": -1.50, "sigma": 0.15},
    "male": {"linf": 1.21, "k": 0.08, "t0": -1.23, "sigma": 0.15},
}
OBSERVATION_CV = 0.05
AGEING_CV = 0.05
READ_TWICE = 400
OLDEST = 45
STRENGTHS = np.random.default_rng(SEED).lognormal(0, 0.3, len(YEARS) + OLDEST)


def true_ages(years: np.ndarray, random: np.random.Generator) -> np.ndarray:
    """Whole ages: lognormal about a median of 7 to 11 years that drifts, times year-class strength.

    The strong and weak classes are what overdisperse the samples.
    """
    median = 9 + 2 * np.sin((years[:, None] - YEARS[0]) / 2.5)
    shares = np.diff(lognorm.cdf(np.arange(OLDEST + 2), 0.5, scale=median))
    shares *= STRENGTHS[years[:, None] - YEARS[0] + OLDEST - np.arange(OLDEST + 1)]
    return random.multinomial(1, shares / shares.sum(axis=1, keepdims=True)).argmax(axis=1)


def read(ages: np.ndarray, cv: float, random: np.random.Generator) -> np.ndarray:
    """Ages as one reader finds them."""
    return np.round(random.normal(ages, cv * ages)).clip(0).astype(int)


def catch(sex: str, count: int, ageing_cv: float, random: np.random.Generator) -> pl.DataFrame:
    """Fish taken at random, with their lengths in metres to the nearest millimetre."""
    curve, years = GROWTH[sex], np.sort(random.choice(YEARS, count))
    ages = true_ages(years, random)
    linf = random.lognormal(np.log(curve["linf"]), curve["sigma"], count)
    error = random.lognormal(0, np.sqrt(np.log1p(OBSERVATION_CV**2)), count)
    lengths = linf * (1 - np.exp(-curve["k"] * (ages - curve["t0"]))) * error
    return pl.DataFrame(
        {
            "year": years,
            "sex": sex,
            "age": read(ages, ageing_cv, random),
            "length": lengths.round(3),
        }
    )


def main() -> None:
    """Write the samples, the repeat readings and the truth."""
    random = np.random.default_rng(SEED)
    samples = pl.concat(catch(sex, count, AGEING_CV, random) for sex, count in FISH.items())
    samples.write_csv(HERE / "data" / "samples.csv")
    ages = true_ages(random.choice(YEARS, READ_TWICE), random)
    readings = {f"reader{number}": read(ages, AGEING_CV, random) for number in (1, 2)}
    pl.DataFrame(readings).write_csv(HERE / "data" / "readings.csv")
    truth = {f"{name}[{sex}]": value for sex in GROWTH for name, value in GROWTH[sex].items()}
    pl.DataFrame({"parameter": list(truth), "value": list(truth.values())}).write_csv(
        HERE / "truth.csv"
    )


if __name__ == "__main__":
    main()
