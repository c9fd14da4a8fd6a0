# SPDX-License-Identifier: MIT
"""A client of /dev/st7920-N."""

from ctypes import Structure
from typing import TypeVar

from . import abi
from .guest import File
from .picture import Picture

Argument = TypeVar("Argument", bound=Structure)


class Control:
    """The setters return at once, as the ioctls do; sync() waits for the glass."""

    def __init__(self, file: File) -> None:
        self.file = file

    def get(self, request: int, argument: Argument) -> Argument:
        self.file.ioctl(request, argument)
        return argument

    def sync(self) -> None:
        self.file.ioctl(abi.SYNC)

    def info(self) -> abi.Info:
        return self.get(abi.GET_INFO, abi.Info())

    def status(self) -> abi.Status:
        return self.get(abi.GET_STATUS, abi.Status())

    def modes(self) -> abi.Modes:
        return self.get(abi.GET_MODES, abi.Modes())

    def set_modes(self, **values: int) -> None:
        self.file.ioctl(abi.SET_MODES, abi.Modes.of(**values))

    def text(self, row: int, column: int, count: int) -> bytes:
        return bytes(self.get(abi.GET_TEXT, abi.Text(row, column, count)).codes)[:count]

    def set_text(self, row: int, column: int, codes: bytes) -> None:
        self.file.ioctl(abi.SET_TEXT, abi.Text.of(row, column, codes))

    def glyph(self, slot: int) -> Picture:
        return Picture(16, tuple(self.get(abi.GET_GLYPH, abi.Glyph(slot)).rows))

    def set_glyph(self, slot: int, picture: Picture) -> None:
        self.file.ioctl(abi.SET_GLYPH, abi.Glyph(slot, rows=picture.rows))

    def pixels(self, plane: int, x: int, y: int, width: int, height: int) -> Picture:
        bits = bytes(self.get(abi.GET_PIXELS, abi.Pixels(plane, x, y, width, height)).bits)
        return Picture.from_packed(width, bits[:(width + 7) // 8 * height])

    def set_pixels(self, picture: Picture, x: int = 0, y: int = 0) -> None:
        self.file.ioctl(abi.SET_PIXELS, abi.Pixels.of(picture, x, y))

    def read_ram(self, ram: int, line: int) -> list[int]:
        return list(self.get(abi.READ_RAM, abi.RamLine(ram, line)).words)

    def read_address(self) -> int:
        address = bytearray(4)
        self.file.ioctl(abi.READ_ADDRESS, address)
        return int.from_bytes(address, "little")
