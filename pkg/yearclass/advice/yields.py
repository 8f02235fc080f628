"""Every yield that a project asks for, as the `yields` table and its companions."""

from __future__ import annotations

from dataclasses import asdict
from typing import Any

import numpy as np

from yearclass.advice import simulated
from yearclass.advice.assumptions import Assumptions, assume
from yearclass.advice.definitions import definitions
from yearclass.advice.equilibrium import Equilibria, surplus_production
from yearclass.advice.kobe import Ratios, kobe_tables
from yearclass.advice.schemas import table
from yearclass.advice.stock import Advice, Stock, joined
from yearclass.advice.trajectories import by_catch, outlook
from yearclass.models.checks import Checks
from yearclass.spec.advice import Yields

TABLES = ("yields", "yield_curves", "kobe", "kobe_draws")
_RULES = ("mcy", "cay", "toothfish")
_CURVE_DRAWS, _CURVE_POINTS = 200, 41
_DRIFT = 0.05
"""The change in mean SSB across the kept years beyond which a simulation has not settled."""


def checked(stock: Stock, settings: Yields) -> Assumptions:
    """The assumptions, or an `InputError` with every problem in the settings."""
    checks, history = Checks(stock.model.project), stock.every_draw[0].history
    rules = [rule for rule in _RULES if getattr(settings, rule)]
    for rule in rules if history.b0 is None else ():
        checks.add(("yields", rule), "This needs a B0, and this model has none.", "Remove it.")
    with checks.part():
        assumed = assume(checks, history, random=bool(rules))
    checks.finish()
    return assumed


