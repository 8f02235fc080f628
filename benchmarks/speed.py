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

import speed_cases as cases
import speed_jobs as jobs
import speed_tables as tables
from speed_tables import Result

from yearclass import engines
from yearclass.errors import YearclassError
from yearclass.files import replacing
from yearclass.models.base import Model, build
from yearclass.spec.project import Project

STORE = Path(__file__).resolve().parent / ".speed"
PAGE = STORE.parent.parent / "docs" / "speed.md"
ENGINES = ("embedded", "cmdstan")
STAN_DEFAULTS = {"metric": "diagonal", "warmup": 1000, "draws": 1000}
PACKAGE = Path(engines.__file__).parent.parent


def digest(*models: Model) -> str:
    """Changes with the programs, their data and settings, and any strategy that tunes them."""
    parts: list[Any] = [engines.describe("embedded"), (PACKAGE / "engines/harness.py").read_text()]
    for model in models:
        settings = model.project.spec.fit
        code = engines.program_source(model.program)
        parts += [code, model.stan_data(), settings.model_dump(exclude_none=True)]
        if settings.metric is None:
            parts += [f.read_text() for f in sorted((PACKAGE / "engines").glob("*.py"))]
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


def commanded(name: str, project: Project, wanted: bool, *steps: str) -> Result | None:
    """The cost of the commands as a user runs them, which any change to the package may alter."""
    code = b"".join(file.read_bytes() for file in sorted(PACKAGE.rglob("*.py")))
    name = f"{name}-commands-{digest(build(project))}-{hashlib.sha256(code).hexdigest()[:12]}"
    return measured(name, wanted, jobs.commands, project.folder, project.run, steps)


def scaling(projects: dict[str, Project], wanted: bool) -> str:
    models = {name: build(projects[name]) for name in (*cases.SIZES, "hake") if name in projects}
    name = f"gradients-{digest(*models.values())}"
    times = measured(name, wanted, jobs.gradients, models, "hake" in models)
    runs = {size: commanded(size, projects[size], wanted, "fit") for size in cases.SIZES}
    fits = {size: run["fit"] for size, run in runs.items() if run}
    if not times or len(fits) < len(runs):
        return tables.table("Growth with size", [])
    return tables.scaling_table(cases.SIZES, times, fits)


def main() -> None:
    known = [*cases.IMPORTED, *cases.EXAMPLES]
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--cases", nargs="+", choices=known, default=known)
    parser.add_argument("--seeds", type=int, default=10, help="seeds of the defaults to measure")
    parser.add_argument("--baseline-seeds", type=int, default=5, help="seeds of the baseline")
    parser.add_argument("--baseline-chains", type=int, default=4, help="chains for each seed")
    parser.add_argument("--baseline-engine", choices=ENGINES, help="CmdStan's if it is found")
    parser.add_argument("--no-commands", action="store_true", help="leave out fit and report")
    parser.add_argument("--no-scaling", action="store_true", help="leave out the simulated stocks")
    parser.add_argument("--write", action="store_true", help="put the tables in docs/speed.md")
    options = parser.parse_args()
    if not (cases.REFERENCE / "data").is_dir():
        print("The real stocks are left out: set YEARCLASS_REFERENCE to their folder.")
        options.cases = [case for case in options.cases if case not in cases.IMPORTED]
    try:
        best = options.baseline_engine or engines.describe("cmdstan")["engine"]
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
        wanted = options.seeds > 0
        sizes = [] if options.no_scaling else [scaling(projects, wanted)]
        timed = {
            case: run
            for case in ([] if options.no_commands else options.cases)
            if (run := commanded(case, projects[case], wanted, "fit", "html", "all"))
        }
        baselines = {}
        for engine in ENGINES:
            seeds = options.baseline_seeds if engine == best else 0
            settings = {"engine": engine, "chains": options.baseline_chains, **STAN_DEFAULTS}
            baselines |= {(c, engine): r for c, r in runs(engine, seeds, **settings).items()}

    failed = tables.failures({", ".join(key): runs for key, runs in baselines.items()})
    baselines = {key: tables.mixed(runs) for key, runs in baselines.items()}
    quickest = {case: baselines[case, "embedded"] or baselines[case, "cmdstan"] for case in ours}
    labelled = {", ".join(key): runs for key, runs in baselines.items()}
    parts = [
        tables.gains_table(ours, baselines),
        tables.runs_table("The defaults", ours, "whole") + tables.verdicts(ours),
        tables.runs_table("The baseline", labelled, "sample") + failed,
        tables.time_table(ours),
        tables.commands_table(timed, quickest),
        *sizes,
    ]
    text = "\n".join(parts)
    print(text)
    if options.write:
        marked = re.compile(r"(?<=<!-- figures -->\n).*(?=<!-- end of figures -->)", re.DOTALL)
        page = marked.sub(lambda _: f"\n{text}\n", PAGE.read_text(encoding="utf-8"))
        with replacing(PAGE) as scratch:
            scratch.write_text(page, encoding="utf-8")


if __name__ == "__main__":
    main()
