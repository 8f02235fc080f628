"""The steering of every parameter by one, against differences and shapes with known answers."""

import numpy as np
from numpy.testing import assert_allclose

from yearclass.engines import metric
from yearclass.engines.steering import Steering
from yearclass.engines.warp import Warp, fit_warp, steered

STEERING = Steering(
    leader=1,
    knots=np.array([-1.0, 0.5]),
    gap=1.5,
    centre=np.array([0.3, -0.2, 2.0]),
    shifts=np.array([[1.0, -2.0], [0, 0], [0.4, 0.7]]),
    stretches=np.array([[0.5, 0.2], [0, 0], [-0.8, 0.3]]),
)
WARP = Warp(np.array([1.0, -2, 0]), np.array([0.5, 3, 1]), np.array([0.9, -0.6, 0.2]), STEERING)
U = np.array([0.4, -1.3, 0.8])


def differences(function):
    return np.array([(function(U + h) - function(U - h)) / 2e-6 for h in 1e-6 * np.eye(3)])


def learnt(x, gradients, leaders):
    spread = x.std(axis=0)
    earlier = metric.from_draws(x / spread, gradients * spread, np.eye(len(spread)))
    return steered(fit_warp(x, gradients, earlier), x, gradients, earlier, leaders)


def test_the_two_directions_undo_each_other():
    u = np.random.default_rng(1).normal(0, 5, (2, 50, 3))
    assert_allclose(WARP.to_u(WARP.to_x(u)), u, atol=1e-9)


def test_the_jacobian_matches_differences():
    determinant = np.linalg.det(differences(WARP.to_x)) / WARP.width.prod()
    assert_allclose(WARP.log_jacobian(U), np.log(determinant), rtol=1e-6)


def test_the_carried_gradient_matches_differences():
    expected = differences(lambda u: -0.5 * (WARP.to_x(u) ** 2).sum() + WARP.log_jacobian(u))
    assert_allclose(WARP.carry(WARP.to_x(U), -WARP.to_x(U))[1], expected, rtol=1e-6)


def test_a_funnel_is_non_centred_by_its_scale():
    scale, normal = np.random.default_rng(2).normal(size=(2, 800))
    x = np.column_stack([normal * np.exp(scale), scale])
    gradients = np.column_stack([-normal * np.exp(-scale), normal**2 - 1 - scale])
    warp = learnt(x, gradients, leaders=[0, 1])
    assert warp.steering.leader == 1
    assert np.corrcoef(x[:, 0], normal)[0, 1] < 0.7
    assert np.corrcoef(warp.to_u(x)[:, 0], normal)[0, 1] > 0.98


def test_a_curved_ridge_is_straightened():
    along, across = np.random.default_rng(3).normal(size=(2, 800))
    x = np.column_stack([along, along**2 + 0.5 * across])
    gradients = np.column_stack([4 * along * across - along, -2 * across])
    u = learnt(x, gradients, leaders=[0, 1]).to_u(x)
    assert np.corrcoef(x[:, 1], along**2)[0, 1] > 0.9
    assert abs(np.corrcoef(u[:, 1], along**2)[0, 1]) < 0.3


def test_a_normal_is_not_steered():
    x = np.random.default_rng(4).normal(size=(800, 3))
    assert learnt(x, -x, leaders=[0, 1]).steering is None


def test_a_leader_that_hardly_ever_moved_is_passed_over():
    x = np.random.default_rng(5).normal(size=(800, 2))
    x[5:, 0] = 0
    assert learnt(x, -x, leaders=[0]).steering is None
