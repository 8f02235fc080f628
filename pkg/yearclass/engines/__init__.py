"""Run a Stan program: evaluate it, find its mode, sample it.

Nothing here knows of fish. `docs/engines.md` gives the convention that every program follows.
"""

from yearclass.engines.choice import describe, load
from yearclass.engines.mode import Mode, find_mode
from yearclass.engines.program import Program
from yearclass.engines.sampling import Chains, sample
from yearclass.engines.settings import Sampling
from yearclass.engines.source import program_source

__all__ = [
    "Chains",
    "Mode",
    "Program",
    "Sampling",
    "describe",
    "find_mode",
    "load",
    "program_source",
    "sample",
]
