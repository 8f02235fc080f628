"""Any number in a model is a value, which is fixed, or a table, which is estimated."""

from __future__ import annotations

from typing import Annotated, Any, Literal, TypeAlias

from pydantic import Discriminator, Field, Tag

from yearclass.spec.section import Positive, Section, Span

PriorName: TypeAlias = Literal[
    "uniform", "uniform-log", "lognormal", "near-uniform", "normal", "beta"
]
Bound: TypeAlias = Annotated[float, Field(allow_inf_nan=True)]


class Fixed(Section):
    """A fixed number with its source, which the report prints."""

    value: float
    """The value."""
    source: str = ""
    """Where the value comes from."""


class Same(Section):
    """A number that is tied to another."""

    same_as: str
    """The other's name in the `parameters` or `fixed` table, such as `q[survey]`."""


class Prior(Section):
    """What is believed of a number before the data are seen."""

    bounds: tuple[Bound, Bound] | None = None
    """The least and greatest values. The uniform, uniform-log and beta priors need them."""
    prior: PriorName = "uniform"
    """The prior. "near-uniform" is a lognormal with a mode of 1 and a log s.d. of 4."""
    mean: float | None = None
    """The mean of a lognormal, normal or beta prior, before the bounds cut it."""
    cv: Positive | None = None
    """The c.v. of a lognormal, normal or beta prior."""
    sd: Positive | None = None
    """The standard deviation, in place of `cv`."""
    source: str = ""
    """Where the prior comes from."""
    fixed_for_mcmc: bool = False
    """Estimate it at the mode, and hold it there during MCMC."""


class Estimated(Prior):
    """A number to estimate."""

    start: float | None = None
    """Where the search begins. By default the prior's mean, or the middle of the bounds."""


class FixedList(Section):
    """Fixed numbers with their source."""

    value: list[float]
    """The values."""
    source: str = ""
    """Where the values come from."""


class EstimatedList(Prior):
    """Numbers to estimate, each with the same prior."""

    start: list[float]
    """Where the search begins, for each of them."""


def number_form(given: Any) -> str:
    """Which way of writing a number this is."""
    if isinstance(given, dict):
        return "<fixed>" if "value" in given else "<same>" if "same_as" in given else "<estimated>"
    forms: dict[type, str] = {Fixed: "<fixed>", FixedList: "<fixed>", Same: "<same>"}
    return "<estimated>" if isinstance(given, Prior) else forms.get(type(given), "<plain>")


Number: TypeAlias = Annotated[
    Annotated[float, Field(strict=True), Tag("<plain>")]
    | Annotated[Fixed, Tag("<fixed>")]
    | Annotated[Same, Tag("<same>")]
    | Annotated[Estimated, Tag("<estimated>")],
    Discriminator(number_form),
]
Numbers: TypeAlias = Annotated[
    Annotated[list[Number], Tag("<plain>")]
    | Annotated[FixedList, Tag("<fixed>")]
    | Annotated[EstimatedList, Tag("<estimated>")],
    Discriminator(
        number_form,
        custom_error_type="numbers",
        custom_error_message="Give a list, in which each number may have its own same_as",
    ),
]
"""A list of numbers, or one table whose `start` or `value` is a list."""


def each(numbers: Numbers) -> list[Number]:
    """A list of numbers, however it was written."""
    if isinstance(numbers, FixedList):
        return [Fixed(value=value, source=numbers.source) for value in numbers.value]
    if isinstance(numbers, EstimatedList):
        shared = numbers.model_dump(exclude={"start"})
        return [Estimated(start=start, **shared) for start in numbers.start]
    return numbers


class Smoothing(Section):
    """A penalty on the differences of a list of numbers, which pulls it towards a polynomial."""

    order: int = Field(ge=1, le=10)
    """The order of the differences. Order 4 leaves a cubic unpenalised."""
    multiplier: Positive
    """The weight of the sum of their squares."""
    log: bool = False
    """Take the differences of the logarithms."""
    range: Span | None = None
    """The first and last age or year that it covers. By default, all."""
    label: str = ""
    """Its name in the `objective` table."""


class Average(Section):
    """A penalty on the distance of the mean of a list of numbers from a target."""

    multiplier: Positive
    """The weight of the squared distance."""
    target: float = 1
    """What the mean should be. With "mean-of-logs", what the mean logarithm should be."""
    scale: Literal["mean", "log-of-mean", "mean-of-logs"] = "mean"
    """The scale on which the distance is taken."""
    range: Span | None = None
    """The first and last age or year that it covers. By default, all."""
    label: str = ""
    """Its name in the `objective` table."""
