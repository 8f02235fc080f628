"""The changes that analyses make to a model."""

import pickle
import shutil

import numpy as np
import pytest

from support.projects import QUICK, tiny_project
from yearclass.models.base import build
from yearclass.models.fitting import estimate, evaluate, outputs_at
from yearclass.models.provenance import is_current
from yearclass.spec.project import Project

LATE = {"shape": "logistic", "a50": {"start": 4, "bounds": [1, 7]}, "ato95": 1}


@pytest.fixture(scope="module")
def model(tmp_path_factory):
    changes = {
        "selectivity": {"late": LATE},
        "fishery": {"trawl": {"selectivity": {2001: "trawl", 2019: "late"}}},
    }
    return build(Project(tiny_project(tmp_path_factory.mktemp("variants"), changes)))


def test_a_peel_trims_the_data_and_every_setting_that_names_a_year(model):
    peeled = evaluate(model.varied(peel=3))
    assert peeled.table("fits")["year"].max() == peeled.table("quantities")["year"].max() == 2017
    gone = set(model.parameters.free_names) - set(peeled.table("parameters")["parameter"])
    assert gone == {"selectivity_a50[late]", "ycs_free[2011]", "ycs_free[2012]", "ycs_free[2013]"}


def test_a_hindcast_predicts_the_peeled_years_without_using_them(model):
    peeled, hindcast = (evaluate(model.varied(peel=3, hindcast=on)) for on in (False, True))
    assert hindcast.table("fits").filter(used=False)["year"].unique().sort().to_list() == [
        2018,
        2019,
        2020,
    ]
    np.testing.assert_allclose(
        hindcast.table("objective")["value"], peeled.table("objective")["value"]
    )


def test_a_held_parameter_keeps_its_prior(model):
    held = estimate(model.varied(fixed={"b0": 6000}), "mode")
    assert held.table("parameters").filter(parameter="b0")["mode", "held"].row(0) == (6000, True)
    assert held.table("objective").filter(component="b0")["value"].item() == pytest.approx(
        np.log(6000)
    )


def test_python_and_stan_transform_alike(tmp_path):
    unbounded = {"prior": "normal", "mean": 0, "sd": 1}
    shared = LATE | {"height": "vulnerability"}
    changes = {"growth": {"t0": unbounded}, "stock": {"categories": ["male", "female"]}}
    model = build(
        Project(
            tiny_project(
                tmp_path, changes, selectivity={"trawl": {"male": shared, "female": shared}}
            )
        )
    )
    transform = model.parameters.transform
    x = np.random.default_rng(1).normal(size=(3, transform.n_free))
    values = dict(zip(model.parameters.free_names, transform.values(x).T, strict=True))
    np.testing.assert_allclose(transform.unbounded(transform.values(x)), x)
    np.testing.assert_allclose(
        outputs_at(model, values)["parameter_values"][:, transform.slots], transform.values(x)
    )
    vulnerabilities = [
        values[f"selectivity_vulnerability[trawl, {sex}]"] for sex in ("male", "female")
    ]
    np.testing.assert_allclose(sum(vulnerabilities), 1)


def test_a_parameter_can_be_estimated_at_the_mode_and_fixed_for_mcmc(tmp_path):
    process = {"start": 0.3, "bounds": [0.01, 1], "fixed_for_mcmc": True}
    fit = estimate(
        build(
            Project(tiny_project(tmp_path, QUICK | {"index": {"survey": {"process_cv": process}}}))
        )
    )
    mode = fit.table("parameters").filter(parameter="process_cv[survey]")["mode"].item()
    assert mode < 0.15
    np.testing.assert_allclose(fit.samples("process_cv[survey]"), mode)


def test_penalties_on_lists(tmp_path):
    values = np.array([0.1, 0.2, 0.5, 0.9, 1, 1, 0.8, 0.9])
    ogive = {
        "shape": "values",
        "values": {"start": list(values), "bounds": [0.01, 2]},
        "smoothing": {"order": 2, "multiplier": 3, "log": True, "range": [2, 7], "label": "smooth"},
        "average": {"multiplier": 5, "target": 0.5, "scale": "log-of-mean", "label": "mean"},
    }
    fit = evaluate(build(Project(tiny_project(tmp_path, selectivity={"trawl": ogive}))))
    terms = dict(fit.table("objective")["component", "value"].rows())
    assert terms["smooth"] == pytest.approx(3 * (np.diff(np.log(values[1:7]), 2) ** 2).sum())
    assert terms["mean"] == pytest.approx(5 * np.log(values.mean() / 0.5) ** 2)


def test_a_pickled_model_needs_no_disk(tmp_path):
    model = build(Project(tiny_project(tmp_path / "gone")))
    copy = pickle.loads(pickle.dumps(model))
    shutil.rmtree(tmp_path / "gone")
    assert copy.varied(peel=1).stan_data()["n_years"] == 19


def test_a_fit_stands_until_its_inputs_change(tmp_path):
    recorded = estimate(build(Project(tiny_project(tmp_path))), "mode").provenance

    def stands(method="mode"):
        return is_current(recorded, build(Project(tmp_path)), method)

    with (tmp_path / "assessment.toml").open("a") as settings:
        settings.write('# A comment\n[scenario.other]\ndrop = ["survey"]\n')
    assert stands()
    assert not stands("mcmc")
    catch = tmp_path / "data" / "catch.csv"
    catch.write_text(catch.read_text().replace("700", "701"))
    assert not stands()
