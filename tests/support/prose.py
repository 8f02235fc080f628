"""Reads a document's blocks without rendering them or drawing their charts."""

from dataclasses import fields, is_dataclass

from yearclass.report import blocks


def words(value):
    """All the text in some blocks, run together. Cells and items are parted by " | "."""
    if isinstance(value, str):
        return value.replace("\u00a0", " ")
    if isinstance(value, blocks.Table):
        rows = [value.headers, *zip(*value.columns.values(), strict=True)]
        lines = [" | ".join(map(words, row)) for row in rows]
        return "\n".join([words(value.caption), *lines, ""])
    if isinstance(value, list | tuple):
        return "".join(map(words, value))
    if is_dataclass(value):
        parts = [
            f.name
            for f in fields(value)
            if f.name in ("title", "text", "source", "items", "caption")
        ]
        end = "\n" * isinstance(value, blocks.Block)
        return "".join(words(getattr(value, part)) + end for part in parts)
    return ""
