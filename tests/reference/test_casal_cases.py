"""Real assessments, imported and set beside the results of CASAL and Casal2."""

import io

import polars as pl
import pytest
from typer.testing import CliRunner

import yearclass
from support.casal_cases import (
    CASES,
    casal_log,
    import_case,
    quantity,
    reference_results,
    terms_beside,
    worst_ssb,
)
from yearclass.cli.main import app


@pytest.fixture(scope="module")
def projects(reference, tmp_path_factory):
    return {name: import_case(reference, name, tmp_path_factory.mktemp(name)) for name in CASES}


def total(fit):
    return fit.table("objective")["value"].sum()


@pytest.mark.parametrize("name", CASES)
def test_every_term_and_ssb_agree_at_the_reference_values(reference, projects, name):
    results = reference_results(reference, name)
    fit = yearclass.fit(projects[name], at=results.values)
    terms = terms_beside(projects[name], fit, CASES[name], results)
    assert {term: row for term, row in terms.items() if abs(row[1] - row[2]) > 0.05} == {}
    assert abs(worst_ssb(fit, results)) < (0.0005 if name == "hak1_2018" else 0.001)


@pytest.mark.parametrize("name", [name for name, case in CASES.items() if case.at_mode])
def test_our_mode_is_at_least_as_good_from_the_files_own_starts(reference, projects, name):
    fit = yearclass.fit(projects[name], mode=True)
    assert total(fit) < reference_results(reference, name).total - CASES[name].constant + 0.1
    if name == "hak1_2018":
        assert quantity(fit, "b0")[None] == pytest.approx(53_973, rel=0.005)


def test_the_starting_values_give_the_reference_objective(reference, projects):
    _, complex1, _ = casal_log(reference / "data/casal/complex1/CASAL-run.log")
    assert total(yearclass.fit(projects["complex1"], at="start")) == pytest.approx(
        complex1, abs=0.05
    )
    assert total(yearclass.fit(projects["lin56_2018"], at="start")) == pytest.approx(
        2715.623, abs=0.05
    )


def test_hake_by_the_command_line(reference, tmp_path):
    case, project = reference / "data/casal/hak1_2018", str(tmp_path / "hake")
    for arguments in (
        ["import", "casal", str(case), project],
        ["fit", project, "--at", str(case / "params_est.out")],
        ["show", project, "objective", "--csv"],
    ):
        result = CliRunner().invoke(app, arguments)
        assert result.exit_code == 0, result.exception
    rows = pl.read_csv(io.StringIO(result.stdout)).filter(kind="likelihood")
    assert dict(rows["component", "value"].rows()) == pytest.approx(
        {
            "CPUE": -30.374,
            "subaTANbiomassDEC": -15.2302,
            "subaTANageDEC": 388.932,
            "subaOBSage": 397.133,
        },
        abs=0.05,
    )


def test_the_hake_posterior_converges_on_the_reference_b0(projects):
    fit = yearclass.fit(projects["hak1_2018"])
    convergence = fit.table("convergence")
    assert convergence["rhat"].max() <= 1.01
    assert min(convergence["ess_bulk"].min(), convergence["ess_tail"].min()) >= 400
    assert quantity(fit, "b0", "median")[None] == pytest.approx(54_200, rel=0.02)


def test_the_tagging_model_is_refused_in_one_message(reference, tmp_path):
    with pytest.raises(yearclass.InputError) as caught:
        import_case(reference, "toothfish_tags_inputs_only", tmp_path / "toothfish")
    for name in (
        "@tag ",
        "@tag_recapture",
        "@tag_shedding_rate",
        "@fish_tagged_penalty",
        "shift_E",
    ):
        assert name in str(caught.value)
    assert all(problem.line for problem in caught.value.problems)
    assert not (tmp_path / "toothfish").exists()
