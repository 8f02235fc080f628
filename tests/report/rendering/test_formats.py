"""What each format holds, from each renderer."""

import re
import runpy
import zipfile

import docx
import pypdf
import pytest

from support.browser import browser_faults
from support.documents import AWKWARD_NAME as NAME
from support.documents import read_rendered
from yearclass.report.rendering import FORMATS
from yearclass.resources import BUNDLED

PAGED = ["html", "docx", "pdf"]
LABELS = [
    "1. *a* _b_ `c` ~d~ ^e^ [f](g) \\h",
    "- \"i\" 'j' -- --- ... &amp; <!-- k",
    "= l // m /* n https://o.p {#fig-q}",
    ".u ; (r) ::: $$ {{< meta title >}}",
    "/ s: `{python} 1` @fig-t \\",
]


@pytest.mark.parametrize("format", PAGED)
def test_a_name_appears_as_typed_everywhere(sample, renderer, format):
    document = read_rendered(sample(renderer)[format])
    places = ["Title", "Warning", "Item", "fit", "Heading", "Prose", "Passage", "Inline"]
    for place in [*places, "Figure caption", "Table caption"]:
        assert f"{place} {NAME}" in document.text
    assert document.alts == ["Bars.", f"Alt {NAME}", "Three points."]


def test_a_name_appears_as_typed_on_slides(sample, renderer):
    slides = read_rendered(sample(renderer)["pptx"])
    for place in ["Title", "Warning", "Item", "fit", "Slide", "Figure caption", "Table caption"]:
        assert f"{place} {NAME}" in slides.text
    assert slides.alts == [f"Alt {NAME}", "Three points."]


@pytest.mark.parametrize("format", FORMATS)
def test_no_label_is_read_as_markup(rendered, renderer, format):
    document = read_rendered(rendered("labels", renderer, labels=LABELS)[format])
    assert document.alts == LABELS
    # labels.qmd shows each 12 times, and on slides 10 times. A PDF's lines break anywhere.
    text = document.text.replace(" ", "")
    in_contents = format in ("docx", "pdf")
    for label in LABELS:
        assert text.count(label.replace(" ", "")) == (10 if format == "pptx" else 12 + in_contents)


@pytest.mark.parametrize("format", PAGED)
def test_references_give_the_numbers_of_their_targets(sample, renderer, format):
    text = read_rendered(sample(renderer)[format]).text
    assert "see Figure 2, Table 1, Equation 1 and Section 2." in text
    assert "caught 60.5 t (Figure 3; Table 4; Table 5)" in text
    targets = ["Figure 2: Figure caption", "Table 1: Table caption", "2 Our own cells"]
    for target in [*targets, "Figure 3: A chart of our own.", "Table 5: A typed table."]:
        assert target in text


@pytest.mark.parametrize("format", ["html", "docx", "pptx"])
def test_tables_hold_their_values(sample, renderer, format):
    document = read_rendered(sample(renderer)[format])
    assert document.table("A frame of our own") == [
        ["year", "catch", "fleet"],
        ["2001", "10.0", NAME],
        ["2002", "30.5", NAME],
        ["2003", "20.0", NAME],
    ]


@pytest.mark.parametrize("format", ["docx", "pptx"])
def test_a_wide_table_is_divided_and_loses_nothing(sample, renderer, format):
    rows = read_rendered(sample(renderer)[format]).table("Twenty-four ages")
    assert [row[0] for row in rows] == ["Fleet", "Trawl", "Line"] * 2
    assert rows[0][1:] + rows[3][1:] == [f"Age {age}" for age in range(1, 25)]
    assert rows[1][1:] + rows[4][1:] == [f"0.{age:03}" for age in range(1, 25)]


def test_a_long_table_breaks_across_pages_under_its_header(sample, renderer):
    pages = [page for page in read_rendered(sample(renderer)["pdf"]).pages if "36 900" in page]
    assert len(pages) > 1
    assert all("Year SSB (t)" in page for page in pages)
    assert re.findall(r"(\d{4}) 36 900", " ".join(pages)) == [str(1950 + n) for n in range(70)]


