"""The curves and the test, against R's `lm`, `optim` and `lowess`."""

import shutil
import subprocess
from pathlib import Path

import numpy as np
import polars as pl
import pytest
from polars.testing import assert_frame_equal

from yearclass.workflow.recruitment import recruitment

pytestmark = pytest.mark.skipif(not shutil.which("Rscript"), reason="Rscript is not installed")


def assert_matches_r(files):
    script = Path(__file__).with_name("stock_recruit.R")
    expected = pl.read_csv(subprocess.check_output(["Rscript", script, *files]))
    result = recruitment(files)
    for ours, columns in (
        (result.ycs, ["series", "curve", "ycs"]),
        (result.table.drop_nulls("delta_aic"), ["series", "curve", "n", "sigma", "delta_aic"]),
    ):
        theirs = expected.select(columns)
        theirs = theirs if "ycs" in columns else theirs.unique(maintain_order=True)
        assert_frame_equal(ours.select(columns), theirs, rel_tol=1e-6, abs_tol=1e-5)
    return result.table


def test_ten_ices_stocks(reference):
    table = assert_matches_r(sorted((reference / "data" / "recruitment").glob("*.csv")))
    assert table.height == 30
    discarded = table.drop_nulls("discarded").select("series", "curve").rows()
    assert ("codWB", "ricker") in discarded
    assert sum(curve == "beverton-holt" for _, curve in discarded) == 4


def test_simulated_stocks_short_long_and_with_tied_biomass(tmp_path):
    random = np.random.default_rng(1)
    for n, decimals in ((8, 3), (25, 3), (40, -1), (150, 3)):
        ssb = random.uniform(10, 100, n).round(decimals)
        recruits = ssb / (0.3 + 0.01 * ssb) * random.lognormal(0, 0.5, n)
        stock = {"year": 1850 + np.arange(n), "ssb": ssb, "recruits": recruits, "recruit_age": 0}
        pl.DataFrame(stock).write_csv(tmp_path / f"years{n}.csv")
    assert_matches_r(sorted(tmp_path.glob("*.csv")))
