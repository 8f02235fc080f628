"""Includes, and the convention that a program must follow."""

import pytest

from yearclass.engines import load, program_source
from yearclass.errors import YearclassError

PROGRAM = """// The data { and model { blocks follow.
functions {
#include functions/twice.stan
  #include "functions/square.stan" // a second time
}
data { int jacobian_on; int outputs_on; int n_free; }
transformed data { real centre = 3; }
parameters {
  vector[n_free] x;  /* unbounded } */
}
model {
  if (x[1] > 100) { reject("see http://example.org {"); }
  target += -twice_square(x[1] - centre);
}
"""


@pytest.fixture
def program(tmp_path):
    folder = tmp_path / "a folder"
    (folder / "functions").mkdir(parents=True)
    (folder / "functions/square.stan").write_text("real own_square(real a) { return a * a; }\n")
    (folder / "functions/twice.stan").write_text(
        "#include functions/square.stan\nreal twice_square(real a) { return 2 * own_square(a); }\n"
    )
    (folder / "program.stan").write_text(PROGRAM)
    return folder / "program.stan"


def test_includes_are_inlined_once_each(program):
    source = program_source(program)
    assert "#include" not in source
    assert source.count("real own_square") == 1


def test_comments_and_strings_do_not_hide_the_blocks(program):
    value, gradient = load(program, {"n_free": 1}).log_density([5.0], True)
    assert (value, gradient[0]) == (-8, -8)


def test_a_missing_include_is_named(program):
    (program.parent / "functions/square.stan").unlink()
    with pytest.raises(YearclassError, match=r"twice\.stan: the included file functions/square"):
        program_source(program)


def test_other_parameters_are_refused(program):
    program.write_text(PROGRAM.replace("vector[n_free] x;", "vector[n_free] x; real y;"))
    with pytest.raises(YearclassError, match="and nothing else"):
        load(program, {"n_free": 1})


def test_a_fault_in_the_program_is_reported(program):
    program.write_text(PROGRAM.replace("- centre", "- middle"))
    with pytest.raises(YearclassError, match="middle"):
        load(program, {"n_free": 1}).log_density([0.0], True)
