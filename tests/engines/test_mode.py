"""Modes and Hessians against closed forms."""

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy.special import expit

from yearclass.engines import find_mode
from yearclass.errors import YearclassError


def test_the_mode_and_hessian_of_a_badly_scaled_normal(target, engine, ridge):
    mean, covariance = ridge
    mode = find_mode(target("normal", mean, engine, covariance), np.zeros(5))
    assert mode.converged
    assert_allclose((mode.x - mean) / np.sqrt(np.diag(covariance)), 0, atol=1e-4)
    assert_allclose(np.linalg.inv(mode.hessian), covariance, rtol=1e-5)
    assert mode.log_density == pytest.approx(0, abs=1e-8)


@pytest.mark.parametrize(("jacobian", "expected"), [(False, [2, 9]), (True, [3, 10])])
def test_the_jacobian_moves_a_gammas_mode(target, engine, jacobian, expected):
    mode = find_mode(target("gamma", [3.0, 10.0], engine), [4.0, -4.0], jacobian)
    assert_allclose(np.exp(mode.x), expected, rtol=1e-4)
    assert_allclose(mode.hessian, np.diag(expected), atol=1e-3)


def test_a_mode_on_a_bound_is_reached(target, engine):
    mode = find_mode(target("bounded", [0.3, 1.2, -0.1], engine), np.zeros(3))
    assert mode.converged
    assert_allclose(expit(mode.x), [0.3, 1, 0], atol=1e-5)


def test_a_start_on_the_wrong_bound_is_no_trap(target):
    mode = find_mode(target("bounded", [0.3, 0.6]), [30.0, -30.0])
    assert mode.converged
    assert_allclose(expit(mode.x), [0.3, 0.6], atol=1e-5)


def test_a_saddle_is_not_taken_for_the_mode(target):
    mode = find_mode(target("normal", [0.0, 0.0], covariance=np.diag([1.0, -1.0])), [1.0, 0.0])
    assert not mode.converged


def test_a_highest_point_against_a_wall_is_not_converged(target):
    mode = find_mode(target("wall", [1.0]), [3.0])
    assert not mode.converged
    assert mode.x[0] == pytest.approx(1, abs=0.01)


def test_a_start_near_the_mode_costs_little_over_two_hessians(target, monkeypatch):
    shapes = np.linspace(2, 200, 40)
    program, counts = target("gamma", shapes), []
    evaluate = program.log_densities
    monkeypatch.setattr(
        program, "log_densities", lambda xs, on: counts.append(len(xs)) or evaluate(xs, on)
    )
    mode = find_mode(program, np.log(shapes - 1) + 0.05)
    assert_allclose(np.exp(mode.x), shapes - 1, rtol=1e-4)
    assert sum(counts) < 2.5 * (2 * 40)


def test_with_nothing_free_the_start_is_the_mode(target):
    mode = find_mode(target("normal", []), [])
    assert (mode.converged, mode.log_density) == (True, -2.5)


def test_a_rejected_start_is_explained(target, engine):
    with pytest.raises(YearclassError, match="cannot be evaluated at its starting values"):
        find_mode(target("wall", [0.0], engine), [-1.0])
