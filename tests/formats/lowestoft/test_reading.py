"""Lowestoft files as they are named, laid out and saved."""

import contextlib

import numpy as np
import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from yearclass.errors import InputError
from yearclass.formats.lowestoft.cohorts import cohort_analysis
from yearclass.formats.lowestoft.project import describe
from yearclass.formats.lowestoft.stock import read_stock

HEAD = "Title\n1 2\n2001 2012\n1 5\n"


def assert_is_the_stock(source, simulated):
    stock = read_stock(source)
    assert (stock.years, stock.ages) == (range(2001, 2013), range(1, 6))
    for ours, truth in (
        (stock.catch_numbers, simulated.cn),
        (stock.catch_weights, simulated.cw),
        (stock.stock_weights, simulated.sw),
        (stock.natural_mortality, simulated.nm),
        (stock.maturity, simulated.mo),
        (stock.before_spawning[0], simulated.pf),
        (stock.fleets[0].values, simulated.index),
    ):
        np.testing.assert_allclose(ours, truth, rtol=1e-7)
    assert stock.fleets[0].timing == 0.625


@pytest.mark.parametrize(
    ("encoding", "space", "end"),
    [
        ("utf-8", " ", "\n"),
        ("utf-8-sig", "\t", "\t\t\r\n"),
        ("utf-16", "   ", "\r\n\r\n"),
        ("cp1252", ",", ",,\r"),
        ("cp1252", " ", " # checked\n"),
    ],
)
def test_encodings_separators_and_line_ends(folder, simulated, encoding, space, end):
    files = {n: text.replace(" ", space).replace("\n", end) for n, text in simulated.files.items()}
    assert_is_the_stock(folder(files, encoding), simulated)


def test_short_formats_and_spare_years_and_ages(folder, simulated):
    changes = {
        "nm.dat": HEAD + "2\n0.6 0.3 0.2 0.2 0.2 0.2 0.2\n",
        "pf.dat": HEAD + "3\n0.25\n",
        "pm.dat": HEAD + "5\n" + "0.25\n" * 12,
        "mo.dat": "Title\n1 6\n2000 2013\n0 5\n1\n" + "0 0 0.2 0.7 1 1\n" * 14,
    }
    assert_is_the_stock(folder(changes), simulated)


def test_an_index_of_files_known_only_by_their_codes(folder, simulated):
    codes = {"cn": 2, "cw": 3, "sw": 4, "nm": 5, "mo": 6, "pf": 7, "pm": 8}
    files = dict.fromkeys(simulated.files) | {"COD7TU.DAT": simulated.files["survey.dat"]}
    for name, code in codes.items():
        files[f"COD7{name.upper()}X.DAT"] = simulated.files[f"{name}.dat"].replace(
            "2", f"{code}", 1
        )
    files["cod.idx"] = "Cod\n1\n" + "".join(f"C:\\vpa\\cod7{name}x.dat\n" for name in codes)
    source = folder(files)
    assert_is_the_stock(source / "cod.idx", simulated)
    assert_is_the_stock(source, simulated)


def test_landings_and_discards_add_up_to_the_catch(folder):
    values = {"cod-LANUM": 30, "cod-WELAND": 2, "cod-DISNUM": 10, "cod-WEDIS": 1}
    files = {f"{name}.txt": f"{HEAD}3\n{value}\n" for name, value in values.items()}
    stock = read_stock(folder(files | {"cn.dat": None, "cw.dat": None}))
    assert (stock.catch_numbers == 40).all() and (stock.catch_weights == 1.75).all()


@pytest.mark.parametrize(
    ("changes", "cause"),
    [
        ({"nm.dat": None, "survey.dat": None}, r"(?s)2 problems.*nm.dat or natmor.dat.*tuning"),
        ({"nm.dat": HEAD + "1\n" + "0.2 " * 5}, "nm.dat, line 6: .* ends before the year 2002"),
        ({"nm.dat": HEAD + "5\n" + "0.2\n" * 13}, "line 18: There are more rows than the years"),
        ({"nm.dat": HEAD + "2\n0.2 0.2\n"}, "line 6: There are 2 values .* and 5 are needed"),
        ({"nm.dat": HEAD + "2\n0,6 0,3 0,2 0,2 0,2\n"}, "line 6: A number has a comma"),
        ({"nm.dat": HEAD + "3\n0,2\n"}, "line 6: A number has a comma"),
        ({"nm.dat": HEAD + "3\nO.2\n"}, '"O.2" is not a usable number'),
        ({"nm.dat": HEAD + "4\n0.2\n"}, "The format is 4"),
        ({"nm.dat": HEAD.replace("2012", "2010") + "3\n0.2\n"}, "Its years are 2001 to 2010"),
        ({"nm.dat": HEAD + "3\n-1\n"}, "line 6: The value for age 1 in 2001 is missing"),
        ({"mo.dat": HEAD + "2\n0 20 70 100 100\n"}, "age 2 in 2001 is above 1"),
        ({"natmor.txt": HEAD + "3\n0.2\n"}, "natmor.txt and nm.dat could each hold"),
        ({"survey.dat": "T\n101\nA\n2001 2001\n1 1 0 1\n1 1\n1 5\n1 6\n"}, "line 8: .*name should"),
    ],
)
def test_refusals(folder, changes, cause):
    with pytest.raises(InputError, match=cause):
        read_stock(folder(changes))


def test_what_is_left_out_of_the_indices_is_said(folder):
    fleets = "Old\n2008 2013\n1 1 0 0\n4 6\n1 1 1 2\n1 0 1 2\n1 -1 1 2\n" + "2 4 1 3\n" * 3
    fleets += "Eggs\n2001 2003\n1 1 0 0\n-1 -1\n1 5\n1 6\n1 7\n"
    settings, tables, notes = describe(folder({"survey.dat": "T\n102\n" + fleets}))
    assert tables["data/index_old_age4.csv"].rows() == [(2008, 1), (2011, 2), (2012, 2)]
    assert tables["data/index_old_age5.csv"]["value"].to_list() == [3, 3, 3, 2, 2]
    assert settings["index"]["eggs"]["mature_only"]
    for note, words in zip(notes, ("2013 left out", "zeros left out", "spawning"), strict=True):
        assert words in note


def test_cohort_analysis_converges_on_the_early_years(simulated):
    numbers, _ = cohort_analysis(simulated.cn, simulated.nm)
    np.testing.assert_allclose(numbers[:4], simulated.numbers[:4], rtol=0.1)


@settings(
    derandomize=True,
    deadline=None,
    database=None,
    max_examples=40,
    suppress_health_check=[HealthCheck.function_scoped_fixture],
)
@given(
    name=st.sampled_from(["cn.dat", "nm.dat", "mo.dat", "cw.dat", "survey.dat"]),
    at=st.integers(0, 60),
    word=st.sampled_from(["", "0", "-1", "NA", "1e300", "9999", "1.5", "x", "\n", "#", "²"]),
)
def test_a_damaged_file_gives_a_project_or_our_own_error(tmp_path, simulated, name, at, word):
    words = simulated.files[name].replace("\n", " \n ").split(" ")
    words[at] = word
    for file, text in (simulated.files | {name: " ".join(words)}).items():
        (tmp_path / file).write_bytes(text.encode())
    with contextlib.suppress(InputError):
        _, tables, _ = describe(tmp_path)
        assert np.isfinite(tables["data/catch.csv"]["catch"].to_numpy()).all()
