"""Transforms, priors and likelihoods, against SciPy and numerical derivatives."""

import numpy as np
import pytest
from scipy import special, stats

from support.stan import stan_function

X = np.array([-1.2, 0.3, 2.0])


def call(name, **arguments):
    return stan_function(name, "transforms", "priors", "likelihoods")(**arguments)


def log_determinant(function, x):
    steps = 1e-6 * np.eye(len(x))
    return np.linalg.slogdet([(function(x + step) - function(x - step)) / 2e-6 for step in steps])[
        1
    ]


def assert_parallel(terms, log_density):
    """A term may differ from the negative log density by a constant."""
    assert np.diff(terms) == pytest.approx(-np.diff(log_density))


def test_between():
    values = call("between", x=[0, np.log(3), -50], lower_bound=[1.0, 0, 2], width=[2.0, 4, 1])
    assert values == pytest.approx([2, 3, 2])


def test_between_log_jacobian():
    assert call("between_log_jacobian", x=X) == pytest.approx(log_determinant(special.expit, X))


def test_log_shares():
    assert np.exp(call("log_shares", x=[0.0, 0, 0])) == pytest.approx([0.25] * 4)
    points = [X, 0.3 * X[::-1], X + 1]
    jacobians = [log_determinant(lambda x: np.exp(call("log_shares", x=x))[:-1], x) for x in points]
    assert_parallel([-call("log_shares", x=x).sum() for x in points], jacobians)


def test_lognormal_prior_terms():
    values = np.exp(X)
    terms = call("lognormal_prior_terms", value=values, log_mean=[0.4] * 3, inverse_sd=[2.0] * 3)
    assert terms == pytest.approx(
        -stats.lognorm.logpdf(values, 0.5, scale=np.exp(0.4)) - np.log(0.5 * np.sqrt(2 * np.pi))
    )
    flat = call("lognormal_prior_terms", value=values, log_mean=[0.0] * 3, inverse_sd=[0.0] * 3)
    assert_parallel(flat, stats.loguniform.logpdf(values, 0.01, 100))


def test_normal_prior_terms():
    terms = call("normal_prior_terms", value=[1.0, 3, 7], prior_mean=[1.0] * 3, prior_sd=[2.0] * 3)
    assert terms == pytest.approx([0, 0.5, 4.5])


def test_beta_prior_terms():
    terms = call("beta_prior_terms", value=X, prior=[[-2.0, 3, 2.5, 4]] * 3)
    assert_parallel(terms, stats.beta.logpdf(X, 2.5, 4, -2, 5))


@pytest.mark.parametrize(
    ("logged", "log_result", "wanted"),
    [
        ([0, 0], 0, (5 - 1) ** 2),
        ([1, 1], 0, (np.log(4) - 1) ** 2),
        ([0, 1], 0, (np.log(8) / 2) ** 2),
        ([0, 0], 1, (np.log(5) - 1) ** 2),
    ],
)
def test_squared_distance(logged, log_result, wanted):
    distance = call(
        "squared_distance",
        value=[2.0, 8],
        logged=logged,
        combinations=[[0.5, 0.5]],
        goal=[1.0],
        log_result=log_result,
    )
    assert distance == pytest.approx(wanted)


def test_proportions():
    assert call("proportions", value=[1.0, 3, 2, 2, 0, 5], width=2) == pytest.approx(
        [0.25, 0.75, 0.5, 0.5, 0, 1]
    )


def test_floored():
    assert call("floored", value=[0, 0.005, 0.01, 0.3], level=0.01) == pytest.approx(
        [0.005, 0.01 / 1.5, 0.01, 0.3]
    )


def test_lognormal_sd():
    sd = call("lognormal_sd", cv=[0.3], process_cv=0.4, weight=2.0)[0] * 2
    assert stats.lognorm.std(sd) / stats.lognorm.mean(sd) == pytest.approx(0.5)


def test_lognormal_terms():
    observed, expected, sd = (
        np.array([1.0, 2, 900]),
        np.array([1.5, 2, 3]),
        np.array([0.2, 0.4, 0.3]),
    )
    kernel = (
        stats.lognorm.pdf(observed, sd, scale=expected * np.exp(-(sd**2) / 2))
        * observed
        * sd
        * np.sqrt(2 * np.pi)
    )
    for robustness in (0.0, 0.01):
        terms = call(
            "lognormal_terms",
            observed=observed,
            expected=expected,
            log_sd=sd,
            robustness=robustness,
        )
        assert terms == pytest.approx(np.log(sd) - np.log(kernel + robustness))


COUNTS, SHARES = np.array([3.0, 0, 7]), np.array([0.2, 0.3, 0.5])
ORDERINGS = np.log(special.comb(10, 3))


def test_multinomial_terms():
    terms = call("multinomial_terms", counts=COUNTS, expected=SHARES)
    assert ORDERINGS - terms.sum() == pytest.approx(stats.multinomial.logpmf(COUNTS, 10, SHARES))


def test_dirichlet_multinomial_terms():
    terms = call(
        "dirichlet_multinomial_terms",
        counts=COUNTS,
        expected=SHARES,
        concentration=[6.0] * 3,
        n=[10.0] * 3,
        share=[1 / 3] * 3,
    )
    assert ORDERINGS - terms.sum() == pytest.approx(
        float(stats.dirichlet_multinomial.logpmf(COUNTS, 6 * SHARES, 10))
    )
