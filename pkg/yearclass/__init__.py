"""Bayesian fish stock assessment, from tidy tables to the working-group document.

The names in `__all__` are the public API, and `docs/api.md` describes them. Each is imported on
first use, so that the command line starts at once.
"""

from importlib import import_module
from typing import Any

_API = {
    "Fit": "results.fit",
    "InputError": "errors",
    "YearclassError": "errors",
    "check": "workflow.checking",
    "doctor": "workflow.doctor",
    "example": "workflow.examples",
    "fit": "workflow.fitting",
    "import_datras": "workflow.ices",
    "import_lowestoft": "workflow.ices",
    "load": "workflow.sources",
    "recruitment": "workflow.recruitment",
    "show": "workflow.sources",
    "stan_program": "workflow.doctor",
}
__all__ = sorted(_API)


def __getattr__(name: str) -> Any:
    if name == "__version__":
        return import_module("yearclass.resources").VERSION
    if name not in _API:
        raise AttributeError(f"module 'yearclass' has no attribute '{name}'")
    return getattr(import_module(f"yearclass.{_API[name]}"), name)


def __dir__() -> list[str]:
    return __all__
