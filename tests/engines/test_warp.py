"""The warp and the metric that warm-up learns."""

import numpy as np
from numpy.testing import assert_allclose
from scipy.stats import skew

from yearclass.engines import metric
from yearclass.engines.warp import Warp, fit_warp

WARP = Warp(np.array([1.0, -2.0]), np.array([0.5, 3.0]), np.array([0.9, -0.6]))


def test_the_two_directions_undo_each_other():
    u = np.random.default_rng(1).normal(0, 5, (50, 2))
    assert_allclose(WARP.to_u(WARP.to_x(u)), u, atol=1e-10)


def test_the_jacobian_and_carried_gradient_match_differences():
    def warped_density(u):
        return -0.5 * (WARP.to_x(u) ** 2).sum() + WARP.log_jacobian(u)

    u, nudges = np.array([0.4, -1.3]), 1e-6 * np.eye(2)
    slopes = (WARP.to_x(u + 1e-6) - WARP.to_x(u - 1e-6)) / 2e-6
    assert_allclose(WARP.log_jacobian(u), np.log(slopes / WARP.width).sum(), rtol=1e-7)
    expected = [(warped_density(u + h) - warped_density(u - h)) / 2e-6 for h in nudges]
    assert_allclose(WARP.carry(WARP.to_x(u), -WARP.to_x(u))[1], expected, rtol=1e-6)


def test_a_fitted_warp_removes_skew_and_leaves_a_normal_alone():
    random = np.random.default_rng(2)
    x = np.column_stack([np.log(random.exponential(size=5000)), random.normal(size=5000)])
    gradients = np.column_stack([1 - np.exp(x[:, 0]), -x[:, 1]])
    warp = fit_warp(x[:300], gradients[:300], np.eye(2))
    assert skew(x[:, 0]) < -1
    assert abs(skew(warp.to_u(x))).max() < 0.25
    assert abs(warp.bend[1]) < 0.1


def test_gradients_make_few_draws_enough_for_a_metric():
    random = np.random.default_rng(3)
    root = np.eye(40) + 0.05 * random.normal(size=(40, 40))
    covariance = root @ root.T
    x = random.normal(size=(100, 40)) @ root.T
    learnt = metric.from_draws(x, -np.linalg.solve(covariance, x.T).T, np.eye(40))

    def mismatch(estimate):
        ratios = np.linalg.eigvals(np.linalg.solve(covariance, estimate)).real
        return ratios.max() / ratios.min()

    assert mismatch(learnt) < 2
    assert mismatch(np.cov(x.T)) > 10


def test_only_a_positive_definite_hessian_gives_a_metric():
    assert_allclose(metric.from_hessian(np.diag([4.0, 1e-12])), np.diag([0.25, 1e12]))
    assert metric.from_hessian(np.ones((2, 2))) is None
    assert metric.from_hessian(np.diag([1.0, -1.0])) is None


def test_stuck_chains_still_give_a_warp_and_a_metric():
    x, gradients = np.repeat(np.random.default_rng(0).normal(size=(2, 4, 10)), 200, axis=1)
    warp = fit_warp(x, 1e10 * gradients, np.eye(10))
    covariance = metric.from_draws(*warp.carry(x, 1e10 * gradients), np.eye(10))
    assert np.linalg.eigvalsh(covariance).min() > 0
