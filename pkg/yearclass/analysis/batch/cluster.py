"""Jobs on a Dask cluster. They and their results travel as messages, so no disk is shared."""

from __future__ import annotations

import threading
import warnings
from collections.abc import Generator, Sequence
from functools import cache

from yearclass.analysis.batch.job import Allowance, Job, Outcome, digest
from yearclass.analysis.batch.process import Worker, failure, packed, unpacked
from yearclass.errors import YearclassError
from yearclass.files import checksum
from yearclass.resources import BUNDLED, VERSION

_CONNECT_SECONDS = 15
_own = threading.local()


@cache
def _installation() -> str:
    programs = sorted(checksum(file) for file in (BUNDLED / "stan").rglob("*.stan"))
    return f"{VERSION} with Stan programs {digest(programs)[:8]}"


def _do(installation: str, request: bytes) -> bytes:
    """On a Dask worker. Each of its threads has a process, so that they really run at once."""
    if installation != _installation():
        return failure(
            f"The cluster has yearclass {_installation()}, and this machine has {installation}. "
            "Install the same on both."
        )
    if not hasattr(_own, "worker"):
        _own.worker = Worker()
    return _own.worker.do(request)


class Cluster:
    """A client of a scheduler, which gives a lost worker's jobs to the others."""

    def __init__(self, address: str) -> None:
        try:
            from distributed import Client
        except ImportError:
            raise YearclassError(
                'A scheduler needs Dask. Install it with `pip install "yearclass[cluster]"`.'
            ) from None
        try:
            self._client = Client(address, timeout=_CONNECT_SECONDS, set_as_default=False)
        except (OSError, ValueError, TypeError, RuntimeError) as error:
            raise YearclassError(
                f"No Dask scheduler answered at {address} ({error}). Give the address that "
                "`dask scheduler` printed, such as tcp://host:8786."
            ) from None
        if not self._client.nthreads():
            message = f"The scheduler at {address} has no workers yet. The runs will wait for one."
            warnings.warn(message, stacklevel=2)

    def outcomes(self, jobs: Sequence[Job]) -> Generator[tuple[int, Outcome]]:
        """Each job's position and outcome, as it ends."""
        from distributed import as_completed

        futures = {
            self._client.submit(_do, _installation(), packed(job, Allowance()), pure=False): at
            for at, job in enumerate(jobs)
        }
        for future in as_completed(list(futures), loop=self._client.loop):
            try:
                outcome = unpacked(future.result())
            except Exception as error:
                outcome = f"The cluster could not finish it ({type(error).__name__}: {error})."
            yield futures.pop(future), outcome
            future.release()

    def close(self) -> None:
        """Leave the cluster running, and give up the jobs that have not begun."""
        self._client.close()
