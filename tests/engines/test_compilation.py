"""Finding CmdStan, and the cache of compiled programs."""

from pathlib import Path

import cmdstanpy
import pytest
import stanli

from yearclass.engines import describe, embedded, load
from yearclass.errors import YearclassError

PROGRAM = """data { int jacobian_on; int outputs_on; int n_free; }
parameters { vector[n_free] x; }
model { target += -square(x[1] - 3); }
"""


@pytest.fixture
def file(tmp_path, monkeypatch):
    """A program, the cache and the temporary folder, all under a path with spaces."""
    folder = tmp_path / "my stock"
    folder.mkdir()
    monkeypatch.setenv("YEARCLASS_CACHE", str(folder / "the cache"))
    monkeypatch.setattr("tempfile.tempdir", str(folder))
    (folder / "model.stan").write_text(PROGRAM)
    return folder / "model.stan"


@pytest.fixture
def compiled(tmp_path, monkeypatch):
    """The texts handed to a stand-in for CmdStan's compiler."""
    home, texts = tmp_path / "cmdstan", []
    (home / "bin").mkdir(parents=True)
    (home / "bin" / "stanc").touch()
    (home / "makefile").write_text("CMDSTAN_VERSION := 2.36.0\n")
    monkeypatch.setenv("CMDSTAN", str(home))

    def compile_stan_file(path):
        texts.append(Path(path).read_text())
        if "broken" in texts[-1]:
            raise ValueError("Semantic error")
        return str(path)

    monkeypatch.setattr(cmdstanpy, "compile_stan_file", compile_stan_file)
    return texts


def test_only_a_change_of_code_compiles_again(file, compiled):
    for text, total in [
        (PROGRAM, 1),
        (PROGRAM, 1),
        ("// A comment.\n" + PROGRAM, 1),
        (PROGRAM.replace("3", "4"), 2),
        (PROGRAM, 2),
    ]:
        file.write_text(text)
        load(file, {"n_free": 1}, "cmdstan")
        assert len(compiled) == total


def test_a_translation_is_kept_and_made_again_if_damaged(file, monkeypatch):
    translate, calls = stanli.stan_to_mir, []
    monkeypatch.setattr(stanli, "stan_to_mir", lambda code: calls.append(code) or translate(code))

    def translations_after_a_fresh_start():
        embedded._translate.cache_clear()
        assert load(file, {"n_free": 1}).log_density([5.0], True)[0] == -4
        return len(calls)

    assert [translations_after_a_fresh_start() for _ in range(2)] == [1, 1]
    (kept,) = (file.parent / "the cache" / "embedded").iterdir()
    kept.write_bytes(kept.read_bytes()[:-20])
    assert translations_after_a_fresh_start() == 2
    monkeypatch.setenv("YEARCLASS_CACHE", str(file / "not a folder"))
    assert translations_after_a_fresh_start() == 3


def test_a_failed_compilation_is_explained_and_not_kept(file, compiled):
    file.write_text(PROGRAM.replace("3", "broken"))
    for _ in range(2):
        with pytest.raises(YearclassError, match=r"(?s)could not compile.*Semantic error"):
            load(file, {"n_free": 1}, "cmdstan")


def test_an_absent_or_old_cmdstan_says_how_to_get_one(tmp_path, monkeypatch):
    monkeypatch.setenv("CMDSTAN", str(tmp_path))
    with pytest.raises(YearclassError, match=r"was not found at .*install_cmdstan"):
        describe("cmdstan")
    (tmp_path / "bin").mkdir()
    (tmp_path / "bin" / "stanc").touch()
    (tmp_path / "makefile").write_text("CMDSTAN_VERSION := 2.30.1\n")
    with pytest.raises(YearclassError, match=r"older than 2\.35"):
        describe("cmdstan")


def test_cmdstan_compiles_and_runs_under_a_path_with_spaces(cmdstan, file):
    value, gradient = load(file, {"n_free": 1}, "cmdstan").log_density([5.0], True)
    assert (value, gradient[0]) == (-4, -4)
