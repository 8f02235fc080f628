"""Fixtures that every part of the suite shares."""

import os
from pathlib import Path

import pytest

import yearclass
from support.projects import tiny_project

CHECKOUT = Path(__file__).resolve().parent.parent


@pytest.fixture(scope="session")
def reference():
    """The folder of real assessments and other tools' results, which is not in the repository."""
    folder = Path(os.environ.get("YEARCLASS_REFERENCE", CHECKOUT.parent / "shared"))
    if not (folder / "data").is_dir():
        pytest.skip("no reference data: set YEARCLASS_REFERENCE to the folder that holds data/")
    return folder


@pytest.fixture(scope="session")
def tiny_fitted(tmp_path_factory):
    """The small age project with a converged fit. Copy it before changing anything in it."""
    folder = tiny_project(tmp_path_factory.mktemp("tiny"))
    yearclass.fit(folder)
    return folder


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    """The tests of one folder share their fits, so they go to one worker."""
    for item in items:
        item.add_marker(pytest.mark.xdist_group(item.path.parent.name))
