"""A fitted length model, and what the shared analyses, advice and charts make of it."""

import pickle

import numpy as np
import polars as pl
import pytest

import yearclass
from support.lengths import (
    RECRUITS,
    SURVEY_ONLY,
    TRUTH,
    WEIGHTS,
    F,
    length_model,
    length_project,
    true_stock,
)
from yearclass import charts
from yearclass.models.dynamics import Harvest
from yearclass.models.fitting import evaluate, outputs_at
from yearclass.models.length.dynamics import beverton_holt
from yearclass.workflow.studies import perform


@pytest.fixture(scope="module")
def model(tmp_path_factory):
    return length_model(tmp_path_factory.mktemp("length"))


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = length_project(
        tmp_path_factory.mktemp("fitted"),
        fit={"chains": 2, "draws": 150},
        scenario={"survey_only": SURVEY_ONLY | {"fit": {"method": "mode"}}},
    )
    yearclass.fit(folder)
    return folder


@pytest.fixture(scope="module")
def dynamics(model):
    return model.dynamics(outputs_at(model, TRUTH))


def test_the_posterior_finds_the_truth(folder):
    fit = yearclass.load(folder)
    truth = true_stock()["mature"] @ WEIGHTS
    ssb = fit.table("quantities").filter(quantity="ssb").with_columns(truth=truth)
    assert ssb["median"].to_numpy() == pytest.approx(truth, rel=0.2)
    assert ssb.select(pl.col("truth").is_between("lower", "upper").mean()).item() > 0.8
    assert np.median(fit.samples("k")) == pytest.approx(0.3, rel=0.1)
    assert fit.table("fits")["osa"].std() == pytest.approx(1, abs=0.2)


def test_a_peel_drops_its_years_and_their_blocks(model):
    peeled = pickle.loads(pickle.dumps(model)).varied(peel=7)
    names = set(peeled.parameters.slots)
    assert {"log_f[2005]", "log_recruitment[2005]", "retention_l50[2001]"} <= names
    assert not names & {"log_f[2006]", "log_recruitment[2006]", "retention_l50[2007]"}
    fit = evaluate(peeled, {name: TRUTH[name] for name in peeled.parameters.free_names})
    assert fit.table("numbers")["mode"].to_numpy() == pytest.approx(
        true_stock()["stock"][:5].ravel()
    )


def test_a_hindcast_keeps_the_catches_and_gives_its_years_mean_recruits(model):
    hindcast = model.varied(peel=2, hindcast=True)
    fit = evaluate(hindcast, {name: TRUTH[name] for name in hindcast.parameters.free_names})
    late = fit.table("fits").filter(pl.col("year") > 2010)
    assert set(late.filter("used")["dataset"]) == {"landings", "discards"}
    recruits = [*RECRUITS[:10], *[np.exp(np.log(RECRUITS[:10]).mean())] * 2]
    expected = true_stock(F, recruits)["survey"][10:].sum(axis=1)
    assert late.filter(dataset="survey")["expected"].to_numpy() == pytest.approx(expected)


def test_weights_observations_and_the_likelihood_can_be_varied(model):
    flat = np.full(120, 0.1)
    varied = model.varied(weights={"survey_lengths": 0.5}, observed={"survey_lengths": flat})
    cells = evaluate(varied, TRUTH).table("fits").filter(dataset="survey_lengths")
    assert cells["n", "observed"].unique().rows() == [(100, 0.1)]
    prior = evaluate(model.varied(likelihood=False), TRUTH)
    assert not prior.table("objective").filter(kind="likelihood")["value"].abs().sum()
    assert not prior.provenance["relative"]


