"""`check` finds every fault at once, and says where each is and how to mend it."""

import polars as pl
import pytest

import yearclass
from support.projects import tables, tiny_project


def problems(project):
    with pytest.raises(yearclass.InputError) as raised:
        yearclass.check(project)
    return raised.value.problems


def edit(path, old, new):
    text = path.read_text()
    assert old in text
    path.write_text(text.replace(old, new, 1))


def line_of(problem):
    return problem.file.read_text().splitlines()[problem.line - 1]


def test_every_kind_of_fault_is_found_at_once(tmp_path):
    project = tiny_project(tmp_path)
    settings, data = project / "assessment.toml", project / "data"
    edit(settings, "steepness", "steepnes")
    edit(settings, "start = 8000", "start = 80")
    edit(settings, 'fishery = "trawl"', 'fishery = "trawls"')
    edit(settings, "a = 1e-08", "a = 1e-05")
    edit(data / "catch.csv", "2008,700", "2008,-700")
    edit(data / "catch.csv", "2014,600.0\n", "")
    edit(data / "survey.csv", "2003,", "2002,")
    edit(data / "survey.csv", "2020,", "2031,")
    edit(data / "survey.csv", ",0.15", ",0")
    edit(data / "trawl_ages.csv", ",8\n", ",9\n")
    found = problems(project)

    def where(*words):
        [problem] = [p for p in found if all(word in str(p) for word in words)]
        return line_of(problem) if problem.line else None

    assert where("recruitment.steepnes", 'Did you mean "steepness"?') == "steepnes = 0.8"
    assert where("stock.b0.start", "80 is outside the bounds [1000, 50000]").startswith("b0 =")
    assert where('no fishery "trawls"', 'Did you mean "trawl"?') == 'fishery = "trawls"'
    assert where("weight.a", "weighs 270 kg", "`units`") == "a = 1e-05"
    assert where("catch.csv", "-700", "negative").startswith("2008")
    assert where("catch.csv", "no catch for 2014").startswith("2015")
    assert where("survey.csv", "2002").startswith("2002")
    assert where("survey.csv", "2031").startswith("2031")
    assert where("survey.csv", "cv", "not above zero").startswith("2001")
    assert where("ages 1 to 9", "The model's are 1 to 8").startswith("file")
    assert len(found) == 10


