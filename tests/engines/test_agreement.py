"""The age program on both engines, on a real stock. Its first compilation takes minutes."""

import numpy as np
import pytest
from numpy.testing import assert_allclose

import yearclass
from yearclass.engines import load
from yearclass.models.base import build
from yearclass.spec.project import Project


@pytest.mark.usefixtures("cmdstan")
def test_the_engines_agree_on_hake(reference, tmp_path):
    yearclass.import_casal(reference / "data/casal/hak1_2018", tmp_path / "hake")
    model = build(Project(tmp_path / "hake"))
    start = model.parameters.transform.unbounded(model.parameters.free_values({}), 1e-3)
    xs = start + np.random.default_rng(1).normal(0, 0.3, (10, start.size))
    embedded, compiled = (load("age", model.stan_data(), name) for name in ("embedded", "cmdstan"))
    for jacobian in (False, True):
        ours, theirs = embedded.log_densities(xs, jacobian), compiled.log_densities(xs, jacobian)
        assert np.isfinite(ours[0]).all()
        assert_allclose(ours[0], theirs[0], rtol=1e-12)
        assert_allclose(ours[1], theirs[1], rtol=1e-9, atol=1e-8)
    ours, theirs = embedded.outputs(xs), compiled.outputs(xs)
    assert ours.keys() == theirs.keys()
    for name, values in ours.items():
        assert_allclose(values, theirs[name], rtol=1e-9, atol=1e-12, err_msg=name)
