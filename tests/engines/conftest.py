"""Programs with closed-form answers, on each engine."""

from pathlib import Path

import numpy as np
import pytest

from yearclass.engines import describe, load
from yearclass.errors import YearclassError

SHAPES = ("normal", "gamma", "bounded", "plateau", "wells", "wall", "funnel")


@pytest.fixture(scope="session")
def cmdstan():
    try:
        describe("cmdstan")
    except YearclassError as error:
        pytest.skip(str(error))


@pytest.fixture(scope="session", params=["embedded", "cmdstan"])
def engine(request):
    if request.param == "cmdstan":
        request.getfixturevalue("cmdstan")
    return request.param


@pytest.fixture(scope="session")
def target():
    """Make a program from `targets.stan`."""

    def make(shape, location, engine="embedded", covariance=None):
        size = len(location)
        data = {
            "n_free": size,
            "shape": SHAPES.index(shape) + 1,
            "location": location,
            "precision": np.eye(size) if covariance is None else np.linalg.inv(covariance),
        }
        return load(Path(__file__).with_name("targets.stan"), data, engine)

    return make


@pytest.fixture(scope="session")
def ridge():
    """The mean and covariance of a normal with correlations of 0.99 and scales of 0.01 to 100."""
    scales = np.logspace(-2, 2, 5)
    correlation = np.full((5, 5), 0.99) + 0.01 * np.eye(5)
    return np.array([1.0, -2.0, 3.0, 40.0, -500.0]), correlation * np.outer(scales, scales)
