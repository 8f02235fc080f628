"""Sampling settings are checked as they are made."""

import subprocess
import sys

import pytest

from yearclass.engines import Sampling
from yearclass.errors import InputError


@pytest.mark.parametrize(
    ("name", "value"),
    [
        ("chains", 0),
        ("chains", None),
        ("draws", 10.5),
        ("thin", True),
        ("warmup", -1),
        ("seed", "1"),
        ("target_accept", 1.0),
        ("target_accept", "high"),
        ("rhat", 1.0),
        ("ess", float("nan")),
        ("metric", "diag"),
    ],
)
def test_a_bad_setting_is_named(name, value):
    with pytest.raises(InputError) as raised:
        Sampling(**{name: value})
    assert [problem.place for problem in raised.value.problems] == [name]


def test_every_fault_is_reported_at_once():
    with pytest.raises(InputError, match="2 problems"):
        Sampling(chains=0, cores=0)


def test_checking_settings_loads_no_heavy_library():
    code = "import sys; from yearclass.engines import Sampling; Sampling(); print(*sys.modules)"
    loaded = subprocess.run(
        [sys.executable, "-c", code], capture_output=True, text=True, check=True
    )
    assert not {"stanli", "cmdstanpy", "arviz_stats", "scipy"} & set(loaded.stdout.split())
