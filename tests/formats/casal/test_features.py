"""Each CASAL feature becomes the setting that means the same, in a project that builds."""

import math

import polars as pl
import pytest
from typer.testing import CliRunner

import yearclass
from support.casal_imports import imported
from support.casal_models import setting
from yearclass.cli.main import app

Q_PRIOR = "prior lognormal\nmu 0.6\ncv 0.3"
GEAR = "all double_normal 2 1 5"
M = "male 0.35\nfemale 0.25"
STAGED = {
    "@mature_partition False": "@mature_partition True",
    "@maturity_props\nall logistic 2 1": "@maturation\nrates_all logistic_producing 2 4 2.5 1",
    "n_migrations 1": "n_migrations 1\nmaturation_times 2",
    "migrators all": "migrators mature",
}


def estimate(parameter, lower, upper, more=""):
    return (
        f"@estimate\nparameter {parameter}\nlower_bound {lower}\nupper_bound {upper}\n"
        f"prior uniform\n{more}\n"
    )


def uniform(start, *bounds, **more):
    return {"start": start, "bounds": list(bounds), "prior": "uniform", **more}


FEATURES = {
    "requests": (
        {},
        "",
        {
            "projection": {
                "years": 3,
                "option": {"CASAL": {"catch": {"trawl": 200, "line": [10, 20, 0]}}},
            },
            "future": {
                "ycs": "lognormal",
                "sigma": 0.6,
                "first_random_year": 2004,
                "catch_split": {"trawl": 0.9, "line": 0.1},
            },
            "profile": {"selectivity_a50[net, female]": {"range": [1.5, 3.5], "points": 5}},
            "yields.threshold": 0.25,
            "yields.discard": 20,
            "yields.biomass": {
                "step": "1",
                "through": 0,
                "categories": "bank",
                "mature_only": True,
            },
            "fishery.line.penalty": {"multiplier": 0},
            "selectivity.net.female.ato95": 1,
        },
    ),
    "empirical recruitment": (
        {"method lognormal": "method empirical"},
        "",
        {"future.ycs": "resample", "future.ycs_years": [2001, 2003], "future.sigma": None},
    ),
    "maturity in the partition": (
        STAGED,
        "",
        {
            "movement.maturation.rate.ages": [2, 4],
            "movement.out.categories": "mature",
            "spawning.categories": "mature bank",
            "recruitment.categories": "immature home",
            "yields.biomass.categories": "mature bank",
            "maturity": None,
        },
    ),
    "Francis": (
        {"@standardise_YCS": "@use_mean_YCS", "B0 5000": "Bmean 5000", "n.B0": "n.Bmean"},
        "",
        {"ycs.form": "francis", "stock.b_mean.start": 5000, "ycs.averaged_years": [2001, 2003]},
    ),
    "no standardisation": (
        {"@standardise_YCS True\n": ""},
        "",
        {"ycs.standardise": False, "ycs.averaged_years": None},
    ),
    "Binitial, Ricker and Baranov": (
        {
            "B0 5000": "B0 5000\nBinitial 3000",
            "SR BH": "SR Ricker",
            "spawning_ps 1": "spawning_ps 0.9\nbaranov True",
            "U_max 0.7": "F_max 1.2",
            "U_max 0.5": "F_max 1\nU_max 0.5",
        },
        "",
        {
            "initial.biomass": 3000,
            "recruitment.curve": "ricker",
            "spawning.proportion": 0.9,
            "fishing.equation": "baranov",
            "fishery.trawl.f_max": 1.2,
        },
    ),
    "tied initial numbers": (
        {"B0 5000": "B0 5000\nCinitial_male allvalues 4 3 2 1\nCinitial_female allvalues 1 1 1 1"},
        estimate(
            "initialization.Cinitial_male",
            "1 1 1 1",
            "9 9 9 9",
            "same initialization.Cinitial_female",
        ),
        {
            "initial.numbers.male": uniform([4, 3, 2, 1], 1, 9),
            "initial.numbers.female": [
                {"same_as": f"initial_numbers[male, {age}]"} for age in range(1, 5)
            ],
        },
    ),
    "a tie whose follower is met first": (
        {},
        estimate("natural_mortality.female", 0.1, 0.5, "same natural_mortality.male\nMCMC_fixed T"),
        {
            "natural_mortality.male.m": uniform(0.25, 0.1, 0.5, fixed_for_mcmc=True),
            "natural_mortality.female.m": {"same_as": "m[male]"},
        },
    ),
    "M as a mean and a difference": (
        {M: "avg 0.3\ndiff 0.1"},
        estimate("natural_mortality.diff", -0.1, 0.2),
        {"natural_mortality": {"m": 0.3, "difference": uniform(0.1, -0.1, 0.2)}},
    ),
    "M by age": (
        {M: "ogive_all double_exponential 1 4 2.5 0.2 0.4 0.3"},
        estimate("natural_mortality.ogive_all", "2.5 0.1 0.4 0.3", "2.5 0.5 0.4 0.3"),
        {"natural_mortality.by_age.y0": uniform(0.2, 0.1, 0.5), "natural_mortality.by_age.y2": 0.3},
    ),
    "a smoothed ogive": (
        {GEAR: "all allvalues 0.1 0.5 0.9 1"},
        "@ogive_smoothing_penalty\nogive selectivity[gear].all\nr 1\nlower_bound 2\nmultiplier 3\n",
        {
            "selectivity.gear.smoothing": {
                "multiplier": 3,
                "order": 1,
                "log": False,
                "range": [2, 4],
            }
        },
    ),
    "penalties on part of the YCS": (
        {"k 1\n": "m 1\nupper_bound 4\n"},
        "@vector_smoothing_penalty\nvector recruitment.YCS\nr 2\nlower_bound 2\nlog_scale T\n",
        {
            "ycs.average.scale": "log-of-mean",
            "ycs.average.range": [2000, 2003],
            "ycs.smoothing": {"multiplier": 1, "order": 2, "log": True, "range": [2001, 2004]},
        },
    ),
    "knife edge, increasing, and values past the oldest age": (
        {
            GEAR: "all knife_edge 2",
            "all logistic 2 1": "all increasing 2 3 0.5 0.5",
            "allvalues_bounded 2 3 0.4 0.8": "allvalues_bounded 3 6 0.4 0.8 0.9 1",
        },
        "",
        {
            "selectivity.gear": {"shape": "knife-edge", "edge": 2},
            "maturity": {"shape": "increasing", "ages": [2, 3], "values": [0.5, 0.5]},
            "movement.out.rate": {"shape": "values", "ages": [3, 4], "values": [0.4, 0.8]},
        },
    ),
    "a constant migration": (
        {"rates_all allvalues_bounded 2 3 0.4 0.8": "prop 0.3"},
        estimate("migration[out].prop", 0, 1),
        {"movement.out.rate": {"shape": "constant", "height": uniform(0.3, 0, 1)}},
    ),
    "growth that the sexes share in part": (
        {"Linf 80\ncv 0.1": "Linf_male 70\nLinf_female 80\ncv1 0.1\ncv2 0.05"},
        estimate("size_at_age.k", 0.1, 1),
        {
            "growth.male.linf": 70,
            "growth.male.k": uniform(0.3, 0.1, 1),
            "growth.female.k": {"same_as": "k[male]"},
            "growth.female.cv_oldest": 0.05,
            "growth.female.cv_by": "age",
        },
    ),
    "sizes by year": (
        {
            "von_Bert": "data\n@size_at_age_years 2002\n@size_at_age_step 2",
            "k 0.3\nt0 -0.2\nLinf 80": "all_2002 25 40 50 58",
        },
        "",
        {"growth.curve": "table", "growth.step": "2", "growth.missing": "mean"},
    ),
    "a normal-log prior": (
        {Q_PRIOR: "prior normal-log\nm -1\ns 0.5"},
        "",
        {
            "index.survey.q.mean": pytest.approx(math.exp(-1 + 0.125)),
            "index.survey.q.cv": pytest.approx(math.sqrt(math.exp(0.25) - 1)),
        },
    ),
    "a beta prior": (
        {Q_PRIOR: "prior beta\nmu 0.6\nstdev 0.2\nA 0.1\nB 2"},
        "",
        {"index.survey.q.prior": "beta", "index.survey.q.sd": 0.2},
    ),
    "maximum likelihood": (
        {"@estimator Bayes": "@estimator likelihood"},
        "",
        {"fit.method": "mode", "stock.b0.prior": "uniform", "ycs.prior": "uniform"},
    ),
    "an absolute, robust index": (
        {
            "@relative_abundance survey\nq acoustic\nbiomass True": "@abundance survey\nbiomass F",
            "dist lognormal": "dist robustified-lognormal\nr 0.01",
            "q[acoustic].q": "recruitment.p_male",
            "upper_bound 2\n": "upper_bound 0.9\n",
        },
        "",
        {
            "index.survey.q": 1,
            "index.survey.measure": "numbers",
            "index.survey.likelihood": "robust-lognormal",
            "recruitment.share.male.start": 0.4,
        },
    ),
    "numbers at age that share a nuisance q": (
        {"@q_method free": "@q_method nuisance"},
        "@relative_numbers_at young\nq acoustic\nstep 1\narea home\nsexed F\nmin_class 1\n"
        "max_class 2\nageing_error F\nyears 2003\n2003 50 70\ncvs_2003 0.2 0.3\ndist lognormal\n",
        {
            "index.survey.q.start": None,
            "index.young age 1.age": 1,
            "index.young age 2.age": [2, 4],
            "index.young age 2.q": {"same_as": "q[survey]"},
        },
    ),
    "proportions of all the fish": (
        {"sum_to_one True": "sum_to_one False"},
        "",
        {"composition.lengths.sum_to_one": False},
    ),
}


