"""What this installation has, and how to get the rest."""

from __future__ import annotations

import platform
from importlib.util import find_spec
from pathlib import Path

from yearclass import engines
from yearclass.errors import YearclassError
from yearclass.report.rendering import status
from yearclass.resources import BUNDLED, VERSION
from yearclass.workflow import r_installation


def _engine(name: str) -> str:
    try:
        found = engines.describe(name)
    except YearclassError as error:
        return f"Engine {name}: not available. {error}"
    versions = ", ".join(f"{part} {version}" for part, version in found.items() if part != "engine")
    return f"Engine {name}: {versions}."


def _cluster() -> str:
    if find_spec("distributed"):
        return "Dask: found, so `yearclass run --scheduler` can use a cluster."
    return "Dask: not found. To use a cluster, install yearclass with its extra `cluster`."


def doctor() -> list[str]:
    """A line on each engine, renderer and optional part."""
    return [
        f"yearclass {VERSION}, on Python {platform.python_version()}.",
        _engine("embedded"),
        _engine("cmdstan"),
        *status(),
        _cluster(),
        *r_installation.status(),
    ]


def stan_program(model: str = "age") -> Path:
    """The path of the Stan program "age", "length" or "growth". Its includes are beside it."""
    engines.program_source(model)
    return BUNDLED / "stan" / f"{model}.stan"
