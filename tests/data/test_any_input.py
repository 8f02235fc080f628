"""Seeded property tests: any input gives a result or our own error, and never a wrong number."""

import contextlib
import io

import polars as pl
import pytest
import xlsxwriter
from hypothesis import given, settings
from hypothesis import strategies as st

from yearclass.data import Column, TableOptions, read_by_class, read_table
from yearclass.errors import InputError

SEEDED = settings(derandomize=True, deadline=None, database=None, max_examples=70)
YEAR = Column("year", "year")
COLUMNS = [YEAR, Column("fishery", "label"), Column("catch", minimum=0)]

HEADINGS = ["year", "age", "sex", "value", "catch", "fishery", "3", "X4", "M3", "21+", "male", ""]
CELLS = ["1999", "1999-00", "3", "4+", "0.5", "1,234", "-999", "1e999", "9" * 30, "NA", "M", ""]
CELLS += ['"', "#", "٣", "\u200b", "²", "X"]
TABLES = st.builds(
    lambda mark, header, rows: "\n".join(mark.join(row) for row in [header, *rows]).encode(),
    st.sampled_from(",;\t "),
    st.lists(st.sampled_from(HEADINGS), max_size=4).map(lambda rest: ["year", *rest]),
    st.lists(st.lists(st.sampled_from(CELLS), max_size=5), max_size=4),
)
OPTIONS = st.sampled_from(
    [
        TableOptions(),
        TableOptions(decimal=",", fishing_year="end", missing=[-999], missing_as_zero=True),
        TableOptions(encoding="utf-16", sheet="a"),
        TableOptions(columns={"catch": "3", "year": "age"}, sex_codes={"3": "male"}),
    ]
)


def _workbook():
    with xlsxwriter.Workbook(content := io.BytesIO(), {"in_memory": True}) as book:
        book.add_worksheet().write_column(0, 0, ["year", 1999])
    return content.getvalue()


def _parquet():
    pl.DataFrame({"year": [1999], "catch": [2.5]}).write_parquet(content := io.BytesIO())
    return content.getvalue()


DAMAGED = st.builds(
    lambda whole, at, patch: whole[: at % len(whole)] + patch + whole[at % len(whole) + 1 :],
    st.sampled_from([_workbook(), _parquet(), b"year,catch,3\n1999,2.5,1\n2000,3,2\n"]),
    st.integers(0, 6000),
    st.binary(max_size=2),
)


@pytest.fixture(scope="module")
def path(tmp_path_factory):
    return tmp_path_factory.mktemp("any") / "table.csv"


@pytest.mark.parametrize("contents", [TABLES, st.binary() | DAMAGED], ids=["cells", "bytes"])
@SEEDED
@given(data=st.data(), options=OPTIONS)
def test_a_complete_frame_or_our_own_error(path, contents, data, options):
    path.write_bytes(data.draw(contents))
    with contextlib.suppress(InputError):
        frame = read_table(path, COLUMNS, options, ["year", "fishery"], ("fishery", "catch"))
        assert frame.height and not frame["catch"].has_nulls() and frame["catch"].min() >= 0
    with contextlib.suppress(InputError):
        frame = read_by_class(path, "age", keys=[YEAR], options=options)
        assert frame.height and not frame["value"].has_nulls() and frame["value"].is_finite().all()


@SEEDED
@given(
    values=st.lists(st.floats(0, 1e7), min_size=1, max_size=4),
    places=st.integers(0, 4),
    style=st.sampled_from(
        [(",", ".", ""), (",", ".", ","), (";", ",", ""), (";", ",", "."), ("\t", ",", " ")]
    ),
)
def test_a_number_is_read_rightly_or_refused(path, values, places, style):
    delimiter, decimal, group = style
    marks = str.maketrans({".": decimal, ",": group})
    texts = [f"{value:,.{places}f}".translate(marks) for value in values]
    rows = [f'1999{delimiter}"{text}"' for text in texts]
    path.write_text("\n".join([f"year{delimiter}catch", *rows]))
    try:
        frame = read_table(path, [YEAR, Column("catch")])
    except InputError as error:
        assert "`decimal = " in str(error)
        frame = read_table(path, [YEAR, Column("catch")], TableOptions(decimal=decimal))
    assert frame["catch"].to_list() == [round(value, places) for value in values]
