"""Every way of saving one table gives the clean file's result."""

import codecs
import unicodedata

import polars as pl
import pytest
import xlsxwriter

from yearclass.data import Column, TableOptions, read_table
from yearclass.errors import InputError

COLUMNS = [
    Column("year", "year"),
    Column("area", "label"),
    Column("sex", "sex"),
    Column("catch", minimum=0),
    Column("cv", allow_missing=True),
]
EXPECTED = {
    "year": [1999, 2000, 2001],
    "area": ["Færøy", "North Sea", "Færøy"],
    "sex": ["male", "female", "male"],
    "catch": [1234.5, 20500.0, 7.0],
    "cv": [0.25, None, 0.125],
}
HEADER = "year,area,sex,catch,cv\n"
ROWS = "1999,Færøy,male,1234.5,0.25\n2000,North Sea,female,20500,\n2001,Færøy,male,7,0.125\n"
CLEAN = HEADER + ROWS
EUROPEAN = CLEAN.replace(",", ";").replace(".", ",")

FORMS = {
    "clean": CLEAN,
    "tabs": CLEAN.replace(",", "\t"),
    "bars": CLEAN.replace(",", "|"),
    "whitespace": "year  area sex catch  cv\n 1999 Færøy male 1234.5 0.25\n"
    '2000\t"North Sea" female 20500 NA\n2001   Færøy male 7 0.125',
    "utf-8 with a mark": CLEAN.encode("utf-8-sig"),
    "utf-16": CLEAN.replace(",", "\t").replace("\n", "\r\n").encode("utf-16"),
    "utf-16 big-endian": codecs.BOM_UTF16_BE + CLEAN.encode("utf-16-be"),
    "utf-16 with no mark": CLEAN.encode("utf-16-le"),
    "windows-1252": CLEAN.encode("cp1252"),
    "utf-8 edited in windows-1252": CLEAN.encode().replace("ø".encode(), b"\xf8", 1),
    "windows line ends": CLEAN.replace("\n", "\r\n"),
    "old mac line ends": CLEAN.replace("\n", "\r"),
    "ctrl-z": CLEAN + "\x1a",
    "semicolons": CLEAN.replace(",", ";"),
    "decimal commas": EUROPEAN,
    "excel's sep line": "sep=;\n" + EUROPEAN,
    "thousands by comma": CLEAN.replace("1234.5", '"1,234.5"').replace("20500", '"20,500"'),
    "thousands by point": EUROPEAN.replace("1234", "1.234").replace("20500", "20.500"),
    "thousands by space": EUROPEAN.replace("1234", "1 234").replace("20500", "20\u00a0500"),
    "thousands by apostrophe": CLEAN.replace("1234", "1'234").replace("20500", "20’500"),
    "exponents": CLEAN.replace("20500", "2.05E+04").replace("0.125", "1.25D-1"),
    "years as decimals": CLEAN.replace("1999", "1999.0"),
    "title": "Table 3: catch by year, area and sex\n\n" + CLEAN,
    "title padded by excel": "Catch (t),,,,\n,,,,\n" + CLEAN,
    "comments": "# from the 2024 plenary\n" + HEADER + "# provisional, see text\n" + ROWS,
    "empty rows": "\n" + CLEAN.replace("\n", "\n\n,,,,\n"),
    "empty columns": "".join(f",{line},,\n" for line in CLEAN.splitlines()),
    "repeated header": CLEAN.replace("2001", HEADER + "2001"),
    "write.csv": '"","year","area","sex","catch","cv"\n"1",1999,"Færøy","M",1234.5,0.25\n'
    '"2",2000,"North Sea","F",20500,NA\n"3",2001,"Færøy","M",7,0.125\n',
    "write.csv2": '"";"year";"area";"sex";"catch";"cv"\n"1";1999;"Færøy";"M";1234,5;0,25\n'
    '"2";2000;"North Sea";"F";20500;NA\n"3";2001;"Færøy";"M";7;0,125\n',
    "write.table": '"year" "area" "sex" "catch" "cv"\n"1" 1999 "Færøy" "M" 1234.5 0.25\n'
    '"2" 2000 "North Sea" "F" 20500 NA\n"3" 2001 "Færøy" "M" 7 0.125\n',
    "write.table, unquoted": "year\tarea\tsex\tcatch\tcv\n1\t1999\tFærøy\tM\t1234.5\t0.25\n"
    "2\t2000\tNorth Sea\tF\t20500\tNA\n3\t2001\tFærøy\tM\t7\t0.125\n",
    "years as row names": CLEAN.replace("year", '""'),
    "case and punctuation": "YEAR,Area,Sex,CATCH,C.V.\n" + ROWS,
    "stray spaces": CLEAN.replace(",", " , ").replace("\n", "\u00a0\n"),
    "sexes": CLEAN.replace("female", "f").replace("male", "Male", 1).replace("male", "M"),
    "other columns": CLEAN.replace("\n", ",seen\n"),
    **{
        f"missing as {code}": CLEAN.replace("20500,", f"20500,{code}")
        for code in ("NA", "na", "N/A", "#N/A", "NaN", "NULL", ".", "-")
    },
}


