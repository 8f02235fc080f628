"""Rendering without Quarto, by the two programs that it drives: Pandoc and Typst."""

from __future__ import annotations

import contextlib
import datetime
import os
import subprocess
from collections.abc import Iterator, Mapping
from importlib.metadata import version
from typing import Any

import pypandoc
import typst
import yaml

from yearclass.errors import YearclassError
from yearclass.report.rendering.execute import execute
from yearclass.report.rendering.messages import relay, warn
from yearclass.report.rendering.stage import WRITERS, Stage, as_list

# Settings that Pandoc takes as options, under the same name.
_OPTIONS = {"template", "reference-doc", "toc", "toc-depth", "slide-level", "embed-resources"}
_OPTIONS |= {"html-math-method", "css", "include-in-header"}
_OPTIONS |= {"include-before-body", "include-after-body"}
# Settings that the templates, filters and citations read.
_METADATA = {"title", "subtitle", "author", "date", "abstract", "keywords", "lang", "crossref"}
_METADATA |= {"number-sections", "papersize", "fontsize", "mainfont", "bibliography", "csl"}
_METADATA |= {"references", "nocite", "link-citations"}
_OTHERS = {"execute", "filters", "jupyter", "engine", "minimal", "theme", "citeproc", "fig-format"}


@contextlib.contextmanager
def _environment(variables: Mapping[str, str]) -> Iterator[None]:
    before = {name: os.environ[name] for name in variables if name in os.environ}
    os.environ.update(variables)
    try:
        yield
    finally:
        for name in variables:
            del os.environ[name]
        os.environ.update(before)


def _metadata(settings: Mapping[str, Any]) -> dict[str, Any]:
    metadata = {key: settings[key] for key in _METADATA & settings.keys()}
    if metadata.get("date") in ("today", "now"):
        metadata["date"] = datetime.date.today().isoformat()
    if "author" in metadata:
        authors = as_list(metadata["author"])
        metadata["author"] = [one.get("name") if isinstance(one, dict) else one for one in authors]
    return metadata


def _pandoc_options(stage: Stage, format: str) -> dict[str, Any]:
    settings = stage.settings[format]
    for key in sorted(settings.keys() - _OPTIONS - _METADATA - _OTHERS):
        warn(f'{stage.document.path}: the setting "{key}" has effect only under Quarto.')
    filters = [one["path"] if isinstance(one, dict) else one for one in settings["filters"]]
    if {"bibliography", "references"} & settings.keys():
        filters.append("citeproc")
    return {
        **{key: settings[key] for key in _OPTIONS & settings.keys()},
        "from": "markdown",
        "to": WRITERS[format],
        "standalone": True,
        "wrap": "none",
        "filters": filters,
        "metadata-files": ["metadata.yml"],
        "input-files": ["document.md"],
        "output-file": "document.typ" if format == "pdf" else stage.output(format).name,
        **({"extract-media": "media"} if format == "pdf" else {}),
    }


def _convert(stage: Stage, format: str) -> None:
    files = {
        "metadata.yml": _metadata(stage.settings[format]),
        "options.yml": _pandoc_options(stage, format),
    }
    for name, content in files.items():
        (stage.folder / name).write_text(yaml.safe_dump(content), encoding="utf-8")
    done = subprocess.run(
        [pypandoc.get_pandoc_path(), "--defaults", "options.yml"],
        cwd=stage.folder,
        capture_output=True,
        encoding="utf-8",
        errors="replace",
    )
    relay(done.stderr)
    if done.returncode:
        raise YearclassError(
            f"{stage.document.path}: Pandoc could not make {format}.\n{done.stderr}"
        )
    if format == "pdf":
        try:
            typst.compile(stage.folder / "document.typ", stage.output(format))
        except typst.TypstError as error:
            # Before the error come warnings of each font that has a substitute.
            reason = error.diagnostic[max(error.diagnostic.find("error:"), 0) :]
            raise YearclassError(
                f"{stage.document.path}: Typst could not make the PDF.\n{reason}"
            ) from error


def render_embedded(stage: Stage, params: Mapping[str, Any]) -> None:
    """Run the cells once, and make every format from what they print."""
    defaults = next(iter(stage.settings.values())).get("execute", {})
    with _environment(stage.environment):
        markdown = execute(stage.document, params, defaults)
        (stage.folder / "document.md").write_text(markdown, encoding="utf-8")
        for format in stage.settings:
            _convert(stage, format)


def describe_embedded() -> str:
    """The versions of the two programs."""
    return f"Pandoc {pypandoc.get_pandoc_version()} and Typst {version('typst')}"
