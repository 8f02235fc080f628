"""Input past a stated limit is refused."""

import pytest
import xlsxwriter

from yearclass.data import Column, limits, read_by_class, read_table, read_text
from yearclass.errors import InputError

YEAR = [Column("year", "year")]


def test_file_size(tmp_path):
    with (tmp_path / "large.csv").open("wb") as sparse:
        sparse.truncate(limits.MAX_FILE_BYTES + 1)
    with pytest.raises(InputError, match="limit is 200 MB"):
        read_text(tmp_path / "large.csv")


def test_years(saved):
    with pytest.raises(InputError, match="501 different years, and the limit is 500"):
        read_table(saved("year\n" + "\n".join(map(str, range(1500, 2001)))), YEAR)


def test_ages_and_bins(saved):
    with pytest.raises(InputError, match="301 is above 300"):
        read_by_class(saved("age,value\n301,1\n"), "age")
    with pytest.raises(InputError, match="1001 different classes, and the limit is 1000"):
        read_by_class(saved("length,value\n" + "".join(f"{n},1\n" for n in range(1001))), "length")


def test_a_stray_cell_far_out_in_a_workbook(tmp_path):
    with xlsxwriter.Workbook(tmp_path / "far.xlsx") as book:
        sheet = book.add_worksheet()
        sheet.write_column(0, 0, ["year", 1999])
        sheet.write(5_000, 16_000, "x")
    with pytest.raises(InputError, match="5001 rows and 16001 columns"):
        read_table(tmp_path / "far.xlsx", YEAR)
