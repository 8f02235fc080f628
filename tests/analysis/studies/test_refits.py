"""Each study of the small stock, against the same thing done by hand, or against a closed form."""

import numpy as np
import polars as pl
import pytest
from scipy import stats

import yearclass
from support.projects import QUICK, TRUTH, tables, tiny_project
from yearclass.analysis.studies.hindcast import mase
from yearclass.analysis.studies.retrospective import mohns_rho
from yearclass.analysis.studies.simulation import summarise
from yearclass.models.base import build
from yearclass.models.fitting import estimate, outputs_at
from yearclass.spec.project import Project


def mode_of(folder, changes=None, files=None):
    return estimate(build(Project(tiny_project(folder, changes, files))), "mode")


def test_a_profile_is_the_fit_with_that_number_fixed(project, tmp_path):
    found = yearclass.profile(project, "b0", range=[4600, 5400], points=2, workers=1)
    rows, own = found.table("profile"), yearclass.show(project, "parameters")["mode"][0]
    totals = rows.filter(kind="total")
    assert totals["value", "at_mode"].rows() == [(4600, False), (own, True), (5400, False)]
    assert totals["change"][1] == 0 < min(totals["change"][0], totals["change"][2])

    by_hand = mode_of(tmp_path, {"stock": {"b0": 5400.0}}).table("objective")
    expected = dict(by_hand["component", "value"].rows()) | {"b0": np.log(5400)}
    expected["total"] = sum(expected.values())
    at_end = dict(rows.filter(value=5400)["component", "objective"].rows())
    assert at_end == pytest.approx(expected, abs=1e-3)
    assert found.table("profile_quantities").filter(quantity="b0")["estimate"][0] == 4600


def test_a_fixed_number_can_be_profiled(project):
    found = yearclass.profile(project, "m", values=[0.15], workers=1)
    totals = found.table("profile").filter(kind="total")
    assert totals["value", "at_mode"].rows() == [(0.15, False), (0.3, True)]
    assert totals["change"][0] > 10


def test_a_peel_is_the_assessment_of_an_earlier_year(project, tmp_path):
    found = yearclass.retrospective(project, 2, workers=1)
    earlier = {name: rows.filter(pl.col("year") <= 2018) for name, rows in tables().items()}
    changes = {"stock": {"years": [2001, 2018]}, "ycs": {"years": [2008, 2011]}}
    by_hand = mode_of(tmp_path, changes, earlier).table("quantities")
    peels = found.table("retrospective")
    assert peels.filter(peel=2)["estimate"].to_list() == pytest.approx(
        by_hand["mode"].to_list(), rel=1e-4
    )
    assert peels.filter(peel=0)["estimate"].equals(yearclass.show(project, "quantities")["mode"])
    assert yearclass.show(project, "mohns_rho").equals(mohns_rho(peels))


def test_mohns_rho_of_a_worked_case():
    ssb = {0: [100, 80, 50], 1: [300, 100], 2: [90]}
    rows = [
        (peel, 2020 - peel, "ssb", 2018 + at, x) for peel in ssb for at, x in enumerate(ssb[peel])
    ]
    rows += [(peel, 2020 - peel, "b0", None, b0) for peel, b0 in enumerate([200, 220, 260])]
    peels = pl.DataFrame(rows, ["peel", "last_year", "quantity", "year", "estimate"], orient="row")
    # SSB is 25% too high in 2019 and 10% too low in 2018. B0 is 10% and 30% too high.
    assert mohns_rho(peels).rows() == [
        ("ssb", pytest.approx(0.075), 2),
        ("b0", pytest.approx(0.2), 2),
    ]


def test_a_hindcast_predicts_what_it_has_not_seen(project, tmp_path):
    rows = yearclass.hindcast(project, 2, workers=1).table("hindcast")
    survey = tables()["data/survey.csv"]["value"]
    scored = rows.filter("scored")["peel", "year", "naive"].rows()
    assert scored == [(1, 2020, survey[-2]), (2, 2019, survey[-3])]
    unseen = {"exclude_years": [2019, 2020]}
    changes = {
        "index": {"survey": unseen},
        "composition": {"trawl_ages": unseen},
        "ycs": {"years": [2008, 2011]},
    }
    by_hand = mode_of(tmp_path, changes).table("fits").filter(kind="index")["expected"]
    assert rows.filter(peel=2)["expected"].to_list() == pytest.approx(by_hand.to_list(), rel=1e-4)


def test_mase_of_a_worked_case():
    columns = {"observed": [8, 4, 1], "expected": [4, 4, 9], "naive": [2, 8, 1]}
    rows = pl.DataFrame({"dataset": "d", **columns, "scored": [True, True, False]})
    # In doublings, the model misses by 1 and 0, and the last observation by 2 and 1.
    assert mase(rows)["n", "mase"].row(0) == (2, pytest.approx(1 / 3))


