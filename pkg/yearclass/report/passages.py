"""The author's own words: a Markdown file in `text/` for any section."""

from __future__ import annotations

import re
import textwrap
from dataclasses import dataclass
from pathlib import Path

from yearclass.data import read_text

FOLDER = "text"
PROMPTS = {
    "overview": "Say what this assessment is for. Describe the species, the stock and its "
    "boundaries, the fishery and its management, and what the last assessment found. For a map, "
    "put the picture in this folder and write: ![The stock's area.](map.png){#fig-map}",
    "observations": "Say where each data set comes from and how it was prepared. Mention what is "
    "new since the last assessment, and any data that exist and were not used.",
    "scenarios": "Say why the base was chosen, and what each scenario is meant to test. If every "
    "scenario has a `why` in assessment.toml, this file may stay as it is.",
    "fit": "Say what the fits and residuals show. Which data does the model fail to follow? Do "
    "any data sets conflict? Which assumptions might be the cause?",
    "interpretation": "Say what the priors, posteriors, profiles and scenarios imply. What do the "
    "data determine, and what rests on an assumption?",
    "discussion": "Say what can and cannot be concluded about the stock, how that compares with "
    "the last assessment, and what would improve the next.",
}
"""What the checklist asks of the author, by section."""

_HOW = """Write Markdown below this comment. Quote results by name, and they stay up to date:
  {{ ssb[current] }}   {{ ssb[current].interval }}   {{ q[survey] }}   {{ last_year }}
  {{ my_scenario: ssb[2010] }}
Refer to figures and tables as @fig-ssb and @tbl-biomass."""
_COMMENT = re.compile(r"<!--.*?-->", re.DOTALL)


@dataclass(frozen=True)
class Passage:
    """A file as it was written."""

    file: Path
    written: str

    @property
    def source(self) -> str:
        """Its Markdown without the comments, which are not for the reader."""
        return _COMMENT.sub("", self.written)

    def line_of(self, words: str) -> int:
        """The first line, outside a comment, on which these words begin."""
        blanked = _COMMENT.sub(lambda comment: "\n" * comment[0].count("\n"), self.written)
        return blanked.partition(words)[0].count("\n") + 1


def write_prompts(folder: Path) -> None:
    """Give a project a file for each passage that it lacks, with a prompt as a comment."""
    (folder / FOLDER).mkdir(exist_ok=True)
    for name, prompt in PROMPTS.items():
        file = folder / FOLDER / f"{name}.md"
        if not file.exists():
            file.write_text(f"<!--\n{textwrap.fill(prompt, 90)}\n\n{_HOW}\n-->\n", encoding="utf-8")


def read_passages(folder: Path) -> dict[str, Passage]:
    """Each file in `text/` that holds more than comments, by its name."""
    files = sorted((folder / FOLDER).glob("[!.~]*.md"))
    passages = [Passage(file, read_text(file)) for file in files]
    return {passage.file.stem: passage for passage in passages if passage.source.strip()}
