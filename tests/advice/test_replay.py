"""The NumPy year against the Stan program, and against its own equilibria."""

from itertools import repeat

import numpy as np
import pytest

from support.stocks import STRUCTURES, WEIGHTS, drawn_values
from yearclass.advice.equilibrium import Equilibria
from yearclass.advice.trajectories import by_catch, fitted_state, unfished_state
from yearclass.models.dynamics import Harvest
from yearclass.models.fitting import outputs_at

DISTINCT_CYCLES = [
    "no plus group",
    "ricker",
    "lag of 0",
    "movement",
    "two baranov",
]


def by_draw(years, name):
    return np.array([getattr(year, name) for year in years]).T


@pytest.mark.parametrize("name", STRUCTURES)
def test_the_fitted_years_replay_to_stans_values(structure, name):
    model = structure(name).model
    stan = outputs_at(model, drawn_values(model, 8, STRUCTURES[name].get("b0", 5000)))
    dynamics = model.dynamics(stan)
    history = dynamics.history
    plan = zip(
        history.years, history.strengths, map(dynamics.fitted_harvest, history.years), strict=True
    )
    years = list(fitted_state(dynamics, 2001).through(plan))

    def agrees(ours, theirs):
        np.testing.assert_allclose(ours, theirs, rtol=1e-8)

    agrees(by_draw(years, "ssb"), stan["spawning_biomass"])
    agrees(by_draw(years, "recruits"), stan["recruitment"])
    agrees(by_draw(years, "intensity"), history.intensity.T)
    agrees(by_draw(years, "catch"), history.catch.T)
    agrees(years[-1].numbers.reshape(-1, 8).T, stan["end_numbers"][..., 1])
    agrees(dynamics.numbers_before(2015), years[13].numbers)
    agrees(unfished_state(dynamics).numbers.reshape(-1, 8).T, stan["end_numbers"][..., 2])
    assert by_draw(years, "capped").any() or "binding" not in name


def settled(dynamics, harvest):
    *_, last = fitted_state(dynamics, 2021).through(repeat((None, 1.0, harvest), 250))
    return last


@pytest.mark.parametrize("name", DISTINCT_CYCLES)
def test_with_no_catch_the_stock_returns_to_b0(structure, name):
    (dynamics,) = structure(name).every_draw
    last = settled(dynamics, by_catch(np.zeros(len(dynamics.history.fisheries))))
    np.testing.assert_allclose(last.ssb, dynamics.history.b0, rtol=1e-8)


@pytest.mark.parametrize("name", DISTINCT_CYCLES)
def test_at_u_msy_the_stock_reaches_b_msy_and_other_rates_yield_less(structure, name):
    (dynamics,) = structure(name).every_draw
    split = np.array([1.0] if len(dynamics.history.fisheries) == 1 else [0.8, 0.2])
    equilibria = Equilibria(dynamics, split)
    msy = equilibria.maximum_yield()
    last = settled(dynamics, Harvest(msy.rates, [True] * len(split)))
    np.testing.assert_allclose(last.ssb, msy.ssb, rtol=1e-6)
    np.testing.assert_allclose(last.intensity, msy.intensity, rtol=1e-6)
    np.testing.assert_allclose(last.catch, np.outer(split, msy.catch), rtol=1e-5)
    for factor in (0.99, 1.01):
        other = equilibria.per_recruit(factor * msy.rates.sum(axis=0))
        assert (other.catch * equilibria.recruits(other.ssb) <= msy.catch * (1 + 1e-7)).all()


def test_a_later_year_has_its_own_row_of_a_table_and_then_the_mean(structure):
    (dynamics,) = structure("tables and blocks").every_draw
    state, nothing = fitted_state(dynamics, 2021), by_catch(np.zeros(1))
    ssb = {year: state.after(year, 1.0, nothing)[0].ssb for year in (2022, 2023, None)}
    oldest = WEIGHTS["8"]
    np.testing.assert_allclose(ssb[2022] / ssb[None], oldest[-1] / oldest.mean())
    np.testing.assert_array_equal(ssb[2023], ssb[None])
