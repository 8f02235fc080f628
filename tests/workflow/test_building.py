"""`write_project`."""

import tomllib

import numpy as np
import polars as pl
import pytest

import yearclass
from support.projects import SETTINGS, tables, tiny_project
from yearclass import InputError, YearclassError


def settings_of(folder):
    return tomllib.loads((folder / "assessment.toml").read_text(encoding="utf-8"))


def contents(folder):
    return {file: file.read_bytes() for file in folder.rglob("*") if file.is_file()}


def test_a_new_project(tmp_path):
    named = {name.removeprefix("data/")[:-4]: frame for name, frame in tables().items()}
    settings = {key: value for key, value in SETTINGS.items() if key != "format"}
    made = yearclass.write_project(tmp_path / "new", settings, named)
    assert settings_of(made.folder) == SETTINGS
    assert pl.read_csv(made.folder / "data/survey.csv").equals(named["survey"])
    assert yearclass.check(made).runs["run"].to_list() == ["base"]
    with pytest.raises(YearclassError, match="already exists"):
        yearclass.write_project(made, settings, named)


def test_a_faulty_project_is_not_written(tmp_path):
    with pytest.raises(InputError, match='Did you mean "steepness"') as raised:
        yearclass.write_project(
            tmp_path / "new", SETTINGS | {"recruitment": {"steepnes": 1}}, tables()
        )
    assert raised.value.problems[0].file == tmp_path / "new/assessment.toml"
    assert not any(tmp_path.iterdir())


def test_an_update_changes_only_what_is_given(tmp_path):
    folder = tiny_project(tmp_path)
    file = folder / "assessment.toml"
    file.write_text("# Agreed in 2019\n" + file.read_text().replace("m = 0.3", "m = 0.3 # Tags"))
    second = {"file": "data/second.csv", "selectivity": "trawl", "q": 0.2}
    changes = {
        "model": "age",
        "natural_mortality": {"m": np.float64(0.25)},
        "stock": {"b0": {"start": 9000}},
        "ycs": None,
        "index": {"second": second},
        "drop": ["trawl_ages"],
        "scenario": {"steep": {"why": "A test.", "recruitment": {"steepness": 1}}},
        "retrospective": {},
    }
    yearclass.write_project(folder, changes, {"second": tables()["data/survey.csv"]}, update=True)
    expected = {
        key: value for key, value in SETTINGS.items() if key not in ("ycs", "composition")
    } | {
        "natural_mortality": {"m": 0.25},
        "stock": SETTINGS["stock"] | {"b0": SETTINGS["stock"]["b0"] | {"start": 9000}},
        "index": SETTINGS["index"] | {"second": second},
        "scenario": changes["scenario"],
        "retrospective": {},
    }
    assert settings_of(folder) == expected
    assert file.read_text().startswith("# Agreed in 2019\n")
    assert "m = 0.25 # Tags" in file.read_text()
    yearclass.write_project(folder, {"scenario": {"steep": None}}, update=True)
    assert "scenario" not in settings_of(folder)


def test_the_hake_example_keeps_its_comments(tmp_path):
    folder = yearclass.example("hake", tmp_path / "hake")
    before = (folder / "assessment.toml").read_text(encoding="utf-8").splitlines()
    added = {"scenario": {"steep": {"why": "A test.", "recruitment": {"steepness": 1}}}}
    yearclass.write_project(folder, added, update=True)
    after = iter((folder / "assessment.toml").read_text(encoding="utf-8").splitlines())
    assert all(line in after for line in before)
    assert settings_of(folder)["scenario"]["steep"] == added["scenario"]["steep"]


@pytest.mark.parametrize(
    ("settings", "named", "message"),
    [
        ({"natural_mortality": {"m": -1}}, {}, "natural_mortality"),
        ({"stock": {"years": [2001, None]}}, {}, "cannot be written"),
        ({"model": "length"}, {}, "model"),
        ({}, {"cach": tables()["data/catch.csv"]}, "No run reads this table"),
        ({}, {"catch": tables()["data/catch.csv"].head(3)}, "2004"),
        ({}, {"../catch.csv": pl.DataFrame()}, "outside the project"),
        ({}, {"data/catch.xlsx": pl.DataFrame()}, "End its path with .csv"),
        ({}, {"catch": [1, 2]}, "not a Polars frame"),
    ],
)
def test_a_faulty_update_changes_nothing(tmp_path, settings, named, message):
    before = contents(tiny_project(tmp_path))
    with pytest.raises(YearclassError, match=message):
        yearclass.write_project(tmp_path, settings, named, update=True)
    assert contents(tmp_path) == before
