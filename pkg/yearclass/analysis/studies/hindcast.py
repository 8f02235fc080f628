"""How well the model predicts indices that it has not seen (Kell et al. 2021)."""

from __future__ import annotations

from collections.abc import Mapping

import polars as pl

from yearclass.analysis.batch import Job, fit_job
from yearclass.analysis.schemas import table
from yearclass.analysis.studies.common import unconverged
from yearclass.analysis.studies.retrospective import check_peels
from yearclass.analysis.study import Findings, Study, has_years, settings_of
from yearclass.models.base import Model
from yearclass.models.fitting import values_of
from yearclass.results.fit import Fit


def _name(peel: int) -> str:
    return f"hindcast peel {peel}"


def _jobs(model: Model, fit: Fit) -> list[Job]:
    settings, start = settings_of(model, "hindcast"), values_of(fit)
    return [
        fit_job(
            _name(peel), model.varied(peel=peel, hindcast=True), settings.method, start, ["fits"]
        )
        for peel in range(1, settings.peels + 1)
    ]


def _predicted(peel: Fit, whole: Fit, last_year: int) -> pl.DataFrame:
    """The indices of one peel. Years that the full fit leaves out are never scored."""
    wanted = whole.table("fits").filter("used", kind="index").select("dataset", "year")
    rows = (
        peel.table("fits")
        .filter(kind="index")
        .join(wanted, ["dataset", "year"], maintain_order="left")
    )
    scored = ~pl.col("used") & (pl.col("year") == last_year + 1)
    latest = pl.col("observed").filter("used").last().over("dataset")
    return rows.with_columns(
        last_year=last_year,
        held_out=~pl.col("used"),
        scored=scored & latest.is_not_null(),
        naive=pl.when(~pl.col("used")).then(latest),
    )


def mase(hindcast: pl.DataFrame) -> pl.DataFrame:
    """The mean absolute log error a year ahead, over that of repeating the last observation."""

    def error(prediction: str) -> pl.Expr:
        return (pl.col("observed") / pl.col(prediction)).log().abs().mean()

    errors = (
        hindcast.filter("scored")
        .group_by("dataset", maintain_order=True)
        .agg(n=pl.len(), mae=error("expected"), naive_mae=error("naive"))
    )
    scaled = pl.when(pl.col("naive_mae") > 0).then(pl.col("mae") / pl.col("naive_mae"))
    return table("mase", errors.with_columns(mase=scaled))


def _collect(model: Model, fit: Fit, results: Mapping[str, Fit]) -> Findings:
    peels, last = settings_of(model, "hindcast").peels, model.about()["years"][1]
    parts = [
        _predicted(results[_name(peel)], fit, last - peel).with_columns(peel=peel)
        for peel in range(1, peels + 1)
        if _name(peel) in results
    ]
    rows = table("hindcast", *parts)
    # The catches of a length model are indices too, and are never held out.
    rows = rows.filter(pl.col("held_out").any().over("dataset"))
    scores = mase(rows)
    notes = [] if scores.height else [f"No index has a value to predict in the last {peels} years."]
    return Findings({"hindcast": rows, "mase": scores}, unconverged(results), notes)


HINDCAST = Study(
    "hindcast",
    "Hindcasts",
    ("hindcast", "mase"),
    _collect,
    _jobs,
    check=lambda model: check_peels(model, "hindcast"),
    applies=has_years,
)
