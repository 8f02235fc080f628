"""The settings of ageing error, which the age and growth models share."""

from __future__ import annotations

from pydantic import model_validator

from yearclass.spec.numbers import Number
from yearclass.spec.section import Section


class AgeingError(Section):
    """How true ages are misread. Give `cv`, `file` or `readings`."""

    cv: Number | None = None
    """The c.v. of a normal error."""
    exact_below: int = 0
    """With `cv`: the age below which no fish is misread."""
    file: str | None = None
    """A table of `true_age` and, for each age that it may be read as, the probability."""
    readings: str | None = None
    """A table of fish that were read more than once, from which the error is estimated. It has a
    column for each reader, or `fish` and `age` with a row for each reading."""

    @model_validator(mode="after")
    def _is_one(self) -> AgeingError:
        if sum(given is not None for given in (self.cv, self.file, self.readings)) != 1:
            raise ValueError("Give just one of a `cv`, a `file` and `readings`.")
        if self.exact_below and self.cv is None:
            raise ValueError("`exact_below` goes only with a `cv`. Remove it.")
        return self
