"""Import an altered small model, and look at the project or at what refused it."""

import tomllib

import pytest

import yearclass
from support.casal_models import CASAL, CASAL2, write_model

_FILES = {"casal": CASAL, "casal2": CASAL2}


def imported(tmp_path, tool, changes=None, more=""):
    """The project, and its settings."""
    source = write_model(tmp_path / "source", _FILES[tool], changes, more)
    project = getattr(yearclass, f"import_{tool}")(source, tmp_path / "project")
    return project, tomllib.loads((project.folder / "assessment.toml").read_text("utf-8"))


def refusal(tmp_path, tool, changes=None, more=""):
    """The problems that stop the import, which must have written nothing."""
    with pytest.raises(yearclass.InputError) as caught:
        imported(tmp_path, tool, changes, more)
    assert not (tmp_path / "project").exists()
    return caught.value.problems


def text_at(problem):
    """The line that a problem names."""
    return problem.file.read_text("utf-8").split("\n")[problem.line - 1]
