"""Draws against closed forms, and what the strategy does when the posterior is awkward."""

import os
import signal
import threading
import time
from dataclasses import replace

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from scipy import stats

from yearclass.engines import Sampling, sample
from yearclass.engines.program import Run
from yearclass.engines.warp import Warp
from yearclass.errors import YearclassError

SHAPES = np.array([0.5, 1.0, 4.0])


@pytest.fixture(scope="module")
def gamma(target, engine):
    return sample(target("gamma", SHAPES, engine), np.zeros(3), Sampling(draws=2500))


def test_a_narrow_ridge_is_sampled_in_few_steps(target, engine, ridge):
    mean, covariance = ridge
    chains = sample(target("normal", mean, engine, covariance), np.zeros(5), Sampling())
    assert chains.notes[-1].startswith("The targets were met")
    white = np.linalg.solve(np.linalg.cholesky(covariance), (chains.x - mean).reshape(-1, 5).T)
    assert_allclose(white.mean(axis=1), 0, atol=0.1)
    assert_allclose(np.cov(white), np.eye(5), atol=0.15)
    assert chains.stats["n_steps"].mean() < 10


def test_skewed_draws_have_the_true_quantiles(gamma):
    shares = stats.gamma.cdf(np.exp(gamma.x.reshape(-1, 3)), SHAPES)
    for share in (0.025, 0.25, 0.5, 0.75, 0.975):
        # Four standard errors, if the draws are worth half their number.
        error = 4 * np.sqrt(share * (1 - share) / 5000)
        assert_allclose((shares < share).mean(axis=0), share, atol=error)


def test_lp_is_the_programs_own_density(gamma):
    assert_allclose(gamma.stats["lp"], (SHAPES * gamma.x - np.exp(gamma.x)).sum(axis=2), atol=1e-9)


def test_a_useless_hessian_leads_to_a_longer_warm_up(target):
    chains = sample(target("plateau", [0.0] * 3), [0.5, 0.2, -0.3], Sampling(ess=1500))
    assert "curvature at the mode was of no use" in chains.notes[0]
    assert chains.notes[-1].startswith("The targets were met")
    on_top = 2 / (2 + np.sqrt(2 * np.pi))
    assert (abs(chains.x) < 1).mean() == pytest.approx(on_top, abs=0.03)


def test_chains_start_far_enough_apart_to_find_other_modes(target):
    chains = sample(target("wells", [0.0] * 4), np.full(4, 0.1), Sampling())
    assert np.ptp(chains.x.mean(axis=1), axis=0).max() > 30
    assert chains.notes[-1].startswith("The targets were not met, and after 800 draws")


def test_divergences_bring_smaller_steps(target):
    program = target("funnel", [0.0] * 4)
    chains = sample(program, np.full(4, 0.5), Sampling(draws=300))
    assert chains.target_accept > 0.9
    assert any("diverged" in note for note in chains.notes)
    by_hand = sample(program, np.full(4, 0.5), Sampling(draws=300, target_accept=0.7))
    assert by_hand.target_accept == 0.7
    assert by_hand.stats["diverging"].any()


def test_a_funnel_is_opened_and_keeps_its_true_quantiles(target, engine):
    chains = sample(target("funnel", [0.0] * 4, engine), np.full(4, 0.5), Sampling(ess=1500))
    assert any("follow one of the slowest" in note for note in chains.notes)
    assert chains.notes[-1].startswith("The targets were met")
    scale, rest = chains.x[..., :1], chains.x[..., 1:]
    normals = np.concatenate([scale / 1.5, rest * np.exp(-scale)], axis=-1)
    shares = stats.norm.cdf(normals.reshape(-1, 4))
    for share in (0.025, 0.25, 0.5, 0.75, 0.975):
        error = 4 * np.sqrt(share * (1 - share) / 1500)
        assert_allclose((shares < share).mean(axis=0), share, atol=error)
    density = -0.5 * (normals**2).sum(axis=-1) - 3 * scale[..., 0]
    assert np.ptp(chains.stats["lp"] - density) < 1e-8


