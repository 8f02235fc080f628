"""What each kind of data set expects, and its likelihood, against SciPy's distributions."""

import numpy as np
import polars as pl
import pytest
from scipy import stats

import yearclass
from support.projects import AGES, YEARS, tables, tiny_project
from yearclass.models.base import build
from yearclass.models.fitting import outputs_at
from yearclass.spec.project import Project

LENGTH = {"male": 50 * (1 - np.exp(-0.4 * AGES)), "female": 60 * (1 - np.exp(-0.3 * AGES))}
SELECTED = {"male": 0.7 / (1 + 19 ** ((3 - AGES) / 2)), "female": 1 / (1 + 19 ** ((4 - AGES) / 2))}
LINE = 1.0 * (AGES >= 5)
START = {"file": "data/by_sex.csv", "through": 0, "selectivity": "sexed"}
MISREAD = 0.8 * np.eye(8) + 0.2 * np.eye(8, k=1)
MISREAD[-1, -1] = 1


@pytest.fixture(scope="module")
def fit(tmp_path_factory):
    """One model with every kind of data set, all observed in 2010."""
    by_sex = {"year": 2010, "n": 50, **{f"{s}{age}": [age] for s in "MF" for age in range(2, 7)}}
    files = {
        "data/catch.csv": pl.DataFrame({"year": YEARS, "trawl": 200, "line": 100}),
        "data/index.csv": pl.DataFrame({"year": [2010], "value": 3.0, "cv": 0.2}),
        "data/by_sex.csv": pl.DataFrame(by_sex),
        "data/lengths.csv": pl.DataFrame(
            {"year": 2010, "n": 50, "length": [20, 30, 45], "value": 1}
        ),
        "data/misread.csv": pl.DataFrame(
            {"true_age": AGES, **{str(a): MISREAD[:, a - 1] for a in AGES}}
        ),
    }
    index = {"file": "data/index.csv", "through": 0}
    by_length = START | {"file": "data/lengths.csv", "by": "length"}
    project = tiny_project(
        tmp_path_factory.mktemp("observed"),
        {"stock": {"categories": ["male", "female"]}},
        files,
        growth={
            "male": {"linf": 50, "k": 0.4, "t0": 0, "cv": 0.1},
            "female": {
                "linf": {"start": 60, "bounds": [40, 80]},
                "k": 0.3,
                "t0": 0,
                "cv": 0.15,
                "distribution": "lognormal",
            },
        },
        selectivity={
            "sexed": {
                "male": {"shape": "logistic", "a50": 3, "ato95": 2, "height": 0.7},
                "female": {"shape": "logistic", "a50": 4, "ato95": 2},
            },
            "line": {"shape": "knife-edge", "edge": 5},
        },
        fishery={"trawl": {"selectivity": "sexed"}, "line": {"selectivity": "line"}},
        index={
            "age 3": index | {"q": 1e-6, "measure": "numbers", "age": 3},
            "mature females": index
            | {
                "q": {"same_as": "q[age 3]"},
                "measure": "numbers",
                "categories": "female",
                "mature_only": True,
            },
        },
        composition={
            "joint": START,
            "separate": START | {"sexes": "separate", "plus_group": False, "minus_group": True},
            "of all": START | {"sexes": "pooled", "sum_to_one": False},
            "normal error": START | {"sexes": "pooled", "ageing_error": {"cv": 0.2}},
            "tabled error": START
            | {"sexes": "pooled", "ageing_error": {"file": "data/misread.csv"}},
            "lengths": by_length,
            "cut lengths": by_length | {"plus_group": False, "last_edge": 50},
            "both fisheries": {
                "file": "data/by_sex.csv",
                "sexes": "pooled",
                "fishery": ["trawl", "line"],
            },
        },
    )
    return yearclass.fit(project, at="start")


def expected(fit, label):
    return fit.table("fits").filter(dataset=label)["expected"].to_numpy()


def alive(fit, sex):
    return fit.table("numbers").filter(year=2010, category=sex)["mode"].to_numpy()


def seen(fit, sex=None):
    return sum(alive(fit, s) * SELECTED[s] for s in ([sex] if sex else SELECTED))


def from_2_to_6_plus(values):
    return np.append(values[1:5], values[5:].sum())


def shares(*parts):
    return np.concatenate(parts) / np.concatenate(parts).sum()


def test_indices_in_numbers(fit):
    assert expected(fit, "age 3") == pytest.approx(
        1e-6 * (alive(fit, "male") + alive(fit, "female"))[2]
    )
    mature = alive(fit, "female") / (1 + 19.0 ** (3 - AGES))
    assert expected(fit, "mature females") == pytest.approx(1e-6 * mature.sum())


def test_sexes_joint_separate_and_pooled(fit):
    male, female = seen(fit, "male"), seen(fit, "female")
    assert expected(fit, "joint") == pytest.approx(shares(*map(from_2_to_6_plus, (male, female))))
    apart = [shares([sex[:2].sum()], sex[2:6]) for sex in (male, female)]
    assert expected(fit, "separate") == pytest.approx(np.concatenate(apart))
    assert expected(fit, "of all") == pytest.approx(from_2_to_6_plus(seen(fit)) / seen(fit).sum())


