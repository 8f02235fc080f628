"""What a growth model is, in sentences for the report."""

from __future__ import annotations

from collections.abc import Iterator
from typing import TYPE_CHECKING

from yearclass.models.growth.age_at_length import LEAST_DISPERSED, AgeAtLength

if TYPE_CHECKING:
    from yearclass.models.growth.model import GrowthModel

_OVERDISPERSION = {
    "mode": "estimated at the mode and then held there",
    "sampled": "sampled with the other parameters",
}


def _age_at_length(model: GrowthModel, data: AgeAtLength) -> Iterator[str]:
    settings, lower, units = model.settings, data.classes.lower, model.spec.stock.length_units
    yield (
        f"The data are the ages in each of {len(lower)} length classes, whose lower edges run "
        f"from {lower[0]:g} to {f'{lower[-1]:g} {units}'.strip()}"
        + (", and the length frequencies." if settings.use_lengths else ".")
    )
    yield (
        f"True ages, from {data.ages[0]} to {data.ages[-1]}, have a lognormal distribution"
        + (" of their own in each year." if len(data.years) > 1 else ".")
    )
    if (error := settings.ageing_error) is None:
        yield "They are read without error."
    elif error.cv is not None:
        yield f"They are read with a c.v. of {getattr(error.cv, 'value', error.cv):g}."
    else:
        how = f"given by {error.file}" if error.file else f"estimated from {error.readings}"
        yield f"The error in reading them is {how}."
    if settings.overdispersion == "none":
        yield "Each sample is multinomial."
    else:
        yield (
            f"Each sample of {LEAST_DISPERSED} fish or more is Dirichlet-multinomial, with an "
            f"overdispersion that is {_OVERDISPERSION[settings.overdispersion]}. Smaller samples "
            "are multinomial."
        )


def sentences(model: GrowthModel) -> Iterator[tuple[str, str]]:
    """Each topic, with a sentence on it."""
    settings = model.settings
    if repeated := int((model.fish["readings"] > 1).sum()):
        used = "first reading" if isinstance(model.data, AgeAtLength) else "mean of the readings"
        yield (
            "samples",
            f"For the {repeated} fish that were read more than once, age is the {used}.",
        )
    error = f"Lengths are measured with a c.v. of {settings.observation_cv:g}."
    if settings.method == "individual-linf":
        own = "Each fish has an asymptotic length of its own, drawn from a lognormal distribution."
        yield "model", f"{own} {error} The fishes' own values are integrated out exactly."
        if any(model.hyperprior):
            yield "model", "The variance among fish has an inverse-gamma prior, IG(0.001, 0.001)."
    else:
        yield "model", f"Log length is normal about the curve, with a process s.d. {error}"
    if isinstance(model.data, AgeAtLength):
        yield from (("model", text) for text in _age_at_length(model, model.data))
    else:
        yield "model", "Ages are taken as exact, and the fish of each age as a random sample."
    if given := model.spec.per_recruit:
        yield (
            "per recruit",
            f"Weight in {given.units} is {given.a:g} times length to the power {given.b:g}. "
            f"Maturity is logistic in length, and is 50% at {given.l50:g} and 95% at "
            f"{given.l95:g}. Natural mortality is {given.m:g}. Fish recruit at age "
            f"{given.ages[0]}, and age {given.ages[1]} is a plus group."
            + (f" Source: {given.source.rstrip('.')}." if given.source else ""),
        )
