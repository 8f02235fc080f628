"""CASAL's partition and annual cycle, with maturation and migration."""

from __future__ import annotations

from itertools import product

from yearclass.errors import suggest
from yearclass.formats.casal.blocks import OWN, Block
from yearclass.formats.casal.draft import Draft, ogive_name
from yearclass.formats.casal.estimates import Setting
from yearclass.formats.casal.ogives import ogives, takes_every_fish

_RESERVED = {"all", "male", "female", "mature", "immature"}
_MOST_STEPS = 366


class Structure:
    """What the other parts need to turn CASAL's steps, areas and sexes into our labels."""

    def __init__(self, draft: Draft) -> None:
        self._draft, source = draft, draft.source
        self.cycle = source.one("annual_cycle")
        self.sexed = source.one("sex_partition").flag(OWN, False)
        self.staged = source.one("mature_partition").flag(OWN, False)
        self.n_steps = self.cycle.integer("time_steps")
        if not 1 <= self.n_steps <= _MOST_STEPS:
            remedy = f"Give from 1 to {_MOST_STEPS}."
            raise self.cycle.fault("time_steps", f"{self.n_steps} is not allowed.", remedy)
        n_areas, names = source.one("n_areas").integer(OWN, 1), source.one("area_names")
        self.areas = names.words(OWN, n_areas) if n_areas != 1 else []
        if not _RESERVED.isdisjoint(self.areas):
            raise names.fault(OWN, "An area has the name of a sex or a stage.", "Rename it.")
        self.total_spawns = self.cycle.flag("spawning_use_total_b", False)

    def steps(self, block: Block, key: str, count: int = 1) -> list[str]:
        """Our labels for the steps that a subcommand gives."""
        if self.n_steps == 1 and not block.has(key):
            return ["1"] * count
        steps = block.integers(key, count)
        if not all(1 <= step <= self.n_steps for step in steps):
            raise block.fault(key, "There is no such step.", f"Give 1 to {self.n_steps}.")
        return [str(step) for step in steps]

    def places(self, block: Block, key: str, count: int = 1) -> list[str]:
        """The areas that a subcommand gives, which are blank in a model with one."""
        if not self.areas:
            block.skip(key)
            return [""] * count
        areas = block.words(key, count)
        for area in areas:
            if area not in self.areas:
                raise block.fault(key, f'There is no area "{area}".', suggest(area, self.areas))
        return areas

    def sighting(self, block: Block, through: float = 0.5) -> Setting:
        """When and where an observation is made, and of which fish."""
        block.skip("stock")
        everywhere = block.flag("all_areas", False) or not block.has("area")
        area = "" if everywhere else self.places(block, "area")[0]
        mature = block.flag("mature_only", False)
        maturity = self._draft.source.one("maturity_props")
        if mature and not self.staged and self.total_spawns and not takes_every_fish(maturity):
            message = "mature_only is not supported along with spawning_use_total_B."
            raise block.fault("mature_only", message, "Put the maturity in its ogive.")
        return {
            "step": self.steps(block, "step")[0],
            "through": block.number("proportion_mortality", through),
            "categories": selector("mature" * (mature and self.staged), area),
            "mature_only": (mature and not self.staged) or None,
        }

    def add_partition(self) -> None:
        """The stock's years, ages and categories."""
        draft, source = self._draft, self._draft.source
        parts = (
            ("male", "female") if self.sexed else ("",),
            ("immature", "mature") if self.staged else ("",),
            self.areas or ("",),
        )
        categories = [selector(*words) for words in product(*parts)]
        draft.section("stock").update(
            name=source.file.resolve().parent.name,
            years=[draft.years[0], draft.years[-1]],
            ages=[draft.ages[0], draft.ages[-1]],
            plus_group=source.one("plus_group").flag(OWN, True),
            categories=categories if len(categories) > 1 else None,
        )

    def add_steps(self) -> None:
        """The steps of a year, and when and where fish spawn."""
        draft, cycle, count = self._draft, self.cycle, self.n_steps
        ageing = self.steps(cycle, cycle.either("aging_time", "ageing_time"))[0]
        recruitment = self.steps(cycle, "recruitment_time")[0]
        shares = cycle.numbers("m_props", count) if cycle.has("m_props") or count > 1 else [1]
        grown = cycle.numbers("growth_props", count) if cycle.has("growth_props") else [0] * count
        for at, (share, growth) in enumerate(zip(shares, grown, strict=True), start=1):
            draft.section("step", str(at)).update(
                ageing=str(at) == ageing or None,
                recruitment=str(at) == recruitment or None,
                mortality_share=share,
                growth=growth or None,
            )
        everywhere = cycle.flag("spawning_all_areas", False)
        area = "" if everywhere else self.places(cycle, "spawning_areas")[0]
        stage = "mature" * (self.staged and not self.total_spawns)
        key = cycle.either("spawning_ps", "spawning_p")
        share = draft.estimates.number(
            f"annual_cycle.{key}", cycle.number(key, 1), "spawning_proportion"
        )
        draft.section("spawning").update(
            step=self.steps(cycle, "spawning_time")[0],
            through=cycle.number("spawning_part_mort", 0.5),
            categories=selector(stage, area),
            proportion=None if share == 1 else share,
        )

    def add_maturity(self) -> None:
        """Maturity as an ogive, or as a movement where it is in the partition."""
        draft, cycle = self._draft, self.cycle
        proportions, episodes = draft.source.one("maturity_props"), draft.source.all("maturation")
        if self.total_spawns:
            proportions.skip()
            draft.settings["maturity"] = {"shape": "constant"}
        elif not self.staged:
            draft.settings["maturity"] = ogives(draft, proportions, "maturity_props", "maturity")
        if not self.staged:
            cycle.skip("n_maturations|maturation_times")
            return
        if cycle.integer("n_maturations", 1) != len(episodes) or not episodes:
            message = f"There are {len(episodes)} @maturation blocks."
            raise cycle.fault("n_maturations", message, "Give one for each of n_maturations.")
        steps = self.steps(cycle, "maturation_times", len(episodes))
        for at, (block, step) in enumerate(zip(episodes, steps, strict=True), start=1):
            block.skip("stock")
            label = "maturation" if len(episodes) == 1 else f"maturation_{at}"
            draft.section("movement")[label] = {
                "from": "immature",
                "to": "mature",
                "step": step,
                "categories": selector(*self.places(block, "area")) if block.has("area") else None,
                "rate": ogives(draft, block, f"maturation[{at}]", "movement", label, "rates_"),
            }

    def add_migrations(self) -> None:
        """Migrations, which follow maturation within a step."""
        draft, cycle = self._draft, self.cycle
        if not (count := cycle.integer("n_migrations", 0)):
            return
        labels = cycle.words("migration_names", count)
        steps = self.steps(cycle, "migration_times", count)
        origins, ends = (self.places(cycle, key, count) for key in ("migrate_from", "migrate_to"))
        for label, step, origin, end in zip(labels, steps, origins, ends, strict=True):
            block = draft.source.labelled("migration", label, cycle, "migration_names")
            block.skip("stock")
            allowed = ("all", "mature", "immature") if self.staged else ("all",)
            migrators, owner = block.choice("migrators", allowed, "all"), f"migration[{label}]"
            if label in draft.section("movement"):
                raise block.fault(OWN, "Its label is already in use.", "Rename it.")
            if block.has("prop"):
                name = ogive_name("movement", [label], "height")
                share = draft.estimates.number(f"{owner}.prop", block.number("prop"), name)
                rate = {"shape": "constant", "height": share}
            else:
                rate = ogives(draft, block, owner, "movement", label, "rates_")
            draft.section("movement")[label] = {
                "from": origin,
                "to": end,
                "step": step,
                "categories": None if migrators == "all" else migrators,
                "rate": rate,
            }


def selector(*words: str) -> str | None:
    """The selector with those of these words that are not blank, or None for all categories."""
    return " ".join(word for word in words if word) or None
