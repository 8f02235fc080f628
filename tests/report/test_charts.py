import altair as alt
import numpy as np
import polars as pl
import pytest
from scipy.integrate import trapezoid

import yearclass
from support.documents import AWKWARD_NAME
from yearclass import charts
from yearclass.report.rendering.figures import FOLDER_VARIABLE, FORMAT_VARIABLE, draw
from yearclass.results.fit import Fit, extended

AGES = f"Ages {AWKWARD_NAME}"
BY_DATA_SET = {"compositions", "composition_fits", "residual_bubbles"}


@pytest.mark.parametrize("name", sorted(set(charts.__all__) - {"themed", "runs", "growth_matrix"}))
def test_every_chart_is_valid_and_themed_or_says_what_the_fit_lacks(assessment, name):
    arguments = [AGES] * (name in BY_DATA_SET)
    chart = getattr(charts, name)(assessment.fit, *arguments)
    assert isinstance(chart, alt.TopLevelMixin)
    assert "Liberation Sans" in chart.to_dict(validate=True)["config"]["font"]
    with pytest.raises(yearclass.YearclassError, match="This fit has no"):
        getattr(charts, name)(Fit({}), *arguments)


def test_a_project_brings_its_studies_and_runs(studied):
    assert set(charts.projections(studied, run="free_m").data["year"]) == set(range(2001, 2024))


def test_a_trajectory_is_the_posteriors(assessment):
    drawn = charts.trajectory(assessment.fit, "depletion").data["estimate", "lower", "upper"]
    expected = np.quantile(
        100 * assessment.fit.samples("depletion"), [0.5, 0.025, 0.975], axis=(0, 1)
    )
    assert drawn.to_numpy() == pytest.approx(expected.T, rel=1e-4)


def test_catches_are_stacked(assessment):
    one = assessment.fit.table("fisheries")
    two = extended(
        assessment.fit, {"fisheries": pl.concat([one, one.with_columns(fishery=pl.lit("b"))])}
    )
    assert charts.catch(two).data.filter(year=2008)["bottom", "top"].rows() == [
        (0, 700),
        (700, 1400),
    ]


def test_densities_have_unit_area_and_the_prior_its_closed_form(assessment):
    curves = charts.posteriors(assessment.fit, ["b0"]).data
    posterior, prior = curves.filter(kind="Posterior"), curves.filter(kind="Prior")
    assert trapezoid(posterior["density"], posterior["value"]) == pytest.approx(1, abs=0.02)
    assert (prior["density"] * prior["value"]).to_numpy() == pytest.approx(1 / np.log(50), rel=1e-3)
    assert "Effective prior" in curves["kind"]


def test_a_label_is_drawn_as_typed(assessment, tmp_path, monkeypatch):
    monkeypatch.setenv(FOLDER_VARIABLE, str(tmp_path))
    monkeypatch.setenv(FORMAT_VARIABLE, "svg")
    picture = draw(charts.compositions(assessment.fit, AGES)).path.read_text(encoding="utf-8")
    assert AGES.replace("<", "&lt;").replace(">", "&gt;") in picture
