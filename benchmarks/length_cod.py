"""The length model on Eastern Bering Sea Pacific cod, beside Stock Synthesis's assessment.

    python benchmarks/length_cod.py [--mode]

It reads the reference data at ../shared, or at $YEARCLASS_REFERENCE. The project and its fits are
kept in benchmarks/.length/cod, and a fit that still stands is not repeated.
"""

import argparse
import os
from pathlib import Path

import numpy as np
import polars as pl

import yearclass
from yearclass.models.base import build
from yearclass.models.provenance import is_current
from yearclass.results import storage
from yearclass.spec.project import Project
from yearclass.spec.writing import write_project

HERE = Path(__file__).resolve().parent
DATA = Path(os.environ.get("YEARCLASS_REFERENCE", HERE.parents[1] / "shared")) / "data"
FOLDER = HERE / ".length" / "cod"


def between(lower: float, start: float, upper: float, prior: str = "uniform") -> dict:
    return {"start": start, "bounds": [lower, upper], "prior": prior}


SURVEY = {"selectivity": "survey", "through": 0.5}
SETTINGS = {
    "format": 1,
    "model": "length",
    "stock": {
        "name": "Eastern Bering Sea Pacific cod",
        "years": [1977, 2022],
        "lengths": [0.5, 117.5],
        "bin_width": 3,
    },
    "growth": {
        "linf": between(80, 120, 250),
        "k": between(0.03, 0.15, 0.5),
        "cv": between(0.05, 0.3, 1),
        "cv_of": "increment",
    },
    # Weight, M and maturity are Stock Synthesis's.
    "weight": {"a": 5.40706e-6, "b": 3.19601, "units": "kg"},
    "natural_mortality": {"m": 0.347},
    "maturity": {"l50": 58, "slope": 0.132},
    "recruitment": {
        "mean_length": between(1, 8, 25),
        "sd_length": between(1.5, 3, 10),
        "bounds": [1e6, 1e11],
        "prior": "lognormal",
        "mean": between(1e7, 4e8, 1e10, "uniform-log"),
        "sigma": between(0.2, 0.7, 2),
    },
    "initial": {
        "survivors": between(1e7, 4e8, 1e10, "uniform-log"),
        "min_length": 18.5,
        "decline": between(-0.05, 0.05, 0.3),
    },
    "selectivity": {
        "fishery": {"l50": between(30, 55, 90), "slope": between(0.02, 0.15, 1)},
        "survey": {"l50": between(5, 17, 50), "slope": between(0.02, 0.4, 2)},
    },
    "fishing": {
        "selectivity": "fishery",
        "f": between(0.01, 0.2, 2),
        "sigma": between(0.1, 0.25, 2),
    },
    "index": {
        "catch": {"file": "data/catch.csv", "fishery": "catch", "cv": 0.05},
        "survey": {
            "file": "data/survey.csv",
            "measure": "numbers",
            "q": between(0.05, 1, 20, "uniform-log"),
            "process_cv": between(0, 0.15, 1),
            **SURVEY,
        },
    },
    "composition": {
        "fishery_lengths": {"file": "data/fishery_lengths.csv", "fishery": "catch"},
        "survey_lengths": {
            "file": "data/survey_lengths.csv",
            "likelihood": "dirichlet-multinomial",
            "theta": between(0.01, 0.5, 100, "uniform-log"),
            **SURVEY,
        },
    },
    "scenario": {
        "survey_only": {
            "why": "The survey alone, from its first year.",
            "drop": ["catch", "fishery_lengths"],
            "stock": {"years": [1982, 2022]},
            "index": {"survey": {"q": 1}},
            # Logistic curves through the rising limbs of Stock Synthesis's selectivities.
            "selectivity": {
                "survey": {"l50": 16.2, "slope": 0.55},
                "fishery": {"l50": 58, "slope": {"prior": "lognormal", "mean": 0.16, "cv": 0.2}},
            },
        }
    },
}


def tables() -> dict[str, pl.DataFrame]:
    def read(name: str) -> pl.DataFrame:
        return pl.read_csv(DATA / "length" / "ebs_pcod" / f"{name}.csv", infer_schema_length=None)

    index = read("survey_index").select(
        "year", value=1000 * pl.col("index"), cv=((pl.col("se_log") ** 2).exp() - 1).sqrt()
    )
    return {
        "data/catch.csv": read("catch").rename({"catch_t": "value"}),
        "data/survey.csv": index,
        "data/fishery_lengths.csv": read("fishery_length_comp"),
        "data/survey_lengths.csv": read("survey_length_comp"),
    }


def stock_synthesis() -> pl.DataFrame:
    """`year` and `theirs`: the SSB of both sexes, from the derived quantities of Report.sso."""
    lines = (DATA / "ss3" / "ebs_pcod" / "Report.sso").read_text().splitlines()
    cells = [line.split() for line in lines if line.startswith(("SSB_19", "SSB_20"))]
    return pl.DataFrame([{"year": int(c[0][4:]), "theirs": float(c[1])} for c in cells])


def main(mode: bool) -> None:
    FOLDER.mkdir(parents=True, exist_ok=True)
    write_project(FOLDER, SETTINGS, tables())
    for run in ("base", "survey_only"):
        model, path = build(Project(FOLDER).scenario(run)), storage.run_path(FOLDER, run)
        method = "mode" if mode else "mcmc"
        if not (path.exists() and is_current(storage.read_provenance(path), model, method)):
            yearclass.fit(FOLDER, run, mode=mode)
        fit = yearclass.load(FOLDER, run)
        ssb = fit.table("quantities").filter(quantity="ssb").join(stock_synthesis(), on="year")
        ssb = ssb.select("year", "theirs", "lower", "upper", ours=pl.coalesce("median", "mode"))
        print(run, fit.provenance["mode"], fit.provenance.get("sampling"))
        named = fit.table("parameters").filter(pl.col("parameter") == pl.col("family"))
        print(named["parameter", "mode", "median", "lower", "upper"])
        print(ssb.filter(pl.col("year") % 5 == 2))
        for first in sorted({ssb["year"].min(), 1982}):
            ours, theirs = ssb.filter(pl.col("year") >= first)["ours", "theirs"].to_numpy().T
            correlation, ratio = np.corrcoef(ours, theirs)[0, 1], np.mean(ours / theirs)
            print(f"From {first}: correlation {correlation:.3f}, mean ratio {ratio:.2f}")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--mode", action="store_true", help="stop at the mode")
    with pl.Config(tbl_rows=-1, fmt_str_lengths=40):
        main(parser.parse_args().mode)
