"""Rendering by Quarto, with the cells run by this Python."""

from __future__ import annotations

import importlib.util
import json
import os
import re
import shutil
import subprocess
import sys
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import yaml

from yearclass.errors import InputError, Problem, YearclassError
from yearclass.report.rendering.messages import relay
from yearclass.report.rendering.stage import WRITERS, Stage

_OLDEST = (1, 7)
_JUPYTER = ("ipykernel", "nbclient", "nbformat", "papermill")


@dataclass(frozen=True)
class Quarto:
    """The Quarto that was found. `obstacle` says why it cannot be used, if it cannot."""

    path: str
    version: str
    obstacle: str


def find_quarto() -> Quarto | None:
    """The Quarto named by `QUARTO_PATH`, or on the path, or installed beside this Python."""
    places = [os.environ.get("QUARTO_PATH"), None, os.path.dirname(sys.executable)]  # noqa: PTH120
    found = (shutil.which(places[0] or ""), *(shutil.which("quarto", path=at) for at in places))
    path = next(filter(None, found), None)
    if path is None:
        return None
    try:
        answer = subprocess.run([path, "--version"], capture_output=True, text=True, timeout=60)
        version = re.match(r"(\d+)\.(\d+)\S*", answer.stdout.strip())
    except (OSError, subprocess.TimeoutExpired):
        version = None
    if version is None:
        return Quarto(path, "", f"Quarto at {path} does not start. Install it again.")
    obstacle = ""
    if (int(version[1]), int(version[2])) < _OLDEST:
        obstacle = f"Quarto {version[0]} is too old. Install {_OLDEST[0]}.{_OLDEST[1]} or later."
    elif missing := [name for name in _JUPYTER if importlib.util.find_spec(name) is None]:
        obstacle = (
            f"Quarto {version[0]} cannot run Python cells, since this Python lacks "
            f"{', '.join(missing)}. Run: pip install {' '.join(missing)}"
        )
    return Quarto(path, version[0], obstacle)


def _write_project(stage: Stage, params: Mapping[str, Any]) -> None:
    formats = {WRITERS[format]: settings for format, settings in stage.settings.items()}
    # A kernel of the user's with this name could be another Python, without yearclass.
    kernel = {
        "argv": [sys.executable, "-m", "ipykernel_launcher", "-f", "{connection_file}"],
        "display_name": "Python 3",
        "language": "python",
    }
    front_matter = yaml.safe_dump({"jupyter": "python3", "format": formats}, sort_keys=False)
    files = {
        "document.qmd": f"---\n{front_matter}---\n\n{stage.document.body}",
        "_quarto.yml": yaml.safe_dump({"project": {"type": "default"}, "title": ""}),
        "params.yml": json.dumps(params, ensure_ascii=False),
        "jupyter/kernels/python3/kernel.json": json.dumps(kernel),
    }
    for name, text in files.items():
        (stage.folder / name).parent.mkdir(parents=True, exist_ok=True)
        (stage.folder / name).write_text(text, encoding="utf-8")


def _failure(stage: Stage, log: str) -> YearclassError:
    """The error in Quarto's log, placed in the user's file if a cell raised it."""
    failed = re.search(r"executing the following cell:\n-+\n(.*?)\n-{5,}\n", log, re.DOTALL)
    raised = re.findall(r"^(\w*(?:Error|Exception|Exit)\b.*)", log, re.MULTILINE)
    code = failed[1].strip() if failed else ""
    cell = next((cell for cell in stage.document.cells if code and code in cell.text), None)
    if cell is None or not raised:
        ending = "\n".join(log.split("Stack trace:")[0].strip().splitlines()[-15:])
        return YearclassError(f"{stage.document.path}: Quarto failed.\n{ending}")
    within = re.search(r"Cell In\[\d+\], line (\d+)", log)
    line = cell.line + cell.text[: cell.text.index(code)].count("\n")
    line += int(within[1]) - 1 if within else 0
    place = f'cell "{cell.options["label"]}"' if "label" in cell.options else ""
    return InputError(Problem(raised[-1], "", cell.file, line, place))


def render_quarto(quarto: Quarto, stage: Stage, params: Mapping[str, Any]) -> None:
    """Have Quarto make every format."""
    _write_project(stage, params)
    command = [quarto.path, "render", "document.qmd", "--to", "all"]
    command += ["--execute-dir", str(stage.document.path.parent)]
    command += ["--execute-params", "params.yml"] if params else []
    variables = {"QUARTO_PYTHON": sys.executable, "JUPYTER_PATH": str(stage.folder / "jupyter")}
    done = subprocess.run(
        command,
        cwd=stage.folder,
        env={**os.environ, **stage.environment, **variables, "NO_COLOR": "1"},
        stdin=subprocess.DEVNULL,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        encoding="utf-8",
        errors="replace",
    )
    log = re.sub(r"\x1b\[[\d;]*m", "", done.stdout)
    relay(log)
    if done.returncode or not all(stage.output(format).exists() for format in stage.settings):
        raise _failure(stage, log)
