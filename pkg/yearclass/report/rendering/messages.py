"""What the renderers and their filters have to tell the user."""

from __future__ import annotations

import re
import warnings

from yearclass.errors import YearclassError


class RenderWarning(UserWarning):
    """The document was made, but not quite as asked."""


def warn(message: str) -> None:
    """Tell the user, and carry on."""
    warnings.warn(message, RenderWarning, stacklevel=2)


def relay(log: str) -> None:
    """Pass on the warnings in the log of Pandoc or Quarto, and raise a filter's error."""
    failure = re.search(r"yearclass error: (.*)", log)
    if failure:
        raise YearclassError(failure[1])
    found = re.findall(r"yearclass warning: (.*)", log)
    found += [
        f"{reference} refers to nothing that is numbered in the document."
        for reference in re.findall(r"Unable to resolve crossref (@\S+)", log)
    ]
    found += re.findall(r"\[WARNING\] ((?:Could not (?:convert TeX|fetch)|Citeproc).*)", log)
    for message in dict.fromkeys(found):
        warn(message)
