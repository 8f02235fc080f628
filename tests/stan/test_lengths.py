"""stan/functions/lengths.stan."""

import numpy as np
import pytest
from scipy import stats

from support.stan import stan_function


def growth(width, linf, by_increment=0, cv=0.1, time=1.0):
    midpoint = np.arange(0, 100, width) + width / 2
    matrix = stan_function("growth_matrix", "lengths")(
        midpoint=midpoint, linf=linf, k=0.2, cv=cv, cv_of_increment=by_increment, time=time
    )
    return midpoint, np.asarray(matrix)


def test_gamma_ogive_is_a_gamma_density_over_its_peak():
    length = np.array([1.0, 10, 25, 60])
    density = stats.gamma(3, scale=25 / 2).pdf
    found = stan_function("gamma_ogive", "lengths")(length=length, peak=25.0, alpha=3.0)
    assert found == pytest.approx(density(length) / density(25))


def test_normal_shares_put_the_tails_in_the_end_classes():
    found = stan_function("normal_shares", "lengths")(
        midpoint=[11.0, 13.0, 15.0], mean_length=[12.5, 20.0], sd_length=[2.0, 4.0]
    )
    below = stats.norm([12.5, 20], [2, 4]).cdf([[-np.inf], [12], [14], [np.inf]])
    assert np.asarray(found) == pytest.approx(np.diff(below, axis=0))


@pytest.mark.parametrize("by_increment", [0, 1])
@pytest.mark.parametrize("width", [1.0, 5.0])
@pytest.mark.parametrize("linf", [52.5, 60.0, 140.0])
def test_columns_of_growth_sum_to_one_wherever_linf_lies(width, linf, by_increment):
    _, matrix = growth(width, linf, by_increment)
    assert matrix.sum(axis=0) == pytest.approx(1, abs=1e-12)
    assert matrix.min() >= 0


@pytest.mark.parametrize("by_increment", [0, 1])
@pytest.mark.parametrize("width", [1.0, 5.0])
def test_the_mean_increment_is_von_bertalanffys_at_any_width(width, by_increment):
    midpoint, matrix = growth(width, 60.0, by_increment)
    error = midpoint @ matrix - midpoint - (60 - midpoint) * (1 - np.exp(-0.2))
    # Rounding to classes errs by at most exp(-pi^2 / 6) / pi of one, at the least s.d.
    assert np.abs(error[midpoint < 70]).max() < 0.062 * width
    assert abs(error[midpoint < 60].mean()) < 0.01 * width


@pytest.mark.parametrize(
    ("by_increment", "cv", "time", "sd"),
    [
        (0, 0.1, 1.0, 0.1 * (60 - 29.5 * np.exp(-0.2))),
        (0, 0.1, 0.25, 0.05 * (60 - 29.5 * np.exp(-0.05))),
        (1, 0.4, 1.0, 0.4 * 29.5 * (1 - np.exp(-0.2))),
    ],
)
def test_the_spread_of_growth_is_the_source_classs(by_increment, cv, time, sd):
    midpoint, matrix = growth(1.0, 60.0, by_increment, cv, time)
    variance = np.cov(midpoint, aweights=matrix[:, 30], ddof=0)
    # Sheppard's correction for rounding to classes.
    assert variance - 1 / 12 == pytest.approx(sd**2, rel=1e-6)


def test_dirichlet_shares_are_exponential_variates_over_their_sum():
    deviation, tilt = np.array([-2.0, 0.0, 0.5, 3.0]), np.array([0.0, -0.1, -0.2, -0.3])
    sizes = stats.expon.ppf(stats.norm.cdf(deviation)) * np.exp(tilt)
    found = stan_function("dirichlet_shares", "lengths")(deviation=deviation, tilt=tilt)
    assert found == pytest.approx(sizes / sizes.sum())


def test_normal_process_term_is_a_normal_density():
    deviation = np.array([0.3, -0.1, 0.8])
    found = stan_function("normal_process_term", "lengths")(deviation=deviation, sigma=0.4)
    assert found == pytest.approx(
        -stats.norm(0, 0.4).logpdf(deviation).sum() - 1.5 * np.log(2 * np.pi)
    )
