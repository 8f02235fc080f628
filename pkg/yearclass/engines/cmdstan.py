"""The CmdStan engine: the program compiled to C++, and run as a process.

CmdStanPy finds CmdStan and compiles. The executable is then called directly, because CmdStanPy
evaluates only one point to a process, and generates quantities only for a fit of its own.
"""

from __future__ import annotations

import json
import re
import subprocess
import tempfile
import threading
from collections.abc import Iterator, Mapping
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import cmdstanpy
import numpy as np

from yearclass.engines.compilation import executable, find_cmdstan
from yearclass.engines.program import Advance, Program, Run, Transitions
from yearclass.errors import YearclassError

_POINTS_AT_ONCE = 50
"""Each holds three files open, and some systems allow a process only 256."""


class CmdStanProgram(Program):
    """A program run by CmdStan. Every call starts a process, so evaluate points in batches."""

    def __init__(self, name: str, source: str, data: Mapping[str, Any]) -> None:
        super().__init__(name, source, data)
        self._executable = executable(name, self._code)

    @staticmethod
    def versions() -> dict[str, str]:
        return {"cmdstan": find_cmdstan()[1], "cmdstanpy": cmdstanpy.__version__}

    def climb(self, x: np.ndarray, jacobian: bool) -> np.ndarray:
        with self._folder(self._json(jacobian)) as folder:
            start = folder.write("start.json", {"engine_u": x.tolist()})
            method = ["optimize", "iter=1000", "algorithm=lbfgs", "history_size=30"]
            # A failed line search is reported as an error, but still writes the point reached.
            call = folder.call([*method, f"init={start}"])
        if not len(call.rows):
            return x
        return call.rows[-1, call.names.index("engine_u.1") :][: self.n_free]

    def run(self, run: Run, advance: Advance | None) -> Transitions:
        data = self._json(jacobian=True, warp=run.warp)
        with self._folder(data) as folder, ThreadPoolExecutor(run.cores) as pool:
            metric = folder.write("metric.json", {"inv_metric": run.covariance.tolist()})

            def chain(number: int) -> _Call:
                start = folder.write(
                    f"start{number}.json", {"engine_u": run.starts[number].tolist()}
                )
                arguments = [*_sampler(run, metric), f"id={number + 1}", f"init={start}"]
                return folder.call(arguments, run.seed, f"chain{number}.csv", advance)

            try:
                calls = list(pool.map(chain, range(len(run.starts))))
            finally:
                folder.stop()
        for call in calls:
            if len(call.rows) != run.warmup + run.draws:
                raise self._failure("sample", call)
        names, rows = calls[0].names, np.stack([call.rows for call in calls])
        x = rows[..., names.index("engine_u.1") :][..., : self.n_free]
        return Transitions.from_columns(x, names, rows)

    def _evaluate(self, xs: np.ndarray, jacobian: bool) -> tuple[np.ndarray, np.ndarray]:
        with self._folder(self._json(jacobian)) as folder:
            rows = self._log_prob(folder, xs)
        return rows[:, 0], rows[:, 1:]

    def _log_prob(self, folder: _Folder, xs: np.ndarray) -> np.ndarray:
        """The log density then the gradient in each row, or NaN where the program rejects."""
        rows = np.full((len(xs), 1 + xs.shape[1]), np.nan)
        waiting = np.flatnonzero(np.isfinite(xs).all(axis=1))
        header = ",".join(f"engine_u.{index + 1}" for index in range(xs.shape[1]))
        # CmdStan scrambles a JSON array of several points, so they go as CSV.
        points = folder.path / "points.csv"
        while waiting.size:
            np.savetxt(points, xs[waiting], "%.17g", ",", header=header, comments="")
            call = folder.call(["log_prob", f"constrained_params={points.name}"])
            if not call.names:
                raise self._failure("evaluate", call)
            if len(call.rows):
                rows[waiting[: len(call.rows)]] = call.rows
            # CmdStan stops at a point that the program rejects, so go on from the next.
            waiting = waiting[len(call.rows) + 1 :]
        return rows

    def _generate(self, xs: np.ndarray) -> tuple[list[str], np.ndarray]:
        # CmdStan's `generate_quantities` leaves out the transformed parameters, so each point
        # starts a chain that stays where it is. One rejected start would stop its whole batch.
        with self._folder(self._json(jacobian=False, outputs=True)) as folder:
            accepted = np.flatnonzero(np.isfinite(self._log_prob(folder, xs)[:, 0]))
            if not accepted.size:
                raise self._failure("compute the outputs of", next(folder.stay_at(xs[:1])))
            calls = folder.stay_at(xs[accepted])
            for position, call in zip(accepted, calls, strict=True):
                if len(call.rows) != 1:
                    raise self._failure("compute the outputs of", call)
                if position == accepted[0]:
                    names, rows = call.names, np.full((len(xs), len(call.names)), np.nan)
                rows[position] = call.rows[0]
        first = names.index("engine_u.1")
        return names[first:], rows[:, first:]

    @contextmanager
    def _folder(self, data: str) -> Iterator[_Folder]:
        with tempfile.TemporaryDirectory(prefix="yearclass-") as path:
            (Path(path) / "data.json").write_text(data, encoding="utf-8")
            yield _Folder(self._executable, Path(path))

    def _failure(self, verb: str, call: _Call) -> YearclassError:
        return YearclassError(f"CmdStan could not {verb} the {self.name} model: {call.last_words}")


