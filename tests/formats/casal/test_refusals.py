"""What the CASAL import cannot carry over stops it, by name and line."""

import pytest

from support.casal_imports import refusal, text_at

REFUSED = [
    ("@n_areas 2", "@n_stocks 2", "@n_stocks 2 is not supported"),
    ("@n_areas 2", "@size_based True", "@size_based True is not supported"),
    ("@n_areas 2", "@disease_mortality", "@disease_mortality is not supported"),
    ("spawning_ps 1", "semelparous_time 2", "semelparous_time is not supported"),
    ("p_male 0.4", "n_rinitial 2", "n_rinitial 2 is not supported"),
    ("migrators all", "wave 1", "wave is not supported"),
    ("U_max 0.7", "retention_selectivity net", "retention_selectivity is not supported"),
    ("cv 0.2", "curvature True", "curvature True is not supported"),
    ("cv 0.2", "r 0.5", "r is not supported with"),
    ("N_2005 60", "N_2003 31", "already given"),
]
REPLACED = [
    ("migrators all", "migrators mature", "migrators mature is not supported"),
    ("all double_normal 2 1 5", "all size_based logistic 40 5", "size_based is not supported"),
    ("all double_normal 2 1 5", "all double_normal 2 1", "has 2 parameters"),
    ("all logistic 2 1", "all double_exponential 0 4 2 1 1 1", "youngest and oldest"),
    ("dist multinomial", "dist Coleraine", "dist Coleraine is not supported"),
    ("prior uniform-log", "prior normal-AR", "normal-AR is not supported"),
    ("parameter initialization.B0", "parameter initialisation.B0", "Estimating initialisation"),
    ("parameter initialization.B0", "parameter catch_at[landed].N_process_error", "Estimating"),
    ("lower_bound 1000", "lower_bound 6000", "5000 is outside"),
    ("lower_bound 1 1\n", "lower_bound 1 1 1\n", "has 3 values"),
    ("min_class 2 2", "min_class 1 2", "differ between the sexes"),
    ("catches 20 30", "catches 20 3O", '"3O" is not a number'),
    ("years 2003 2004\n", "years 2003 2009\n", "2009 is outside"),
    ("ogive gear", "ogive geer", 'Did you mean "gear"'),
    ("YCS_years 2000", "YCS_years 1999", "year classes that recruit"),
    ("2004 0.6 0.3 0.1", "2004 0.6 0.4", "has 2 values"),
    ("vector recruitment.YCS", "vector initialization.B0", "A penalty on initialization.B0"),
    ("@max_age 4", "@max_age 4000", "none above 300"),
]


@pytest.mark.parametrize(("beside", "added", "message"), REFUSED)
def test_an_added_line_is_refused(tmp_path, beside, added, message):
    problem = refusal(tmp_path, "casal", {f"{beside}\n": f"{beside}\n{added}\n"})[0]
    assert message in str(problem) and text_at(problem) == added


@pytest.mark.parametrize(("old", "new", "message"), REPLACED)
def test_a_changed_line_is_refused(tmp_path, old, new, message):
    (problem,) = refusal(tmp_path, "casal", {old: new})
    assert message in str(problem) and text_at(problem).startswith(new.strip())


def test_everything_is_told_at_once_and_a_repeat_only_once(tmp_path):
    changes = {"dist lognormal": "dist normal", "SR BH": "SR Shepherd", "fits True": "@yield_curve"}
    problems = refusal(tmp_path, "casal", changes, "@tag_recapture a\n@tag_recapture b\n")
    assert [text_at(problem) for problem in problems] == [
        "dist normal",
        "@tag_recapture a",
        "@yield_curve",
        "SR Shepherd",
    ]
    assert f"line {problems[1].line + 1}" in problems[1].message


def test_a_survey_that_misses_some_fish_must_say_whether_it_sums_to_one(tmp_path):
    (problem,) = refusal(tmp_path, "casal", {"sum_to_one True\n": ""})
    assert "sum_to_one is missing" in problem.message


def test_a_model_that_could_not_be_fitted_is_not_written(tmp_path):
    (problem,) = refusal(tmp_path, "casal", {"a 1e-8": "a 1e-5"})
    assert "weight.a" in problem.place and "270 kg" in problem.message
