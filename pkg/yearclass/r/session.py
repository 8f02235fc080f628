"""R inside this Python process, through rpy2."""

from __future__ import annotations

import os
import sys
import warnings
from functools import cache
from importlib import import_module
from pathlib import Path
from typing import Any

from yearclass.errors import YearclassError
from yearclass.r.bridge import serve
from yearclass.r.serial import serialize, unserialize
from yearclass.r.values import decode, encode
from yearclass.workflow.r_installation import obstacle

_GUARDED = """function(run, arguments) {
  said <- character()
  hear <- function(warning) {
    said <<- c(said, conditionMessage(warning))
    tryInvokeRestart("muffleWarning")
  }
  outcome <- tryCatch(
    withCallingHandlers(
      list(value = do.call(eval(parse(text = run), globalenv()), arguments, quote = TRUE)),
      warning = hear
    ),
    error = function(error) list(error = conditionMessage(error))
  )
  c(outcome, list(warnings = I(said)))
}"""
_SOURCE = """function(file, variables) {
  last <- source(file, list2env(variables, parent = globalenv()), encoding = "UTF-8")
  if (isTRUE(last$visible)) last$value
}"""
_AS_INTEGERS = 'function(x) readBin(c(x, raw(3)), "integer", ceiling(length(x) / 4))'


def _raw(rinterface: Any, content: bytes | bytearray) -> Any:
    return rinterface.ByteSexpVector.from_memoryview(memoryview(content))


def _bytes(rinterface: Any, raw: Any) -> bytes:
    """rpy2 gives a raw vector a byte at a time, but integers all at once."""
    words = rinterface.evalr(_AS_INTEGERS)(raw)
    return bytes(words.memoryview())[: len(raw)]


@cache
def _started() -> tuple[Any, Any]:
    """rpy2's low-level interface, and the callback, which must outlive R's reference to it."""
    # reticulate gives this module to the Python that it hosts.
    if "rpycall" in sys.builtin_module_names or "rpycall" in sys.modules:
        raise YearclassError(
            "This Python is running inside R, by reticulate, so it cannot start another R. "
            "Use the R package yearclass here."
        )
    libraries = os.environ.get("LD_LIBRARY_PATH")
    try:
        rinterface = import_module("rpy2.rinterface")
        rinterface.initr()
    # An rpy2 that does not suit R fails in cffi, with errors of several kinds.
    except Exception as error:
        raise YearclassError(obstacle(f"{type(error).__name__}: {error}")) from error
    finally:
        # rpy2 puts R's folders first, where our worker processes would find the wrong libpython.
        os.environ.pop("LD_LIBRARY_PATH", None)
        if libraries is not None:
            os.environ["LD_LIBRARY_PATH"] = libraries
    callback = rinterface.rternalize(lambda raw: _raw(rinterface, serve(_bytes(rinterface, raw))))
    rinterface.baseenv["options"](**{"yearclass.python": callback})
    return rinterface, callback


def connect() -> None:
    """Start R, and have the R package yearclass call this Python. The other functions do so too."""
    _started()


def _sent(value: Any) -> Any:
    rinterface, _ = _started()
    if isinstance(value, rinterface.Sexp):
        return value
    return rinterface.baseenv["unserialize"](_raw(rinterface, serialize(encode(value))))


def _list(values: list[Any], names: list[str]) -> Any:
    rinterface, _ = _started()
    listed = rinterface.ListSexpVector([_sent(value) for value in values])
    return rinterface.baseenv["names<-"](listed, _sent(names))


def to_r(value: Any) -> Any:
    """A frame, Fit, array, number or text, or a list or dict of them, as an rpy2 object."""
    sent = _sent(value)
    return import_module("rpy2.robjects").default_converter.rpy2py(sent)


def from_r(value: Any) -> Any:
    """An rpy2 object as a Polars frame, Fit, array, number or text, or a list or dict of them."""
    rinterface, _ = _started()
    raw = rinterface.baseenv["serialize"](value, rinterface.NULL, version=_sent(2))
    return decode(unserialize(_bytes(rinterface, raw)))


def call(function: str, /, *arguments: Any, **named: Any) -> Any:
    """Call an R function, given as R text such as "coda::effectiveSize", and convert its result.

    An error in R raises `YearclassError` with R's message, and R's warnings become Python's.
    """
    rinterface, _ = _started()
    given = _list([*arguments, *named.values()], [""] * len(arguments) + list(named))
    outcome = from_r(rinterface.evalr(_GUARDED)(_sent(function), given))
    for said in outcome["warnings"]:
        warnings.warn(said, stacklevel=2)
    if "error" in outcome:
        raise YearclassError(f"R stopped: {outcome['error']}")
    return outcome["value"]


def source(script: Path | str, /, **variables: Any) -> Any:
    """Run a UTF-8 script with these variables, and give its last value if R would print that."""
    if not Path(script).is_file():
        raise YearclassError(f"{script} was not found. Name an R script.")
    return call(_SOURCE, Path(script), _list(list(variables.values()), list(variables)))
