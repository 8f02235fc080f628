"""What the document says of fits that are incomplete, doubtful or another tool's."""

import re
import shutil
from copy import deepcopy
from dataclasses import replace

import polars as pl
import pytest

import yearclass
from support.projects import tiny_project
from support.prose import words
from yearclass.report.assessment import Assessment
from yearclass.report.document import SECTIONS, Document
from yearclass.results.fit import Fit, extended
from yearclass.results.tables import table


def states(document):
    return {mark.item.id: (mark.state, mark.remedy) for mark in document.marks()}


def whole(document):
    """Its text. Every chart is made on the way."""
    return words([document.front(), *map(document.section, SECTIONS)])


def test_a_converged_and_current_fit_has_no_warning_on_its_first_page(assessment):
    assert len(Document(assessment).front()) == 1


def test_a_mode_says_what_it_lacks(tmp_path):
    yearclass.fit(tiny_project(tmp_path), mode=True)
    document = yearclass.open_document(tmp_path)
    assert "there are no intervals, probabilities" in words(document.front())
    assert states(document)["fig-traces"] == ("not run", "yearclass fit .")
    assert states(document)["fig-profile"] == ("not run", "yearclass run . --only profile")
    text = whole(document)
    assert "Each number is the MPD estimate." in text
    assert "credible" not in text and "posterior median" not in text.lower()


def test_an_evaluation_is_not_called_an_estimate(tmp_path):
    yearclass.fit(tiny_project(tmp_path), at="start")
    document = yearclass.open_document(tmp_path)
    assert "Nothing here is an estimate" in words(document.front())
    assert "the value at the given parameters" in (text := words(document.section("summary")))
    assert "B0, is 8 000 t." in text


def test_chains_that_have_not_converged_are_marked_on_the_first_page(assessment):
    stuck = assessment.fit.table("convergence").with_columns(rhat=1.4)
    bad = extended(assessment.fit, {"convergence": stuck})
    assert "have not converged" in words(Document(Assessment(bad)).front())
    beside = Document(replace(assessment, others={"stuck": bad}))
    assert "The run stuck is unreliable. R-hat is above" in words(beside.section("summary"))
    assert "\nstuck (unreliable) | " in words(beside.section("estimates"))


def test_every_warning_is_in_the_summary(assessment):
    bounded = assessment.fit.table("parameters").with_columns(at_bound=pl.col("parameter") == "b0")
    fit = extended(assessment.fit, {"parameters": bounded}, warnings=["Catch was not taken."])
    text = words(Document(Assessment(fit)).section("summary"))
    assert "Catch was not taken." in text
    assert "at a bound for “Unfished spawning biomass (B0)”" in text


def test_results_that_are_older_than_their_inputs_are_marked(studied, tmp_path):
    folder = shutil.copytree(studied, tmp_path / "copy")
    catch = folder / "data" / "catch.csv"
    catch.write_text(catch.read_text().replace("2020,350", "2020,351"))
    document = yearclass.open_document(folder)
    assert "older than their inputs: the runs base and free_m; " in words(document.front())
    assert "Projections: out of date" in words(document.section("projections"))
    assert "base (out of date)" in words(document.section("summary"))


def test_a_scenario_is_described_by_its_differences(assessment):
    settings = deepcopy(assessment.fit.provenance["settings"])
    settings["selectivity"]["trawl"] = {"shape": "knife-edge", "edge": 3}
    settings["recruitment"]["steepness"] = 0.7
    settings["index"] = {}
    others = {**assessment.others, "edged": extended(assessment.fit, {}, settings=settings)}
    text = words(Document(replace(assessment, others=others)).section("scenarios"))
    assert "free_m | M is a guess. | natural_mortality: m is { prior = lognormal" in text
    assert "selectivity.trawl: shape is knife-edge (was logistic), with its own parameters." in text
    assert "recruitment: steepness is 0.7 (was 0.8)." in text
    assert re.search(r"The index .Survey .* is dropped", text) and "a50" not in text


def test_relative_results_are_labelled_and_given_no_unit_of_weight(assessment):
    own = {name: assessment.fit.table(name) for name in ("quantities", "fits", "residuals")}
    own["quantities"] = own["quantities"].filter(pl.col("quantity").is_in(["ssb", "catch"]))
    text = whole(Document(Assessment(Fit(own, None, {"relative": True, "units": "t"}))))
    assert "no advice on an absolute catch" in text
    assert "(relative units)" in text
    assert "(t)" not in text and " t " not in text


def test_another_tools_output_is_reported_as_far_as_it_goes():
    ssb = {"quantity": "ssb", "year": [2000, 2001], "mode": [1200.0, 900.0]}
    facts = {"tool": "Other", "version": "3", "estimator": "maximum likelihood estimate"}
    document = Document(Assessment(Fit({"quantities": table("quantities", ssb)}, None, facts)))
    text = whole(document)
    assert "in 2001 is 900" in text and "maximum likelihood estimate" in text
    assert "read from the output of Other 3" in text
    assert states(document)["fig-quantiles"] == ("not available", "")
    assert "yearclass fit" not in text


def test_any_table_may_be_absent_and_any_estimate_or_note_null(assessment):
    tables = assessment.fit.tables
    # Each bit of a table's position halves them, so that any two tables are parted at some point.
    for bit in range(len(tables).bit_length()):
        rest = {name: tables[name] for at, name in enumerate(tables) if at >> bit & 1 == bit % 2}
        document = Document(Assessment(replace(assessment.fit, tables=rest)))
        assert states(document)["tbl-software"][0] == "present", list(rest)
    keys = {"quantity", "year", "dataset", "kind", "age", "observed", "parameter", "mode"}
    keys |= {"component", "value", "fishery", "curve"}
    bare = {
        name: table(name, tables[name].select(c for c in tables[name].columns if c in keys))
        for name in (
            "quantities",
            "fits",
            "parameters",
            "objective",
            "fisheries",
            "curves",
            "fixed",
            "datasets",
        )
    }
    text = whole(Document(Assessment(Fit(bare))))
    assert "Spawning biomass (SSB) in 2020 is" in text and "None" not in text


def test_sections_can_be_chosen_and_nothing_refers_to_the_rest(assessment):
    document = Document(assessment, ["summary", "checklist"])
    blocks = [block for name in SECTIONS for block in document.section(name)]
    assert "Ref(id='fig-" not in repr(blocks)
    assert "Biomass through time | Left out" in words(blocks)
    with pytest.raises(yearclass.YearclassError, match='Did you mean "summary"'):
        Document(assessment, ["sumary"])


def test_a_section_deleted_from_a_qmd_is_not_claimed_by_the_checklist(assessment):
    document = Document(assessment)
    document.section("dynamics")
    text = words(document.section("checklist"))
    assert "the annual cycle | Present" in text and "Traces | Left out" in text