def read(path, **options):
    return read_table(path, COLUMNS, TableOptions(**options)).drop("line").to_dict(as_series=False)


@pytest.mark.parametrize("form", FORMS)
def test_text_forms(saved, form):
    assert read(saved(FORMS[form])) == EXPECTED


def test_parquet(tmp_path):
    frame = pl.DataFrame(EXPECTED).cast({"year": pl.Float64, "sex": pl.Categorical})
    frame.write_parquet(tmp_path / "table.parquet")
    assert read(tmp_path / "table.parquet") == EXPECTED


def workbook(path, **sheets):
    with xlsxwriter.Workbook(path) as book:
        for name, columns in sheets.items():
            sheet = book.add_worksheet(name)
            sheet.write(0, 0, "A title")
            for at, (heading, values) in enumerate(columns.items(), 1):
                sheet.write_column(2, at, [heading, *values])
    return path


def test_workbook_with_a_title_and_a_sheet_of_notes(tmp_path):
    path = workbook(tmp_path / "table.xlsx", notes={"about": ["text"]}, catches=EXPECTED)
    assert read(path) == EXPECTED
    assert read_table(path, COLUMNS)["line"].to_list() == [4, 5, 6]


def test_workbook_keeps_small_numbers_and_reads_numbers_stored_as_text(tmp_path):
    cells = EXPECTED | {"catch": ["1.234,5", "20.500", 1.2345e-11]}
    expected = EXPECTED | {"catch": [1234.5, 20500, 1.2345e-11]}
    assert read(workbook(tmp_path / "t.xlsx", s=cells)) == expected


def test_two_likely_sheets_need_a_choice(tmp_path):
    path = workbook(tmp_path / "t.xlsx", old=EXPECTED | {"catch": [1, 2, 3]}, new=EXPECTED)
    with pytest.raises(InputError, match=r'sheets "old", "new".*`sheet = '):
        read(path)
    assert read(path, sheet="New") == EXPECTED
    with pytest.raises(InputError, match=r'no sheet "neww". Did you mean "new"'):
        read(path, sheet="neww")


WHOLE = 'year,catch\n1999,"1,234"\n'
AMBIGUOUS = [
    (WHOLE, "catch", '"1,234" could be 1.234 or 1234', {"decimal": "."}, 1234),
    (WHOLE, "catch", '"1,234" could be 1.234 or 1234', {"decimal": ","}, 1.234),
    ("year;catch\n1999;1.234\n", "catch", "could be 1.234 or 1234", {"decimal": ","}, 1234),
    ("year,x\n1999-00,1\n", "year", "could be 1999 or 2000", {"fishing_year": "end"}, 2000),
    ("year,x\n1999/2000,1\n", "year", "could be 1999 or 2000", {"fishing_year": "start"}, 1999),
    ("sex,x\n2,1\n", "sex", "coded as a number", {"sex_codes": {"2": "male"}}, "male"),
    ("cv,x\n-999.0,1\n", "cv", "code for a missing value", {"missing": [-999]}, None),
    ("Catch (t),x\n5,1\n", "catch", "there is", {"columns": {"catch": "Catch (t)"}}, 5),
]


