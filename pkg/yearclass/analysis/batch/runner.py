"""Do the jobs whose results are not stored, and store each as it ends."""

from __future__ import annotations

import sys
from collections.abc import Mapping, Sequence
from contextlib import closing
from dataclasses import dataclass, field
from pathlib import Path
from typing import Self

from yearclass.analysis.batch.cluster import Cluster
from yearclass.analysis.batch.job import Job, Outcome
from yearclass.analysis.batch.local import Local, processors
from yearclass.errors import YearclassError
from yearclass.files import safe_name
from yearclass.results import storage
from yearclass.results.fit import Fit, extended


@dataclass(frozen=True)
class Done:
    """The outcomes of some jobs, by name, in the order of the jobs."""

    fits: dict[str, Fit] = field(default_factory=dict)
    failures: dict[str, str] = field(default_factory=dict)


def _stored(path: Path, job: Job) -> Fit | None:
    """A damaged result is only work to do again."""
    try:
        if storage.read_provenance(path).get("job_key") != job.key:
            return None
        fit = storage.load(path)
    except storage.Damaged:
        return None
    # Another command may have replaced the file between the two readings.
    return fit if fit.provenance.get("job_key") == job.key else None


class Batch:
    """Workers, for the length of a `with` block. Results do not depend on where they run."""

    def __init__(
        self, workers: int | None = None, scheduler: str | None = None, progress: bool = False
    ) -> None:
        """`workers` is how many processors to use. A `scheduler` is a Dask cluster's address."""
        if workers is not None and scheduler is not None:
            raise YearclassError("A cluster has its own workers. Give `workers` or `scheduler`.")
        if workers is not None and not (workers >= 1 and workers == int(workers)):
            raise YearclassError(f"{workers} workers cannot do the work. Give 1 or more.")
        self._progress = progress
        self._place = (
            Local(int(workers or processors()), progress)
            if scheduler is None
            else Cluster(scheduler)
        )

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        self._place.close()

    def say(self, text: str) -> None:
        """Tell of progress, if that was asked for."""
        if self._progress:
            print(text, file=sys.stderr, flush=True)

    def run(self, jobs: Mapping[Path, Sequence[Job]]) -> dict[Path, Done]:
        """The outcomes of each folder's jobs, whose results are kept in it. They begin in order."""
        paths = {
            folder / f"{safe_name(job.name)}.nc": job for folder, own in jobs.items() for job in own
        }
        outcomes: dict[Path, Outcome | None] = {p: _stored(p, job) for p, job in paths.items()}
        if todo := [path for path, outcome in outcomes.items() if outcome is None]:
            with closing(self._place.outcomes([paths[path] for path in todo])) as ending:
                for count, (at, outcome) in enumerate(ending, start=1):
                    path, job = todo[at], paths[todo[at]]
                    if isinstance(outcome, Fit):
                        outcome = extended(outcome, {}, job_key=job.key)
                        storage.save(outcome, path)
                    outcomes[path] = outcome
                    state = "" if isinstance(outcome, Fit) else " failed"
                    self.say(f"[{count}/{len(todo)}] {job.name}{state}")
        done = {folder: Done() for folder in jobs}
        for path, found in outcomes.items():
            if isinstance(found, Fit):
                done[path.parent].fits[paths[path].name] = found
            else:
                done[path.parent].failures[paths[path].name] = str(found)
        return done
