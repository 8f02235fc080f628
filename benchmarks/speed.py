"""How long a posterior that can be trusted takes, against Stan's defaults.

    python benchmarks/speed.py

docs/speed.md has the method and the figures. The baselines take hours, so each measurement is kept
in benchmarks/.speed/ until its program, data or sampler changes, and a stopped run carries on.
"""

import argparse
import hashlib
import json
import multiprocessing
import re
import sys
import tempfile
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path
from typing import Any

import numpy as np
import speed_cases as cases
import speed_jobs as jobs

from yearclass import engines
from yearclass.engines.harness import harnessed
from yearclass.errors import YearclassError
from yearclass.files import replacing
from yearclass.models.base import Model, build
from yearclass.spec.project import Project

STORE = Path(__file__).resolve().parent / ".speed"
PAGE = STORE.parent.parent / "docs" / "speed.md"
STAN_DEFAULTS = {"metric": "diagonal", "warmup": 1000, "draws": 1000}
SHORT_FIT = {"warmup": 40, "draws": 500, "max_depth": 3}
"""For peak memory, which depends on the draws that are kept and not on how good they are."""

Result = dict[str, Any]


def digest(*models: Model) -> str:
    """Changes with the programs, their data and settings, and any strategy that tunes them."""
    parts: list[Any] = []
    for model in models:
        settings = model.project.spec.fit
        code = harnessed(model.program, engines.program_source(model.program))
        parts += [code, model.stan_data(), settings.model_dump(exclude_none=True)]
        if settings.metric is None:
            parts += [f.read_text() for f in sorted(Path(engines.__file__).parent.glob("*.py"))]
    text = json.dumps(parts, default=lambda array: array.tolist())
    return hashlib.sha256(text.encode()).hexdigest()[:12]


def measured(name: str, wanted: bool, job: Callable[..., Result], *arguments: Any) -> Result | None:
    """The stored result of this name. If there is none and it is `wanted`, it is measured now."""
    file = STORE / f"{name}.json"
    if wanted and not file.exists():
        print(f"Measuring {name}", file=sys.stderr)
        with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as fresh:
            result = fresh.submit(job, *arguments).result()
        with replacing(file) as scratch:
            scratch.write_text(json.dumps(result))
    return json.loads(file.read_text()) if file.exists() else None


def fitted(name: str, project: Project, wanted: bool, **settings: Any) -> Result | None:
    if not wanted and not any(STORE.glob(f"{name}-*")):
        return None
    model = build(project.changed({"fit": settings}))
    return measured(f"{name}-{digest(model)}", wanted, jobs.fit, model)


def table(title: str, rows: list[dict[str, Any]]) -> str:
    if not rows:
        return f"### {title}\n\nNot measured.\n"
    lines = [rows[0], ["---"] * len(rows[0]), *(row.values() for row in rows)]
    return f"### {title}\n\n" + "".join(f"| {' | '.join(map(str, cells))} |\n" for cells in lines)


def median(runs: list[Result], key: str) -> float:
    return float(np.median([run[key] for run in runs]))


def seconds(runs: list[Result], part: str) -> float:
    return float(np.median([run["seconds"][part] for run in runs]))


def rate(runs: list[Result], part: str) -> float:
    """The geometric mean over seeds of the least bulk ESS for each CPU second."""
    return float(np.exp(np.mean([np.log(run["bulk"] / run["seconds"][part]) for run in runs])))


def converged(run: Result) -> bool:
    return run["rhat"] <= 1.01 and min(run["bulk"], run["tail"]) >= 400


def quantile_gaps(ours: list[Result], baseline: list[Result]) -> np.ndarray:
    """The difference in each quantile of each parameter, in Monte Carlo standard errors."""
    means = [np.mean([run["quantiles"] for run in runs], axis=0) for runs in (ours, baseline)]
    variances = [
        np.mean(np.square([run["errors"] for run in runs]), axis=0) / len(runs)
        for runs in (ours, baseline)
    ]
    return np.abs(means[0] - means[1]) / np.sqrt(variances[0] + variances[1])


def runs_table(title: str, by_case: dict[str, list[Result]], part: str) -> str:
    rows = [
        {
            "Case": case,
            "Parameters": runs[0]["parameters"],
            "Seeds": len(runs),
            "Draws": f"{runs[0]['chains']} × {median(runs, 'draws'):.0f}",
            "Converged": sum(map(converged, runs)),
            "Divergences, most": max(run["divergences"] for run in runs),
            "Gradients": f"{median(runs, 'gradients'):,.0f}",
            "CPU s": f"{seconds(runs, part):.0f}",
            "Least ESS": f"{median(runs, 'bulk'):.0f}",
            "ESS a second": f"{rate(runs, part):.3g}",
        }
        for case, runs in by_case.items()
        if runs
    ]
    return table(title, rows)


