"""Section 2.4: how the model was fitted, and what was free to vary."""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial

import polars as pl

from yearclass.report import blocks as b
from yearclass.report import formatting as f
from yearclass.report import reading
from yearclass.report.assessment import Assessment
from yearclass.report.charts import distributions
from yearclass.report.sections.likelihoods import likelihoods
from yearclass.report.sections.model import families, list_title
from yearclass.report.sections.parts import (
    Pieces,
    Plot,
    described,
    see,
    symbols,
    table,
    under,
)
from yearclass.results.fit import Fit
from yearclass.wording import listed

_PRIOR = ("prior", "prior_mean", "prior_sd", "lower_bound", "upper_bound", "source", "held")
_DEFINITIONS = {
    "b0": "B₀ is the spawning biomass at equilibrium with no fishing and the mean recruitment, R₀.",
    "ssb": "Spawning biomass (SSB) is the weight of the mature fish at the time of spawning.",
    "depletion": "Stock status is SSB as a percentage of B₀.",
    "ycs": "A year-class strength (YCS) is the recruitment from one year's spawning, over what "
    "the stock-recruit relationship gives.",
    "exploitation": "The exploitation rate is the share of the most heavily fished class that "
    "fishing removes in a year.",
    "fishing_mortality": "Fishing mortality is the instantaneous rate for the most heavily fished "
    "class.",
}


def _software(assessment: Assessment) -> Pieces:
    facts = assessment.fit.provenance
    if not facts.get("tool"):
        return
    tool = f"{facts['tool']} {facts.get('version') or ''}".strip()
    if "program" not in facts:
        yield b.Paragraph(f"These results were read from the output of {tool}, and not refitted.")
        return
    engine = "CmdStan" if facts.get("engine") == "cmdstan" else "stanli"
    engine = f"{engine} {facts.get('software', {}).get(engine.lower(), '')}".strip()
    mode = "The mode of the joint posterior (the MPD) was found by minimising the objective."
    how = {
        "evaluated": "It was evaluated at given parameter values, with no search.",
        "mode": mode,
        "mcmc": f"{mode} The posterior was then sampled by Markov chain Monte Carlo (MCMC), with "
        "the no-U-turn sampler.",
    }
    yield b.Paragraph(
        f"The model is a Stan program, run by {tool} (open source, under the MIT licence) on "
        f"{engine}. {how[facts['method']]}"
    )
    if facts.get("notes"):
        yield b.Paragraph(" ".join(facts["notes"]))


def parameters_of_all_runs(assessment: Assessment) -> pl.DataFrame:
    """The reported run's parameters, and those with a shaped prior that only another `run` has."""
    frames = [assessment.rows("parameters").with_columns(run=pl.lit(None, pl.String))]
    for run, fit in assessment.others.items():
        known = pl.concat(frames, how="diagonal")["parameter"].implode()
        own = reading.informative_priors(fit).filter(~pl.col("parameter").is_in(known))
        single = reading.single_parameters(fit)["parameter"].implode()
        frames.append(own.filter(pl.col("parameter").is_in(single)).with_columns(run=pl.lit(run)))
    return pl.concat(frames, how="diagonal")


def _moments(row: dict) -> str:
    mean, sd = row["prior_mean"], row["prior_sd"]
    if row["prior"] == "near-uniform":
        return "mode 1, log s.d. 4"
    if mean is None or sd is None:
        return ""
    name, spread = ("c.v.", round(sd / mean, 4)) if row["prior"] == "lognormal" else ("s.d.", sd)
    return f"mean{f.SPACE}{f.given(mean)}, {name}{f.SPACE}{f.given(spread)}"


def _priors(parameters: pl.DataFrame) -> Iterator[list[b.Text]]:
    for members in families(parameters, "run", *_PRIOR):
        row = members.to_dicts()[0]
        notes = [
            f", in the run {row['run']}" if row["run"] else "",
            " (held fixed)" * bool(row["held"]),
        ]
        bounds = row["lower_bound"], row["upper_bound"]
        yield [
            [symbols(list_title(members)), *notes],
            str(members.height),
            ", ".join(filter(None, [f.capitalised(row["prior"] or ""), _moments(row)])),
            "" if bounds == (None, None) else " to ".join(map(f.given, bounds)),
            row["source"] or "",
        ]


def _parameters(assessment: Assessment) -> Pieces:
    own, every = assessment.rows("parameters"), parameters_of_all_runs(assessment)
    if own.is_empty():
        return
    groups = own.drop_nulls("group").group_by("group", maintain_order=True).len().rows()
    split = listed(f"{count} for {group}" for group, count in groups)
    yield b.Paragraph(
        [
            f"The model has {f.counted(own.height, 'free parameter')}",
            f": {split}" if len(groups) > 1 else "",
            ". Each has its bounds and its prior" if reading.filled(own, "prior") else "",
            see("tbl-priors", "fig-priors"),
            ".",
        ]
    )
    if reading.filled(own, "prior") or reading.filled(own, "lower_bound"):
        caption = (
            "The free parameters and their priors. A mean, c.v. or s.d. is on the natural scale, "
            "before the bounds cut the distribution."
        )
        headers = ["Parameter", "Count", "Prior", "Bounds", "Source"]
        yield from table("tbl-priors", headers, _priors(every), caption, left=(0, 2, 3, 4))
    together = Fit({"parameters": every})
    if shaped := reading.informative_priors(together)["title"].to_list():
        yield Plot(
            "fig-priors",
            partial(distributions.priors, together),
            "The priors that are not uniform or uniform-log, within their bounds.",
            f"Prior density curves for {'; '.join(shaped)}.",
        )


def _year_classes(assessment: Assessment) -> Pieces:
    facts, sentences = (
        assessment.fit.provenance.get("ycs") or {},
        described(assessment, "year-class strengths"),
    )
    if facts.get("reason"):
        sentences.append(f"The author's reason for that prior is: {facts['reason']}")
    elif facts.get("estimated") and facts.get("prior") == "lognormal":
        sentences.append("The lognormal is the default, on the evidence of Francis and Fu (2015).")
    if sentences:
        yield b.Paragraph(symbols(" ".join(sentences)))
    if facts.get("estimated") and facts.get("form") == "francis":
        text = (
            "In the Francis form, the prior that the strengths have relative to their mean is not "
            "the stated one. Judge it by the effective prior."
        )
        yield b.Callout(text, title="A distorted prior")


def _derived(assessment: Assessment) -> Pieces:
    # Another program has definitions of its own.
    if "program" not in assessment.fit.provenance:
        return
    known = reading.distinct(assessment.rows("quantities"), "quantity")
    if "fishing_mortality" in known:
        known = [name for name in known if name != "exploitation"]
    sentences = [text for name, text in _DEFINITIONS.items() if name in known]
    for name, text in assessment.rows("yields")["title", "definition"].drop_nulls().rows():
        sentences.append(f"{name} is {text[0].lower() + text[1:] if text[1].islower() else text}")
    if sentences:
        yield b.List([symbols(sentence) for sentence in sentences])


def methods(assessment: Assessment) -> Pieces:
    """The software, the objective, the free parameters and the derived quantities."""
    yield from under("Software and estimation", "sec-software", _software(assessment))
    yield from under("The objective function", "sec-objective", likelihoods(assessment))
    yield from under("Free parameters and priors", "sec-parameters", _parameters(assessment))
    yield from under("Year-class strengths", "sec-ycs-method", _year_classes(assessment))
    yield from under("Derived quantities", "sec-derived", _derived(assessment))
