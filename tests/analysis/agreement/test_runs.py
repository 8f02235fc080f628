"""The runs test, against counting."""

from itertools import combinations, groupby

import numpy as np
import pytest

from yearclass.analysis.agreement.runs import runs_test


def signs(text):
    return np.array([{"+": 1.0, "-": -1.0, "0": 0.0, "?": np.nan}[sign] for sign in text])


def test_a_worked_case():
    # Of the 184 756 orders of ten and ten, 2 + 18 + 162 + 648 + 2592 have from 2 to 6 runs.
    found = runs_test(signs("++++---+++----+++---"))
    assert found == (20, 6, 11, pytest.approx(3422 / 184_756))


@pytest.mark.parametrize(("length", "above"), [(9, 4), (8, 1), (10, 7)])
def test_it_matches_a_count_of_every_order(length, above):
    orders = [
        np.where(np.isin(range(length), at), 1.0, -1.0) for at in combinations(range(length), above)
    ]
    counts = np.array([len(list(groupby(order))) for order in orders])
    for order, count in zip(orders, counts, strict=True):
        assert runs_test(order) == pytest.approx(
            (length, count, counts.mean(), np.mean(counts <= count))
        )


def test_zeros_and_gaps_are_passed_over():
    assert runs_test(signs("+0+?--")) == runs_test(signs("++--"))


def test_a_long_series_of_one_sign_fails():
    assert runs_test(signs("++++++++")).p_value == 2 / 256
