"""Catches as lognormal observations, with F estimated for each year."""

import numpy as np
import pytest
from scipy import stats

import yearclass
from support.projects import CATCH, YEARS, tiny_project

BARANOV = {"fishing": {"equation": "baranov"}, "fishery": {"trawl": {"u_max": None}}}


def with_cv(cv, equation="baranov"):
    return {
        "fishing": {"equation": equation},
        "fishery": {"trawl": {"u_max": None, "catch_cv": cv}},
    }


def series(fit, quantity):
    return fit.tables["quantities"].filter(quantity=quantity)["mode"].to_numpy()


def test_it_is_the_exact_model_at_the_same_f_and_its_term_is_lognormal(tmp_path):
    exact = yearclass.fit(tiny_project(tmp_path / "exact", BARANOV), at="start")
    rates = exact.tables["fisheries"].filter(quantity="fishing_mortality")["mode"]
    at = {f"f[trawl, {year}]": rate for year, rate in zip(YEARS, rates, strict=True)}
    at[f"f[trawl, {YEARS[-1]}]"] *= 2
    free = yearclass.fit(tiny_project(tmp_path / "free", with_cv(0.2)), at=at)
    np.testing.assert_allclose(series(free, "ssb")[:-1], series(exact, "ssb")[:-1], rtol=1e-6)
    taken, sd = series(free, "catch"), np.sqrt(np.log(1.04))
    np.testing.assert_allclose(taken[:-1], CATCH[:-1], rtol=1e-6)
    assert 1.5 < taken[-1] / CATCH[-1] < 2
    density = stats.norm.logpdf(np.log(CATCH), np.log(taken) - sd**2 / 2, sd)
    term = free.tables["objective"].filter(component="catch of trawl", kind="likelihood")
    assert term["value"].item() == pytest.approx(-(density + np.log(2 * np.pi) / 2).sum())


def test_it_needs_the_baranov_equation(tmp_path):
    with pytest.raises(yearclass.InputError, match="catch_cv: This needs the Baranov equation"):
        yearclass.check(tiny_project(tmp_path, with_cv(0.1, "exploitation")))
