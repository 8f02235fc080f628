"""The measurements of `speed.py`. Each runs in a process of its own, and returns plain data."""

import json
import os
import resource
import sys
import tempfile
import time
from collections import Counter
from collections.abc import Callable, Sequence
from contextlib import suppress
from pathlib import Path
from typing import Any
from unittest.mock import patch

import numpy as np
import psutil
import stanli
from arviz_stats.base import array_stats
from speed_cases import REFERENCE

from yearclass import engines
from yearclass.engines import walk, warmup
from yearclass.engines.targets import standing
from yearclass.models import fitting
from yearclass.models.base import Model

QUANTILES = (0.025, 0.5, 0.975)


def _cpu() -> float:
    """CPU seconds of this process, its threads and its finished children."""
    children = resource.getrusage(resource.RUSAGE_CHILDREN)
    return time.process_time() + children.ru_utime + children.ru_stime


def _command(*arguments: str) -> dict[str, float]:
    """The seconds of one command, and the peak memory of all its processes together."""
    used, began, peak = sum(os.times()[2:4]), time.perf_counter(), 0
    with tempfile.TemporaryFile("w+") as said:
        command = [str(Path(sys.executable).with_name("yearclass")), *arguments]
        process = psutil.Popen(command, stdout=said, stderr=said)
        while process.poll() is None:
            with suppress(psutil.Error):
                family = [process, *process.children(recursive=True)]
                peak = max(peak, sum(member.memory_info().rss for member in family))
            time.sleep(0.05)
        if process.returncode:
            said.seek(0)
            raise RuntimeError(said.read())
    wall = time.perf_counter() - began
    return {"wall": wall, "cpu": sum(os.times()[2:4]) - used, "megabytes": peak / 1e6}


def commands(folder: Path, run: str, steps: Sequence[str]) -> dict[str, dict[str, float]]:
    """Each of these steps of a project's run, from the command line."""
    report = ["report", str(folder), "--run", run, "--renderer", "embedded", "--to"]
    arguments = {
        "fit": ["fit", str(folder), "--run", run],
        "html": [*report, "html"],
        "all": [*report, "html,docx,pdf,pptx"],
    }
    return {step: _command(*arguments[step]) for step in steps}


def fit(model: Model) -> dict[str, Any]:
    """One whole fit as the model's project sets it. Translating and compiling are not timed."""
    program = fitting.bind(model)
    program.log_density(np.zeros(program.n_free), jacobian=True)
    seconds: Counter[str] = Counter()
    returned: dict[str, list[Any]] = {}

    def watched(owner: Any, name: str) -> Any:
        original = getattr(owner, name)

        def wrapper(*arguments: Any, **keywords: Any) -> Any:
            began = _cpu()
            result = original(*arguments, **keywords)
            seconds[name] += _cpu() - began
            steps = int(result.stats["n_steps"].sum()) if name == "move" else result
            returned.setdefault(name, []).append(steps)
            return result

        return patch.object(owner, name, wrapper)

    began = _cpu()
    with (
        watched(engines, "find_mode"),
        watched(engines, "sample"),
        watched(warmup, "warm_up"),
        watched(walk.Walk, "move"),
    ):
        result = fitting.estimate(model, "mcmc", cores=1)
    whole, (chains,) = _cpu() - began, returned["sample"]
    draws = {name: result.samples(name) for name in model.parameters.free_names}
    values = np.stack([v for v in draws.values() if np.ptp(v) > 0], axis=-1)
    return {
        "seconds": {"whole": whole, **seconds},
        "gradients": sum(returned["move"]),
        "parameters": values.shape[-1],
        "chains": values.shape[0],
        "draws": values.shape[1],
        "divergences": int(chains.stats["diverging"].sum()),
        "notes": chains.notes,
        "rhat": standing(values, None).rhat,
        "bulk": float(array_stats.ess(values, 0, 1, method="bulk").min()),
        "tail": float(array_stats.ess(values, 0, 1, method="tail", prob=(0.05, 0.95)).min()),
        "quantiles": np.quantile(values, QUANTILES, axis=(0, 1)).tolist(),
        "errors": [
            array_stats.mcse(values, 0, 1, method="quantile", prob=share).tolist()
            for share in QUANTILES
        ],
    }


def _gradient_at_mode(model: Model) -> Callable[[], object]:
    values = fitting.values_of(fitting.estimate(model, "mode"))
    x = model.parameters.transform.unbounded(model.parameters.free_values(values), 1e-3)
    program, points = fitting.bind(model), np.tile(x, (10, 1))
    return lambda: program.log_densities(points, jacobian=True)


def _floor() -> Callable[[], object]:
    folder = REFERENCE / "speed"
    data = json.loads((folder / "hake_floor.json").read_text())
    program = stanli.Model(stan_file=folder / "hake_floor.stan", data=data)
    x = program.optimize(init=np.zeros(program.n_unconstrained)).unconstrained
    return lambda: [program.log_prob_grad(x) for _ in range(10)]


def gradients(models: dict[str, Model], with_floor: bool) -> dict[str, float]:
    """Microseconds for a gradient on the embedded engine: medians of rounds taken in turn."""
    tens = {name: _gradient_at_mode(model) for name, model in models.items()}
    if with_floor:
        tens["floor"] = _floor()
    times: dict[str, list[float]] = {name: [] for name in tens}
    for _ in range(100):
        for name, ten_gradients in tens.items():
            began = time.process_time()
            ten_gradients()
            times[name].append((time.process_time() - began) * 1e5)
    return {name: float(np.median(rounds)) for name, rounds in times.items()}
