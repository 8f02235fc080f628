"""Year-class strengths and their penalties, which CASAL and Casal2 give in much the same way."""

from __future__ import annotations

from collections import Counter
from collections.abc import Mapping
from typing import Any

import polars as pl

from yearclass.formats.casal.blocks import Block
from yearclass.formats.casal.draft import Draft, Listed
from yearclass.formats.casal.estimates import Element, Setting
from yearclass.models.parameters import named

_COLUMNS = ("lower", "upper", "mean", "cv")


def _limits(setting: Setting) -> dict[str, Any]:
    mean, cv = setting.get("mean"), setting.get("cv")
    if "sd" in setting and mean:
        cv = setting["sd"] / mean
    return dict(zip(_COLUMNS, (*setting["bounds"], mean, cv), strict=True))


def _one_prior(draft: Draft, parameter: str, free: Mapping[int, Setting]) -> str:
    estimates = draft.estimates.of(parameter)
    priors = {setting.get("prior") for setting in free.values()}
    tied = any(len(estimate.addresses) > 1 or estimate.fixed_for_mcmc for estimate in estimates)
    if tied or len(priors) > 1 or "beta" in priors:
        message = (
            "Year-class strengths that are tied, fixed for MCMC, or given a beta prior or several "
            "kinds of prior are not supported."
        )
        raise estimates[-1].block.fault("parameter", message, "Give them all one kind of prior.")
    return str(priors.pop())


def add_year_classes(
    draft: Draft,
    parameter: str,
    values: Mapping[int, tuple[str, float]],
    form: str,
    averaged: tuple[int, int] | None,
) -> None:
    """`values` has the other tool's key and value for each year class, in order."""
    elements = [Element(*given, named("ycs_free", year)) for year, given in values.items()]
    numbers = dict(zip(values, draft.estimates.numbers(parameter, elements), strict=True))
    free = {year: number for year, number in numbers.items() if isinstance(number, dict)}
    ycs = draft.section("ycs")
    ycs |= {"form": form, "years": [min(free), max(free)] if free else None}
    ycs |= {"averaged_years": list(averaged)} if averaged else {"standardise": False}
    usual: dict[str, Any] = {}
    if free:
        prior = _one_prior(draft, parameter, free)
        limits = [_limits(setting) for setting in free.values()]
        usual = {key: Counter(row[key] for row in limits).most_common(1)[0][0] for key in _COLUMNS}
        ycs |= {"prior": prior, "mean": usual["mean"], "cv": usual["cv"]}
        ycs["bounds"] = [usual["lower"], usual["upper"]]
        if prior != "lognormal":
            ycs["reason"] = f"It was so in the {draft.tool} model, whose files give no reason."
            draft.note(f"The prior on YCS is {prior}. Say why in `reason`, under [ycs].")
    rows = []
    for year, number in numbers.items():
        if year in free:
            own = {key: value for key, value in _limits(number).items() if value != usual[key]}
            rows.append({"year": year, "ycs": number["start"], **own})
        else:
            held = {"lower": number, "upper": number} if min(free, default=year) < year else {}
            rows.append(
                {"year": year, "ycs": number, **(held if year < max(free, default=0) else {})}
            )
    frame = pl.DataFrame(rows, infer_schema_length=None)
    ycs["file"] = draft.add_table(
        "ycs", frame.select(key for key in ("year", "ycs", *_COLUMNS) if key in frame)
    )
    draft.lists[parameter.lower()] = [Listed(ycs, range(min(values), max(values) + 1))]


def add_list_penalty(
    draft: Draft, block: Block, key: str, kind: str, penalty: Setting, by_position: bool = True
) -> None:
    """Put an "average" or "smoothing" penalty on the list that the subcommand `key` names.

    Its bounds count from 1 if `by_position`, and are otherwise ages.
    """
    parameter = block.word(key)
    lists = draft.lists.get(parameter.lower())
    if not lists:
        if draft.source.incomplete:
            return
        remedy = "It can be put on the year-class strengths, or on an ogive of values."
        raise block.fault(key, f"A penalty on {parameter} is not supported.", remedy)
    listed, multiplier = lists[0], block.number("multiplier", 1)
    allowed = range(1, len(listed.labels) + 1) if by_position else listed.labels
    first, last = (
        block.integer(bound, default) or default
        for bound, default in (
            ("lower_bound", 1 if by_position else draft.ages[0]),
            ("upper_bound", allowed[-1] if by_position else draft.ages[-1]),
        )
    )
    if first not in allowed or last not in allowed:
        message = f"It covers {first} to {last}, where {parameter} has not all its own values."
        remedy = f"Give a lower_bound and an upper_bound from {allowed[0]} to {allowed[-1]}."
        raise block.fault("lower_bound", message, remedy)
    if kind in listed.settings:
        raise block.fault(key, f"A second {kind} penalty on {parameter} is not supported.")
    covered = [listed.labels[allowed.index(end)] for end in (first, last)]
    if covered != [listed.labels[0], listed.labels[-1]]:
        penalty = penalty | {"range": covered}
    if multiplier:
        listed.settings[kind] = {"multiplier": multiplier, **penalty}
