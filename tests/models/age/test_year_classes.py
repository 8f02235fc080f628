"""With no data and no catch, each form of YCS samples the distribution that it states."""

import numpy as np
import pytest
from scipy import integrate, stats

import yearclass
from support.projects import QUICK, tiny_project

SD = np.sqrt(np.log1p(0.6**2))
LOGNORMAL = stats.lognorm(SD, scale=np.exp(-(SD**2) / 2))
CHANCES = [0.1, 0.25, 0.5, 0.75, 0.9]


def prior_only(folder, ycs):
    fit = {"ess": 2500, "seed": 3}
    nothing = {"index": {}, "composition": {}, "fishery": {}, "selectivity": {}}
    return yearclass.fit(tiny_project(folder, {"stock": {"b0": 5000}}, ycs=ycs, fit=fit, **nothing))


def assert_follows(draws, cdf):
    """At an effective size of 2500 a share has an s.d. of at most 0.01."""
    assert [cdf(value) for value in np.quantile(draws, CHANCES)] == pytest.approx(
        CHANCES, abs=0.035
    )


def test_haist_samples_its_prior_before_the_division(tmp_path):
    fit = prior_only(
        tmp_path,
        {"form": "haist", "years": [2008, 2012], "averaged_years": [2008, 2010], "cv": 0.6},
    )
    free = fit.samples("ycs_free")
    assert_follows(free[..., 0], LOGNORMAL.cdf)
    assert_follows(free[..., 4], LOGNORMAL.cdf)
    np.testing.assert_allclose(fit.samples("ycs[2008]"), free[..., 0] / free[..., :3].mean(axis=-1))
    np.testing.assert_allclose(fit.samples("ycs[2012]"), free[..., 4])


def test_the_constrained_uniform_is_a_flat_dirichlet(tmp_path):
    fit = prior_only(tmp_path, {"years": [2008, 2012], "prior": "uniform", "reason": "A test."})
    np.testing.assert_allclose(fit.samples("ycs_free").mean(axis=-1), 1)
    for year in (2008, 2012):
        assert_follows(fit.samples(f"ycs[{year}]") / 5, stats.beta(1, 4).cdf)


def test_the_constrained_lognormal_matches_quadrature(tmp_path):
    grid = np.linspace(0, 3, 1501)
    density = LOGNORMAL.pdf(grid)
    marginal = density * np.convolve(density, density)[: len(grid)][::-1]
    below = integrate.cumulative_trapezoid(marginal, grid, initial=0)
    fit = prior_only(tmp_path, {"years": [2008, 2010], "cv": 0.6})
    for year in (2008, 2009, 2010):
        assert_follows(fit.samples(f"ycs[{year}]"), lambda y: np.interp(y, grid, below / below[-1]))


@pytest.mark.parametrize(
    ("settings", "mean", "sd"),
    [
        ({}, 0, 0.5 * np.sqrt(2)),
        ({"process": "ar1", "rho": 0.8}, 0, 0.5 * np.sqrt(2 * (1 - 0.8**3))),
        ({"process": "random-walk"}, 0, 0.5 * np.sqrt(3)),
        ({"regimes": {2011: -1}}, -1, 0.5 * np.sqrt(2)),
    ],
    ids=["independent", "ar1", "random walk", "regimes"],
)
def test_a_random_effect_has_its_stated_differences(tmp_path, settings, mean, sd):
    fit = prior_only(
        tmp_path, {"form": "random-effect", "years": [2008, 2013], "sigma": 0.5, **settings}
    )
    change = np.log(fit.samples("ycs[2012]") / fit.samples("ycs[2009]"))
    assert_follows(change, stats.norm(mean, sd).cdf)
    np.testing.assert_allclose(fit.samples("ycs")[..., 8:14].mean(axis=-1), 1)
    assert (fit.samples("ycs[2015]") == 1).all()


def test_an_estimated_sigma_is_held_for_the_mode_and_sampled_after(tmp_path):
    ycs = {
        "form": "random-effect",
        "years": [2008, 2013],
        "sigma": {"start": 0.6, "bounds": [0.1, 2]},
    }
    fit = yearclass.fit(tiny_project(tmp_path, QUICK, ycs=ycs))
    assert fit.table("parameters").filter(parameter="sigma_r")["mode"].item() == 0.6
    assert fit.samples("sigma_r").std() > 0.05
    assert any("degenerate" in note for note in fit.provenance["notes"])


def test_equivalent_haist_and_francis_vectors_differ_only_in_the_prior(tmp_path):
    """Francis and Fu's finding. Francis scales every year, and so all are estimated."""
    free = np.random.default_rng(1).lognormal(0, 0.5, 20)
    free /= free.mean()
    size = {"start": 8000, "bounds": [1000, 50000], "prior": "uniform-log"}

    def evaluated(form, stock, values, scale):
        folder = tiny_project(
            tmp_path / form, {"stock": stock}, ycs={"form": form, "years": [2000, 2019]}
        )
        named = {f"ycs_free[{year}]": scale * y for year, y in enumerate(free, start=2000)}
        return yearclass.fit(folder, at=values | named | {"q[survey]": 0.3})

    haist = evaluated("haist", {}, {"b0": 6000}, 1)
    francis = evaluated("francis", {"b0": None, "b_mean": size}, {"b_mean": 6000 / 1.5}, 1.5)
    np.testing.assert_allclose(
        francis.table("quantities")["mode"], haist.table("quantities")["mode"]
    )
    terms = [dict(fit.table("objective")["component", "value"].rows()) for fit in (haist, francis)]
    prior = stats.lognorm(np.sqrt(np.log(2.21)), scale=2.21**-0.5).logpdf
    assert terms[1]["survey"] == pytest.approx(terms[0]["survey"])
    assert terms[1]["ycs_free"] - terms[0]["ycs_free"] == pytest.approx(
        (prior(free) - prior(1.5 * free)).sum()
    )
