"""Where translated and compiled programs are kept between runs."""

from __future__ import annotations

import hashlib
import os
from pathlib import Path

import platformdirs


def cached(engine: str, name: str, *identity: str) -> Path:
    """The place for whatever is made from `identity`, whether or not it has been made yet."""
    digest = hashlib.sha256("\0".join(identity).encode()).hexdigest()[:20]
    folder = Path(os.environ.get("YEARCLASS_CACHE") or platformdirs.user_cache_dir("yearclass"))
    return folder.expanduser().resolve() / engine / f"{name}-{digest}"
