"""What every table of `assessment.toml` has in common."""

from __future__ import annotations

import difflib
from typing import Annotated, Any, TypeAlias, TypeVar

from pydantic import (
    AfterValidator,
    BaseModel,
    BeforeValidator,
    ConfigDict,
    Discriminator,
    Field,
    Tag,
    ValidationInfo,
    model_validator,
)

from yearclass.data import limits

Key: TypeAlias = tuple[str | int, ...]
"""The path to a setting, such as `("index", "survey", "q")`."""

_T = TypeVar("_T")


class Section(BaseModel):
    """A table of settings. Each field's docstring is its entry in the manual."""

    model_config = ConfigDict(
        frozen=True, extra="forbid", allow_inf_nan=False, use_attribute_docstrings=True
    )

    @classmethod
    def keys(cls) -> list[str]:
        """The keys that may be written in this table."""
        return [field.alias or name for name, field in cls.model_fields.items()]

    @model_validator(mode="before")
    @classmethod
    def _set_unknown_keys_aside(cls, given: Any, info: ValidationInfo) -> Any:
        """Report each unknown key and read it as the nearest one, so that checking can go on."""
        if not isinstance(given, dict) or info.context is None:
            return given
        known = cls.keys()
        kept = {key: value for key, value in given.items() if key in known}
        for key in given:
            if key not in known:
                info.context.unknown(given, key, known)
                for nearest in difflib.get_close_matches(key, known, n=1):
                    kept.setdefault(nearest, given[key])
        return kept


def _in_order(span: tuple[int, int]) -> tuple[int, int]:
    if span[0] > span[1]:
        raise ValueError(f"{list(span)} runs backwards. Write it as [first, last].")
    return span


def _few_enough_years(span: tuple[int, int]) -> tuple[int, int]:
    if span[1] - span[0] >= limits.MAX_YEARS:
        raise ValueError(f"{list(span)} is too many years. The limit is {limits.MAX_YEARS}.")
    return span


def _listed(given: Any) -> Any:
    return [given] if isinstance(given, str) else given


Span: TypeAlias = Annotated[tuple[int, int], AfterValidator(_in_order)]
"""The first and the last, both included."""
Years: TypeAlias = Annotated[Span, AfterValidator(_few_enough_years)]
Fraction: TypeAlias = Annotated[float, Field(ge=0, le=1)]
Positive: TypeAlias = Annotated[float, Field(gt=0)]
Labels: TypeAlias = Annotated[tuple[str, ...], BeforeValidator(_listed)]
"""One label, or a list of them."""


def _form(given: Any) -> str:
    """Whether a table holds a table for each category, or the settings themselves."""
    if not isinstance(given, dict) or not given:
        return "<all>"
    numbers = {"start", "bounds", "prior", "value", "same_as"}
    nested = all(
        isinstance(value, Section) or (isinstance(value, dict) and numbers.isdisjoint(value))
        for value in given.values()
    )
    return "<each>" if nested and "by_age" not in given else "<all>"


ByCategory: TypeAlias = Annotated[
    Annotated[_T, Tag("<all>")] | Annotated[dict[str, _T], Tag("<each>")], Discriminator(_form)
]
"""Settings for all categories, or a table of them for each, as in `[growth.male]`."""
