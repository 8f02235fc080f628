"""Casal2's estimates, additional priors and profiles, which name numbers by their addresses."""

from __future__ import annotations

import math
import re

from yearclass.formats.casal.blocks import Block, Source
from yearclass.formats.casal.draft import Draft
from yearclass.formats.casal.estimates import Address, Estimate, Estimates
from yearclass.formats.casal.year_classes import add_list_penalty
from yearclass.formats.casal2.parsing import expanded
from yearclass.formats.casal2.vocabulary import kind

_INDEXED = re.compile(r"([^{(]+)[{(]([^{(]+)[})]")
_AVERAGES = {"k": None, "l": "mean-of-logs", "m": "log-of-mean"}
_GREATEST_LOG = 300


def address(block: Block, word: str) -> Address:
    """A parameter, with the indices that stand in braces after it."""
    if not (match := _INDEXED.fullmatch(word)):
        return Address(word)
    return Address(
        match[1], tuple(expanded(match[2].split(","), block.head.file, block.head.number))
    )


def _estimate(block: Block) -> Estimate:
    block.skip("estimation_phase")
    words = [block.word("parameter"), *(block.words("same") if block.has("same") else ())]
    fixed = block.flag(block.either("mcmc_fixed", "mcmc"), False)
    addresses = [address(block, word) for word in words]
    return Estimate(block, addresses, kind(block).replace("_", "-"), block, fixed)


def _add_prior(estimates: Estimates, block: Block) -> None:
    """An additional prior on a number whose own is uniform is simply its prior."""
    wanted = address(block, block.word("parameter"))
    found = [e for e in estimates.of(wanted.parameter) if e.addresses[0].keys == wanted.keys]
    if len(found) != 1 or found[0].prior != "uniform":
        remedy = "It can be put on a nuisance q, or on a number whose @estimate is uniform."
        raise block.fault("parameter", "This additional prior is not supported.", remedy)
    found[0].prior, found[0].prior_block = kind(block).replace("_", "-"), block


def read_estimates(source: Source) -> Estimates:
    """The @estimate blocks, and each nuisance q as one more."""
    estimates = Estimates()
    for block in source.all("estimate", "catchability"):
        with source.part():
            if block.command == "estimate":
                estimates.all.append(_estimate(block))
            elif kind(block) == "nuisance" and block.has("lower_bound"):
                own = [Address(f"catchability[{block.label}].q")]
                estimates.all.append(Estimate(block, own, "uniform", block))
    for block in source.all("additional_prior"):
        with source.part():
            if not kind(block).startswith("vector"):
                _add_prior(estimates, block)
    return estimates


def add_penalty(draft: Draft, block: Block) -> None:
    """An additional prior on the average or the smoothness of a list."""
    label = block.label or None
    if kind(block) == "vector_smoothing":
        penalty = {"order": block.integer("r", 2), "log": block.flag("log_scale", False)}
        add_list_penalty(draft, block, "parameter", "smoothing", penalty | {"label": label})
    elif kind(block) == "vector_average":
        method, k = block.choice("method", _AVERAGES, "k"), block.number("k")
        target = math.exp(min(k, _GREATEST_LOG)) if method == "m" else k
        average = {"target": target, "scale": _AVERAGES[method], "label": label}
        add_list_penalty(draft, block, "parameter", "average", average)


def add_profile(draft: Draft, block: Block) -> None:
    """A profile over evenly spaced values."""
    parameter, keys = address(block, block.word("parameter"))
    ends = block.number("lower_bound"), block.number("upper_bound")
    draft.add_profile(block, parameter, ",".join(keys or ()), ends, block.integer("steps"))
