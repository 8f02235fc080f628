"""Four made-up chains, against what R gives for them: coda 0.19, posterior 1.4 and loo 2.5."""

import numpy as np
import polars as pl
import pytest
import xarray as xr
from scipy.signal import lfilter

import yearclass
from yearclass.analysis.convergence.single_chain import geweke, heidelberger_welch
from yearclass.results.draws import Variable, group
from yearclass.results.fit import Fit

NOISE, TIME = np.random.default_rng(1).normal(size=(4, 547)), np.arange(547)
CHAINS = 10 + np.array(
    [
        NOISE[0],
        lfilter([1], [1, -0.8], NOISE[1]),
        NOISE[2] + 3 * np.exp(-TIME / 40),
        NOISE[3] + TIME / 250,
    ]
)


def diagnosed(values):
    groups = {
        "posterior": group({"x": Variable(values)}),
        "log_likelihood": group(
            {"d": Variable(-((values[..., None] - 10) ** 2) / 8, "sample", [1])}
        ),
    }
    tables = {"parameters": pl.DataFrame({"parameter": ["x", "undrawn"]})}
    return yearclass.diagnose(Fit(tables, xr.DataTree.from_dict(groups)))


def test_geweke():
    assert geweke(CHAINS) == pytest.approx([-0.7954132179, -0.6453215036, 4.80149373, -8.41534925])


def test_heidelberger_and_welch():
    found = heidelberger_welch(CHAINS, eps=0.02)
    assert found.stationary.tolist() == [False, True, True, False]
    assert found.start[1:3].tolist() == [1, 111]
    assert found.mean[1:3] == pytest.approx([9.55013731, 10.03405998])
    assert found.halfwidth[1:3] == pytest.approx([0.48242882105, 0.09932595911])
    assert found.halfwidth_passed.tolist() == [False, False, True, False]


@pytest.mark.parametrize("scale", [1, 1e-18])
def test_effective_sample_sizes_whatever_the_units(scale):
    rows = diagnosed(scale * lfilter([1], [1, -0.6], NOISE)).table("convergence")
    expected = [1.015351231, 550.1988411, 837.1070901, 0.0536326876 * scale, 0.05413338858 * scale]
    found = rows.select("rhat", "ess_bulk", "ess_tail", "mcse_mean", "mcse_median").row(0)
    assert found == pytest.approx(expected, rel=1e-6, abs=0)


def test_the_table_of_chains_that_disagree():
    [row] = diagnosed(CHAINS).table("convergence").to_dicts()
    expected = {
        "rhat": 1.158097968,
        "geweke_z": -8.41534925,
        "geweke_pass": 0.5,
        "stationarity_pass": 0.5,
        "halfwidth_pass": 0.25,
        "autocorrelation_1": np.mean([-0.0953424754, 0.8179090519, 0.2172375487, 0.3340219932]),
        "autocorrelation_10": np.mean([-0.0157132149, 0.1356064224, 0.1384597394, 0.2948648302]),
    }
    # Where autocorrelation never dies away, ArviZ and R stop summing it at different lags.
    assert row["ess_bulk"] == pytest.approx(18.35260565, rel=0.01)
    assert {name: row[name] for name in expected} == pytest.approx(expected, rel=1e-6)


def test_leave_one_out():
    found = diagnosed(CHAINS).table("loo_points").select("elpd", "p_loo", "pareto_k").row(0)
    assert found == pytest.approx((-0.4886184115, 0.2876708575, 0.7921739648), abs=0.01)


@pytest.mark.parametrize("shape", [(1, 200), (2, 20), (4, 3)])
def test_few_chains_or_draws_give_what_can_be_had(shape):
    [row] = diagnosed(CHAINS[: shape[0], : shape[1]]).table("convergence").to_dicts()
    assert (row["rhat"] is not None) == (shape[1] > 3)
    assert (row["geweke_z"] is not None) == (shape[1] > 20)
