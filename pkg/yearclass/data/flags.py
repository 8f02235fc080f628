"""The settings of [tables], for a command or function that has no project to keep them in."""

from __future__ import annotations

import re
import tomllib
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import replace
from typing import Any

from pydantic import ValidationError

from yearclass.data.options import TableOptions
from yearclass.errors import InputError, Problem, suggest


def table_options(given: TableOptions | Mapping[str, Any] | str | None) -> TableOptions:
    """Settings from a mapping, or from lines of TOML such as `decimal = ","`."""
    try:
        settings = tomllib.loads(given) if isinstance(given, str) else given
        return TableOptions.model_validate(settings or {})
    except tomllib.TOMLDecodeError as error:
        remedy = """Write it as in TOML, and quote it for the shell: 'decimal = ","'."""
        raise InputError(Problem(f"{given!r} is not a setting.", remedy)) from error
    except ValidationError as error:
        problems = []
        for fault in error.errors():
            key = str(fault["loc"][0]) if fault["loc"] else ""
            known = key in TableOptions.model_fields
            message = f"{fault['msg']}." if known else "There is no such setting."
            remedy = "" if known else suggest(key, TableOptions.model_fields)
            problems.append(Problem(message, remedy, place=f"tables.{key}"))
        raise InputError(*problems) from error


@contextmanager
def settings_by_flag() -> Iterator[None]:
    """Within this block, a remedy that names a setting gives it as the flag `--tables`."""
    try:
        yield
    except InputError as error:
        problems = []
        for problem in error.problems:
            remedy = re.sub(r" (under|in) \[tables\]", "", problem.remedy)
            remedy = re.sub(r"`(\w+ = [^`]*)`", r"`--tables '\1'`", remedy)
            problems.append(replace(problem, remedy=remedy))
        raise InputError(*problems) from error
