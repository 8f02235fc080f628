"""Anything by age or by length, long or wide: compositions, weights, maturity, mortality."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import Literal, NamedTuple

import polars as pl

from yearclass.data import limits
from yearclass.data.class_headings import PLUS, ClassHeading, parse_class
from yearclass.data.columns import Column
from yearclass.data.frame import Cells, FrameBuilder, gather
from yearclass.data.headings import Headings, count_named
from yearclass.data.layout import Layout, find_layout, refuse
from yearclass.data.options import TableOptions
from yearclass.data.values import is_missing, sex_named
from yearclass.errors import Problem

_AXES = {
    "age": Column("age", "integer", aliases=("ages",), minimum=0, maximum=limits.MAX_AGE),
    "length": Column("length", aliases=("len", "length_cm", "length_class", "bin"), minimum=0),
}
_VALUE = Column("value", aliases=("proportion", "count", "number", "frequency"), minimum=0)


class _Source(NamedTuple):
    """The cell that holds one value of the result."""

    row: int
    at: int


def _value_columns(headings: Headings, axis: str, value: Column) -> dict[int, ClassHeading]:
    """The columns that hold values, each with what its heading says of category and class."""
    spare = headings.spare()
    if axis in headings.found:
        if value.name in headings.found:
            return {headings.found[value.name]: ClassHeading("", "", False)}
        sexes = {at: sex_named(heading) for at, heading in spare.items()}
        return {at: ClassHeading(sex, "", False) for at, sex in sexes.items() if sex}
    parsed = {at: parse_class(heading, axis) for at, heading in spare.items()}
    classes = {at: named for at, named in parsed.items() if named}
    if classes:
        headings.check_unheaded()
    for at, heading in spare.items():
        if classes and at not in classes and re.search(r"\d", heading):
            remedy = "Head a class as 3, M3, female_3 or 21+, and a length by its lower edge."
            headings.add(f'The heading "{heading}" names no single {axis}.', remedy)
    return classes


def _observed(
    layout: Layout, classes: dict[int, ClassHeading], options: TableOptions
) -> list[_Source]:
    """The cells to read. A category with nothing at all in a wide row was not sampled."""
    sources = []
    wide = any(named.size for named in classes.values())
    for row, (_, cells, _) in enumerate(layout.rows):
        seen = {c.category for at, c in classes.items() if not is_missing(cells[at], options)}
        sources += [_Source(row, at) for at, c in classes.items() if c.category in seen or not wide]
    return sources


def _category(headings: Headings, categories: Sequence[str]) -> Column:
    at = headings.found.get("category")
    by_sex = at is not None and "sex" in headings.layout.header.cells[at].lower()
    # A column of sexes may use the model's own labels for them.
    if by_sex and at is not None and {r.cells[at] for r in headings.layout.rows} <= set(categories):
        by_sex = False
    return Column("category", "sex" if by_sex else "label", choices=categories)


def _cells(
    headings: Headings,
    classes: dict[int, ClassHeading],
    sources: list[_Source],
    axis: str,
    value: Column,
) -> tuple[dict[str, Cells], list[bool]]:
    """The text of each column of the result, and which of its rows are plus groups."""
    layout, options = headings.layout, headings.options
    cells = {
        name: gather(layout, [(row, at) for row, _ in sources])
        for name, at in headings.found.items()
    }
    values = cells[value.name] = gather(layout, sources)
    if options.missing_as_zero:
        values.texts[:] = ["0" if is_missing(text, options) else text for text in values.texts]
    named = [classes[at] for _, at in sources]
    if any(heading.category for heading in classes.values()):
        if "category" in cells or not all(heading.category for heading in classes.values()):
            message = "Some headings name a sex or category, which the rest of the table does not."
            headings.add(message, "Give it in every heading or in a column, but not in both.")
        cells["category"] = Cells([c.category for c in named], values.headings, in_header=True)
    if axis in cells:
        plus = [bool(PLUS.search(text)) and text[-1] != "." for text in cells[axis].texts]
        cells[axis].texts[:] = [PLUS.sub("", text) for text in cells[axis].texts]
        return cells, plus
    cells[axis] = Cells([heading.size for heading in named], values.headings, in_header=True)
    return cells, [heading.plus for heading in named]


def _misplaced_plus(frame: pl.DataFrame, axis: str, groups: list[str], path: Path) -> list[Problem]:
    inner = frame.filter(pl.col("plus") & (pl.col(axis) < pl.col(axis).max().over(groups)))
    remedy = "Only the last class can be a plus group."
    return [
        Problem(f"{size:g}+ is not the greatest {axis}.", remedy, path, line)
        for size, line in inner.head(1).select(axis, "line").iter_rows()
    ]


def read_by_class(
    path: Path | str,
    axis: Literal["age", "length"],
    value: Column = _VALUE,
    keys: Sequence[Column] = (),
    options: TableOptions | None = None,
    categories: Sequence[str] = (),
) -> pl.DataFrame:
    """A long frame of the `keys`, `category`, the `axis`, `plus`, `value` and `line`.

    The file has a row for each class, with its values in the column `value` or in one for each
    sex, or it has a column for each class. `category` comes from a `category` or `sex` column or
    from the headings, and is null if there is none; sexes are "male", "female" and "unsexed", and
    if `categories` are given it must be one of them. `plus` marks a class written as 21+.
    Values are as given, counts or proportions. Keys that are not of kind "number" identify a row
    with the category and class, and must not repeat. Raises `InputError` with every problem found.
    """
    settings = options or TableOptions()
    category = Column("category", "label", required=False, aliases=("sex",))
    sought = [*keys, category, _AXES[axis], value]

    def score(row: list[str]) -> int:
        named = count_named(sought, row, settings)
        classes = sum(parse_class(cell, axis) is not None for cell in row[:20])
        # A row of data is all numbers too, but it comes after the header.
        return 2 * named + (classes > 1 and (named > 0 or not any(key.required for key in keys)))

    layout = find_layout(Path(path), score, settings)
    headings = Headings(layout, sought, settings)
    classes = _value_columns(headings, axis, value)
    spare = {at: heading for at, heading in headings.spare().items() if at not in classes}
    headings.check_absent([*keys, category] if classes else sought, spare)
    sources = _observed(layout, classes, settings)
    if classes and not sources:
        headings.add("Every value is missing.", "Add the data.")
    if not sources:
        refuse(headings.problems)
    cells, plus = _cells(headings, classes, sources, axis, value)
    category = _category(headings, categories)
    if "category" in cells and category.kind == "label":
        texts = cells["category"].texts
        sexes = {text: sex_named(text) for text in set(texts) - set(categories)}
        texts[:] = [sexes.get(text) or text for text in texts]
    builder = FrameBuilder(layout, [row for row, _ in sources], settings)
    gap = "Fill it in or, if it is a zero, set `missing_as_zero = true` under [tables]."
    columns = [*keys, category, _AXES[axis], replace(value, if_missing=gap)]
    frame = builder.build(columns, cells).rename({value.name: "value"})
    frame = frame.insert_column(len(keys) + 2, pl.Series("plus", plus, pl.Boolean))
    builder.check_count(frame[axis], limits.MAX_BINS, "classes")
    groups = [*(key.name for key in keys if key.kind != "number"), "category"]
    if not headings.problems:
        builder.check_unique(frame, [*groups, axis])
    refuse(headings.problems + builder.problems + _misplaced_plus(frame, axis, groups, layout.path))
    return frame
