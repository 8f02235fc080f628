"""Regenerate the tables of docs/validation.md that set our results beside CASAL's and Casal2's.

PYTHONPATH=tests python benchmarks/validation.py REFERENCE [--mcmc]

With --mcmc it also samples three posteriors, which takes about five minutes of CPU.
"""

import argparse
import re
import tempfile
from pathlib import Path

import numpy as np
from arviz_stats import mcse

import yearclass
from support.casal_cases import (
    CASES,
    import_case,
    quantity,
    reference_results,
    terms_beside,
    worst_ssb,
)

PAGE = Path(__file__).resolve().parent.parent / "docs/validation.md"
BURN_IN = 100
AS_CASAL = """
[scenario.as_casal]
why = "CASAL's search left both process errors on their lower bound."
index.TangaroaAcousticMature.process_cv = 0.0001
index.TangaroaAcousticImmature.process_cv = 0.0001
"""


def tonnes(value):
    return f"{value:,.0f}".replace(",", " ")


def difference(value):
    return f"{round(value, 3) + 0:+.3f}"


def write_table(marker, headings, rows, labels):
    """Replace what stands between a table's two markers. `labels` columns are set to the left."""
    rule = ["---"] * labels + ["--:"] * (len(headings) - labels)
    table = "".join(f"| {' | '.join(row)} |\n" for row in [headings, rule, *rows])
    between = re.compile(rf"(<!-- {marker} -->\n).*?(<!-- end of {marker} -->)", re.S)
    text, found = between.subn(lambda match: match[1] + table + match[2], PAGE.read_text("utf-8"))
    if found != 1:
        raise SystemExit(f"{PAGE} has no place for the {marker}.")
    PAGE.write_text(text, "utf-8")


def case_rows(reference, name, project):
    case, results = CASES[name], reference_results(reference, name)
    fit = yearclass.fit(project, at=results.values)
    terms = terms_beside(project, fit, case, results)
    pairs = {f"`{term}`": row[1:] for term, row in terms.items() if row[0] == "likelihood"}
    for kind, title in (("prior", "Priors"), ("penalty", "Penalties")):
        pairs[title] = np.sum([(0, 0), *(row[1:] for row in terms.values() if row[0] == kind)], 0)
    total = results.total - case.constant
    pairs["Objective"] = fit.table("objective")["value"].sum(), total
    if case.at_mode:
        ours = yearclass.fit(project, mode=True).table("objective")["value"].sum()
        pairs["Objective at our own mode"] = ours, total
    rows = [[title, f"{a:.3f}", f"{b:.3f}", difference(a - b)] for title, (a, b) in pairs.items()]
    last = max(results.ssb)
    ours, theirs = quantity(fit, "ssb")[last], results.ssb[last]
    rows.append([f"SSB in {last}", tonnes(ours), tonnes(theirs), f"{ours / theirs - 1:+.3%}"])
    rows.append(["SSB in the worst year", "", "", f"{worst_ssb(fit, results):+.3%}"])
    return [[f"`{name}` ({case.tool})" if at == 0 else "", *row] for at, row in enumerate(rows)]


def b0_row(title, draws, fit=None):
    median, lower, upper = np.quantile(draws, [0.5, 0.025, 0.975])
    error = float(mcse(draws, method="quantile", prob=0.5))
    row = [title, tonnes(median), tonnes(error), f"{tonnes(lower)} to {tonnes(upper)}"]
    if fit is None:
        return [*row, "", ""]
    table = fit.table("convergence")
    least = min(table["ess_bulk"].min(), table["ess_tail"].min())
    return [*row, f"{table['rhat'].max():.3f}", tonnes(least)]


def posterior_rows(reference, projects):
    with (projects["sbw_campbell"] / "assessment.toml").open("a", encoding="utf-8") as settings:
        settings.write(AS_CASAL)
    for name, run, title in (
        ("hak1_2018", "base", "`hak1_2018`"),
        ("lin56_2018", "base", "`lin56_2018`"),
        ("sbw_campbell", "base", "`sbw_campbell`, as imported"),
        ("sbw_campbell", "as_casal", "`sbw_campbell`, with CASAL's process errors"),
    ):
        fit = yearclass.fit(projects[name], run)
        yield b0_row(title, fit.samples("b0"), fit)
    files = sorted((reference / "data/casal/sbw_campbell").glob("samples.*"))
    chains = np.array([np.loadtxt(file, skiprows=1 + BURN_IN, usecols=0) for file in files])
    yield b0_row("`sbw_campbell`, CASAL's chains together", chains)
    for at, chain in enumerate(chains, start=1):
        yield b0_row(f"`sbw_campbell`, CASAL's chain {at}", chain[None])


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("reference", type=Path, help="the folder that holds data/casal")
    parser.add_argument("--mcmc", action="store_true", help="sample the posteriors too")
    given = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        projects = {name: import_case(given.reference, name, Path(scratch, name)) for name in CASES}
        rows = [row for name in CASES for row in case_rows(given.reference, name, projects[name])]
        write_table("table of cases", ["Case", "What", "Ours", "Reference", "Difference"], rows, 2)
        if given.mcmc:
            headings = ["Posterior", "Median B0 (t)", "Its Monte Carlo error", "95% interval"]
            rows = list(posterior_rows(given.reference, projects))
            write_table("table of posteriors", [*headings, "Worst R-hat", "Least ESS"], rows, 1)


if __name__ == "__main__":
    main()
