# SPDX-License-Identifier: MIT
"""From keyword arguments to a struct st7920_options."""

import weakref
from collections.abc import Mapping, Sequence
from enum import IntEnum

from ._library import c_string, call, choice, misuse, parts, real, whole
from .font import Font


class Option(IntEnum):
    """enum st7920_option"""

    PANEL_WIDTH, PANEL_HEIGHT, ROM, OLD_CHIP, ROTATION, BUS = range(6)
    X, Y, BOX_WIDTH, BOX_HEIGHT, INVERT, LOOPS, INK = range(100, 107)
    ROW, COLUMN, ALIGN, WRAP, INVERT_ROW, HIDDEN, SPEED, OFFSET, VALIGN, FIT = range(200, 210)
    SCALING, DITHER, STRETCH, THRESHOLD, ARRAY_WIDTH, ARRAY_HEIGHT, BIT_ORDER = range(300, 307)
    SECONDS, BEEP, SELECTED, VALUE, STEP = range(400, 405)


# The options whose values are words, each in the order of its numbers
WORDS = {
    Option.ROM: ("gb", "big5", "raw"),
    Option.OLD_CHIP: ("v4", "c2"),
    Option.BUS: ("serial", "parallel-8", "parallel-4"),
    Option.INK: ("set", "clear", "invert"),
    Option.ALIGN: ("left", "center", "right"),
    Option.VALIGN: ("top", "middle", "bottom"),
    Option.SCALING: ("fit", "fill", "none"),
    Option.DITHER: ("threshold", "ordered", "floyd-steinberg"),
    Option.BIT_ORDER: ("msb", "lsb", "vertical"),
}


class Options:
    """Takes the names of Option in lower case, and passes over those that are None."""

    def __init__(self, **values: float | str | None) -> None:
        # By this name, ctypes takes the object in place of the pointer.
        self._as_parameter_ = call("options_new")
        weakref.finalize(self, call, "options_free", self._as_parameter_).atexit = False
        self.set(**values)

    def set(self, **values: float | str | None) -> None:
        for name, value in values.items():
            option = Option[name.upper()]
            if value is None:
                continue
            if option in WORDS:
                value = choice(str(value), WORDS[option])
            elif isinstance(value, str):
                raise misuse(f"{name} takes a number, not {value!r}")
            call("options_set_real", self, option, real(value))

    def place(self, at: Sequence[float] | None, box: Sequence[float] | None) -> None:
        if at is not None and box is not None:
            raise misuse("a box has its place already", "give at or box, not both")
        if at is not None:
            x, y = parts(at, "x, y")
            self.set(x=x, y=y)
        if box is not None:
            x, y, width, height = parts(box, "x, y, width, height")
            self.set(x=x, y=y, box_width=width, box_height=height)

    def set_size(self, name: str, size: Sequence[float] | None) -> None:
        if size is not None:
            width, height = parts(size, "width, height")
            self.set(**{f"{name}_width": width, f"{name}_height": height})

    def find_array(self, name: str | None, size: Sequence[float] | None, order: str | None) -> None:
        self.set(bit_order=order)
        self.set_size("array", size)
        if name is not None:
            call("options_set_array", self, c_string(name))

    def write_with(self, font: Font | None, glyphs: Mapping[str, int] | None) -> None:
        if font:
            call("options_set_font", self, font._handle)
        for character, slot in (glyphs or {}).items():
            if len(character) != 1:
                raise misuse(f"{character!r} is not one character")
            call("options_add_glyph", self, ord(character), whole(slot))
