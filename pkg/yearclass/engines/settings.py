"""What a user may say about sampling."""

from __future__ import annotations

from dataclasses import dataclass
from numbers import Integral, Real
from typing import Literal

from yearclass.errors import InputError, Problem, suggest

_METRICS = ("auto", "dense", "diagonal")
_LEAST = {
    "chains": 1,
    "warmup": 0,
    "draws": 1,
    "thin": 1,
    "max_depth": 1,
    "max_draws": 1,
    "seed": 0,
    "cores": 1,
}
_CHOSEN_IF_NONE = ("warmup", "draws", "max_depth", "cores")


def _is(kind: type, value: object) -> bool:
    return isinstance(value, kind) and not isinstance(value, bool)


@dataclass(frozen=True)
class Sampling:
    """Settings for NUTS. What is left as None is chosen while sampling; the rest is obeyed."""

    chains: int = 4
    warmup: int | None = None
    """Transitions of each chain that tune the sampler and are then discarded."""
    draws: int | None = None
    """Draws kept from each chain, after thinning. If None, as many as the targets need."""
    thin: int = 1
    target_accept: float | None = None
    max_depth: int | None = None
    metric: Literal["auto", "dense", "diagonal"] = "auto"
    """"auto" starts from the curvature at the mode. The others are Stan's own warm-up."""
    rhat: float = 1.01
    ess: float = 400
    """The target for both bulk and tail effective sample size, over all chains."""
    max_draws: int = 10_000
    """The most draws kept from each chain in pursuit of the targets."""
    seed: int = 1
    cores: int | None = None
    """Chains run at once; by default, as many as there are processors. It never alters a draw."""

    def __post_init__(self) -> None:
        faults = {
            name: f"Give a whole number of at least {least}."
            for name, least in _LEAST.items()
            if not (_is(Integral, value := getattr(self, name)) and value >= least)
            and not (value is None and name in _CHOSEN_IF_NONE)
        }
        if self.target_accept is not None and not (
            _is(Real, self.target_accept) and 0 < self.target_accept < 1
        ):
            faults["target_accept"] = "Give a number between 0 and 1."
        if not (_is(Real, self.rhat) and self.rhat > 1):
            faults["rhat"] = "Give a number above 1."
        if not (_is(Real, self.ess) and self.ess >= 0):
            faults["ess"] = "Give a number of at least 0."
        if self.metric not in _METRICS:
            faults["metric"] = suggest(str(self.metric), _METRICS)
        if faults:
            raise InputError(
                *(
                    Problem(f"{getattr(self, name)!r} is not allowed.", remedy, place=name)
                    for name, remedy in faults.items()
                )
            )
