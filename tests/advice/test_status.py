"""Status in the standard wording, from a Fit alone."""

import numpy as np
import pytest
import xarray as xr

from yearclass.advice.status import status_table, wording
from yearclass.results.draws import Variable, group
from yearclass.results.fit import Fit
from yearclass.results.tables import table
from yearclass.spec.advice import ReferencePoints


@pytest.mark.parametrize(
    ("probabilities", "term"),
    [
        ((0, 0.0099), "Exceptionally Unlikely"),
        ((0.01, 0.099), "Very Unlikely"),
        ((0.1, 0.399), "Unlikely"),
        ((0.4, 0.6), "About as Likely as Not"),
        ((0.601, 0.9), "Likely"),
        ((0.901, 0.99), "Very Likely"),
        ((0.991, 1), "Virtually Certain"),
    ],
)
def test_each_term_has_its_range(probabilities, term):
    assert [wording(p)[0] for p in probabilities] == [term, term]


def quantities(quantity="depletion", **columns):
    return {
        "quantities": table(
            "quantities", {"quantity": [quantity] * 2, "year": [2020, 2021], **columns}
        )
    }


def test_probabilities_are_shares_of_the_last_fitted_years_draws():
    draws = np.stack([np.linspace(0.155, 1.145, 100), np.zeros(100)], axis=-1)[None]
    posterior = group({"depletion": Variable(draws, "year", [2020, 2021])})
    tree = xr.DataTree.from_dict({"posterior": posterior})
    fit = Fit(quantities(median=[0.65, 0.0]), tree, {"years": [2001, 2020]})
    status = status_table(fit, ReferencePoints())
    assert status["probability"].to_list() == [0.75, 0.05, 0]
    assert status["statement"].to_list()[:2] == [
        "SSB in 2020 is Likely (> 60%) to be at or above the target of 40% B0.",
        "SSB in 2020 is Very Unlikely (< 10%) to be below the soft limit of 20% B0.",
    ]


def test_a_point_estimate_gets_no_probability():
    status = status_table(Fit(quantities(mode=[0.5, 0.3])), ReferencePoints(target=0.35))
    assert status["probability", "wording"].null_count().row(0) == (3, 3)
    assert "2021 is estimated to be below the target of 35% B0" in status["statement"][0]
    assert "at or above the soft limit" in status["statement"][1]


def test_a_fit_with_no_b0_has_no_status():
    assert status_table(Fit(quantities("ssb", mode=[5.0, 3.0])), ReferencePoints()).is_empty()
