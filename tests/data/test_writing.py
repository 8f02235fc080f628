"""Tables written for a project and for a spreadsheet."""

import polars as pl

from yearclass.data import Column, export_csv, read_table, write_table


def test_exported_text_is_never_a_formula(tmp_path):
    frame = pl.DataFrame({"=name": ["=1+1", "@a", " -b", "+c", "a=b"], "value": [-1, 2, 3, 4, 5]})
    text = export_csv(frame, tmp_path / "out.csv")
    assert text == "'=name,value\n'=1+1,-1\n'@a,2\n' -b,3\n'+c,4\na=b,5\n"
    assert (tmp_path / "out.csv").read_text() == text


def test_a_written_table_reads_back_exactly(tmp_path):
    frame = pl.DataFrame({"label": ['a, "b"', "-x", "Tāmaki"], "value": [1.234, 1e-300, 0.1 + 0.2]})
    write_table(frame, tmp_path / "t.csv")
    back = read_table(tmp_path / "t.csv", [Column("label", "label"), Column("value")])
    assert back.drop("line").equals(frame)
