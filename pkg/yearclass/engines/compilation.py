"""Finding CmdStan, and keeping the programs that it compiles."""

from __future__ import annotations

import logging
import os
import platform
import re
import shutil
import sys
import tempfile
from pathlib import Path

import cmdstanpy
from filelock import FileLock

from yearclass.engines.cache import cached
from yearclass.errors import YearclassError
from yearclass.files import replacing

_OLDEST = (2, 35)
_HOW_TO_GET = (
    "Install it with `python -m cmdstanpy.install_cmdstan` or `conda install -c conda-forge "
    "cmdstan`, or set CMDSTAN to its folder. The embedded engine needs no installation."
)


def find_cmdstan() -> tuple[Path, str]:
    """The folder and version of the user's CmdStan."""
    try:
        folder = Path(cmdstanpy.cmdstan_path())
        makefile = (folder / "makefile").read_text(encoding="utf-8")
    except (ValueError, OSError) as error:
        named = os.environ.get("CMDSTAN")
        where = f" at {named}" if named else ""
        raise YearclassError(f"CmdStan was not found{where}. {_HOW_TO_GET}") from error
    version = re.search(r"CMDSTAN_VERSION := ((\d+)\.(\d+)\S*)", makefile)
    if version is None or (int(version[2]), int(version[3])) < _OLDEST:
        raise YearclassError(
            f"The CmdStan at {folder} is older than {_OLDEST[0]}.{_OLDEST[1]}. {_HOW_TO_GET}"
        )
    return folder, version[1]


def executable(name: str, source: str) -> Path:
    """The compiled program, from the cache if this text has met this CmdStan before."""
    cmdstan, version = find_cmdstan()
    options = cmdstan / "make" / "local"
    # An executable links to libraries in CmdStan's folder, so the folder is part of its identity.
    identity = [source, str(cmdstan), version, platform.machine()]
    identity += [options.read_text(encoding="utf-8")] if options.is_file() else []
    target = cached("cmdstan", name, *identity)
    if sys.platform == "win32":
        target = target.with_name(f"{target.name}.exe")
    try:
        if not target.is_file():
            target.parent.mkdir(parents=True, exist_ok=True)
            with FileLock(target.with_suffix(".lock")):
                if not target.is_file():
                    _compile(name, source, target)
    except OSError as error:
        raise YearclassError(
            f"{target.parent}: compiled programs cannot be kept here ({error.strerror or error}). "
            "Set YEARCLASS_CACHE to a folder that you can write to."
        ) from error
    if sys.platform == "win32":
        libraries = str(cmdstan / "stan" / "lib" / "stan_math" / "lib" / "tbb")
        if libraries not in os.environ["PATH"]:
            os.environ["PATH"] = libraries + os.pathsep + os.environ["PATH"]
    return target


def _compile(name: str, source: str, target: Path) -> None:
    """Build in a temporary folder, since make fails under a path with spaces."""
    print(f"Compiling the {name} model, once only. This can take ten minutes.", file=sys.stderr)
    logger = logging.getLogger("cmdstanpy")
    was_disabled, logger.disabled = logger.disabled, True
    try:
        with tempfile.TemporaryDirectory(prefix="yearclass-", dir=_folder_without_spaces()) as work:
            file = Path(work) / "program.stan"
            file.write_text(source, encoding="utf-8")
            built = cmdstanpy.compile_stan_file(file)
            with replacing(target) as scratch:
                shutil.copy(built, scratch)
    except (ValueError, RuntimeError) as error:
        raise YearclassError(
            f"CmdStan could not compile the {name} model. It needs make and a C++ compiler; the "
            f"embedded engine needs neither. It said:\n{str(error)[-1500:]}"
        ) from error
    finally:
        logger.disabled = was_disabled


def _folder_without_spaces() -> str:
    usual = tempfile.gettempdir()
    return str(find_cmdstan()[0]) if " " in usual else usual
