"""An archive holds what it should, shows any change, and gives the same numbers elsewhere."""

import hashlib
import json
import os
import shutil
import subprocess
import sys
import zipfile
from importlib.metadata import version

import polars as pl
import pytest
from typer.testing import CliRunner

import yearclass
from support.projects import QUICK, TRUTH, tiny_project
from yearclass.cli.main import app
from yearclass.errors import InputError, YearclassError
from yearclass.results import storage
from yearclass.results.fit import extended

TOP = "Te Tai ā/"


def run(*arguments):
    return CliRunner().invoke(app, ["archive", *map(str, arguments)], catch_exceptions=False).stdout


@pytest.fixture(scope="module")
def fitted(tmp_path_factory):
    """MCMC with a seed that only the command gave, a scenario's mode, an evaluation and a study."""
    scenario = {"Low M": {"natural_mortality": {"m": 0.2}}}
    folder = tiny_project(tmp_path_factory.mktemp("archive") / TOP, QUICK, scenario=scenario)
    yearclass.fit(folder, seed=7)
    yearclass.fit(folder, "Low M", mode=True)
    yearclass.fit(folder, "truth", at=TRUTH)
    yearclass.retrospective(folder, peels=1, workers=1)
    return folder


@pytest.fixture(scope="module")
def archived(fitted, tmp_path_factory):
    return yearclass.archive(fitted, tmp_path_factory.mktemp("elsewhere") / "kept.zip")


@pytest.fixture
def project(fitted, tmp_path):
    """A copy with only the evaluated run, which is quick to archive."""
    others = shutil.ignore_patterns("base.nc", "Low_M*", "studies")
    return shutil.copytree(fitted, tmp_path / TOP, ignore=others)


def contents(path):
    with zipfile.ZipFile(path) as zipped:
        return {name.removeprefix(TOP): zipped.read(name) for name in zipped.namelist()}


def test_it_holds_inputs_results_programs_versions_and_seeds(fitted, archived):
    held = contents(archived)
    for name in ("assessment.toml", "data/catch.csv", "data/survey.csv", "results/base.nc"):
        assert held[name] == (fitted / name).read_bytes()
    assert (
        held["record/stan/age.stan"].decode() == yearclass.load(fitted).provenance["program_source"]
    )
    assert f"stanli=={version('stanli')}\n" in held["record/software/constraints.txt"].decode()
    runs = json.loads(held["record/runs.json"])["runs"]
    assert {(one["run"], one["method"], one["seed"]) for one in runs} == {
        ("base", "mcmc", 7),
        ("Low M", "mode", 1),
        ("truth", "evaluated", 1),
        ("base", "retrospective", 1),
    }
    table = pl.read_csv(held["record/tables/base/parameters.csv"])
    assert table["median"].equals(yearclass.show(fitted, "parameters")["median"])


def test_every_file_has_its_checksum_as_sha256sum_writes_it(archived):
    held = contents(archived)
    lines = held.pop("SHA256SUMS").decode().splitlines()
    assert lines == [f"{hashlib.sha256(content).hexdigest()}  {n}" for n, content in held.items()]
    assert "Every checksum is right" in run("--verify", archived)


def test_a_rerun_gives_the_same_numbers(archived):
    runs = yearclass.verify_archive(archived, rerun=True)
    assert runs["same"].to_list() == [True] * 4
    assert runs["numbers"].min() > 100


def test_unpacked_and_run_by_its_own_software_it_gives_the_same_numbers(archived, tmp_path):
    shutil.unpack_archive(archived, tmp_path)
    folder = tmp_path / TOP
    shutil.unpack_archive(next(folder.glob("record/software/*.whl")), tmp_path / "site", "zip")
    kept = yearclass.show(folder, "quantities", "truth")
    shutil.rmtree(folder / "results")
    script = f"import yearclass as y; y.fit('.', at={TRUTH}); print(y.resources.BUNDLED)"
    environment = {**os.environ, "PYTHONPATH": str(tmp_path / "site")}
    printed = subprocess.check_output([sys.executable, "-c", script], cwd=folder, env=environment)
    assert printed.decode().strip() == str(tmp_path / "site" / "yearclass" / "_bundled")
    assert yearclass.show(folder, "quantities").equals(kept)