def gains_table(
    ours: dict[str, list[Result]], baselines: dict[tuple[str, str], list[Result]]
) -> str:
    rows, gains = [], {}
    for (case, engine), baseline in baselines.items():
        if ours[case] and baseline:
            gain = rate(ours[case], "whole") / rate(baseline, "sample")
            gains.setdefault(engine, []).append(gain)
            gaps = quantile_gaps(ours[case], baseline)
            rows.append(
                {
                    "Case": case,
                    "Baseline's engine": engine,
                    "Gain in ESS a second": f"{gain:.1f}",
                    "Quantiles": gaps.size,
                    "Within 2 s.e.": f"{(gaps < 2).mean():.1%}",
                    "Largest gap, s.e.": f"{gaps.max():.1f}",
                }
            )
    return table("The defaults against the baseline", rows) + "".join(
        f"\nThe geometric mean of the {len(each)} gains over {engine} is "
        f"{np.exp(np.log(each).mean()):.1f}.\n"
        for engine, each in gains.items()
        if len(each) > 1
    )


def time_table(ours: dict[str, list[Result]]) -> str:
    rows = []
    for case, runs in ours.items():
        if runs:
            whole, mode, sample, warm_up = (
                sum(run["seconds"][part] for run in runs)
                for part in ("whole", "find_mode", "sample", "warm_up")
            )
            parts = {"Mode": mode, "Warm-up": warm_up, "Draws and checks": sample - warm_up}
            parts["Outputs and tables"] = whole - mode - sample
            shares = {name: f"{spent / whole:.0%}" for name, spent in parts.items()}
            peak = max(run["megabytes"] for run in runs)
            rows.append({"Case": case, **shares, "Peak MB": f"{peak:.0f}"})
    return table("Where the time goes", rows)


def scaling_table(projects: dict[str, Project], wanted: bool) -> str:
    models = {name: build(projects[name]) for name in (*cases.SIZES, "hake") if name in projects}
    name = f"gradients-{digest(*models.values())}"
    times = measured(name, wanted, jobs.gradients, models, "hake" in models)
    fits = {size: fitted(size, projects[size], wanted, **SHORT_FIT) for size in cases.SIZES}
    rows = [
        {
            "Years": cases.SIZES[size][0],
            "Data sets": cases.SIZES[size][1],
            "Parameters": models[size].parameters.transform.n_free,
            "Gradient, µs": f"{times[size]:.0f}",
            "Times the first": f"{times[size] / times['usual']:.1f}",
            "Peak MB": f"{fit['megabytes']:.0f}" if fit else "not measured",
        }
        for size, fit in fits.items()
        if times
    ]
    text = table("Growth with size", rows)
    if times and "floor" in times:
        text += (
            f"\nA gradient of hake takes {times['hake']:.0f} µs, and of the floor "
            f"{times['floor']:.0f} µs: {times['hake'] / times['floor']:.2f} times as long.\n"
        )
    return text


def main() -> None:
    known = [*cases.IMPORTED, *cases.EXAMPLES]
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--cases", nargs="+", choices=known, default=known)
    parser.add_argument("--seeds", type=int, default=10, help="seeds of the defaults to measure")
    parser.add_argument("--baseline-seeds", type=int, default=5, help="seeds of the baseline")
    parser.add_argument("--baseline-chains", type=int, default=4, help="chains for each seed")
    parser.add_argument("--no-scaling", action="store_true", help="leave out the simulated stocks")
    parser.add_argument("--write", action="store_true", help="put the tables in docs/speed.md")
    options = parser.parse_args()
    if not (cases.REFERENCE / "data").is_dir():
        print("The real stocks are left out: set YEARCLASS_REFERENCE to their folder.")
        options.cases = [case for case in options.cases if case not in cases.IMPORTED]
    try:
        best = engines.describe("cmdstan")["engine"]
    except YearclassError:
        best = "embedded"

    with tempfile.TemporaryDirectory() as work:
        names = (*options.cases, *([] if options.no_scaling else cases.SIZES))
        projects = {name: cases.project(name, Path(work) / name) for name in names}

        def runs(label: str, seeds: int, **settings: Any) -> dict[str, list[Result]]:
            """Seed by seed, so that a run that is stopped early has covered every case."""
            found: dict[str, list[Result]] = {case: [] for case in options.cases}
            for seed in range(1, max(10, seeds) + 1):
                for case in options.cases:
                    name = f"{case}-{label}-{seed}"
                    if run := fitted(name, projects[case], seed <= seeds, seed=seed, **settings):
                        found[case].append(run)
            return found

        ours = runs("defaults", options.seeds)
        scaling = [] if options.no_scaling else [scaling_table(projects, options.seeds > 0)]
        baselines = {}
        for engine in ("cmdstan", "embedded"):
            seeds = options.baseline_seeds if engine == best else 0
            settings = {"engine": engine, "chains": options.baseline_chains, **STAN_DEFAULTS}
            baselines |= {(c, engine): r for c, r in runs(engine, seeds, **settings).items()}

    tables = [
        gains_table(ours, baselines),
        runs_table("The defaults", ours, "whole"),
        runs_table("The baseline", {", ".join(k): r for k, r in baselines.items()}, "sample"),
        time_table(ours),
        *scaling,
    ]
    text = "\n".join(tables)
    print(text)
    if options.write:
        marked = re.compile(r"(?<=<!-- figures -->\n).*(?=<!-- end of figures -->)", re.DOTALL)
        page = marked.sub(lambda _: f"\n{text}\n", PAGE.read_text(encoding="utf-8"))
        with replacing(PAGE) as scratch:
            scratch.write_text(page, encoding="utf-8")


if __name__ == "__main__":
    main()
