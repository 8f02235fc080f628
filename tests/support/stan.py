"""Call one function of the Stan library from Python."""

import tempfile
from functools import cache
from pathlib import Path

import stanli

from yearclass.engines import program_source


@cache
def _translated(topics):
    includes = "".join(f"#include functions/{topic}.stan\n" for topic in topics)
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "library.stan"
        path.write_text(f"functions {{\n{includes}}}\nmodel {{}}\n")
        return stanli.stan_to_mir(program_source(path))


def stan_function(name, *topics):
    """The function `name` from `stan/functions/<topic>.stan`. Call it with keyword arguments."""
    return stanli.Function(name, mir=_translated(topics))
