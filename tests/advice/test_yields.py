"""Yields of the small stock, against the same stock worked out age by age."""

import numpy as np
import polars as pl
import pytest
from scipy.optimize import brentq, minimize_scalar

from support.projects import AGES
from support.stocks import changed, made_stock
from yearclass.advice.kobe import Ratios, kobe_tables, matrix_rows
from yearclass.advice.projection import project
from yearclass.advice.yields import checked, find_yields
from yearclass.errors import InputError

WEIGHT = 1e-8 * (60 * (1 - np.exp(-0.3 * AGES))) ** 3 * 1.01**3
MATURE = WEIGHT / (1 + 19.0 ** (3 - AGES))
SELECTED = 1 / (1 + 19 ** ((4 - AGES) / 1.5))


def per_recruit(u):
    """Yield, SSB and pre-fishery mature biomass, where `u` is the rate at the oldest age."""
    fished = u * SELECTED / SELECTED[-1]
    survival = np.exp(-0.3) * (1 - fished)
    numbers = np.r_[1, np.cumprod(survival[:-1])]
    numbers[-1] /= 1 - survival[-1]
    ssb = numbers * (1 + survival) / 2 @ MATURE
    return np.array([numbers * np.exp(-0.15) * fished @ WEIGHT, ssb, numbers @ MATURE])


def equilibrium(u):
    """The same for the stock, by Beverton and Holt's closed form with a steepness of 0.8."""
    unfished, now = per_recruit(0), per_recruit(u)
    return now * 5000 / unfished[1] * (3.2 - 0.2 * unfished[1] / now[1]) / 3


def found(stock, future=None, **settings):
    other = changed(stock, yields=settings, future=future or {})
    advice = find_yields(other, other.spec.yields)
    return dict(advice.tables["yields"]["quantity", "estimate"].iter_rows()), advice


@pytest.fixture(scope="module")
def point(tmp_path_factory):
    """One set of values, with a B0 of 5000 and every year class at 1."""
    return made_stock(tmp_path_factory.mktemp("point"), draws=1)


@pytest.fixture(scope="module")
def drawn(tmp_path_factory):
    return made_stock(tmp_path_factory.mktemp("drawn"), draws=300, b0=7000)


def test_deterministic_yields_match_the_closed_forms(point):
    yields, advice = found(point)
    u = minimize_scalar(lambda u: -equilibrium(u)[0], bounds=(0, 0.7), options={"xatol": 1e-9}).x
    catch, ssb, _ = equilibrium(u)

    def slope(f):
        return (per_recruit(-np.expm1(-f - 1e-7))[0] - per_recruit(-np.expm1(-f))[0]) / 1e-7

    expected = {
        "msy": catch,
        "b_msy": ssb,
        "b_msy_depletion": ssb / 5000,
        "u_msy": u,
        "u_spr": brentq(lambda u: per_recruit(u)[1] / per_recruit(0)[1] - 0.4, 0, 0.7),
        "u_0.1": -np.expm1(-brentq(lambda f: slope(f) - 0.1 * slope(0), 0, 1.2)),
    }
    assert {name: yields[name] for name in expected} == pytest.approx(expected, rel=2e-4)
    for level, catch in advice.tables["yield_curves"]["level", "catch"].iter_rows():
        assert catch == pytest.approx(equilibrium(level)[0])
    last = point.every_draw[0].history
    kobe = advice.tables["kobe"]["biomass", "fishing"].row(-1)
    assert kobe == pytest.approx((last.ssb[-1, 0] / ssb, last.intensity[-1, 0] / u), rel=2e-4)
    assert advice.warnings == [
        "The fit has no draws, so the yields leave out the uncertainty in its estimates."
    ]


def test_an_msy_that_a_limit_sets_is_said_to_be(point):
    yields, advice = found(changed(point, fishery={"trawl": {"u_max": 0.25}}))
    assert (yields["u_msy"], yields["msy"]) == pytest.approx((0.25, equilibrium(0.25)[0]), rel=1e-4)
    assert any("The MSY is set by a fishery's limit" in text for text in advice.warnings)


def test_the_surplus_production_of_a_settled_stock_is_its_catch(tmp_path):
    catches = {"data/catch.csv": pl.DataFrame({"year": range(1941, 2021), "catch": 300})}
    stock = made_stock(tmp_path, {"stock": {"years": [1941, 2020]}}, catches, draws=1)
    assert found(stock)[0]["surplus_production"] == pytest.approx(300, rel=1e-5)


