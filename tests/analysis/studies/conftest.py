import shutil

import pytest


@pytest.fixture(scope="session")
def project(tiny_fitted, tmp_path_factory):
    """A fitted project that the studies may add to."""
    return shutil.copytree(tiny_fitted, tmp_path_factory.mktemp("studies") / "project")