def test_a_row_taller_than_a_page_is_not_cut_off(build):
    words = " ".join(f"word{n}" for n in range(1500))
    pages = read_rendered(build(f"| A |\n|---|\n| {words} |\n\n: Why. {{#tbl-a}}\n", "pdf")).pages
    assert "word0 " in pages[0]
    assert "word1499" not in pages[0]
    assert "word1499" in pages[-1]


def test_no_caption_is_stranded_at_the_foot_of_a_page(build):
    rows = "".join(f"| row{n} |\n" for n in range(20))
    pages = [
        f"`#pagebreak(); #v({room}cm)`{{=typst}}\n\n| A |\n|---|\n{rows}\n: Caption. {{#tbl-{n}}}\n"
        for n, room in enumerate([22.5, 22.8, 23.1, 23.4, 23.7, 24.0, 24.3])
    ]
    read = read_rendered(build("\n".join(pages), "pdf")).pages
    assert ["row0" in page for page in read if "Caption." in page] == [True] * 7


@pytest.mark.parametrize("format", PAGED)
def test_a_warning_comes_before_the_contents(sample, renderer, format):
    document = read_rendered(sample(renderer)[format])
    opening = document.pages[0] if document.pages else document.text
    assert opening.index("Not converged") < opening.index("Summary")


def test_slides_hold_only_what_was_chosen_with_the_document_s_numbers(sample, renderer):
    slides = read_rendered(sample(renderer)["pptx"])
    assert slides.headings[:3] == [f"Title {NAME}", "Read this first", "In short"]
    assert [caption[:8] for caption in slides.captions] == ["Figure 2", "Figure 3"]
    assert "Prose" not in slides.text


def test_word_has_real_headings_equations_and_fields(sample, renderer):
    file = sample(renderer)["docx"]
    assert read_rendered(file).headings == [
        "Summary",
        f"1 Heading {NAME}",
        "1.1 The author’s view",
        "1.2 Long and wide",
        "2 Our own cells",
    ]
    body = docx.Document(file).element
    assert len(list(body.iter("{*}oMathPara"))) == 1
    fields = [code.text.split() for code in body.iter("{*}instrText")]
    bookmarks = set(body.xpath("//w:bookmarkStart/@w:name"))
    assert [field[1] for field in fields if field[0] == "SEQ"].count("Figure") == 3
    assert {field[1] for field in fields if field[0] == "REF"} <= bookmarks
    assert set(body.xpath("//w:hyperlink/@w:anchor")) <= bookmarks


def test_charts_in_a_pdf_are_drawings_with_text(sample, renderer):
    pages = pypdf.PdfReader(sample(renderer)["pdf"]).pages
    assert not any(page.images for page in pages)
    assert "fleet" in pages[0].extract_text()


def test_html_is_whole_in_a_browser(sample, renderer):
    assert browser_faults(sample(renderer)["html"]) == []


def test_the_browser_finds_what_is_broken(tmp_path):
    page = tmp_path / "page.html"
    page.write_text(
        '<html><head><link rel="stylesheet" href="beside.css"></head><body>'
        '<a href="#gone">?@fig-gone</a><img src="data:image/png;base64,AAAA" alt="Map"></body>'
    )
    faults = [fault.partition(":")[0] for fault in browser_faults(page)]
    assert sorted(faults) == ["broken link", "missing image", "request", "unresolved reference"]


def test_rendering_leaves_nothing_else_beside_the_document(sample, renderer):
    folder = sample(renderer)["html"].parent.parent
    assert sorted(path.name for path in folder.iterdir()) == ["out ō", "sample.qmd"]


def test_the_reference_documents_are_those_that_their_script_builds(tmp_path):
    theme = BUNDLED / "reports" / "theme"
    runpy.run_path(str(theme / "build_references.py"))["write"](tmp_path)
    for name in ("reference.docx", "reference.pptx"):
        with zipfile.ZipFile(theme / name) as kept, zipfile.ZipFile(tmp_path / name) as built:
            assert list(map(kept.read, kept.namelist())) == list(map(built.read, built.namelist()))
