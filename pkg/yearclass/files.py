"""Writing that loses nothing: whole files or none, and never over a user's folder."""

from __future__ import annotations

import hashlib
import os
import re
import shutil
import uuid
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from yearclass.errors import YearclassError


def _scratch_name(target: Path) -> Path:
    return target.with_name(f".{uuid.uuid4().hex}.partial")


def _cannot_write(target: Path, error: OSError) -> YearclassError:
    return YearclassError(
        f"{target}: could not be written ({error.strerror or error}). What was there before is "
        "unchanged. Free some space or check the folder's permissions, and try again."
    )


@contextmanager
def replacing(target: Path) -> Iterator[Path]:
    """Give a scratch path that becomes `target` in one step, if the block succeeds."""
    scratch = _scratch_name(target)
    try:
        target.parent.mkdir(parents=True, exist_ok=True)
        try:
            yield scratch
            with scratch.open("rb+") as written:
                os.fsync(written.fileno())
            scratch.replace(target)
        finally:
            scratch.unlink(missing_ok=True)
    except OSError as error:
        raise _cannot_write(target, error) from error


@contextmanager
def new_folder(target: Path) -> Iterator[Path]:
    """Give a scratch folder whose contents become `target`, which must be absent or empty."""
    if target.exists() and (not target.is_dir() or any(target.iterdir())):
        raise YearclassError(
            f"{target} already exists and is not empty, so nothing was written. "
            "Choose another folder, or move that one away."
        )
    scratch = _scratch_name(target.resolve())
    try:
        scratch.mkdir(parents=True)
        yield scratch
        if target.exists():
            # It may be someone's working directory, so it is filled and not replaced.
            for entry in scratch.iterdir():
                entry.replace(target / entry.name)
        else:
            scratch.replace(target)
    except OSError as error:
        raise _cannot_write(target, error) from error
    finally:
        shutil.rmtree(scratch, ignore_errors=True)


def checksum(path: Path) -> str:
    """The SHA-256 of a file, in hexadecimal."""
    with path.open("rb") as stream:
        return hashlib.file_digest(stream, "sha256").hexdigest()


def safe_name(label: str) -> str:
    """A file name for a user's label: never a path, and distinct for distinct labels.

    A label that needs changing gets a digest. So does one with capitals, since some file
    systems ignore case.
    """
    plain = re.sub(r"[^A-Za-z0-9_-]+", "_", label).strip("_")[:60]
    if label and plain == label.lower():
        return label
    return f"{plain}-{hashlib.sha256(label.encode()).hexdigest()[:6]}".lstrip("-")
