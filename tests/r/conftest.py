"""R, rpy2 and the R package. Without them these tests skip, unless YEARCLASS_REQUIRE_R is set."""

import os
import shutil
import subprocess
import sys

import pytest

import yearclass
from yearclass.resources import BUNDLED


def _lacking(reason):
    (pytest.fail if os.environ.get("YEARCLASS_REQUIRE_R") else pytest.skip)(reason)


@pytest.fixture(scope="session")
def rscript():
    """Runs Rscript with some arguments and environment variables, and gives what it printed."""
    if not shutil.which("Rscript"):
        _lacking("R is not installed")

    def run(*arguments, **variables):
        given = {"RETICULATE_PYTHON": sys.executable} | {k: str(v) for k, v in variables.items()}
        command = ["Rscript", *map(str, arguments)]
        done = subprocess.run(command, env=os.environ | given, capture_output=True, text=True)
        assert done.returncode == 0, done.stderr
        return done.stdout

    return run


@pytest.fixture(scope="session")
def r(rscript):
    """`yearclass.r`, with R started."""
    try:
        yearclass.r.connect()
    except yearclass.YearclassError as error:
        _lacking(str(error))
    return yearclass.r


@pytest.fixture(scope="session")
def r_library(rscript, tmp_path_factory):
    """A library that holds this checkout's R package."""
    wanted = 'c("reticulate", "png", "coda", "posterior", "loo")'
    if absent := rscript("-e", f"cat(setdiff({wanted}, .packages(all.available = TRUE)))"):
        _lacking(f"R lacks these packages: {absent}")
    library = tmp_path_factory.mktemp("library")
    quickly = ["--no-docs", "--no-test-load", "--no-byte-compile"]
    command = ["R", "CMD", "INSTALL", *quickly, "-l", library, BUNDLED / "rbridge"]
    subprocess.run(command, check=True, capture_output=True)
    return library


@pytest.fixture(scope="session")
def r_with_package(r, r_library):
    """`yearclass.r`, with the R package loaded."""
    r.call("function(at) { .libPaths(c(at, .libPaths())); library(yearclass) }", r_library)
    return r
