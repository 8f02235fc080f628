"""Where a fit came from, and whether it still stands."""

from __future__ import annotations

import hashlib
import platform
from collections.abc import Mapping, Sequence
from dataclasses import asdict
from datetime import UTC, datetime
from importlib.metadata import version
from typing import Any

from yearclass import engines
from yearclass.models.base import Model
from yearclass.resources import VERSION

_LIBRARIES = ("numpy", "scipy", "polars", "arviz-stats")


def _program_digest(model: Model) -> str:
    return hashlib.sha256(engines.program_source(model.program).encode()).hexdigest()


def _fit_settings(model: Model, method: str) -> dict[str, Any]:
    """Those of `[fit]` that bear on this method."""
    settings = model.project.spec.fit.model_dump(exclude={"method"}, exclude_none=True)
    return settings if method == "mcmc" else {"engine": settings["engine"]}


def provenance(model: Model, method: str, notes: Sequence[str]) -> dict[str, Any]:
    """The facts that every fit records."""
    project = model.project
    software = engines.describe(project.spec.fit.engine)
    variant = asdict(model.variant) | {"observed": list(model.variant.observed)}
    return {
        "tool": "yearclass",
        "version": VERSION,
        "run": project.run,
        "why": project.why,
        "model": project.spec.model,
        "method": method,
        **model.about(),
        "notes": [*model.checks.notes, *notes],
        "created": datetime.now(UTC).isoformat(timespec="seconds"),
        "engine": software.pop("engine"),
        "seed": project.spec.fit.seed,
        "software": {
            **software,
            "python": platform.python_version(),
            **{name: version(name) for name in _LIBRARIES},
        },
        "platform": f"{platform.system()} {platform.release()} {platform.machine()}",
        "settings": project.spec.of_the_model(),
        "fit_settings": _fit_settings(model, method),
        "variant": variant,
        "inputs": dict(sorted(project.inputs.items())),
        "inputs_digest": model.inputs_digest(),
        "program": model.program,
        "program_digest": _program_digest(model),
        "program_source": engines.program_source(model.program),
    }


def fit_identity(model: Model, method: str) -> dict[str, Any]:
    """The part of the provenance that determines a fit."""
    return {
        "method": method,
        "fit_settings": _fit_settings(model, method),
        "inputs_digest": model.inputs_digest(),
        "program_digest": _program_digest(model),
    }


def is_current(recorded: Mapping[str, Any], model: Model, method: str) -> bool:
    """Whether fitting this model by this method would only repeat the recorded fit."""
    return all(recorded.get(key) == value for key, value in fit_identity(model, method).items())
