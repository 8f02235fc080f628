"""Ageing error from repeat readings, in the growth and the age model."""

import numpy as np
import polars as pl
import pytest

from support.growth import growth_model, simulated_fish
from support.projects import tiny_project
from yearclass.errors import InputError
from yearclass.models.ageing import reading_error
from yearclass.models.base import build
from yearclass.models.fitting import evaluate
from yearclass.spec.project import Project


def readings(count, at_zero, slope):
    random = np.random.default_rng(1)
    ages = random.integers(1, 9, count)
    read = random.normal(ages, at_zero + slope * ages, (2, count)).round().clip(0).astype(int)
    return pl.DataFrame({"Reader 1": read[0], "Reader 2": read[1]})


@pytest.mark.parametrize(("at_zero", "slope"), [(0, 0.12), (0.4, 0)])
def test_the_error_of_simulated_readers_is_recovered(at_zero, slope):
    found = reading_error(tuple(readings(3000, at_zero, slope).rows()))
    ages = np.array([3, 7])
    assert found[0] + found[1] * ages == pytest.approx(at_zero + slope * ages, rel=0.08)


@pytest.mark.parametrize("name", ["BluefishAge", "StripedBass4"])
def test_the_error_of_real_readers_gives_their_agreement_and_their_differences(reference, name):
    pairs = pl.read_csv(reference / f"data/growth/repeat_readings/{name}.csv").to_numpy()
    error = reading_error(tuple(map(tuple, pairs.tolist())))
    ages = np.arange(pairs.max() + 4)
    matrix = error.matrix(ages)
    agree = (matrix**2).sum(axis=0)
    assert agree[pairs].mean() == pytest.approx(np.mean(pairs[:, 0] == pairs[:, 1]), abs=0.05)
    variance = ages**2 @ matrix - (ages @ matrix) ** 2
    assert 2 * variance[pairs].mean() == pytest.approx(np.mean(np.diff(pairs) ** 2), rel=0.1)


def test_a_column_for_each_reader_and_a_row_for_each_reading_are_alike(tmp_path):
    wide = readings(100, 0, 0.1)
    long = wide.with_row_index("Otolith ID").unpivot(index="Otolith ID", value_name="Age")
    growth = {"method": "age-at-length", "ageing_error": {"readings": "r.csv"}}
    first, second = (
        growth_model(tmp_path / name, simulated_fish(50), {"r.csv": frame}, growth=growth)
        for name, frame in (("wide", wide), ("long", long))
    )
    assert first.data.misreading == pytest.approx(second.data.misreading)
    assert first.data.misreading.diagonal()[-2] < 0.7
    with pytest.raises(InputError, match="5 fish that were read more than once"):
        growth_model(tmp_path / "few", simulated_fish(50), {"r.csv": wide.head(5)}, growth=growth)


def test_the_age_model_takes_readings_as_it_does_their_cv(tmp_path):
    def expected(name, error):
        changes = {"composition": {"trawl_ages": {"ageing_error": error}}}
        folder = tiny_project(tmp_path / name, changes, {"r.csv": readings(3000, 0, 0.12)})
        return evaluate(build(Project(folder))).table("fits").filter(kind="age")["expected"]

    known = expected("cv", {"cv": 0.12})
    assert (expected("read", {"readings": "r.csv"}) - known).abs().max() < 0.005
    assert (expected("exact", None) - known).abs().max() > 0.015
