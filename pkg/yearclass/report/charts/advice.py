"""Projections, yields and the Kobe plot."""

from __future__ import annotations

import altair as alt
import polars as pl

from yearclass.report import reading
from yearclass.report.charts import parts
from yearclass.report.charts.theme import BLUE, GREY, INK, RED
from yearclass.report.formatting import percent
from yearclass.report.reading import distinct, filled, needed, rows
from yearclass.results.fit import Fit

_ESTIMATE = ("estimate", "lower", "upper")
_QUADRANTS = {
    "green": (True, False, "#CDE6C7"),
    "yellow": (False, False, "#FBF3C0"),
    "orange": (True, True, "#F9D9AE"),
    "red": (False, True, "#EDB4B4"),
}
"""Whether biomass and fishing are above their reference, and the customary colour, made pale."""


def projections(fit: Fit, quantity: str | None = None) -> alt.FacetChart:
    """The fitted years and then the projected ones, with a panel for each option.

    The quantity is by default "depletion", or "ssb" where there is no B0.
    """
    known = distinct(rows(fit, "projections"), "quantity")
    quantity = quantity or ("depletion" if "depletion" in known else "ssb")
    future = needed(rows(fit, "projections", quantity=quantity), f'projections of "{quantity}"')
    future = future.select("year", "lower", "upper", "projected", panel="option", estimate="median")
    past = reading.series_of(fit, quantity).filter(pl.col("year") < future["year"].min())
    past = past.select("year", *_ESTIMATE, projected=False)
    frame = pl.concat(
        [future.select("panel").unique(maintain_order=True).join(past, how="cross"), future],
        how="diagonal",
    ).sort(
        pl.col("panel").replace_strict(
            distinct(future, "panel"), range(future["panel"].n_unique())
        ),
        "year",
    )
    now = frame.filter(~pl.col("projected"))["year"].max() or frame["year"].min()
    frame = parts.in_percent(frame) if quantity == "depletion" else frame
    frame, title = parts.in_millions(frame, reading.axis_title(fit, quantity))
    columns = 2 if frame["panel"].n_unique() <= 6 else 3
    ribbon = parts.ribbon(frame, parts.x_axis("year", ticks=parts.ticks_for(frame, columns)))
    ahead = [layer.encode(color=alt.value(RED)) for layer in ribbon]
    present = alt.Chart().mark_rule(strokeDash=[2, 2]).encode(x="year:Q")
    layers = [
        *(layer.transform_filter(f"datum.year <= {now!s}") for layer in ribbon),
        *(layer.transform_filter(f"datum.year >= {now!s}") for layer in ahead),
        present.transform_filter(f"datum.year == {now!s}"),
        *(parts.reference_lines(fit) if quantity == "depletion" else []),
    ]
    shown = parts.small(frame, "panel", "year", *_ESTIMATE)
    return parts.panels(shown, layers, columns, "Year", title, height=190)


def yield_curves(fit: Fit) -> alt.LayerChart:
    """The long-term catch against the biomass that it leaves, for each way of fishing."""
    frame = rows(fit, "yield_curves")
    frame = needed(frame if filled(frame, "catch") else frame.clear(), "yield curves")
    quantity = "depletion" if filled(frame, "depletion") else "ssb"
    frame = frame.with_columns(
        pl.col("rule").replace({rule: rule.capitalize() for rule in distinct(frame, "rule")}),
        biomass=pl.col(quantity) * (100 if quantity == "depletion" else 1),
    )
    lines = alt.Chart().mark_line()
    lines = lines.encode(
        parts.x_axis("biomass", reading.axis_title(fit, quantity), 10, zero=True),
        parts.y_axis("catch", f"Long-term {reading.axis_title(fit, 'catch').lower()}"),
        order="level:Q",
        **parts.by_colour(frame, "rule"),
    )
    shown = parts.small(frame, "rule", "level", "biomass", "catch")
    return parts.layered(shown, [lines], height=220)


def kobe(fit: Fit) -> alt.LayerChart:
    """Fishing against biomass, each over its value at MSY, with the last year's draws."""
    path = needed(rows(fit, "kobe"), "Kobe table").drop_nulls(["biomass", "fishing"]).sort("year")
    draws = rows(fit, "kobe_draws")
    draws = draws.gather_every(-(-draws.height // 500)) if draws.height else path.clear()
    ends = {
        axis: max(2.0, 1.08 * max([*path[axis], draws[axis].quantile(0.995) or 0]))
        for axis in ("biomass", "fishing")
    }
    rate = reading.readable(reading.fishing_quantity(fit))
    x = parts.x_axis("biomass", "Spawning biomass over that at MSY", domain=[0, ends["biomass"]])
    y = parts.y_axis("fishing", f"{rate} over that at MSY", domain=[0, ends["fishing"]], nice=False)
    last = path.row(-1, named=True)
    corners = pl.DataFrame(
        {
            "biomass": ends["biomass"] * right,
            "fishing": ends["fishing"] * top,
            "colour": colour,
            "edge": 1,
            "share": "" if last.get(name) is None else f"{percent(last[name])}%",
        }
        for name, (right, top, colour) in _QUADRANTS.items()
    )
    quadrants = alt.Chart(corners).encode(x, y)
    shares = quadrants.mark_text(
        fontWeight="bold",
        dx=alt.expr("datum.biomass ? 26 : -26"),
        dy=alt.expr("datum.fishing ? 12 : -12"),
    )
    years = alt.Chart().encode(x, y)
    named = years.transform_filter(
        f"datum.year == {path['year'][0]} || datum.year == {last['year']}"
    )
    cloud = alt.Chart(parts.small(draws, "biomass", "fishing")).encode(x, y)
    layers = [
        quadrants.mark_rect().encode(
            alt.Fill("colour:N", scale=None), x2=alt.datum(1), y2=alt.datum(1)
        ),
        cloud.mark_point(color=GREY, size=8, opacity=0.6, clip=True),
        years.mark_line(color=BLUE, strokeWidth=1.1, point={"size": 12}).encode(order="year:Q"),
        named.mark_point(color="white", stroke=INK, size=60, opacity=1),
        named.mark_text(dy=-24, fontWeight="bold").encode(text="year:N"),
        shares.encode(x="edge:Q", text="share:N"),
    ]
    return parts.layered(
        parts.small(path, "year", "biomass", "fishing"), layers, width=440, height=300
    )
