import re

import altair as alt
import polars as pl
import pytest

from yearclass.errors import YearclassError
from yearclass.report.rendering import figures


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.setenv(figures.FOLDER_VARIABLE, str(tmp_path))
    monkeypatch.setenv(figures.FORMAT_VARIABLE, "svg")


def points(values, **size):
    return alt.Chart(pl.DataFrame({"x": values}), **size).mark_circle().encode(x="x")


def test_a_chart_is_drawn_once_and_again_when_its_data_change(monkeypatch):
    first = figures.draw(points([1, 2]))
    assert figures.draw(points([1, 3])).path != first.path
    monkeypatch.delattr(figures.vl_convert, "vegalite_to_svg")
    assert figures.draw(points([1, 2])) == first


def test_a_png_is_made_only_for_word_and_slides(monkeypatch):
    raster = figures.draw(points([1])).path.with_suffix(".png")
    assert not raster.exists()
    monkeypatch.setenv(figures.FORMAT_VARIABLE, "png")
    figures.draw(points([1]))
    assert raster.read_bytes().startswith(b"\x89PNG")


def test_a_large_chart_is_shrunk_to_the_page():
    assert figures.draw(points([1], width=2000)).inches == 6.5
    assert figures.draw(points([1], width=600, height=1700)).inches < 3.1


def test_translucent_marks_stay_translucent_without_a_layer_each():
    svg = figures.draw(points(list(range(6000))).mark_circle(opacity=0.5)).path.read_text()
    assert svg.count('fill-opacity="0.5"') == 6000
    assert not re.search(r' opacity="0\.', svg)


def test_a_chart_that_cannot_be_drawn_is_an_error():
    with pytest.raises(YearclassError, match="could not be drawn"):
        figures.draw(points([1]).transform_calculate(y="datum.x +"))
