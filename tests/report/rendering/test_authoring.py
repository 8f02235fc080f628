"""What a user who writes or edits a document meets."""

import docx
import pytest
import vl_convert
from docx.oxml import parse_xml
from docx.oxml.ns import nsdecls

from support.documents import read_rendered
from yearclass.errors import InputError, YearclassError
from yearclass.report.rendering import RenderWarning, render

PICTURE = '<svg xmlns="http://www.w3.org/2000/svg" width="9" height="9"><circle r="9"/></svg>'


def cell(code, *options):
    return "\n".join(["```{python}", *(f"#| {option}" for option in options), code, "```\n\n"])


def showing(blocks):
    imports = "from yearclass.report.blocks import *\nfrom yearclass.report.rendering import show"
    return cell(f"from pathlib import Path\n{imports}\nshow({blocks})", "output: asis")


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (cell("x = 0\n1 / x", "label: sums"), 'line 4, cell "sums": ZeroDivisionError'),
        ("---\ntitle: A\n---\n" + cell("x = (\n\ny = 1 1"), r"line \d: SyntaxError"),
        (cell("def f():\n    return {}['a']") + cell("f()"), "line 3: KeyError: 'a'"),
        (cell("raise SystemExit(2)"), "line 2: SystemExit"),
        ("One.\n\nTwo `{python} b0`.", "line 3: NameError: name 'b0'"),
        ("One.\n\n```{python}\nx = 1\n", "line 3: This block is never closed"),
        ("```{r}\nx <- 1\n```\n", "line 1: .* this one is r. Render it with Quarto"),
        ("---\ntitle: Hake: 2018\n---\n", "line 2: This is not YAML"),
        ("{{< include note.qmd >}}\n", "line 1: note.qmd includes itself"),
        (showing("3"), "line 6: show.. takes blocks.* int"),
    ],
)
def test_a_fault_is_named_with_its_line_and_the_old_report_is_kept(build, tmp_path, text, message):
    (tmp_path / "note.html").write_text("old")
    with pytest.raises(InputError, match=f"note.qmd, {message}"):
        build(text)
    assert (tmp_path / "note.html").read_text() == "old"


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("![Map](gone.png)", "gone.png was not found"),
        ("# A {#sec-a}\n\n# B {#sec-a}\n", 'Two things in the document have the id "sec-a"'),
        ("---\nbibliography: gone.bib\n---\n", 'gone.bib, given as "bibliography", was not found'),
        (
            showing("Markdown('Hake <!-- a'), Paragraph('Result'), Markdown('<!-- b -->')"),
            'The passage that starts "Hake <!-- a" opens a comment',
        ),
    ],
)
def test_a_document_that_would_lose_something_is_refused(build, text, message):
    with pytest.raises(YearclassError, match=message):
        build(text)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("See @fig-gone.", "@fig-gone refers to nothing"),
        ("See [this](#gone).", "The link to #gone leads nowhere"),
        ("---\nlightbox: true\n---\nText.", '"lightbox" has effect only under Quarto'),
        (cell("", "column: margin"), '"column" has effect only under Quarto'),
        ("{{< lipsum 1 >}}", "lipsum 1 >}} has effect only under Quarto"),
    ],
)
def test_what_has_no_effect_is_reported(build, text, message):
    with pytest.warns(RenderWarning, match=message):
        build(text, "pdf")


def test_parameters_replace_defaults_and_a_misspelt_one_is_refused(build):
    text = cell("run = 'base'\nyear = 1", "tags: [parameters]") + "`{python} run` `{python} year`"
    assert read_rendered(build(text, params={"run": "low M"})).text == "low M 1"
    with pytest.raises(InputError, match=r'no parameter "runs"\. Did you mean "run"'):
        build(text, params={"runs": "low M"})


@pytest.mark.parametrize(("formats", "renderer"), [(["word"], "auto"), (["html"], "pandoc")])
def test_an_unknown_format_or_renderer_is_refused(tmp_path, formats, renderer):
    with pytest.raises(YearclassError, match="is not a"):
        render(tmp_path / "note.qmd", {}, formats, tmp_path, "note", renderer)


def test_cells_find_files_and_modules_beside_the_document(build, tmp_path):
    (tmp_path / "own_numbers.py").write_text("B0 = 54200")
    (tmp_path / "_part.qmd").write_text("B0 is `{python} B0`.")
    text = cell("from own_numbers import B0") + "{{< include _part.qmd >}}\n"
    assert read_rendered(build(text)).text == "B0 is 54200."


def test_a_frame_keeps_every_row_and_every_whole_digit(build):
    code = "import polars as pl\npl.DataFrame({'t': [12345678.9, 1 / 3, None] * 20})"
    rows = read_rendered(build(cell(code, "label: tbl-a", "tbl-cap: Catch"))).table("Catch")
    assert rows == [["t"], *[["12345679.0"], ["0.333333"], [""]] * 20]


def test_a_passage_has_its_own_images_and_references(build, tmp_path, renderer):
    (tmp_path / "text ā").mkdir()
    (tmp_path / "text ā" / "the map.png").write_bytes(vl_convert.svg_to_png(PICTURE))
    passage = "See @fig-map and mail a@b.nz.\n\n![The area.](the map.png){#fig-map}"
    text = showing(f"Markdown({passage!r}, Path('text ā'))")
    document = read_rendered(build(text, "pdf", renderer))
    assert "See Figure 1 and mail a@b.nz. Figure 1: The area." in document.text
    assert document.alts == ["The area."]


def test_citations_come_from_a_bibliography(build, tmp_path, renderer):
    entry = "@book{one, author={Author, A.}, title={An example}, year={2004}}"
    (tmp_path / "books.bib").write_text(entry)
    text = "---\nbibliography: books.bib\n---\n\nAs in @one.\n"
    assert "As in Author (2004)." in read_rendered(build(text, "pdf", renderer)).text


def test_word_takes_an_agency_s_styles_and_header(build, tmp_path, renderer):
    agency = docx.Document()
    agency.sections[0].header.paragraphs[0].text = "Not to be cited"
    heading = agency.styles["Heading 1"]
    heading.font.name = "Georgia"
    numbers = parse_xml(f'<w:numPr {nsdecls("w")}><w:numId w:val="1"/></w:numPr>')
    heading.element.get_or_add_pPr().append(numbers)
    agency.save(tmp_path / "agency ā.docx")
    text = "Text.\n\n# Catch\n\n| A |\n|---|\n| 1 |\n\n: Catch. {#tbl-a}\n"
    file = build(text, "docx", renderer, reference_doc=tmp_path / "agency ā.docx")
    made = docx.Document(file)
    assert made.sections[0].header.paragraphs[0].text == "Not to be cited"
    assert made.styles["Heading 1"].font.name == "Georgia"
    assert read_rendered(file).headings == ["1 Catch"]
    assert not made.styles["Heading 1"].element.xpath(".//w:numPr")
    assert made.tables[0].style.element.xpath(".//w:tblBorders")


def test_a_reference_document_must_be_word_or_powerpoint(build, tmp_path):
    (tmp_path / "old.doc").write_bytes(b"\xd0\xcf")
    with pytest.raises(YearclassError, match=r"old.doc cannot be a reference document"):
        build("Text.", "docx", reference_doc=tmp_path / "old.doc")
