"""The library as a whole."""

import re
from pathlib import Path

from yearclass.resources import BUNDLED

_DEFINITION = re.compile(r"^[a-z][\w\[\], ]*? (\w+)\(", re.MULTILINE)


def test_every_function_has_a_test_of_its_own_and_is_used():
    library = "".join(path.read_text() for path in (BUNDLED / "stan/functions").glob("*.stan"))
    programs = "".join(path.read_text() for path in (BUNDLED / "stan").rglob("*.stan"))
    tests = "".join(path.read_text() for path in Path(__file__).parents[1].rglob("test_*.py"))
    names = _DEFINITION.findall(library)
    assert "logistic_ogive" in names
    assert [name for name in names if not re.search(rf'\(\s*"{name}"', tests)] == []
    assert [name for name in names if len(re.findall(rf"\b{name}\(", programs)) < 2] == []
