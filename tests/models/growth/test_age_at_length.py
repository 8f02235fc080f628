"""The conditional age-at-length model, against the paper's equations worked cell by cell."""

import numpy as np
import polars as pl
import pytest
from scipy import stats

from support.growth import TRUTH, estimates, growth_model, simulated_fish
from yearclass.errors import InputError
from yearclass.models.fitting import estimate, evaluate, values_of
from yearclass.models.growth.classes import classes_for

BINS = [10, 30, 38, 46, 54, 62]
METHOD = {"method": "age-at-length"}


def by_the_equations(fish, sex, values, ages, cv, phi):
    """The negative log densities of one sex's lengths, and of its ages given length."""
    linf, k, t0, sigma = (values[f"{name}[{sex}]"] for name in TRUTH)
    edges = np.array([0, *BINS[1:], np.inf])
    median, sd = linf * (1 - np.exp(-k * (ages - t0))), np.sqrt(sigma**2 + np.log(1.0025))
    of_length = np.diff(stats.lognorm.cdf(edges[:, None], sd, scale=median), axis=0)
    cuts = np.array([-np.inf, *(ages[1:] - 0.5), np.inf])
    read_as = np.diff(stats.norm.cdf(cuts[:, None], ages, cv * ages + 1e-9), axis=0)

    def density(counts, chances, *cell):
        if (overdispersion := phi.get((sex, *cell))) is None:
            return stats.multinomial.logpmf(counts, counts.sum(), chances)
        omega = (counts.sum() - overdispersion) / (overdispersion - 1)
        return stats.dirichlet_multinomial.logpmf(counts, omega * chances + 1e-300, counts.sum())

    totals = np.zeros(2)
    for (year,), own in fish.filter(sex=sex).group_by("year"):
        mean, spread = (values[f"log_age_{name}[{sex}, {year}]"] for name in ("mean", "sd"))
        joint = of_length * stats.lognorm.pdf(ages + 0.5, spread, scale=np.exp(mean))
        counts = np.histogram2d(own["length"], own["age"], [edges, cuts])[0]
        totals[0] -= density(counts.sum(axis=1), joint.sum(axis=1) / joint.sum(), year, None)
        for edge, row, chances in zip(BINS, counts, joint, strict=True):
            if row.sum():
                totals[1] -= density(row, read_as @ chances / chances.sum(), year, edge)
    return totals


@pytest.mark.parametrize(("cv", "overdispersion"), [(0, "none"), (0, "mode"), (0.15, "sampled")])
def test_the_likelihood_is_that_of_the_papers_equations(tmp_path, cv, overdispersion):
    sexes = pl.Series(["female", "male"] * 60)
    # The males have no sample in 2002.
    fish = simulated_fish(120, years=3).with_columns(sex=sexes)
    fish = fish.filter((pl.col("sex") == "female") | (pl.col("year") != 2002))
    growth = METHOD | {"bins": BINS, "overdispersion": overdispersion}
    model = growth_model(
        tmp_path, fish, growth=growth | ({"ageing_error": {"cv": cv}} if cv else {})
    )
    random = np.random.default_rng(1)
    omegas = {n: random.normal(2, 1) for n in model.parameters.free_names if "omega" in n}
    fit = evaluate(model, omegas)
    phi = {}
    if overdispersion != "none":
        cells = fit.table("overdispersion")
        assert cells["n"].min() >= 5
        assert cells.filter(~pl.col("mode").is_between(1, "n", closed="none")).is_empty()
        phi = {row[:3]: row[3] for row in cells["category", "year", "length", "mode"].rows()}
    ages = np.arange(fish["age"].min(), fish["age"].max() + 1)
    ours = dict(fit.table("objective")["component", "value"].rows())
    for sex in ("female", "male"):
        expected = by_the_equations(fish, sex, values_of(fit), ages, cv, phi)
        found = [ours[f"lengths, {sex}"], ours[f"age at length, {sex}"]]
        assert found == pytest.approx(expected, rel=1e-6)


def test_it_removes_the_bias_that_ageing_error_gives_length_at_age(tmp_path):
    fish = simulated_fish(20_000, years=1)
    read = np.random.default_rng(2).normal(fish["age"], 0.2 * fish["age"]).round().clip(0)
    fish = fish.with_columns(age=read)
    growth = METHOD | {"ageing_error": {"cv": 0.2}, "overdispersion": "none"}
    allowing = estimates(estimate(growth_model(tmp_path / "a", fish, growth=growth), "mode"))
    ignoring = estimates(estimate(growth_model(tmp_path / "b", fish), "mode"))
    for name in ("linf", "k", "sigma"):
        assert allowing[name] == pytest.approx(TRUTH[name], rel=0.04)
    assert ignoring["sigma"] > 1.2 * TRUTH["sigma"]


def test_clustered_fish_are_overdispersed_and_the_multinomial_fails_its_check(tmp_path):
    fish = pl.concat([simulated_fish(240, years=3)] * 5)
    fit = {"warmup": 40, "draws": 40, "chains": 2}
    found = {}
    for how in ("mode", "none"):
        growth = METHOD | {"overdispersion": how, "bins": BINS}
        found[how] = estimate(growth_model(tmp_path / how, fish, growth=growth, fit=fit), cores=1)
    checks = {
        how: f.table("predictive_checks").filter(kind="age at length") for how, f in found.items()
    }
    assert checks["mode"]["year"].to_list() == [2001, 2002, 2003]
    assert checks["none"]["p_value"].median() < 0.05 < checks["mode"]["p_value"].median()
    phi = found["mode"].table("overdispersion")
    assert phi["median"].median() > 3
    assert phi["lower"].to_list() == phi["upper"].to_list()


def test_classes_part_midway_between_the_lengths_that_can_be_recorded():
    classes = classes_for(np.arange(20.0, 60), [20, 30, 40.5, 50])
    assert classes.edges[1:-1].tolist() == [29.5, 40.5, 49.5]
    assert classes.of(np.array([5.0, 29, 30, 40, 41, 99])).tolist() == [0, 0, 1, 1, 2, 3]


@pytest.mark.parametrize(
    ("growth", "words"),
    [
        ({"bins": [0.2, 0.4, 0.6]}, "fewer than 3 length classes"),
        ({"bins": [3, 2, 1]}, "must rise"),
        ({"ages": [2, 5]}, "The fish are of ages"),
        ({"ageing_error": {"cv": {"bounds": [0, 1]}}}, "needs a known c.v."),
        ({"t0": 3}, "has no length"),
        ({"method": "length-at-age", "bins": BINS}, "has no bins"),
        ({"male": {"k": 0.2}}, "no male curve"),
    ],
)
def test_bad_settings_are_refused(tmp_path, growth, words):
    with pytest.raises(InputError, match=words):
        growth_model(tmp_path, simulated_fish(100), growth=METHOD | growth)
