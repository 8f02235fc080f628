"""Do the 90% intervals cover the truth 90% of the time?

    python benchmarks/coverage.py FOLDER [REPLICATES]

Each replicate draws a stock from the priors of the tests' small age project, simulates its survey
and ages, and is fitted by MCMC. FOLDER keeps the results, so the same command carries on.
"""

import sys
from pathlib import Path

import polars as pl
from scipy.stats import binom, kstest

import yearclass

sys.path.append(str(Path(__file__).resolve().parent.parent / "tests"))
from support.projects import tiny_project

LEVEL = 0.9
CHANGES = {
    # Across these the catches leave the stock between about a third and nine tenths of B0.
    "stock": {"b0": {"bounds": [5000, 15000]}},
    "natural_mortality": {"m": {"prior": "lognormal", "mean": 0.3, "cv": 0.1}},
}


def main(folder: Path, replicates: int = 50) -> None:
    if not folder.exists():
        tiny_project(folder, CHANGES)
    found = yearclass.simulation(folder, replicates, truth="prior", level=LEVEL)
    rows = found.table("simulation")
    uniformity = {
        name: kstest(ranks["rank"], "uniform").pvalue
        for (name,), ranks in rows.group_by("parameter")
    }
    summary = found.table("simulation_summary").select(
        "parameter",
        "covered",
        "median_error",
        "rmse",
        uniform_ranks_p=pl.col("parameter").replace_strict(uniformity),
    )
    with pl.Config(tbl_rows=-1, float_precision=3, tbl_hide_dataframe_shape=True):
        print(summary)
    least, most = binom.interval(0.95, replicates, LEVEL)
    print(f"Correct intervals cover {least:.0f} to {most:.0f} of {replicates}, 19 times in 20.")
    for warning in found.provenance["warnings"]:
        print(f"Warning: {warning}")


if __name__ == "__main__":
    main(Path(sys.argv[1]), *map(int, sys.argv[2:]))
