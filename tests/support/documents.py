"""Reads a rendered document back, with other libraries than those that wrote it."""

import re
from dataclasses import dataclass, field

import docx
import pptx
import pypdf
from bs4 import BeautifulSoup
from pptx.enum.shapes import MSO_SHAPE_TYPE

AWKWARD_NAME = "Māori 50% <b> $x$ #1 @a_b | {{< x >}}"
"""A label that is markup in each of HTML, Markdown, TeX, Typst and Quarto."""


@dataclass
class Rendered:
    """What a reader sees. Every run of white space, no-break spaces too, is one plain space.

    Captions are whole, as in "Table 2: Catch by year.". A PDF has no headings or tables.
    """

    text: str = ""
    headings: list[str] = field(default_factory=list)
    tables: dict[str, list[list[str]]] = field(default_factory=dict)
    """Rows by caption, the header first. The parts of a divided table follow one another."""
    captions: list[str] = field(default_factory=list)
    """Those of the figures."""
    alts: list[str] = field(default_factory=list)
    pages: list[str] = field(default_factory=list)
    """The text of each page of a PDF, or of each slide."""

    def table(self, words):
        """The rows of the one table whose caption has these words."""
        (rows,) = [rows for caption, rows in self.tables.items() if words in caption]
        return rows


def _plain(text):
    return " ".join(text.split())


def _read_html(path):
    page = BeautifulSoup(path.read_text(encoding="utf-8"), "html.parser")
    for hidden in page.select("head, annotation, nav"):
        hidden.decompose()
    found = Rendered(_plain(page.get_text()))
    found.headings = [_plain(one.get_text()) for one in page.select("main :is(h1, h2, h3, h4)")]
    found.alts = [image.get("alt", "") for image in page.select("img")]
    for figure in page.select("figure:has(> figcaption)"):
        caption = _plain(figure.find("figcaption", recursive=False).get_text())
        rows = [[_plain(c.get_text()) for c in row.select("th, td")] for row in figure.select("tr")]
        if rows:
            found.tables[caption] = rows
        else:
            found.captions.append(caption)
    return found


def _word_text(element):
    return _plain("".join(node.text or "" for node in element.iter("{*}t")))


def _read_word(path):
    document, found, texts, caption = docx.Document(path), Rendered(), [], ""
    for part in document.iter_inner_content():
        if isinstance(part, docx.table.Table):
            rows = [[_word_text(cell._tc) for cell in row.cells] for row in part.rows]
            found.tables.setdefault(caption, []).extend(rows)
            texts += [cell for row in rows for cell in row]
            continue
        text, style = _word_text(part._p), part.style.name
        texts.append(text)
        if style == "Table Caption":
            caption = text
        elif style == "Image Caption":
            found.captions.append(text)
        elif style.startswith("Heading"):
            found.headings.append(text)
    found.alts = [picture.get("descr") for picture in document.element.iter("{*}docPr")]
    found.text = _plain(" ".join(texts))
    return found


def _read_slides(path):
    found = Rendered()
    for slide in pptx.Presentation(path).slides:
        texts = [_plain(shape.text) for shape in slide.shapes if shape.has_text_frame]
        caption = next((text for text in texts if re.match(r"(Figure|Table) \d+:", text)), "")
        found.headings.append(_plain(slide.shapes.title.text))
        for shape in slide.shapes:
            if shape.shape_type == MSO_SHAPE_TYPE.PICTURE:
                found.captions.append(caption)
                # Pandoc puts the picture's file name after its description.
                description = next(shape.element.iter("{*}cNvPr")).get("descr")
                found.alts.append(re.sub(r"\s+\S+\.\w+$", "", description))
            elif shape.shape_type == MSO_SHAPE_TYPE.TABLE:
                rows = [[_plain(cell.text) for cell in row.cells] for row in shape.table.rows]
                found.tables.setdefault(caption, []).extend(rows)
                texts += [cell for row in rows for cell in row]
        found.pages.append(_plain(" ".join(texts)))
    found.text = " ".join(found.pages)
    return found


def _pdf_alts(node):
    node = node.get_object()
    if isinstance(node, list):
        return [alt for child in node for alt in _pdf_alts(child)]
    if not isinstance(node, dict):
        return []
    return [str(node["/Alt"])] if "/Alt" in node else _pdf_alts(node["/K"]) if "/K" in node else []


def _read_pdf(path):
    reader = pypdf.PdfReader(path)
    texts = [page.extract_text() for page in reader.pages]
    # Only a caption's first line can be told from the text that follows it.
    captions = [_plain(line) for line in re.findall(r"Figure\s\d+:.*", "\n".join(texts))]
    alts = _pdf_alts(reader.root_object["/StructTreeRoot"])
    pages = [_plain(text) for text in texts]
    return Rendered(" ".join(pages), captions=captions, alts=alts, pages=pages)


def read_rendered(path):
    """The text, tables and figures of an .html, .docx, .pptx or .pdf file."""
    readers = {".html": _read_html, ".docx": _read_word, ".pptx": _read_slides, ".pdf": _read_pdf}
    return readers[path.suffix](path)
