"""Everything that a project asks for, redoing only what has changed."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import polars as pl

from yearclass.analysis.batch import Batch
from yearclass.analysis.health import verdict
from yearclass.analysis.inquiry import Inquiry, Outcomes, carry_out
from yearclass.errors import YearclassError, suggest
from yearclass.models.base import Model
from yearclass.models.provenance import is_current
from yearclass.results import storage
from yearclass.results.fit import Fit
from yearclass.spec.project import BASE, Project
from yearclass.workflow import runs
from yearclass.workflow.checking import prepare
from yearclass.workflow.studies import STUDIES, fit_run

_SCENARIOS = "scenarios"
_COLUMNS = dict.fromkeys(("run", "task", "outcome", "warnings"), pl.String)


@dataclass(frozen=True)
class Ran:
    """What `run` did."""

    tasks: pl.DataFrame
    """`run`, `task`, `outcome` (done, unchanged, incomplete or failed) and `warnings`."""
    base: Fit
    """The base's fit."""
    reports: list[Path]
    """The documents that were written."""

    @property
    def failed(self) -> bool:
        """Whether anything that was asked for is missing."""
        return bool(self.tasks["outcome"].is_in(["failed", "incomplete"]).any())


def _selection(project: Project, only: Sequence[str] | str | None) -> set[str] | None:
    if not only:
        return None
    names = {
        n.strip() for part in ([only] if isinstance(only, str) else only) for n in part.split(",")
    }
    known = [BASE, _SCENARIOS, *STUDIES, *project.spec.scenario]
    for name in sorted(names - set(known)):
        raise YearclassError(f'There is no run or study "{name}". {suggest(name, known)}')
    return names | set(project.spec.scenario if _SCENARIOS in names else ())


class _Work:
    """The base, then the scenarios beside the base's studies, then the scenarios' studies."""

    def __init__(self, project: Project, only: set[str] | None) -> None:
        self._project, self._only = project, only
        models, asked = prepare(project)
        self._models = {model.project.run: model for model in models}
        self._inquiries = [i for i in asked if only is None or i.study.name in only]
        unasked = (only or set()) - {i.study.name for i in asked if i.run == BASE}
        self._inquiries += [Inquiry(STUDIES[name], project) for name in STUDIES if name in unasked]
        self.rows: list[dict[str, Any]] = []

    def _record(self, run: str, task: str, outcome: str, warnings: Sequence[str]) -> None:
        self.rows.append(dict(zip(_COLUMNS, (run, task, outcome, " ".join(warnings)), strict=True)))

    def _record_fit(self, run: str, outcome: str, fit: Fit) -> Fit:
        self._record(run, "fit", outcome, [finding.text for finding in verdict(fit).findings])
        return fit

    def _is_chosen(self, run: str) -> bool:
        return self._only is None or run in self._only

    def _kept(self, model: Model) -> Fit | None:
        """The stored fit if it will do. For a run that was not chosen, any of its model will."""
        run, fit = model.project.run, runs.standing_fit(model)
        if fit and self._is_chosen(run):
            current = is_current(fit.provenance, model, model.project.spec.fit.method)
            return self._record_fit(run, "unchanged", fit) if current else None
        return fit

    def _pending(self, fits: dict[str, Fit]) -> dict[Inquiry, Fit]:
        pending = {}
        for inquiry in (inquiry for inquiry in self._inquiries if inquiry.run in fits):
            if stored := inquiry.stored():
                self._record(
                    inquiry.run, inquiry.study.name, "unchanged", stored.provenance["warnings"]
                )
            else:
                pending[inquiry] = fits[inquiry.run]
        return pending

    def _record_studies(self, outcomes: Outcomes) -> None:
        for inquiry, found in outcomes.studies.items():
            outcome = "incomplete" if found.provenance["failed"] else "done"
            self._record(inquiry.run, inquiry.study.name, outcome, found.provenance["warnings"])
        for inquiry, reason in outcomes.failures.items():
            self._record(inquiry.run, inquiry.study.name, "failed", [reason])

    def do(self, batch: Batch) -> Fit:
        """Do it all, and give the base's fit."""
        models = dict(self._models)
        model = models.pop(BASE)
        if (base := self._kept(model)) is None:
            batch.say("Fitting the base")
            base = self._record_fit(BASE, "done", fit_run(self._project, model, batch))
        fits = {run: fit for run, other in models.items() if (fit := self._kept(other))}
        jobs = [
            runs.run_job(other, runs.carried_over(model, base, other))
            for run, other in models.items()
            if run not in fits and self._is_chosen(run)
        ]
        folder = storage.run_path(self._project.folder, BASE).parent
        outcomes = carry_out(self._pending({BASE: base}), batch, {folder: jobs})
        self._record_studies(outcomes)
        for run, fit in outcomes.others[folder].fits.items():
            fits[run] = self._record_fit(run, "done", fit)
        for run, reason in outcomes.others[folder].failures.items():
            self._record(run, "fit", "failed", [reason])
        self._record_studies(carry_out(self._pending(fits), batch))
        return base

    def tasks(self) -> pl.DataFrame:
        """What has been done, by run and then by task."""
        runs_in_order, tasks = list(self._models), ["fit", *STUDIES]
        rows = sorted(
            self.rows, key=lambda r: (runs_in_order.index(r["run"]), tasks.index(r["task"]))
        )
        return pl.DataFrame(rows, _COLUMNS)


def run(
    project: Path | str,
    *,
    only: Sequence[str] | str | None = None,
    workers: int | None = None,
    scheduler: str | None = None,
    report: bool = True,
    to: Sequence[str] | str | None = None,
    progress: bool = False,
) -> Ran:
    """Fit the base and its scenarios, do the studies that the project asks for, and report.

    What is stored and still stands is not redone, and one failure stops nothing else. `only`
    names the runs and studies to do, or "scenarios". `workers` is how many processors to use,
    and `scheduler` the address of a Dask cluster to use instead. `to` is the report's formats.
    """
    if to and not report:
        raise YearclassError("Formats were given for a report that is not to be written.")
    opened = Project(project, lenient=True)
    work = _Work(opened, _selection(opened, only))
    with Batch(workers, scheduler, progress) as batch:
        base = work.do(batch)
    reports = []
    if report:
        from yearclass.workflow import reporting

        batch.say("Writing the report")
        reports = reporting.report(opened.folder, to=to)
    return Ran(work.tasks(), base, reports)
