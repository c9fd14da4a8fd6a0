# SPDX-License-Identifier: MIT
"""Text, shapes and pictures on ST7920 LCD panels.

    with st7920.Display() as display:
        display.text("Hello")
        display.bar((0, 52, 128, 12), 75)
"""

import importlib
from types import ModuleType
from typing import TYPE_CHECKING

from ._controls import KnobEvent
from ._library import Error, UsageError
from ._settings import Status
from ._warnings import DisplayWarning
from .display import Align, Box, Display, Ink, Point, VAlign
from .font import Font

__all__ = ["Align", "Box", "Display", "DisplayWarning", "Error", "Font", "Ink", "KnobEvent",
           "Point", "Status", "UsageError", "VAlign"]


def _import_on_first_use(name: str) -> ModuleType:
    """The module `luma` needs luma.core and Pillow."""
    if name == "luma":
        return importlib.import_module(".luma", __name__)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


if TYPE_CHECKING:
    from . import luma as luma  # noqa: F401 (for a program's own type check)
else:
    __getattr__ = _import_on_first_use
