"""A Casal2 model as the draft of a project."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from pathlib import Path

from yearclass.formats.casal.blocks import Source
from yearclass.formats.casal.draft import Draft, span
from yearclass.formats.casal2 import biology, mortality, observations, priors
from yearclass.formats.casal2.cycle import MOVEMENT, Cycle
from yearclass.formats.casal2.parsing import read_model
from yearclass.formats.casal2.projections import add_projection
from yearclass.formats.casal2.recruitment import add_recruitment

_ACT_WHEN_NAMED = (
    *("initialisation_phase", "time_step", "process", "derived_quantity", "age_length"),
    *("length_weight", "catchability", "likelihood", "ageing_error", "penalty"),
)


def _begin(source: Source) -> Cycle:
    model, estimates = source.one("model"), priors.read_estimates(source)
    years = span((model, "start_year"), (model, "final_year"), "years")
    ages = span((model, "min_age"), (model, "max_age"), "ages")
    return Cycle(Draft("Casal2", source, estimates, years, ages))


def _parts(cycle: Cycle) -> list[Callable[[], None]]:
    draft, blocks = cycle.draft, cycle.draft.source.all
    return [
        cycle.add_partition,
        cycle.add_steps,
        *(partial(cycle.add_movement, *movement) for movement in cycle.having(MOVEMENT)),
        partial(biology.add_sizes, cycle),
        partial(add_recruitment, cycle),
        partial(mortality.add_natural_mortality, cycle),
        partial(mortality.add_fisheries, cycle),
        *(partial(observations.add_observation, cycle, block) for block in blocks("observation")),
        *(partial(priors.add_penalty, draft, block) for block in blocks("additional_prior")),
        *(partial(priors.add_profile, draft, block) for block in blocks("profile")),
        partial(add_projection, draft),
    ]


def convert(path: Path) -> Draft:
    """The model in this folder or configuration, or an `InputError` with all that stops it."""
    source = read_model(path)
    with source.essential():
        cycle = _begin(source)
    for part in _parts(cycle):
        with source.part():
            part()
    for block in source.all(*_ACT_WHEN_NAMED):
        if block.read <= {"type", "label"}:
            block.skip()
    cycle.draft.finish(cycle.selectivities.used)
    return cycle.draft
