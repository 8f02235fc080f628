"""What every fit gains: predictive checks, sensitivity, cross-validation and a verdict."""

from dataclasses import replace

import numpy as np
import polars as pl
import pytest
import xarray as xr
from scipy import stats

import yearclass
from yearclass.analysis.health import summary, verdict
from yearclass.analysis.loo import compare_loo
from yearclass.results.draws import Variable, group
from yearclass.results.fit import Fit, extended

DATA = np.random.default_rng(1).normal(0, 1, 30)


@pytest.fixture(scope="module")
def fit(tiny_fitted):
    return yearclass.load(tiny_fitted)


def normal_mean(prior_mean, prior_sd, data=DATA):
    """Exact draws of the mean of unit normal data."""
    precision = len(data) + prior_sd**-2
    centre = (data.sum() + prior_mean / prior_sd**2) / precision
    mean = np.random.default_rng(2).normal(centre, precision**-0.5, (4, 1000))
    pointwise = Variable(stats.norm.logpdf(data, mean[..., None]), "sample", range(len(data)))
    groups = {
        "posterior": group({"mean": Variable(mean), "twice": Variable(-2 * mean)}),
        "log_prior": group(
            {
                "flat": Variable(0 * mean),
                "mean": Variable(stats.norm.logpdf(mean, prior_mean, prior_sd)),
            }
        ),
        "log_likelihood": group({"d": pointwise}),
    }
    tables = {"parameters": pl.DataFrame({"parameter": ["mean", "twice"]})}
    return yearclass.diagnose(Fit(tables, xr.DataTree.from_dict(groups)))


@pytest.mark.parametrize(
    ("prior", "diagnosis"),
    [
        ((0, 10), ""),
        ((2, 0.2), "prior-data conflict"),
        ((0, 0.01), "strong prior, weak likelihood"),
    ],
)
def test_power_scaling_tells_the_three_cases_apart(prior, diagnosis):
    found = normal_mean(*prior)
    assert found.table("prior_sensitivity")["diagnosis", "main_prior"].row(0) == (diagnosis, "mean")
    assert found.table("correlations").rows() == [("mean", "twice", pytest.approx(-1))]


def test_leave_one_out_matches_the_exact_answer_and_compares_only_like_with_like():
    def exact(prior_mean, prior_sd):
        precision = len(DATA) - 1 + prior_sd**-2
        centres = (DATA.sum() - DATA + prior_mean / prior_sd**2) / precision
        return stats.norm.logpdf(DATA, centres, np.sqrt(1 + 1 / precision)).sum()

    fits = {"wrong": normal_mean(2, 0.2), "vague": normal_mean(0, 10), "mode": Fit({})}
    found = compare_loo(fits | {"fewer": normal_mean(0, 10, DATA[:20])})
    assert found["run", "group"].rows() == [("vague", 1), ("wrong", 1), ("fewer", 2)]
    assert found["elpd"][:2].to_list() == pytest.approx([exact(0, 10), exact(2, 0.2)], abs=0.3)
    gap = pytest.approx(exact(2, 0.2) - exact(0, 10), abs=0.3)
    assert found["elpd_difference"].to_list() == [0, gap, None]
    assert "No other run" in found["warning"][2]


def test_runs_with_other_sample_sizes_are_not_compared(fit):
    reweighted = extended(fit, {"fits": fit.table("fits").with_columns(pl.col("n") / 2)})
    assert compare_loo({"a": fit, "b": reweighted, "c": fit})["group"].to_list() == [1, 1, 2]


def test_an_influential_sample_is_warned_of():
    [row] = compare_loo({"run": normal_mean(0, 10, np.array([0.0, 12.0]))}).to_dicts()
    assert row["unreliable"] == 2
    assert "Pareto k above 0.7" in row["warning"]


def test_data_from_the_model_pass_the_predictive_checks_and_others_fail(fit):
    cells = fit.table("fits")
    inside = cells["observed"].is_between(cells["predictive_lower"], cells["predictive_upper"])
    assert 0.9 < inside.mean() < 1
    assert fit.table("predictive_checks")["p_value"].is_between(0.02, 0.98).all()

    trend = pl.when(kind="index").then(((pl.col("year") - 2010) / 15).exp()).otherwise(1)
    tables = {
        "fits": cells.with_columns(pl.col("observed") * trend),
        "datasets": fit.table("datasets"),
    }
    drifting = yearclass.diagnose(replace(fit, tables=tables))
    assert (drifting.table("predictive_checks").filter(dataset="survey")["p_value"] < 0.01).all()
    assert drifting.table("runs_tests")["passed"].to_list() == [False, True]


def test_a_healthy_fit_says_so_with_its_status(fit):
    found, lines = verdict(fit), summary(fit)
    assert (found.level, found.findings) == ("good", [])
    status = fit.table("quantities").filter(quantity="depletion", year=2020)["median"].item()
    assert lines[0].startswith("B0: 4 9")
    assert lines[2].startswith(f"SSB over B0 in 2020: {status:.1%} (95% interval")
    assert "yearclass report" in lines[-1]


@pytest.mark.parametrize(
    ("table", "column", "value", "level", "words"),
    [
        ("convergence", "rhat", 1.02, "caution", "R-hat is above 1.01 for b0,"),
        ("convergence", "rhat", 1.2, "bad", "reaches 1.200"),
        ("convergence", "rhat", None, "bad", "too short"),
        ("convergence", "ess_tail", 300.0, "caution", "falls to 300"),
        ("convergence", "ess_bulk", 30.0, "bad", "below 400 for b0,"),
        ("sampler", "divergences", 2, "caution", "2 of "),
        ("sampler", "divergences", 200, "bad", "diverged"),
        ("sampler", "e_bfmi", 0.1, "caution", "in 1 of 4 chains"),
        ("parameters", "at_bound", True, "caution", "at a bound for b0."),
    ],
)
def test_each_fault_has_its_level_and_its_remedy(fit, table, column, value, level, words):
    rows = fit.table(table)
    found = verdict(
        extended(fit, {table: rows.with_columns(rows[column].clone().scatter(0, value))})
    )
    [finding] = found.findings
    assert found.level == level
    assert words in finding.text
    assert found.next_step == finding.remedy != ""
    assert ("do not use" in found.headline) == (level == "bad")


def test_a_loose_target_cannot_make_a_bad_fit_good(fit):
    rows = fit.table("convergence").with_columns(rhat=1.3)
    assert verdict(extended(fit, {"convergence": rows}, sampling={"rhat": 2})).level == "bad"


def test_a_mode_that_was_not_found_is_bad_and_a_models_warning_is_passed_on():
    facts = {"method": "mode", "mode": {"converged": False}, "warnings": ["Catch not taken."]}
    found = verdict(Fit({}, None, facts))
    assert [finding.level for finding in found.findings] == ["bad", "caution"]
    assert found.findings[1].text == "Catch not taken."