@pytest.mark.parametrize(("text", "name", "cause", "setting", "value"), AMBIGUOUS)
def test_an_ambiguity_names_its_cause_and_setting(saved, text, name, cause, setting, value):
    columns = [column for column in COLUMNS if column.name == name]
    with pytest.raises(InputError, match=cause) as raised:
        read_table(saved(text), columns)
    assert f"`{next(iter(setting))} = " in str(raised.value)
    assert read_table(saved(text), columns, TableOptions(**setting))[name].to_list() == [value]


def test_another_code_page_and_decomposed_macrons(saved):
    text, area = "area,x\nKaikōura,1\n", [Column("area", "label", choices=["Kaikōura"])]
    baltic = read_table(saved(text.encode("cp1257")), area, TableOptions(encoding="cp1257"))
    decomposed = read_table(saved(unicodedata.normalize("NFD", text)), area)
    assert baltic["area"].to_list() == decomposed["area"].to_list() == ["Kaikōura"]
    with pytest.raises(InputError, match="`encoding = "):
        read_table(saved(text.encode("cp1257")), area)


@pytest.mark.parametrize(("name", "page"), [("Баренцево", "cp1251"), ("オホーツク海", "cp932")])
def test_another_script_is_not_taken_for_western_text(saved, name, page):
    path = saved(CLEAN.replace("North Sea", name).encode(page, "replace"))
    with pytest.raises(InputError, match=r"line 3: .*`encoding = "):
        read(path)
    assert read(path, encoding=page)["area"][1] == name


def test_every_fault_is_found_at_once_by_line(saved):
    text = HEADER + "1999,a,M,-5,\n\n1999,a,x,1O,\n20001,a,F,,\n"
    with pytest.raises(InputError) as raised:
        read_table(saved(text), COLUMNS, unique=["year"])
    assert [(problem.line, problem.message) for problem in raised.value.problems] == [
        (2, "-5 is negative."),
        (4, '"x" is not a sex.'),
        (4, '"1O" is not a number.'),
        (4, "A duplicate: year 1999 is already given on line 2."),
        (5, "20001 is not a year."),
        (5, "The value is missing."),
    ]


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("", "is empty"),
        (HEADER, "no rows below the header"),
        (CLEAN.replace("20500", "20,500"), "line 3: The row has 6 cells"),
        (CLEAN.replace("1999,", '1999,"'), "line 2: A quotation mark opens"),
        (CLEAN.replace("catch", "cacth"), 'no column "catch", but there is "cacth"'),
        (CLEAN.replace("\n", ",Catch\n"), 'could each be "catch"'),
        (CLEAN + "Total,a,M,21741.5,\n", '"Total" is not a year'),
        (CLEAN.replace("20500", "Inf"), '"Inf" is not a number'),
        (CLEAN.replace("0.125", '"0,125"'), 'not a number where the decimal mark is "."'),
        (b"\x89PNG\r\n\x1a\n\x00\x00\x00\rIHDR" + b"a" * 50, "not a text file"),
        (b"PK\x03\x04 cut short", "cannot be read as a workbook"),
        (b"PAR1 cut short", "cannot be read as Parquet"),
    ],
)
def test_refusals(saved, content, cause):
    with pytest.raises(InputError, match=cause):
        read(saved(content))


def test_a_misspelt_optional_column_is_not_ignored(saved):
    columns = [Column("year", "year"), Column("process_error", required=False)]
    with pytest.raises(InputError, match='there is "proces_error"'):
        read_table(saved("year,proces_error\n1999,0.2\n"), columns)
    assert read_table(saved("year,x\n1999,0.2\n"), columns).row(0) == (1999, None, 2)


def test_a_column_for_each_fishery_is_the_long_table(saved):
    fishery = Column("fishery", "label", choices=["trawl", "line"])
    columns = [Column("year", "year"), fishery, Column("catch")]
    long = "year,fishery,catch\n1999,trawl,5\n1999,line,0\n2000,trawl,7\n"
    for text in (long, "Year,Trawl,LINE,notes\n1999,5,0,ok\n2000,7,,\n"):
        frame = read_table(saved(text), columns, wide=("fishery", "catch")).drop("line")
        assert frame.rows() == [(1999, "trawl", 5), (1999, "line", 0), (2000, "trawl", 7)]


def test_a_missing_file_names_its_likely_neighbour(saved):
    with pytest.raises(InputError, match=r'no such file. Did you mean "catch.csv"'):
        read(saved(CLEAN, "catch.csv").with_name("cacth.csv"))