def test_sampling_goes_on_until_a_higher_target_is_met(target):
    chains = sample(target("normal", [0.0]), [1.0], Sampling(ess=3000))
    assert chains.notes[-1].startswith("The targets were met")
    assert chains.x.shape[1] > 750


def test_a_monitored_quantity_must_meet_the_targets_too(target):
    def which_chain(x):
        return x + np.arange(4)[:, None, None]

    chains = sample(target("normal", [0.0]), [1.0], Sampling(max_draws=400), monitor=which_chain)
    assert chains.notes[-1].startswith("The targets were not met within the budget of 400 draws")


def test_the_seed_alone_decides_the_draws(target, engine):
    program, settings = target("gamma", SHAPES, engine), Sampling(draws=30, seed=5, cores=1)
    first = sample(program, np.zeros(3), settings).x
    assert_array_equal(sample(program, np.zeros(3), replace(settings, cores=3), True).x, first)
    assert not np.isin(sample(program, np.zeros(3), replace(settings, seed=6)).x, first).any()
    assert not np.isin(first[0], first[1]).any()


@pytest.mark.parametrize("metric", ["auto", "dense", "diagonal"])
@pytest.mark.parametrize("warmup", [0, 3, 700])
def test_settings_made_by_hand_are_obeyed(target, engine, metric, warmup):
    settings = Sampling(
        chains=3, warmup=warmup, draws=25, thin=2, max_depth=2, target_accept=0.95, metric=metric
    )
    chains = sample(target("gamma", SHAPES, engine), np.zeros(3), settings)
    assert chains.x.shape == (3, 25, 3)
    assert {values.shape for values in chains.stats.values()} == {(3, 25)}
    assert (chains.warmup, chains.thin, chains.target_accept) == (warmup, 2, 0.95)
    assert chains.stats["tree_depth"].max() <= chains.max_depth == 2
    if warmup == 700:
        assert chains.stats["acceptance_rate"].mean() == pytest.approx(0.95, abs=0.04)


@pytest.mark.parametrize("settings", [Sampling(chains=1), Sampling(metric="dense", ess=2500)])
def test_other_routes_meet_the_targets(target, settings):
    chains = sample(target("normal", [5.0, -5.0]), [0.0, 0.0], settings)
    assert chains.notes[-1].startswith("The targets were met")
    assert_allclose(chains.x.mean(axis=(0, 1)), [5, -5], atol=0.15)


def test_nothing_free_is_refused(target):
    with pytest.raises(YearclassError, match="every parameter is fixed"):
        sample(target("normal", []), [], Sampling())


@pytest.mark.skipif(os.name != "posix", reason="sends a POSIX signal")
def test_ctrl_c_stops_sampling_and_leaves_nothing_behind(target, engine, tmp_path, monkeypatch):
    program = target("funnel", [0.0] * 4, engine)
    monkeypatch.setattr("tempfile.tempdir", str(tmp_path))
    handler, run, finished = signal.getsignal(signal.SIGINT), program.run, []

    def interrupted(*arguments):
        threading.Timer(0.3, os.kill, (os.getpid(), signal.SIGINT)).start()
        finished.append(run(*arguments))
        time.sleep(1)

    monkeypatch.setattr(program, "run", interrupted)
    settings = Sampling(metric="diagonal", warmup=200_000, draws=1, target_accept=0.99)
    with pytest.raises(KeyboardInterrupt):
        sample(program, np.ones(4), settings, progress=True)
    assert not finished
    assert not list(tmp_path.iterdir())
    assert signal.getsignal(signal.SIGINT) is handler


def test_ctrl_c_at_the_very_end_of_a_run_is_not_lost(target):
    run = Run(Warp.none(1), np.zeros((1, 1)), np.ones(1), 1.0, 0, 1, 0.8, 10, seed=1, cores=1)
    with pytest.raises(KeyboardInterrupt):
        target("normal", [0.0]).run(run, lambda _: signal.raise_signal(signal.SIGINT))
