"""Parameter values from CASAL's and Casal2's files, and from tables."""

import pytest

from support.casal_imports import imported
from yearclass.errors import InputError
from yearclass.formats.parameter_values import read_values
from yearclass.models.base import build
from yearclass.spec.project import Project

NAMES = "initialization.B0 selectivity[net].female 2 q[acoustic].q"
CASALS = f"{NAMES} \n6e+003 2.2 1 0.4\n"
CASAL2S = (
    "process[recruits].b0 selectivity[net_f].a50 process[recruits].recruitment_multipliers{2003}\n"
    "6000 2.2 1.5\n"
)


@pytest.fixture(scope="module")
def models(tmp_path_factory):
    return {
        tool: build(Project(imported(tmp_path_factory.mktemp(tool), tool)[0].folder))
        for tool in ("casal", "casal2")
    }


def values(tmp_path, model, text, name="values.out", encoding="utf-8"):
    (tmp_path / name).write_text(text, encoding)
    return read_values(tmp_path / name, model)


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        (CASALS, "utf-8"),
        (CASALS.replace("\n", "\r\n"), "utf-16"),
        (f"CASAL\n{NAMES}\n\nIn a format suitable for -i :\n\n{CASALS}\nObjective : 3\n", "utf-8"),
    ],
)
def test_casals_file_or_log(tmp_path, models, text, encoding):
    assert values(tmp_path, models["casal"], text, encoding=encoding) == {
        "b0": 6000,
        "selectivity_a50[net, female]": 2.2,
        "selectivity_ato95[net, female]": 1,
        "q[survey]": 0.4,
    }


@pytest.mark.parametrize(
    "before",
    ["", "Casal2\n*estimate_value[all]\nvalues {dataframe}\n", "* MPD\nestimate_values:\n"],
)
def test_casal2s_file_or_log_has_strengths_by_model_year(tmp_path, models, before):
    assert values(tmp_path, models["casal2"], f"{before}{CASAL2S}*end\n") == {
        "b0": 6000,
        "selectivity_a50[net, female]": 2.2,
        "ycs_free[2002]": 1.5,
    }


def test_a_table_may_have_our_names_or_the_imported_ones(tmp_path, models):
    text = "Parameter;Mode\nq[survey];0,4\nrecruitment.YCS[2];1,5\ninitialization.B0;6000\n"
    wanted = {"q[survey]": 0.4, "ycs_free[2001]": 1.5, "b0": 6000}
    assert values(tmp_path, models["casal"], text, "values.csv") == wanted


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (f"{CASALS}7000 2.2 1 0.4\n", "line 3: The file has 2 sets"),
        (f"{NAMES}\n6000 2.2 1\n", "line 2: These are not one number for each"),
        (f"{NAMES}\n6000 2.2 1 nan\n", "not one number for each"),
        ("initialization.B0 99999999\n1\n", "not one number for each"),
        ("initialization.R0\n6000\n", 'no number "initialization.R0"'),
        ("selectivity[net].female 3\n2 1 1\n", r"no number .*female\[3\]"),
        ("CASAL (C++ algorithmic stock assessment laboratory)\n", "no parameter values"),
        ("parameter value\nbo 6000\nq[surveys] 1\n", r'Did you mean "q\[survey\]"'),
        ("parameter value\nb0 6000\ninitialization.B0 7000\n", "two values for b0"),
    ],
)
def test_a_file_that_does_not_suit_the_model_is_refused(tmp_path, models, text, message):
    with pytest.raises(InputError, match=message):
        values(tmp_path, models["casal"], text)
