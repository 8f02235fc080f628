"""Charts as files, each drawn once however many formats show it."""

from __future__ import annotations

import hashlib
import json
import os
import re
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import altair as alt
import vl_convert

from yearclass.errors import YearclassError
from yearclass.files import replacing

FOLDER_VARIABLE = "YEARCLASS_FIGURES"
"""Names the folder for the files. The environment is what reaches a cell that Quarto runs."""
FORMAT_VARIABLE = "QUARTO_FIG_FORMAT"
"""Is "svg" when neither Word nor slides are being made, so that no PNG is needed."""

# Typst draws a generic family in a serif face. These three have the same widths.
_FONTS = "Liberation Sans, Arial, Helvetica, sans-serif"
_PAGE_INCHES = (6.5, 8.3)
_PIXELS_PER_INCH = 98.5
_PNG_SCALE = 2.5


@dataclass(frozen=True)
class Drawing:
    """An SVG file, with a PNG of the same name beside it, and its width on the page."""

    path: Path
    inches: float


def vector_only() -> bool:
    """Whether every format that is being made takes SVG."""
    return os.environ.get(FORMAT_VARIABLE) == "svg"


def _lighten(mark: re.Match[str]) -> str:
    """The same mark, cheaper to draw.

    A mark with `opacity` is a layer of its own, which costs Typst 300 kB of memory, and a bubble
    plot has thousands. One whose fill and stroke are each translucent costs nothing.
    """
    attributes = dict(re.findall(r'([\w:-]+)="([^"]*)"', mark[2]))
    opacity = float(attributes.pop("opacity", 1))
    for paint in ("fill", "stroke"):
        if opacity < 1 and paint in attributes:
            own = float(attributes.get(f"{paint}-opacity", 1))
            attributes[f"{paint}-opacity"] = f"{own * opacity:.3g}"
    if "transform" in attributes:
        attributes["transform"] = re.sub(r"(\.\d{3})\d+\b", r"\1", attributes["transform"])
    return " ".join([mark[1], *(f'{name}="{value}"' for name, value in attributes.items())])


def _svg(specification: dict[str, Any]) -> str:
    try:
        svg = vl_convert.vegalite_to_svg(specification, allowed_base_urls=[])
    except ValueError as error:
        reason = " ".join(str(error).splitlines()[:2])
        raise YearclassError(f"The chart could not be drawn: {reason}") from error
    svg = re.sub(r'(<path|<line)((?: [\w:-]+="[^"]*")+)', _lighten, svg)
    return svg.replace('font-family="sans-serif"', f'font-family="{_FONTS}"')


def _specification(chart: Any) -> dict[str, Any]:
    with alt.data_transformers.enable("default", max_rows=None):
        specification = chart.to_dict(validate=False)
    # A picture has one alt text. A label on every mark would only double its size.
    specification["config"] = {**specification.get("config", {}), "aria": False}
    return specification


def save(chart: Any, file: Path) -> None:
    """Write a chart as it looks in a document, in the format that the file's name ends with."""
    if file.suffix not in (".png", ".svg", ".pdf"):
        raise YearclassError(f"{file} is not a kind of picture. End it with .png, .svg or .pdf.")
    svg = _svg(_specification(chart))
    with replacing(file) as scratch:
        if file.suffix == ".png":
            scratch.write_bytes(vl_convert.svg_to_png(svg, scale=_PNG_SCALE))
        else:
            scratch.write_bytes(
                vl_convert.svg_to_pdf(svg) if file.suffix == ".pdf" else svg.encode()
            )


def draw(chart: Any) -> Drawing:
    """Write a chart's files, named for its content, unless they are there already."""
    specification = _specification(chart)
    content = json.dumps(specification, default=str)
    folder = Path(os.environ.get(FOLDER_VARIABLE, ".quarto/figures")).resolve()
    vector = folder / f"{hashlib.sha256(content.encode()).hexdigest()[:20]}.svg"
    if not vector.exists():
        with replacing(vector) as scratch:
            scratch.write_text(_svg(specification), encoding="utf-8")
    svg = vector.read_text(encoding="utf-8")
    raster = vector.with_suffix(".png")
    if not vector_only() and not raster.exists():
        with replacing(raster) as scratch:
            scratch.write_bytes(vl_convert.svg_to_png(svg, scale=_PNG_SCALE))
    width, height = (
        max(float(size), 1) for size in re.findall(r'(?:width|height)="([\d.]+)"', svg)[:2]
    )
    inches = min(width / _PIXELS_PER_INCH, _PAGE_INCHES[0], _PAGE_INCHES[1] * width / height)
    return Drawing(vector, inches)
