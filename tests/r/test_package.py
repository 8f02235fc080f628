"""The R package keeps in step with the Python one, and the two hosts are never nested."""

import inspect
import os
import re
import sys
import sysconfig

import pytest

import yearclass
from yearclass.r.bridge import serve
from yearclass.r.serial import serialize, unserialize
from yearclass.r.values import decode, encode
from yearclass.resources import BUNDLED, VERSION
from yearclass.workflow import software

PACKAGE = BUNDLED / "rbridge"
CLASSES = {"Fit", "InputError", "YearclassError"}
"""R has these as the classes yearclass_fit, yearclass_input_error and yearclass_error."""
FOR_PYTHON_CELLS = {"open_comparison", "open_document"}
VERBS = sorted(set(yearclass.__all__) - CLASSES - FOR_PYTHON_CELLS)
_SOURCE = "".join(file.read_text() for file in PACKAGE.glob("R/*.R"))
_IN_R = {None: "NULL", True: "TRUE", False: "FALSE"}
_OWN_DEFAULTS = {"progress": "interactive()", "labels": "names(sources)"}


def _as_in_r(parameter):
    if parameter.default is parameter.empty:
        return parameter.name
    usual = _IN_R.get(parameter.default, f'"{parameter.default}"')
    return f"{parameter.name} = {_OWN_DEFAULTS.get(parameter.name, usual)}"


@pytest.mark.parametrize("verb", VERBS)
def test_each_verb_is_in_r_with_the_same_arguments(verb):
    assert f"export(yc_{verb})" in (PACKAGE / "NAMESPACE").read_text()
    found = re.search(rf"^yc_{verb} <- function\((.*?)\) {{\n(.*?)^}}", _SOURCE, re.M | re.S)
    parameters = inspect.signature(getattr(yearclass, verb)).parameters.values()
    assert " ".join(found[1].split()) == ", ".join(map(_as_in_r, parameters))
    assert f'ask("{verb}"' in found[2]


def test_each_chart_is_in_the_help():
    listed = re.findall(r"`(\w+)`", (PACKAGE / "R/charts.R").read_text())
    assert set(yearclass.charts.__all__) - set(listed) == {"themed"}


def test_the_versions_must_agree():
    assert f"Version: {VERSION}\n" in (PACKAGE / "DESCRIPTION").read_text()
    request = encode({"version": "99.0.0", "verb": "stan_program", "arguments": {}})
    reply = decode(unserialize(bytes(serve(serialize(request)))))
    assert "from the same release" in reply["error"]["message"]


def test_r_inside_python_does_not_start_reticulate(r_with_package):
    without_callback = """function() {
      kept <- options(yearclass.python = NULL)
      on.exit(options(kept))
      yearclass::yc_doctor()
    }"""
    with pytest.raises(yearclass.YearclassError, match="cannot start another Python"):
        r_with_package.call(without_callback)


def test_a_python_error_has_the_same_message_in_r(r_with_package, tmp_path):
    with pytest.raises(yearclass.YearclassError) as raised:
        yearclass.check(tmp_path)
    catching = "function(at) tryCatch(yearclass::yc_check(at), yearclass_error = conditionMessage)"
    assert r_with_package.call(catching, tmp_path) == str(raised.value)


def test_set_up_from_a_wheel_and_then_no_rpy2_inside_reticulate(rscript, r_library, tmp_path):
    """The new environment borrows the other libraries, so that nothing is downloaded."""
    wheel, libraries = tmp_path / software.WHEEL_NAME, tmp_path / "libraries"
    wheel.write_bytes(software.wheel())
    libraries.mkdir()
    for entry in os.scandir(sysconfig.get_path("purelib")):
        if "yearclass" not in entry.name:
            (libraries / entry.name).symlink_to(entry.path)
    script = """
    Sys.unsetenv("RETICULATE_PYTHON")
    yearclass::yc_setup(commandArgs(TRUE)[1], commandArgs(TRUE)[2])
    Sys.setenv(PYTHONPATH = commandArgs(TRUE)[3])
    writeLines(yearclass::yc_stan_program())
    tryCatch(reticulate::import("yearclass.r")$connect(), error = function(e) cat(e$message))
    """
    (tmp_path / "set_up.R").write_text(script)
    homes = dict.fromkeys(("R_USER_DATA_DIR", "R_USER_CONFIG_DIR"), tmp_path / "a home")
    offline = {"PIP_NO_INDEX": 1, "PIP_NO_DEPS": 1, "PIP_NO_COMPILE": 0}
    arguments = tmp_path / "set_up.R", wheel, sys.executable, libraries
    printed = rscript(*arguments, R_LIBS=r_library, **homes, **offline)
    assert printed.startswith(str(tmp_path / "a home"))
    assert "cannot start another R" in printed
