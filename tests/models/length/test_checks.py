"""What is refused before fitting, and what is only noted."""

import numpy as np
import polars as pl
import pytest

import yearclass
from support.lengths import SURVEY_ONLY, YEARS, length_model, lengths_table, tables
from yearclass.errors import InputError
from yearclass.resources import BUNDLED

FLAT = {"bounds": [0.1, 1]}
LENGTH = {"start": 25, "bounds": [10, 40]}


@pytest.mark.parametrize(
    ("change", "place", "words"),
    [
        ({"index": {"survey": {"q": FLAT}}}, "index.survey.q", "Set `q = 1`"),
        ({"selectivity": {"survey": {"mode": LENGTH}}}, "selectivity.survey.mode", "Fix it"),
        ({"selectivity": {"trawl": {"slope": FLAT}}}, "selectivity.trawl", "Fix one"),
        (
            {"selectivity": {"trawl": {"l50": {"prior": "uniform"}}}},
            "selectivity.trawl.l50",
            "prior",
        ),
        ({"natural_mortality": {"m": FLAT}}, "natural_mortality.m", "cannot be told from F"),
        ({"retention": {"slope": FLAT}}, "retention.slope", "landings from the discards"),
    ],
)
def test_what_surveys_alone_cannot_identify_is_refused(tmp_path, change, place, words):
    length_model(tmp_path, change)
    with pytest.raises(InputError) as raised:
        length_model(tmp_path, SURVEY_ONLY, change)
    (problem,) = raised.value.problems
    assert problem.place == place
    assert words in str(problem)


@pytest.mark.parametrize(
    ("change", "place", "words"),
    [
        ({"drop": ["survey_lengths", "landings_lengths"]}, "composition", "too little to fit"),
        ({"drop": ["survey", "landings", "discards"]}, "index", "too little to fit"),
        ({"remove": ["retention"]}, "index.discards.fishery", "lands every fish"),
        ({"maturity": {"slope": FLAT}}, "maturity.slope", "No data set bears"),
        (
            {"drop": ["survey_lengths"], "selectivity": {"survey": {"mode": LENGTH}}},
            "selectivity.survey.mode",
            "No length frequencies",
        ),
        ({"fishing": {"sigma": {"bounds": [0, 2]}}}, "fishing.sigma", "lower bound"),
        ({"fishing": {"known": {"2001": 0.2}}}, "fishing.known", "from 2002"),
        ({"fishing": {"selectivity": "trawls"}}, "fishing.selectivity", 'mean "trawl"'),
        ({"remove": ["retention.l50.2001"]}, "retention.l50", "Begin the first in 2001"),
        ({"recruitment": {"mean_length": 110}}, "recruitment.mean_length", "outside"),
        ({"recruitment": {"years": [1990, 2012]}}, "recruitment.years", "1990 is outside"),
        ({"recruitment": {"sigma": 0.5}}, "recruitment", "lognormal"),
        ({"growth": {"linf": 450}}, "growth.linf", "Give both in cm"),
        ({"weight": {"units": "t"}}, "weight.a", "a fish of 30 cm weighs"),
        ({"initial": {"shares": [1, 2]}}, "initial.shares", "2 shares for 10 classes"),
        ({"stock": {"lengths": [5, 52]}}, "stock", "End `lengths` at 50"),
        ({"index": {"landings": {"q": 2}}}, "index.landings", "is for a survey"),
        ({"remove": ["index.survey.q"]}, "index.survey", "needs a `q`"),
    ],
)
def test_bad_settings_are_refused_with_their_place(tmp_path, change, place, words):
    with pytest.raises(InputError) as raised:
        length_model(tmp_path, change)
    (problem,) = raised.value.problems
    assert problem.place == place
    assert words in str(problem)


def test_a_totals_error_may_reach_zero_only_beside_a_sampling_error(tmp_path):
    change = {"index": {"landings": {"process_cv": {"bounds": [0, 1]}}}}
    length_model(tmp_path, change)
    files = {"data/landings.csv": tables()["data/landings.csv"].drop("cv")}
    with pytest.raises(InputError, match="grows without limit"):
        length_model(tmp_path, change, files=files)


@pytest.mark.parametrize(
    ("edges", "words"), [([6, 11, 16], "too few edges in common"), ([0, 10, 20], "minus_group")]
)
def test_classes_that_do_not_suit_the_models_are_refused(tmp_path, edges, words):
    files = {"data/survey_lengths.csv": lengths_table(np.ones((12, 3)), edges)}
    with pytest.raises(InputError, match=words):
        length_model(tmp_path, files=files)


def test_two_years_are_too_few_and_five_are_noted(tmp_path):
    def until(year):
        return {name: frame.filter(pl.col("year") <= year) for name, frame in tables().items()}

    with pytest.raises(InputError, match="too little to fit: 2 years have length frequencies"):
        length_model(tmp_path, files=until(2002))
    notes = " ".join(length_model(tmp_path, files=until(2005)).checks.notes)
    assert "Only 5 years have length frequencies" in notes
    assert "No length frequencies follow the recruits of 2006" in notes


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ({"remove": ["initial.shares"]}, "cannot be told from small survivors"),
        ({"drop": ["landings_lengths"]}, "fishery has no length frequencies"),
        (
            {"drop": ["discards"], "index": {"landings": {"exclude_years": YEARS[1:]}}},
            "rests on the catch of 2001 alone",
        ),
        ({"drop": ["landings"]}, "rests on the discards alone"),
        ({"natural_mortality": {"m": FLAT}}, "hard to tell from F"),
        ({"stock": {"lengths": [5, 35]}, "initial": {"shares": [1] * 7}}, "weight of the last"),
    ],
)
def test_weak_spots_are_noted(tmp_path, change, words):
    assert length_model(tmp_path).checks.notes == []
    assert words in " ".join(length_model(tmp_path, change).checks.notes)


def test_the_example_passes_with_nothing_to_note():
    checked = yearclass.check(BUNDLED / "examples" / "whiting")
    assert checked.runs["run"].to_list() == ["base", "survey_only"]
    assert checked.notes == []
