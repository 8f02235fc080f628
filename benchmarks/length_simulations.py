"""Malagoli's two tests of the length model on simulated data, for docs/validation.md.

    python benchmarks/length_simulations.py bias
    python benchmarks/length_simulations.py sample-size

Each fit's summary is kept in benchmarks/.length, so a run that is stopped carries on from there.
"""

import argparse
import runpy
import shutil
import tempfile
from pathlib import Path

import arviz_stats
import numpy as np
import polars as pl

from yearclass.models.base import build
from yearclass.models.fitting import estimate
from yearclass.spec.project import Project

HERE = Path(__file__).resolve().parent
EXAMPLE = HERE.parent / "examples" / "whiting"
KEPT = HERE / ".length"
SIMULATION = runpy.run_path(str(EXAMPLE / "simulate.py"))
LENGTHS = SIMULATION["LENGTHS"]
COMPOSITIONS = ("survey_lengths", "landings_lengths")
TABLE_3_3 = {
    "selectivity": {
        "survey": {"shape": "gamma", "mode": 27, "alpha": 3},
        "fishery": {
            "shape": "gamma",
            "mode": 25,
            "alpha": {"prior": "lognormal", "mean": 2.448, "cv": 0.202},
        },
    }
}
"""Her survey-only form has domes. The prior of alpha has a median of 2.4, and the truth is 3."""


def dome(mode: float, alpha: float) -> np.ndarray:
    return (LENGTHS / mode) ** (alpha - 1) * np.exp((alpha - 1) * (1 - LENGTHS / mode))


def summary(project: Project, truth: dict[str, float]) -> pl.DataFrame:
    """Each true value beside its posterior, with the fit's worst convergence on every row."""
    model = build(project)
    fit = estimate(model, cores=1)
    draws = {name: fit.samples(name) for name in truth}
    for label in COMPOSITIONS:
        if f"beta[{label}]" in model.parameters.slots:
            beta, n = fit.samples(f"beta[{label}]"), fit.table("fits").filter(dataset=label)["n"][0]
            draws[f"effective_n[{label}]"] = n * (1 + beta) / (n + beta)
    rows = [
        (name, truth.get(name), *np.quantile(values, [0.5, 0.025, 0.975]).tolist())
        for name, values in draws.items()
    ]
    free = [fit.samples(name) for name in model.parameters.free_names]
    return pl.DataFrame(
        rows, ["name", "truth", "median", "lower", "upper"], orient="row"
    ).with_columns(
        quantity=pl.col("name").str.split("[").list.first(),
        rhat=max(float(arviz_stats.rhat(values)) for values in free),
        ess=min(float(arviz_stats.ess(values)) for values in free),
        divergences=int(fit.draws["sample_stats"]["diverging"].sum()),
    )


def fitted(
    name: str, run: str, changes: dict, numbers: dict, seed: int, n: int = 100
) -> pl.DataFrame:
    """The summary of a fit to one simulated data set, whose samples are said to be of `n` fish."""
    file = KEPT / f"{name}.csv"
    if not file.exists():
        with tempfile.TemporaryDirectory() as scratch:
            folder = Path(scratch)
            shutil.copy(EXAMPLE / "assessment.toml", folder)
            (folder / "data").mkdir()
            SIMULATION["write_observations"](folder / "data", numbers, seed)
            for path in (folder / "data" / f"{label}.csv" for label in COMPOSITIONS):
                pl.read_csv(path).with_columns(n=n).write_csv(path)
            project = Project(folder).scenario(run).changed(changes)
            KEPT.mkdir(exist_ok=True)
            summary(project, SIMULATION["truth"](numbers)).write_csv(file.with_suffix(".part"))
        file.with_suffix(".part").rename(file)
    return pl.read_csv(file)


def bias(replicates: int) -> None:
    short = {"fit": {"chains": 2, "draws": 250, "warmup": 130}}
    forms = {
        "full": ("base", short, SIMULATION["true_stock"]()),
        "survey-only": (
            "survey_only",
            short | TABLE_3_3,
            SIMULATION["true_stock"](dome(25, 3), dome(27, 3)),
        ),
    }
    fits = pl.concat(
        fitted(f"{form}-{seed}", *case, seed).with_columns(form=pl.lit(form), seed=seed)
        for seed in range(1, replicates + 1)
        for form, case in forms.items()
    ).with_columns(error=pl.col("median") / pl.col("truth") - 1)
    ends = fits.filter(pl.col("name").str.contains("1997|2020")).with_columns(quantity="name")
    each = pl.concat([fits, ends]).group_by("form", "quantity", "seed", maintain_order=True)
    means = each.agg(
        pl.col("error").mean(),
        square=(pl.col("error") ** 2).mean(),
        covered=pl.col("truth").is_between("lower", "upper").mean(),
    )
    print(
        means.group_by("form", "quantity", maintain_order=True)
        .agg(
            bias=pl.col("error").mean(),
            se=pl.col("error").std() / np.sqrt(replicates),
            rmse=pl.col("square").mean().sqrt(),
            coverage=pl.col("covered").mean(),
        )
        .sort("form", maintain_order=True)
    )
    print(
        fits.unique(["form", "seed"])
        .group_by("form")
        .agg(
            median_rhat=pl.col("rhat").median(),
            worst_rhat=pl.col("rhat").max(),
            median_ess=pl.col("ess").median(),
            least_ess=pl.col("ess").min(),
            divergences=pl.col("divergences").sum(),
        )
    )


def sample_size() -> None:
    """The example's own data, whose samples are truly of 100 fish."""
    overdispersed = {"beta": {"start": 200, "bounds": [0, 1000]}}
    for likelihood, more in (("multinomial", {}), ("dirichlet-multinomial", overdispersed)):
        changes = {
            "composition": {label: {"likelihood": likelihood, **more} for label in COMPOSITIONS},
            "fit": {"chains": 2, "draws": 300},
        }
        right, wrong = (
            fitted(f"{likelihood}-{n}", "base", changes, SIMULATION["true_stock"](), 0, n)
            .with_columns(width=pl.col("upper") - pl.col("lower"))
            .with_columns(covered=pl.col("truth").is_between("lower", "upper"))
            for n in (100, 1000)
        )
        both = right.join(wrong, on="name", suffix="_1000", maintain_order="left")
        print(likelihood)
        print(
            both.drop_nulls("truth")
            .group_by("quantity", maintain_order=True)
            .agg(
                pl.col("covered", "covered_1000").mean(),
                shift=(pl.col("median_1000") / pl.col("median") - 1).abs().mean(),
                width_ratio=(pl.col("width_1000") / pl.col("width")).mean(),
            )
        )
        print(both.filter(quantity="effective_n").select("name", "median", "median_1000"))
        print(both.select("^(rhat|ess|divergences).*$").head(1))


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("test", choices=["bias", "sample-size"])
    parser.add_argument("--replicates", type=int, default=25)
    arguments = parser.parse_args()
    with pl.Config(tbl_rows=-1, float_precision=3, fmt_str_lengths=40):
        bias(arguments.replicates) if arguments.test == "bias" else sample_size()
