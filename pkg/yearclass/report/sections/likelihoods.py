"""Section 2.4, in part: the likelihoods, their weights, and the penalties."""

from __future__ import annotations

from collections.abc import Iterator

import polars as pl

from yearclass.report import blocks as b
from yearclass.report import formatting as f
from yearclass.report import reading
from yearclass.report.assessment import Assessment
from yearclass.report.blocks import Maths
from yearclass.report.sections.parts import Pieces, see, table
from yearclass.wording import listed

_ERROR = r"\left(\frac{\log(O_i/E_i)}{\sigma_i}+\frac{\sigma_i}{2}\right)^2"
_SPREAD: b.Text = [
    "The log s.d. is ",
    Maths(r"\sigma_i=\sqrt{\log(1+c_i^2+c_p^2)}\,/\,w"),
    ", where ",
    Maths("c_i"),
    " is the sampling c.v., ",
    Maths("c_p"),
    " the c.v. of process error and ",
    Maths("w"),
    " the weight.",
]
_SIZE: b.Text = [
    "The sum is over the classes of one sample. Its size, ",
    Maths("N"),
    ", includes the weight and any process error.",
]
_FORMS: dict[str, tuple[str, b.Text]] = {
    "lognormal": (rf"\sum_i\left[\log\sigma_i+\frac{{1}}{{2}}{_ERROR}\right]", _SPREAD),
    "robust-lognormal": (
        rf"\sum_i\left[\log\sigma_i-\log\left(\exp\left(-\frac{{1}}{{2}}{_ERROR}\right)"
        r"+0.01\right)\right]",
        _SPREAD,
    ),
    "multinomial": (
        r"-\log\Gamma(N+1)+\sum_i\left[\log\Gamma(NO_i+1)-NO_i\log E_i\right]",
        _SIZE,
    ),
    "dirichlet-multinomial": (
        r"\log\frac{\Gamma(N+\beta)}{\Gamma(N+1)\,\Gamma(\beta)}+\sum_i\log"
        r"\frac{\Gamma(NO_i+1)\,\Gamma(\beta E_i)}{\Gamma(NO_i+\beta E_i)}",
        [
            _SIZE,
            " The concentration is ",
            Maths(r"\beta"),
            ", and the effective sample size ",
            Maths(r"N(1+\beta)/(N+\beta)"),
            ".",
        ],
    ),
}
"""The negative logarithm of each likelihood in `stan/functions/likelihoods.stan`, and its terms."""


def _name(likelihood: str) -> str:
    return likelihood.replace("robust-", "robust ").replace("dirichlet", "Dirichlet")


def _equations(assessment: Assessment) -> Pieces:
    datasets = assessment.rows("datasets")
    explained: list[b.Text] = []
    used = [name for name in _FORMS if name in datasets["likelihood"]]
    # Another program may mean something else by the same name.
    if not used or "program" not in assessment.fit.provenance:
        return
    for name in used:
        equation, terms = _FORMS[name]
        labels = datasets.filter(likelihood=name)["dataset"]
        users = listed(labels) if len(labels) < 4 else f.counted(len(labels), "data set")
        yield b.Paragraph(f"The likelihood of {users} is {_name(name)}:")
        yield b.Equation(rf"-\log L={equation}", f"eq-{name}")
        symbols: b.Text = ["Here ", Maths("O_i"), " is observed and ", Maths("E_i"), " expected. "]
        if terms not in explained:
            yield b.Paragraph(["" if explained else symbols, terms])
            explained.append(terms)


def _range(values: pl.Series) -> str:
    known = values.drop_nulls().sort()
    if known.is_empty():
        return ""
    low, high = (f.given(float(f"{end:.3g}")) for end in (known[0], known[-1]))
    return low if low == high else f"{low}–{high}"


def _weights(assessment: Assessment) -> Iterator[list[b.Text]]:
    cells = reading.all_cells(assessment.fit).filter("used")
    extra = {row["parameter"]: f.given(row["value"]) for row in assessment.rows("fixed").to_dicts()}
    for row in assessment.rows("parameters").to_dicts():
        extra[row["parameter"]] = f"{f.number(row['estimate'])} (estimated)"
    for row in assessment.rows("datasets").to_dicts():
        own, name = cells.filter(dataset=row["dataset"]), row["dispersion"] or ""
        is_process = name.startswith("process_cv")
        yield [
            row["dataset"],
            f.capitalised(_name(row["likelihood"] or "")),
            _range(own["cv"]),
            extra.get(name, "") if is_process else "",
            _range(own["n"]),
            "" if is_process or name not in extra else f"{name.partition('[')[0]} = {extra[name]}",
            f.given(row["weight"]),
        ]


def likelihoods(assessment: Assessment) -> Pieces:
    """The objective function."""
    penalties = assessment.rows("penalties").to_dicts()
    if not reading.filled(assessment.rows("datasets"), "likelihood") and not penalties:
        return
    yield b.Paragraph(
        [
            "The objective is the sum of the negative log-likelihoods of the data sets",
            see("tbl-weights"),
            ", the negative log-priors and ",
            ["the penalties", see("tbl-penalties")] if penalties else "any penalties",
            ".",
        ]
    )
    yield from _equations(assessment)
    headers = ["Data set", "Likelihood", "Sampling c.v.", "Process c.v.", "Sample size"]
    yield from table(
        "tbl-weights",
        [*headers, "Concentration", "Weight"],
        _weights(assessment),
        "The errors assumed for each data set. A range is from its least value to its greatest.",
        left=(0, 1),
    )
    rows = [[r["penalty"], r["description"], f.given(r["multiplier"])] for r in penalties]
    headers = ["Penalty", "What is penalised", "Multiplier"]
    yield from table("tbl-penalties", headers, rows, "The penalties.", left=(0, 1))
