"""Projects from the files of ICES: a stock's Lowestoft files, or a survey's from DATRAS."""

from __future__ import annotations

from collections.abc import Sequence
from pathlib import Path

from yearclass.errors import YearclassError
from yearclass.formats.datras.project import describe as describe_survey
from yearclass.formats.datras.survey import read_survey
from yearclass.formats.lowestoft.project import describe as describe_stock
from yearclass.workflow.importing import Imported, write_imported


def import_lowestoft(source: Path | str, folder: Path | str) -> Imported:
    """Make an age project from a folder of Lowestoft files, or from their index file."""
    heading = (
        "Imported from Lowestoft files, with numbers in thousands and weights in kg. The files "
        "hold only data: the selectivities, priors and errors below are a first model, to review."
    )
    return write_imported(folder, *describe_stock(Path(source)), heading)


def _is_in_grams(weight: Sequence[float]) -> bool:
    """Whether a fish of 30 cm weighs from 3 g to 3 kg, as it would not with kg or mm."""
    return len(weight) == 2 and 1 < weight[1] < 5 and 3 < weight[0] * 30 ** weight[1] < 3000


def import_datras(
    source: Path | str,
    folder: Path | str,
    *,
    species: str | int | None = None,
    quarter: int | None = None,
    per: str = "km2",
    weight: Sequence[float] | None = None,
) -> Imported:
    """Make a survey-only length project from DATRAS exchange files, a zip or a folder of them.

    `species` and `quarter` are needed where there are several. Catches are `per` "km2" swept or
    "hour". `weight` is a and b of grams = a cm^b, in place of a curve fitted to the weighed fish.
    """
    if per not in ("km2", "hour"):
        raise YearclassError(f'Catches cannot be given per "{per}". Choose km2 or hour.')
    if weight is not None and not _is_in_grams(weight):
        raise YearclassError(
            f"The weight is given as {list(weight)}. Give a and b of grams = a cm^b, which are "
            "usually near 0.01 and 3."
        )
    survey = read_survey(
        Path(source),
        None if species is None else str(species),
        quarter,
        "km2" if per == "km2" else "hour",
        None if weight is None else (weight[0], weight[1]),
    )
    units = "kg per km²" if per == "km2" else "kg per hour"
    heading = f"Imported from DATRAS exchange files, as numbers and {units}."
    return write_imported(folder, *describe_survey(survey, Path(source).stem, units), heading)
