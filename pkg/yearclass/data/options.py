"""The settings that say how to read a table where the file itself is ambiguous."""

from __future__ import annotations

from pathlib import PurePosixPath
from typing import Any, Literal

from pydantic import BaseModel, ConfigDict, Field, field_validator, model_validator

from yearclass.errors import suggest

Sex = Literal["male", "female", "unsexed"]


class TableOptions(BaseModel):
    """How to read a table. Most files need none of these."""

    model_config = ConfigDict(frozen=True, extra="forbid")

    encoding: str | None = Field(
        None,
        description='The encoding of a file with no byte-order mark, such as "cp1250". '
        "By default UTF-8, UTF-16 and Windows-1252 are told apart.",
    )
    decimal: Literal[".", ","] | None = Field(
        None,
        description="The decimal mark. The other one may then separate thousands. "
        "By default the file's own numbers decide.",
    )
    sheet: str | None = Field(
        None,
        description="The sheet of a workbook, or the data frame in an .RData file. "
        "By default, the only one that has the columns.",
    )
    missing: tuple[str | float, ...] = Field(
        (), description="Codes that mean a missing value, such as -999, besides NA and the like."
    )
    missing_as_zero: bool = Field(
        False, description="Whether a missing value in a table by age or length is a zero."
    )
    sex_codes: dict[str, Sex] = Field(
        {}, description='What each code for sex means, such as { 1 = "male", 2 = "female" }.'
    )
    fishing_year: Literal["start", "end"] | None = Field(
        None, description='Whether a year written 1999-00 is 1999 ("start") or 2000 ("end").'
    )
    columns: dict[str, str] = Field(
        {}, description='The file\'s own heading for a column, such as { catch = "Landed (t)" }.'
    )

    @field_validator("encoding")
    @classmethod
    def _is_an_encoding(cls, name: str | None) -> str | None:
        try:
            "a".encode(name or "utf-8")
        except (LookupError, ValueError):
            raise ValueError(f'"{name}" is not an encoding such as "utf-8" or "cp1252"') from None
        return name


def _plain_path(name: str) -> PurePosixPath:
    return PurePosixPath(name.replace("\\", "/"))


class Tables(TableOptions):
    """How to read a project's tables. `[tables."data/catch.csv"]` overrides it for one file."""

    model_config = ConfigDict(frozen=True, extra="allow")
    __pydantic_extra__: dict[str, TableOptions] = Field(init=False)

    @model_validator(mode="before")
    @classmethod
    def _other_keys_are_files(cls, given: Any) -> Any:
        for key, value in given.items() if isinstance(given, dict) else ():
            if key not in cls.model_fields and not isinstance(value, dict | TableOptions):
                raise ValueError(f'"{key}" is not a setting. {suggest(key, cls.model_fields)}')
        return given

    @property
    def files(self) -> list[str]:
        """The files that have settings of their own, as they were written."""
        return list(self.__pydantic_extra__)

    def for_file(self, name: str) -> TableOptions:
        """The settings for one file, named by its path from the project's folder."""
        settings = {key: getattr(self, key) for key in TableOptions.model_fields}
        for file, own in self.__pydantic_extra__.items():
            if _plain_path(file) == _plain_path(name):
                settings |= own.model_dump(exclude_unset=True)
        return TableOptions(**settings)
