"""The growth models against the truth, R and the clock, and their bias under selective sampling.

PYTHONPATH=tests python benchmarks/growth.py toothfish|selection
PYTHONPATH=tests python benchmarks/growth.py real REFERENCE
"""

import sys
import tempfile
import time
from pathlib import Path

import numpy as np
import polars as pl
from scipy.special import expit

import yearclass
from support.growth import REAL, beside_nls, estimates, growth_model, simulated_fish
from yearclass import engines
from yearclass.analysis.health import verdict
from yearclass.models import fitting

FEMALES = {"linf": 1.7, "k": 0.05, "t0": -1.5, "sigma": 0.15}
FISH, REPLICATES = 8000, 4
MODELS = {
    "Length at age": {},
    "Individual Linf": {"method": "individual-linf"},
    "Age at length": {"method": "age-at-length"},
    "Age at length, `use_lengths = false`": {"method": "age-at-length", "use_lengths": False},
}


def evenly_by_class(lengths: np.ndarray) -> np.ndarray:
    """The same number from each 0.1 m class, as far as there are fish."""
    classes = (lengths * 10).astype(int)
    return 1 / np.maximum(np.bincount(classes), FISH // 10)[classes]


SAMPLING = {
    "Random": np.ones_like,
    "Logistic": lambda lengths: expit(np.log(19) * (lengths - 0.6) / 0.2),
    "Stratified": evenly_by_class,
}


def selection(scratch: Path) -> None:
    """The mean error of each model's mode, in percent, with its standard error."""
    print("| Sampling | Model | Linf | k | t0 (years) | sigma |\n|---|---|---|---|---|---|")
    for sampling, chance in SAMPLING.items():
        errors: dict[str, list[list[float]]] = {model: [] for model in MODELS}
        for seed in range(REPLICATES):
            stock = simulated_fish(20 * FISH, seed, median_age=9, truth=FEMALES)
            odds = chance(stock["length"].to_numpy())
            fish = stock.filter(
                np.random.default_rng([1, seed]).random(len(odds)) < FISH * odds / odds.sum()
            )
            for model, growth in MODELS.items():
                found = estimates(
                    fitting.estimate(growth_model(scratch, fish, growth=growth), "mode")
                )
                errors[model].append(
                    [
                        found[n] - v if n == "t0" else 100 * (found[n] / v - 1)
                        for n, v in FEMALES.items()
                    ]
                )
        for model, rows in errors.items():
            means, ses = np.mean(rows, axis=0), np.std(rows, axis=0, ddof=1) / REPLICATES**0.5
            cells = (f"{m:+.2f} ({s:.2f})" for m, s in zip(means, ses, strict=True))
            print(f"| {sampling} | {model} | {' | '.join(cells)} |", flush=True)


def toothfish(scratch: Path) -> None:
    """Whether each model's 95% intervals hold the example's truth."""
    folder = yearclass.example("toothfish", scratch / "toothfish")
    yearclass.run(folder, report=False)
    truth = pl.read_csv(folder / "truth.csv")
    for run in ("base", "individual_linf", "age_at_length"):
        fit = yearclass.load(folder, run)
        rows = truth.join(fit.table("parameters"), on="parameter")
        missed = rows.filter(~pl.col("value").is_between("lower", "upper"))["parameter"].to_list()
        print(run, verdict(fit).headline, "Outside their intervals:", missed)
    print(yearclass.show(folder, "fixed_k").head(1))


def sampling_seconds(scratch: Path, fish: pl.DataFrame) -> float:
    """The median CPU time of the sampler alone, over five seeds."""
    model = growth_model(scratch, fish)
    program, seconds = fitting.bind(model), []
    start = model.parameters.transform.unbounded(model.parameters.free_values({}))
    mode = engines.find_mode(program, start).x
    for seed in range(5):
        began = time.process_time()
        engines.sample(program, mode, engines.Sampling(seed=seed, cores=1))
        seconds.append(time.process_time() - began)
    return float(np.median(seconds))


def real(scratch: Path) -> None:
    """The mode against `nls`, and the time to sample all the hake against a tenth of them."""
    for stock in REAL:
        for name, (ours, r) in beside_nls(Path(sys.argv[2]), stock, scratch / stock).items():
            print(f"{stock} {name:13} {ours:9.5f}  nls {r:9.5f}  {ours / r - 1:+.4%}")
    hake = pl.read_csv(scratch / "hake/data/samples.csv")
    for fish in (hake.gather_every(10), hake):
        print(f"{fish.height} hake: {sampling_seconds(scratch / 'timed', fish):.2f} s of CPU")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as temporary:
        {"toothfish": toothfish, "selection": selection, "real": real}[sys.argv[1]](Path(temporary))
