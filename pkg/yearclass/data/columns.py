"""What a reader asks of a column, and how names are compared."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal


@dataclass(frozen=True)
class Column:
    """A column to read, and the values that it may hold."""

    name: str
    kind: Literal["integer", "year", "number", "label", "sex"] = "number"
    required: bool = True
    """An optional column that the file lacks is returned all null."""
    allow_missing: bool = False
    aliases: Sequence[str] = ()
    """Other headings, used where the file has none called `name`."""
    minimum: float | None = None
    maximum: float | None = None
    positive: bool = False
    choices: Sequence[str] = ()
    """The labels allowed. They match in any case, and come back as spelled here."""
    if_missing: str = "Fill it in, or remove the row."
    """The remedy for a missing value that is not allowed."""

    @property
    def numeric(self) -> bool:
        """Whether its cells are numbers."""
        return self.kind in ("integer", "year", "number")


def fold(name: str) -> str:
    """A heading or label without its case, spaces and punctuation: `C.V.` is `cv`."""
    return re.sub(r"[\W_]+", "", unicodedata.normalize("NFKC", name).casefold())
