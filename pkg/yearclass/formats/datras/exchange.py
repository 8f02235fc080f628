"""The haul (HH), length (HL) and fish (CA) records of DATRAS exchange files."""

from __future__ import annotations

import io
import re
import zipfile
import zlib
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

import polars as pl

from yearclass.data import limits
from yearclass.data.columns import fold
from yearclass.data.layout import refuse
from yearclass.data.text import decode, read_bytes
from yearclass.errors import InputError, Problem


@dataclass(frozen=True)
class _Field:
    """A column, under each name that ICES has given it."""

    name: str
    headings: str
    numeric: bool = True
    required: bool = True


_HAUL = [
    _Field("year", "Year"),
    _Field("quarter", "Quarter"),
    _Field("country", "Country", numeric=False),
    _Field("ship", "Ship Platform", numeric=False),
    _Field("gear", "Gear", numeric=False),
    _Field("station", "StNo StationName", numeric=False),
    _Field("haul", "HaulNo HaulNumber"),
]
HAUL_KEYS = [field.name for field in _HAUL]

_FISH = [
    _Field("species", "SpecCode SpeciesCode", numeric=False),
    _Field("aphia", "Valid_Aphia AphiaID", numeric=False, required=False),
    _Field("name", "ScientificName_WoRMS ScientificName", numeric=False, required=False),
    _Field("length_code", "LngtCode LengthCode", numeric=False),
    _Field("length_class", "LngtClass LngtClas LengthClass"),
]
_RECORDS = {
    "HH": [
        *_HAUL,
        _Field("survey", "Survey", numeric=False, required=False),
        _Field("month", "Month"),
        _Field("day", "Day"),
        _Field("minutes", "HaulDur HaulDuration"),
        _Field("rectangle", "StatRec StatisticalRectangle", numeric=False),
        _Field("depth", "Depth BottomDepth", required=False),
        _Field("validity", "HaulVal HaulValidity", numeric=False),
        _Field("recorded", "StdSpecRecCode StandardSpeciesCode", required=False),
        _Field("data_type", "DataType", numeric=False),
        _Field("distance", "Distance", required=False),
        _Field("wing_spread", "WingSpread", required=False),
        _Field("knots", "GroundSpeed SpeedGround", required=False),
    ],
    "HL": [
        *_HAUL,
        *_FISH,
        _Field("species_validity", "SpecVal SpeciesValidity"),
        _Field("category", "CatIdentifier SpeciesCategory", numeric=False, required=False),
        _Field("sex", "Sex SpeciesSex", numeric=False, required=False),
        _Field("total", "TotalNo TotalNumber", required=False),
        _Field("factor", "SubFactor SubsamplingFactor"),
        _Field("number", "HLNoAtLngt NumberAtLength"),
    ],
    "CA": [*_HAUL[:2], *_FISH, _Field("grams", "IndWgt IndividualWeight")],
}
_HEADER = re.compile(r'\bRecord(?:Type|Header)"? *([,;\t])', re.IGNORECASE)
_MISSING = r"^(|NA|NULL|-9([.,]0*)?)$"


@dataclass(frozen=True)
class Exchange:
    """The three kinds of record, with -9 as null. Each row has its `file` and `line`."""

    source: Path
    hauls: pl.DataFrame
    lengths: pl.DataFrame
    fish: pl.DataFrame


def refuse_rows(rows: pl.DataFrame, message: str, remedy: str) -> None:
    """Raise a problem for each of the first few `rows`. `message` may name a column in braces."""
    named = rows.head(5).iter_rows(named=True)
    refuse([Problem(message.format(**row), remedy, row["file"], row["line"]) for row in named])


def _texts(path: Path) -> Iterator[tuple[Path, str]]:
    content = read_bytes(path)
    if not content.startswith(b"PK\x03\x04"):
        yield path, decode(content, path)
        return
    try:
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            members = [m for m in archive.infolist() if m.filename.lower().endswith(".csv")]
            if sum(member.file_size for member in members) > limits.MAX_FILE_BYTES:
                message = f"The archive unpacks to over {limits.MAX_FILE_BYTES / 1e6:.0f} MB."
                raise InputError(Problem(message, "Download one species, or fewer years.", path))
            for member in members:
                if not member.filename.startswith("__MACOSX"):
                    inside = path / member.filename
                    yield inside, decode(archive.read(member), inside)
    except (zipfile.BadZipFile, zlib.error, EOFError, RuntimeError) as error:
        raise InputError(Problem("The archive is damaged.", "Download it again.", path)) from error


