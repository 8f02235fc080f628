"""The pieces that charts share: axes, estimates with their intervals, and panels."""

from __future__ import annotations

import json
import re
from collections.abc import Sequence
from typing import Any

import altair as alt
import polars as pl

from yearclass.report.charts.theme import GREY, PAGE_WIDTH, RED, YELLOW, series, themed
from yearclass.report.formatting import SPACE, given
from yearclass.report.reading import distinct, filled, rows
from yearclass.results.fit import Fit

_CHARACTER = 6.1
"""The mean width of a bold character of a panel's heading, in pixels."""
_GAP, _AXIS, _AXIS_TITLE = 16, 46, 26
_REFERENCE_COLOURS = {"target": "#117733", "soft_limit": YELLOW, "hard_limit": RED}
_REFERENCE_DASHES = {"target": [8, 3], "soft_limit": [4, 3], "hard_limit": [2, 2]}


def small(frame: pl.DataFrame, *columns: str) -> pl.DataFrame:
    """Just those of these columns that there are, in no more digits than can be seen."""
    real = pl.selectors.float()
    kept = frame.select(column for column in dict.fromkeys(columns) if column in frame)
    return kept.with_columns(pl.when(real.is_finite()).then(real.round_sig_figs(5)))


def x_axis(field: str, title: str | None = None, ticks: int = 6, **scale: Any) -> alt.X:
    """A horizontal axis that spans its data. Years and ages are whole, with no separator."""
    whole = {"format": "d", "tickMinStep": 1} if field in ("year", "age", "draw") else {}
    options = {"zero": False, "nice": False, **scale}
    return alt.X(f"{field}:Q", title=title, axis={"tickCount": ticks, **whole}, scale=options)


def y_axis(field: str, title: str | None = None, ticks: int = 5, **scale: Any) -> alt.Y:
    """A vertical axis, which starts at zero unless `zero=False`."""
    whole = {"format": "d", "tickMinStep": 1} if field in ("cohort", "age") else {}
    return alt.Y(f"{field}:Q", title=title, axis={"tickCount": ticks, **whole}, scale=scale)


def level(value: float, **style: Any) -> alt.Chart:
    """A horizontal line across a chart or each of its panels."""
    once = alt.Chart().transform_aggregate(rows="count()")
    return once.mark_rule(**{"color": GREY, **style}).encode(y=alt.datum(value))


