"""Copy a worked project."""

from __future__ import annotations

import shutil
from pathlib import Path

from yearclass.errors import YearclassError, suggest
from yearclass.files import new_folder
from yearclass.resources import BUNDLED
from yearclass.spec.project import SETTINGS_FILE


def example(name: str, folder: Path | str) -> Path:
    """Write "hake" (age), "whiting" (length) or "toothfish" (growth) into a new folder."""
    known = {
        file.parent.name: file.parent
        for file in sorted((BUNDLED / "examples").glob(f"*/{SETTINGS_FILE}"))
    }
    if name not in known:
        raise YearclassError(f'There is no example "{name}". {suggest(name, known)}')
    made_here = shutil.ignore_patterns("results", "report", "__pycache__", "*.zip")
    with new_folder(Path(folder)) as scratch:
        shutil.copytree(
            known[name],
            scratch,
            ignore=made_here,
            copy_function=shutil.copyfile,
            dirs_exist_ok=True,
        )
    return Path(folder)
