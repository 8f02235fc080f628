"""Files that R wrote, read without R."""

import gzip
import random
from pathlib import Path

import pytest

import yearclass
from support.projects import tables, tiny_project
from yearclass import InputError
from yearclass.data import Column, TableOptions, limits, read_by_class, read_table
from yearclass.r import read_frames
from yearclass.r.serial import serialize
from yearclass.r.values import encode

CATCH = {"year": [2003, 2002, 2001], "fishery": ["Kōura"] * 3, "catch": [1.5, None, 1e6]}


@pytest.fixture(scope="module")
def files(rscript, tmp_path_factory):
    folder = tmp_path_factory.mktemp("files")
    rscript(Path(__file__).with_name("files.R"), folder)
    return folder


@pytest.mark.parametrize("name", ["gzip", "bzip2", "xz", "plain", "ascii", "old"])
def test_each_form_of_rds(files, name):
    assert read_frames(files / f"{name}.rds")[""].to_dict(as_series=False) == CATCH


def test_the_tables_of_a_workspace_are_found_by_name(files):
    assert list(read_frames(files / "all.RData")) == ["ages", "stock$catch"]
    options = TableOptions(sheet="stock$catch")
    years = read_table(files / "all.RData", [Column("year", "year")], options)
    assert years["year"].to_list() == CATCH["year"]


def test_a_matrix_by_year_and_age(files):
    keys, options = [Column("year", "year")], TableOptions(sheet="ages")
    read = read_by_class(files / "all.RData", "age", Column("value"), keys, options)
    assert read.filter(year=2002).sort("age")["age", "value"].rows() == [(3, 2), (4, 4), (5, 6)]


def test_code_in_a_file_is_not_run(files, rscript, monkeypatch):
    monkeypatch.chdir(files)
    with pytest.raises(InputError, match="an object that cannot be read"):
        read_frames("trap.RData")
    assert not Path("sprung").exists()
    rscript("-e", "load('trap.RData'); class(trap)")
    assert Path("sprung").exists()


@pytest.mark.parametrize(("name", "message"), [("model", "no data frame"), ("long", "the limit")])
def test_what_is_no_table_is_refused(files, name, message):
    with pytest.raises(InputError, match=rf"{name}\.rds.*{message}"):
        read_frames(files / f"{name}.rds")


def test_a_file_that_is_cut_short_is_refused(files, tmp_path):
    whole = (files / "plain.rds").read_bytes()
    for length in [0, *random.Random(1).sample(range(len(whole)), 40), len(whole) - 1]:
        (tmp_path / "cut.rds").write_bytes(whole[:length])
        with pytest.raises(InputError, match="damaged"):
            read_frames(tmp_path / "cut.rds")


def test_a_file_that_unpacks_past_the_limit_is_refused(tmp_path, monkeypatch):
    monkeypatch.setattr(limits, "MAX_FILE_BYTES", 10_000)
    (tmp_path / "large.rds").write_bytes(gzip.compress(bytes(100_000)))
    with pytest.raises(InputError, match="unpacks to over"):
        read_frames(tmp_path / "large.rds")


def test_a_project_reads_rds_with_no_r_installed(tmp_path, monkeypatch):
    monkeypatch.setenv("PATH", "")
    folder = tiny_project(tmp_path, {"index": {"survey": {"file": "data/survey.rds"}}})
    survey = tables()["data/survey.csv"]
    (folder / "data/survey.rds").write_bytes(gzip.compress(serialize(encode(survey))))
    fits = yearclass.fit(folder, at="start").table("fits")
    assert fits.filter(dataset="survey")["observed"].to_list() == survey["value"].to_list()
