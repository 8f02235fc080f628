"""The document that sets runs or tools side by side, after Webber, Dunn and Mormede (2021)."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from typing import Any

import polars as pl

from yearclass.analysis.comparison import Comparison
from yearclass.analysis.health import verdict
from yearclass.report import blocks as b
from yearclass.report import formatting, reading
from yearclass.report.charts import comparison as charts
from yearclass.report.sections.parts import pages, symbols, table
from yearclass.wording import listed

Blocks = Iterator[b.Block]
_SERIES = ("ssb", "depletion", "recruitment", "ycs", "exploitation", "fishing_mortality")
_METHODS = {"mcmc": "MCMC", "mode": "Point estimates", "evaluated": "Evaluated at given values"}
_LINES = (
    "Lines are posterior medians where a source has them, and otherwise its point estimates. "
    "Bands are 95% intervals."
)
_MOST_POSTERIORS = 12


def _signed(share: float | None) -> str:
    return ("+" if share and share >= 5e-5 else "") + formatting.decimals(
        None if share is None else 100 * share
    )


def _tabled(*arguments: Any, **options: Any) -> Blocks:
    yield from (piece for piece in table(*arguments, **options) if isinstance(piece, b.Table))


def _under(title: str, blocks: Iterable[b.Block]) -> list[b.Block]:
    contents = list(blocks)
    return [b.Heading(title), *contents] if contents else []


class ComparisonDocument:
    """Each public method gives the blocks of one section, or none if no source has its results."""

    def __init__(self, comparison: Comparison) -> None:
        self.comparison = comparison
        self._first, *self._others = comparison.fits
        self._titles: dict[str, str] = {}
        for fit in reversed(list(comparison.fits.values())):
            self._titles |= reading.titles(fit)
        self._titles |= dict(
            comparison.tables["parameters"].drop_nulls("title")["parameter", "title"].rows()
        )

    def front(self) -> list[b.Block]:
        """The title, a warning for each source that is not to be trusted, and what each one is."""
        stock = self.comparison.fits[self._first].provenance.get("stock") or "Stock assessment"
        blocks: list[b.Block] = [
            b.Title(stock, subtitle=f"A comparison of {listed(self.comparison.fits)}")
        ]
        for label, fit in self.comparison.fits.items():
            if (health := verdict(fit)).level == "bad":
                blocks.append(b.Callout(health.headline, title=label))
        return blocks + _under("Sources", self._sources())

    def _sources(self) -> Blocks:
        rows = []
        for label, fit in self.comparison.fits.items():
            facts, mixing = fit.provenance, reading.rows(fit, "convergence")
            sampling = facts.get("sampling") or {}
            worst = (
                mixing.select(rhat=pl.max("rhat"), ess=pl.min("ess_bulk")).row(0)
                if mixing.height
                else (None, None)
            )
            rows.append(
                [
                    label,
                    f"{facts.get('tool', '')} {facts.get('version') or ''}".strip(),
                    _METHODS.get(facts.get("method", ""), ""),
                    "–".join(map(str, facts.get("years") or ())),
                    str(reading.rows(fit, "parameters").height or ""),
                    f"{sampling['chains']} × {formatting.decimals(sampling['draws'], 0)}"
                    if sampling
                    else "",
                    formatting.decimals(worst[0], 3),
                    formatting.decimals(worst[1], 0),
                ]
            )
        headers = [
            "Source",
            "Made by",
            "Method",
            "Years",
            "Parameters",
            "Draws",
            "Largest R-hat",
            "Least ESS",
        ]
        yield b.Paragraph(
            [
                f"Every difference in this document is from {self._first} (",
                b.Ref("tbl-sources"),
                ").",
            ]
        )
        yield from _tabled(
            "tbl-sources",
            headers,
            rows,
            "The sources, and how well any chains mixed.",
            (0, 1, 2),
            "Sources",
        )
        notes = [
            f"{label}: {text}"
            for label, fit in self.comparison.fits.items()
            for text in (*fit.provenance.get("warnings", ()), *fit.provenance.get("notes", ()))
        ]
        if notes:
            yield b.List(notes)

    def _headline(self) -> dict[str, pl.DataFrame]:
        """B0, and the stock in the last year that the most sources have."""
        frame = self.comparison.tables["quantities"].drop_nulls("estimate")
        counts = frame.filter(quantity="ssb").group_by("year").len().sort("len", "year")
        last = counts["year"][-1] if counts.height else -1
        found = {name: frame.filter(quantity=name) for name in ("b0", "r0")}
        found |= {
            f"{name}[{last}]": frame.filter(quantity=name, year=last)
            for name in _SERIES
            if name not in ("ycs", "recruitment")
        }
        return {name: rows for name, rows in found.items() if rows.height}

    def _side_by_side(
        self, id: str, named: dict[str, pl.DataFrame], column: str, caption: str, slide: str = ""
    ) -> Blocks:
        """The modes, or the medians with their intervals, and how each differs from the first's."""
        rows = []
        for name, frame in named.items():
            found = {row["source"]: row for row in frame.drop_nulls(column).to_dicts()}
            style = (
                formatting.percent
                if name.startswith("depletion")
                else lambda v: formatting.number(v, 4 if column == "mode" else 3)
            )
            cells = [
                ""
                if not (row := found.get(source))
                else style(row["mode"])
                if column == "mode" and row["median"] is not None
                else formatting.estimate(row, style)
                for source in self.comparison.fits
            ]
            changes = [
                _signed(found[s][f"{column}_difference"]) if s in found else ""
                for s in self._others
            ]
            title = self._titles.get(name, name) + (
                ", over its mean" if name.partition("[")[0] in self.comparison.rescaled else ""
            )
            if found:
                rows.append([symbols(title), *cells, *changes])
        headers = ["", *self.comparison.fits, *self._differences("Difference (%)")]
        yield from _tabled(id, headers, rows, caption, slide=slide)

    def _differences(self, title: str) -> list[str]:
        return (
            [title] if len(self._others) == 1 else [f"{title}, {source}" for source in self._others]
        )

    def _estimates(
        self, id: str, named: dict[str, pl.DataFrame], what: str, slide: str = ""
    ) -> Blocks:
        yield from self._side_by_side(
            f"{id}-modes", named, "mode", f"Point estimates of {what}.", slide
        )
        caption = f"Posterior medians of {what}, with 95% credible intervals."
        yield from self._side_by_side(f"{id}-medians", named, "median", caption)

    def stock(self) -> list[b.Block]:
        """The headline estimates and the trajectories."""
        return _under("The stock", self._stock())

    def _stock(self) -> Blocks:
        comparison = self.comparison
        yield from self._estimates(
            "tbl-stock", self._headline(), "the stock's size and status", "The stock"
        )
        shown = [
            name
            for name in _SERIES
            if charts.series_rows(comparison, name)["source"].n_unique() > 1
        ]
        for name in shown:
            what = reading.in_sentence(name)
            caption = f"{formatting.capitalised(what)} by source. {_LINES}"
            if reason := comparison.rescaled.get(name):
                caption += (
                    f" Each is divided by its mean over the years that they share, since {reason}."
                )
            elif name in ("exploitation", "fishing_mortality"):
                caption += " Each tool has its own definition of this."
            alt = f"Lines of {what} against year, one for each source."
            yield b.Figure(
                b.identifier("fig", name),
                charts.trajectory(comparison, name),
                caption,
                alt,
                slide=formatting.capitalised(what),
            )
        if differing := [
            name
            for name in shown
            if reading.filled(charts.series_rows(comparison, name), "difference")
        ]:
            caption = (
                f"Each source's difference from {self._first}: between medians where both have "
                "them, and otherwise between point estimates."
            )
            alt = "Lines of the percentage difference against year, in a panel for each quantity."
            yield b.Figure(
                "fig-differences",
                charts.differences(comparison, differing),
                caption,
                alt,
                slide="Differences",
            )
        if (numbers := charts.numbers_rows(comparison)).height:
            caption = (
                "Numbers of fish over all categories, in the first and last year that the "
                "sources share. Tools may count them at different times of the year."
            )
            yield b.Figure(
                "fig-numbers",
                charts.by_class(comparison, numbers, "Fish (millions)"),
                caption,
                "Lines of numbers of fish by class.",
            )

    def objective(self) -> list[b.Block]:
        """The terms of the objective."""
        frame = self.comparison.tables["objective"]
        if frame["source"].n_unique() < 2:
            return []
        rows = []
        totals = (
            frame.group_by("source")
            .agg(pl.sum("value"))
            .with_columns(component=pl.lit("Total"), kind=pl.lit(""))
        )
        order = pl.col("kind").replace_strict(
            ["likelihood", "prior", "penalty"], [0, 1, 2], default=3
        )
        for (component, kind), terms in (
            pl.concat([frame, totals], how="diagonal")
            .sort(order, maintain_order=True)
            .group_by("component", "kind", maintain_order=True)
        ):
            values = dict(terms["source", "value"].rows())
            if any(values.values()):
                parts = str(component).split(" + ") if kind == "prior" else ()
                title = "; ".join(self._titles.get(part, part) for part in parts) or str(component)
                changes = [
                    values[s] - values[self._first] if {s, self._first} <= values.keys() else None
                    for s in self._others
                ]
                cells = [
                    formatting.decimals(v, 3)
                    for v in (*map(values.get, self.comparison.fits), *changes)
                ]
                rows.append([symbols(title), str(kind), *cells])
        caption = (
            "The terms of the objective, as negative logs at each source's point estimates. "
            "Terms that are 0 in all are left out. "
            "Differences have meaning only between models that share their data and their "
            "constants."
        )
        headers = ["Component", "Kind", *self.comparison.fits, *self._differences("Difference")]
        return _under(
            "The objective",
            _tabled("tbl-objective", headers, rows, caption, (0, 1), "The objective"),
        )

    def _shared_parameters(self) -> pl.DataFrame:
        frame = self.comparison.tables["parameters"]
        return frame.filter(pl.col("source").n_unique().over("parameter") > 1)

    def parameters(self) -> list[b.Block]:
        """The parameters that the sources share, their posteriors, and the ogives."""
        return _under("Parameters", self._parameters())

    def _parameters(self) -> Blocks:
        shared = self._shared_parameters()
        named = {
            str(name): rows for (name,), rows in shared.group_by("parameter", maintain_order=True)
        }
        single = shared.filter(pl.col("parameter").n_unique().over("family") == 1)["parameter"]
        candidates = self._headline() | {name: named[name] for name in single}
        sampled = {
            name: rows
            for name, rows in candidates.items()
            if name.partition("[")[0] not in self.comparison.rescaled
            and (rows["upper"] > rows["lower"]).any()
            and rows.height > 1
            and any(self.comparison.draws(source, name) is not None for source in rows["source"])
        }
        if sampled:
            chart = charts.posteriors(
                self.comparison, dict(list(sampled.items())[:_MOST_POSTERIORS]), self._titles
            )
            caption = "Posterior densities (lines) and point estimates (triangles), by source."
            yield b.Figure(
                "fig-posteriors",
                chart,
                caption,
                "Density curves in a panel for each quantity.",
                slide="Posteriors",
            )
        curves = charts.curve_rows(self.comparison)
        if curves["source"].n_unique() > 1:
            both = curves.filter(pl.col("source").n_unique().over("panel") > 1)
            curves = both if both.height else curves
            for id, part, panels in pages(reading.distinct(curves, "panel"), 12):
                chart = charts.by_class(
                    self.comparison, curves.filter(pl.col("panel").is_in(panels)), "Value"
                )
                yield b.Figure(
                    f"fig-ogives{id}",
                    chart,
                    f"Ogives by source. {_LINES}{part}",
                    "A panel of lines for each ogive.",
                    slide="Ogives",
                )
        yield from self._estimates("tbl-parameters", named, "the parameters that the sources share")

    def fits(self) -> list[b.Block]:
        """What each source expects of the data sets that they share."""
        return _under("Fits to the data", self._fits())

    def _fits(self) -> Blocks:
        cells = charts.fit_rows(self.comparison)
        if (series := cells.filter(kind="index")).height:
            for id, part, labels in pages(reading.distinct(series, "dataset"), 8):
                chart = charts.indices(
                    self.comparison, series.filter(pl.col("dataset").is_in(labels))
                )
                caption = (
                    "The indices (points), and each source's expected values at its point "
                    f"estimates (lines).{part}"
                )
                yield b.Figure(
                    f"fig-indices{id}",
                    chart,
                    caption,
                    "Points and lines against year, in a panel for each index.",
                    slide="Indices",
                )
        for (label,), rows in cells.filter(pl.col("kind") != "index").group_by(
            "dataset", maintain_order=True
        ):
            yield from self._composition(
                str(label), rows.with_columns(panel=pl.col("year").cast(pl.String))
            )

    def _composition(self, label: str, rows: pl.DataFrame) -> Blocks:
        years: Sequence[str]
        for id, part, years in pages(reading.distinct(rows, "panel"), 35):
            chart = charts.by_class(
                self.comparison, rows.filter(pl.col("panel").is_in(years)), "Proportion"
            )
            caption = (
                f"{label}: the observed proportions (points) and each source's expected ones at "
                f"its point estimates (lines), over all categories.{part}"
            )
            yield b.Figure(
                b.identifier("fig", "fit", label) + id,
                chart,
                caption,
                f"A panel of proportions for each year of {label}.",
            )
