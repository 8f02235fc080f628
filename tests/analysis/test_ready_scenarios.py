"""The scenarios that a project has without writing them out."""

import pytest

import yearclass
from support.projects import SETTINGS, tiny_project
from yearclass.spec.project import Project

UNIFORM = {"prior": "uniform", "reason": "Tactical."}


def forms_and_priors(folder):
    project = Project(folder)
    specs = {run: project.scenario(run).spec for run in ["base", *project.spec.scenario]}
    return {run: (spec.ycs.form, spec.ycs.prior) for run, spec in specs.items()}


def test_the_ready_set_crosses_form_with_prior(tmp_path):
    folder = tiny_project(tmp_path, {"ycs_scenarios": {}})
    crossed = [
        (f, p)
        for f in ("constrained", "haist", "francis")
        for p in ("lognormal", "near-uniform", "uniform")
    ]
    assert list(forms_and_priors(folder).values()) == crossed
    francis = Project(folder).scenario("ycs_francis_lognormal").spec
    assert (francis.stock.b0, francis.stock.b_mean.bounds, francis.ycs.cv) == (
        None,
        (1000, 50000),
        0.6,
    )
    assert yearclass.check(folder).runs["parameters"].to_list() == [9] * 9


def test_it_can_start_from_a_random_effect(tmp_path):
    stock = {("b_mean" if key == "b0" else key): value for key, value in SETTINGS["stock"].items()}
    ycs = {"form": "random-effect", "years": [2008, 2013], "sigma": 0.6}
    ready = {"forms": ["haist"], "priors": ["uniform"]}
    folder = tiny_project(tmp_path, stock=stock, ycs=ycs, ycs_scenarios=ready)
    assert yearclass.check(folder).runs["run"].to_list() == [
        "base",
        "ycs_haist_lognormal",
        "ycs_haist_uniform",
    ]


def test_a_base_with_another_prior_gets_a_lognormal_run_beside_it(tmp_path):
    scenario = {"no_ages": {"drop": ["trawl_ages"]}}
    folder = tiny_project(tmp_path, ycs={"years": [2008, 2013], **UNIFORM}, scenario=scenario)
    priors = {run: prior for run, (_, prior) in forms_and_priors(folder).items()}
    assert priors == {"base": "uniform", "no_ages": "uniform", "base_lognormal": "lognormal"}


def test_so_does_a_scenario_unless_the_base_is_that_run(tmp_path):
    scenario = {"flat": {"ycs": UNIFORM}, "both": {"ycs": UNIFORM | {"form": "haist"}}}
    found = forms_and_priors(tiny_project(tmp_path, scenario=scenario))
    assert list(found) == ["base", "flat", "both", "both_lognormal"]
    assert found["both_lognormal"] == ("haist", "lognormal")


def test_with_no_strengths_to_vary_it_is_refused(tmp_path):
    with pytest.raises(
        yearclass.InputError, match="ycs_scenarios: The base estimates no year-class"
    ):
        Project(tiny_project(tmp_path, ycs={}, ycs_scenarios={}))
