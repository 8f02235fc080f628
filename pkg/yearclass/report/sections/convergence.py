"""Section 3.4: whether the search and the chains can be trusted."""

from __future__ import annotations

from functools import partial

import polars as pl

from yearclass.report import blocks as b
from yearclass.report import formatting as f
from yearclass.report import reading
from yearclass.report.assessment import Assessment
from yearclass.report.charts import distributions as charts
from yearclass.report.sections.parts import Pieces, Plot, in_run, see, symbols, table
from yearclass.report.sections.refits import jitter
from yearclass.results.fit import Fit

_MAIN = 12
_TRACES = 8


def _mode(assessment: Assessment) -> Pieces:
    search = assessment.fit.provenance.get("mode") or {}
    if "converged" in search:
        outcome = "converged" if search["converged"] else "did not converge"
        gradient = search.get("max_gradient")
        detail = (
            "" if gradient is None else f", with a greatest gradient of {f.number(gradient, 2)}"
        )
        yield b.Paragraph(f"The search for the mode {outcome}{detail}.")
    yield from jitter(assessment)


def _chains(fit: Fit) -> str:
    """How long the chains were."""
    assert fit.draws is not None
    sizes, how = fit.draws["posterior"].sizes, fit.provenance.get("sampling") or {}
    chains, draws, thin = sizes["chain"], sizes["draw"], how.get("thin")
    text = f"The sample is {f.counted(chains, 'chain')} of {f.counted(draws, 'draw')}"
    if how.get("warmup") is not None:
        text += f", kept after {f.counted(how['warmup'], 'warm-up transition')}"
    if thin is not None:
        text += ", with no thinning" if thin == 1 else f", thinned to one in {thin}"
    return f"{text}."


def _extremes(fit: Fit) -> list[str]:
    """The greatest R-hat, the least effective sample size, and the number of divergences."""
    tests, sampler = reading.rows(fit, "convergence"), reading.rows(fit, "sampler")
    if tests.is_empty():
        return [f.MISSING] * 3
    rhat, ess = tests.select(
        pl.col("rhat").max(), pl.min_horizontal("ess_bulk", "ess_tail").min()
    ).row(0)
    divergences = (
        int(sampler["divergences"].sum()) if reading.filled(sampler, "divergences") else None
    )
    return [f.decimals(rhat, 3), f.decimals(ess, 0), f.decimals(divergences, 0)]


def _main(assessment: Assessment) -> Pieces:
    tests = {row["parameter"]: row for row in assessment.rows("convergence").to_dicts()}
    rows = [
        [
            symbols(assessment.titles.get(name, name)),
            f.decimals(tests[name]["rhat"], 3),
            *(f.decimals(tests[name][f"ess_{part}"], 0) for part in ("bulk", "tail")),
            *(f.decimals(tests[name][f"autocorrelation_{lag}"]) for lag in (1, 5, 10)),
        ]
        for name in reading.key_names(assessment.fit)[:_MAIN]
        if name in tests
    ]
    caption = (
        f"Convergence of the main results{in_run(assessment)}: R-hat, the effective sample size "
        "(ESS) in the bulk and the tails, and the autocorrelation of the draws at three lags."
    )
    headers = ["Quantity", "R-hat", "Bulk ESS", "Tail ESS", "Lag 1", "Lag 5", "Lag 10"]
    yield from table("tbl-convergence", headers, rows, caption)


def _groups(assessment: Assessment) -> Pieces:
    rows = [
        [
            f.capitalised(row["group"] or "all"),
            str(row["parameters"]),
            f.decimals(row["rhat"], 3),
            f.decimals(row["ess"], 0),
            *(f.percent(row[f"{test}_pass"]) for test in ("geweke", "stationarity", "halfwidth")),
        ]
        for row in assessment.rows("convergence_groups").to_dicts()
    ]
    caption = (
        f"Convergence by group of parameters{in_run(assessment)}. The last three columns are the "
        "percentages that pass, in single chains, the test of Geweke and the two of Heidelberger "
        "and Welch. By chance, 5% fail the first two. The half-width test passes if the 95% "
        "interval of the mean is within 2% of it."
    )
    headers = [
        "Group",
        "Number",
        "Greatest R-hat",
        "Least ESS",
        "Geweke",
        "Stationarity",
        "Half-width",
    ]
    yield from table("tbl-groups", headers, rows, caption)


def _runs(assessment: Assessment) -> Pieces:
    rows = [
        [
            run,
            *(f.decimals(fit.draws["posterior"].sizes[d], 0) for d in ("chain", "draw")),
            *_extremes(fit),
        ]
        for run, fit in assessment.runs.items()
        if fit.draws is not None
    ]
    if len(rows) > 1:
        headers = ["Run", "Chains", "Draws in each", "Greatest R-hat", "Least ESS", "Divergences"]
        yield from table("tbl-chains", headers, rows, "Convergence of each run that was sampled.")


def convergence(assessment: Assessment) -> Pieces:
    """The search for the mode, the chains, their tests and their traces."""
    fit = assessment.fit
    yield from _mode(assessment)
    if fit.draws is None:
        return
    (rhat, ess, divergences), wanted = _extremes(fit), fit.provenance.get("sampling") or {}
    text: list[b.Text] = [_chains(fit)]
    if ess != f.MISSING:
        limits = [
            f" (the limit is {f.given(wanted[k])})" if wanted.get(k) else ""
            for k in ("rhat", "ess")
        ]
        text += [
            f" The greatest R-hat is {rhat}{limits[0]}, and the least effective sample size is "
            f"{ess}{limits[1]}",
            see("tbl-convergence", "tbl-groups", "tbl-chains"),
            ".",
        ]
    if divergences != f.MISSING:
        count = int(assessment.rows("sampler")["divergences"].sum())
        text.append(f" {f.capitalised(f.counted(count, 'transition'))} diverged.")
    names = reading.key_names(fit)[:_TRACES]
    if names:
        text += [" Each chain is drawn as a trace", see("fig-traces"), "."]
    yield b.Paragraph(text)
    yield from _main(assessment)
    yield from _groups(assessment)
    yield from _runs(assessment)
    if names:
        yield Plot(
            "fig-traces",
            partial(charts.traces, fit, names),
            f"Traces of the main results{in_run(assessment)}, thinned for drawing.",
            "The draws of each chain in order, for: "
            f"{'; '.join(assessment.titles.get(name, name) for name in names)}.",
        )
