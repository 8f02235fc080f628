"""Choosing an engine by name. An engine's libraries are imported only when it is chosen."""

from __future__ import annotations

from collections.abc import Mapping
from pathlib import Path
from typing import Any

from yearclass.engines.program import Program
from yearclass.engines.source import program_source
from yearclass.errors import YearclassError, suggest


def load(name: str | Path, data: Mapping[str, Any], engine: str = "embedded") -> Program:
    """A Stan program bound to its data, which must include `n_free`."""
    return _engine(engine)(Path(name).stem, program_source(name), data)


def describe(engine: str) -> dict[str, str]:
    """An engine's name and versions, or an error that says how to get it."""
    return {"engine": engine, **_engine(engine).versions()}


def _engine(name: str) -> type[Program]:
    if name == "embedded":
        from yearclass.engines.embedded import EmbeddedProgram

        return EmbeddedProgram
    if name == "cmdstan":
        from yearclass.engines.cmdstan import CmdStanProgram

        return CmdStanProgram
    raise YearclassError(f'There is no engine "{name}". {suggest(name, ["embedded", "cmdstan"])}')
