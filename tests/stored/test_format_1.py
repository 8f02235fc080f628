"""What users stored in format 1 must open whole in every later release.

`format_1/` is a simulated project with the results that release 0.1.0 wrote for it. Never
regenerate it: a new format gets a folder of its own, and a migration.
"""

import shutil
from pathlib import Path

import numpy as np
import polars as pl
import pytest
from polars.testing import assert_frame_equal

import yearclass

STORED = Path(__file__).with_name("format_1")


@pytest.fixture
def project(tmp_path):
    return shutil.copytree(STORED, tmp_path / "format_1")


@pytest.mark.parametrize("table", ["objective", "parameters", "quantities", "fits", "risk"])
def test_its_tables_are_as_they_were_printed(project, table):
    found = yearclass.show(project, table)
    printed = pl.read_csv(STORED / "printed" / f"{table}.csv", infer_schema=False)
    printed = printed.with_columns(
        (pl.col(name) == "true")
        if found[name].dtype == pl.Boolean
        else pl.col(name).cast(found[name].dtype)
        for name in printed.columns
    )
    assert_frame_equal(found.select(printed.columns), printed)


def test_its_draws_and_provenance_open(project):
    fit = yearclass.load(project)
    median = fit.table("quantities").filter(quantity="ssb", year=2020)["median"].item()
    assert fit.samples("ssb[2020]").shape == (2, 50)
    assert np.median(fit.samples("ssb[2020]")) == pytest.approx(median)
    assert set(fit.draws.children) >= {"posterior", "sample_stats", "log_likelihood", "predictions"}
    assert (fit.provenance["version"], fit.provenance["seed"]) == ("0.1.0", 1)
    assert yearclass.load(project, "low_m").provenance["method"] == "mode"


def test_its_settings_still_mean_the_same_model(project):
    stored = yearclass.show(project, "objective")
    modes = dict(yearclass.show(project, "parameters")["parameter", "mode"].rows())
    assert_frame_equal(yearclass.fit(project, at=modes).table("objective"), stored, abs_tol=1e-6)
