"""The length model against a plain calculation, and its densities against SciPy's."""

import numpy as np
import polars as pl
import pytest
from scipy import stats

from support.lengths import (
    EDGES,
    MIDDLES,
    RECRUITS,
    SURVEY_ONLY,
    TRUTH,
    WEIGHTS,
    F,
    length_model,
    lengths_table,
    tables,
    true_stock,
)
from yearclass.models.fitting import bind, evaluate, outputs_at

STOCK = true_stock()


def series(fit, quantity):
    return fit.table("quantities").filter(quantity=quantity)["mode"].to_numpy()


def cells(fit, label, column="expected"):
    return fit.table("fits").filter(dataset=label)[column].to_numpy()


def shares(numbers):
    return (numbers / numbers.sum(axis=1, keepdims=True)).ravel()


def term(fit, component):
    return fit.table("objective").filter(component=component)["value"].item()


@pytest.fixture(scope="module")
def model(tmp_path_factory):
    more = {
        "index": {"catch": {"file": "data/landings.csv", "fishery": "catch", "measure": "numbers"}},
        "composition": {
            "discards_lengths": {
                "file": "data/discards_lengths.csv",
                "fishery": "discards",
                "likelihood": "dirichlet-multinomial",
                "beta": 40,
            }
        },
    }
    return length_model(tmp_path_factory.mktemp("length"), more)


@pytest.fixture(scope="module")
def fit(model):
    return evaluate(model, TRUTH)


def test_the_stock_matches_a_plain_calculation(fit):
    assert fit.table("numbers")["mode"].to_numpy() == pytest.approx(STOCK["stock"].ravel(), 1e-9)
    for quantity, name in (("ssb", "mature"), ("biomass", "stock"), ("catch", "catch")):
        assert series(fit, quantity) == pytest.approx(STOCK[name] @ WEIGHTS, 1e-9)
    assert series(fit, "fishing_mortality") == pytest.approx(F)
    assert series(fit, "recruitment") == pytest.approx(RECRUITS)
    assert not fit.provenance["relative"]


def test_every_kind_of_data_matches_a_plain_calculation(fit):
    assert cells(fit, "survey") == pytest.approx(STOCK["survey"].sum(axis=1), 1e-9)
    assert cells(fit, "catch") == pytest.approx(STOCK["catch"].sum(axis=1), 1e-9)
    for label in ("landings", "discards"):
        assert cells(fit, label) == pytest.approx(STOCK[label] @ WEIGHTS, 1e-9)
    for label in ("survey", "landings", "discards"):
        assert cells(fit, f"{label}_lengths") == pytest.approx(shares(STOCK[label]), 1e-8)


def test_landings_and_discards_make_up_the_catch(fit):
    both = series(fit, "landings") + series(fit, "discards")
    assert both == pytest.approx(series(fit, "catch"), 1e-12)


def test_the_growth_table_has_columns_that_sum_to_one(fit):
    sums = fit.table("growth_matrix").group_by("from_length").agg(pl.col("mode").sum())
    assert sorted(sums["from_length"]) == MIDDLES
    assert sums["mode"].to_numpy() == pytest.approx(1, abs=1e-12)


def test_likelihoods_and_the_walk_match_scipy(fit):
    def counts(label):
        return tables()[f"data/{label}_lengths.csv"].drop("year", "n").to_numpy()

    expected = shares(STOCK["survey"]).reshape(12, -1)
    multinomial = stats.multinomial.logpmf(counts("survey"), 200, expected).sum()
    assert term(fit, "survey_lengths") == pytest.approx(-multinomial)
    alpha = 40 * shares(STOCK["discards"]).reshape(12, -1)
    overdispersed = stats.dirichlet_multinomial.logpmf(counts("discards"), alpha, 200).sum()
    assert term(fit, "discards_lengths") == pytest.approx(-overdispersed)
    walk = stats.norm(0, 0.3).logpdf(np.diff(np.log(F))).sum() + 5.5 * np.log(2 * np.pi)
    assert term(fit, "random walk of F") == pytest.approx(-walk)


def test_the_objective_table_sums_to_the_density_that_is_maximised(model, fit):
    x = model.parameters.transform.unbounded(model.parameters.free_values(TRUTH))
    density, _ = bind(model).log_density(x, jacobian=False)
    terms = outputs_at(model, TRUTH)
    parts = ("cell_terms", "prior_terms", "process_terms")
    assert -density == pytest.approx(sum(terms[part].sum() for part in parts))


