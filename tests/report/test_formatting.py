import pytest

from yearclass.report import formatting as f


def plain(text):
    return text.replace("\u00a0", " ")


@pytest.mark.parametrize(
    ("value", "shown"),
    [
        (36_912.4, "36 900"),
        (999.6, "1 000"),
        (0.2, "0.200"),
        (0.099_96, "0.100"),
        (-1.234, "−1.23"),
        (2.13e-9, "2.13 × 10⁻⁹"),
        (0, "0"),
        (None, "–"),
        (float("nan"), "–"),
    ],
)
def test_an_estimate_has_three_figures(value, shown):
    assert plain(f.number(value)) == shown


def test_a_given_value_is_as_it_was_typed():
    given = [0.2, 113.4, 250_000, 1e-10, float("inf")]
    assert [plain(f.given(v)) for v in given] == ["0.2", "113.4", "250 000", "1 × 10⁻¹⁰", "∞"]


def test_an_estimate_reads_as_in_gilbert_and_dunn():
    row = {"mode": 1.0, "median": 36_912, "lower": 31_640, "upper": 43_180}
    assert plain(f.estimate(row)) == "36 900 (31 600–43 200)"
    share = {"median": 0.5912, "lower": 0.495, "upper": 0.683}
    assert f.estimate(share, f.percent, "%") == "59.1% (49.5–68.3)"
    assert plain(f.estimate({"mode": 5432.0, "median": None}, unit="t")) == "5 430 t"


def test_a_dash_is_never_mistaken_for_a_minus():
    assert f.interval(-0.2, -0.1, f.decimals) == "−0.20 to −0.10"
    assert f.decimals(-0.001) == "0.00"


def test_a_probability_is_never_certain():
    shown = [f.probability(p) for p in (0, 0.009, 0.01, 0.5, 0.991, None)]
    assert shown == ["<0.01", "<0.01", "0.01", "0.50", ">0.99", "–"]


def test_years_are_shortened_and_have_no_separator():
    assert f.spans([2001, 1992, 1993, 1994, 1993]) == "1992–1994, 2001"
