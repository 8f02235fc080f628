"""The size of the stock, its stock-recruit curve, and the categories that recruits enter."""

from __future__ import annotations

from typing import Any

import numpy as np

from yearclass.models.age.curves import Curves
from yearclass.models.age.partition import Partition
from yearclass.models.base import Model
from yearclass.models.parameters import Role, named
from yearclass.models.priors import FRACTION, POSITIVE, Domain
from yearclass.spec.age import SCALES, AgeSpec

_KEY = ("recruitment",)
_CURVES = ("beverton-holt", "ricker", "none")
_TITLES = {
    "b0": "Unfished spawning biomass (B0)",
    "r0": "Unfished recruitment (R0)",
    "b_mean": "Biomass at the mean recruitment (Bmean)",
    "r_mean": "Mean recruitment (Rmean)",
}


def recruitment_lag(model: Model, spec: AgeSpec, partition: Partition, spawning_step: int) -> int:
    """The years from spawning to recruitment: as given, or such that fish are spawned at age 0."""
    aged_first = partition.ageing_step <= partition.recruitment_step
    implied = spec.stock.ages[0] - aged_first + (partition.ageing_step <= spawning_step)
    lag = implied if spec.recruitment.lag is None else spec.recruitment.lag
    too_soon = lag == 0 and spawning_step >= partition.recruitment_step
    if lag < 0 or (too_soon and spec.recruitment.curve != "none"):
        message = f"With a lag of {lag}, fish would recruit before they were spawned."
        model.checks.stop(
            (*_KEY, "lag"), message, "Give a greater lag, or spawn in an earlier step."
        )
    return lag


class Recruits:
    """Each cell's share of the recruits is a fixed schedule plus `shift` times some slots."""

    def __init__(self, model: Model, spec: AgeSpec, partition: Partition, curves: Curves) -> None:
        self._model, self._spec, self._partition, self._curves = model, spec, partition, curves
        self._scale = next(name for name in SCALES if getattr(spec.stock, name) is not None)
        key, settings = ("stock", self._scale), spec.recruitment
        role = Role(self._scale, _TITLES[self._scale], "stock size", key, POSITIVE)
        self._size = model.parameters.add(getattr(spec.stock, self._scale), role)
        is_mean, form = self._scale.endswith("mean"), spec.ycs.form
        if form != "random-effect" and is_mean != (form == "francis"):
            instead = "b0 or r0" if is_mean else "b_mean or r_mean, from which B0 is derived"
            model.checks.add(
                key, f'YCS of the form "{form}" have no {self._scale}.', f"Give {instead}."
            )
        self.steepness = model.parameters.constant(1)
        if settings.steepness is not None:
            domain = Domain(
                0.2, 1 if settings.curve == "beverton-holt" else np.inf, open_below=True
            )
            role = Role("steepness", "Steepness", "recruitment", (*_KEY, "steepness"), domain)
            self.steepness = model.parameters.add(settings.steepness, role)
        if spec.movement and not settings.categories:
            remedy = "Name them in `categories`, since fish move between categories."
            model.checks.stop(_KEY, "Nothing says which categories get recruits.", remedy)
        self._share_out()
        self._check_shares()

    def _share_out(self) -> None:
        partition, checks, settings = self._partition, self._model.checks, self._spec.recruitment
        receiving = partition.select((*_KEY, "categories"), settings.categories)
        rest = np.isin(range(len(partition.categories)), receiving)
        self.slots, groups = [], []
        for selector, number in settings.share.items():
            key = (*_KEY, "share", selector)
            group = np.isin(
                range(len(rest)), list(set(partition.select(key, [selector])) & set(receiving))
            )
            if not group.any() or (group & ~rest).any():
                checks.stop(key, "These get no recruits, or have a share already.", "Remove it.")
            role = Role(
                named("recruit_share", selector),
                f"Share of recruits ({selector})",
                "recruitment",
                key,
                FRACTION,
                axis="category",
            )
            self.slots.append(self._model.parameters.add(number, role))
            groups.append(group / group.sum())
            rest &= ~group
        self._has_rest = bool(rest.any())
        base = rest / max(rest.sum(), 1)
        youngest = partition.ages == partition.ages[0]
        self.schedule = self._curves.schedule(
            [self._curves.tabled(share * youngest) for share in base]
        )
        self._shift = np.array([np.kron(group - base, youngest) for group in groups]).T

    def _check_shares(self) -> None:
        shares = [self._model.parameters.settled(slot) for slot in self.slots]
        most = sum(share.prior.upper if share.prior else share.value for share in shares)
        if most > 1 + 1e-6 or (
            not self._has_rest and (most < 1 - 1e-6 or any(s.prior for s in shares))
        ):
            remedy = "Fixed shares must sum to 1. Otherwise leave a category out, to take the rest."
            self._model.checks.add((*_KEY, "share"), f"The shares may sum to {most:g}.", remedy)

    def stan_data(self) -> dict[str, Any]:
        """The recruitment of `stan/age/data.stan`."""
        return {
            "recruit_schedule": self._curves.schedule_number[self.schedule],
            "n_recruit_slots": len(self.slots),
            "recruit_slot": [slot + 1 for slot in self.slots],
            "recruit_shift": self._shift,
            "size_slot": self._size + 1,
            "size_is_biomass": self._scale.startswith("b"),
            "size_is_mean": self._scale.endswith("mean"),
            "recruit_curve": _CURVES.index(self._spec.recruitment.curve) + 1,
            "steepness_slot": self.steepness + 1,
        }