@pytest.mark.parametrize("feature", FEATURES)
def test_a_feature_becomes_its_setting(tmp_path, feature):
    changes, more, wanted = FEATURES[feature]
    _, settings = imported(tmp_path, "casal", changes, more)
    assert {path: setting(settings, path) for path in wanted} == wanted


def test_unstandardised_strengths_are_used_as_given(tmp_path):
    project, _ = imported(tmp_path, "casal", {"@standardise_YCS True": "@standardise_YCS False"})
    quantities = yearclass.fit(project.folder, at="start").table("quantities")
    assert quantities.filter(quantity="ycs")["mode"].to_list() == pytest.approx([1, 0.5, 2, 0.8, 1])


def test_a_strength_keeps_its_own_bounds_and_prior(tmp_path):
    changes = {"1 0.01 0.01 0.01 1": "0.01 0.5 0.01 0.01 1", "1 100 100 10": "100 0.5 100 10"}
    project, settings = imported(tmp_path, "casal", changes | {"cv 0.7 0.7": "cv 0.2 0.7"})
    assert (settings["ycs"]["years"], settings["ycs"]["bounds"]) == ([2000, 2003], [0.01, 100])
    assert pl.read_csv(project.folder / "data/ycs.csv").rows() == [
        (2000, 1, None, None, 0.2),
        (2001, 0.5, 0.5, 0.5, None),
        (2002, 2, None, None, None),
        (2003, 0.8, None, 10, None),
        (2004, 1, None, None, None),
    ]


