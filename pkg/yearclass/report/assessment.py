"""Everything that a document is written from."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path

import polars as pl

from yearclass.analysis.health import Verdict, verdict
from yearclass.analysis.study import Standing
from yearclass.report import reading
from yearclass.report.passages import Passage
from yearclass.results.fit import Fit
from yearclass.spec.lines import spelled
from yearclass.spec.report import Report


@dataclass(frozen=True)
class Assessment:
    """A run, with what has been worked out from it and the runs that it is compared with."""

    fit: Fit
    """The reported run, with its studies' tables. It has none if nothing has been fitted."""
    others: Mapping[str, Fit] = field(default_factory=dict)
    """The runs that it is compared with, by name."""
    folder: Path | None = None
    """The project, as the user named it. Another tool's output has none."""
    settings: Report = field(default_factory=Report)
    passages: Mapping[str, Passage] = field(default_factory=dict)
    studies: Mapping[str, Standing] = field(default_factory=dict)
    """How each study of the reported run stands."""
    standings: Mapping[str, Standing] = field(default_factory=dict)
    """How the reported run stands, and each that it is to be compared with."""
    cautions: Sequence[str] = ()
    """What had to be left out, for the summary's warnings."""

    @property
    def run(self) -> str:
        """The name of the reported run."""
        return self.fit.provenance.get("run") or "base"

    @property
    def runs(self) -> dict[str, Fit]:
        """Every run by name, the reported one first."""
        return {self.run: self.fit, **self.others}

    @cached_property
    def verdicts(self) -> dict[str, Verdict]:
        """The health of each run."""
        return {run: verdict(fit) for run, fit in self.runs.items()}

    @cached_property
    def titles(self) -> dict[str, str]:
        """The reader's name for each parameter and quantity, in any run."""
        fits = reversed(self.runs.values())
        return {name: title for fit in fits for name, title in reading.titles(fit).items()}

    @property
    def year(self) -> int | None:
        """The current year."""
        return reading.last_year(self.fit)

    def rows(self, table: str, **equal: object) -> pl.DataFrame:
        """Rows of one of the reported run's tables, as `reading.rows` gives them."""
        return reading.rows(self.fit, table, **equal)

    def command(self, verb: str) -> str:
        """A command for this project, as it would be typed in its folder."""
        run = f' --run "{self.run}"' if verb == "fit" and self.run != "base" else ""
        return f"yearclass {verb} .{run}"

    def study_command(self, name: str) -> str:
        """What would do a study: a command, or else a table for `assessment.toml`."""
        if self.studies[name].asked:
            return self.command("run")
        if self.run == "base":
            return f"{self.command('run')} --only {name}"
        return f"[{spelled(('scenario', self.run, name))}]"

    def is_stale(self, run: str) -> bool:
        """Whether a run is older than its inputs."""
        return run in self.standings and self.standings[run].state == "stale"

    def is_stale_study(self, study: str) -> bool:
        """Whether a study of the reported run is older than its inputs."""
        return study in self.studies and self.studies[study].state == "stale"

    def label(self, run: str) -> str:
        """A run's name for a row of results, with anything that makes them doubtful."""
        doubts = ["unreliable"] * (self.verdicts[run].level == "bad")
        doubts += ["out of date"] * self.is_stale(run)
        doubts += ["not fitted"] * (self.runs[run].provenance.get("method") == "evaluated")
        if reading.unit_of(self.runs[run], "ssb") != reading.unit_of(self.fit, "ssb"):
            doubts.append(f"in {reading.unit_of(self.runs[run], 'ssb')}")
        return reading.with_unit(run, ", ".join(doubts))
