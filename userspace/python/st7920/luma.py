# SPDX-License-Identifier: MIT
"""The panel as a luma device, for luma's canvas, terminal, viewport and the rest."""

from typing import TYPE_CHECKING, Any

from .display import Display, Path

try:
    from luma.core.device import device as _Device  # type: ignore[import]
    from luma.core.interface.serial import noop  # type: ignore[import]
except ModuleNotFoundError as error:
    raise ModuleNotFoundError(f"{error}; install the package python3-luma.core, or luma.core "
                              "with pip", name=error.name) from None

if TYPE_CHECKING:
    from PIL.Image import Image  # type: ignore[import]


class device(_Device):  # type: ignore[misc]
    """`spec` and `description` are as for Display, which is at hand as `panel`.

    `rotate` and `mode` are luma's. Like any luma device, it is cleared when the program ends,
    unless `persist` has been set.
    """

    persist: bool

    def __init__(self, spec: Path | None = None, *, rotate: int = 0, mode: str = "1",
                 **description: Any) -> None:
        self.panel = Display(spec, **description)
        super().__init__(serial_interface=noop())
        self.capabilities(self.panel.width, self.panel.height, rotate, mode)
        self.panel.clear()
        self.show()
        self.panel.show()

    def display(self, image: "Image") -> None:
        self.panel.show(self.preprocess(image))

    def show(self) -> None:
        self.panel.power = "on"

    def hide(self) -> None:
        self.panel.power = "blank"

    def contrast(self, level: int) -> None:
        """Does nothing: the contrast of these panels is set with a screwdriver."""

    def backlight(self, value: bool) -> None:
        self.panel.backlight = value

    def cleanup(self) -> None:
        # luma would also switch the display off, and the next program's drawing would not show.
        try:
            if not self.persist and self.panel._connection.is_open:
                self.clear()
        finally:
            self.panel.close()