def test_fixed_growth_and_known_years_give_the_same_stock(tmp_path):
    fixed = {
        "growth": {"linf": 45, "k": 0.3},
        "fishing": {"known": {"2004": F[3]}},
        "recruitment": {"known": {"2002": RECRUITS[1]}},
    }
    model = length_model(tmp_path, fixed)
    free = model.parameters.free_names
    assert {"linf", "log_f[2004]", "log_recruitment[2002]"}.isdisjoint(free)
    fit = evaluate(model, {name: TRUTH[name] for name in free})
    assert cells(fit, "survey") == pytest.approx(STOCK["survey"].sum(axis=1), 1e-9)


def test_constant_f_and_lognormal_recruits_with_years_at_their_mean(tmp_path):
    recruitment = {"prior": "lognormal", "mean": 9e5, "sigma": 0.5, "years": [2001, 2010]}
    model = length_model(tmp_path, {"fishing": {"sigma": 0}, "recruitment": recruitment})
    fit = evaluate(model, {name: TRUTH[name] for name in model.parameters.free_names})
    recruits = [*RECRUITS[:10], *[stats.gmean(RECRUITS[:10])] * 2]
    assert series(fit, "biomass") == pytest.approx(
        true_stock([0.2] * 12, recruits)["stock"] @ WEIGHTS
    )
    density = stats.norm(np.log(9e5) - 0.125, 0.5).logpdf(np.log(RECRUITS[:10])).sum()
    assert term(fit, "lognormal recruitment") == pytest.approx(-density - 5 * np.log(2 * np.pi))


def test_other_forms_of_mortality_growth_and_survivors(tmp_path):
    changes = {
        "remove": ["initial.shares"],
        "stock": {"units": "kg"},
        "natural_mortality": {"m": 3, "power": -0.8, "of": "length"},
        "growth": {"cv_of": "increment", "cv": 0.5},
        "initial": {"min_length": 15, "decline": 0.1},
    }
    fit = evaluate(length_model(tmp_path, changes), TRUTH)
    curves = fit.table("curves").partition_by("curve", as_dict=True)
    lengths = np.array(MIDDLES)
    assert curves["natural_mortality",]["mode"].to_numpy() == pytest.approx(3 * lengths**-0.8)
    assert curves["weight",]["mode"].to_numpy() == pytest.approx(1000 * WEIGHTS)
    tilted = np.exp(-0.1 * lengths) * (lengths > 15)
    assert curves["initial_lengths",]["mode"].to_numpy() == pytest.approx(tilted / tilted.sum())
    increment = (45 - 12.5) * (1 - np.exp(-0.3))
    chance = np.diff(stats.norm(12.5 + increment, increment / 2).cdf([20, 25])).item()
    matrix = fit.table("growth_matrix")
    assert matrix.filter(from_length=12.5, length=22.5)["mode"].item() == pytest.approx(chance)


def test_finer_and_coarser_tables_with_gaps_are_pooled_to_shared_edges(tmp_path):
    counts = tables()["data/survey_lengths.csv"].drop("year", "n").to_numpy()
    finer = lengths_table(np.repeat(counts, 5, axis=1), range(5, 55))
    coarser = lengths_table(np.ones((12, 3)), [15, 25, 40]).filter(pl.col("year") % 2 == 0)
    files = {"data/survey_lengths.csv": finer, "data/landings_lengths.csv": coarser}
    grouped = {
        "composition": {"grouped": {"file": "data/landings_lengths.csv", "minus_group": True}}
    }
    fit = evaluate(length_model(tmp_path, grouped, files=files), TRUTH)
    assert cells(fit, "survey_lengths", "length")[:10].tolist() == EDGES
    assert cells(fit, "survey_lengths", "observed") == pytest.approx(shares(counts))
    landed = np.add.reduceat(STOCK["landings"][1::2], [2, 4, 7], axis=1)
    assert cells(fit, "landings_lengths") == pytest.approx(shares(landed))
    everyone = np.add.reduceat(STOCK["stock"][1::2], [0, 4, 7], axis=1)
    assert cells(fit, "grouped") == pytest.approx(shares(everyone))


def test_survey_only_results_are_labelled_relative(tmp_path):
    fit = evaluate(length_model(tmp_path, SURVEY_ONLY))
    assert fit.provenance["relative"]
    assert fit.provenance["units"] == "relative units"
    assert "no absolute catch advice" in fit.provenance["warnings"][0]
    absolute = fit.table("quantities").filter(~pl.col("relative"))["quantity"]
    assert set(absolute) == {"fishing_mortality", "exploitation"}
    assert fit.table("numbers")["relative"].all()


def test_a_crowded_last_class_is_warned_of(tmp_path, fit):
    assert fit.provenance["warnings"] == []
    crowded = evaluate(length_model(tmp_path), TRUTH | {"linf": 80})
    assert "in the last length class" in crowded.provenance["warnings"][0]
