"""What `doctor` says of R and rpy2, with stand-ins for both."""

import os
import subprocess
import sys

import pytest

from yearclass.workflow import r_installation

pytestmark = pytest.mark.skipif(os.name == "nt", reason="the stand-in for R is a shell script")


@pytest.fixture
def installed(tmp_path, monkeypatch):
    def install(r_version, rpy2_source):
        (tmp_path / "Rscript").write_text(f"#!/bin/sh\necho {r_version} FALSE\n")
        (tmp_path / "Rscript").chmod(0o755)
        for file, text in {
            "rpy2/__init__.py": "",
            "rpy2/rinterface.py": rpy2_source,
            "rpy2-3.6.9.dist-info/METADATA": "Name: rpy2\nVersion: 3.6.9\n",
        }.items():
            (tmp_path / file).parent.mkdir(exist_ok=True)
            (tmp_path / file).write_text(text)
        monkeypatch.syspath_prepend(tmp_path)

    monkeypatch.delenv("R_HOME", raising=False)
    monkeypatch.setenv("PATH", str(tmp_path))
    monkeypatch.setenv("PYTHONPATH", str(tmp_path))
    return install


def test_no_r(installed):
    [line] = r_installation.status()
    assert "not found" in line
    assert "Install R" in line


def test_an_rpy2_that_is_too_new(installed):
    installed("4.2.2", "raise ImportError('undefined symbol: R_getVar')")
    r, rpy2 = r_installation.status()
    assert r.startswith("R: 4.2.2, without the R package yearclass. To add it: R CMD INSTALL")
    assert "3.6.9 does not work with R 4.2.2 (ImportError: undefined symbol: R_getVar)" in rpy2
    assert rpy2.endswith("rpy2==3.5.17")


def test_an_rpy2_that_crashes(installed):
    installed("4.5.0", "import os; os._exit(139)")
    assert "status 139" in r_installation.status()[1]
    assert r_installation.status()[1].endswith("--upgrade rpy2")


def test_an_rpy2_that_works(installed):
    installed("4.5.0", "initr, baseenv = list, {'sum': sum}")
    assert r_installation.status()[1] == "rpy2: 3.6.9, working."


def test_calling_r_says_what_to_install(installed):
    installed("4.2.2", "raise ImportError('undefined symbol: R_getVar')")
    command = [sys.executable, "-c", "import yearclass; yearclass.r.call('sum', 1)"]
    last = subprocess.run(command, capture_output=True, text=True).stderr.splitlines()[-1]
    assert "YearclassError" in last
    assert last.endswith("rpy2==3.5.17")
