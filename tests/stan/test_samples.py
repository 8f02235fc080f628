"""The likelihoods of aged fish, against SciPy's."""

import numpy as np
import pytest
from scipy import stats
from scipy.special import gammaln

from support.stan import stan_function


def test_a_set_is_the_sum_of_its_normal_densities():
    values = np.array([1.0, 1.3, 0.8, 1.6])
    terms = stan_function("grouped_normal_terms", "samples")(
        n=[4.0],
        average=[values.mean()],
        squares=[4 * values.var()],
        expected=[1.1],
        total_variance=0.09,
    )
    assert terms[0] + 2 * np.log(2 * np.pi) == pytest.approx(
        -stats.norm.logpdf(values, 1.1, 0.3).sum()
    )


def test_the_factor_makes_a_uniform_log_prior_an_inverse_gamma():
    factor = stan_function("inverse_gamma_factor", "samples")
    sigmas = np.array([0.1, 0.5, 2.0])
    ours = [factor(sigma=sigma, shape=2.0, scale=0.3) + np.log(sigma) for sigma in sigmas]
    theirs = -stats.invgamma.logpdf(sigmas**2, 2, scale=0.3) - np.log(2 * sigmas)
    assert np.diff(ours) == pytest.approx(np.diff(theirs))


def test_shares_follow_the_lognormal_density():
    ages = np.arange(12) + 0.5
    shares = stan_function("lognormal_shares", "samples")(
        log_age=np.log(ages), log_mean=[1.0, 2.0], log_sd=[0.4, 0.7]
    )
    density = stats.lognorm.pdf(ages[:, None], [0.4, 0.7], scale=np.exp([1, 2]))
    assert shares == pytest.approx(density / density.sum(axis=0), abs=1e-10)


def test_occupied_cells_give_the_dirichlet_multinomial():
    later = stan_function("log_later_chances", "samples")
    counts, chances = np.array([3.0, 1, 5, 0]), np.array([0.2, 0.1, 0.4, 0.3])
    cells = later(chance=chances[:3], count=counts[:3], concentration=[7.0] * 3)
    whole = later(chance=[1.0], count=[9.0], concentration=[7.0])[0]
    ours = (np.log(chances[:3]) + cells).sum() - whole + gammaln(10) - gammaln(counts + 1).sum()
    assert ours == pytest.approx(stats.dirichlet_multinomial.logpmf(counts, 7 * chances, 9))
