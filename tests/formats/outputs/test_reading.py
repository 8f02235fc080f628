"""Each tool's output gives the numbers that it states, or an error of our own."""

import numpy as np
import polars as pl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import yearclass
from support.outputs import CASAL, CASAL2, SYNTHESIS
from yearclass.formats.outputs import read_output

OUTPUTS = {"CASAL": CASAL, "Casal2": CASAL2, "Stock Synthesis": SYNTHESIS}


def written(folder, text, name="output.txt"):
    (folder / name).write_text(text)
    return folder / name


def modes(fit, quantity):
    return fit.table("quantities").filter(quantity=quantity)["mode"].to_list()


@pytest.mark.parametrize("tool", OUTPUTS)
@pytest.mark.parametrize(("encoding", "line_end"), [("utf-8", "\n"), ("utf-16", "\r\n")])
def test_every_tool_ends_in_the_same_tables(tmp_path, tool, encoding, line_end):
    (tmp_path / "out").write_bytes(OUTPUTS[tool].replace("\n", line_end).encode(encoding))
    fit = yearclass.load(tmp_path)
    assert (fit.provenance["tool"], fit.provenance["years"]) == (tool, [2018, 2020])
    assert (modes(fit, "b0"), modes(fit, "ssb")) == ([5100], [4080, 3060, 2550])
    assert modes(fit, "depletion") == [0.8, 0.6, 0.5]
    survey = fit.table("fits").filter(dataset="survey")
    assert survey["pearson"].to_list() == pytest.approx([-0.5, 250 / 950 / 0.3], rel=1e-5)


def test_casal_in_detail(tmp_path):
    fit = yearclass.load(written(tmp_path, CASAL))
    assert fit.table("objective")["component", "kind"].rows() == [
        ("survey", "likelihood"),
        ("trawl_ages", "likelihood"),
        ("b0", "prior"),
        ("q[acoustic]", "prior"),
        ("smoothing", "penalty"),
    ]
    assert fit.table("parameters")["parameter", "mode", "at_bound"].rows() == [
        ("b0", 5100, False),
        ("recruitment_YCS[2017]", 0.5, False),
        ("recruitment_YCS[2019]", 3, True),
        ("q[acoustic]", 0.3, None),
    ]
    ages = fit.table("fits").filter(kind="age")["category", "age", "plus", "observed", "pearson"]
    assert ages.row(3) == ("female", 4, True, 0.4, pytest.approx(2.4))
    assert modes(fit, "catch") == [11, 22, 33]


def test_stock_synthesis_in_detail(tmp_path):
    fit = yearclass.load(written(tmp_path, SYNTHESIS))
    assert fit.table("objective").rows() == [
        ("survey", "likelihood", -5),
        ("Recruitment", "prior", 1),
    ]
    recruits = fit.table("quantities").filter(quantity="recruitment")
    assert recruits["mode", "lower", "upper"].row(0) == pytest.approx((7500, 0, 17300))


def test_chains_lose_the_burn_in_that_the_inputs_ask_for(tmp_path):
    written(tmp_path, CASAL)
    written(tmp_path, "@MCMC\n{ burn_in 5 }\nburn_in 40 # samples\n", "estimation.csl")
    for chain in (1, 2):
        rows = "".join(f"{chain * 1000 + draw} 0.5 1 {draw % 7}\n" for draw in range(100))
        written(tmp_path, f"initialization.B0 recruitment.YCS 3\n{rows}", f"samples.{chain}")
    fit = yearclass.load(tmp_path)
    np.testing.assert_array_equal(
        fit.samples("b0"), np.arange(40, 100) + np.array([[1000], [2000]])
    )
    assert fit.table("quantities").filter(quantity="b0")["mode", "median"].row(0) == (5100, 1569.5)
    assert fit.table("convergence").filter(parameter="b0")["rhat"].item() > 1.5


def test_a_folder_with_several_results_asks_which(tmp_path):
    written(tmp_path, CASAL, "a.log"), written(tmp_path, CASAL, "b.log")
    with pytest.raises(yearclass.InputError, match=r"several results: a\.log, b\.log"):
        yearclass.load(tmp_path)


def test_a_plain_table_long_or_as_sam_writes_it(tmp_path):
    long = (
        "Year;Quantity;Estimate;Low;High\n2020;SSB;100,5;80;130\n2020;Fbar(2-4);0,3;;\n;B0;400;;\n"
    )
    rows = yearclass.show(written(tmp_path, long, "long.csv"), "quantities")
    assert rows["quantity", "year", "mode", "lower"].rows() == [
        ("b0", None, 400, None),
        ("ssb", 2020, 100.5, 80),
        ("fishing_mortality", 2020, 0.3, None),
        ("depletion", 2020, 100.5 / 400, None),
    ]
    wide = pl.DataFrame({"year": [2020], "R": 7, "ssb": 100, "se_logssb": np.log(2) / 1.96})
    rows = yearclass.show(written(tmp_path, wide.write_csv(), "wide.csv"), "quantities")
    assert rows["quantity"].to_list() == ["ssb", "recruitment"]
    assert rows["lower", "upper"].row(0) == pytest.approx((50, 200))


@pytest.mark.parametrize(
    ("text", "cut_at"),
    [(CASAL, "* YCS"), (CASAL, "Objective"), (CASAL2, "2019 3060"), (SYNTHESIS, "SSB_2020")],
)
def test_a_truncated_file_says_so(tmp_path, text, cut_at):
    path = written(tmp_path, text[: text.index(cut_at)])
    with pytest.raises(yearclass.InputError, match=r"output\.txt, line \d+: The file is cut short"):
        yearclass.load(path)


@settings(max_examples=300, derandomize=True, deadline=None, database=None)
@given(st.sampled_from(list(OUTPUTS.values())), st.data())
def test_any_damage_gives_a_result_or_our_error(tmp_path_factory, text, data):
    start = data.draw(st.integers(0, len(text)))
    end = start + data.draw(st.sampled_from([0, 1, 4, 30, 10**4]))
    patch = data.draw(st.sampled_from(["", " ", "\n", "x", "-", "0", " 1e999 ", "*", ":"]))
    path = written(tmp_path_factory.getbasetemp(), text[:start] + patch + text[end:], "damaged.txt")
    try:
        assert "quantities" in read_output(path).tables
    except yearclass.InputError as error:
        assert "damaged.txt" in str(error)
