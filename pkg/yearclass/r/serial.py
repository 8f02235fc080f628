"""R's serialisation: the format of `.rds` files, and of all that crosses between R and Python.

It is read here as plain data. R's own reader can be made to run code by a crafted file
(CVE-2024-27322).
"""

from __future__ import annotations

import struct
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np
from rdata.parser import CharFlags, RObject, RObjectType, parse_data

from yearclass.data import limits
from yearclass.errors import YearclassError

_CODES = {"logical": 10, "integer": 13, "double": 14, "character": 16, "list": 19}
"""These numbers, and the layout below, are from R Internals, section 1.8."""
_KINDS = {code: kind for kind, code in _CODES.items()}
_SYMBOL, _PAIR, _TEXT, _NIL = 1, 2, 9, 254
_IS_OBJECT, _HAS_ATTRIBUTES, _HAS_TAG = 1 << 8, 1 << 9, 1 << 10
_HEADER = b"X\n" + struct.pack(">3i", 2, 0x040000, 0x020300)

NA_INTEGER = -(2**31)
"""Also a logical NA."""


@dataclass(frozen=True)
class Vector:
    """An R value as R stores it.

    `kind` is its `typeof`, or "other" for code and environments, which are never looked into.
    Numbers and logicals are arrays that hold R's own NAs. Text is a list, with None for NA.
    """

    kind: str
    values: Any = ()
    attributes: dict[str, Vector] = field(default_factory=dict)

    def get(self, attribute: str) -> list[Any]:
        """The values of an attribute, or none if it is absent."""
        return list(self.attributes.get(attribute, NULL).values)

    def having(self, **attributes: Vector) -> Vector:
        """A copy with more attributes."""
        return replace(self, attributes=self.attributes | attributes)

    def of_class(self, *names: str) -> Vector:
        """A copy with this S3 class."""
        return self.having(**{"class": text(*names)})


NULL = Vector("NULL")


def text(*values: str | None) -> Vector:
    """A character vector."""
    return Vector("character", list(values))


def integers(*values: int) -> Vector:
    """An integer vector."""
    return Vector("integer", np.array(values, np.int32))


def named_list(items: dict[str, Vector]) -> Vector:
    """A list with names."""
    return Vector("list", list(items.values()), {"names": text(*items)})


def _packed_text(value: str | None) -> bytes:
    if value is None:
        return struct.pack(">2i", _TEXT, -1)
    content = value.encode(errors="backslashreplace")
    return struct.pack(">2i", _TEXT | CharFlags.UTF8 << 12, len(content)) + content


def _packed(vector: Vector) -> Iterator[bytes]:
    if vector.kind == "NULL":
        yield struct.pack(">i", _NIL)
        return
    flags = _HAS_ATTRIBUTES * bool(vector.attributes) | _IS_OBJECT * ("class" in vector.attributes)
    yield struct.pack(">2i", _CODES[vector.kind] | flags, len(vector.values))
    if vector.kind == "list":
        for item in vector.values:
            yield from _packed(item)
    elif vector.kind == "character":
        yield from map(_packed_text, vector.values)
    else:
        yield vector.values.astype(">f8" if vector.kind == "double" else ">i4").tobytes()
    for name, value in vector.attributes.items():
        yield struct.pack(">2i", _PAIR | _HAS_TAG, _SYMBOL) + _packed_text(name)
        yield from _packed(value)
    if vector.attributes:
        yield from _packed(NULL)


def serialize(vector: Vector) -> bytes:
    """What R's `unserialize` reads."""
    return b"".join([_HEADER, *_packed(vector)])


def _text(node: RObject, native: str) -> str | None:
    if node.value is None:
        return None
    # R takes its "latin1" for Windows-1252. Unmarked text from a C locale is usually UTF-8.
    tried = ["cp1252"] if node.info.gp & CharFlags.LATIN1 else ["utf-8", native, "cp1252"]
    for encoding in tried:
        try:
            return str(node.value, encoding)
        except (UnicodeError, LookupError):
            continue
    return str(node.value, "latin-1")


def _name(symbol: RObject, native: str) -> str:
    return _text((symbol.referenced_object or symbol).value, native) or ""


def _pairs(node: RObject | None, native: str) -> dict[str, Vector]:
    found = {}
    while node is not None and node.info.type is RObjectType.LIST:
        found[_name(node.tag, native) if node.tag else ""] = _vector(node.value[0], native)
        node = node.value[1]
    return found


def _expanded(form: str, state: RObject, native: str) -> Vector:
    """A vector that R stored in short, as it does `2001:2020`.

    rdata's own expansion cuts a falling sequence short, and has no limit.
    """
    if form in ("compact_intseq", "compact_realseq"):
        length, first, step = state.value
        if length > limits.MAX_CELLS:
            raise YearclassError(f"A vector has {length:.0f} values, which is over the limit.")
        values = first + step * np.arange(length)
        whole = form == "compact_intseq"
        return Vector("integer", values.astype(np.int32)) if whole else Vector("double", values)
    if form != "deferred_string" and not form.startswith("wrap_"):
        return Vector("other")
    inner = _vector(state.value[0], native)
    if form == "deferred_string":
        missing = inner.values == NA_INTEGER if inner.kind == "integer" else np.isnan(inner.values)
        pairs = zip(inner.values, missing, strict=True)
        return text(*(None if absent else f"{value:.15g}" for value, absent in pairs))
    return inner


def _vector(node: RObject, native: str) -> Vector:
    form = node.info.type
    if form in (RObjectType.NILVALUE, RObjectType.NIL):
        return NULL
    if form is RObjectType.LIST:
        return named_list(_pairs(node, native)).of_class("pairlist")
    if form is RObjectType.ALTREP:
        description, state, attributes = node.value
        whole = _expanded(_name(description.value[0], native), state, native)
        return replace(whole, attributes=_pairs(attributes, native))
    kind, values = _KINDS.get(form.value, "other"), node.value
    if kind == "list":
        values = [_vector(item, native) for item in values]
    elif kind == "character":
        values = [_text(item, native) for item in values]
    elif kind in ("logical", "integer"):
        values = np.ma.filled(values.astype(np.int32), NA_INTEGER)
    elif kind == "other":
        return Vector(kind)
    return Vector(kind, values, _pairs(node.attributes, native))


def unserialize(content: bytes) -> Vector:
    """What R's `serialize` wrote, with no compression."""
    parsed = parse_data(content, expand_altrep=False, extension=".rds")
    return _vector(parsed.object, parsed.extra.encoding or "utf-8")
