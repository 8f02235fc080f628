"""The annual cycle, against closed forms and a separate plain calculation."""

import numpy as np
import polars as pl
import pytest

import yearclass
from support.projects import AGES, CATCH, TRUTH, YCS, YEARS, tiny_project, true_stock

AT_TRUTH = TRUTH | {f"ycs_free[{year}]": ycs for year, ycs in enumerate(YCS, start=2008)}
NO_CATCH = {"data/catch.csv": pl.DataFrame({"year": YEARS, "catch": 0})}
UNOBSERVED = {"index": {}, "composition": {}, "ycs": {}}
WEIGHT = 1e-8 * (60 * (1 - np.exp(-0.3 * AGES))) ** 3 * 1.01**3


def logistic(a50, ato95, **more):
    return {"shape": "logistic", "a50": a50, "ato95": ato95, **more}


def series(fit, quantity, table="quantities", **keys):
    return fit.table(table).filter(quantity=quantity, **keys)["mode"].to_numpy()


def numbers(fit, **keys):
    return fit.table("numbers").filter(**keys)["mode"].to_numpy().reshape(len(YEARS), -1)


def test_matches_a_plain_calculation(tmp_path):
    fit = yearclass.fit(tiny_project(tmp_path), at=AT_TRUTH)
    ssb, biomass, proportions = true_stock()
    fits = fit.table("fits")
    np.testing.assert_allclose(series(fit, "ssb"), ssb, rtol=1e-10)
    np.testing.assert_allclose(fits.filter(kind="index")["expected"], 0.3 * biomass, rtol=1e-10)
    np.testing.assert_allclose(fits.filter(kind="age")["expected"], proportions[8:].ravel(), 1e-10)


STRUCTURES = {
    "one step": {},
    "no plus group, Ricker": {
        "stock": {"plus_group": False},
        "recruitment": {"curve": "ricker", "steepness": 1.2},
    },
    "recruits before ageing, M estimated": {
        "step": {
            "summer": {"recruitment": True, "mortality_share": 0.7, "growth": 0.5},
            "winter": {"ageing": True, "mortality_share": 0.3},
        },
        "spawning": {"step": "winter", "through": 0.2},
        "fishery": {"trawl": {"step": "summer"}},
        "fishing": {"interpolation": "geometric"},
        "natural_mortality": {"m": {"start": 0.25, "bounds": [0.1, 0.5]}},
    },
    "sexes that mature and migrate both ways": {
        "stock": {
            "categories": [
                f"{sex} {place}"
                for sex in ("male", "female")
                for place in ("immature home", "mature home", "mature away")
            ]
        },
        "natural_mortality": {"difference": 0.04},
        "maturity": None,
        "spawning": {"categories": ["away"]},
        "recruitment": {"categories": ["immature"], "share": {"male": 0.4}},
        "movement": {
            "return": {"from": "away", "to": "home", "rate": {"shape": "constant", "height": 0.8}},
            "maturation": {
                "from": "immature",
                "to": "mature",
                "rate": logistic(3, 1, shape="logistic-producing", ages=[2, 6]),
            },
            "run": {
                "from": "home",
                "to": "away",
                "categories": "mature",
                "rate": logistic({"start": 3, "bounds": [1, 6]}, 2),
            },
        },
    },
}


@pytest.mark.parametrize("changes", STRUCTURES.values(), ids=STRUCTURES)
def test_an_unfished_stock_stays_at_b0(tmp_path, changes):
    fit = yearclass.fit(tiny_project(tmp_path, changes, NO_CATCH, **UNOBSERVED), at={"b0": 7000})
    np.testing.assert_allclose(series(fit, "ssb"), 7000, rtol=1e-10)
    np.testing.assert_allclose(
        numbers(fit), np.tile(numbers(fit)[0], (20, 1)), rtol=1e-10, atol=1e-6
    )


@pytest.mark.parametrize("equation", ["exploitation", "baranov"])
def test_the_catch_removed_is_the_catch_asked_for(tmp_path, equation):
    catches = pl.DataFrame({"year": YEARS, "trawl": CATCH * 0.7, "line": CATCH * 0.4})
    project = tiny_project(
        tmp_path,
        {"fishing": {"equation": equation}, "stock": {"plus_group": False}},
        {"data/catch.csv": catches},
        selectivity={"trawl": logistic(3, 1), "line": logistic(5, 2, height=0.8)},
        fishery={"trawl": {"selectivity": "trawl"}, "line": {"selectivity": "line"}},
        maturity={"shape": "constant"},
        spawning={"through": 1},
        **UNOBSERVED,
    )
    fit = yearclass.fit(project, at={"b0": 6000})
    before = numbers(fit)[:-1]
    after = numbers(fit)[1:, 1:]
    oldest = (series(fit, "ssb")[:-1] - after @ WEIGHT[:-1]) / WEIGHT[-1]
    after = np.column_stack([after, oldest])
    if equation == "baranov":
        total = np.log(before / after)
        caught = (before - after) * (total - 0.3) / total
    else:
        caught = before * np.exp(-0.15) - after * np.exp(0.15)
    np.testing.assert_allclose(caught @ WEIGHT, 1.1 * CATCH[:-1], rtol=1e-7)
    taken = series(fit, "catch_taken", "fisheries", fishery="line")
    np.testing.assert_allclose(taken, 0.4 * CATCH, rtol=1e-9)
    assert fit.provenance["warnings"] == []