def test_ageing_error_comes_before_the_cut(fit):
    edges = np.array([1.5, 2.5, 3.5, 4.5, 5.5, np.inf])[:, None]
    read = np.diff(stats.norm.cdf(edges, AGES, 0.2 * AGES), axis=0) @ seen(fit)
    assert expected(fit, "normal error") == pytest.approx(shares(read))
    assert expected(fit, "tabled error") == pytest.approx(
        shares(from_2_to_6_plus(seen(fit) @ MISREAD))
    )


@pytest.mark.parametrize(("label", "last"), [("lengths", np.inf), ("cut lengths", 50)])
def test_lengths(fit, label, last):
    edges, sd = np.array([20, 30, 45, last])[:, None], np.sqrt(np.log1p(0.15**2))
    male = stats.norm.cdf(edges, LENGTH["male"], 0.1 * LENGTH["male"])
    female = stats.lognorm.cdf(edges, sd, scale=LENGTH["female"] * np.exp(-(sd**2) / 2))
    below = male @ seen(fit, "male") + female @ seen(fit, "female")
    assert expected(fit, label) == pytest.approx(shares(np.diff(below)))


def test_fisheries_are_mixed_by_their_catch(fit):
    trawl, line = fit.table("fisheries").filter(quantity="exploitation", year=2010)["mode"]
    caught = trawl * seen(fit) + line * LINE * (alive(fit, "male") + alive(fit, "female"))
    assert expected(fit, "both fisheries") == pytest.approx(shares(from_2_to_6_plus(caught)))


def likelihood(project, label):
    model = build(Project(project))
    outputs = outputs_at(model, {})
    part = model.likelihood(outputs)[label]
    return (
        part.objective[0],
        part.log_density[0],
        model.observations.split(outputs["expected"])[label][0],
    )


def test_an_index_is_lognormal_with_process_error_and_a_weight(tmp_path):
    changes = {"index": {"survey": {"process_cv": 0.2, "weight": 2, "exclude_years": [2001]}}}
    objective, density, fitted = likelihood(tiny_project(tmp_path, changes), "survey")
    observed, sd = tables()["data/survey.csv"]["value"].to_numpy(), np.sqrt(np.log1p(0.0625)) / 2
    wanted = stats.lognorm.logpdf(observed, sd, scale=fitted * np.exp(-(sd**2) / 2))[1:]
    assert density == pytest.approx(wanted)
    assert objective == pytest.approx(-(wanted + np.log(observed[1:] * np.sqrt(2 * np.pi))).sum())


@pytest.mark.parametrize(
    ("settings", "log_mass"),
    [
        ({}, lambda x, p: stats.multinomial.logpmf(x, 100, p)),
        (
            {"likelihood": "dirichlet-multinomial", "beta": 30},
            lambda x, p: stats.dirichlet_multinomial.logpmf(x, 30 * p, 100),
        ),
        (
            {"likelihood": "dirichlet-multinomial", "theta": 2},
            lambda x, p: stats.dirichlet_multinomial.logpmf(x, 200 * p, 100),
        ),
    ],
    ids=["multinomial", "beta", "theta"],
)
def test_composition_likelihoods_are_full_densities(tmp_path, settings, log_mass):
    project = tiny_project(tmp_path, {"composition": {"trawl_ages": settings}})
    objective, density, fitted = likelihood(project, "trawl_ages")
    counts = tables()["data/trawl_ages.csv"].drop("year", "n").to_numpy()
    wanted = [float(log_mass(x, p)) for x, p in zip(counts, fitted.reshape(-1, 8), strict=True)]
    assert density == pytest.approx(wanted)
    assert objective == pytest.approx(-sum(wanted))


def test_q_works_at_any_scale(tmp_path):
    estimates = []
    for scale in (1, 1e-8):
        survey = tables()["data/survey.csv"].with_columns(pl.col("value") * scale)
        index = {
            "file": "data/survey.csv",
            "selectivity": "trawl",
            "q": {"bounds": [1e-12, 100], "prior": "uniform-log"},
        }
        project = tiny_project(
            tmp_path / str(scale), files={"data/survey.csv": survey}, index={"survey": index}
        )
        estimates.append(
            dict(yearclass.fit(project, mode=True).table("parameters")["parameter", "mode"].rows())
        )
    assert estimates[1]["b0"] == pytest.approx(estimates[0]["b0"], rel=1e-4)
    assert estimates[1]["q[survey]"] == pytest.approx(1e-8 * estimates[0]["q[survey]"], rel=1e-4)


def test_a_q_that_is_not_given_is_solved_for_with_its_prior(tmp_path):
    fit = yearclass.fit(tiny_project(tmp_path), at={"b0": 6000})
    q = fit.table("parameters").filter(parameter="q[survey]")["mode"].item()
    survey = fit.table("fits").filter(dataset="survey")
    variance, prior_variance = np.log1p(0.15**2), np.log1p(0.5**2)
    ratios = np.log(survey["observed"] / survey["expected"] * q).to_numpy() + variance / 2
    top = ratios.sum() / variance + np.log(0.3) / prior_variance - 1.5
    assert q == pytest.approx(np.exp(top / (20 / variance + 1 / prior_variance)), rel=1e-6)
