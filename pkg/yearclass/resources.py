"""Where the Stan programs, report templates and examples are, in a wheel or a checkout."""

from importlib.metadata import version
from pathlib import Path

_PACKAGE = Path(__file__).resolve().parent
_CHECKOUT = _PACKAGE.parent.parent

BUNDLED = _PACKAGE / "_bundled" if (_PACKAGE / "_bundled").is_dir() else _CHECKOUT
"""The folder that holds `stan/`, `reports/`, `examples/` and `_quarto.yml`."""

VERSION = version("yearclass")