def test_with_nothing_random_cay_holds_the_stock_at_the_threshold(point):
    settings = {"simulations": 10, "discard": 60, "keep": 1, "cay_cv": 0}
    yields, _ = found(point, {"ycs": "mean"}, cay=True, threshold=0.4, **settings)
    catch, ssb, before = equilibrium(brentq(lambda u: equilibrium(u)[1] - 2000, 0, 0.7))
    expected = {"f_cay": catch / before, "may": catch, "b_may": ssb}
    assert {name: yields[name] for name in expected} == pytest.approx(expected, rel=2e-3)
    start = point.every_draw[0].numbers_before(2021)[0, :, 0]
    next_year = np.r_[0, start[:-2], start[-2:].sum()] @ MATURE
    assert yields["cay"] == pytest.approx(yields["f_cay"] * next_year, rel=1e-3)


def test_where_the_risk_does_not_bind_the_may_is_the_msy(point):
    settings = {"simulations": 10, "discard": 60, "keep": 1, "cay_cv": 0}
    yields, advice = found(point, {"ycs": "mean"}, cay=True, threshold=0.01, **settings)
    assert yields["may"] == pytest.approx(yields["msy"], rel=1e-4)
    assert any("set by the greatest mean catch" in text for text in advice.assumptions)


def test_the_mcy_of_a_point_estimate_allows_for_error_in_the_stocks_size(point):
    settings = {"simulations": 1000, "discard": 60, "keep": 1, "threshold": 0.5}
    yields, _ = found(point, {"ycs": "mean"}, mcy=True, **settings)
    safe = equilibrium(brentq(lambda u: equilibrium(u)[1] - 2500, 0, 0.7))[0]
    sd = np.sqrt(np.log1p(0.2**2))
    assert yields["mcy"] == pytest.approx(safe / np.exp(1.2816 * sd - sd**2 / 2), rel=0.03)


def test_a_projection_at_the_toothfish_catches_just_meets_each_rule(drawn):
    future = {"sigma": 0.6}
    yields, _ = found(drawn, future, toothfish=True, simulations=600)
    depletion, escapement = (yields[f"toothfish_{r}_catch"] for r in ("depletion", "escapement"))
    assert yields["toothfish_catch"] == min(depletion, escapement)
    other = changed(
        drawn, future=future, projection={"years": 35, "catches": [depletion, escapement]}
    )
    tables = project(other, other.spec.projection).tables
    last = tables["projections"].filter(quantity="depletion", year=2055)
    assert last["median"][1] == pytest.approx(0.5, abs=0.04)
    # The chance of ever being below is at least the greatest chance in any one year.
    assert 0.01 < tables["risk"]["below_soft_limit"][:36].max() < 0.1


def test_a_risk_that_no_fishing_could_meet_gives_a_yield_of_zero(point):
    settings = {"simulations": 50, "discard": 20, "keep": 20, "threshold": 0.99}
    yields, advice = found(point, {"sigma": 1.0}, mcy=True, **settings)
    assert yields["mcy"] == 0
    assert any("with no fishing" in text for text in advice.warnings)


def test_kobe_quadrants_count_each_draw_against_its_own_msy():
    ssb, rate = np.array([[2, 2, 2, 2, 2.0]]), np.array([[0.1, 0.1, 0.1, 0.3, 0.3]])
    ratios = Ratios.of([2020], (ssb, rate), (np.array([1, 3, 3, 1, 1]), np.array([0.2] * 5)))
    shares = kobe_tables(ratios)["kobe"]["green", "yellow", "orange", "red"]
    assert shares.row(0) == (0.2, 0.4, 0.4, 0)
    assert matrix_rows("a", ratios).row(0)[2:] == pytest.approx((0.6, 0.6, 0.2))


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"yields": {"keep": 10}}, "does nothing without"),
        ({"yields": {"cay": True, "biomass": {"through": 0.5}}}, "Fishing has begun"),
        ({"yields": {"cay": True, "biomass": {"selectivity": "x"}}}, 'no selectivity "x"'),
        (
            {
                "yields": {"cay": True, "biomass": {"selectivity": "x"}},
                "selectivity": {"x": {"shape": "constant", "height": {"bounds": [0, 1]}}},
            },
            "that the fit does not use",
        ),
    ],
)
def test_bad_settings_are_refused(point, changes, words):
    with pytest.raises(InputError, match=words):
        other = changed(point, **changes)
        checked(other, other.spec.yields)
