"""From a `.qmd` document to HTML, Word, PDF and slides, through Quarto or without it."""

from yearclass.report.rendering.cells import setup, show
from yearclass.report.rendering.markdown import literal

__all__ = ["literal", "setup", "show"]
