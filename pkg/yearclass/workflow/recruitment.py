"""The stock-recruit test, from files to its table and charts."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import asdict
from pathlib import Path
from typing import TYPE_CHECKING, Any

import polars as pl

from yearclass.analysis.recruitment import (
    CurveFit,
    Series,
    compare_distributions,
    fit_curves,
    read_series,
)
from yearclass.data import TableOptions, table_options
from yearclass.errors import InputError, Problem, YearclassError
from yearclass.files import replacing, safe_name

if TYPE_CHECKING:
    import altair as alt

_SCHEMA = {
    "series": pl.String,
    "curve": pl.String,
    "n": pl.Int64,
    "sigma": pl.Float64,
    "delta_aic": pl.Float64,
    "favours": pl.String,
    "false_uniform": pl.Float64,
    "alpha": pl.Float64,
    "beta": pl.Float64,
    "recruit_age": pl.Int64,
    "discarded": pl.String,
}


def _fit(series: Series) -> list[CurveFit]:
    try:
        return fit_curves(series.pairs["ssb"], series.pairs["recruits"])
    except YearclassError as error:
        raise InputError(Problem(str(error), file=series.file, place=series.name)) from error


def _row(series: Series, fit: CurveFit) -> dict[str, Any]:
    row = {"series": series.name, "curve": fit.curve, "n": series.pairs.height}
    row |= {"alpha": fit.alpha, "beta": fit.beta, "recruit_age": series.recruit_age}
    if fit.discarded:
        return row | {"discarded": fit.discarded}
    test = compare_distributions(fit.ycs)
    return row | asdict(test) | {"favours": test.favours}


class Recruitment:
    """The result of `recruitment`. `table` has a row for each series and curve."""

    def __init__(self, found: Iterable[Series]) -> None:
        self._fits = [(series, _fit(series)) for series in found]
        rows = [_row(series, fit) for series, fits in self._fits for fit in fits]
        self.table = pl.DataFrame(rows, _SCHEMA)

    def __repr__(self) -> str:
        return repr(self.table)

    @property
    def ycs(self) -> pl.DataFrame:
        """Each year class's SSB, recruits and strength, under each curve that was kept."""
        return pl.concat(
            series.pairs.select(
                pl.lit(series.name).alias("series"),
                pl.lit(fit.curve).alias("curve"),
                pl.all(),
                pl.Series("ycs", fit.ycs),
            ).filter(not fit.discarded)
            for series, fits in self._fits
            for fit in fits
        )

    def charts(self) -> dict[str, alt.TopLevelMixin]:
        """`delta_aic`, `false_uniform`, and `curves-NAME` and `ycs-NAME` for each series."""
        # Altair takes longer to import than the test takes to run.
        from yearclass.report.charts import recruitment as draw

        charts: dict[str, alt.TopLevelMixin] = {
            "delta_aic": draw.delta_aic_chart(self.table),
            "false_uniform": draw.false_uniform_chart(self.table),
        }
        for series, fits in self._fits:
            name, pairs = series.name, series.pairs
            curves = draw.stock_recruit_chart(pairs["ssb"], pairs["recruits"], fits, name)
            charts[f"curves-{name}"] = curves
            if kept := {draw.CURVE_NAMES[fit.curve]: fit.ycs for fit in fits if not fit.discarded}:
                charts[f"ycs-{name}"] = draw.ycs_distribution_chart(kept, name)
        return charts

    def save_charts(self, folder: Path | str) -> list[Path]:
        """Write each chart into `folder` as a PNG file, and return the paths."""
        paths = []
        for name, chart in self.charts().items():
            paths.append(Path(folder) / f"{safe_name(name.lower())}.png")
            if paths[-1] in paths[:-1]:
                paths[-1] = Path(folder) / f"{safe_name(name)}.png"
            with replacing(paths[-1]) as scratch:
                chart.save(scratch, format="png", scale_factor=2)
        return paths


def recruitment(
    files: Path | str | Iterable[Path | str],
    *,
    recruit_age: int | None = None,
    tables: TableOptions | Mapping[str, Any] | None = None,
) -> Recruitment:
    """Fit stock-recruit curves, and test whether their YCS are lognormal or uniform.

    Each file has `year`, `ssb` and `recruits` by calendar year, and may have `series` and
    `recruit_age`. `tables` holds the settings that a project has under [tables].
    """
    paths = [Path(file) for file in ([files] if isinstance(files, Path | str) else files)]
    if not paths:
        raise YearclassError("Name at least one file of SSB and recruits.")
    return Recruitment(read_series(paths, recruit_age, table_options(tables)))
