"""Residuals, against data that are simulated here and against worked values."""

import numpy as np
import polars as pl
import pytest
from scipy import stats

import yearclass
from yearclass.analysis.agreement.one_step import one_step_ahead, whole_counts
from yearclass.analysis.agreement.series import series_of
from yearclass.results.fit import Fit

AGES = np.arange(12)
SHARES = np.exp(-0.3 * AGES) / (1 + np.exp(3 - AGES))
SHARES /= SHARES.sum()


def fit_of(likelihood="multinomial", **columns):
    """A Fit as thin as another tool's."""
    fits = pl.DataFrame({"dataset": "d", **columns})
    return Fit({"fits": fits, "datasets": pl.DataFrame({"dataset": "d", "likelihood": likelihood})})


def ages_fit(observed, n, likelihood="multinomial", dispersion=None):
    years, ages = np.indices(observed.shape).reshape(2, -1)
    columns = {"year": years, "age": ages, "observed": observed.ravel(), "expected": SHARES[ages]}
    return fit_of(likelihood, kind="age", n=n, dispersion=dispersion, **columns)


def assert_standard_normal(values):
    values = values[~np.isnan(values)]
    assert abs(values.mean()) < 3 / np.sqrt(len(values))
    assert abs(values.std() - 1) < 3 / np.sqrt(2 * len(values))
    assert stats.kstest(values, "norm").pvalue > 0.01


@pytest.mark.parametrize("size", [5, 200])
@pytest.mark.parametrize("beta", [None, 8.0])
def test_one_step_residuals_of_the_true_model_are_independent_standard_normals(size, beta):
    random = np.random.default_rng(1)
    shares = np.tile(SHARES, (500, 1)) if beta is None else random.dirichlet(beta * SHARES, 500)
    found = np.array(
        [one_step_ahead(x, SHARES, beta, random) for x in random.multinomial(size, shares)]
    )
    assert_standard_normal(found.ravel())
    pairs = np.nan_to_num(found[:, 1:] * found[:, :-1])
    assert abs(pairs.sum()) < 3 * np.sqrt((pairs**2).sum())


def test_one_step_residuals_show_overdispersion():
    random = np.random.default_rng(2)
    counts = random.multinomial(200, random.dirichlet(8 * SHARES, 50))
    assert np.nanstd([one_step_ahead(x, SHARES, None, random) for x in counts]) > 3


@pytest.mark.parametrize(
    ("beta", "first"), [(None, stats.binom(10, 0.2)), (4.0, stats.betabinom(10, 0.8, 3.2))]
)
def test_a_residual_lies_within_the_step_that_its_count_makes(beta, first):
    random, counts = np.random.default_rng(3), np.array([4, 6, 0, 0])
    expected = np.array([0.2, 0.3, 0.4, 0.1])
    found = np.array([one_step_ahead(counts, expected, beta, random) for _ in range(300)])
    positions = stats.norm.cdf(found[:, 0])
    assert [positions.min(), positions.max()] == pytest.approx(first.cdf([3, 4]), abs=2e-3)
    assert np.isnan(found[:, 2:]).all(), "no fish remain, so those counts are settled"


def test_counts_that_are_not_whole_are_rounded_without_bias():
    random, counts = np.random.default_rng(4), 5.4 * SHARES
    rounded = np.array([whole_counts(counts, random) for _ in range(4000)])
    assert (np.abs(rounded.cumsum(axis=1) - counts.cumsum()) < 1).all()
    assert rounded.mean(axis=0) == pytest.approx(counts, abs=0.03)
    assert whole_counts(49 * (np.array([1, 0, 48]) / 49), random).tolist() == [1, 0, 48]


@pytest.mark.parametrize("size", [5.4, 20.3, 100.5])
def test_proportions_with_an_effective_sample_size_give_nearly_standard_residuals(size):
    random = np.random.default_rng(5)
    # This Dirichlet has the variance of a multinomial of that size, and no whole counts.
    observed = random.dirichlet((size - 1) * SHARES, 600)
    found = [one_step_ahead(size * row, SHARES, None, random) for row in observed]
    assert np.nanmean(found) == pytest.approx(0, abs=0.05)
    assert np.nanstd(found) == pytest.approx(1, abs=0.08)


