"""An imported stock fits as it is."""

import numpy as np
import polars as pl
import pytest
from typer.testing import CliRunner

import yearclass
from yearclass.cli.main import app
from yearclass.formats.lowestoft.project import describe


def mode(project):
    fit = yearclass.fit(project, mode=True)
    assert fit.provenance["mode"]["converged"]
    return lambda name: fit.tables["quantities"].filter(quantity=name)["mode"].to_numpy()


def test_a_simulated_stock_is_recovered(folder, simulated, tmp_path):
    arguments = ["import", "lowestoft", str(folder()), str(tmp_path / "project")]
    assert CliRunner().invoke(app, arguments, catch_exceptions=False).exit_code == 0
    estimate = mode(tmp_path / "project")
    np.testing.assert_allclose(estimate("ssb"), simulated.ssb, rtol=0.1)
    np.testing.assert_allclose(estimate("recruitment"), 1000 * simulated.numbers[:, 0], rtol=0.15)
    with pytest.raises(yearclass.YearclassError, match="already exists"):
        yearclass.import_lowestoft(tmp_path / "cod", tmp_path / "project")


def test_different_shares_of_f_and_m_before_spawning_are_averaged_and_noted(folder):
    settings, _, notes = describe(folder({"pf.dat": "F\n1 7\n2001 2012\n1 5\n3\n0\n"}))
    # M is about a quarter of the spawners' mortality, and a quarter of it comes before spawning.
    assert settings["spawning"]["through"] == pytest.approx(0.25 * 0.25, abs=0.02)
    assert "weighted mean" in notes[0]


def test_north_sea_cod_follows_sam(reference, tmp_path):
    source = reference / "data" / "ices" / "nscod"
    imported = yearclass.import_lowestoft(source, tmp_path / "cod")
    assert "2015 left out" in imported.notes[1]
    sam = pl.read_csv(source / "sam_summary.csv").filter(pl.col("year") <= 2014)
    ssb = mode(imported)("ssb")
    assert np.corrcoef(ssb, sam["ssb"])[0, 1] > 0.95
    assert np.mean(ssb / sam["ssb"].to_numpy()) == pytest.approx(1, abs=0.1)
