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
    "archive": "workflow.archive",
    "check": "workflow.checking",
    "compare": "workflow.comparing",
    "diagnose": "analysis.diagnosis",
    "doctor": "workflow.doctor",
    "effective_prior": "workflow.analyses",
    "example": "workflow.examples",
    "fit": "workflow.fitting",
    "hindcast": "workflow.analyses",
    "import_casal": "workflow.casal",
    "import_casal2": "workflow.casal",
    "import_datras": "workflow.ices",
    "import_lowestoft": "workflow.ices",
    "import_samples": "workflow.samples",
    "jitter": "workflow.analyses",
    "load": "workflow.sources",
    "open_comparison": "workflow.comparing",
    "open_document": "workflow.reporting",
    "profile": "workflow.analyses",
    "projection": "workflow.advice",
    "recruitment": "workflow.recruitment",
    "report": "workflow.reporting",
    "retrospective": "workflow.analyses",
    "reweighting": "workflow.analyses",
    "run": "workflow.running",
    "show": "workflow.sources",
    "simulation": "workflow.analyses",
    "stan_program": "workflow.doctor",
    "status": "workflow.advice",
    "write_project": "workflow.building",
    "yields": "workflow.advice",
    "verify_archive": "workflow.verification",
}
__all__ = sorted(_API)


def __getattr__(name: str) -> Any:
    if name == "__version__":
        return import_module("yearclass.resources").VERSION
    if name in ("charts", "r"):
        return import_module(f"yearclass.{name}")
    if name not in _API:
        raise AttributeError(f"module 'yearclass' has no attribute '{name}'")
    return getattr(import_module(f"yearclass.{_API[name]}"), name)


def __dir__() -> list[str]:
    return __all__
