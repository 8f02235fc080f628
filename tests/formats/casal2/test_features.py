"""Each Casal2 feature becomes the setting that means the same, or is refused by name and line."""

import pytest

from support.casal_imports import imported, refusal, text_at
from support.casal_models import setting

YCS = "process[recruits].recruitment_multipliers"
ESTIMATE = "@estimate\nparameter {}\ntype uniform\nlower_bound 0.1\nupper_bound 0.9\n"
FEATURES = {
    "a selectivity that is used on other categories is tied": (
        {},
        "",
        {
            "fishery.trawl.selectivity": "net",
            "selectivity.net.female.a50.start": 2.5,
            "selectivity.net_2.female.a50": {"same_as": "selectivity_a50[net, female]"},
            "natural_mortality": {"male": {"m": 0.35}, "female": {"m": 0.25}},
        },
    ),
    "processes in another order make more steps": (
        {"ageing recruits deaths": "recruits deaths ageing"},
        "",
        {
            "step.one": {"recruitment": True, "mortality_share": 0.7},
            "step.one part 2": {"ageing": True, "mortality_share": 0},
            "composition.lengths.step": "one",
            "recruitment.lag": 2,
            "ycs.years": [2000, 2002],
        },
    ),
    "older names, with strengths by year class": (
        {
            "recruitment_multipliers 1": "ycs_years 2000:2004\nycs_values 1",
            "standardise_years 2002:2004": "standardise_ycs_years 2001:2003",
            "recruitment_multipliers{2002:2004}": "ycs_values{2001:2003}",
            f"{YCS}\n": "process[recruits].ycs_values\n",
            "time_step_proportions 0.7": "time_step_ratio 0.7",
            "relative_m_by_age": "selectivities",
        },
        "",
        {"ycs.years": [2001, 2003], "ycs.averaged_years": [2001, 2003]},
    ),
    "M of some categories, by age": (
        {"relative_m_by_age one": "relative_m_by_age gear gear one one"},
        ESTIMATE.format("process[deaths].m{male.home}") + "same process[deaths].m{male.bank}\n",
        {
            "natural_mortality.male home.m.start": 0.35,
            "natural_mortality.male bank.m": {"same_as": "m[male home]"},
            "natural_mortality.male bank.by_age.peak": 2,
            "natural_mortality.female bank": {"m": 0.25},
        },
    ),
    "proportions that move": (
        {"proportions 1\n": "proportions 0.5 0.6\n"},
        ESTIMATE.format("process[out].proportions{female.home}"),
        {"movement.out.rate.male.height": 0.5, "movement.out.rate.female.height.start": 0.6},
    ),
    "a nuisance q with an additional prior": (
        {
            "type free\nq 0.5": "type nuisance\nlower_bound 0.1\nupper_bound 2",
            "@estimate\nparameter catch": "@additional_prior\nparameter catch",
            "cv 0.3\nlower_bound 0.1\nupper_bound 2": "cv 0.3",
        },
        "",
        {"index.survey.q": {"bounds": [0.1, 2], "prior": "lognormal", "mean": 0.6, "cv": 0.3}},
    ),
    "a Dirichlet-multinomial that is rescaled and weighted": (
        {"likelihood multinomial": "likelihood dm\nsum_to_one true\nerror_value_multiplier 2"},
        "@likelihood dm\ntype dirichlet_multinomial\ntheta 0.5\n"
        + ESTIMATE.format("likelihood[dm].theta"),
        {
            "composition.landed.likelihood": "dirichlet-multinomial",
            "composition.landed.theta.start": 0.5,
            "composition.landed.weight": 2,
            "composition.landed.rescale": None,
        },
    ),
    "lengths by year": (
        {
            "von_bertalanffy\nk 0.3\nt0 -0.2\nLinf 80": "data\ntime_step_measurements_were_made two"
            "\ninternal_gaps interpolate\ntable data\nyear 1 2 3 4\n2002 25 40 50 58\nend_table"
        },
        "",
        {"growth.curve": "table", "growth.step": "two", "growth.missing": "interpolate"},
    ),
    "projections and a profile": (
        {},
        f"@project a\ntype empirical_sampling\nparameter {YCS}\nyears 2005:2008\n"
        "start_year 2002\nfinal_year 2004\n"
        "@project b\ntype constant\nparameter process[deaths].method_trawl\nyears 2006:2008\n"
        "values 200\n@profile c\nparameter process[recruits].b0\nsteps 4\nlower_bound 3000\n"
        "upper_bound 9000\n",
        {
            "future": {"ycs": "resample", "ycs_years": [2001, 2003], "first_random_year": 2004},
            "projection": {"years": 3, "option": {"Casal2": {"catch": {"trawl": 200}}}},
            "profile.b0": {"range": [3000, 9000], "points": 4},
        },
    ),
}


@pytest.mark.parametrize("feature", FEATURES)
def test_a_feature_becomes_its_setting(tmp_path, feature):
    changes, more, wanted = FEATURES[feature]
    _, settings = imported(tmp_path, "casal2", changes, more)
    assert {path: setting(settings, path) for path in wanted} == wanted


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("@report all", "@time_varying all", "@time_varying is not supported"),
        ("type derived", "type cinitial", "type cinitial is not supported"),
        ("type transition_category", "type tag_by_length", "tag_by_length is not supported"),
        ("alpha 0.8", "length_based true", "length_based true is not supported"),
        ("process_error 0.1", "likelihood_multiplier 2", "likelihood_multiplier 2 is not"),
        ("process_errors 100", "process_errors 100 50", "differs between years"),
        ("age 1\nsteep", "age 2\nsteep", "age 2 is not supported"),
        ("categories *", "categories sex=male", "only some categories"),
        ("categories area=bank", "categories area=reef", 'no category "area=reef"'),
        ("categories male.bank + female.bank", "categories area=bank", "Join them with +"),
        ("standardise_years 2002:2004", "standardise_years 2002 2004", "gaps"),
        ("to format=male,female.bank", "to female.home female.bank", "none that is in both"),
        ("2005 250 0", "2004 250 0", "2004 is repeated"),
        ("trawl female.bank net_f 0.7", "trawl female.bank net_f 0.6", "more than one u_max"),
        (f"parameter {YCS}{{2002:2004}}", f"parameter {YCS}{{2004:2006}}", "no element 2006"),
        ("mu 1*3", "mu 1*99999", "too many values"),
        ('!include "fitted/observations.csl2"', '!include "config.csl2"', "includes itself"),
        ('!include "fitted/observations.csl2"', '!include "lost.csl2"', "no file"),
    ],
)
def test_a_line_is_refused(tmp_path, old, new, message):
    (problem,) = refusal(tmp_path, "casal2", {old: new})
    assert message in str(problem) and text_at(problem).startswith(new.split("\n")[0])


def test_a_second_stock_is_refused(tmp_path):
    changes = {"processes out deaths": "processes recruits out deaths"}
    assert "2 recruitment processes" in refusal(tmp_path, "casal2", changes)[0].message


def test_a_table_must_end(tmp_path):
    (problem,) = refusal(tmp_path, "casal2", {"2004 20\nend_table": "2004 20"})
    assert text_at(problem) == "table error_values" and "end_table" in problem.remedy
