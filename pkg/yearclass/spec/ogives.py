"""The settings of an ogive: any curve by age, such as a selectivity or a maturity."""

from __future__ import annotations

from typing import Annotated, Any, Literal

from pydantic import Discriminator, Tag, model_validator

from yearclass.spec.numbers import Average, Number, Numbers, Smoothing
from yearclass.spec.section import Section, Span, Years

SHAPES = {
    "constant": (),
    "knife-edge": ("edge",),
    "logistic": ("a50", "ato95"),
    "inverse-logistic": ("a50", "ato95"),
    "logistic-producing": ("a50", "ato95", "ages"),
    "double-normal": ("peak", "left", "right"),
    "double-exponential": ("x0", "y0", "y1", "y2"),
    "values": ("values",),
    "increasing": ("values",),
    "table": ("file",),
}
"""The settings that each shape needs."""
_LISTED = ("ages", "smoothing", "average")
_OPTIONAL = {
    "double-exponential": ("ages",),
    "values": _LISTED,
    "increasing": _LISTED,
    "table": ("missing", "average_years"),
}


class ByAgeAndYear(Section):
    """Values from a table by age, and by category and year if it has those columns."""

    file: str | None = None
    """The table, by its path from the project's folder."""
    missing: Literal["refuse", "mean", "nearest", "interpolate"] = "refuse"
    """What stands for a year that the table lacks. "interpolate" takes the mean beyond its ends."""
    average_years: Years | None = None
    """The years whose mean is used for the equilibrium and for projections. By default, all."""
    source: str = ""
    """Where the values come from."""


def _height_form(given: Any) -> str:
    return "<shared>" if isinstance(given, str) else "<number>"


class Ogive(ByAgeAndYear):
    """A curve by age."""

    shape: Literal[
        "constant",
        "knife-edge",
        "logistic",
        "inverse-logistic",
        "logistic-producing",
        "double-normal",
        "double-exponential",
        "values",
        "increasing",
        "table",
    ]
    """Its form, which decides the other settings that it needs."""
    height: Annotated[
        Annotated[Number, Tag("<number>")] | Annotated[Literal["vulnerability"], Tag("<shared>")],
        Discriminator(_height_form),
    ] = 1.0
    """Multiplies the curve: a cap. Heights that are "vulnerability" are estimated and sum to 1."""
    relative_to: str | None = None
    """Another category of the same ogive, whose curve multiplies this one."""
    edge: float | None = None
    """Knife-edge: the youngest age that is included."""
    a50: Number | None = None
    """Logistic: the age at half of the height."""
    ato95: Number | None = None
    """Logistic: the years from `a50` to 95% of the height."""
    peak: Number | None = None
    """Double-normal: the age at the top."""
    left: Number | None = None
    """Double-normal: the years below the peak at which it has halved."""
    right: Number | None = None
    """Double-normal: the years above the peak at which it has halved."""
    x0: Number | None = None
    """Double-exponential: the age at which its limbs meet."""
    y0: Number | None = None
    """Double-exponential: the value at `x0`."""
    y1: Number | None = None
    """Double-exponential: the value at the first of `ages`."""
    y2: Number | None = None
    """Double-exponential: the value at the last of `ages`."""
    values: Numbers | None = None
    """A value for each of `ages`; it is 0 below them, and the last value above them."""
    ages: Span | None = None
    """The first and last age that the shape refers to. By default, the stock's."""
    smoothing: Smoothing | None = None
    """A penalty that smooths `values`."""
    average: Average | None = None
    """A penalty on the mean of `values`."""

    @model_validator(mode="after")
    def _suits_the_shape(self) -> Ogive:
        needed = SHAPES[self.shape]
        allowed = {"shape", "height", "relative_to", "source", *needed}
        allowed.update(_OPTIONAL.get(self.shape, ()))
        if absent := [key for key in needed if getattr(self, key) is None]:
            raise ValueError(f'The shape "{self.shape}" needs {", ".join(absent)}. Add that.')
        if spare := sorted(self.model_fields_set - allowed):
            raise ValueError(f'The shape "{self.shape}" has no {", ".join(spare)}. Remove that.')
        return self