def _cell(position: int | None) -> pl.Expr:
    if position is None:
        return pl.lit(None, pl.String)
    text = pl.col("cells").list.get(position, null_on_oob=True).str.strip_chars(' "')
    return pl.when(~text.str.contains(_MISSING)).then(text)


def _typed(rows: pl.DataFrame, kind: str, headings: list[str], header: Problem) -> pl.DataFrame:
    fields, positions = _RECORDS[kind], {}
    for field in fields:
        names = [fold(name) for name in field.headings.split()]
        positions[field.name] = next((headings.index(n) for n in names if n in headings), None)
        if field.required and positions[field.name] is None:
            message = f'The {kind} records have no column "{field.headings.split()[0]}".'
            raise InputError(Problem(message, header.remedy, header.file, header.line))
    short = pl.col("cells").list.len() <= max(at or 0 for at in positions.values())
    long = pl.col("cells").list.slice(len(headings)).list.join("") != ""
    refuse_rows(rows.filter(short | long), "The record does not match its header.", header.remedy)
    frame = rows.select("file", "line", **{name: _cell(at) for name, at in positions.items()})
    for field in (field for field in fields if field.numeric):
        number = pl.col(field.name).str.replace(",", ".").cast(pl.Float64, strict=False)
        usable = number.is_between(-1e12, 1e12).fill_null(False)
        message = f'{field.headings.split()[0]} is "{{{field.name}}}", which is not a number.'
        bad = frame.filter(pl.col(field.name).is_not_null() & ~usable)
        refuse_rows(bad, message, "Correct it, or write -9 if it is missing.")
        frame = frame.with_columns(number)
    return frame.cast({name: pl.Int64 for name in ("year", "quarter", "haul") if name in frame})


def _sections(text: str, path: Path) -> Iterator[tuple[str, pl.DataFrame]]:
    """Each kind of record under each header line."""
    lines = pl.DataFrame({"text": text.split("\n")}).with_row_index("line", 1)
    starts = lines.filter(pl.col("text").str.contains(f"(?i){_HEADER.pattern}"))
    ends = [*starts["line"][1:], lines.height + 1]
    for (line, header), end in zip(starts.iter_rows(), ends, strict=False):
        delimiter = _HEADER.findall(header)[0]
        headings = [fold(heading) for heading in header.split(delimiter)]
        at = next(i for i, h in enumerate(headings) if h.endswith(("recordtype", "recordheader")))
        rows = lines[line : end - 1].select(
            "line", file=pl.lit(str(path)), cells=pl.col("text").str.split(delimiter)
        )
        place = Problem("", "Use the exchange file as DATRAS gives it.", path, line)
        for kind in _RECORDS:
            if (own := rows.filter(_cell(at) == kind)).height:
                yield kind, _typed(own, kind, headings, place)


def read_exchange(source: Path) -> Exchange:
    """The records in an exchange file, a zip of them, or a folder of either."""
    paths = [source]
    if source.is_dir():
        paths = sorted(p for p in source.iterdir() if p.suffix.lower() in (".csv", ".txt", ".zip"))
    found: dict[str, list[pl.DataFrame]] = {kind: [] for kind in _RECORDS}
    for path in paths:
        for name, text in _texts(path):
            for kind, frame in _sections(text, name):
                found[kind].append(frame)
    for kind, what in (("HH", "haul"), ("HL", "length")):
        if not found[kind]:
            message = f"There are no {what} ({kind}) records under a RecordType header."
            remedy = "Download the exchange data with HH and HL, or name a folder that has both."
            raise InputError(Problem(message, remedy, source))
    lengths = pl.concat(found["HL"])
    no_fish = lengths.clear().with_columns(grams=pl.lit(None, pl.Float64))
    fish = pl.concat(found["CA"]) if found["CA"] else no_fish
    return Exchange(source, pl.concat(found["HH"]), lengths, fish)
