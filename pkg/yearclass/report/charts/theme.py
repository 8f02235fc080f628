"""The look of every chart. It is set on each one, so a user's own Altair theme is untouched."""

from __future__ import annotations

from collections.abc import Sequence
from copy import deepcopy
from typing import Any, TypeVar

import altair as alt

FONT = "Liberation Sans, Arial, Helvetica, sans-serif"
"""Typst draws a generic family in a serif face. These three have the same widths."""

PAGE_WIDTH = 640
WIDTH, HEIGHT = 560, 240
"""The plotting area of a single chart. With its axis it fills the page."""

# Paul Tol's high-contrast scheme, whose three colours differ in grey too, and then others of his.
BLUE, RED, YELLOW = "#004488", "#BB5566", "#DDAA33"
INK, GREY = "#222222", "#888888"
COLOURS = [BLUE, RED, YELLOW, INK, "#6699CC", "#117733", "#EE99AA", GREY]
DASHES = [[1, 0], [8, 3], [3, 2], [8, 3, 2, 3], [12, 4], [4, 4], [8, 2, 2, 2, 2, 2]]
SHAPES = ["circle", "square", "triangle-up", "diamond", "cross", "triangle-down"]

_PANEL_GAP = 16
_TEXT = {"labelFontSize": 11, "titleFontSize": 12, "titleFontWeight": "normal"}
_CONFIG: dict[str, Any] = {
    "font": FONT,
    "background": "white",
    "locale": {
        "number": {"decimal": ".", "thousands": "\u00a0", "grouping": [3], "currency": ["", ""]}
    },
    "view": {"continuousWidth": WIDTH, "continuousHeight": HEIGHT, "stroke": None},
    "axis": _TEXT
    | {"titlePadding": 7, "gridColor": "#EBEBEB", "domainColor": GREY, "tickColor": GREY},
    "axisX": {"grid": False, "labelAngle": 0, "labelOverlap": True, "labelSeparation": 4},
    "header": _TEXT | {"labelFontWeight": "bold", "labelPadding": 3},
    "legend": _TEXT | {"orient": "bottom", "labelLimit": 260, "columns": 4, "offset": 10},
    "title": {"fontSize": 12, "anchor": "start", "frame": "group"},
    "facet": {"spacing": _PANEL_GAP},
    "concat": {"spacing": _PANEL_GAP},
    "range": {"category": COLOURS, "symbol": SHAPES, "ramp": {"scheme": "cividis"}},
    "mark": {"color": BLUE},
    "line": {"strokeWidth": 1.8},
    "area": {"opacity": 0.22},
    "point": {"filled": True, "size": 28},
    "rule": {"color": GREY},
    "text": {"color": INK, "fontSize": 11},
}

AnyChart = TypeVar("AnyChart", bound=alt.TopLevelMixin)


def themed(chart: AnyChart) -> AnyChart:
    """A copy of a finished chart in the theme. Altair cannot layer or join it afterwards."""
    copy = chart.copy(deep=False)
    copy["config"] = deepcopy(_CONFIG)
    return copy


def year_axis(field: str = "year", title: str | None = "Year") -> alt.X:
    """A horizontal axis of whole years, with no thousands separator."""
    axis = alt.Axis(format="d", tickMinStep=1)
    return alt.X(f"{field}:Q", title=title, axis=axis, scale=alt.Scale(zero=False, nice=False))


def series(
    field: str, labels: Sequence[str], title: str | None = None, *, points: bool = False
) -> dict[str, Any]:
    """Encodings that tell lines apart by colour and dash, or `points` by colour and shape."""
    shared: dict[str, Any] = {"field": field, "type": "nominal", "title": title}
    domain = list(labels)
    colour = alt.Color(**shared, scale=alt.Scale(domain=domain, range=COLOURS))
    if points:
        return {"color": colour, "shape": alt.Shape(**shared, scale=alt.Scale(domain=domain))}
    dash = alt.StrokeDash(**shared, scale=alt.Scale(domain=domain, range=DASHES))
    return {"color": colour, "strokeDash": dash}


def panel_size(columns: int, *, own_axes: bool = False) -> dict[str, int]:
    """The width and height of panels that fill the page, `columns` to a row.

    `own_axes` leaves room for a vertical axis on each panel, and not only on the first.
    """
    axes = (PAGE_WIDTH - WIDTH - _PANEL_GAP) * (columns - 1) if own_axes else 0
    width = (WIDTH - axes - _PANEL_GAP * (columns - 1)) // columns
    return {"width": width, "height": min(HEIGHT, round(0.7 * width))}