def _sampler(run: Run, metric: str) -> list[str]:
    adapt = ["adapt", f"engaged={int(run.warmup > 0)}", f"delta={run.target_accept}"]
    return [
        *["sample", f"num_warmup={run.warmup}", f"num_samples={run.draws}", "save_warmup=1"],
        *adapt,
        *["algorithm=hmc", "engine=nuts", f"max_depth={run.max_depth}"],
        f"metric={'dense_e' if run.covariance.ndim == 2 else 'diag_e'}",
        f"metric_file={metric}",
        f"stepsize={run.step_size!r}",
    ]


class _Call:
    """What one process left: the table in its CSV file, and the end of what it printed."""

    def __init__(self, csv: Path, printed: list[str]) -> None:
        text = csv.read_text(encoding="utf-8") if csv.is_file() else ""
        lines = [line for line in text.splitlines() if line and not line.startswith("#")]
        self.names = lines[0].split(",") if lines else []
        self.rows = np.empty((0, len(self.names)))
        if len(lines) > 1:
            self.rows = np.loadtxt(lines[1:], delimiter=",", ndmin=2)
        self.last_words = " ".join([line.strip() for line in printed if line.strip()][-4:])


class _Folder:
    """A working folder that holds the data, and the processes that run in it."""

    def __init__(self, program: Path, path: Path) -> None:
        self.path = path
        self._program = program
        self._processes: list[subprocess.Popen[str]] = []
        self._stopped = False
        self._lock = threading.Lock()

    def write(self, name: str, content: dict[str, Any]) -> str:
        (self.path / name).write_text(json.dumps(content), encoding="utf-8")
        return name

    def stay_at(self, xs: np.ndarray) -> Iterator[_Call]:
        """For each point, a chain of one draw that does not move from it."""
        for first in range(0, len(xs), _POINTS_AT_ONCE):
            batch = xs[first : first + _POINTS_AT_ONCE]
            tags = [f"_{number + 1}" for number in range(len(batch))] if len(batch) > 1 else [""]
            for tag, x in zip(tags, batch, strict=True):
                self.write(f"point{tag}.json", {"engine_u": x.tolist()})
                (self.path / f"out{tag}.csv").unlink(missing_ok=True)
            method = ["sample", "num_samples=1", "algorithm=fixed_param", f"num_chains={len(tags)}"]
            said = self.call([*method, "init=point.json"]).last_words
            yield from (_Call(self.path / f"out{tag}.csv", [said]) for tag in tags)

    def call(
        self, method: list[str], seed: int = 1, csv: str = "out.csv", advance: Advance | None = None
    ) -> _Call:
        (self.path / csv).unlink(missing_ok=True)
        command = [str(self._program), *method, "data", "file=data.json", "random", f"seed={seed}"]
        command += ["output", f"file={csv}", "sig_figs=17", "refresh=10"]
        with self._lock:
            if self._stopped:
                return _Call(self.path / csv, [])
            process = subprocess.Popen(
                command,
                cwd=self.path,
                stdout=subprocess.PIPE,
                stderr=subprocess.STDOUT,
                text=True,
                errors="replace",
            )
            self._processes.append(process)
        printed, reached = [], 0
        with process:
            try:
                for line in process.stdout or ():
                    printed.append(line)
                    if advance and (iteration := re.match(r"Iteration: +(\d+)", line)):
                        advance(int(iteration[1]) - reached)
                        reached = int(iteration[1])
            except BaseException:
                process.kill()
                raise
        return _Call(self.path / csv, printed)

    def stop(self) -> None:
        """End the processes that still run, and start no more."""
        with self._lock:
            self._stopped = True
            for process in self._processes:
                process.kill()
