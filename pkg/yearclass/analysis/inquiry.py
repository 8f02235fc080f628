"""A study of one run: where it is stored, whether it still stands, and doing it."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from datetime import UTC, datetime
from pathlib import Path
from typing import Any

from yearclass.analysis.batch import Batch, Done, Job
from yearclass.analysis.batch.job import digest
from yearclass.analysis.study import Study
from yearclass.errors import InputError, YearclassError
from yearclass.files import safe_name
from yearclass.models.base import build
from yearclass.models.provenance import fit_identity
from yearclass.resources import VERSION
from yearclass.results import storage
from yearclass.results.fit import Fit
from yearclass.spec.project import SETTINGS_FILE, Project

_SHARED_FACTS = ("stock", "units", "length_units", "years", "relative", "model")
_REASONS = {
    "inputs": "The model's settings or data have changed since it was done.",
    "program": "The Stan program has changed since it was done.",
    "settings": "It was done with other settings than the project now has.",
    "fit": "The run has been fitted again since it was done.",
}


def study_path(folder: Path, run: str, name: str) -> Path:
    """Where a project keeps a study of a run."""
    return folder / "results" / "studies" / safe_name(run) / f"{name}.nc"


def _which_fit(facts: Mapping[str, Any] | None) -> str | None:
    if facts is None:
        return None
    names = ("method", "fit_settings", "inputs_digest", "program_digest", "at")
    return digest([facts.get(name) for name in names])


class Inquiry:
    """A study with its settings, checked against the run that it is of."""

    def __init__(self, study: Study, run: Project, given: Mapping[str, Any] | None = None) -> None:
        """`given` takes the place of the project's own table for the study."""
        if not study.applies(run.spec):
            message = f"The {run.spec.model} model has no {study.title.lower()}."
            raise InputError(run.problem((study.name,), message, "Leave this out."))
        self.study, self.run = study, run.run
        self.given = dict(run.document.get(study.name, {}) if given is None else given)
        replaced = {"remove": [study.name]} if study.name in run.document else {}
        self.model = build(run.changed({**replaced, study.name: self.given}))
        self._identity = fit_identity(self.model, "mcmc")
        if study.check:
            study.check(self.model)
        self.path = study_path(run.folder, run.run, study.name)
        self.label = f"{study.title} ({run.run})"
        self.jobs_folder = run.folder / "results" / "jobs" / safe_name(run.run) / study.name

    def _settings(self, *names: str) -> dict[str, Any]:
        return self.model.project.spec.model_dump(mode="json", include=set(names))

    def _rests_on(self, fit: Mapping[str, Any] | None) -> dict[str, Any]:
        study, inputs = self.study, self.model.project.inputs
        files = sorted(item for item in inputs.items() if item[0] != SETTINGS_FILE)
        sampling = None if study.uses_fit and not study.jobs else self._identity["fit_settings"]
        return {
            "inputs": digest(self._identity["inputs_digest"], files),
            "program": self._identity["program_digest"],
            "settings": digest(self._settings(study.name, *study.also), sampling),
            "fit": _which_fit(fit) if study.uses_fit else None,
        }

    def staleness(self, recorded: Mapping[str, Any]) -> str:
        """Why the study with this provenance no longer stands, or nothing if it does."""
        fit = storage.stored_provenance(storage.run_path(self.model.project.folder, self.run))
        then = recorded.get("rests_on", {})
        changed = (key for key, value in self._rests_on(fit).items() if then.get(key) != value)
        return next((_REASONS[key] for key in changed), "")

    def stored(self) -> Fit | None:
        """Its stored result, if doing it again would only repeat that."""
        with suppress(storage.Damaged):
            found = storage.load(self.path)
            if not found.provenance.get("failed") and not self.staleness(found.provenance):
                return found
        return None

    def conclude(self, fit: Fit, basis: Fit, done: Done) -> Fit:
        """Collect the results of its jobs, and store the study."""
        lost = [f"{name} failed: {reason}" for name, reason in done.failures.items()]
        if lost and not done.fits:
            raise YearclassError(lost[0])
        found, project = self.study.collect(self.model, basis, done.fits), self.model.project
        facts = {
            "tool": "yearclass",
            "version": VERSION,
            "run": project.run,
            "study": self.study.name,
            "method": self.study.name,
            **{key: fit.provenance[key] for key in _SHARED_FACTS if key in fit.provenance},
            "created": datetime.now(UTC).isoformat(timespec="seconds"),
            "seed": project.spec.fit.seed,
            "settings": self._settings(self.study.name)[self.study.name],
            "given": self.given,
            "inputs": dict(sorted(project.inputs.items())),
            "rests_on": self._rests_on(fit.provenance),
            "failed": list(done.failures),
            "warnings": [*(text[0].upper() + text[1:] for text in lost), *found.warnings],
            "notes": list(found.notes),
        }
        result = Fit(dict(found.tables), found.draws, facts)
        storage.save(result, self.path)
        return result


@dataclass
class Outcomes:
    """What came of some inquiries, and of any other jobs that shared their batch."""

    studies: dict[Inquiry, Fit] = field(default_factory=dict)
    failures: dict[Inquiry, str] = field(default_factory=dict)
    others: dict[Path, Done] = field(default_factory=dict)


def _bases(fits: Mapping[Inquiry, Fit], batch: Batch, outcomes: Outcomes) -> dict[Inquiry, Fit]:
    first = {
        inquiry: job
        for inquiry, fit in fits.items()
        if inquiry.study.basis and (job := inquiry.study.basis(inquiry.model, fit))
    }
    done, bases = batch.run({i.jobs_folder: [job] for i, job in first.items()}), dict(fits)
    for inquiry, job in first.items():
        if reason := done[inquiry.jobs_folder].failures.get(job.name):
            outcomes.failures[inquiry] = f"{job.name} failed: {reason}"
            del bases[inquiry]
        else:
            bases[inquiry] = done[inquiry.jobs_folder].fits[job.name]
    return bases


def carry_out(
    fits: Mapping[Inquiry, Fit], batch: Batch, others: Mapping[Path, Sequence[Job]] | None = None
) -> Outcomes:
    """Do each inquiry, given its run's fit. All their jobs go in one batch, after the `others`."""
    outcomes, jobs = Outcomes(), dict(others or {})
    bases = _bases(fits, batch, outcomes)
    for inquiry, basis in bases.items():
        try:
            make = inquiry.study.jobs
            jobs[inquiry.jobs_folder] = make(inquiry.model, basis) if make else []
        except YearclassError as error:
            outcomes.failures[inquiry] = str(error)
    done = batch.run(jobs)
    outcomes.others = {folder: done[folder] for folder in others or {}}
    for inquiry, basis in bases.items():
        if inquiry not in outcomes.failures:
            batch.say(inquiry.label)
            try:
                outcomes.studies[inquiry] = inquiry.conclude(
                    fits[inquiry], basis, done[inquiry.jobs_folder]
                )
            except YearclassError as error:
                outcomes.failures[inquiry] = str(error)
    return outcomes
