# SPDX-License-Identifier: MIT
"""The ioctls of /dev/st7920-N.

They are spelled out here, not read from the header, so that a change to the ABI fails the tests.
"""

from __future__ import annotations

from ctypes import Structure, sizeof
from ctypes import c_uint8 as u8
from ctypes import c_uint16 as u16
from ctypes import c_uint32 as u32
from ctypes import c_uint64 as u64
from typing import Any

from .picture import Picture

FEATURE_RESET, FEATURE_READ, FEATURE_BACKLIGHT, FEATURE_ICONS, FEATURE_SLEEP = 1, 2, 4, 8, 16
ROM_GB, ROM_BIG5, ROM_RAW = range(3)
BUS_SERIAL, BUS_PARALLEL_8, BUS_PARALLEL_4 = range(3)
STATUS_BLANKED, STATUS_FRAMEBUFFER_ON, STATUS_PENDING = 1, 2, 4
STATUS_TOO_FAST, STATUS_NO_CS_HIGH = 8, 16
STATUS_FRONT, STATUS_IN_FRONT = 64, 128
FEATURE_DIMMING = 32
FRONT_CHILDREN = 1
PLANE_TEXT, PLANE_FRAMEBUFFER, PLANE_CANVAS = 1, 2, 4
POWER_ON, POWER_BLANK, POWER_STANDBY, POWER_SLEEP = range(4)
CURSOR_UNDERLINE, CURSOR_BLINK = 1, 2
ENTRY_DECREMENT, ENTRY_SHIFT = 1, 2
CONVERT_AUTO, CONVERT_THRESHOLD, CONVERT_DITHER = range(3)
ENCODING_AUTO, ENCODING_UTF8, ENCODING_ROM = range(3)
TIMING_DATASHEET, TIMING_STANDARD, TIMING_FAST, TIMING_CUSTOM = range(4)
RAM_DDRAM, RAM_CGRAM, RAM_ICON, RAM_GDRAM = range(4)

# The bit of Modes.mask for each field
MODE_MASKS = {"planes": 0x001, "power": 0x002, "backlight": 0x004, "cursor": 0x008, "row": 0x010,
              "column": 0x010, "entry": 0x020, "shift": 0x040, "scroll": 0x080, "reverse": 0x100,
              "repair_ms": 0x200, "convert": 0x400, "invert": 0x800, "encoding": 0x1000}


def fields(**types: Any) -> list[tuple[str, Any]]:
    return list(types.items())


class Info(Structure):
    _fields_ = fields(abi_version=u32, features=u32, max_hz=u32, width=u16, height=u16,
                      map_width=u16, map_height=u16, width_mm=u16, height_mm=u16, rotation=u16,
                      rom=u8, bus=u8, reserved=u32 * 9)


class Status(Structure):
    _fields_ = fields(flags=u32, error=u32, frames=u64, bytes=u64, transfers=u64, errors=u64,
                      bus_ns=u64, repairs=u64, unseen=u64, front_pid=u64, reserved=u64 * 7)


class Text(Structure):
    _fields_ = fields(row=u8, column=u8, count=u8, reserved=u8 * 5, codes=u8 * 32, tags=u32 * 32)

    @staticmethod
    def of(row: int, column: int, codes: bytes) -> Text:
        return Text(row, column, len(codes), codes=tuple(codes))


class Glyph(Structure):
    _fields_ = fields(slot=u32, reserved=u32, rows=u16 * 16)


class Icons(Structure):
    _fields_ = fields(words=u16 * 15, reserved=u16)


class Pixels(Structure):
    _fields_ = fields(plane=u32, x=u16, y=u16, width=u16, height=u16, reserved=u32, bits=u8 * 2048)

    @staticmethod
    def of(picture: Picture, x: int = 0, y: int = 0) -> Pixels:
        return Pixels(PLANE_CANVAS, x, y, picture.width, picture.height,
                      bits=tuple(picture.packed()))


class Modes(Structure):
    _fields_ = fields(mask=u32, repair_ms=u32, planes=u8, power=u8, backlight=u8, cursor=u8, row=u8,
                      column=u8, entry=u8, shift=u8, scroll=u8, reverse=u8, convert=u8, invert=u8,
                      encoding=u8, saved_planes=u8, saved_return=u8, reserved=u8 * 9)

    @staticmethod
    def of(**values: int) -> Modes:
        return Modes(mask=sum({MODE_MASKS[name] for name in values}), **values)


class Timing(Structure):
    _fields_ = fields(profile=u32, byte_ns=u32, switch_ns=u32, mode_ns=u32, reserved=u32 * 4)


class Scene(Structure):
    _fields_ = fields(parts=u32, reserved=u32 * 7, modes=Modes, timing=Timing, icons=Icons,
                      glyphs=u16 * 64, cell_mask=u8 * 16, codes=u8 * 128, tags=u32 * 128,
                      dot_mask=u8 * 2048, dots=u8 * 2048)


class Front(Structure):
    _fields_ = fields(flags=u32, reserved=u32 * 7, scene=Scene)


class RamLine(Structure):
    _fields_ = fields(ram=u8, line=u8, reserved=u8 * 6, words=u16 * 16)


class Selftest(Structure):
    _fields_ = fields(words=u32, faults=u32, expected=u16, found=u16, ram=u8, line=u8, word=u8,
                      reserved=u8 * 17)


NONE, WRITE, READ, BOTH = range(4)


def request(direction: int, kind: int, number: int, argument: Any = None) -> int:
    """The kernel's _IOC()."""
    return direction << 30 | (sizeof(argument) if argument else 0) << 16 | kind << 8 | number


TYPE = 0x79
GET_INFO = request(READ, TYPE, 0x20, Info)
GET_STATUS = request(READ, TYPE, 0x21, Status)
GET_TEXT = request(BOTH, TYPE, 0x22, Text)
SET_TEXT = request(WRITE, TYPE, 0x23, Text)
GET_GLYPH = request(BOTH, TYPE, 0x24, Glyph)
SET_GLYPH = request(WRITE, TYPE, 0x25, Glyph)
GET_ICONS = request(READ, TYPE, 0x26, Icons)
SET_ICONS = request(WRITE, TYPE, 0x27, Icons)
GET_PIXELS = request(BOTH, TYPE, 0x28, Pixels)
SET_PIXELS = request(WRITE, TYPE, 0x29, Pixels)
GET_MODES = request(READ, TYPE, 0x2a, Modes)
SET_MODES = request(WRITE, TYPE, 0x2b, Modes)
GET_TIMING = request(READ, TYPE, 0x2c, Timing)
SET_TIMING = request(WRITE, TYPE, 0x2d, Timing)
GET_SCENE = request(READ, TYPE, 0x2e, Scene)
SET_SCENE = request(WRITE, TYPE, 0x2f, Scene)
SYNC = request(NONE, TYPE, 0x30)
REFRESH = request(NONE, TYPE, 0x31)
RESET = request(NONE, TYPE, 0x32)
READ_ADDRESS = request(READ, TYPE, 0x33, u32)
READ_RAM = request(BOTH, TYPE, 0x34, RamLine)
SELFTEST = request(READ, TYPE, 0x35, Selftest)
GET_FRONT = request(READ, TYPE, 0x36, Front)
SET_FRONT = request(WRITE, TYPE, 0x37, Front)
DROP_FRONT = request(NONE, TYPE, 0x38)
GET_BRIGHTNESS = request(READ, TYPE, 0x39, u32)
SET_BRIGHTNESS = request(WRITE, TYPE, 0x3a, u32)
