"""Values cross to a real R and back. What R sees is asked of R itself."""

from datetime import UTC, date, datetime, timedelta

import numpy as np
import polars as pl
import pytest
from polars.testing import assert_frame_equal

import yearclass
from yearclass import YearclassError

FRAME = pl.DataFrame(
    {
        "double": [0.1 + 0.2, None, float("nan"), -float("inf")],
        "integer": [1, None, 2**31 - 1, 1 - 2**31],
        "large": [-(2**31), None, 2**53, 0],
        "huge": [2**63 - 1, None, 2**53 + 1, -(2**63)],
        "logical": [True, None, False, True],
        "tëxt": ["Kōura 魚 🐟", None, "NA", ""],
        "factor": pl.Series(["m", None, "ø", "m"], dtype=pl.Enum(["ø", "unseen", "m"])),
        "date": [date(1900, 2, 28), None, date(2024, 2, 29), date(1970, 1, 1)],
        "naive": [datetime(2020, 6, 1, 12, 30, 0, 123457), None, *[datetime(1960, 1, 1)] * 2],
        "zoned": pl.Series(
            [datetime(2020, 6, 1, tzinfo=UTC), None, None, None]
        ).dt.convert_time_zone("Pacific/Auckland"),
        "duration": [timedelta(minutes=30), None, timedelta(days=-1), timedelta(0)],
    }
)


@pytest.mark.parametrize("frame", [FRAME, FRAME.head(1), FRAME.slice(1, 1), FRAME.clear()])
def test_a_frame_survives_both_ways(r, frame):
    assert_frame_equal(r.from_r(r.to_r(frame)), frame, check_exact=True)


@pytest.mark.parametrize(
    "claim",
    [
        "identical(class(x), 'data.frame') && nrow(x) == 4",
        "identical(x$double, c(0.1 + 0.2, NA, NaN, -Inf))",
        "identical(x$integer, c(1L, NA, 2147483647L, -2147483647L))",
        "identical(as.vector(x$large), c(-2^31, NA, 2^53, 0))",
        "x$huge[3] == '9007199254740993'",
        "identical(x$logical, c(TRUE, NA, FALSE, TRUE))",
        r"identical(x[['t\u00ebxt']], c('K\u014dura \u9b5a \U1f41f', NA, 'NA', ''))",
        r"identical(x$factor, factor(c('m', NA, '\u00f8', 'm'), c('\u00f8', 'unseen', 'm')))",
        "identical(x$date, as.Date(c('1900-02-28', NA, '2024-02-29', '1970-01-01')))",
        "format(x$naive[1], '%F %R') == '2020-06-01 12:30'",
        "format(x$zoned[1], '%F %R') == '2020-06-01 12:00'",
        "as.numeric(x$duration[1], units = 'hours') == 0.5",
    ],
)
def test_r_sees_its_own_types(r, claim):
    assert r.call(f"function(x) {claim}", FRAME) is True


def test_a_frame_made_in_r(r):
    made = r.call(
        r"""function() data.frame(
          falling = 3:1, sex = addNA(factor(c("m", NA, "f"))), label = as.character(c(1L, NA, 3L)),
          name = iconv(c("\u00d8rret", NA, "\u00e5l"), "UTF-8", "latin1"), halved = c(1, NA, 3) / 2,
          tow = as.difftime(c(30, NA, 15), units = "mins"), row.names = c("a", "b", "c"))"""
    )
    assert made.to_dict(as_series=False) == {
        "row.names": ["a", "b", "c"],
        "falling": [3, 2, 1],
        "sex": ["m", None, "f"],
        "label": ["1", None, "3"],
        "name": ["Ørret", None, "ål"],
        "halved": [0.5, None, 1.5],
        "tow": [timedelta(minutes=30), None, timedelta(minutes=15)],
    }


def test_bit64_integers_are_read_exactly(r):
    bits = np.array([2**62 + 1, -(2**63), 7]).view(np.float64)
    assert r.call("structure", bits, **{"class": "integer64"}) == [2**62 + 1, None, 7]


def test_large_integers_that_r_has_divided_are_not_rounded(r):
    assert r.call("function(x) x / 2", [2**40 + 1, 2]) == [2**39 + 0.5, 1.0]


def test_a_categorical_is_a_factor(r):
    assert r.call("levels", pl.Series(["b", None, "a"], dtype=pl.Categorical)) == ["a", "b"]


def test_arrays_keep_their_indices(r):
    values = np.arange(24.0).reshape(2, 3, 4)
    assert r.call("function(x) x[2, 1, 3]", values) == values[1, 0, 2]
    np.testing.assert_array_equal(r.call("aperm", values), values.T)


def test_lists_and_rpy2_objects_are_arguments(r):
    given = {"a": [1, 2.5], "b": {"c": None, "d": ["x", 1]}, "e": {}}
    assert r.call("identity", given) == given
    assert r.call("mean", r.to_r([1, None, 3]), **{"na.rm": True}) == 2
    assert r.call("table", ["m", "f", "m"]) == {"f": 1, "m": 2}
    assert r.to_r(FRAME).nrow == 4


def test_a_fit_survives_both_ways(r, tiny_fitted):
    fit = yearclass.load(tiny_fitted)
    in_r = r.to_r(fit)
    assert (
        r.call("function(x) x$draws$posterior$ssb[[5, 2, '2010']]", in_r)
        == fit.samples("ssb[2010]")[1, 4]
    )
    again = r.from_r(in_r)
    assert again.provenance == fit.provenance
    assert list(again.tables) == list(fit.tables)
    for name, table in fit.tables.items():
        assert_frame_equal(again.table(name), table, check_exact=True)
    for name, group in fit.draws.children.items():
        for key, variable in group.data_vars.items():
            np.testing.assert_array_equal(again.draws[name][key], variable)
    assert again.draws["posterior"].to_dataset().equals(fit.draws["posterior"].to_dataset())


def test_errors_and_warnings_come_to_python(r):
    with pytest.raises(YearclassError, match="R stopped: no fish"):
        r.call("stop", "no fish")
    with pytest.warns(UserWarning, match="few fish"):
        assert r.call("function() { warning('few fish'); 1 }") == 1


@pytest.mark.parametrize(
    ("function", "argument", "message"),
    [
        ("identity", {1, 2}, "A set cannot be sent"),
        ("identity", pl.DataFrame({"ages": [[1]]}), 'no type for the List.* of "ages"'),
        ("function(x) globalenv()", 1, "not data"),
        ("function(x) data.frame(a = I(list(1)))", 1, '"a" is not a plain vector'),
        ("function(x) data.frame(a = I(diag(2)))", 1, '"a" is a matrix'),
        ("function(x) list(m = 1, m = 2)", 1, '"m" is named twice'),
    ],
)
def test_what_cannot_cross_is_refused(r, function, argument, message):
    with pytest.raises(YearclassError, match=message):
        r.call(function, argument)


def test_a_script_gets_variables_and_gives_its_last_value(r, tmp_path):
    script = tmp_path / "total.R"
    script.write_text("total <- sum(catch$tonnes) * scale\ndata.frame(total)\n")
    total = r.source(script, catch=pl.DataFrame({"tonnes": [1.5, 2.0]}), scale=2)
    assert total.to_dicts() == [{"total": 7.0}]
    assert r.call("exists", "total") is False
    script.write_text("helper <- function() 1\n")
    assert r.source(script) is None
    with pytest.raises(YearclassError, match="was not found"):
        r.source(tmp_path / "absent.R")