@pytest.mark.parametrize(("equation", "limit"), [("exploitation", "u_max"), ("baranov", "f_max")])
def test_a_catch_too_large_is_scaled_back_penalised_and_reported(tmp_path, equation, limit):
    catch = pl.DataFrame({"year": YEARS, "catch": np.where(YEARS == 2005, 1e6, 0)})
    project = tiny_project(
        tmp_path,
        {"fishing": {"equation": equation}},
        {"data/catch.csv": catch},
        fishery={"trawl": {"selectivity": "trawl", limit: 0.6}},
    )
    fit = yearclass.fit(project, mode=True)
    taken = series(fit, "catch_taken", "fisheries")[4]
    assert series(fit, "pressure", "fisheries")[4] == pytest.approx(0.6)
    penalty = fit.table("objective").filter(kind="penalty")["value"].item()
    assert penalty == pytest.approx(1000 * np.log(taken / 1e6) ** 2)
    assert fit.provenance["warnings"] == ["The catch of trawl could not all be taken in 2005."]


def test_blocks_of_years_have_their_own_selectivity(tmp_path):
    project = tiny_project(
        tmp_path,
        {"fishery": {"trawl": {"selectivity": {2001: "trawl", 2015: "late"}}}},
        selectivity={"trawl": logistic(3, 1), "late": {"shape": "knife-edge", "edge": 5}},
    )
    young = yearclass.fit(project, at="start").table("fits").filter(pl.col("age") == 4)
    assert (young["expected"] == 0).to_list() == [year >= 2015 for year in young["year"]]


def test_mortality_by_age_and_year(tmp_path):
    rates = 0.1 + 0.02 * AGES + 0.01 * (YEARS[:, None] - 2001)
    table = pl.DataFrame({"year": YEARS, **{str(age): rates[:, age - 1] for age in AGES}})
    by_age = {"shape": "table", "file": "data/m.csv", "average_years": [2001, 2003]}
    files = NO_CATCH | {"data/m.csv": table}
    project = tiny_project(
        tmp_path, files=files, natural_mortality={"by_age": by_age}, **UNOBSERVED
    )
    alive = numbers(yearclass.fit(project, at="start"))
    np.testing.assert_allclose(alive[1:, 1:-1] / alive[:-1, :-2], np.exp(-rates[:-1, :-2]))
    np.testing.assert_allclose(alive[0, 1:-1] / alive[0, :-2], np.exp(-rates[1, :-2]))


def test_a_start_away_from_equilibrium(tmp_path):
    lower = tiny_project(
        tmp_path / "lower", files=NO_CATCH, initial={"biomass": 2000}, **UNOBSERVED
    )
    fit = yearclass.fit(lower, at={"b0": 8000})
    recruits = series(fit, "r0") * 3.2 * 0.25 / (0.2 + 3 * 0.25)
    np.testing.assert_allclose(
        numbers(fit)[0, :2], [*recruits, *series(fit, "r0") / 4 * np.exp(-0.3)]
    )

    given = tiny_project(
        tmp_path / "given", initial={"numbers": {"all": list(AGES * 1e5)}}, **UNOBSERVED
    )
    start = numbers(yearclass.fit(given, at="start"))[0, 1:]
    np.testing.assert_allclose(start, np.array([1, 2, 3, 4, 5, 6, 15]) * 1e5)


AWKWARD = {
    "twenty opening years with no catch": (
        {"stock": {"years": [1981, 2020]}},
        {
            "data/catch.csv": pl.DataFrame(
                {"year": range(1981, 2021), "catch": np.append(np.zeros(20), CATCH)}
            )
        },
    ),
    "no compositions": ({"composition": None}, {}),
    **{
        f"zeros in a {likelihood} composition": (
            {"composition": {"trawl_ages": {"likelihood": likelihood, **more}}},
            {
                "data/trawl_ages.csv": pl.DataFrame(
                    {"year": [2015], "n": 20, "1": 0, "2": 0, "3": 6, "4": 9, "5": 0}
                )
            },
        )
        for likelihood, more in {
            "multinomial": {},
            "dirichlet-multinomial": {"beta": {"prior": "lognormal", "mean": 30, "cv": 1}},
            "robust-lognormal": {"cv": 0.3},
        }.items()
    },
}


@pytest.mark.parametrize(("changes", "files"), AWKWARD.values(), ids=AWKWARD)
def test_awkward_models_fit_with_finite_values(tmp_path, changes, files):
    fit = yearclass.fit(tiny_project(tmp_path, changes, files), mode=True)
    assert fit.provenance["mode"]["converged"]
    for table, column in [("objective", "value"), ("quantities", "mode"), ("fits", "expected")]:
        assert np.isfinite(fit.table(table)[column].to_numpy()).all()
    assert series(fit, "b0") == pytest.approx(TRUTH["b0"], rel=0.3)
