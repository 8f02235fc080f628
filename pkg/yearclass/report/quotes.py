"""Results that an author quotes by name, as in `{{ ssb[current] }}`."""

from __future__ import annotations

import re
from collections.abc import Mapping
from typing import Any

import polars as pl

from yearclass.errors import Problem, YearclassError, suggest
from yearclass.report import formatting, reading
from yearclass.report.assessment import Assessment
from yearclass.report.passages import Passage
from yearclass.report.rendering.markdown import literal
from yearclass.results.fit import Fit

_CODE_OR_MATHS = r"(`+).+?\1|\$\$.+?\$\$|(?<!\\)\$(?![\s\d])[^$\n]+(?<!\s)\$(?!\d)"
_QUOTE = re.compile(_CODE_OR_MATHS + r"|\{\{(?![<{])\s*(?P<name>\w.*?)\s*\}\}", re.DOTALL)
"""Code and mathematics are matched too, so as to be passed over."""
_NAME = re.compile(r"(?P<first>\w+)(?:\[(?P<keys>.*)\])?(?:\.(?P<part>[\w.]+))?")
_PARTS = ("mode", "median", "lower", "upper", "interval")
_SHARES = {"depletion", "b_msy_depletion"}
_PROBABILITY = re.compile(r"probability|p_value|above_.*|below_.*|green|yellow|orange|red")


def _estimates(fit: Fit) -> dict[str, Mapping[str, Any]]:
    """Every row that has a name of its own."""
    named: dict[str, Mapping[str, Any]] = {}
    for row in reading.rows(fit, "fixed").iter_rows(named=True):
        named[row["parameter"]] = {"mode": row["value"], "fixed": True}
    for row in reading.rows(fit, "yields").iter_rows(named=True):
        named[row["quantity"]] = {**row, "median": row["estimate"]}
    for row in reading.rows(fit, "quantities").iter_rows(named=True):
        named[reading.name_of(row)] = row
    return named | {
        r["parameter"]: r for r in reading.rows(fit, "parameters").iter_rows(named=True)
    }


def _facts(fit: Fit) -> dict[str, Any]:
    years = fit.provenance.get("years") or [None]
    facts = {"first_year": years[0], "last_year": reading.last_year(fit)}
    return facts | {name: fit.provenance.get(name) for name in ("stock", "units", "run")}


def _of_row(row: Mapping[str, Any], part: str | None, share: bool) -> str:
    style: formatting.Style = formatting.percent if share else formatting.number
    style = formatting.given if row.get("fixed") else style
    if part is not None and part not in _PARTS:
        raise YearclassError(f'An estimate has no "{part}". {suggest(part, _PARTS)}')
    if part == "interval":
        text = formatting.interval(row.get("lower"), row.get("upper"), style)
    else:
        text = style(formatting.point(row) if part is None else row.get(part))
    if text == formatting.MISSING:
        raise YearclassError(f"It has no {part or 'value'} in this fit. Intervals need MCMC.")
    return text + "%" * share


def _of_table(frame: pl.DataFrame, name: str, keys: list[str], part: str | None) -> str:
    """A cell of the one row that holds every key."""
    for key in keys:
        # An option such as "3 500 t" may be typed with any kind of space, or none.
        labels = (~pl.selectors.float()).cast(pl.String).str.replace_all(r"\s", "")
        frame = frame.filter(pl.any_horizontal(labels == "".join(key.split())))
    if frame.height != 1:
        raise YearclassError(f"{frame.height} rows of {name} match. Name just one, by its labels.")
    row = frame.row(0, named=True)
    share = row.get("quantity") in _SHARES
    if "median" in row and (part is None or part in _PARTS):
        return _of_row(row, part, share)
    if part not in row:
        raise YearclassError(f"Add a column of {name}, after a dot. {suggest(part or '', row)}")
    value = row[str(part)]
    if value is None:
        raise YearclassError(f"It has no {part} in this fit.")
    if not isinstance(value, float):
        return str(value)
    if _PROBABILITY.fullmatch(str(part)):
        return formatting.probability(value)
    if part in ("rho", "mase", "correlation"):
        return formatting.decimals(value)
    if share and part in ("estimate", "mean", "lower", "upper"):
        return f"{formatting.percent(value)}%"
    return formatting.number(value)


def quote(assessment: Assessment, name: str) -> str:
    """A result as text, or an error that says why there is none."""
    run, colon, rest = name.partition(":")
    fit = assessment.fit
    if colon and "[" not in run:
        run, name = run.strip(), rest.strip()
        if run not in assessment.runs:
            raise YearclassError(f'The report has no run "{run}". Fit it, or correct its name.')
        fit = assessment.runs[run]
    if (parsed := _NAME.fullmatch(" ".join(name.split()))) is None:
        raise YearclassError("Write it as name, name[label] or name[label].part.")
    first, part, facts = parsed["first"], parsed["part"], _facts(fit)
    keys = [key.strip() for key in parsed["keys"].split(",")] if parsed["keys"] else []
    keys = [str(facts["last_year"]) if key == "current" else key for key in keys]
    whole, known = first + (f"[{', '.join(keys)}]" if keys else ""), _estimates(fit)
    if whole in known:
        return _of_row(known[whole], part, first in _SHARES)
    if first in fit.tables:
        return _of_table(fit.tables[first], first, keys, part)
    if facts.get(whole) is not None and part is None:
        return str(facts[whole])
    raise YearclassError(f"This fit has no such result. {suggest(whole, [*facts, *known])}")


def with_results(assessment: Assessment, passage: Passage) -> tuple[str, list[Problem]]:
    """A passage's Markdown with its quotations filled in. Those that cannot be are marked."""
    problems = []

    def fill(match: re.Match[str]) -> str:
        if match["name"] is None:
            return match[0]
        try:
            return literal(quote(assessment, match["name"]))
        except YearclassError as error:
            line, place = passage.line_of(match[0]), " ".join(match[0].split())
            problems.append(Problem(str(error), "", passage.file, line, place))
            return f"**{literal('[not available: ' + match['name'] + ']')}**"

    return _QUOTE.sub(fill, passage.source), problems
