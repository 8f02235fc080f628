"""A scratch Quarto project in which a document is built, so that its own folder stays clean."""

from __future__ import annotations

import shutil
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any
from urllib.parse import quote

from yearclass.errors import YearclassError, suggest
from yearclass.files import replacing
from yearclass.report.rendering import figures
from yearclass.report.rendering.document import Document, read_settings, read_text
from yearclass.report.rendering.references import complete_word_styles, reference_format
from yearclass.resources import BUNDLED

WRITERS = {"html": "html", "docx": "docx", "pdf": "typst", "pptx": "pptx"}
"""Quarto's and Pandoc's name for each format."""

THEME = Path("reports/theme")
_FILE_SETTINGS = {"bibliography", "csl", "css", "template", "reference-doc", "filters", "path"}
_FILE_SETTINGS |= {"include-in-header", "include-before-body", "include-after-body"}


@dataclass(frozen=True)
class Stage:
    """The scratch folder, and the settings of each format with their files copied into it."""

    folder: Path
    document: Document
    settings: dict[str, dict[str, Any]]

    @property
    def environment(self) -> dict[str, str]:
        """What the cells and the filters need to know."""
        return {
            figures.FOLDER_VARIABLE: str(self.folder / "figures"),
            figures.FORMAT_VARIABLE: "png" if {"docx", "pptx"} & self.settings.keys() else "svg",
            "YEARCLASS_DOCUMENT_FOLDER": quote(self.document.path.parent.as_posix(), safe="/:"),
        }

    def output(self, format: str) -> Path:
        """Where a renderer leaves a format."""
        return self.folder / f"document.{format}"


def _merge(base: Mapping[str, Any], changes: Mapping[str, Any]) -> dict[str, Any]:
    """As in Quarto, tables merge and lists of files grow."""
    merged = dict(base)
    for key, value in changes.items():
        old = merged.get(key)
        if isinstance(old, dict) and isinstance(value, dict):
            value = _merge(old, value)
        elif old and key in ("filters", "css"):
            value = as_list(old) + [item for item in as_list(value) if item not in as_list(old)]
        merged[key] = value
    return merged


def as_list(value: Any) -> list[Any]:
    """A setting that may be absent, one value or several."""
    return value if isinstance(value, list) else [] if value is None else [value]


def _for_format(settings: Mapping[str, Any], format: str) -> dict[str, Any]:
    shared = {key: value for key, value in settings.items() if key not in ("format", "project")}
    formats = settings.get("format")
    own = formats.get(WRITERS[format], formats.get(format)) if isinstance(formats, dict) else None
    return _merge(shared, own if isinstance(own, dict) else {})


def _bring_files(value: Any, home: Path, folder: Path, key: str = "") -> Any:
    """Settings with each file that they name copied from `home` into the stage."""
    if isinstance(value, dict):
        return {name: _bring_files(item, home, folder, name) for name, item in value.items()}
    if isinstance(value, list):
        return [_bring_files(item, home, folder, key) for item in value]
    if key not in _FILE_SETTINGS or not isinstance(value, str):
        return value
    if Path(value).is_relative_to(THEME) and (folder / value).exists():
        return value
    if not (home / value).is_file():
        if key in ("filters", "path"):
            return value
        raise YearclassError(f'{home / value}, given as "{key}", was not found. Mend its name.')
    copy = folder / f"{len(list(folder.iterdir()))}-{Path(value).name}"
    shutil.copyfile(home / value, copy)
    return copy.name


def build_stage(
    folder: Path, document: Document, formats: list[str], reference: Path | None
) -> Stage:
    """Lay out the theme and settle the settings.

    Each of these overrides the one before: the package's `_quarto.yml`, one beside the document,
    the document's front matter, and the reference document.
    """
    home = document.path.parent
    for theme in (BUNDLED / THEME, home / THEME):
        if theme.is_dir():
            shutil.copytree(
                theme, folder / THEME, dirs_exist_ok=True, copy_function=shutil.copyfile
            )
    files = [file for file in (BUNDLED / "_quarto.yml", home / "_quarto.yml") if file.exists()]
    layers = [*(read_settings(read_text(file), file) for file in files), document.front_matter]
    if reference:
        own = {"reference-doc": str(reference.resolve())}
        layers.append({"format": {reference_format(reference): own}})
    settings: dict[str, dict[str, Any]] = {}
    for format in formats:
        merged: dict[str, Any] = {}
        for layer in layers:
            merged = _merge(merged, _for_format(layer, format))
        settings[format] = _bring_files(merged, home, folder)
    if "docx" in settings:
        styles = folder / settings["docx"]["reference-doc"]
        complete_word_styles(styles, BUNDLED / THEME / "reference.docx")
    return Stage(folder, document, settings)


def copy_document(name: str, folder: Path) -> Path:
    """Copy a packaged document, such as "assessment", into a project to be edited there.

    `_quarto.yml` and the theme come too, unless they are there, so `quarto render` works on it.
    """
    known = {path.stem: path for path in sorted((BUNDLED / "reports").glob("*.qmd"))}
    if name not in known:
        raise YearclassError(f'There is no document called "{name}". {suggest(name, known)}')
    target = folder / f"{name}.qmd"
    if target.exists():
        raise YearclassError(
            f"{target} already exists, so nothing was written. Move it away first."
        )
    theme = [file for file in (BUNDLED / THEME).rglob("*.*") if not file.suffix.startswith(".py")]
    copies = {
        folder / file.relative_to(BUNDLED): file for file in [*theme, BUNDLED / "_quarto.yml"]
    }
    for copy, source in {**copies, target: known[name]}.items():
        if not copy.exists():
            with replacing(copy) as scratch:
                shutil.copyfile(source, scratch)
    return target
