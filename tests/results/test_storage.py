"""Results are saved whole or not at all, and what cannot be opened is explained."""

import errno
import shutil
import signal
import subprocess
import sys
from pathlib import Path

import arviz_stats
import h5py
import numpy as np
import polars as pl
import pytest
import xarray as xr
from polars.testing import assert_frame_equal

import yearclass
from support.projects import QUICK, SETTINGS, TRUTH, tiny_project
from yearclass.results import storage


@pytest.fixture
def project(tiny_fitted, tmp_path):
    return Path(shutil.copytree(tiny_fitted, tmp_path / "copy"))


def test_the_posterior_covers_the_truth(tiny_fitted):
    parameters = yearclass.show(tiny_fitted, "parameters")
    for name, truth in TRUTH.items():
        lower, upper = parameters.filter(parameter=name)["lower", "upper"].row(0)
        assert lower < truth < upper < 2 * lower


def test_arviz_opens_a_run_as_it_is(tiny_fitted):
    with xr.open_datatree(tiny_fitted / "results" / "base.nc") as tree:
        assert tree.posterior["ssb"].dims == ("chain", "draw", "year")
        median = tree.posterior["ssb"].sel(year=2020).median().item()
        assert arviz_stats.rhat(tree, var_names=["b0"])["b0"] < 1.01
    assert (
        yearclass.show(tiny_fitted, "quantities").filter(quantity="ssb", year=2020)["median"].item()
        == median
    )


def test_awkward_labels_survive_and_make_no_path(tmp_path):
    name = "../Māori 50% <b> $x$ [1], a/b"
    folder = tiny_project(
        tmp_path / "a ā",
        QUICK | {"scenario": {name: {}}},
        index={name: SETTINGS["index"]["survey"]},
    )
    fit = yearclass.fit(folder, name)
    assert [path.parent for path in tmp_path.rglob("*.nc")] == [folder / "results"]
    opened = yearclass.load(folder, name)
    assert list(opened.tables) == list(fit.tables)
    for table in fit.tables:
        assert_frame_equal(
            opened.table(table),
            fit.table(table).with_columns(pl.selectors.float().fill_nan(None)),
            check_dtypes=False,
        )
    np.testing.assert_array_equal(opened.samples(f"q[{name}]"), fit.samples(f"q[{name}]"))


KILLED_WHILE_WRITING = """
import os, pathlib, signal, sys, yearclass

def write_half(path, content):
    with path.open("wb") as stream:
        stream.write(content[: len(content) // 2])
    os.kill(os.getpid(), signal.SIGKILL)

pathlib.Path.write_bytes = lambda path, content, write=pathlib.Path.write_bytes: (
    write_half if path.parent.name == "results" else write
)(path, content)
yearclass.fit(sys.argv[1], mode=True)
"""


def test_a_kill_while_writing_leaves_the_earlier_results(project):
    before = yearclass.show(project, "quantities")
    killed = subprocess.run([sys.executable, "-c", KILLED_WHILE_WRITING, project], check=False)
    assert killed.returncode == -signal.SIGKILL
    assert any(path.stat().st_size for path in (project / "results").glob(".*.partial"))
    assert_frame_equal(yearclass.show(project, "quantities"), before)
    assert yearclass.fit(project, mode=True).provenance["method"] == "mode"


def test_a_full_disk_leaves_the_earlier_results(project, monkeypatch):
    fit, path = yearclass.load(project), project / "results" / "base.nc"
    before = path.read_bytes()

    def fill(scratch, content):
        scratch.write_text("half")
        raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr(Path, "write_bytes", fill)
    with pytest.raises(yearclass.YearclassError, match=r"No space left.*unchanged"):
        storage.save(fit, path)
    assert path.read_bytes() == before
    assert list(path.parent.glob(".*.partial")) == []


def test_two_commands_at_once_leave_one_whole_result(project):
    command = [sys.executable, "-m", "yearclass", "fit", project]
    fits = [
        subprocess.Popen([*command, *flags], stdout=subprocess.DEVNULL)
        for flags in (["--mode"], ["--at", "start"])
    ]
    assert [fit.wait() for fit in fits] == [0, 0]
    fit = yearclass.load(project)
    at_start = fit.table("parameters").filter(parameter="b0")["mode"].item() == pytest.approx(8000)
    assert fit.provenance["method"] == ("evaluated" if at_start else "mode")


@pytest.mark.parametrize(
    "damage",
    [
        lambda b: b"",
        lambda b: b[: len(b) // 2],
        lambda b: b[: len(b) // 2] + bytes(3000) + b[len(b) // 2 + 3000 :],
    ],
    ids=["empty", "cut short", "overwritten within"],
)
def test_a_damaged_file_is_named(project, damage):
    path = project / "results" / "base.nc"
    path.write_bytes(damage(path.read_bytes()))
    with pytest.raises(yearclass.YearclassError, match=r"base\.nc is damaged"):
        yearclass.load(project)


def test_a_newer_file_asks_for_an_upgrade(project):
    with h5py.File(project / "results" / "base.nc", "r+") as stored:
        stored.attrs["yearclass_format"] = 2
    with pytest.raises(yearclass.YearclassError, match=r"format 2.*Upgrade"):
        yearclass.load(project)
