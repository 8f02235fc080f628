"""What the user has: any table as a checked Polars frame."""

from yearclass.data import limits
from yearclass.data.by_class import read_by_class
from yearclass.data.columns import Column
from yearclass.data.flags import settings_by_flag, table_options
from yearclass.data.options import TableOptions, Tables
from yearclass.data.table import read_table
from yearclass.data.text import read_text
from yearclass.data.writing import export_csv, write_table

__all__ = [
    "Column",
    "TableOptions",
    "Tables",
    "export_csv",
    "limits",
    "read_by_class",
    "read_table",
    "read_text",
    "settings_by_flag",
    "table_options",
    "write_table",
]
