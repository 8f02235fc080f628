"""The length project that a survey becomes."""

import polars as pl
import pytest
from typer.testing import CliRunner

import yearclass
from yearclass.cli.main import app


def test_several_years_make_a_project_that_passes_its_check(exchange, tmp_path):
    years = (2018, 2019, 2020, 2021, 2022)
    hauls = [{"Year": y, "HaulNo": n, "StatRec": f"4{n}F1"} for y in years for n in (1, 2)]
    lengths = [
        {"Year": year, "HaulNo": haul, "LngtClass": cm, "HLNoAtLngt": 2 * haul - 1}
        for year in years
        for haul in (1, 2)
        for cm in range(10, 40, 3)
        if year != 2019
    ]
    source, folder = exchange(hauls, lengths), tmp_path / "project"
    arguments = ["import", "datras", str(source), str(folder), "--weight", "0.01", "3"]
    assert "left out of the index: 2019" in CliRunner().invoke(app, arguments).stdout
    grams = sum(2 / 0.05 * 0.01 * (cm + 0.5) ** 3 for cm in range(10, 40, 3))
    index = pl.read_csv(folder / "data" / "survey_index.csv")
    assert index.row(0) == pytest.approx((2018, grams / 1000, 0.5))
    table = pl.read_csv(folder / "data" / "survey_lengths.csv").filter(year=2022)
    assert table.select("n", "length", "value")[:2].rows() == [(2, 10, 40), (2, 11, 0)]
    assert yearclass.check(folder).runs["datasets"].item() == "survey, survey_lengths"


def test_one_year_of_real_whiting_imports_and_is_too_little_to_fit(whiting, tmp_path):
    imported = yearclass.import_datras(whiting, tmp_path / "whiting")
    assert "Hauls with wing spread from the gear's line on log depth: 346." in imported.notes
    with pytest.raises(yearclass.InputError, match="too little to fit") as raised:
        yearclass.check(imported)
    assert all("too little" in problem.message for problem in raised.value.problems)


@pytest.mark.parametrize(
    ("options", "cause"), [({"per": "tow"}, "km2 or hour"), ({"weight": (1e-5, 3)}, "grams")]
)
def test_a_wrong_option_writes_nothing(exchange, tmp_path, options, cause):
    with pytest.raises(yearclass.YearclassError, match=cause):
        yearclass.import_datras(exchange([{}], [{}]), tmp_path / "project", **options)
    assert not (tmp_path / "project").exists()