LOGISTIC = {"shape": "logistic", "a50": 3, "ato95": 1}
FAULTS = [
    ({"format": 2}, "format", "Upgrade yearclass"),
    ({"model": "ages"}, "model", 'Did you mean "age"?'),
    ({"stock": {"years": [2020, 2001]}}, "stock.years", "runs backwards"),
    ({"stock": {"years": [1000, 2020]}}, "stock.years", "The limit is 500"),
    ({"stock": {"ages": [1, 1000]}}, "stock", "at most 300"),
    ({"stock": {"r0": 1e6}}, "stock", "just one of b0"),
    ({"stock": {"b0": {"prior": "log-uniform"}}}, "stock.b0.prior", "uniform"),
    ({"stock": {"b0": {"bounds": [0, 1e5]}}}, "stock.b0.bounds", "cannot reach 0"),
    ({"stock": {"b0": {"mean": 1e4}}}, "stock.b0.mean", "has no mean"),
    ({"natural_mortality": {"m": "0.3"}}, "natural_mortality.m", "without quotation marks"),
    ({"natural_mortality": {"m": -0.3}}, "natural_mortality.m", "at least 0"),
    ({"natural_mortality": {"m": {"start": 0.3}}}, "natural_mortality.m.bounds", "finite bounds"),
    ({"natural_mortality": {"m": {"same_as": "kk"}}}, "natural_mortality.m", 'no number "kk"'),
    ({"natural_mortality": {"m": {"same_as": "m"}}}, "natural_mortality.m", "circle"),
    ({"natural_mortality": {"difference": 0.1}}, "natural_mortality.difference", '"male"'),
    ({"maturity": {"peak": 3}}, "maturity", "has no peak"),
    ({"maturity": None}, "maturity", "which fish are mature"),
    ({"recruitment": {"steepness": 0.1}}, "recruitment.steepness", "above 0.2"),
    ({"recruitment": {"lag": 0}}, "recruitment.lag", "before they were spawned"),
    ({"ycs": {"prior": "uniform", "cv": None}}, "ycs", "`reason`"),
    ({"ycs": {"years": [2008, 2020]}}, "ycs.years", "2000 to 2019"),
    ({"ycs": {"form": "francis"}}, "stock.b0", "b_mean"),
    ({"step": {"a": {"ageing": True, "recruitment": True}}}, "step", "sum to 0"),
    ({"fishery": {"trawl": {"f_max": 2}}}, "fishery.trawl.f_max", "has no f_max"),
    (
        {"fishery": {"trawl": {"selectivity": {2005: "trawl"}}}},
        "fishery.trawl.selectivity",
        "block",
    ),
    ({"index": {"survey": {"file": "../survey.csv"}}}, "index.survey.file", "outside the project"),
    ({"index": {"survey": {"cv": 0.2}}}, "index.survey.cv", "column `cv` too"),
    (
        {"index": {"survey": {"exclude_years": [1990]}}},
        "index.survey.exclude_years",
        "no year 1990",
    ),
    ({"composition": {"trawl_ages": {"cv": 0.2}}}, "composition.trawl_ages", "has no `cv`"),
    ({"tables": {"data/ctach.csv": {"decimal": "."}}}, 'tables."data/ctach.csv"', "No run reads"),
    ({"scenario": {"a": {"drop": ["surveys"]}}}, "scenario.a.drop", 'Did you mean "survey"?'),
    ({"scenario": {"a": {"growth": {"kk": 1}}}}, "scenario.a.growth.kk", 'Did you mean "k"?'),
    (
        {
            "stock": {"categories": ["male", "female"]},
            "maturity": dict.fromkeys(LOGISTIC) | {"male": LOGISTIC},
        },
        "maturity",
        'cover the category "female"',
    ),
]


@pytest.mark.parametrize(("changes", "place", "words"), FAULTS, ids=[fault[1] for fault in FAULTS])
def test_a_bad_setting_is_named(tmp_path, changes, place, words):
    [problem] = problems(tiny_project(tmp_path, changes))
    assert problem.place == place
    assert words in str(problem)


def test_bad_toml_is_placed_on_its_line(tmp_path):
    edit(tiny_project(tmp_path) / "assessment.toml", "linf = 60", "linf = = 60")
    [problem] = problems(tmp_path)
    assert line_of(problem) == "linf = = 60"


@pytest.mark.parametrize(
    ("encoding", "line_end"), [("utf-8-sig", "\r\n"), ("utf-16", "\r\n"), ("cp1252", "\r")]
)
def test_settings_are_read_as_windows_saves_them(tmp_path, encoding, line_end):
    settings = tiny_project(tmp_path, {"scenario": {"côte": {}}}) / "assessment.toml"
    settings.write_bytes(settings.read_text("utf-8").replace("\n", line_end).encode(encoding))
    assert yearclass.check(tmp_path).runs["run"].to_list() == ["base", "côte"]


def test_what_is_left_out_is_noted(tmp_path):
    ages = tables()["data/trawl_ages.csv"].with_columns(
        pl.lit(5).alias(str(a)) for a in range(2, 9)
    )
    project = tiny_project(
        tmp_path,
        {
            "selectivity": {"spare": LOGISTIC},
            "composition": {"trawl_ages": {"likelihood": "lognormal", "cv": 0.3}},
        },
        {"data/trawl_ages.csv": ages.with_columns(pl.lit(0).alias("1"))},
    )
    assert yearclass.check(project).notes == [
        "trawl_ages: 12 zeros have no logarithm, and are left out.",
        'Nothing uses the selectivity "spare", so it is left out.',
    ]
