# SPDX-License-Identifier: MIT
"""The panel as a luma device, for luma's canvas, terminal, viewport and the rest.

    python3 -m st7920.luma PROGRAM [ARGUMENT...]

runs a program that gets its device from luma's command line, and gives it the panel.
"""

import argparse
import errno
import os
import runpy
import sys
from typing import TYPE_CHECKING, Any

from ._library import Error, UsageError
from ._warnings import warn
from .display import Display, Path

try:
    from luma.core import cmdline, error  # type: ignore[import]
    from luma.core.device import device as _Device  # type: ignore[import]
    from luma.core.interface.serial import noop  # type: ignore[import]
except ModuleNotFoundError as missing:
    raise ModuleNotFoundError(f"{missing}; install the package python3-luma.core, or luma.core "
                              "with pip", name=missing.name) from None

if TYPE_CHECKING:
    from PIL.Image import Image  # type: ignore[import]


# Each is one of luma's errors and one of ours, so that a program may catch either.
class DeviceNotFoundError(Error, error.DeviceNotFoundError):  # type: ignore[misc]
    pass


class DevicePermissionError(Error, error.DevicePermissionError):  # type: ignore[misc]
    pass


class DeviceDisplayModeError(UsageError, error.DeviceDisplayModeError):  # type: ignore[misc]
    pass


def _open(spec: Path | None, width: int | None, height: int | None,
          description: dict[str, Any]) -> Display:
    if width and height:
        description.setdefault("panel", (max(width, height), min(width, height)))
    try:
        panel = Display(spec, **description)
    except Error as failure:
        kind = (DeviceDisplayModeError if isinstance(failure, UsageError) else
                DevicePermissionError if failure.errno in (errno.EACCES, errno.EPERM) else
                DeviceNotFoundError)
        raise kind(failure.errno, failure.cause, failure.cure) from None
    wanted = width or panel.width, height or panel.height
    if wanted != panel.size:
        panel.close()
        raise DeviceDisplayModeError(
            errno.EINVAL, "the panel is {}x{}, not {}x{}".format(*panel.size, *wanted),
            "leave width and height out, and turn the picture with rotate")
    return panel


class device(_Device):  # type: ignore[misc]
    """`spec` and `description` are as for Display, which is at hand as `panel`.

    `width`, `height`, `rotate` and `mode` are luma's, and `invert` turns black on. Like any luma
    device, it is cleared when the program ends, unless `persist` has been set.
    """

    persist: bool

    def __init__(self, spec: Path | None = None, *, width: int | None = None,
                 height: int | None = None, rotate: int = 0, mode: str = "1", invert: bool = False,
                 **description: Any) -> None:
        self.panel = _open(spec, width, height, description)
        self._invert = invert
        # While the device is hidden, what show() is to bring back, and whether to invert that
        self._hidden: tuple[Image, bool] | None = None
        super().__init__(serial_interface=noop())
        self.capabilities(self.panel.width, self.panel.height, rotate, mode)
        self.panel.clear()
        self.show()
        self.backlight(True)
        self.panel.show()

    def display(self, image: "Image") -> None:
        if self._hidden:
            self._hidden = self.preprocess(image).copy(), self._invert
        else:
            self.panel.show(self.preprocess(image), invert=self._invert)

    def show(self) -> None:
        self.panel.power = "on"
        if hidden := self._hidden:
            self._hidden = None
            self.panel.show(hidden[0], invert=hidden[1])

    def hide(self) -> None:
        """Empties the display. Blanking it would outlast a program that is killed."""
        if not self._hidden:
            self._hidden = self.panel.screenshot(), False
            self._empty()

    def contrast(self, level: int) -> None:
        """Does nothing: the contrast of these panels is set with a screwdriver."""

    def backlight(self, value: bool) -> None:
        try:
            self.panel.backlight = value
        except Error as failure:
            if failure.errno != errno.EOPNOTSUPP:
                raise
            # One that has no switch is always on.
            if not value:
                warn(str(failure))

    def cleanup(self) -> None:
        try:
            if self.panel._connection.is_open:
                self.panel.discard()
                self.panel.power = "on"
                if not self.persist:
                    self._empty()
        finally:
            self.panel.close()

    def _empty(self) -> None:
        self.panel.show(bytes(self.panel.width // 8 * self.panel.height))


def _take_over_command_line() -> None:
    """Makes luma.core.cmdline give the panel, whichever display a program asks it for."""
    lumas_parser = cmdline.create_parser

    def create_parser(*arguments: Any, **options: Any) -> argparse.ArgumentParser:
        parser: argparse.ArgumentParser = lumas_parser(*arguments, **options)
        # A program's own settings may name a display whose driver is not installed.
        for action in parser._actions:
            if action.dest == "display":
                action.choices = None
        parser.set_defaults(display="st7920", width=None, height=None)
        return parser

    def create_device(args: argparse.Namespace, display_types: object = None) -> device:
        made = device(width=args.width, height=args.height, rotate=args.rotate)
        args.width, args.height = made.panel.size
        return made

    cmdline.create_parser, cmdline.create_device = create_parser, create_device


def _main() -> None:
    parser = argparse.ArgumentParser(
        "python3 -m st7920.luma", description="Run a program that was written for luma's command "
        "line, on the panel that $ST7920_DEVICE names, or else on the only one.")
    parser.add_argument("program", metavar="PROGRAM")
    parser.add_argument("arguments", metavar="ARGUMENT", nargs="*", default=[])
    program = parser.parse_args(sys.argv[1:2]).program
    if not os.path.exists(program):
        parser.error(f"there is no file {program}")
    _take_over_command_line()
    del sys.argv[0]
    sys.path.insert(0, os.path.dirname(os.path.realpath(program)))
    runpy.run_path(program, run_name="__main__")


if __name__ == "__main__":
    _main()
