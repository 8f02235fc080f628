"""Projections on made-up draws of the small stock."""

import numpy as np
import polars as pl
import pytest

from support.projects import CATCH, TRUTH, YCS, true_stock
from support.stocks import changed, made_stock
from yearclass.advice.assumptions import Assumptions
from yearclass.advice.projection import checked, project
from yearclass.advice.stock import Stock
from yearclass.errors import InputError
from yearclass.spec.advice import Future


def projected(stock, future=None, **settings):
    other = changed(stock, projection=settings, future=future or {})
    return project(other, other.spec.projection)


def series(advice, quantity, column="median", **equal):
    return advice.tables["projections"].filter(quantity=quantity, **equal)[column].to_numpy()


@pytest.fixture(scope="module")
def stock(tmp_path_factory):
    return made_stock(tmp_path_factory.mktemp("stock"), draws=200)


def test_projecting_the_true_catches_from_an_earlier_year_gives_the_true_stock(tmp_path):
    early = {"data/catch.csv": pl.DataFrame({"year": range(2001, 2016), "catch": CATCH[:15]})}
    model = made_stock(tmp_path, {"stock": {"years": [2001, 2015]}}, early).model
    truth = TRUTH | {f"ycs_free[{2008 + at}]": ycs for at, ycs in enumerate(YCS)}
    advice = projected(
        Stock(model, truth), {"ycs": "mean"}, option={"true": {"catch": CATCH[15:].tolist()}}
    )
    ssb = true_stock()[0][14:]
    np.testing.assert_allclose(series(advice, "ssb"), ssb, rtol=1e-8)
    np.testing.assert_allclose(series(advice, "depletion", "upper"), ssb / 5000, rtol=1e-8)
    risk = advice.tables["risk"]
    assert risk["above_target"].to_list() == (ssb >= 2000).tolist()
    assert risk["above_current"].to_list() == [None, *(ssb[1:] > ssb[0])]
    assert "no draws" in advice.warnings[-1]


def test_a_catch_that_empties_the_stock_in_some_draws_is_capped_and_counted(stock):
    advice = projected(stock, years=40, catches=[0, 650, 1e12])
    for frame in advice.tables.values():
        assert np.isfinite(
            frame.drop("overfishing", "above_current", strict=False)
            .select(pl.selectors.numeric())
            .to_numpy()
        ).all()
    risk = advice.tables["risk"]
    none, some, every = risk.filter(year=2060)["capped"] - risk.filter(year=2020)["capped"]
    assert none == 0 < some < every == 200 - risk["capped"][0]
    assert any('"650 t" could not be taken in full in' in text for text in advice.warnings)
    assert series(advice, "exploitation", "upper").max() == pytest.approx(0.7)
    last = advice.tables["projected_catches"].filter(option="650 t", year=2060)
    assert last["asked"].item() == 650 > last["taken"].item()


def test_the_risks_are_the_shares_of_draws_beyond_the_quantiles(stock):
    lower, median = (
        series(projected(stock, catches=[600]), "depletion", c)[-1] for c in ("lower", "median")
    )
    points = {"target": median, "soft_limit": lower, "hard_limit": 1e-9}
    risk = projected(changed(stock, reference_points=points), catches=[600]).tables["risk"]
    assert risk["above_target", "below_soft_limit", "below_hard_limit"].row(-1) == (0.5, 0.025, 0)


def test_random_recent_classes_alter_only_the_years_from_their_recruitment(stock):
    advice = projected(stock, {"sigma": 1.0, "first_random_year": 2012})
    fitted = stock.every_draw[0].history.ssb
    assert series(advice, "ssb", "year", projected=False).tolist() == list(range(2013, 2021))
    assert series(advice, "ssb", "mean")[0] == pytest.approx(fitted[12].mean(), rel=1e-3)
    assert series(advice, "ssb", "upper")[7] > 1.1 * np.quantile(fitted[-1], 0.975)
    assert advice.tables["projected_catches"]["asked"].to_list() == [CATCH[-1]] * 5


def test_results_depend_on_the_seed_and_not_on_the_other_options_or_the_horizon(stock):
    alone = series(projected(stock, catches=[300]), "ssb")
    among = series(projected(stock, years=8, catches=[0, 300]), "ssb", option="300 t")
    np.testing.assert_array_equal(alone, among[:-3])
    assert series(projected(changed(stock, fit={"seed": 2}), catches=[300]), "ssb")[-1] != alone[-1]


