"""Advice for a model that has no B0, and for one whose results are relative."""

import pytest

import yearclass
from yearclass.advice.projection import project
from yearclass.advice.stock import Stock
from yearclass.advice.yields import find_yields
from yearclass.models.base import build
from yearclass.spec.advice import Projection, Yields
from yearclass.spec.project import Project


@pytest.fixture(scope="module")
def whiting(tmp_path_factory):
    folder = tmp_path_factory.mktemp("length") / "whiting"
    yearclass.example("whiting", folder)
    return Project(folder)


def test_risk_is_judged_by_the_rate_at_the_spr(whiting):
    stock = Stock(build(whiting), {})
    rates = dict(find_yields(stock, Yields()).tables["yields"]["quantity", "estimate"].iter_rows())
    assert list(rates) == ["f_spr", "f_0.1", "surplus_production"]
    options = {str(by): {"fishing_mortality": by * rates["f_spr"]} for by in (0.5, 2)}
    risk = project(stock, Projection(years=1, option=options)).tables["risk"]
    assert risk["overfishing"][1::2].to_list() == [0, 1]
    assert risk["above_target"].is_null().all()
    with pytest.raises(yearclass.InputError, match="needs a B0"):
        find_yields(stock, Yields(mcy=True))


def test_relative_results_give_no_catch(whiting):
    stock = Stock(build(whiting.scenario("survey_only")), {})
    assert "surplus_production" not in find_yields(stock, Yields()).tables["yields"]["quantity"]
    tables = project(stock, Projection(years=1)).tables
    assert "catch" not in tables["projections"]["quantity"]
    assert tables["projected_catches"]["taken"].is_null().all()
    with pytest.raises(yearclass.InputError, match="a catch has no meaning"):
        project(stock, Projection(catches=[100]))
