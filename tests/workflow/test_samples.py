"""`yearclass import samples`."""

import polars as pl
import pytest
from typer.testing import CliRunner

import yearclass
from support.growth import simulated_fish
from yearclass.cli.main import app
from yearclass.models.base import build
from yearclass.spec.project import Project

FISH = simulated_fish(60).with_columns(pl.col("length").round(1), sex=pl.Series(["F", "M"] * 30))


def imported(tmp_path, frame, **flags):
    frame.write_csv(tmp_path / "fish.csv")
    result = yearclass.import_samples(tmp_path / "fish.csv", tmp_path / "project", **flags)
    yearclass.check(result.folder)
    return build(Project(result.folder)), " ".join(result.notes)


@pytest.mark.parametrize(
    ("age", "length", "units"),
    [("Age_yrs", "Length_cm", "cm"), ("AGE", "Fork length (mm)", "mm"), ("final.age", "TL", "")],
)
def test_usual_headings_need_no_flags(tmp_path, age, length, units):
    renamed = FISH.rename({"age": age, "length": length, "sex": "Gender", "year": "Yr"})
    model, _ = imported(tmp_path, renamed.with_columns(sample_id=1, ageing_method=2))
    assert model.spec.stock.length_units == units
    assert (
        model.fish.filter(sex="male")["year", "age", "length"].rows()
        == FISH.filter(sex="M").drop("sex").rows()
    )
    assert {"linf[female]", "k[male]", "t0[male]"} <= set(model.parameters.free_names)
    assert list(model.spec.scenario) == ["individual_linf", "age_at_length"]


def test_age_and_length_alone_give_one_curve(tmp_path):
    lacking = FISH.select(pl.when(pl.int_range(60) > 2).then("age").alias("age"), "length")
    model, notes = imported(tmp_path, lacking)
    assert set(model.parameters.free_names) == {"linf", "k", "t0", "sigma"}
    assert "left out: 3 of 60" in notes


def test_sexes_that_are_numbers_are_never_guessed(tmp_path):
    model, notes = imported(tmp_path, FISH.with_columns(sex=pl.Series([1, 2] * 30)))
    assert model.sexes == ["1", "2"]
    assert "sex_codes" in notes


def test_flags_name_the_other_columns(tmp_path):
    FISH.select(rings="age", size="length", s=pl.Series([2, 1] * 30)).write_csv(tmp_path / "f.csv")
    with pytest.raises(yearclass.InputError, match="--length"):
        yearclass.import_samples(tmp_path / "f.csv", tmp_path / "p")
    flags = ["--age", "rings", "--length", "size", "--sex", "s", "--length-units", "cm"]
    flags += ["--tables", 'sex_codes = { 1 = "male", 2 = "female" }', "--method", "age-at-length"]
    command = ["import", "samples", str(tmp_path / "f.csv"), str(tmp_path / "p"), *flags]
    assert CliRunner().invoke(app, command).exit_code == 0
    model = build(Project(tmp_path / "p"))
    assert model.fish.filter(sex="female")["length"].equals(FISH.filter(sex="F")["length"])
    assert model.settings.method == "age-at-length"


@pytest.mark.parametrize("agreed", [False, True])
def test_readers_columns_are_readings_of_one_fish(tmp_path, agreed):
    read = FISH.with_columns(reader1="age", reader2=pl.col("age") + pl.int_range(60) % 2)
    model, _ = imported(tmp_path, read if agreed else read.drop("age"))
    assert model.fish["age"].sum() == FISH["age"].sum() + (0 if agreed else 15)
    assert model.project.scenario("age_at_length").spec.growth.ageing_error.readings


def test_numbers_that_several_fish_share_do_not_merge_them(tmp_path):
    model, notes = imported(tmp_path, FISH.with_columns(fish_no=pl.int_range(60) % 10))
    assert model.fish.height == 60
    assert "each row is one fish" in notes


@pytest.mark.parametrize(
    ("frame", "phrase"),
    [
        (FISH.with_columns(age=-9), "missing = "),
        (FISH.with_columns(sex=pl.lit("x")), "is not a sex"),
        (FISH.head(4), "4 fish"),
        (FISH.select("age", FL="length", TL="length"), "could each be"),
    ],
)
def test_a_bad_table_is_refused_and_leaves_nothing(tmp_path, frame, phrase):
    with pytest.raises(yearclass.InputError, match=phrase):
        imported(tmp_path, frame)
    assert not (tmp_path / "project").exists()
