"""Advice through the API, on fitted projects."""

import shutil

import pytest

import yearclass
from support.projects import tiny_project
from yearclass.spec.project import SETTINGS_FILE


@pytest.fixture
def folder(tiny_fitted, tmp_path):
    return shutil.copytree(tiny_fitted, tmp_path / "tiny")


def append(folder, text):
    with (folder / SETTINGS_FILE).open("a") as file:
        file.write(f"\n{text}\n")


def test_status_needs_only_the_fit_and_follows_the_projects_target(folder):
    fit = yearclass.load(folder)
    append(folder, "[reference_points]\ntarget = 0.3")
    depletion = fit.samples("depletion[2020]")
    assert yearclass.show(folder, "status")["probability"][0] == (depletion >= 0.3).mean()
    assert yearclass.status(fit, target=0.35)["probability"][0] == (depletion >= 0.35).mean()
    with pytest.raises(yearclass.YearclassError, match="fractions of B0"):
        yearclass.status(fit, target=40)


def test_a_projection_starts_from_every_draw_and_goes_stale_with_its_assumptions(folder):
    append(folder, "[future]\nfirst_random_year = 2020")
    result, fit = yearclass.projection(folder, 2, catches=[0, 400]), yearclass.load(folder)
    assert set(result.table("risk")["draws"]) == {fit.samples("b0").size}
    now = {"quantity": "ssb", "year": 2020}
    projected = result.table("projections").filter(**now)["median", "lower", "upper"].row(0)
    fitted = fit.table("quantities").filter(**now)["median", "lower", "upper"].row(0)
    assert projected == pytest.approx(fitted, rel=1e-8)
    assert yearclass.show(folder, "risk").equals(result.table("risk"))
    append(folder, "sigma = 1")
    with pytest.warns(UserWarning, match="out of date"):
        yearclass.show(folder, "risk")


def test_yields_of_a_mode_say_what_they_lack(tmp_path):
    folder = tiny_project(tmp_path, {"fit": {"method": "mode"}})
    result = yearclass.yields(folder)
    assert set(result.table("yields")["estimator"]) == {"mode"}
    assert result.table("kobe")["green"].is_null().all()
    assert "no draws" in result.provenance["warnings"][0]


def test_a_model_whose_curves_are_all_fixed_is_projected(tmp_path):
    changes = {"fit": {"method": "mode"}, "selectivity": {"trawl": {"a50": 3}}}
    result = yearclass.projection(tiny_project(tmp_path, changes), 1, catches=[250])
    assert result.table("projected_catches")["taken"].to_list() == pytest.approx([250])


def test_check_finds_a_fault_in_an_option_before_any_fitting(tmp_path):
    folder = tiny_project(tmp_path, {"projection": {"option": {"a": {"catch": {"pots": 1}}}}})
    with pytest.raises(yearclass.InputError, match=r"line \d+, projection.option.a.catch.pots"):
        yearclass.check(folder)
