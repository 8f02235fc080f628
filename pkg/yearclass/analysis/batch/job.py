"""A piece of work that can be done anywhere, and how it is done."""

from __future__ import annotations

import hashlib
import json
import traceback
from collections.abc import Callable
from contextvars import ContextVar
from dataclasses import dataclass
from pathlib import Path
from typing import Any, NamedTuple

from threadpoolctl import threadpool_limits

from yearclass.errors import YearclassError
from yearclass.results.fit import Fit


@dataclass(frozen=True)
class Job:
    """A call that gives a Fit. It must need no disk, and take its seeds from its arguments."""

    name: str
    function: Callable[..., Fit]
    """At the top level of a module, so that another process can import it."""
    arguments: tuple[Any, ...]
    key: str
    """Changes whenever the result would. A stored result with the same key is reused."""


class Allowance(NamedTuple):
    """What a job may use, none of which alters its result."""

    cores: int = 1
    progress: bool = False


ALLOWANCE: ContextVar[Allowance] = ContextVar("allowance")
Outcome = Fit | str
"""A job's result, or why it failed."""


def digest(*facts: Any) -> str:
    """A key for facts that JSON can hold."""
    return hashlib.sha256(json.dumps(facts).encode()).hexdigest()


def execute(job: Job, allowance: Allowance) -> Outcome:
    """Do a job in this process."""
    token = ALLOWANCE.set(allowance)
    try:
        # The order of a threaded sum, and so its last digit, would depend on the machine.
        with threadpool_limits(1):
            return job.function(*job.arguments)
    except YearclassError as error:
        return str(error)
    except Exception as error:
        place = traceback.extract_tb(error.__traceback__)[-1]
        return (
            f"{type(error).__name__}: {error} ({Path(place.filename).name}, line {place.lineno})."
        )
    finally:
        ALLOWANCE.reset(token)
