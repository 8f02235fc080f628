"""The [tables] settings."""

import pytest
from pydantic import ValidationError

from yearclass.data import TableOptions, Tables


def test_a_file_overrides_only_what_it_sets():
    tables = Tables(**{"decimal": ",", "missing": [-9], "data\\catch.csv": {"decimal": "."}})
    assert tables.for_file("./data/catch.csv") == TableOptions(decimal=".", missing=[-9])
    assert tables.for_file("data/index.csv") == TableOptions(decimal=",", missing=[-9])


@pytest.mark.parametrize(
    ("settings", "cause"),
    [({"decimals": ","}, 'Did you mean "decimal"'), ({"encoding": "ansii"}, "not an encoding")],
)
def test_a_wrong_setting_is_refused(settings, cause):
    with pytest.raises(ValidationError, match=cause):
        Tables(**settings)