def test_years_replay_and_carry_on_as_in_the_plain_calculation(dynamics):
    rates, recruits = [*F, 0.7, 0.1], [*RECRUITS, 3e6, 5e5]
    stock, numbers = true_stock(rates, recruits), dynamics.numbers_before(2001)
    for at, year in enumerate(range(2001, 2015)):
        if year <= 2013:
            assert numbers == pytest.approx(dynamics.numbers_before(year))
        catch = stock["catch"][at] @ WEIGHTS
        harvest = (
            dynamics.fitted_harvest(year) if year <= 2012 else Harvest(np.array([[catch]]), [False])
        )
        done = dynamics.advance(numbers, lambda _, at=at: np.array([recruits[at]]), harvest, year)
        found = [done.ssb.item(), done.catch.item(), done.intensity.item()]
        assert found == pytest.approx([stock["mature"][at] @ WEIGHTS, catch, rates[at]])
        assert not done.capped.any()
        numbers = done.numbers


def test_a_catch_that_cannot_be_taken_is_capped(dynamics):
    harvest = Harvest(np.array([[1e9]]), [False])
    done = dynamics.advance(dynamics.numbers_before(2013), np.zeros_like, harvest, 2013)
    assert done.capped.all()
    assert done.intensity == pytest.approx(5)


def test_per_recruit_is_where_constant_recruitment_leads(dynamics):
    stock, found = true_stock([0.4] * 60, [1.0] * 60), dynamics.per_recruit(np.array([[0.4]]))
    assert found.ssb.item() == pytest.approx(stock["mature"][-1] @ WEIGHTS, rel=1e-5)
    assert found.catch.item() == pytest.approx(stock["catch"][-1] @ WEIGHTS, rel=1e-5)


def test_beverton_holt_recovers_each_draws_curve():
    ssb = np.linspace(10, 100, 12)[:, None] * [1, 1, 7]
    half = np.array([0.0, 25, 400])
    most, found = beverton_holt(ssb, [5, 6, 7] * ssb / (half + ssb))
    assert most == pytest.approx([5, 6, 7], rel=0.02)
    assert found == pytest.approx(half, rel=0.03)


@pytest.mark.parametrize("curve", ["none", "beverton-holt"])
def test_future_recruits_keep_the_mean_of_the_past(tmp_path, curve):
    model = length_model(tmp_path, {"recruitment": {"future_curve": curve}})
    dynamics = model.dynamics(outputs_at(model, TRUTH))
    history = dynamics.history
    assert list(history.typical_classes) == list(range(2001, 2012))
    assert history.strengths[1:].mean() == pytest.approx(1)
    again = history.strengths[1:] * dynamics.mean_recruits(history.ssb[:-1])
    assert again.ravel() == pytest.approx(RECRUITS[1:])


def test_projections_run_and_a_relative_fit_refuses_a_catch(folder):
    option = {"rest": {"fishing_mortality": 0}, "hard": {"fishing_mortality": 1}}
    table = yearclass.projection(folder, 3, option=option).table("projections")
    last = dict(table.filter(quantity="ssb", year=2015)["option", "median"].rows())
    assert last["rest"] > 2 * last["hard"]
    with pytest.raises(yearclass.YearclassError, match="relative"):
        yearclass.projection(folder, 3, catches=[100], run="survey_only")


def test_the_shared_studies_run_unchanged(folder):
    def study(name, **settings):
        done = perform(folder, name, "base", settings, workers=1)
        assert not done.provenance["warnings"]
        return done

    assert study("retrospective", peels=2).table("mohns_rho")["rho"].abs().max() < 1
    assert study("hindcast", peels=2).table("mase").drop_nulls("mase")["dataset"].len() > 0
    profile = study("profile", k={"values": [0.2, 0.3, 0.4]}).table("profile")
    assert profile.filter(kind="total").sort("change")["value"][0] == pytest.approx(0.3, abs=0.03)
    errors = study("simulation", replicates=2, method="mode").table("simulation_summary")
    assert abs(errors.filter(parameter="linf")["bias"].item()) < 0.1


def test_the_growth_chart_draws_the_matrix(folder):
    chart = charts.growth_matrix(yearclass.load(folder))
    chart.to_dict(validate=True)
    sums = chart.data.group_by("left").agg(pl.col("estimate").sum())
    assert sums["estimate"].to_numpy() == pytest.approx(np.ones(10), abs=0.02)