def by_colour(frame: pl.DataFrame, field: str, always: bool = False) -> dict[str, Any]:
    """Encodings that tell lines apart by a field: if it has several values, or `always`."""
    labels = distinct(frame, field)
    if len(labels) < (1 if always else 2):
        return {}
    encodings = series(field, labels)
    longest = max(len(label) for label in labels)
    columns = max(1, min(6, int(PAGE_WIDTH * 0.9 // (longest * _CHARACTER + 38))))
    for channel in encodings.values():
        channel["legend"] = {"columns": columns, "labelLimit": 0, "symbolSize": 400}
    return encodings


def fill_like(colours: dict[str, Any]) -> dict[str, alt.Fill]:
    """An encoding that fills marks in the colours of `by_colour`, with no legend of its own."""
    if not colours:
        return {}
    colour = colours["color"].to_dict(validate=False)
    # Vega-Lite merges the legends of equal domains, and would hide both.
    scale = colour["scale"] | {"domain": [*colour["scale"]["domain"], ""]}
    return {"fill": alt.Fill(f"{colour['field']}:N", scale=scale, legend=None)}


def ribbon(
    frame: pl.DataFrame, x: alt.X, title: str | None = None, by: str = "", **scale: Any
) -> list[alt.Chart]:
    """Layers: `estimate` as a line, over a band from `lower` to `upper` if there is one."""
    colours = by_colour(frame, by) if by else {}
    layers = [alt.Chart().mark_line().encode(x, y_axis("estimate", title, **scale), **colours)]
    if filled(frame, "lower"):
        band, fill = alt.Chart().mark_area(), fill_like(colours)
        layers.insert(0, band.encode(x, y_axis("lower", title, **scale), y2="upper:Q", **fill))
    return layers


def in_percent(frame: pl.DataFrame) -> pl.DataFrame:
    """Estimates that are shares of 1, as percentages."""
    return frame.with_columns(pl.col(c) * 100 for c in ("estimate", "lower", "upper") if c in frame)


def in_millions(frame: pl.DataFrame, title: str) -> tuple[pl.DataFrame, str]:
    """Large counts in millions, and their title: long numbers push an axis off the page."""
    if "(" in title or frame.filter(pl.col("estimate") >= 1e6).is_empty():
        return frame, title
    return frame.with_columns(pl.col("estimate", "lower", "upper") / 1e6), f"{title} (millions)"


def reference_lines(fit: Fit) -> list[alt.Chart]:
    """Layers for a chart in % B0: the target and the limits, each with its name."""
    status, layers = rows(fit, "status"), []
    for name in distinct(status, "reference"):
        share = 100 * status.filter(reference=name)["level"][0]
        colour, dash = _REFERENCE_COLOURS.get(name, GREY), _REFERENCE_DASHES.get(name, [1, 0])
        line = level(share, color=colour, strokeDash=dash, strokeWidth=1.3)
        words = f"{name.replace('_', ' ').capitalize()}, {given(share)}%"
        label = line.mark_text(align="left", baseline="bottom", dx=4, dy=-1, fontSize=10)
        layers += [line, label.encode(x=alt.value(0), text=alt.value(words))]
    return layers


def layered(frame: pl.DataFrame, layers: Sequence[alt.Chart], **size: Any) -> alt.LayerChart:
    """A finished chart of one panel."""
    return themed(alt.LayerChart(data=frame, layer=list(layers), **size))


def ticks_for(frame: pl.DataFrame, columns: int) -> int:
    """How many years fit along each of a frame's panels."""
    return {1: 8, 2: 5}.get(min(columns, frame["panel"].n_unique()), 3)


def _wrapped(label: str, letters: int) -> list[str]:
    """A heading in lines that fit, broken at spaces, or after underscores in a long name."""
    lines: list[str] = []
    for paragraph in (
        label.replace("% B0", f"%{SPACE}B0").replace("B0, ", f"B0,{SPACE}").split("\n")
    ):
        lines.append("")
        for word in re.findall(r"[^ ]+ *", paragraph):
            for piece in re.split(r"(?<=_)", word) if len(word) > letters else [word]:
                if lines[-1] and len((lines[-1] + piece).rstrip()) > letters:
                    lines.append("")
                lines[-1] += piece
    return [line.rstrip() for line in lines]


def panels(
    frame: pl.DataFrame,
    layers: Sequence[alt.Chart],
    columns: int,
    x_title: str = "",
    y_title: str = "",
    *,
    own: str = "",
    height: int | None = None,
    axis_width: int = _AXIS,
) -> alt.FacetChart:
    """A finished chart that fills the page, with the layers drawn for each value of `panel`.

    `own` names the scales, "x", "y" or "xy", that the panels do not share.
    """
    labels = distinct(frame, "panel")
    columns = max(1, min(columns, len(labels)))
    axes = axis_width * (columns if "y" in own else 1) + (_AXIS_TITLE if y_title else 0)
    width = (PAGE_WIDTH - axes - _GAP * columns) // columns
    headings = [_wrapped(label, int(width // _CHARACTER)) for label in labels]
    # Vega aligns a heading by its first line, so short ones are padded to sit on their panels.
    lines = max(map(len, headings))
    headings = [[""] * (lines - len(heading)) + heading for heading in headings]
    header = alt.Header(
        labelExpr=f"{json.dumps(headings)}[datum.value]",
        labelLimit=0,
        titleOrient="bottom",
        titlePadding=4,
    )
    place = pl.col("panel").replace_strict(labels, list(range(len(labels))))
    chart = alt.FacetChart(
        data=frame.with_columns(place=place),
        facet=alt.Facet("place:O", title=x_title or None, header=header),
        spec=alt.LayerChart(
            layer=list(layers),
            width=width,
            height=height or min(125 if len(labels) > columns else 230, round(0.66 * width)),
        ),
        columns=columns,
        spacing={"row": 10, "column": _GAP},
        # A shared axis would float under the empty places of the last row.
        resolve={
            "scale": dict.fromkeys(own, "independent"),
            "axis": {"x": "independent"} if len(labels) % columns else {},
        },
    )
    if y_title:
        chart.title = alt.Title(
            y_title, orient="left", anchor="middle", frame="bounds", fontWeight="normal"
        )
    finished = themed(chart)
    # A label that rose above its panel would push that panel's heading out of line.
    finished["config"]["axisY"] = {"labelFlush": True}
    if "y" not in own:
        finished["config"]["view"]["stroke"] = "#DDDDDD"
    return finished
