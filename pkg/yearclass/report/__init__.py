"""Charts, sections and the rendering of documents.

Python binds the name `yearclass.report` to this package as soon as any part of it is imported, so
the package passes a call on to the public function of that name.
"""

import sys
from importlib import import_module
from types import ModuleType
from typing import Any


class _Package(ModuleType):
    @property
    def __wrapped__(self) -> Any:
        """The function, whose signature `inspect` then gives."""
        return import_module("yearclass.workflow.reporting").report

    def __call__(self, *args: Any, **kwargs: Any) -> Any:
        return self.__wrapped__(*args, **kwargs)


sys.modules[__name__].__class__ = _Package
