"""A data set's table as checked cells, in the order in which the Stan programs take them."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Literal

import numpy as np
import polars as pl

from yearclass.data import Column, read_by_class, read_table
from yearclass.errors import InputError, Problem
from yearclass.models.checks import Checks
from yearclass.spec.observations import Composition, Index, Observed
from yearclass.spec.section import Key

_CV = Column("cv", required=False, positive=True)
_SIZE_HEADINGS = ("sample_size", "effective_n", "n_eff", "neff", "nsamp")
_VALUE_HEADINGS = ("index", "observed", "estimate", "biomass", "abundance", "cpue")
_UNSEXED = ("unsexed", "all")


@dataclass(frozen=True)
class Source:
    """A data set's settings, where they are, and the years of the model."""

    checks: Checks
    key: Key
    years: tuple[int, int]

    def year_column(self, settings: Observed) -> Column:
        """Years that are left out may lie outside the model's."""
        allowed = [*self.years, *settings.exclude_years]
        return Column("year", "year", minimum=min(allowed), maximum=max(allowed))

    def fault(self, settings: Observed, line: int | None, message: str, remedy: str) -> InputError:
        """An error in the data set's table."""
        path = self.checks.project.path(self.key, settings.file)
        return InputError(Problem(message, remedy, path, line))

    def in_model_years(self, settings: Observed, frame: pl.DataFrame) -> pl.DataFrame:
        """The rows within the model's years. Any other must have been left out by name."""
        for year in set(settings.exclude_years) - set(frame["year"]):
            message = f"{settings.file} has no year {year}."
            self.checks.add((*self.key, "exclude_years"), message, "Remove it from the list.")
        inside = pl.col("year").is_between(*self.years)
        for year, line in frame.filter(~inside).select("year", "line").iter_rows():
            if year not in settings.exclude_years:
                remedy = "Remove it, or list it in `exclude_years`."
                raise self.fault(settings, line, f"{year} is outside the model's years.", remedy)
        return frame.filter(inside)

    def filled(self, settings: Observed, frame: pl.DataFrame, name: str) -> pl.DataFrame:
        """A column that comes from the table or from the setting of its name, and not both."""
        given = getattr(settings, name)
        if given is not None and frame[name].null_count() < frame.height:
            message = f"{settings.file} has a column `{name}` too."
            self.checks.stop((*self.key, name), message, "Remove the setting or the column.")
        return frame if given is None else frame.with_columns(pl.lit(float(given)).alias(name))


def _with_errors(source: Source, settings: Observed, frame: pl.DataFrame) -> pl.DataFrame:
    """A lognormal's sampling c.v., which may be left to process error alone."""
    frame = source.filled(settings, frame, "cv")
    if frame["cv"].null_count() and getattr(settings.process_cv, "value", settings.process_cv) == 0:
        remedy = "Add a column `cv`, or the setting `cv` or `process_cv`."
        source.checks.stop(source.key, f"{settings.file} gives no c.v.", remedy)
    return frame.with_columns(pl.col("cv").fill_null(0.0))


def read_index(source: Source, settings: Index) -> pl.DataFrame:
    """`year`, `observed`, `cv` and `sample`, by year."""
    value = Column("value", aliases=_VALUE_HEADINGS, positive=True)
    columns = [source.year_column(settings), value, _CV]
    key = (*source.key, "file")
    frame = source.checks.project.read(key, settings.file, read_table, columns, unique=["year"])
    frame = _with_errors(source, settings, source.in_model_years(settings, frame)).sort("year")
    return frame.select("year", "cv", observed="value", sample=pl.int_range(pl.len()))


def _sample_sizes(
    source: Source, settings: Composition, frame: pl.DataFrame, sample: list[str]
) -> pl.DataFrame:
    frame = source.filled(settings, frame, "n")
    if frame["n"].null_count():
        remedy = "Add a column `n`, or the setting `n`, with the effective sample size."
        source.checks.stop(source.key, f"{settings.file} gives no sample size.", remedy)
    differing = frame.filter(pl.col("n") != pl.col("n").first().over(sample))
    for year, line in differing.head(1).select("year", "line").iter_rows():
        remedy = (
            'Give one for the whole sample, or set `sexes = "separate"` if each sex has its own.'
        )
        raise source.fault(settings, line, f"{year} has more than one sample size.", remedy)
    return frame


def _complete(frame: pl.DataFrame, axis: str, sample: list[str]) -> pl.DataFrame:
    """Every class of every category in every year, with zeros for those that have no row."""
    sizes = frame[axis].to_numpy()
    classes = np.arange(sizes.min(), sizes.max() + 1) if axis == "age" else np.unique(sizes)
    grid = frame.select(pl.col("year").unique().sort())
    for more in (
        frame.select(pl.col("category").unique(maintain_order=True)),
        pl.DataFrame({axis: classes}),
    ):
        grid = grid.join(more, how="cross", maintain_order="left_right")
    keys = ["year", "category", axis]
    cells = grid.join(frame, on=keys, how="left", nulls_equal=True, maintain_order="left")
    return cells.with_columns(
        pl.col("value").fill_null(0.0),
        pl.col("n", "cv").fill_null(pl.col("n", "cv").max().over(sample)),
        sample=pl.struct(sample).rle_id().cast(pl.Int64),
    )


def read_composition(
    source: Source,
    settings: Composition,
    axis: Literal["age", "length"],
    sexes: str | None = "pooled",
) -> pl.DataFrame:
    """`year`, `category`, the axis, `observed` proportions, `n`, `cv`, `sample` and `plus`.

    Rows run by year, then category, then class. `plus` is true where the table marked it.
    """
    size = Column("n", required=False, aliases=_SIZE_HEADINGS, positive=True)
    keys = [source.year_column(settings), size, _CV]
    key = (*source.key, "file")
    frame = source.checks.project.read(key, settings.file, read_by_class, axis, keys=keys)
    frame = source.in_model_years(settings, frame)
    if frame.is_empty():
        return frame
    sample = ["year", "category"] if sexes == "separate" else ["year"]
    if "lognormal" in settings.likelihood:
        frame = _with_errors(source, settings, frame)
    else:
        frame = _sample_sizes(source, settings, frame, sample)
    if sexes == "pooled" or frame["category"].is_in(_UNSEXED).all():
        frame = frame.group_by("year", axis, maintain_order=True).agg(
            pl.col("value").sum(), pl.col("n", "cv", "line").first(), pl.col("plus").any()
        )
        frame = frame.with_columns(category=pl.lit(None, pl.String))
    cells = _complete(frame, axis, sample).with_columns(total=pl.col("value").sum().over("sample"))
    for year, total, line in cells.drop_nulls("line").select("year", "total", "line").iter_rows():
        if total == 0 and sexes != "separate":
            raise source.fault(settings, line, f"{year} has no fish.", "Remove that year.")
        if total > 1.1 and not settings.rescale:
            message = f"The proportions of {year} sum to {total:g}."
            raise source.fault(settings, line, message, "Remove `rescale = false` to use counts.")
    observed = (pl.col("value") / pl.col("total")).fill_nan(0) if settings.rescale else "value"
    plus = pl.col("plus").fill_null(False)
    return cells.select("year", "category", axis, "n", "cv", "sample", plus, observed=observed)
