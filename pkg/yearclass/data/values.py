"""One cell as the value that its column asks for."""

from __future__ import annotations

import re

from yearclass.data.columns import Column, fold
from yearclass.data.numbers import Notation, parse_number
from yearclass.data.options import TableOptions
from yearclass.errors import suggest

_MISSING = {"", "na", "n/a", "n.a.", "#n/a", "<na>", "nan", "null", "none", "."}
_MISSING |= {"-", "--", "–", "—", "\\n", "na_real_", "na_integer_"}
_SEXES = {
    **dict.fromkeys(("m", "male", "males"), "male"),
    **dict.fromkeys(("f", "female", "females"), "female"),
    **dict.fromkeys(("u", "unsexed", "unknown", "undetermined", "indeterminate"), "unsexed"),
}
_SENTINELS = {-99.0, -99.9, -99.99, -999.0, -999.9, -999.99, -9999.0, -99999.0}
_SPLIT_YEAR = re.compile(r"(\d{4}) ?[-/–_] ?(\d{4}|\d{2})", re.ASCII)


class BadCell(Exception):
    """What is wrong with a cell, and the remedy. `general` if one setting mends all such cells."""

    def __init__(self, message: str, remedy: str, *, general: bool = False) -> None:
        self.message, self.remedy, self.general = message, remedy, general


def _quote(text: str) -> str:
    return f'"{text[:40]}..."' if len(text) > 40 else f'"{text}"'


def sex_named(text: str) -> str | None:
    """The sex that `text` is a usual spelling of, or None."""
    return _SEXES.get(fold(text))


def is_missing(text: str, options: TableOptions, decimal: str = ".") -> bool:
    """Whether a cell is empty, a usual spelling of NA, or one of the user's own codes."""
    if text.lower() in _MISSING:
        return True
    number = parse_number(text, decimal) if options.missing else None
    for code in options.missing:
        if isinstance(code, str) and code.lower() == text.lower():
            return True
        if number is not None and number == parse_number(str(code)):
            return True
    return False


def _coded_sex(text: str, options: TableOptions) -> str | None:
    number = parse_number(text)
    for code, sex in options.sex_codes.items():
        if code.lower() == text.lower() or (number is not None and number == parse_number(code)):
            return sex
    return None


def _sex(text: str) -> str:
    if sex := sex_named(text):
        return sex
    setting = '`sex_codes = { 1 = "male", 2 = "female" }`'
    if parse_number(text) is not None:
        message = f"Sex is coded as a number ({text}), and agencies differ on which is which."
        raise BadCell(
            message, f"Say what each means under [tables], as in {setting}.", general=True
        )
    remedy = f"Write male, female or unsexed, or give your codes under [tables], as in {setting}."
    raise BadCell(f"{_quote(text)} is not a sex.", remedy)


def _label(text: str, column: Column) -> str:
    if not column.choices or text in column.choices:
        return text
    # R puts an X before a heading that starts with a digit.
    spellings = {fold(text), fold(re.sub(r"^X(?=\d)", "", text))}
    alike = [choice for choice in column.choices if fold(choice) in spellings]
    if not alike and (sex := sex_named(text)):
        alike = [choice for choice in column.choices if sex_named(choice) == sex]
    if len(alike) == 1:
        return alike[0]
    remedy = suggest(text, column.choices)
    if not text.isascii():
        remedy += ' If its letters are misread, set `encoding = "cp1257"` or the like in [tables].'
    raise BadCell(f"{_quote(text)} is not a known {column.name}.", remedy)


def _split_year(text: str, options: TableOptions) -> int | None:
    match = _SPLIT_YEAR.fullmatch(text)
    if not match or not str(int(match[1]) + 1).endswith(match[2]):
        return None
    start = int(match[1])
    if options.fishing_year is None:
        message = f"The fishing year {_quote(text)} could be {start} or {start + 1}."
        remedy = 'Set `fishing_year = "start"` or `fishing_year = "end"` under [tables].'
        raise BadCell(message, remedy, general=True)
    return start + (options.fishing_year == "end")


def _number(text: str, column: Column, notation: Notation) -> float:
    settings = 'Set `decimal = "."` or `decimal = ","` under [tables]'
    if notation.is_ambiguous(text):
        low, high = sorted((parse_number(text, mark) or 0 for mark in ".,"), key=abs)
        message = f"{_quote(text)} could be {low:g} or {high:g}."
        raise BadCell(message, f"{settings}, to name the decimal mark.", general=True)
    value = parse_number(text, notation.decimal)
    if value is None and any(parse_number(text, mark) is not None for mark in ".,"):
        message = f'{_quote(text)} is not a number where the decimal mark is "{notation.decimal}".'
        raise BadCell(message, f"{settings}, and use that mark throughout the file.")
    if value is None and column.kind == "year":
        remedy = "Write it as 1999, and take any totals or notes out of the column."
        raise BadCell(f"{_quote(text)} is not a year.", remedy)
    if value is None:
        remedy = (
            f"Correct it or, if it means missing, set `missing = [{_quote(text)}]` in [tables]."
        )
        raise BadCell(f"{_quote(text)} is not a number.", remedy)
    if value in _SENTINELS:
        remedy = f"If it is, set `missing = [{value:g}]` under [tables]."
        raise BadCell(f"{text} looks like a code for a missing value.", remedy, general=True)
    return value


def _check_range(value: float, text: str, column: Column) -> None:
    remedy = "Correct it."
    if value in (-1, -9):
        remedy = f"Correct it or, if it means missing, set `missing = [{value:g}]` under [tables]."
    if column.positive and value <= 0:
        raise BadCell(f"{text} is not above zero.", remedy)
    if column.kind == "year" and column.minimum is not None and column.maximum is not None:
        span = f"{column.minimum:g} to {column.maximum:g}"
        if not column.minimum <= value <= column.maximum:
            remedy = "Correct the year, remove the row, or change `years` under [stock]."
            raise BadCell(f"{text} is outside the model's years, {span}.", remedy)
    if column.minimum is not None and value < column.minimum:
        below = f"below {column.minimum:g}, the least allowed" if column.minimum else "negative"
        raise BadCell(f"{text} is {below}.", remedy)
    if column.maximum is not None and value > column.maximum:
        raise BadCell(f"{text} is above {column.maximum:g}, the most allowed.", remedy)
    if column.kind == "year" and not (value == int(value) and 0 <= value <= 9999):
        raise BadCell(f"{text} is not a year.", remedy)
    if column.kind == "integer" and not (value == int(value) and abs(value) < 2**53):
        raise BadCell(f"{text} is not a whole number of at most 15 digits.", remedy)


def convert(
    text: str, column: Column, notation: Notation, options: TableOptions
) -> float | str | None:
    """The value of a cell: None if it is missing and may be. Raises `BadCell` otherwise."""
    if column.kind == "sex" and (sex := _coded_sex(text, options)):
        return _label(sex, column)
    if text not in column.choices and is_missing(text, options, notation.decimal):
        if column.allow_missing:
            return None
        raise BadCell("The value is missing.", column.if_missing)
    if not column.numeric:
        return _label(_sex(text) if column.kind == "sex" else text, column)
    value: float | None = _split_year(text, options) if column.kind == "year" else None
    if value is None:
        value = _number(text, column, notation)
    _check_range(value, text, column)
    return value if column.kind == "number" else int(value)
