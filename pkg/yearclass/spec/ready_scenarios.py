"""Scenarios that a project has without writing them out. All concern year-class strengths."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

from yearclass.errors import InputError
from yearclass.spec.analysis import YcsScenarios
from yearclass.spec.validation import Describe

Changes = dict[str, Any]

_KEY = "ycs_scenarios"
_FORM_NAMES = {"constrained": "Constrained", "haist": "Haist", "francis": "Francis"}
_MEAN_SIZES = {"b0": "b_mean", "r0": "r_mean"}
_OF_A_RANDOM_EFFECT = ("sigma", "process", "rho", "regimes")
_OF_A_PRIOR = ("prior", "reason", "mean", "cv", "source")
_AVERAGE_MULTIPLIER = 5
"""Of the penalty on the mean, for a Haist run whose base has another form."""
_TACTICAL = "Tactical: to show how far the results depend on the prior."
_BESIDE = "The same with a lognormal prior on YCS, to stand beside it."


def _resized(stock: Mapping[str, Any], form: str) -> dict[str, str]:
    """The stock's size by its old and new name. Only the Francis form estimates a mean size."""
    names = _MEAN_SIZES if form == "francis" else {new: old for old, new in _MEAN_SIZES.items()}
    return {old: new for old, new in names.items() if old in stock}


def _crossed(document: Mapping[str, Any], form: str, prior: str, method: str) -> Changes:
    base, stock = document["ycs"], document["stock"]
    ycs: Changes = {} if form == base.get("form", "constrained") else {"form": form}
    unwanted = [*_OF_A_RANDOM_EFFECT, "standardise"]
    if form != "haist":
        # The penalty on the mean is there to settle the Haist form's redundant scale.
        unwanted.append("average")
    elif ycs and "average" not in base:
        ycs["average"] = {"multiplier": _AVERAGE_MULTIPLIER}
    if prior != base.get("prior", "lognormal"):
        unwanted += _OF_A_PRIOR
        ycs |= {"prior": prior} | ({} if prior == "lognormal" else {"reason": _TACTICAL})
    sizes = _resized(stock, form)
    return {
        "why": f"{_FORM_NAMES[form]} parameterisation of YCS, with a {prior} prior.",
        "remove": [f"ycs.{key}" for key in unwanted if key in base]
        + [f"stock.{old}" for old in sizes],
        "ycs": ycs,
        "stock": {new: stock[old] for old, new in sizes.items()},
        "fit": {"method": method},
    }


def _ready_set(
    document: Mapping[str, Any], settings: YcsScenarios, describe: Describe
) -> dict[str, Changes]:
    base = document.get("ycs", {})
    if "years" not in base:
        message = "The base estimates no year-class strengths, so there are none to vary."
        raise InputError(describe((_KEY,), message, "Give `years` in [ycs], or remove this."))
    own = (base.get("form", "constrained"), base.get("prior", "lognormal"))
    return {
        f"ycs_{form}_{prior.replace('-', '_')}": _crossed(document, form, prior, settings.method)
        for form in settings.forms
        for prior in ("lognormal", *settings.priors)
        if (form, prior) != own
    }


def _lognormal_beside(base: Mapping[str, Any], changes: Mapping[str, Any]) -> Changes | None:
    """The run with a lognormal prior, if it has another and no run is that already."""
    ycs = changes.get("ycs", {})
    if not isinstance(ycs, dict) or (ycs if changes else base).get("prior") in (None, "lognormal"):
        return None
    rest = {key: value for key, value in ycs.items() if key not in _OF_A_PRIOR}
    if changes and not rest and changes.keys() <= {"why", "ycs", "fit"}:
        return None
    if base.get("prior", "lognormal") != "lognormal":
        rest |= {"prior": "lognormal", "reason": "", "source": ""}
    return {**changes, "why": _BESIDE, "ycs": rest}


def ready_scenarios(
    document: Mapping[str, Any], settings: YcsScenarios | None, base_name: str, describe: Describe
) -> dict[str, Changes]:
    """The ready set, and a lognormal run for each that has another prior on YCS.

    A scenario that is written out takes the place of a ready one of the same name.
    """
    written = document.get("scenario", {})
    ready = {}
    for name, changes in {base_name: {}, **written}.items():
        if beside := _lognormal_beside(document.get("ycs", {}), changes):
            ready[f"{name}_lognormal"] = beside
    if settings is not None:
        ready |= _ready_set(document, settings, describe)
    return {name: changes for name, changes in ready.items() if name not in written}
