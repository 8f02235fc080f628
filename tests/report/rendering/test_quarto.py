"""Real Quarto against the embedded renderer, and the choice between them."""

import json
import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from support.documents import AWKWARD_NAME, read_rendered
from yearclass.errors import InputError, YearclassError
from yearclass.report.rendering import FORMATS, RenderWarning, status
from yearclass.resources import BUNDLED


def assert_same(file, other):
    one, two = read_rendered(file), read_rendered(other)
    assert one.captions
    for part in ("captions", "alts", "tables", "headings"):
        assert getattr(one, part) == getattr(two, part)
    if file.suffix != ".pdf":
        assert one.text == two.text


@pytest.mark.parametrize("format", FORMATS)
def test_quarto_gives_the_same_document(quarto, sample, format):
    assert_same(sample("quarto")[format], sample("embedded")[format])


def test_plain_quarto_render_gives_the_same_document(quarto, sample, tmp_path):
    project = tmp_path / "Te Tai Tonga ā"
    shutil.copytree(BUNDLED / "reports" / "theme", project / "reports" / "theme")
    shutil.copy(BUNDLED / "_quarto.yml", project)
    shutil.copy(Path(__file__).with_name("sample.qmd"), project / "reports")
    subprocess.run(
        [quarto.path, "render", "reports/sample.qmd", "-P", f"name:{json.dumps(AWKWARD_NAME)}"],
        cwd=project,
        env={**os.environ, "QUARTO_PYTHON": sys.executable},
        check=True,
    )
    for format in FORMATS:
        assert_same(project / "reports" / f"sample.{format}", sample("embedded")[format])


def test_a_cell_that_fails_under_quarto_is_named_with_its_line(quarto, build):
    with pytest.raises(InputError, match=r'note.qmd, line 6, cell "sums": ZeroDivisionError: div'):
        build("Text.\n\n```{python}\n#| label: sums\nx = 0\n1 / x\n```\n", renderer="quarto")


@pytest.fixture
def pretend(tmp_path, monkeypatch):
    """Puts a script in Quarto's place, which gives a version and fails at anything else."""
    if os.name == "nt":
        pytest.skip("the stand-in for Quarto is a shell script")

    def install(version, jupyter=("json",)):
        script = tmp_path / "quarto"
        script.write_text(f'#!/bin/sh\n[ "$1" = --version ] && echo {version} && exit\nexit 1\n')
        script.chmod(0o755)
        monkeypatch.setenv("QUARTO_PATH", str(script))
        monkeypatch.setattr("yearclass.report.rendering.quarto._JUPYTER", jupyter)

    return install


@pytest.mark.parametrize(
    ("version", "jupyter", "reason"),
    [
        ("1.10.0", ["not_installed"], "cannot run Python cells, since this Python lacks not_inst"),
        ("1.3.450", ["json"], "Quarto 1.3.450 is too old"),
        ("nonsense", ["json"], "does not start"),
        ("1.10.0", ["json"], "Quarto failed"),
    ],
)
def test_a_quarto_that_cannot_be_used_gives_way_and_says_why(
    pretend, build, version, jupyter, reason
):
    pretend(version, jupyter)
    with pytest.warns(RenderWarning, match=f"The embedded renderer was used.*{reason}"):
        file = build("It is `{python} 6 * 7`.", renderer="auto")
    assert read_rendered(file).text == "It is 42."
    with pytest.raises(YearclassError, match=reason):
        build("Text.", renderer="quarto")


def test_status_names_both_renderers(pretend):
    pretend("1.10.0", ["not_installed"])
    embedded, quarto = status()
    assert embedded.startswith("Embedded renderer: Pandoc 3")
    assert quarto.endswith("pip install not_installed")
