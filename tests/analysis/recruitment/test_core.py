"""The curves and the test on plain arrays, against closed forms and simulations' truths."""

import numpy as np
import pytest
from scipy import stats

from yearclass.analysis.recruitment import compare_distributions, false_uniform_chance, fit_curves
from yearclass.errors import YearclassError

# Each SSB has one recruitment twice the curve and one half of it, so the fit is the curve.
SSB = np.repeat([1e4, 2e4, 5e4, 9e4], 2)
YCS = np.tile([2, 0.5], 4)


def test_each_curve_recovers_its_parameters():
    beverton_holt = fit_curves(SSB, SSB / (0.02 + 3e-6 * SSB) * YCS)[0]
    ricker = fit_curves(SSB, 40 * SSB * np.exp(-2e-5 * SSB) * YCS)[1]
    assert (beverton_holt.alpha, beverton_holt.beta) == pytest.approx((0.02, 3e-6), rel=1e-5)
    assert (ricker.alpha, ricker.beta) == pytest.approx((40, 2e-5))
    assert beverton_holt.ycs == pytest.approx(YCS) and ricker.ycs == pytest.approx(YCS)


@pytest.mark.parametrize(
    ("recruits", "reasons"),
    [
        (SSB**1.3 * YCS, ["beta is not positive", "beta is not positive"]),
        (SSB**-0.3 * YCS, ["alpha is not positive", ""]),
        (np.full(8, 7.0), [None, "", "the recruits lie on the curve"]),
    ],
)
def test_discarded_fits_say_why(recruits, reasons):
    for fit, reason in zip(fit_curves(SSB, recruits), reasons, strict=False):
        assert fit.discarded if reason is None else fit.discarded == reason


def test_delta_aic_is_that_of_the_fitted_densities():
    ycs = np.array([0.3, 0.7, 1.0, 1.4, 4.0])
    lognormal = stats.lognorm(*stats.lognorm.fit(ycs, floc=0)).logpdf(ycs).sum()
    expected = (2 + 2 * 5 * np.log(4.8)) - (4 - 2 * lognormal)
    assert compare_distributions(ycs).delta_aic == pytest.approx(expected)
    assert compare_distributions(1000 * ycs).delta_aic == pytest.approx(expected)


def test_a_large_sample_favours_its_own_distribution():
    random = np.random.default_rng(3)
    assert compare_distributions(random.uniform(0, 2, 60)).favours == "uniform"
    assert compare_distributions(random.lognormal(0, 0.6, 60)).favours == "lognormal"


def test_the_chance_of_a_false_uniform():
    # From 200,000 samples in R, scored with dunif and dlnorm.
    assert false_uniform_chance(15, 0.5) == pytest.approx(0.114, abs=0.005)
    assert false_uniform_chance(32, 0.9) == pytest.approx(0.0183, abs=0.003)


@pytest.mark.parametrize("ycs", [[1.0], [1, 1, 1], [1, 0, 2], [1, np.nan, 2]])
def test_strengths_that_cannot_be_tested(ycs):
    with pytest.raises(YearclassError, match="positive and differ"):
        compare_distributions(ycs)
