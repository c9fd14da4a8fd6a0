# SPDX-License-Identifier: MIT
"""Text, shapes and pictures on ST7920 LCD panels.

    with st7920.Display() as display:
        display.text("Hello")
        display.bar((0, 52, 128, 12), 75)
"""

import importlib
from types import ModuleType

from ._library import DisplayWarning, Error, UsageError
from ._settings import Status
from .display import Display
from .font import Font

__all__ = ["Display", "DisplayWarning", "Error", "Font", "Status", "UsageError"]


def __getattr__(name: str) -> ModuleType:
    # Imported on first use, since it needs luma.core and Pillow.
    if name == "luma":
        return importlib.import_module(".luma", __name__)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
