"""Files as text, whatever encoding and line ends they were saved with."""

from __future__ import annotations

import codecs
import re
import unicodedata
from pathlib import Path

from yearclass.data import limits
from yearclass.errors import InputError, Problem, suggest

# UTF-32 comes first, since its little-endian mark starts with UTF-16's.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)
_STRAY = re.compile("[\udc80-\udcff]")
# Icelandic has three accented letters in a row, but not four.
_FOREIGN = re.compile(rb"[\x80-\x9f\xa1-\xff]{4}")
_BINARY = re.compile(r"[\x00-\x08\x0e-\x19]")


def read_bytes(path: Path) -> bytes:
    """The contents of an ordinary file within the size limit, or an `InputError`."""
    try:
        if path.is_dir():
            raise InputError(Problem("This is a folder.", "Name a file in it.", path))
        if not path.is_file():
            beside = sorted(entry.name for entry in path.parent.glob("*") if entry.is_file())
            remedy = suggest(path.name, beside) if beside else "Check its name and folder."
            raise InputError(Problem("There is no such file.", remedy, path))
        size = path.stat().st_size
        if size > limits.MAX_FILE_BYTES:
            message = f"The file is {size / 1e6:.0f} MB."
            remedy = f"The limit is {limits.MAX_FILE_BYTES / 1e6:.0f} MB: keep only what is needed."
            raise InputError(Problem(message, remedy, path))
        return path.read_bytes()
    except OSError as error:
        message = f"The file could not be read ({error.strerror or error})."
        remedy = "Check its permissions, and close any program that has it open."
        raise InputError(Problem(message, remedy, path)) from error


def _detect(content: bytes) -> str:
    start = content[:2000]
    # Unmarked UTF-16 of mostly Latin text has a zero in every other byte.
    for offset, encoding in ((1, "utf-16-le"), (0, "utf-16-be")):
        if start[offset::2].count(0) > len(start) / 4:
            return encoding
    text = content.decode("utf-8", "surrogateescape")
    stray = len(_STRAY.findall(text))
    accented = len(text) - len(text.encode("ascii", "ignore")) - stray
    return "cp1252" if stray > accented else "utf-8"


def _as_windows(error: UnicodeError) -> tuple[str, int]:
    """A UTF-8 file that was edited in a Windows code page has a few bytes of that page."""
    assert isinstance(error, UnicodeDecodeError)
    return error.object[error.start : error.end].decode("cp1252", "replace"), error.end


codecs.register_error("yearclass.windows", _as_windows)


def check_western(content: bytes, path: Path) -> None:
    """Refuse a file that would be read as Windows-1252, but has words of another script."""
    unmarked = not content.startswith(tuple(mark for mark, _ in _MARKS))
    if unmarked and (word := _FOREIGN.search(content)) and _detect(content) == "cp1252":
        message = "The file is not UTF-8, and the text on this line is not Western European."
        remedy = 'Save it as UTF-8, or set `encoding = "cp1251"` or the like under [tables].'
        raise InputError(Problem(message, remedy, path, content.count(b"\n", 0, word.start()) + 1))


def decode(content: bytes, path: Path, encoding: str | None = None) -> str:
    """Text with `\\n` line ends and composed accents. A byte-order mark decides the encoding."""
    marked = next((name for mark, name in _MARKS if content.startswith(mark)), None)
    chosen = marked or encoding or _detect(content)
    lenient = chosen == "utf-8" and not encoding
    try:
        text = content.decode(chosen, "yearclass.windows" if lenient else "strict")
    except UnicodeDecodeError as error:
        message = f"Byte 0x{content[error.start]:02X} is not valid in the encoding {chosen}."
        remedy = 'Save the file as UTF-8, or for a table set `encoding = "cp1250"` or the like.'
        line = content.count(b"\n", 0, error.start) + 1
        raise InputError(Problem(message, remedy, path, line)) from error
    except (LookupError, UnicodeError) as error:
        message = f'"{chosen}" is not a text encoding.'
        raise InputError(Problem(message, 'Use one such as "utf-8" or "cp1252".', path)) from error
    # DOS editors end a file with Ctrl-Z, and joined files carry a mark at each join.
    text = text.rstrip("\x1a").replace("\ufeff", "")
    if _BINARY.search(text):
        raise InputError(Problem("This is not a text file.", "Save it as plain text.", path))
    # Two carriage returns are what Windows makes of a line end that already had one.
    for line_end in ("\r\r\n", "\r\n", "\r"):
        text = text.replace(line_end, "\n")
    return unicodedata.normalize("NFC", text)


def read_text(path: Path | str, encoding: str | None = None) -> str:
    """A text file's contents, with `\\n` line ends.

    Without a byte-order mark or an `encoding`, it is read as UTF-16 if it looks so, then as
    UTF-8, and failing that as Windows-1252. A missing, binary or oversized file is an `InputError`.
    """
    return decode(read_bytes(Path(path)), Path(path), encoding)