@pytest.mark.parametrize(
    ("likelihood", "beta", "effective"),
    [("multinomial", None, 2.5), ("dirichlet-multinomial", 3.0, 2.5 * 4 / 5.5)],
)
def test_simulated_proportions_have_the_variance_of_a_size_that_is_not_whole(
    likelihood, beta, effective
):
    [series] = series_of(ages_fit(SHARES[None], 2.5, likelihood, beta))
    expected = np.tile(SHARES, (100_000, 1))
    made = series.simulate(expected, np.full_like(expected, beta or 0), np.random.default_rng(6))
    assert made.mean(axis=0) == pytest.approx(SHARES, abs=0.003)
    assert made.var(axis=0).sum() == pytest.approx(
        (SHARES * (1 - SHARES)).sum() / effective, rel=0.01
    )


def test_an_index_has_the_residuals_and_interval_of_its_lognormal():
    fit = fit_of("lognormal", kind="index", year=[1], observed=[130.0], expected=[100.0], cv=[0.2])
    row = yearclass.diagnose(fit).table("fits").row(0, named=True)
    errors = stats.lognorm(np.sqrt(np.log(1.04)), scale=100 / np.sqrt(1.04))
    assert row["pearson"] == pytest.approx(1.5)
    assert row["normalised"] == row["osa"] == pytest.approx(stats.norm.ppf(errors.cdf(130)))
    assert [row["predictive_lower"], row["predictive_upper"]] == pytest.approx(
        errors.interval(0.95), rel=0.01
    )


def test_a_mean_length_is_taken_at_the_middles_of_the_classes():
    shares = {"observed": [0.5, 0.25, 0.25], "expected": [0.25, 0.5, 0.25]}
    fit = yearclass.diagnose(fit_of(kind="length", year=2000, length=[10, 12, 14], n=8, **shares))
    row = fit.table("composition_means").select("observed", "expected", "se", "residual").row(0)
    assert row == pytest.approx((12.5, 13, 0.5, -1))
    assert fit.table("fits")["pearson"][0] == pytest.approx(0.25 / np.sqrt(0.25 * 0.75 / 8))


@pytest.mark.parametrize("likelihood", ["multinomial", "dirichlet-multinomial", "lognormal"])
def test_the_summaries_of_data_from_the_model_have_an_sd_near_1(likelihood):
    random = np.random.default_rng(7)
    observed, dispersion = {
        "multinomial": (random.multinomial(60, SHARES, 300) / 60, None),
        "dirichlet-multinomial": (
            random.multinomial(60, random.dirichlet(20 * SHARES, 300)) / 60,
            20.0,
        ),
        "lognormal": (SHARES * random.lognormal(-0.02, 0.2, (300, 12)), 0.2),
    }[likelihood]
    fit = yearclass.diagnose(ages_fit(observed, 60, likelihood, dispersion))
    assert_standard_normal(fit.table("fits")["osa"].to_numpy())
    spread = dict(fit.table("residuals")["residual", "sd"].rows())
    assert spread["pearson"] == pytest.approx(1, abs=0.05)
    assert spread["mean"] == pytest.approx(1, abs=0.12)


def test_another_tools_residuals_are_kept_and_an_unknown_likelihood_gets_none():
    columns = {"kind": "index", "year": [1, 2], "observed": [1.0, 2.0], "expected": 1.0, "cv": 0.5}
    theirs = yearclass.diagnose(fit_of("lognormal", pearson=[7.0, None], **columns))
    assert theirs.table("fits")["pearson"].to_list() == pytest.approx([7, 2])
    unknown = yearclass.diagnose(fit_of("coleraine", **columns))
    assert unknown.table("fits")["osa"].is_null().all()
    assert "residuals" not in unknown.tables
    assert yearclass.diagnose(Fit({})).tables == {}
