"""A copy of the software that is running, in a form that pip can install again."""

from __future__ import annotations

import base64
import hashlib
import io
import re
import zipfile
from importlib import metadata
from pathlib import Path

from yearclass.resources import BUNDLED, VERSION

WHEEL_NAME = f"yearclass-{VERSION}-py3-none-any.whl"
_PACKAGE = Path(__file__).resolve().parent.parent
_BUNDLES = ("stan", "reports", "examples", "rbridge")
# What a checkout gathers as it is used.
_LEFT_OUT = re.compile(r"(^|/)(\.|__pycache__/)|^examples/[^/]+/(results|report|archive)/")
_RENDERED = re.compile(r"^reports/[^/]+\.(html|docx|pdf|pptx)$")


def _files(root: Path, pattern: str) -> dict[str, Path]:
    found = {file.relative_to(root).as_posix(): file for file in root.glob(pattern)}
    return {
        name: file
        for name, file in sorted(found.items())
        if file.is_file() and not _LEFT_OUT.search(name) and not _RENDERED.search(name)
    }


def wheel() -> bytes:
    """This yearclass as a wheel, whether it was installed from one or runs from a checkout."""
    files = _files(_PACKAGE, "**/*")
    for pattern in ["_quarto.yml", *(f"{bundle}/**/*" for bundle in _BUNDLES)]:
        files |= {f"_bundled/{name}": file for name, file in _files(BUNDLED, pattern).items()}
    members = {f"yearclass/{name}": file.read_bytes() for name, file in files.items()}
    info, installed = f"yearclass-{VERSION}.dist-info", metadata.distribution("yearclass")
    for name in ("METADATA", "WHEEL", "entry_points.txt", "licenses/LICENSE"):
        members[f"{info}/{name}"] = (installed.read_text(name) or "").encode()
    record = [
        f"{name},sha256={base64.urlsafe_b64encode(digest).decode().rstrip('=')},{len(content)}\n"
        for name, content in members.items()
        for digest in [hashlib.sha256(content).digest()]
    ]
    members[f"{info}/RECORD"] = "".join([*record, f"{info}/RECORD,,\n"]).encode()
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w") as target:
        for name, content in members.items():
            target.writestr(zipfile.ZipInfo(name), content, zipfile.ZIP_DEFLATED)
    return packed.getvalue()


def library_versions() -> dict[str, str]:
    """The version of each installed library that yearclass needs, directly or not."""
    versions: dict[str, str] = {}
    waiting, seen = [("yearclass", "")], set()
    while waiting:
        name, extras = wanted = waiting.pop()
        if wanted in seen:
            continue
        seen.add(wanted)
        try:
            installed = metadata.distribution(name)
        except metadata.PackageNotFoundError:
            continue  # It is needed only on another system.
        versions[installed.name.lower().replace("_", "-")] = installed.version
        for line in installed.requires or ():
            extra = re.search(r"""extra == ["'](.+?)["']""", line)
            if not extra or extra[1] in extras.replace(" ", "").split(","):
                waiting += re.findall(r"^([\w.-]+) *(?:\[(.*?)\])?", line)
    del versions["yearclass"]
    return dict(sorted(versions.items()))
