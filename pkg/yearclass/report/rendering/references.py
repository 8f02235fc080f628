"""An agency's own Word or PowerPoint file, as the source of a document's styles."""

from __future__ import annotations

import re
import zipfile
from pathlib import Path

from yearclass.errors import YearclassError

_STYLES = "word/styles.xml"
_STYLE = re.compile(r"<w:style\b[^>]*[^/]>.*?</w:style>", re.DOTALL)


def reference_format(path: Path) -> str:
    """Whether a reference document is "docx" or "pptx", by what it holds."""
    try:
        with zipfile.ZipFile(path) as archive:
            parts = archive.namelist()
    except OSError as error:
        raise YearclassError(
            f"{path} could not be read ({error.strerror}). Check its name."
        ) from error
    except zipfile.BadZipFile:
        parts = []
    if _STYLES in parts:
        return "docx"
    if "ppt/presentation.xml" in parts:
        return "pptx"
    raise YearclassError(f"{path} cannot be a reference document. Save it as .docx or .pptx.")


def _identity(style: str) -> set[str]:
    """A style's id and name: Word knows it by one and Pandoc by the other."""
    return {mark.lower() for mark in re.findall(r'w:(?:styleId|name w:val)="([^"]*)"', style)}


def _without_heading_numbers(style: re.Match[str]) -> str:
    """Headings come with the numbers that references quote, and Word would add a second set."""
    if any(re.fullmatch(r"heading \d", name) for name in _identity(style[0])):
        return re.sub(r"<w:numPr>.*?</w:numPr>", "", style[0], flags=re.DOTALL)
    return style[0]


def complete_word_styles(copy: Path, theme: Path) -> None:
    """Add to a copy of a reference document those of the theme's styles that it lacks.

    An agency's file seldom has Pandoc's styles, and without them tables lose their rules.
    """
    if reference_format(copy) != "docx":
        raise YearclassError("The reference-doc of the docx format must be a Word file.")
    with zipfile.ZipFile(copy) as archive:
        parts = {name: archive.read(name) for name in archive.namelist()}
    with zipfile.ZipFile(theme) as archive:
        offered = _STYLE.findall(archive.read(_STYLES).decode())
    styles = _STYLE.sub(_without_heading_numbers, parts[_STYLES].decode())
    present = _identity(styles)
    missing = "".join(style for style in offered if not _identity(style) & present)
    parts[_STYLES] = styles.replace("</w:styles>", f"{missing}</w:styles>").encode()
    with zipfile.ZipFile(copy, "w") as archive:
        for name, content in parts.items():
            archive.writestr(name, content)
