"""Check an archive: that it is as it was written, and that its runs can be repeated."""

from __future__ import annotations

import hashlib
import json
import tempfile
import zipfile
import zlib
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any

import numpy as np
import polars as pl

from yearclass.analysis.inquiry import study_path
from yearclass.errors import InputError, Problem, YearclassError
from yearclass.results import storage
from yearclass.results.fit import Fit
from yearclass.workflow.archive import CHECKSUMS, FORMAT, RECORD
from yearclass.workflow.fitting import fit
from yearclass.workflow.studies import perform

_RELATIVE, _ABSOLUTE = 1e-6, 1e-9
"""How far a repeated number may be from the archived one."""
_COLUMNS: dict[str, Any] = {
    **dict.fromkeys(["run", "method"], pl.String),
    **dict.fromkeys(["seed", "numbers"], pl.Int64),
    "same": pl.Boolean,
    "difference": pl.String,
}


def _top_folder(zipped: zipfile.ZipFile) -> str:
    """The folder that holds everything, once every checksum has been found to be right."""
    top = min((n for n in zipped.namelist() if n.endswith(f"/{CHECKSUMS}")), key=len)
    top = top.removesuffix(CHECKSUMS)
    lines = zipped.read(top + CHECKSUMS).decode().split("\n")[:-1]
    expected = {top + line[66:]: line[:64] for line in lines}
    faults = dict.fromkeys(expected.keys() - zipped.namelist(), "is missing")
    for entry in zipped.infolist():
        if entry.is_dir() or entry.filename == top + CHECKSUMS:
            continue
        digest = hashlib.sha256()
        with zipped.open(entry) as stream:
            while block := stream.read(2**20):
                digest.update(block)
        if entry.filename not in expected:
            faults[entry.filename] = "has been added"
        elif digest.hexdigest() != expected[entry.filename]:
            faults[entry.filename] = "has been changed"
    if faults:
        remedy = "Get a new copy of the archive."
        raise InputError(
            *(
                Problem(f"{name} {faults[name]}.", remedy, zipped.filename)
                for name in sorted(faults)
            )
        )
    return top


def _repeat(folder: Path, facts: Mapping[str, Any]) -> Path:
    """Do a run or a study again, and give the file of its results."""
    run, method = facts["run"], facts["method"]
    if "study" in facts:
        perform(folder, facts["study"], run, facts["given"], whole=True)
        return study_path(folder, run, facts["study"])
    at = None
    if method == "evaluated":
        at = "start" if facts["at"] is None else facts["at"]
    fit(folder, run, mode=method == "mode", at=at, engine=facts["engine"], seed=facts["seed"])
    return storage.run_path(folder, run)


def _differences(kept: Fit, again: Fit) -> Iterator[str]:
    """The first unequal value in each column of each table."""
    for name, table in kept.tables.items():
        other = again.tables.get(name)
        if other is None or (other.schema, other.height) != (table.schema, table.height):
            yield f"{name}: the rows or columns are not the same"
            continue
        for old, new in zip(table, other, strict=True):
            if old.dtype.is_float():
                equal = np.isclose(new, old, _RELATIVE, _ABSOLUTE, equal_nan=True)
            else:
                equal = new.eq_missing(old).to_numpy()
            if not equal.all():
                row = int(np.argmin(equal))
                yield f"{name}, row {row + 1}, {old.name}: {old[row]} is now {new[row]}"


def _rerun(zipped: zipfile.ZipFile, top: str, records: list[dict[str, Any]]) -> None:
    """Add to each record how it compares with a fit made from the inputs alone."""
    with tempfile.TemporaryDirectory(prefix="yearclass-") as scratch:
        results = (f"{top}results/", f"{top}record/")
        zipped.extractall(scratch, [n for n in zipped.namelist() if not n.startswith(results)])
        folder = next(Path(scratch).iterdir())
        for facts in records:
            again = storage.load(_repeat(folder, facts))
            kept = storage.load(Path(zipped.extract(top + facts["file"], Path(scratch, ".kept"))))
            difference = next(_differences(kept, again), None)
            columns = [column for table in kept.tables.values() for column in table]
            facts["numbers"] = sum(c.count() for c in columns if c.dtype.is_numeric())
            facts |= {"same": difference is None, "difference": difference}


def verify_archive(path: Path | str, rerun: bool = False) -> pl.DataFrame:
    """Check every checksum in an archive, and list its runs and studies.

    With `rerun`, each is done again from the archive's inputs, and `same` says whether every value
    in every table agrees. Only the installed yearclass is run, and nothing from the archive.
    """
    try:
        with zipfile.ZipFile(path) as zipped:
            top = _top_folder(zipped)
            record = json.loads(zipped.read(top + RECORD))
            version, records = record["format"], record["runs"]
    except OSError as error:
        message = f"{path} could not be read ({error.strerror}). Name the archive's zip file."
        raise YearclassError(message) from error
    except (zipfile.BadZipFile, zlib.error, EOFError, KeyError, ValueError, RuntimeError) as error:
        message = f"{path} is damaged, or is not a yearclass archive. Get a new copy of it."
        raise YearclassError(message) from error
    if version > FORMAT:
        raise YearclassError(f"{path} was written by a later release. Upgrade yearclass.")
    if rerun:
        with zipfile.ZipFile(path) as zipped:
            _rerun(zipped, top, records)
    return pl.DataFrame([{key: facts.get(key) for key in _COLUMNS} for facts in records], _COLUMNS)
