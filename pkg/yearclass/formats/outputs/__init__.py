"""Other tools' results as a Fit: CASAL, Casal2, Stock Synthesis, or a plain table."""

from yearclass.formats.outputs.choosing import read_output

__all__ = ["read_output"]
