"""The small model's numbers, against a direct calculation from the definitions in the manuals."""

import numpy as np
import pytest
from scipy.special import gammaln
from scipy.stats import norm

import yearclass
from support.casal_models import CASAL, CASAL2, write_model

AGES = np.arange(1, 5)
M = np.array([0.35, 0.25])[:, None]
TRAWL = {2002: 100, 2003: 200, 2004: 300, 2005: 250}
LINE = {2003: 20, 2004: 30}
LANDED = {
    2003: (30, [0.05, 0.1, 0.25, 0.05, 0.1, 0.45]),
    2005: (60, [0.05, 0.15, 0.2, 0.05, 0.2, 0.35]),
}


def logistic(a50, ato95):
    return 1 / (1 + 19.0 ** ((a50 - AGES) / ato95))


def length(grown):
    return 80 * (1 - np.exp(-0.3 * (AGES + grown + 0.2)))


def weight(grown):
    return 1e-8 * length(grown) ** 3 * 1.01**3


NET = np.array([0.8 * logistic(2, 1.5), logistic(2.5, 1)])


def mortality(numbers, share, catch, grown):
    """The survivors and the catch, by sex and age."""
    half = numbers * np.exp(-M * share / 2)
    caught = half * NET * (catch / (half * NET * weight(grown)).sum() if catch else 0)
    return (half - caught) * np.exp(-M * share / 2), caught


def year(home, bank, recruits, line=0, trawl=0):
    home, bank = (np.c_[[0, 0], n[:, :2], n[:, 2:].sum(axis=1)] for n in (home, bank))
    home[:, 0] = recruits * np.array([0.4, 0.6])
    (after, _), (bank, _) = mortality(home, 0.7, line, 0), mortality(bank, 0.7, 0, 0)
    leaving = after * [0, 0.4, 0.8, 0.8]
    before = bank + leaving
    bank, caught = mortality(before, 0.3, trawl, 0.5)
    gear = 2.0 ** -(((AGES - 2) / np.where(AGES < 2, 1, 5)) ** 2)
    seen = {
        "ssb": ((0.75 * before + 0.25 * bank) * logistic(2, 1) * weight(0.5)).sum(),
        "survey": ((before + bank) / 2 * gear * weight(0.5)).sum(),
        "home": ((home + after) / 2).sum(axis=0),
        "caught": caught,
    }
    return mortality(after - leaving, 0.3, 0, 0.5)[0], bank, seen


def lognormal(value, mean, cv):
    sd = np.sqrt(np.log1p(cv**2))
    return sd, 0.5 * (np.log(value / mean) / sd + sd / 2) ** 2


def multinomial(n, observed, expected):
    counts = n * np.array(observed)
    return (gammaln(counts + 1) - counts * np.log(expected / expected.sum())).sum() - gammaln(n + 1)


@pytest.fixture(scope="module")
def expected():
    home = bank = np.zeros((2, 4))
    for _ in range(200):
        home, bank, seen = year(home, bank, 1.0)
    r0, ssb, years = 5000 / seen["ssb"], 5000, {}
    home, bank = home * r0, bank * r0
    for when, ycs in zip(range(2001, 2006), [1, 0.5 / 1.1, 2 / 1.1, 0.8 / 1.1, 1], strict=True):
        recruits = r0 * ycs * 4 * 0.75 * ssb / (5000 * 0.25 + ssb * (5 * 0.75 - 1))
        home, bank, years[when] = year(home, bank, recruits, LINE.get(when, 0), TRAWL.get(when, 0))
        ssb = years[when]["ssb"]
    available = np.array([years[when]["survey"] for when in (2002, 2004, 2005)])
    sd, misfit = lognormal(np.array([2100, 2000, 1700]), 0.5 * available, np.hypot(0.2, 0.1))
    read = np.diff(norm.cdf(np.c_[[1.5, 2.5, 3.5, np.inf]], AGES, 0.15 * AGES), axis=0)
    sized = np.diff(norm.cdf(np.c_[[20, 35, 50, 70]], length(0), 0.1 * length(0)), axis=0)
    free = np.array([0.5, 2, 0.8])
    terms = {
        "survey": (np.log(sd) + misfit).sum(),
        "landed": sum(
            multinomial(1 / (1 / n + 0.01), observed, (years[when]["caught"] @ read.T).ravel())
            for when, (n, observed) in LANDED.items()
        ),
        "lengths": multinomial(20, [0.6, 0.3, 0.1], sized @ years[2004]["home"]),
        "b0": np.log(5000),
        "q[survey]": np.log(0.5) + lognormal(0.5, 0.6, 0.3)[1],
        "ycs_free": (np.log(free) + lognormal(free, 1, 0.7)[1]).sum(),
        "average": 5 * (5.3 / 5 - 1) ** 2,
    }
    return terms, [seen["ssb"] for seen in years.values()]


@pytest.mark.parametrize(("files", "tool"), [(CASAL, "casal"), (CASAL2, "casal2")])
def test_each_syntax_gives_the_terms_and_biomass_that_the_manuals_define(
    tmp_path, expected, files, tool
):
    source = write_model(tmp_path / "source", files)
    project = getattr(yearclass, f"import_{tool}")(source, tmp_path / "project")
    fit = yearclass.fit(project.folder, at="start")
    objective = fit.table("objective")["component", "value"].iter_rows()
    assert {name: value for name, value in objective if abs(value) > 1e-9} == pytest.approx(
        expected[0], abs=1e-6
    )
    ssb = fit.table("quantities").filter(quantity="ssb")["mode"].to_list()
    assert ssb == pytest.approx(expected[1], rel=1e-8)
