"""Evaluating a program, on both engines."""

import numpy as np
import pytest
from numpy.testing import assert_allclose

from yearclass.engines import describe, load
from yearclass.errors import YearclassError


def test_each_point_of_a_batch_gets_its_own_density_and_gradient(target, engine, ridge):
    mean, covariance = ridge
    xs = np.random.default_rng(1).multivariate_normal(mean, covariance, 7)
    values, gradients = target("normal", mean, engine, covariance).log_densities(xs, True)
    expected = -np.linalg.solve(covariance, (xs - mean).T).T
    assert_allclose(gradients, expected, rtol=1e-8)
    assert_allclose(values, 0.5 * ((xs - mean) * expected).sum(axis=1), rtol=1e-8)


def test_the_jacobian_is_switched(target, engine):
    program, x = target("gamma", [3.0, 5.0], engine), np.array([0.3, -0.7])
    without, slope_without = program.log_density(x, jacobian=False)
    with_it, slope_with = program.log_density(x, jacobian=True)
    assert without == pytest.approx(2 * 0.3 - 4 * 0.7 - np.exp(x).sum())
    assert with_it - without == pytest.approx(x.sum())
    assert_allclose(slope_with - slope_without, 1)


def test_a_rejected_point_spoils_no_other(target, engine):
    xs = [[-1.0], [2.0], [-3.0], [np.nan], [4.0], [-5.0]]
    values, gradients = target("wall", [0.0], engine).log_densities(xs, True)
    assert values.tolist() == [-np.inf, -2, -np.inf, -np.inf, -8, -np.inf]
    assert gradients[:, 0].tolist() == [0, -2, 0, 0, -4, 0]


@pytest.mark.parametrize("count", [1, 101])
def test_outputs_have_stans_shapes(target, engine, count):
    xs = np.random.default_rng(2).normal(size=(count, 2))
    outputs = target("normal", [0.0, 0.0], engine).outputs(xs)
    assert set(outputs) == {"positive", "total", "grid"}
    assert_allclose(outputs["positive"], np.exp(xs), rtol=1e-14)
    assert_allclose(outputs["total"], xs.sum(axis=1), rtol=1e-14)
    grid = np.array([[11, 12, 13], [21, 22, 23]]) + xs.sum(axis=1)[:, None, None]
    assert_allclose(outputs["grid"], grid, rtol=1e-14)


def test_outputs_are_nan_where_they_are_rejected(target, engine):
    outputs = target("normal", [0.0] * 4, engine).outputs([[1] * 4, [300] * 4, [2] * 4])
    assert_allclose(outputs["grid"][:, 0, 0], [15, np.nan, 19])


def test_a_program_with_nothing_free_is_evaluated(target, engine):
    program = target("normal", [], engine)
    value, gradient = program.log_density([], jacobian=False)
    assert (value, gradient.shape) == (-2.5, (0,))
    assert program.outputs(np.empty((2, 0)))["total"].tolist() == [7, 7]


def test_points_of_the_wrong_size_are_refused(target):
    with pytest.raises(ValueError, match=r"\(n, 2\)"):
        target("normal", [0.0, 0.0]).log_density([1.0], True)


def test_an_engine_gives_its_versions(engine):
    described = describe(engine)
    assert described["engine"] == engine
    assert described["stanli" if engine == "embedded" else "cmdstan"][0].isdigit()


def test_an_unknown_engine_or_program_is_named():
    with pytest.raises(YearclassError, match='Did you mean "cmdstan"'):
        describe("cmdstn")
    with pytest.raises(YearclassError, match='no Stan program "absent"'):
        load("absent", {"n_free": 1})


def test_missing_data_is_named(target, engine):
    whole = target("normal", [0.0], engine)
    program = type(whole)("targets", whole.source, {"n_free": 1, "location": [0.0]})
    with pytest.raises(YearclassError, match="shape"):
        program.log_density([0.0], True)
