"""From a `.qmd` document to HTML, Word, PDF and slides, through Quarto or without it."""

from yearclass.report.rendering.cells import setup, show
from yearclass.report.rendering.markdown import literal
from yearclass.report.rendering.messages import RenderWarning
from yearclass.report.rendering.renderers import FORMATS, render, status
from yearclass.report.rendering.stage import copy_document

__all__ = [
    "FORMATS",
    "RenderWarning",
    "copy_document",
    "literal",
    "render",
    "setup",
    "show",
    "status",
]