def test_the_effective_prior_is_the_stated_one_less_the_stocks_too_small_for_the_catch(tmp_path):
    # With nothing else to vary, the catch can be taken only above some B0.
    folder = tiny_project(tmp_path, {"selectivity": {"trawl": {"a50": 3.0}}}, ycs={})
    model, sizes = build(Project(folder)), np.geomspace(1000, 50000, 2001)
    [penalty] = model.own_terms(outputs_at(model, {"b0": sizes}))
    share_below = np.cumsum(np.exp(-penalty.values)) / np.exp(-penalty.values).sum()
    found = yearclass.effective_prior(folder, workers=1)
    variance = np.log(1.25)
    expected = {
        "b0": lambda b0: np.interp(b0, sizes, share_below),
        "q[survey]": stats.lognorm(np.sqrt(variance), scale=0.3 * np.exp(-variance / 2)).cdf,
    }
    for name, cdf in expected.items():
        assert stats.kstest(found.samples(name).ravel(), cdf).statistic < 0.06
    status = found.table("effective_prior").filter(parameter="depletion[2020]")["median"].item()
    assert status == np.median(found.samples("depletion[2020]"))
    assert found.provenance["warnings"] == []
    assert "could not yield the catches" in found.provenance["notes"][0]


def test_jittered_starts_are_scattered_and_come_back(project):
    found = yearclass.jitter(project, 2, workers=1)
    b0 = found.table("jitter_parameters").filter(parameter="b0")
    assert abs(b0["initial"][0] - b0["initial"][1]) > 50
    assert b0["estimate"][0] == pytest.approx(b0["estimate"][1], rel=1e-5)
    assert found.provenance["notes"] == ["2 of 2 starts led back to the fit's mode."]


def test_reweighting_undoes_an_overstated_sample_size(tmp_path):
    ages = tables()["data/trawl_ages.csv"].with_columns(n=1000)
    folder = tiny_project(tmp_path / "overstated", files={"data/trawl_ages.csv": ages})
    last = yearclass.reweighting(folder, workers=1).table("reweighting").row(-1, named=True)
    assert last["converged"]
    assert 50 < 1000 * last["weight"] < 200, "100 fish were aged each year"

    weighted = {"composition": {"trawl_ages": {"weight": last["weight"]}}}
    cells = mode_of(tmp_path / "weighted", weighted, {"data/trawl_ages.csv": ages}).table("fits")
    observed, expected = (
        cells.filter(kind="age")[name].to_numpy().reshape(12, 8)
        for name in ("observed", "expected")
    )
    age = np.arange(1, 9)
    errors = np.sqrt((expected @ age**2 - (expected @ age) ** 2) / (1000 * last["weight"]))
    assert np.var((observed - expected) @ age / errors, ddof=1) == pytest.approx(1, abs=0.011)


def test_precise_simulated_data_give_back_the_stated_truth(tmp_path):
    precise = {"index": {"survey": {"weight": 100}}, "composition": {"trawl_ages": {"weight": 1e4}}}
    stated = TRUTH | {"b0": 6000.0}
    found = yearclass.simulation(
        tiny_project(tmp_path, precise), 2, truth="stated", values=stated, method="mode", workers=1
    )
    b0 = found.table("simulation").filter(parameter="b0")
    assert b0["truth"].to_list() == pytest.approx([6000, 6000])
    assert b0["estimate"][0] != b0["estimate"][1]
    assert (found.table("simulation_summary")["rmse"] < 0.01).all()


def test_each_replicate_can_draw_its_truth_from_the_priors(tmp_path):
    folder = tiny_project(tmp_path, QUICK, effective_prior={"draws": 30})
    found = yearclass.simulation(folder, 2, truth="prior", level=0.5, workers=1)
    rows = found.table("simulation")
    assert rows.filter(parameter="b0")["truth"].n_unique() == 2
    inside = rows["truth"].is_between(rows["lower"], rows["upper"])
    assert (inside == rows["rank"].is_between(0.25, 0.75)).mean() > 0.9
    assert "did not converge" in found.provenance["warnings"][0], "100 draws are too few"


def test_bias_and_coverage_of_a_worked_case():
    columns = {"truth": 10.0, "estimate": [13.0, 9.0], "lower": [11.0, 8.0], "upper": [15.0, 11.0]}
    [row] = summarise(pl.DataFrame({"parameter": "x", **columns}), 0.9).drop("parameter").rows()
    assert row == pytest.approx((2, 0.1, 0.1, np.sqrt(0.05), 0.9, 1, 0.5))


def test_check_finds_every_fault_in_the_studies_at_once(tmp_path):
    faults = {
        "profile": {"bo": {}},
        "retrospective": {"peels": 19},
        "reweighting": {"datasets": ["survey"]},
        "simulation": {"values": {"b0": 10}},
    }
    with pytest.raises(yearclass.InputError) as caught:
        yearclass.check(tiny_project(tmp_path, faults))
    places = {problem.place for problem in caught.value.problems if problem.line}
    assert places == {
        "profile.bo",
        "retrospective.peels",
        "reweighting.datasets",
        "simulation.values.b0",
    }
