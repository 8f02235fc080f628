"""Fixtures that every part of the suite shares."""

import os
from pathlib import Path

import pytest

CHECKOUT = Path(__file__).resolve().parent.parent


@pytest.fixture(scope="session")
def reference():
    """The folder of real assessments and other tools' results, which is not in the repository."""
    folder = Path(os.environ.get("YEARCLASS_REFERENCE", CHECKOUT.parent / "shared"))
    if not (folder / "data").is_dir():
        pytest.skip("no reference data: set YEARCLASS_REFERENCE to the folder that holds data/")
    return folder
