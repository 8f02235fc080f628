"""The yearclass commands in the README and the tutorial, run as they are written.

The README's two installations are not repeated here: `.ci/run` makes one in calling these tests.
"""

import re
import shlex

import polars as pl
from typer.testing import CliRunner

import yearclass
from support.documents import read_rendered
from support.projects import TRUTH
from yearclass.cli.main import app
from yearclass.resources import BUNDLED

_PARAGRAPH_AND_BLOCK = re.compile(r"((?:[^\n]+\n)+)\n```(\w+)\n(.*?)```", re.DOTALL)


def follow(page, folder, monkeypatch):
    """Write each file that a page names and shows, and run each of its commands."""
    monkeypatch.chdir(folder)
    for paragraph, kind, content in _PARAGRAPH_AND_BLOCK.findall(page.read_text("utf-8")):
        for name in re.findall(r"`(snapper/\S+)`", paragraph) if kind != "sh" else ():
            (folder / name).parent.mkdir(parents=True, exist_ok=True)
            (folder / name).write_text(content)
        for words in map(shlex.split, re.split(r"\n|&&", content) if kind == "sh" else ()):
            if words and words[0].endswith("yearclass"):
                result = CliRunner().invoke(app, words[1:], catch_exceptions=False)
                assert result.exit_code == 0, result.output


def test_the_readme_fits_the_example_and_writes_its_report(tmp_path, monkeypatch):
    follow(BUNDLED / "README.md", tmp_path, monkeypatch)
    truth = pl.read_csv(tmp_path / "hake" / "truth.csv").filter(
        ~pl.col("parameter").str.starts_with("ycs")
    )
    found = yearclass.show("hake", "parameters").join(truth, on="parameter")
    covered = found.filter(pl.col("value").is_between("lower", "upper"))["parameter"]
    assert "b0" in covered
    assert len(covered) >= 0.85 * truth.height
    assert yearclass.show("hake", "convergence")["rhat"].max() <= 1.01
    assert "simulated data" in read_rendered(tmp_path / "hake/report/assessment.html").text


def test_the_tutorial_ends_in_a_report(tmp_path, monkeypatch):
    follow(BUNDLED / "docs" / "tutorial.md", tmp_path, monkeypatch)
    b0 = yearclass.show("snapper", "quantities").filter(quantity="b0").row(0, named=True)
    assert b0["lower"] < TRUTH["b0"] < b0["upper"]
    quoted = f"Its B0 is {round(b0['median'], -1):,.0f} t".replace(",", " ")
    for suffix in ("html", "docx"):
        assert quoted in read_rendered(tmp_path / f"snapper/report/assessment.{suffix}").text
