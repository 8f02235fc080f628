"""Casal2's time steps and processes as our steps, with the start, spawning and movement."""

from __future__ import annotations

from dataclasses import dataclass, field

from yearclass.errors import InputError, suggest
from yearclass.formats.casal.blocks import OWN, Block, Line
from yearclass.formats.casal.draft import Draft, by_category, ogive_name
from yearclass.formats.casal.estimates import Element
from yearclass.formats.casal2.categories import Categories
from yearclass.formats.casal2.selectivities import Selectivities
from yearclass.formats.casal2.vocabulary import MORTALITIES, RECRUITMENTS, kind

_ORDER = (("ageing",), tuple(RECRUITMENTS), ("transition_category",), MORTALITIES)
AGEING, RECRUITMENT, MOVEMENT, MORTALITY = range(4)


@dataclass
class Step:
    """One of our steps. A time step whose processes are in another order becomes several."""

    label: str
    time_step: str
    processes: list[tuple[int, Block]] = field(default_factory=list)


class Cycle:
    """The annual cycle, which the other parts place themselves in."""

    def __init__(self, draft: Draft) -> None:
        self.draft, source = draft, draft.source
        self.model = source.one("model")
        self.categories = Categories(source.one("categories"))
        self.selectivities = Selectivities(draft, self.categories)
        self.time_steps = self.model.words("time_steps")
        if len(set(self.time_steps)) < len(self.time_steps):
            raise self.model.fault("time_steps", "A time step is repeated.", "Name each once.")
        self.steps: list[Step] = []
        for label in self.time_steps:
            block = source.labelled("time_step", label, self.model, "time_steps")
            self._add_time_step(label, block)

    def _add_time_step(self, label: str, block: Block) -> None:
        steps = [Step(label, label)]
        for name in block.words("processes"):
            with self.draft.source.part():
                process = self.draft.source.labelled("process", name, block, "processes")
                rank = next(at for at, kinds in enumerate(_ORDER) if kind(process) in kinds)
                last = steps[-1].processes[-1][0] if steps[-1].processes else -1
                if rank < last or rank == last != MOVEMENT:
                    steps.append(Step(f"{label} part {len(steps) + 1}", label))
                steps[-1].processes.append((rank, process))
        if sum(rank == MORTALITY for step in steps for rank, _ in step.processes) > 1:
            raise block.fault("processes", "Mortality twice in a time step is not supported.")
        self.steps += steps

    def having(self, rank: int) -> list[tuple[Step, Block]]:
        """Each process of this kind, with its step."""
        return [(s, block) for s in self.steps for own, block in s.processes if own == rank]

    def only(self, rank: int) -> Block:
        """The one process of this kind. Only mortality may come in several steps."""
        found = [block for _, block in self.having(rank)]
        count = len(set(found)) if rank == MORTALITY else len(found)
        if count == 0 and self.draft.source.incomplete:
            # It may be a process that has already been refused.
            raise InputError
        if count != 1:
            noun = ("ageing", "recruitment", "movement", "mortality")[rank]
            message = f"A year with {count} {noun} processes is not supported."
            blamed = found[-1] if found else self.model
            raise blamed.fault("time_steps", message, "The import takes one, for one stock.")
        return found[0]

    def position(self, rank: int) -> int:
        """The place among our steps of the first process of this kind."""
        return self.steps.index(self.having(rank)[0][0])

    def step(self, user: Block, where: str | Line, time_step: str) -> Step:
        """The step that has a time step's mortality, or else its end."""
        steps = [step for step in self.steps if step.time_step == time_step]
        if not steps:
            remedy = suggest(time_step, self.time_steps)
            raise user.fault(where, f'There is no time step "{time_step}".', remedy)
        fished = [step for step, _ in self.having(MORTALITY) if step in steps]
        return (fished or steps)[-1]

    def require_all(self, block: Block) -> list[str]:
        """The categories of a process that must act on them all."""
        names = self.categories.each(block)
        if len(names) < len(self.categories.names):
            message = "A process of this type on only some categories is not supported."
            raise block.fault("categories", message, "Name them all.")
        return names

    def add_partition(self) -> None:
        """The stock's years, ages and categories, and its start in equilibrium."""
        draft, model, names = self.draft, self.model, self.categories.names
        model.skip("length_bins|length_plus|threads")
        model.choice("type", ("age",), "age")
        units = model.choice("base_weight_units", ("tonnes", "kgs", "kilograms"), "tonnes")
        draft.section("stock").update(
            name=draft.source.file.resolve().parent.name,
            years=[draft.years[0], draft.years[-1]],
            ages=[draft.ages[0], draft.ages[-1]],
            plus_group=model.flag("age_plus", True),
            categories=[self.categories.label(n) for n in names] if len(names) > 1 else None,
            units=None if units == "tonnes" else "kg",
        )
        for label in model.words("initialisation_phases"):
            phase = draft.source.labelled(
                "initialisation_phase", label, model, "initialisation_phases"
            )
            phase.skip()
            if kind(phase) == "iterative":
                draft.note(
                    f"The phase {label} iterates towards an equilibrium, which is solved here."
                )

    def add_steps(self) -> None:
        """Ageing, recruitment and the share of natural mortality in each step."""
        self.require_all(self.only(AGEING))
        mortality, fished = self.only(MORTALITY), [step for step, _ in self.having(MORTALITY)]
        key = mortality.either("time_step_proportions", "time_step_ratio")
        shares = mortality.numbers(key, len(fished)) if mortality.has(key) else [1.0] * len(fished)
        for step in self.steps:
            ranks = [rank for rank, _ in step.processes]
            self.draft.section("step", step.label).update(
                ageing=AGEING in ranks or None,
                recruitment=RECRUITMENT in ranks or None,
                mortality_share=shares[fished.index(step)] if step in fished else 0,
            )

    def add_movement(self, step: Step, block: Block) -> None:
        """A transition, as a movement for each change of words that it makes."""
        origins, ends = (self.categories.each(block, key) for key in ("from", "to"))
        if len(origins) != len(ends) or set(origins) & set(ends):
            message = "These categories are not supported."
            raise block.fault(
                "to", message, "Give one for each of `from`, and none that is in both."
            )
        chosen = self.selectivities.of(block, "selectivities", [[name] for name in origins])
        shares = block.as_numbers("proportions", block.one_or_each("proportions", len(origins)))
        changes, words = {}, self.categories.words
        for origin, end in zip(origins, ends, strict=True):
            changes[origin] = tuple(
                " ".join(word for word in words[own] if word not in words[other])
                for own, other in ((origin, end), (end, origin))
            )
        repeated = sum(other is block for _, other in self.having(MOVEMENT)) > 1
        stem = f"{block.label} in {step.label}" if repeated else block.label
        several = len(set(changes.values())) > 1
        labels = {
            n: f"{stem} from {old} to {new}" if several else stem
            for n, (old, new) in changes.items()
        }
        moving = {n: [other for other in origins if labels[other] == labels[n]] for n in origins}
        selectors = {n: self.categories.selector([n], moving[n]) or "" for n in origins}
        elements = [
            Element(n, share, ogive_name("movement", (labels[n], selectors[n]), "height"))
            for n, share in zip(origins, shares, strict=True)
        ]
        heights = self.draft.estimates.numbers(f"process[{block.label}].proportions", elements)
        rates: dict[str, dict[str, object]] = {}
        for name, height in zip(origins, heights, strict=True):
            label, selector = labels[name], selectors[name]
            rate = self.selectivities.ogive(chosen[name], "movement", (label, selector))
            if height != 1 and rate.get("height") is not None:
                message = "A proportion along with a selectivity's own height is not supported."
                raise block.fault("proportions", message, "Make one of them 1.")
            if height != 1:
                rate["height"] = height
            if not rates.setdefault(label, {}) and label in self.draft.section("movement"):
                raise block.fault(OWN, "It comes twice in a time step.", "Name it once there.")
            rates[label][selector] = rate
            self.draft.section("movement")[label] = {
                "from": changes[name][0],
                "to": changes[name][1],
                "step": step.label,
                "categories": self.categories.setting(moving[name]),
                "rate": by_category(rates[label]),
            }