def test_off_by_one_ageing_error_is_a_table(tmp_path):
    changes = {"type normal\nc 0.15": "type off_by_one\np1 0.1\np2 0.2\nk 2"}
    project, _ = imported(tmp_path, "casal", changes)
    assert pl.read_csv(project.folder / "data/ageing_error.csv").rows() == [
        (1, 1, 0, 0, 0),
        (2, 0.1, 0.7, 0.2, 0),
        (3, 0, 0.1, 0.7, 0.2),
        (4, 0, 0, 0.1, 0.9),
    ]


def test_the_command_prints_what_differs_and_the_project_passes_its_check(tmp_path):
    imported(tmp_path, "casal", {"@q_method free": "", "ogive gear\n": ""})
    arguments = ["import", "casal", str(tmp_path / "source"), str(tmp_path / "again")]
    output = CliRunner().invoke(app, arguments).output
    assert "nuisance q" in output and "left out: gear" in output
    assert yearclass.check(tmp_path / "again").runs["parameters"].to_list() == [6]
    assert "already exists" in str(CliRunner().invoke(app, arguments).exception)


def test_a_request_that_cannot_be_met_is_left_out_with_its_reason(tmp_path):
    project, settings = imported(tmp_path, "casal", {"@B_pre\nstep 1": "@B_pre\nstep 2"})
    assert "yields" not in settings and "projection" in settings
    assert any("[yields] is left out" in note and "Fishing" in note for note in project.notes)
