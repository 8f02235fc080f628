"""The command line as a whole."""

import io
import subprocess
import sys

import polars as pl
import pytest
from typer.testing import CliRunner

import yearclass
from yearclass.cli.main import app, main

_HELP_THEN_MODULES = """
import sys
from yearclass.cli.main import app
app(["--help"], standalone_mode=False)
print(*{name.partition(".")[0] for name in sys.modules})
"""


def test_help_imports_nothing_heavy():
    printed = subprocess.run(
        [sys.executable, "-c", _HELP_THEN_MODULES], capture_output=True, text=True, check=True
    )
    heavy = {
        "stanli",
        "cmdstanpy",
        "altair",
        "arviz_base",
        "arviz_stats",
        "polars",
        "scipy",
        "numpy",
    }
    assert "compare" in printed.stdout
    assert heavy.isdisjoint(printed.stdout.splitlines()[-1].split())


def test_csv_has_every_digit(tiny_fitted):
    printed = CliRunner().invoke(app, ["show", str(tiny_fitted), "quantities", "--csv"]).stdout
    assert pl.read_csv(io.StringIO(printed)).equals(yearclass.show(tiny_fitted, "quantities"))


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (["fit", "nowhere"], "has no assessment.toml"),
        (["fit", "{}", "--engine", "stan"], "embedded or cmdstan"),
        (["fit", "{}", "--mode", "--at", "start"], "Give one of them"),
        (["fit", "{}", "--run", "bas"], 'Did you mean "base"?'),
        (["show", "{}", "quantites"], 'Did you mean "quantities"?'),
        (["show", "{}", "objective", "--run", "other"], 'no results for the run "other"'),
        (["example", "haka", "new"], 'Did you mean "hake"?'),
        (["example", "hake", "{}"], "nothing was written"),
    ],
)
def test_a_mistake_gets_a_remedy_and_no_traceback(
    tiny_fitted, monkeypatch, capsys, arguments, words
):
    monkeypatch.setattr(sys, "argv", ["yearclass", *(a.format(tiny_fitted) for a in arguments)])
    with pytest.raises(SystemExit) as ended:
        main()
    assert ended.value.code == 1
    assert words in capsys.readouterr().err
