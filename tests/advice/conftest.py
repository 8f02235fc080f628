import functools

import pytest

from support.stocks import STRUCTURES, made_stock


@pytest.fixture(scope="session")
def structure(tmp_path_factory):
    """A stock by its name in `STRUCTURES`, made once."""

    @functools.cache
    def made(name):
        return made_stock(tmp_path_factory.mktemp("stock"), draws=8, **STRUCTURES[name])

    return made
