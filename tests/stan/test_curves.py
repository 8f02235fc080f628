"""Ogives, growth and the curves that are made of them, against their definitions."""

import numpy as np
import pytest
from scipy import stats

from support.stan import stan_function
from yearclass.models.age.curves import CurveKind

AGES = np.arange(1.0, 9)


def call(name, **arguments):
    return stan_function(name, "ogives", "growth", "curves")(**arguments)


def test_logistic_ogive():
    values = call("logistic_ogive", age=[2.0, 4, 6], a50=4.0, ato95=2.0)
    assert values == pytest.approx([0.05, 0.5, 0.95])


def test_double_normal_ogive():
    values = call("double_normal_ogive", age=[1.0, 3, 5, 9], peak=5.0, left=2.0, right=4.0)
    assert values == pytest.approx([1 / 16, 0.5, 1, 0.5])


def test_double_exponential_ogive():
    points = {"x0": 5.0, "y0": 0.1, "x1": 1.0, "y1": 0.4, "x2": 11.0, "y2": 0.9}
    values = call("double_exponential_ogive", age=[1.0, 3, 5, 8, 11], **points)
    assert values == pytest.approx([0.4, 0.2, 0.1, 0.3, 0.9])


def test_logistic_producing_ogive():
    rates = call("logistic_producing_ogive", age=AGES, a50=4.0, ato95=2.0, first=2.0, last=7.0)
    transformed = 1 - np.cumprod(1 - rates)
    assert transformed == pytest.approx([0, *(1 / (1 + 19 ** ((4 - AGES[1:6]) / 2))), 1, 1])


def test_increasing_ogive():
    assert call("increasing_ogive", share=[0, 0.5, 0.5, 0, 1]) == pytest.approx(
        [0, 0.5, 0.75, 0.75, 1]
    )


def test_von_bertalanffy():
    lengths = call("von_bertalanffy", age=[-1.0, 1, 3], linf=80.0, k=np.log(2) / 2, t0=-1.0)
    assert lengths == pytest.approx([0, 40, 60])


def test_schnute():
    fixed = {"y1": 20.0, "y2": 70.0, "tau1": 1.0, "tau2": 8.0, "a": 0.3}
    assert call("schnute", age=[1.0, 8], b=1.7, **fixed) == pytest.approx([20, 70])
    # With b = 1 it is von Bertalanffy's curve, and as b nears 0 it is Gompertz's.
    for b, scale in ((1.0, np.asarray), (1e-8, np.log)):
        gains = np.diff(scale(call("schnute", age=AGES, b=b, **fixed)))
        assert gains[1:] / gains[:-1] == pytest.approx(np.exp(-0.3), rel=1e-5)


def test_mean_weight():
    sd = np.sqrt(np.log1p(0.2**2))
    length = stats.lognorm(sd, scale=50 * np.exp(-(sd**2) / 2))
    weight = call("mean_weight", mean_length=[50.0], cv=[0.2], a=0.01, b=3.2)
    assert weight == pytest.approx([length.expect(lambda cm: 0.01 * cm**3.2)])


@pytest.mark.parametrize("is_lognormal", [0, 1])
def test_class_chances(is_lognormal):
    edges, means = np.array([-1e9, 20, 35, 60]), np.array([25.0, 50])
    sd = np.sqrt(np.log1p(0.2**2))
    spread = (
        stats.lognorm(sd, scale=means * np.exp(-(sd**2) / 2))
        if is_lognormal
        else stats.norm(means, 0.2 * means)
    )
    chances = call(
        "class_chances", edges=edges, mean_value=means, cv=[0.2, 0.2], is_lognormal=is_lognormal
    )
    assert chances == pytest.approx(np.diff(spread.cdf(edges[:, None]), axis=0))


FIRST, SECOND = np.array([1.0, 2, 5]), np.array([0.0, 0, 0.5])


@pytest.mark.parametrize(
    ("kind", "numbers", "wanted"),
    [
        (CurveKind.VALUES, [7, 8, 9], [7, 8, 9]),
        (CurveKind.SCALED, [3], [3, 6, 15]),
        (CurveKind.PRODUCT, [0], [0, 0, 2.5]),
        (CurveKind.SEX_DIFFERENCE, [0.2, 0.04, -0.5], 0.18 * FIRST),
        (CurveKind.SURVIVAL, [np.log(2)], [1 / 2, 1 / 4, 1 / 32]),
        (CurveKind.LINEAR, [0.1, 0.5], [0.1, 0.2, 0.5]),
        (CurveKind.LOGISTIC, [2, 1, -1], [0.95, 0.5, 0.05]),
        (CurveKind.DOUBLE_NORMAL, [2, 1, 0.5], [0.5, 1, 1 / 16]),
        (CurveKind.DOUBLE_EXPONENTIAL, [2, 0.1, 0.3, 0.7, 1, 3], [0.3, 0.1, 0.7]),
        (CurveKind.LOGISTIC_PRODUCING, [2, 1, 2, 3], [0, 0.5, 1]),
        (CurveKind.INCREASING, [0.5, 0.5, 0], [0.5, 0.75, 0.75]),
        (CurveKind.VON_BERTALANFFY, [80, np.log(2), 0.5, 0.5], [40, 60, 70]),
        (CurveKind.SCHNUTE, [40, 70, 2, 4, np.log(2), 1, 1], [40, 60, 70]),
        (CurveKind.WEIGHT, [2, 2], [2, 8, 62.5]),
    ],
    ids=lambda value: getattr(value, "name", ""),
)
def test_curve_of_kind(kind, numbers, wanted):
    p = np.array(numbers, dtype=float)
    curve = call(
        "curve_of_kind", kind=int(kind), age=AGES[:3], p=p, given=p, first=FIRST, second=SECOND
    )
    assert curve == pytest.approx(wanted)


def test_scheduled():
    given = {"fixed": [[1.0, 2.0]], "schedules": [[0.0, 0.0], [3.0, 4.0]]}
    assert call("scheduled", number=1, **given) == pytest.approx([1, 2])
    assert call("scheduled", number=2, **given) == pytest.approx([3, 4])
