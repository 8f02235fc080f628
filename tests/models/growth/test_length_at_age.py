"""The two length-at-age models, against SciPy, R, and a model with a parameter for each fish."""

import shutil
from pathlib import Path

import numpy as np
import polars as pl
import pytest
from scipy import integrate, stats

import yearclass
from support.growth import (
    TRUTH,
    beside_nls,
    by_nls,
    estimates,
    growth_model,
    growth_project,
    simulated_fish,
)
from yearclass import engines
from yearclass.models.fitting import estimate, evaluate

needs_r = pytest.mark.skipif(not shutil.which("Rscript"), reason="Rscript is not installed")
PER_RECRUIT = {"ages": [1, 12], "m": 0.3, "a": 1e-5, "b": 3, "l50": 35, "l95": 40}


def test_sufficient_statistics_give_the_sum_of_each_fishs_density(tmp_path):
    fish = simulated_fish(80).with_columns(pl.col("age") + (pl.col("year") - 2001) / 4)
    objective = evaluate(growth_model(tmp_path, fish), TRUTH).table("objective")
    median = 60 * (1 - np.exp(-0.3 * (fish["age"].to_numpy() + 0.5)))
    density = stats.lognorm.logpdf(fish["length"], np.sqrt(0.01 + np.log(1.0025)), scale=median)
    assert objective.filter(kind="likelihood")["value"].item() == pytest.approx(-density.sum())


@needs_r
def test_the_mode_is_that_of_nls_with_fish_of_age_zero(tmp_path):
    fish = simulated_fish(400, median_age=2.5).with_columns(sex=pl.lit("female"))
    assert fish["age"].min() == 0
    ours = estimates(yearclass.fit(growth_project(tmp_path, fish), mode=True))
    theirs = by_nls(tmp_path / "data/samples.csv").row(0, named=True)
    for name in ("linf", "k", "t0"):
        assert ours[f"{name}[female]"] == pytest.approx(theirs[name], rel=1e-4)


@needs_r
def test_pacific_ocean_perch_match_nls(reference, tmp_path):
    pairs = beside_nls(reference, "perch", tmp_path / "perch")
    assert len(pairs) == 6
    for ours, theirs in pairs.values():
        assert ours == pytest.approx(theirs, rel=0.005)


@pytest.mark.parametrize("method", ["length-at-age", "age-at-length"])
def test_the_units_of_length_change_only_linf(tmp_path, method):
    fish = simulated_fish(200, years=1).with_columns(pl.col("length").round())
    found = []
    for scale in (1, 0.01, 10):
        scaled = fish.with_columns(pl.col("length") * scale)
        model = growth_model(tmp_path / str(scale), scaled, growth={"method": method})
        values = estimates(estimate(model, "mode"))
        found.append(values | {"linf": values["linf"] / scale})
    assert found[1] == pytest.approx(found[0], rel=1e-3)
    assert found[2] == pytest.approx(found[0], rel=1e-3)


def test_the_integrated_model_matches_one_with_a_linf_for_each_fish(tmp_path):
    ages = np.repeat([1.0, 2, 3, 5, 8, 12, 16, 20], 4)
    errors = np.random.default_rng(3).lognormal(0, 0.11, len(ages))
    lengths = 60 * (1 - np.exp(-0.3 * (ages + 0.5))) * errors
    settings = {"growth": {"method": "individual-linf"}, "fit": {"draws": 1000}}
    model = growth_model(tmp_path, pl.DataFrame({"age": ages, "length": lengths}), **settings)
    ours = estimate(model, cores=1)
    data = {"n_free": len(ages) + 4, "age": ages, "log_length": np.log(lengths)}
    data["observation_sd"] = np.sqrt(np.log(1.0025))
    program = engines.load(Path(__file__).with_name("hierarchical.stan"), data)
    start = np.r_[np.log([60, 0.3, 1.5, 0.1]), np.log(lengths)]
    x = engines.sample(program, start, engines.Sampling(draws=1000, cores=1)).x
    x = x.reshape(-1, len(start))
    linf, k, gap, sigma = np.exp(x[:, :4]).T
    levels = [0.1, 0.5, 0.9]
    for name, draws in {"linf": linf, "k": k, "t0": 1 - gap, "sigma": sigma}.items():
        expected = pytest.approx(np.quantile(draws, levels), abs=0.2 * draws.std())
        assert np.quantile(ours.samples(name), levels) == expected
    own = np.exp(x[:, 4:]) / (1 - np.exp(-k[:, None] * (ages - 1 + gap[:, None])))
    lower, median, upper = np.quantile(own, [0.025, 0.5, 0.975], axis=0)
    each = ours.table("individual_linf")
    assert each["median"].to_numpy() == pytest.approx(median, rel=0.01)
    assert (each["upper"] - each["lower"]).to_numpy() == pytest.approx(upper - lower, rel=0.15)


@pytest.mark.parametrize(
    ("sigma", "least", "most"), [(0.1, 0.05, 0.95), (0.3, 0.99, 1), (0, 0, 0.01)]
)
def test_the_p_value_shows_whether_the_model_has_the_right_spread(tmp_path, sigma, least, most):
    quick = {"warmup": 40, "draws": 50, "chains": 2}
    model = growth_model(tmp_path, simulated_fish(300), growth={"sigma": sigma}, fit=quick)
    assert least <= estimate(model, cores=1).table("predictive_checks")["p_value"].item() <= most


def test_ssb_per_recruit_matches_integration_over_length(tmp_path):
    fit = evaluate(growth_model(tmp_path, simulated_fish(50), per_recruit=PER_RECRUIT), TRUTH)

    def mean_of(function, age):
        def integrand(z):
            length = 60 * (1 - np.exp(-0.3 * (age + 0.5))) * np.exp(0.1 * z)
            return function(length) * np.exp(-z * z / 2) / np.sqrt(2 * np.pi)

        return integrate.quad(integrand, -8, 8)[0]

    each = [
        mean_of(lambda x: 1e-5 * x**3, age) * mean_of(lambda x: 1 / (1 + 19 ** (7 - x / 5)), age)
        for age in range(1, 13)
    ]
    expected = sum(np.exp(-0.3 * years) * each[min(years, 11)] for years in range(200))
    assert fit.table("quantities")["mode"].item() == pytest.approx(expected, rel=1e-5)


def test_a_curve_that_is_far_from_its_asymptote_is_warned_of(tmp_path):
    fish = simulated_fish(300, truth=TRUTH | {"k": 0.02})
    fit = estimate(growth_model(tmp_path, fish, growth={"k": 0.02}), "mode")
    assert "rest on their priors" in fit.provenance["warnings"][0]
