"""The whole document, read back from its files."""

import re

import numpy as np
import pytest

import yearclass
from support.browser import browser_faults
from support.documents import AWKWARD_NAME, read_rendered

COUNTERPARTS = {
    "Figure 2": "The catch, 2001 to 2020",
    "Figure 3": "with the 95% intervals that their sampling c.v.s give",
    "Figure 4": "so that each cohort is a row",
    "Figure 5": "The priors that are not uniform",
    "Figures 6 and 7": "Selectivity by age",
    "Figure 8": "Year-class strengths in the base run",
    "Figure 9": "Spawning biomass in the base run",
    "Figure 10": "projected to 2023",
    "Figure 11": "Exploitation rate in the base run",
    "Figure 12": "Fits to the time series",
    "Figures 13 and 14": "Pearson residuals of the proportions at age",
    "Figure 15": "Marginal posterior distributions in the base run",
    "Figure 16": "Marginal posterior distributions in the run free_m",
    "Figure 17": "Traces of the main results",
    "Table 1": "The annual cycle",
    "Table 2": "The values that are fixed",
    "Table 3": "The free parameters and their priors",
    "Table 4": "Spawning biomass when unfished and in 2020",
    "Table 5": "the autocorrelation of the draws at three lags",
    "Table 6": "the test of Geweke and the two of Heidelberger and Welch",
}


@pytest.fixture(scope="module")
def read(documents):
    return {format: read_rendered(file) for format, file in documents.items()}


def numbers(cell):
    return [float(text.replace(" ", "")) for text in re.findall(r"\d[\d ]*\.?\d*", cell)]


def summarised(draws):
    return np.quantile(draws, [0.5, 0.025, 0.975])


def test_the_files_are_in_the_projects_report_folder(documents, studied):
    assert list(documents.values()) == [studied / "report" / f"assessment.{f}" for f in documents]


def test_each_of_gilbert_and_dunns_figures_and_tables_has_a_counterpart(read):
    for format in ("html", "docx"):
        captions = " ".join([*read[format].captions, *read[format].tables])
        assert [name for name, words in COUNTERPARTS.items() if words not in captions] == []


def test_the_checklist_has_nothing_missing(read):
    assert {row[1] for row in read["html"].table("The checklist")[1:]} == {"Present"}
    assert "Missing from this section" not in read["html"].text


@pytest.mark.parametrize("format", ["html", "docx", "pptx"])
def test_the_biomass_table_is_the_posteriors(read, studied, format):
    header, *rows = read[format].table("when unfished and in 2020")
    assert header == ["Run", "B0 (t)", "B2020 (t)", "B2020 (% B0)"]
    assert [row[0] for row in rows] == ["base", "free_m"]
    for run, *cells in rows:
        fit = yearclass.load(studied, run)
        b0, ssb = fit.samples("b0"), fit.samples("ssb[2020]")
        for cell, draws in zip(cells, (b0, ssb, 100 * ssb / b0), strict=True):
            assert numbers(cell) == pytest.approx(summarised(draws), rel=0.005)


def test_every_year_of_the_appendix_is_the_posteriors(read, studied):
    fit, rows = yearclass.load(studied), read["html"].table("Estimates by year")[1:]
    assert [int(row[0]) for row in rows] == list(range(2001, 2021))
    for year, ssb, _, _, rate in rows:
        assert numbers(ssb) == pytest.approx(summarised(fit.samples(f"ssb[{year}]")), rel=0.005)
        expected = summarised(fit.samples(f"exploitation[{year}]"))
        assert numbers(rate) == pytest.approx(expected, abs=0.00051)


def test_the_summary_and_the_authors_quotation_are_the_posteriors(read, studied):
    ssb = summarised(yearclass.load(studied).samples("ssb[2020]"))
    for format in ("html", "docx", "pdf"):
        text = read[format].text
        stated = re.search(r"Spawning biomass \(SSB\) in 2020 is (.*?\))", text)[1]
        assert numbers(stated) == pytest.approx(ssb, rel=0.005)
        assert numbers(re.search(r"held ([\d ]+) t at the end", text)[1]) == pytest.approx(
            ssb[:1], rel=0.005
        )


def test_the_risk_and_objective_tables_are_the_stored_ones(read, studied):
    risk = yearclass.show(studied, "risk").filter(year=2023)["above_target"]
    last = [row for row in read["html"].table("Probabilities for")[1:] if row[1] == "2023"]
    assert [numbers(row[2])[0] for row in last] == pytest.approx(risk.to_list(), abs=0.0101)
    (total,) = [
        row for row in read["html"].table("components of the objective") if row[0] == "Total"
    ]
    expected = [
        yearclass.show(studied, "objective", run)["value"].sum() for run in ("base", "free_m")
    ]
    assert [numbers(cell)[0] for cell in total[1:]] == pytest.approx(expected, abs=0.0051)


@pytest.mark.parametrize("format", ["html", "docx", "pdf", "pptx"])
def test_names_appear_as_typed(read, format):
    document = read[format]
    assert f"Stock {AWKWARD_NAME}" in document.text
    assert any(f"Survey {AWKWARD_NAME}" in alt for alt in document.alts)
    if format in ("html", "docx"):
        assert any(f"Ages {AWKWARD_NAME}" in caption for caption in document.captions)
        assert document.table(": The data, and")[1][0] == f"Fleet {AWKWARD_NAME}"
        assert f"Stock {AWKWARD_NAME} held" in document.text


def test_every_figure_and_table_is_referred_to_and_every_figure_has_alt_text(read):
    page = read["html"]
    assert len(page.alts) == len(page.captions) and all(page.alts)
    before = page.text.partition("Appendix: checklist")[0]
    cited = {
        f"{kind} {number}"
        for kind, first, last in re.findall(r"(Figure|Table) (\d+)\b(?!:)(?: to \1 (\d+))?", before)
        for number in range(int(first), int(last or first) + 1)
    }
    uncited = [c for c in [*page.captions, *page.tables] if c.partition(":")[0] not in cited]
    assert [caption for caption in uncited if "The checklist" not in caption] == []


def test_no_raw_name_reaches_the_reader(read):
    assert not re.findall(r"ycs_free|selectivity_a50|q\[|\bNone\b|\bnan\b", read["html"].text)


def test_the_slides_are_a_presenters_selection(read):
    assert 10 <= len(read["pptx"].captions) <= 15


def test_the_page_has_no_broken_reference_missing_image_or_network_request(documents):
    assert browser_faults(documents["html"]) == []
