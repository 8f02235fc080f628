"""A growth project from `yearclass run` to its document, and on into an assessment."""

import shutil
import warnings

import polars as pl
import pytest

import yearclass
from support.documents import read_rendered
from support.growth import TRUTH, estimates, growth_project, simulated_fish
from support.projects import tiny_project
from support.prose import words
from yearclass.models.base import build
from yearclass.report.rendering import RenderWarning
from yearclass.spec.project import Project

PER_RECRUIT = {"ages": [1, 30], "m": 0.1, "a": 1e-5, "b": 3, "l50": 50, "l95": 55}
CONDITIONAL = {"method": "age-at-length", "ageing_error": {"cv": 0.02}}
SCENARIOS = {
    "individual": {"growth": {"method": "individual-linf"}, "fit": {"method": "mode"}},
    "conditional": {"growth": CONDITIONAL, "fit": {"warmup": 50, "draws": 60}},
}


@pytest.fixture(scope="module")
def finished(tmp_path_factory):
    folder = tmp_path_factory.mktemp("growth")
    growth_project(folder, simulated_fish(400), per_recruit=PER_RECRUIT, scenario=SCENARIOS)
    assert not yearclass.run(folder, workers=1, report=False).failed
    return folder


def test_the_models_stand_side_by_side(finished):
    rows = yearclass.show(finished, "growth_models")
    assert rows["method"].n_unique() == 3
    for row in rows.filter(pl.col("run") != "individual").to_dicts():
        assert row["lower"] < TRUTH[row["parameter"]] < row["upper"]
    modes = rows.filter(run="individual")
    assert modes["cv"].is_null().all()
    base = estimates(yearclass.load(finished))
    assert dict(modes["parameter", "estimate"].rows()) == pytest.approx(base, rel=1e-3)


def test_fixing_k_loses_uncertainty(finished):
    row = yearclass.show(finished, "fixed_k").filter(quantity="ssb_per_recruit").row(0, named=True)
    draws = yearclass.load(finished).samples("ssb_per_recruit")
    assert row["cv"] == pytest.approx(draws.std() / draws.mean(), rel=0.1)
    assert row["lower"] < row["fixed_lower"] < row["fixed_upper"] < row["upper"]
    assert 0.2 < row["lost"] < 0.9


def test_the_document_has_every_model_and_renders(finished, tmp_path):
    document = yearclass.open_document(finished)
    text = words([document.section(name) for name in ("methods", "fit", "per_recruit")])
    for phrase in ("Fixing k at its mode", "mean age in each length class", "Frobenius norm"):
        assert phrase in text
    with warnings.catch_warnings():
        warnings.simplefilter("error", RenderWarning)
        sections = ["summary", "samples"]
        (file,) = yearclass.report(
            finished, output=tmp_path, compare="none", sections=sections, renderer="embedded"
        )
    assert file.name == "growth.html"
    assert read_rendered(file).table("The aged fish")[1][:2] == ["All fish", "400"]


def test_a_mode_alone_has_a_document(finished):
    document = yearclass.open_document(finished, "individual", "none")
    text = words([document.front(), *map(document.section, document.sections)])
    assert "Point estimates only" in text
    assert "p-value" not in text


def test_an_assessment_reads_the_results_file_or_its_table_alike(finished, tmp_path):
    table = {"growth.csv": yearclass.show(finished, "growth_draws")}
    folder = tiny_project(
        tmp_path,
        files=table,
        growth={"fit": "growth.nc"},
        scenario={"csv": {"growth": {"fit": "growth.csv"}}},
    )
    shutil.copy(finished / "results/base.nc", folder / "growth.nc")
    first, second = (build(Project(folder).scenario(run)) for run in ("base", "csv"))
    assert first.parameters.given == pytest.approx(second.parameters.given)
    assert first.parameters.given[first.parameters.slot("linf")] == pytest.approx(60, rel=0.05)
    assert "growth.nc" in first.project.inputs


def test_the_toothfish_example_recovers_its_truth(tmp_path):
    folder = yearclass.example("toothfish", tmp_path / "toothfish")
    assert yearclass.check(folder).runs.height == 3
    found = estimates(yearclass.fit(folder, mode=True))
    for name, truth in pl.read_csv(folder / "truth.csv").rows():
        # Three of the c.v.s that Hillary, Day and Haddon found for samples of this size.
        cv = {"linf": 0.04, "k": 0.08, "t0": 0.1, "sigma": 0.02}[name.partition("[")[0]]
        assert found[name] == pytest.approx(truth, rel=3 * cv)
