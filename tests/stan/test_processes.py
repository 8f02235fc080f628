"""Recruitment, fishing and the annual cycle, against hand calculations and invariants."""

import numpy as np
import pytest
from scipy import linalg, stats

from support.stan import stan_function

AGEING = [[7, 1, 2, 7, 4, 5], [7, 7, 3, 7, 7, 6]]
"""Two categories of three ages, the last a plus group."""
TO_SECOND = [7, 7, 7, 1, 2, 3]
YEAR = {
    "timing": [1, 1, 2],
    "survival": np.array([[0.9] * 3 + [0.8] * 3, [0.5, 0.6, 0.7] * 2]).T,
    "through": 0.5,
    "geometric": 0,
    "ageing": AGEING,
    "move_step": [2],
    "move_rate": np.array([[0, 0.5, 0.25, 0, 0, 0]]).T,
    "move_arriving": [TO_SECOND],
}
RECRUITS = np.array([1.0, 0, 0, 0, 0, 0])


def call(name, **arguments):
    return stan_function(name, "recruitment", "fishing", "cycle")(**arguments)


@pytest.mark.parametrize("curve", [1, 2], ids=["beverton-holt", "ricker"])
def test_stock_recruit(curve):
    shares = [
        call("stock_recruit", curve=curve, depletion=d, steepness=0.7) for d in (0.0, 0.2, 1.0)
    ]
    assert shares == pytest.approx([0, 0.7, 1])
    assert call("stock_recruit", curve=3, depletion=0.1, steepness=0.7) == 1


@pytest.mark.parametrize(
    ("process", "covariance"),
    [(1, np.eye(3)), (2, linalg.toeplitz([1, 0.6, 0.36])), (3, [[1, 1, 1], [1, 2, 2], [1, 2, 3]])],
)
def test_deviations(process, covariance):
    effects = np.array(
        [call("deviations", process=process, innovation=z, rho=0.6) for z in np.eye(3)]
    )
    assert effects.T @ effects == pytest.approx(np.array(covariance))


def test_baranov_exposure():
    assert call("baranov_exposure", total=[0, np.log(2)]) == pytest.approx([1, 0.5 / np.log(2)])


def test_baranov_rates():
    numbers, natural, weight = np.array([900.0, 500, 200]), np.full(3, 0.2), np.array([1, 2, 4])
    selectivity, rates = np.array([[0.2, 0], [1, 0.4], [1, 1]]), np.array([1.1, 0.7])
    total = natural + selectivity @ rates
    catches = rates * ((numbers * weight * (1 - np.exp(-total)) / total) @ selectivity)
    given = {
        "numbers": numbers,
        "natural": natural,
        "selectivity": selectivity,
        "selected_weight": selectivity * weight[:, None],
        "most": [5.0, 5],
    }
    assert call("baranov_rates", catches=catches, **given) == pytest.approx(rates, rel=1e-9)
    assert call("baranov_rates", catches=100 * catches, **given) == pytest.approx([5, 5])


def test_scale_to_limit():
    assert [
        call("scale_to_limit", pressure=p, limit=0.6) for p in (0.0, 0.5, 1.5)
    ] == pytest.approx([1, 1, 0.4])


def test_catch_shortfall():
    assert call("catch_shortfall", share_taken=0.75, wanted=40.0, on_log_scale=0) == pytest.approx(
        100
    )
    assert call(
        "catch_shortfall", share_taken=np.exp(-3), wanted=40.0, on_log_scale=1
    ) == pytest.approx(9)


def test_catch_misfit():
    density = stats.lognorm.logpdf(1, 0.1, scale=1.2 * np.exp(-0.005))
    assert call("catch_misfit", share_taken=1.2, log_sd=0.1) == pytest.approx(
        -density - np.log(2 * np.pi) / 2
    )


def test_aged():
    older = call("aged", numbers=[1.0, 2, 4, 10, 20, 40], arriving=AGEING[0], staying=AGEING[1])
    assert older.tolist() == [0, 1, 6, 0, 10, 60]


def test_moved():
    after = call(
        "moved", numbers=[8.0, 8, 8, 1, 1, 1], rate=[0, 0.5, 1, 0, 0, 0], arriving=TO_SECOND
    )
    assert after.tolist() == [8, 4, 0, 1, 5, 9]


def test_alive_partway():
    assert call("alive_partway", survival=[0.25], through=0.5, geometric=0) == pytest.approx(
        [0.625]
    )
    assert call("alive_partway", survival=[0.25], through=0.5, geometric=1) == pytest.approx([0.5])


@pytest.mark.parametrize(("geometric", "alive"), [(0, 0.625), (1, 0.5)])
def test_biomass_partway(geometric, alive):
    fish = {"numbers": [8.0, 2.0], "survival": [0.25, 1.0], "survivors": [2.0, 2.0]}
    biomass = call("biomass_partway", **fish, through=0.5, geometric=geometric, weight=[3.0, 5.0])
    assert biomass == pytest.approx(8 * alive * 3 + 2 * 5)


def test_unfished_year():
    end, spawners = call("unfished_year", start=[10.0, 0, 0, 0, 0, 5], recruits=RECRUITS, **YEAR).T
    before_mortality = np.array([0.9, 4.5, 0, 0, 4.5, 4])
    assert end == pytest.approx(before_mortality * YEAR["survival"][:, 1])
    assert spawners == pytest.approx((before_mortality + end) / 2)


def test_unfished_equilibrium():
    state = np.zeros((6, 2))
    for _ in range(60):
        state = call("unfished_year", start=state[:, 0], recruits=RECRUITS, **YEAR)
    assert call("unfished_equilibrium", n_ages=3, recruits=RECRUITS, **YEAR) == pytest.approx(state)
