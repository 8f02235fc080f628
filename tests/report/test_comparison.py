"""Sources side by side."""

import shutil
from dataclasses import replace

import numpy as np
import polars as pl
import pytest

import yearclass
from support.documents import AWKWARD_NAME, read_rendered
from support.outputs import CASAL

NAMES = "imported,element,parameter,prior\nq[acoustic].q,,q[survey],q[survey]\n"


@pytest.fixture(scope="module")
def sources(tiny_fitted, tmp_path_factory):
    """A fitted project as if imported from CASAL, and CASAL's log."""
    project = shutil.copytree(tiny_fitted, tmp_path_factory.mktemp("compared") / "tiny")
    (project / "imported_names.csv").write_text(NAMES)
    (project.parent / "casal.log").write_text(CASAL)
    return [project, project.parent / "casal.log"]


def test_like_is_set_against_like(sources):
    tables = yearclass.compare(sources, to="none").tables
    ours = yearclass.load(sources[0])
    ssb = ours.table("quantities").filter(quantity="ssb", year=2020)["mode"].item()
    theirs = tables["quantities"].filter(source="CASAL", quantity="ssb", year=2020)
    assert theirs["difference"].item() == pytest.approx(2550 / ssb - 1)
    assert tables["parameters"].filter(parameter="q[survey]")["source"].to_list() == [
        "yearclass",
        "CASAL",
    ]
    prior = ours.table("objective").filter(component="q[survey]")["value"].item()
    term = tables["objective"].filter(source="CASAL", component="q[survey]")
    assert term["difference"].item() == pytest.approx(1 - prior)


def test_a_relative_result_is_rescaled_to_its_mean(tiny_fitted):
    fit = yearclass.load(tiny_fitted)
    halved = fit.table("quantities").with_columns(pl.col("mode", "median", "lower", "upper") / 2)
    relative = replace(
        fit, tables={"quantities": halved}, draws=None, provenance={"relative": True}
    )
    rows = yearclass.compare([fit, relative], to="none", labels=["full", "survey"]).tables[
        "quantities"
    ]
    ssb = rows.filter(quantity="ssb", source="survey")
    assert ssb["rescaled"].all()
    assert ssb["estimate"].mean() == pytest.approx(1)
    np.testing.assert_allclose(ssb["difference"], 0, atol=1e-12)
    assert rows.filter(quantity="b0")["source"].to_list() == ["full"]


def test_runs_are_named_after_a_colon(sources):
    yearclass.fit(sources[0], "mpd", mode=True)
    rows = yearclass.compare([sources[0], f"{sources[0]}:mpd"], to="none").tables["quantities"]
    assert rows.filter(quantity="b0")["source", "difference"].rows() == [
        ("base", None),
        ("mpd", pytest.approx(0, abs=1e-6)),
    ]


def test_the_document_shows_both(sources):
    [html] = yearclass.compare(sources, labels=[AWKWARD_NAME, "CASAL"], renderer="embedded").files
    assert html == sources[0] / "report" / "comparison.html"
    document = read_rendered(html)
    header, b0, *_ = document.table("Point estimates of the stock")
    ours = yearclass.show(sources[0], "quantities").filter(quantity="b0")["mode"].item()
    assert header[1:3] == [AWKWARD_NAME, "CASAL"]
    assert [float(cell.replace(" ", "").replace("−", "-")) for cell in b0[1:]] == pytest.approx(
        [ours, 5100, 100 * (5100 / ours - 1)], rel=2e-4, abs=0.006
    )
    for words in ("Spawning biomass by source", "Posterior densities", "The indices", "trawl_ages"):
        assert any(words in caption for caption in document.captions)


def test_one_source_is_refused(sources):
    with pytest.raises(yearclass.YearclassError, match="two or more"):
        yearclass.compare(sources[:1])
