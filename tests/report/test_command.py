"""`yearclass report`, and the checklist of `yearclass check`."""

import inspect
import shutil

import docx
import pytest
from typer.testing import CliRunner

import yearclass
from support.documents import read_rendered
from support.projects import tiny_project
from yearclass.cli.main import app
from yearclass.report.rendering import RenderWarning

BRIEF = {"sections": "summary", "renderer": "embedded"}


def command(*arguments):
    return CliRunner().invoke(
        app, [str(argument) for argument in arguments], catch_exceptions=False
    )


@pytest.fixture
def project(tiny_fitted, tmp_path):
    return shutil.copytree(tiny_fitted, tmp_path / "tiny")


def add_settings(project, text):
    with (project / "assessment.toml").open("a", encoding="utf-8") as settings:
        settings.write(text)


def test_a_scenario_is_reported_under_its_own_name(studied, tmp_path):
    options = ["--run", "free_m", "--compare", "none", "--sections", "summary,scenarios"]
    result = command("report", studied, *options, "--output", tmp_path, "--renderer", "embedded")
    assert result.output == f"Wrote {tmp_path / 'assessment-free_m.html'}\n"
    page = read_rendered(tmp_path / "assessment-free_m.html")
    assert "reports the run free_m. M is a guess." in page.text
    assert "Estimates" not in page.headings and not page.tables


def test_a_report_never_refits_and_warns_of_what_is_stale_or_unused(project):
    stored = (project / "results" / "base.nc").read_bytes()
    add_settings(project, "\n[spawning]\nthrough = 0.2\n")
    (project / "text").mkdir()
    (project / "text" / "discusion.md").write_text("Words.")
    with pytest.warns(RenderWarning) as caught:
        (file,) = yearclass.report(project, **BRIEF)
    said = " ".join(str(warning.message) for warning in caught)
    assert '"base" is out of date' in said and 'Did you mean "discussion"' in said
    assert "older than their inputs" in read_rendered(file).text
    assert (project / "results" / "base.nc").read_bytes() == stored


def test_a_projects_own_document_is_used(project):
    command("report", project, "--copy")
    with (project / "assessment.qmd").open("a", encoding="utf-8") as document:
        document.write("\nIt ends in `{python} document.quote('last_year')`.\n")
    assert "It ends in 2020." in read_rendered(yearclass.report(project, **BRIEF)[0]).text
    with pytest.raises(yearclass.YearclassError, match="already exists"):
        command("report", project, "--copy")


def test_the_projects_settings_give_the_title_formats_and_styles(project):
    agency = docx.Document()
    agency.sections[0].header.paragraphs[0].text = "Ministry of Fisheries"
    agency.save(project / "agency.docx")
    add_settings(
        project, '\n[report]\ntitle = "Paper 7"\nto = ["docx"]\nreference_doc = "agency.docx"\n'
    )
    (file,) = yearclass.report(project, **BRIEF)
    assert "Paper 7" in read_rendered(file).text
    assert docx.Document(file).sections[0].header.paragraphs[0].text == "Ministry of Fisheries"


def test_a_fit_needs_no_project(tiny_fitted, tmp_path):
    (file,) = yearclass.report(yearclass.load(tiny_fitted), output=tmp_path, **BRIEF)
    assert "Spawning biomass (SSB) in 2020" in read_rendered(file).text
    assert "reference_doc" in inspect.signature(yearclass.report).parameters


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"to": "word"}, '"word" is not a format'),
        ({"run": "other"}, 'no results for the run "other"'),
        ({"compare": "other"}, 'no run "other" to compare with'),
        ({"sections": "fits"}, 'Did you mean "fit"'),
        ({"document": "absent.qmd"}, "absent.qmd was not found"),
    ],
)
def test_a_mistake_is_named_and_nothing_is_written(project, options, message):
    with pytest.raises(yearclass.YearclassError, match=message):
        yearclass.report(project, **options)
    assert not (project / "report").exists()


def test_a_project_that_is_not_fitted_has_a_checklist_and_no_report(tmp_path):
    printed = command("check", tiny_project(tmp_path)).output
    assert "Awaiting the author: write text/overview.md" in printed
    assert "Not run: yearclass run . --only retrospective\n  Retrospective analysis" in printed
    with pytest.raises(yearclass.YearclassError, match="no results yet"):
        yearclass.report(tmp_path)


def test_check_places_a_faulty_setting_of_the_report(tmp_path):
    tiny_project(
        tmp_path, report={"sections": ["sumary"], "compare": ["gone"], "reference_doc": "x.docx"}
    )
    with pytest.raises(yearclass.InputError) as caught:
        yearclass.check(tmp_path)
    places = {problem.place for problem in caught.value.problems}
    assert places == {"report.sections", "report.compare", "report.reference_doc"}
