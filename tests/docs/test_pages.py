"""The manual agrees with the code."""

import re
import runpy

import pytest

import yearclass
from yearclass.resources import BUNDLED

DOCS = BUNDLED / "docs"
PAGES = [BUNDLED / "README.md", *sorted(DOCS.glob("*.md"))]


def test_the_settings_page_is_as_its_generator_would_write_it():
    generated = runpy.run_path(str(DOCS / "generate_settings.py"))["text"]()
    assert (DOCS / "settings.md").read_text("utf-8") == generated
    assert " |  |\n" not in generated, "a setting has no description"


def test_the_api_page_lists_exactly_the_public_names():
    rows = re.findall(r"^\| `(\w+)", (DOCS / "api.md").read_text("utf-8"), re.MULTILINE)
    assert sorted(rows) == yearclass.__all__
    assert [name for name in rows if not getattr(yearclass, name).__doc__] == []


def test_the_architecture_page_lists_exactly_the_packages():
    page = (DOCS / "architecture.md").read_text("utf-8")
    listed = re.findall(r"^  (\w+)(?:/|\.py) ", page, re.MULTILINE)
    present = [
        path.stem for path in (BUNDLED / "pkg/yearclass").glob("[a-z]*") if path.suffix != ".typed"
    ]
    assert sorted(listed) == sorted(present)


def test_the_readme_leads_to_every_page():
    linked = set(re.findall(r"\(docs/([\w-]+\.md)", PAGES[0].read_text("utf-8")))
    assert linked == {page.name for page in PAGES[1:]}


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    prose = re.sub(r"(?s)```.*?```|`[^`\n]*`", "", page.read_text("utf-8"))
    targets = re.findall(r"\]\((?!https?:|#)([^)#]+)", prose)
    assert [target for target in targets if not (page.parent / target).exists()] == []
