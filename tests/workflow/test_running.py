"""`yearclass run`: what it does, what it leaves alone, and what it survives."""

import shutil

import pytest
from typer.testing import CliRunner

import yearclass
from support.projects import tiny_project
from yearclass.analysis.batch import fits
from yearclass.cli.main import app
from yearclass.workflow.studies import run_standings, standings

ASKED = {
    "fit": {"method": "mode"},
    "profile": {"b0": {"values": [5200]}},
    "scenario": {"low_m": {"why": "M is a guess.", "natural_mortality": {"m": 0.25}}},
}


def outcomes(folder, **options):
    ran = yearclass.run(folder, workers=1, report=False, **options)
    return {f"{run} {task}": outcome for run, task, outcome, _ in ran.tasks.rows()}


def edit(folder, old, new, file="assessment.toml"):
    text = (folder / file).read_text()
    assert old in text
    (folder / file).write_text(text.replace(old, new, 1))


@pytest.fixture(scope="module")
def finished(tmp_path_factory):
    folder = tiny_project(tmp_path_factory.mktemp("run"), ASKED)
    assert outcomes(folder) == dict.fromkeys(["base fit", "base profile", "low_m fit"], "done")
    return folder


@pytest.fixture
def project(finished, tmp_path):
    return shutil.copytree(finished, tmp_path / "moved")


@pytest.fixture
def fitted(monkeypatch):
    """The run and held values of each fit that is made. One with M at 0.2 fails."""
    made, estimate = [], fits.estimate

    def watched(model, *arguments):
        made.append((model.project.run, dict(model.variant.fixed)))
        if model.project.spec.natural_mortality.m == 0.2 or model.variant.fixed.get("b0") == 2000:
            raise yearclass.YearclassError("It could not be fitted.")
        return estimate(model, *arguments)

    monkeypatch.setattr(fits, "estimate", watched)
    return made


def test_a_second_call_refits_nothing_even_after_a_comment_is_added(project, fitted):
    edit(project, "format = 1", "# A remark.\nformat = 1")
    assert set(outcomes(project).values()) == {"unchanged"}
    assert fitted == []


def test_only_what_changed_is_refitted_and_a_failure_loses_nothing_else(project, fitted):
    edit(project, "5200", "2000, 5200, 5400")
    edit(project, "0.25", "0.2")
    result = CliRunner().invoke(app, ["run", str(project), "--no-report", "--workers", "1"])
    assert fitted == [("low_m", {}), ("base", {"b0": 2000}), ("base", {"b0": 5400})]
    assert result.exit_code == 1
    assert "Warning (low_m, fit): It could not be fitted." in result.output
    assert "Profile at b0 = 2000 failed" in result.output
    assert yearclass.show(project, "profile")["value"].n_unique() == 3
    assert run_standings(project)["low_m"].state == "stale"

    fitted.clear()
    assert list(outcomes(project).values()) == ["unchanged", "incomplete", "failed"]
    assert fitted == [("low_m", {}), ("base", {"b0": 2000})]


def test_a_study_survives_a_refit_and_is_marked_stale_by_new_data(project):
    yearclass.fit(project, at="start")
    found = standings(project)
    assert (found["profile"].state, found["jitter"].state) == ("current", "not run")
    assert found["jitter"].command.endswith("--only jitter")

    edit(project, "2001,100", "2001,101", "data/catch.csv")
    with pytest.warns(UserWarning, match='"profile" is out of date. The model\'s settings or data'):
        assert yearclass.show(project, "profile").height


def test_a_scenario_is_the_same_whether_it_is_fitted_alone_or_by_run(finished, tmp_path):
    alone = yearclass.fit(tiny_project(tmp_path, ASKED), "low_m")
    assert alone.table("parameters").equals(yearclass.show(finished, "parameters", "low_m"))


def test_the_differences_of_a_scenario_are_worked_out(finished):
    expected = [("low_m", "natural_mortality.m", "0.3", "0.25", "M is a guess.")]
    assert yearclass.show(finished, "scenarios").rows() == expected


def test_only_does_a_study_that_the_project_does_not_ask_for(project):
    assert outcomes(project, only="reweighting") == {"base reweighting": "done"}
    found = standings(project)["reweighting"]
    assert (found.state, found.asked) == ("current", False)


def test_a_name_that_is_wrong_or_a_table_not_yet_made_gets_its_remedy(finished):
    with pytest.raises(yearclass.YearclassError, match='Did you mean "profile"'):
        outcomes(finished, only=["profiles"])
    with pytest.raises(yearclass.YearclassError, match='Did you mean "mohns_rho"'):
        yearclass.show(finished, "mohn_rho")
    with pytest.raises(yearclass.YearclassError, match="--only hindcast"):
        yearclass.show(finished, "mase")