def test_a_rerun_finds_a_result_that_its_inputs_do_not_give(project):
    fit = yearclass.load(project, "truth")
    nudged = fit.table("quantities").with_columns(pl.col("mode") * 1.0001)
    storage.save(extended(fit, {"quantities": nudged}), project / "results" / "truth.nc")
    done = CliRunner().invoke(app, ["archive", "--rerun", str(yearclass.archive(project))])
    assert "quantities, row 1, mode: 5000." in done.stdout
    assert "some numbers differ" in str(done.exception)


def test_a_changed_a_missing_and_an_added_file_are_each_named(archived, tmp_path):
    held = contents(archived) | {"data/catch.csv": b"year,catch\n", "data/more.csv": b""}
    del held["results/base.nc"]
    with zipfile.ZipFile(tmp_path / "altered.zip", "w") as zipped:
        for name, content in held.items():
            zipped.writestr(TOP + name, content)
    with pytest.raises(InputError) as raised:
        yearclass.verify_archive(tmp_path / "altered.zip")
    assert [problem.message.removeprefix(TOP) for problem in raised.value.problems] == [
        "data/catch.csv has been changed.",
        "data/more.csv has been added.",
        "results/base.nc is missing.",
    ]


@pytest.mark.parametrize("damage", [lambda b: b[:9000], lambda b: b[:500] + bytes(99) + b[599:]])
def test_a_damaged_zip_is_an_error(archived, tmp_path, damage):
    (tmp_path / "damaged.zip").write_bytes(damage(archived.read_bytes()))
    with pytest.raises(YearclassError, match="is damaged, or is not a yearclass archive"):
        yearclass.verify_archive(tmp_path / "damaged.zip")


@pytest.mark.parametrize(
    ("file", "old", "new", "stale"),
    [
        ("data/catch.csv", "2001,100", "2001,101", ["Low_M", "base", "truth", "retrospective"]),
        ("assessment.toml", "draws = 50", "draws = 60", ["base", "retrospective"]),
        ("assessment.toml", "m = 0.2", "m = 0.25", ["Low_M"]),
    ],
)
def test_results_older_than_their_inputs_are_refused(fitted, tmp_path, file, old, new, stale):
    project = shutil.copytree(fitted, tmp_path / TOP)
    (project / file).write_text((project / file).read_text().replace(old, new))
    with pytest.raises(InputError) as raised:
        yearclass.archive(project)
    assert [problem.file.stem.split("-")[0] for problem in raised.value.problems] == stale
    assert not (project / "archive").exists()


def test_stray_files_and_links_are_left_out_and_named(project, tmp_path):
    (tmp_path / "private.csv").write_text("not the project's")
    (project / "data" / "link.csv").symlink_to(tmp_path / "private.csv")
    for name in ("vessels.xlsx", ".hidden", "assessment.qmd", "data/notes.txt"):
        (project / name).write_text("text")
    with pytest.warns(UserWarning, match=r"left out of the archive: data/link.csv, vessels.xlsx\."):
        held = contents(yearclass.archive(project))
    assert {"assessment.qmd", "data/notes.txt"} <= held.keys()
    assert not {"data/link.csv", "vessels.xlsx", ".hidden"} & held.keys()


def test_a_document_older_than_the_results_is_named(project):
    (project / "report").mkdir()
    (project / "report" / "assessment.pdf").touch()
    os.utime(project / "report" / "assessment.pdf", (0, 0))
    with pytest.warns(UserWarning, match=r"older than the results: assessment\.pdf"):
        yearclass.archive(project)


def test_no_archive_is_ever_replaced_or_taken_into_another(project):
    first = yearclass.archive(project)
    assert run(project).startswith(f"Wrote {first.with_stem(first.stem + '-2')}")
    assert not any(name.endswith(".zip") for name in contents(first.with_stem(first.stem + "-2")))
    with pytest.raises(YearclassError, match="already exists"):
        yearclass.archive(project, first)


def test_a_project_with_no_results_is_refused(tmp_path):
    with pytest.raises(YearclassError, match="has no results to archive"):
        yearclass.archive(tiny_project(tmp_path))
