"""Which fish go to which curve."""

import polars as pl
import pytest

from support.growth import growth_model, simulated_fish
from yearclass.errors import InputError

MIXED = simulated_fish(90).with_columns(sex=pl.Series(["F", "m", None] * 30))


@pytest.mark.parametrize(
    ("samples", "counts"),
    [
        ({}, {"female": 30, "male": 30}),
        ({"unsexed": "split"}, {"female": 45, "male": 45}),
        ({"unsexed": "separate"}, {"female": 30, "male": 30, "unsexed": 30}),
        ({"by_sex": False}, {"": 90}),
    ],
)
def test_unsexed_fish_go_where_they_are_sent(tmp_path, samples, counts):
    model = growth_model(tmp_path, MIXED, samples=samples)
    assert dict(model.fish["sex"].value_counts().rows()) == counts
    assert any("30 of 90" in note for note in model.checks.notes) == (not samples)


def test_a_sex_may_have_numbers_of_its_own(tmp_path):
    growth = {"t0": -1, "male": {"t0": -2, "k": {"same_as": "k[female]"}}}
    parameters = growth_model(tmp_path, MIXED, growth=growth).parameters
    assert [parameters.given[parameters.slot(f"t0[{s}]")] for s in ("female", "male")] == [-1, -2]
    assert "k[male]" not in parameters.free_names


def test_readings_of_one_fish_are_one_fish_of_their_mean_age(tmp_path):
    fish = simulated_fish(30).with_row_index("fish")
    twice = pl.concat([fish, fish.head(10).with_columns(pl.col("age") + 1)])
    used = growth_model(tmp_path, twice).fish
    assert (used["age"] - fish["age"]).to_list() == [0.5] * 10 + [0] * 20
    assert used["first_reading"].to_list() == fish["age"].to_list()


def test_a_fish_with_two_lengths_is_refused(tmp_path):
    fish = simulated_fish(30, years=1).with_columns(fish=pl.int_range(30) % 29)
    with pytest.raises(InputError, match="another length or sex on line 2") as raised:
        growth_model(tmp_path, fish)
    assert raised.value.problems[0].line == 31


def test_too_few_fish_are_refused(tmp_path):
    with pytest.raises(InputError, match="too few fish"):
        growth_model(tmp_path, simulated_fish(5))


@pytest.mark.parametrize(("slip", "words"), [({"a": 0.01}, "weighs"), ({"l50": 0.35}, "mature at")])
def test_per_recruit_in_other_units_is_refused(tmp_path, slip, words):
    given = {"ages": [1, 12], "m": 0.3, "a": 1e-5, "b": 3, "l50": 35, "l95": 40} | slip
    with pytest.raises(InputError, match=words):
        growth_model(tmp_path, simulated_fish(30), per_recruit=given)
