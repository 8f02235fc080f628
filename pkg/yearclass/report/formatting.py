"""Numbers as a reader wants them: 36 900 (31 600–43 200). What is missing is a dash."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable, Mapping
from typing import Any, TypeAlias

MISSING = "–"
SPACE = "\u00a0"
"""Groups thousands, and keeps a number on the same line as its unit."""
Style: TypeAlias = Callable[[float | None], str]

_WORDS = ("no", "one", "two", "three", "four", "five", "six", "seven", "eight", "nine")
_RAISED = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")


def decimals(value: float | None, places: int = 2) -> str:
    """A value to a number of decimal places."""
    if value is None or math.isnan(value):
        return MISSING
    return f"{value:z,.{places}f}".replace(",", SPACE).replace("-", "−").replace("inf", "∞")


def _significant(value: float | None, figures: int, padded: bool) -> str:
    if not value or not math.isfinite(value):
        return decimals(value, 0)
    mantissa, exponent = f"{value:.{figures - 1}e}".split("e")
    power, suffix = int(exponent), ""
    if -5 < power < 10:
        text = decimals(float(f"{mantissa}e{power}"), max(figures - 1 - power, 0))
    else:
        text = mantissa.replace("-", "−")
        suffix = f"{SPACE}×{SPACE}10{str(power).translate(_RAISED)}"
    return (text if padded or "." not in text else text.rstrip("0").rstrip(".")) + suffix


def number(value: float | None, figures: int = 3) -> str:
    """An estimate, to significant figures: 36 900, 0.200 or 2.13 × 10⁻⁹."""
    return _significant(value, figures, padded=True)


def given(value: float | None) -> str:
    """A value that someone chose, as they wrote it: 0.2 or 113.4."""
    return _significant(value, 7, padded=False)


def percent(share: float | None) -> str:
    """A share of 1 in percent, without the sign, for a column whose heading has it."""
    return decimals(None if share is None else 100 * share, 1)


def probability(value: float | None) -> str:
    """Two decimal places. A finite sample cannot show certainty, so it is never 0 or 1."""
    if value is not None and not 0.01 <= value <= 0.99 and not math.isnan(value):
        return "<0.01" if value < 0.01 else ">0.99"
    return decimals(value)


def interval(lower: float | None, upper: float | None, style: Style = number) -> str:
    """Two ends, joined by a dash unless that could be read as a minus sign."""
    if lower is None or upper is None:
        return MISSING
    ends = style(lower), style(upper)
    return (" to " if lower < 0 or "×" in "".join(ends) else "–").join(ends)


def point(row: Mapping[str, Any] | None) -> float | None:
    """The posterior median of a row of estimates, or else its mode."""
    if row is None:
        return None
    return row.get("mode") if row.get("median") is None else row["median"]


def estimate(row: Mapping[str, Any] | None, style: Style = number, unit: str = "") -> str:
    """A row of estimates as its `point`, with any unit, and then any interval in brackets."""
    if row is None or point(row) is None:
        return MISSING
    text = style(point(row)) + (unit if unit in ("", "%") else SPACE + unit)
    lower, upper = row.get("lower"), row.get("upper")
    if lower is None or upper is None or math.isclose(lower, upper):
        return text
    return f"{text} ({interval(lower, upper, style)})"


def spans(values: Iterable[int]) -> str:
    """Years or ages, with each unbroken run shortened: 1992–1994, 2001."""
    runs: list[list[int]] = []
    for value in sorted(set(values)):
        if runs and value == runs[-1][1] + 1:
            runs[-1][1] = value
        else:
            runs.append([value, value])
    return ", ".join(str(first) if first == last else f"{first}–{last}" for first, last in runs)


def counted(count: int, noun: str, plural: str = "") -> str:
    """ "one chain" or "4 000 draws"."""
    amount = _WORDS[count] if count < len(_WORDS) else decimals(count, 0)
    return f"{amount} {noun if count == 1 else plural or noun + 's'}"


def capitalised(text: str) -> str:
    """With a capital first letter, and the rest as it is."""
    return text[:1].upper() + text[1:]
