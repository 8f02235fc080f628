"""Whether R is installed, and whether rpy2 suits it."""

from __future__ import annotations

import os
import re
import shutil
import subprocess
import sys
from importlib import metadata
from pathlib import Path

from yearclass.resources import BUNDLED

_FIRST_FOR_NEW_RPY2 = (4, 5)
"""rpy2 3.6 calls `R_getVar`, which older versions of R lack."""
_START_R = "import rpy2.rinterface as r; r.initr(); r.baseenv['sum']"
_DESCRIBE = "cat(format(getRversion()), nzchar(system.file(package = 'yearclass')))"
_NO_R = "Install R 4.2 or later (on Debian, r-base-dev), and put it on the PATH or set R_HOME."


def _run(*command: str) -> tuple[str, str]:
    """What a program printed, and the last line of its complaint if it failed."""
    try:
        # The working folder may be a colleague's project, whose .Rprofile must not be run.
        done = subprocess.run(
            command,
            input="",
            capture_output=True,
            text=True,
            errors="replace",
            timeout=120,
            cwd=BUNDLED,
        )
    except (OSError, subprocess.TimeoutExpired) as error:
        return "", str(error)
    last = done.stderr.strip().rpartition("\n")[2] or f"It ended with status {done.returncode}"
    return done.stdout, last if done.returncode else ""


def _installed_r() -> tuple[str, bool] | None:
    """R's version, and whether it has the R package. R_HOME comes first, as it does for rpy2."""
    home = os.environ.get("R_HOME")
    if not (rscript := shutil.which("Rscript", path=str(Path(home, "bin")) if home else None)):
        return None
    printed, _ = _run(rscript, "--default-packages=NULL", "-e", _DESCRIBE)
    found = re.search(r"(\d+\.\d+\.\d+) (TRUE|FALSE)", printed)
    return (found[1], found[2] == "TRUE") if found else None


def _rpy2_obstacle(r_version: str, failure: str) -> str:
    old = tuple(map(int, r_version.split("."))) < _FIRST_FOR_NEW_RPY2
    wanted = "rpy2==3.5.17" if old else "--upgrade rpy2"
    try:
        version = metadata.version("rpy2")
    except metadata.PackageNotFoundError:
        return f"rpy2 is not installed. To call R {r_version} from Python: pip install {wanted}"
    return (
        f"rpy2 {version} does not work with R {r_version} ({failure.rstrip('.')}). Replace it: "
        "pip uninstall rpy2 rpy2-rinterface rpy2-robjects, and then "
        f"pip install --no-cache-dir {wanted}"
    )


def obstacle(failure: str) -> str:
    """What to install, given the `failure` that came of starting R through rpy2."""
    if found := _installed_r():
        return _rpy2_obstacle(found[0], failure)
    return f"R was not found. {_NO_R} Then run `yearclass doctor` to see which rpy2 suits it."


def status() -> list[str]:
    """Lines for `doctor`. rpy2 is tried in another process, since a wrong one can crash."""
    if not (found := _installed_r()):
        return [f"R: not found, and only needed to work with R. {_NO_R}"]
    version, has_package = found
    package = (
        "with the R package yearclass."
        if has_package
        else f'without the R package yearclass. To add it: R CMD INSTALL "{BUNDLED / "rbridge"}"'
    )
    _, failure = _run(sys.executable, "-P", "-c", _START_R)
    rpy2 = _rpy2_obstacle(version, failure) if failure else metadata.version("rpy2") + ", working."
    return [f"R: {version}, {package}", f"rpy2: {rpy2.removeprefix('rpy2 ').removeprefix('is ')}"]
