"""Jobs on this machine."""

from __future__ import annotations

import os
import queue
from collections.abc import Generator, Sequence
from concurrent.futures import FIRST_COMPLETED, ThreadPoolExecutor, wait

from yearclass.analysis.batch.job import Allowance, Job, Outcome, execute
from yearclass.analysis.batch.process import Worker, packed, unpacked

_WAKE_SECONDS = 0.25


def processors() -> int:
    """How many this process may use."""
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


class Local:
    """A pool of processes. A lone job is done in this process, and its chains share the cores."""

    def __init__(self, workers: int, progress: bool) -> None:
        self._workers = [Worker() for _ in range(workers)]
        self._progress = progress

    def outcomes(self, jobs: Sequence[Job]) -> Generator[tuple[int, Outcome]]:
        """Each job's position and outcome, as it ends."""
        at_once = min(len(self._workers), len(jobs))
        cores = len(self._workers) // at_once
        if at_once == 1:
            for at, job in enumerate(jobs):
                yield at, execute(job, Allowance(cores, self._progress))
            return
        idle: queue.SimpleQueue[Worker] = queue.SimpleQueue()
        for worker in self._workers[:at_once]:
            idle.put(worker)

        def do(request: bytes) -> bytes:
            worker = idle.get()
            try:
                return worker.do(request)
            finally:
                idle.put(worker)

        threads = ThreadPoolExecutor(at_once)
        try:
            futures = {
                threads.submit(do, packed(job, Allowance(cores))): at for at, job in enumerate(jobs)
            }
            while futures:
                # Ctrl-C does not end a wait that has no timeout, on Windows or under Polars.
                for future in wait(futures, _WAKE_SECONDS, FIRST_COMPLETED).done:
                    yield futures.pop(future), unpacked(future.result())
        finally:
            threads.shutdown(wait=False, cancel_futures=True)

    def close(self) -> None:
        """End every process, whatever it is doing."""
        for worker in self._workers:
            worker.close()