class _Yields:
    """Gathers the rows of the tables, with what must be said of them."""

    def __init__(self, stock: Stock, settings: Yields, assumed: Assumptions) -> None:
        self._stock, self._settings, self._assumed = stock, settings, assumed
        self._batches, self.history = stock.every_draw, stock.every_draw[0].history
        self._equilibria = [Equilibria(dynamics, assumed.split) for dynamics in self._batches]
        self._rate = "f" if self.history.baranov else "u"
        self._rows: dict[str, dict[str, Any]] = {}
        self._curves: list[dict[str, Any]] = []
        self.advice = Advice({name: table(name) for name in TABLES}, assumed.of_catch(self.history))

    def _add(self, quantity: str, draws: np.ndarray, centre: str = "median") -> None:
        row: dict[str, Any] = {"estimate": float(getattr(np, centre)(draws)), "estimator": "mode"}
        if len(draws) > 1:
            lower, upper = np.quantile(draws, [0.025, 0.975]).tolist()
            row |= {"lower": lower, "upper": upper, "estimator": centre}
        self._rows[quantity] = row

    def _add_simulated(self, **values: float) -> None:
        self._rows |= {q: {"estimate": v, "estimator": "simulation"} for q, v in values.items()}

    def _warn_of_limit(self, what: str, at_limit: np.ndarray) -> None:
        if at_limit.any():
            share = f" in {at_limit.sum()} of {len(at_limit)} draws" if len(at_limit) > 1 else ""
            self.advice.warnings.append(
                f"{what} is set by a fishery's limit on its rate{share}, and not by the stock."
            )

    def per_recruit(self) -> None:
        spr = self._stock.spec.reference_points.spr
        for name, what, points in (
            ("spr", f"The rate at {100 * spr:g}% SPR", [e.at_spr(spr) for e in self._equilibria]),
            ("0.1", f"{self._rate.upper()}0.1", [e.at_tenth_of_slope() for e in self._equilibria]),
        ):
            self._add(f"{self._rate}_{name}", joined([point.intensity for point in points]))
            self._warn_of_limit(what, joined([point.capped for point in points]))

    def surplus(self) -> None:
        outlooks = [outlook(dynamics, self._assumed, 2, None) for dynamics in self._batches]
        catches = [surplus_production(ahead, self._assumed.split) for ahead in outlooks]
        self._add("surplus_production", joined(catches))

    def maximum(self) -> None:
        maxima = [asdict(equilibria.maximum_yield()) for equilibria in self._equilibria]
        msy = {name: joined([maximum[name] for maximum in maxima]) for name in maxima[0]}
        b0, ssb, intensity = (
            joined([getattr(dynamics.history, name) for dynamics in self._batches])
            for name in ("b0", "ssb", "intensity")
        )
        self._add("msy", msy["catch"])
        self._add("b_msy", msy["ssb"])
        self._add("b_msy_depletion", msy["ssb"] / b0)
        self._add(f"{self._rate}_msy", msy["intensity"])
        self._warn_of_limit("The MSY", msy["at_limit"])
        ratios = Ratios.of(self.history.years, (ssb, intensity), (msy["ssb"], msy["intensity"]))
        self.advice.tables |= kobe_tables(ratios)
        self._equilibrium_curve(float(np.median(msy["rates"].sum(axis=0))))

    def _equilibrium_curve(self, level_at_msy: float) -> None:
        (dynamics,) = self._stock.spread(min(self._stock.count, _CURVE_DRAWS))
        equilibria = Equilibria(dynamics, self._assumed.split)
        for level in np.linspace(0, 4 * level_at_msy, _CURVE_POINTS):
            point = equilibria.per_recruit(level)
            recruits = equilibria.recruits(point.ssb)
            values = {
                "level": point.intensity,
                "catch": point.catch * recruits,
                "ssb": point.ssb * recruits,
                "depletion": point.ssb * recruits / dynamics.history.b0,
            }
            medians = {name: float(np.median(draws)) for name, draws in values.items()}
            self._curves.append({"rule": "equilibrium", **medians})
            if point.capped.all():
                break

    def _search(self, name: str, rule: str, cv: float, step: float) -> simulated.LongRun:
        found = simulated.Simulation(
            self._futures,
            self._assumed,
            self._settings,
            self._stock.random(name),
            constant_catch=rule == "constant catch",
            cv=cv,
        ).search(step)
        columns = ("level", "catch", "ssb", "depletion", "risk")
        self._curves += [{"rule": rule} | {c: getattr(r, c) for c in columns} for r in found.tried]
        best, advice = found.best, self.advice
        if best.level == 0:
            advice.warnings.append(f"The {name} is 0: the risk is {best.risk:.1%} with no fishing.")
        elif not found.limited_by_risk:
            advice.assumptions.append(
                f"The {name} is set by the greatest mean catch, at a risk of {best.risk:.1%}."
            )
        if best.capped > self._settings.risk:
            advice.warnings.append(
                f"Under the {name}, the catch could not be taken in full in {best.capped:.0%} of "
                "years. The stock is then protected by the fisheries' limits on their rates."
            )
        if abs(best.drift) > _DRIFT:
            advice.warnings.append(
                f"Under the {name}, mean SSB changed by {best.drift:+.0%} between the halves of "
                "the counted years, so the result depends on `yields.discard` and `yields.keep`."
            )
        return best

    def _constant_catch(self) -> None:
        cv = 0 if self._stock.has_draws else self._settings.mcy_cv
        best = self._search("MCY", "constant catch", cv, self._rows["msy"]["estimate"] / 5)
        self._add_simulated(mcy=best.level, b_mcy=best.ssb)
        self.advice.assumptions.append(
            "The MCY takes its uncertainty in the stock's size from the draws."
            if self._stock.has_draws
            else f"The MCY allows for a lognormal error in the stock's size, with a c.v. of {cv:g}."
        )

    def _constant_rate(self) -> None:
        cv, (msy, b_msy) = (
            self._settings.cay_cv,
            (self._rows[q]["estimate"] for q in ("msy", "b_msy")),
        )
        best = self._search("CAY", "constant rate", cv, min(msy / (b_msy + msy), 0.5) / 6)
        self._add_simulated(f_cay=best.level, may=best.catch, b_may=best.ssb)
        random, harvest = self._stock.random("next year"), by_catch(0 * self._assumed.split, True)
        years = [
            next(outlook(dynamics, self._assumed, 1, random).under([harvest]))
            for dynamics in (self._batches if self._stock.has_draws else self._futures)
        ]
        self._add("cay", best.level * joined([np.asarray(year.biomass) for year in years]), "mean")
        self.advice.assumptions.append(
            f"The CAY allows for a lognormal error in each year's biomass, with a c.v. of {cv:g}."
        )

    def _toothfish(self) -> None:
        random, years = self._stock.random("toothfish"), simulated.TOOTHFISH_YEARS
        outlooks = [outlook(dynamics, self._assumed, years, random) for dynamics in self._futures]
        guess = self._rows["msy"]["estimate"] / 2
        depletion, escapement = simulated.toothfish_catches(outlooks, self._assumed.split, guess)
        catches = {
            "toothfish_depletion_catch": depletion,
            "toothfish_escapement_catch": escapement,
            "toothfish_catch": min(depletion, escapement),
        }
        self._add_simulated(**{q: c if np.isfinite(c) else np.nan for q, c in catches.items()})
        if min(depletion, escapement) == 0:
            self.advice.warnings.append("The toothfish rule is not met even with no fishing.")
        if np.isinf(max(depletion, escapement)):
            self.advice.warnings.append(
                "The fisheries' limits keep a part of the toothfish rule met at any catch, so that "
                "part has no value."
            )

    def by_simulation(self) -> None:
        settings = self._settings
        self._futures = self._stock.spread(settings.simulations)
        self.advice.assumptions.append(self._assumed.of_recruitment())
        if settings.mcy or settings.cay:
            self.advice.assumptions.append(
                f"Each level of harvest is simulated {settings.simulations} times from the "
                f"unfished state, for {settings.discard} years and then {settings.keep} that count."
            )
        steps = (self._constant_catch, self._constant_rate, self._toothfish)
        for rule, step in zip(_RULES, steps, strict=True):
            if getattr(settings, rule):
                step()

    def finish(self) -> Advice:
        stock, history = self._stock, self.history
        defined = definitions(stock.spec, history.baranov, history.years[-1] + 1)
        rows = [
            {"quantity": quantity, **self._rows[quantity], "title": title, "definition": text}
            | {"units": stock.units if is_weight else ""}
            for quantity, (title, is_weight, text) in defined.items()
            if quantity in self._rows
        ]
        self.advice.tables["yields"] = table("yields", rows)
        self.advice.tables["yield_curves"] = table("yield_curves", self._curves)
        if not stock.has_draws:
            self.advice.warnings.append(
                "The fit has no draws, so the yields leave out the uncertainty in its estimates."
            )
        return self.advice


def find_yields(stock: Stock, settings: Yields) -> Advice:
    """The `TABLES`. A model with no B0 has no MSY, and a relative one has no catch at all."""
    found = _Yields(stock, settings, checked(stock, settings))
    found.per_recruit()
    if not stock.relative:
        found.surplus()
    if found.history.b0 is not None:
        found.maximum()
    if any(getattr(settings, rule) for rule in _RULES):
        found.by_simulation()
    return found.finish()
