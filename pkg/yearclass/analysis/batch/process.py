"""A process of its own for jobs, so that a crash takes nothing else with it.

`multiprocessing` would import the user's script again in each worker, which runs it again unless
it has a `__main__` guard, and which cannot be done at all from R. This starts a plain interpreter.
"""

from __future__ import annotations

import os
import pickle
import queue
import signal
import subprocess
import sys
import threading
from contextlib import suppress
from typing import IO, Any

from yearclass.analysis.batch.job import Allowance, Job, Outcome, execute

_SERVE = f"from {__name__} import serve; serve()"
# In a group of its own a worker is spared Ctrl-C, which its parent deals with.
_APART: dict[str, Any] = {"process_group": 0}
if sys.platform == "win32":
    _APART = {"creationflags": subprocess.CREATE_NEW_PROCESS_GROUP}


def _send(stream: IO[bytes], message: bytes) -> None:
    stream.write(len(message).to_bytes(8) + message)
    stream.flush()


def _receive(stream: IO[bytes]) -> bytes:
    header = stream.read(8)
    message = stream.read(int.from_bytes(header))
    if len(header) < 8 or len(message) < int.from_bytes(header):
        raise EOFError
    return message


def packed(job: Job, allowance: Allowance) -> bytes:
    """A job as a worker takes it."""
    return pickle.dumps((job, allowance))


def unpacked(reply: bytes) -> Outcome:
    """What a worker gave back."""
    return pickle.loads(reply)


def failure(reason: str) -> bytes:
    """The reply that stands for a job that could not be done."""
    return pickle.dumps(reason)


def _end_group(leader: int) -> None:
    """A worker and any CmdStan that it started."""
    with suppress(OSError):
        if sys.platform == "win32":
            os.kill(leader, signal.SIGTERM)
        else:
            os.killpg(leader, signal.SIGKILL)


def serve() -> None:
    """Do the jobs that come on the standard input, and end as soon as that closes."""
    requests, replies = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    # Nothing that a library prints or reads may touch the messages.
    os.dup2(2, 1)
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    waiting: queue.SimpleQueue[bytes] = queue.SimpleQueue()

    def listen() -> None:
        with suppress(EOFError, OSError):
            while True:
                waiting.put(_receive(requests))
        _end_group(os.getpid())
        os._exit(0)

    threading.Thread(target=listen, daemon=True).start()
    with suppress(BrokenPipeError):
        while True:
            _send(replies, pickle.dumps(execute(*pickle.loads(waiting.get()))))


class Worker:
    """Starts when it is first given a job, and again after a crash. One thread may use it."""

    def __init__(self) -> None:
        self._process: subprocess.Popen[bytes] | None = None
        self._lock = threading.Lock()
        self._closed = False

    def _started(self) -> subprocess.Popen[bytes]:
        with self._lock:
            if self._closed:
                raise OSError("the batch was stopped")
            if self._process is None:
                # -P keeps the working folder, which may be a colleague's project, off the path.
                path = os.pathsep.join(filter(None, sys.path))
                self._process = subprocess.Popen(
                    [sys.executable, "-P", "-c", _SERVE],
                    stdin=subprocess.PIPE,
                    stdout=subprocess.PIPE,
                    env=os.environ | {"PYTHONPATH": path},
                    **_APART,
                )
            return self._process

    def do(self, request: bytes) -> bytes:
        """The reply to a `packed` job."""
        try:
            process = self._started()
        except OSError as error:
            return failure(f"No process could be started for it ({error}).")
        assert process.stdin and process.stdout
        try:
            _send(process.stdin, request)
            return _receive(process.stdout)
        except (EOFError, OSError, ValueError):
            self._stop()
            return failure(
                f"Its process ended with status {process.returncode}. If memory ran out, use "
                "fewer workers."
            )

    def _stop(self) -> None:
        with self._lock:
            process, self._process = self._process, None
            if process is not None:
                _end_group(process.pid)
                with suppress(OSError), process:
                    pass

    def close(self) -> None:
        """End the process at once, from any thread."""
        self._closed = True
        self._stop()