def test_fisheries_share_a_total_or_fish_each_in_its_own_way(structure):
    own = {"catch": {"trawl": [100, 50]}, "exploitation": {"line": 0.2}}
    rate = {"exploitation": {"trawl": 0.1}}
    advice = projected(
        structure("two fisheries"), years=3, catches=[110], option={"own": own, "rate": rate}
    )
    catches = advice.tables["projected_catches"]
    assert catches.filter(option="110 t")["taken"].to_list() == pytest.approx([70] * 3 + [40] * 3)
    assert catches.filter(option="own", fishery="trawl")["taken"].to_list() == pytest.approx(
        [100, 50, 50]
    )
    assert catches.filter(option="rate", fishery="line")["taken"].sum() == 0
    assert series(advice, "exploitation", option="rate")[-1] == pytest.approx(0.1, rel=1e-3)


def test_baranov_takes_one_fisherys_catch_beside_anothers_f(structure):
    own = {"catch": {"trawl": 300}, "fishing_mortality": {"line": 0.5}}
    advice = projected(structure("two baranov"), years=1, option={"own": own})
    assert advice.tables["projected_catches"]["taken"][0] == pytest.approx(300, rel=1e-9)
    assert series(advice, "fishing_mortality", "lower")[-1] > 0.5 * 0.6


def drawn(stock, pool=(), previous=None, **settings):
    history, random = stock.every_draw[0].history, np.random.default_rng(1)
    assumed = Assumptions(Future(**settings), 2020, list(pool), np.ones(1))
    return assumed.strengths(history, 1000, random, previous), history.strengths


def test_lognormal_classes_have_the_stated_mean_spread_and_correlation(stock):
    strengths, _ = drawn(stock, previous=np.full(200, 20.0), sigma=0.6, rho=0.5)
    logs = np.log(strengths)
    assert strengths[10:].mean() == pytest.approx(1, abs=0.01)
    assert logs[10:].std() == pytest.approx(0.6, abs=0.01)
    assert np.corrcoef(logs[10:-1].ravel(), logs[11:].ravel())[0, 1] == pytest.approx(0.5, abs=0.01)
    assert logs[0].mean() == pytest.approx(0.5 * (np.log(20) + 0.18) - 0.18, abs=0.1)


def test_each_draw_resamples_its_own_classes_or_takes_their_spread(stock):
    strengths, fitted = drawn(stock, range(2008, 2014), ycs="resample")
    assert set(strengths[:, 7]) == set(fitted[8:14, 7])
    strengths, _ = drawn(stock, range(2008, 2014))
    own = np.log(fitted[8:14]).std(axis=0, ddof=1)
    np.testing.assert_allclose(np.log(strengths).std(axis=0), own, rtol=0.1)


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"projection": {"catches": [-1]}}, "projection.catches"),
        ({"projection": {"catches": [5, 5]}}, 'two options "5 t"'),
        ({"projection": {"option": {"a": {}}}}, "says nothing of fishing"),
        ({"projection": {"option": {"a": {"catch": {"trwal": 1}}}}}, 'Did you mean "trawl"'),
        ({"projection": {"option": {"a": {"catch": [1] * 6}}}}, "6 values for 5 years"),
        ({"projection": {"option": {"a": {"exploitation": 0.1}}}}, "several fisheries"),
        ({"projection": {"option": {"a": {"exploitation": {"line": 15}}}}}, "from 0 to 1"),
        ({"projection": {"option": {"a": {"fishing_mortality": 1}}}}, "Give `exploitation`"),
        ({"projection": {"option": {"a": {"catch": 1, "exploitation": 0.1}}}}, "both a catch"),
        ({"future": {"first_random_year": 2021}}, "Choose from 2000 to 2020"),
        ({"future": {"first_random_year": 2009}}, "too few"),
        ({"future": {"ycs_years": [1990, 2010]}}, "Choose from 2000 to 2019"),
        ({"future": {"ycs": "resample", "sigma": 1}}, "`sigma` has no meaning"),
        ({"future": {"catch_split": {"pots": 1}}}, 'no fishery "pots"'),
        ({"reference_points": {"target": 40}}, "reference_points.target"),
        ({"reference_points": {"target": 0.15}}, "out of order"),
    ],
)
def test_bad_settings_are_refused(structure, changes, words):
    with pytest.raises(InputError, match=words):
        other = changed(structure("two fisheries"), **{"projection": {}} | changes)
        checked(other, other.spec.projection)
