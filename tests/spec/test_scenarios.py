"""Scenarios change the base's settings, and settings are written as they are read."""

import tomllib

import pytest

from support.projects import SETTINGS, tiny_project
from yearclass.spec.project import Project
from yearclass.spec.writing import to_toml

LOGNORMAL = {"prior": "lognormal", "mean": 0.3, "cv": 0.5}


@pytest.fixture(scope="module")
def base(tmp_path_factory):
    return Project(tiny_project(tmp_path_factory.mktemp("base")))


@pytest.mark.parametrize(
    ("changes", "table", "wanted"),
    [
        ({"growth": {"k": 0.2}}, "growth", SETTINGS["growth"] | {"k": 0.2}),
        ({"natural_mortality": {"m": LOGNORMAL}}, "natural_mortality", {"m": LOGNORMAL}),
        ({"maturity": {"shape": "constant"}}, "maturity", {"shape": "constant"}),
        (
            {"maturity": {"shape": "logistic", "a50": 4}},
            "maturity",
            SETTINGS["maturity"] | {"a50": 4},
        ),
        (
            {"recruitment": {"curve": "ricker"}},
            "recruitment",
            {"steepness": 0.8, "curve": "ricker"},
        ),
        (
            {"ycs": {"prior": "uniform", "reason": "R"}},
            "ycs",
            {"years": [2008, 2013], "prior": "uniform", "reason": "R"},
        ),
        ({"ycs": {"prior": "lognormal"}}, "ycs", SETTINGS["ycs"] | {"prior": "lognormal"}),
        ({"remove": ["ycs.cv"]}, "ycs", {"years": [2008, 2013]}),
        ({"drop": ["survey"]}, "index", {}),
    ],
)
def test_changes_reach_only_what_they_name(base, changes, table, wanted):
    assert base.changed(changes).document == SETTINGS | {table: wanted}
    assert base.document == SETTINGS


def test_written_settings_read_back_the_same():
    name = 'Māori "50%" \\ <b>.x'
    settings = SETTINGS | {
        "index": {name: {"q": LOGNORMAL, "values": [LOGNORMAL] * 4}},
        "step": {"a": {}},
    }
    assert tomllib.loads(to_toml(settings, "A comment\nof two lines")) == settings
