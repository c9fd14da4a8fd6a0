# SPDX-License-Identifier: MIT
"""libst7920's C interface, <st7920/display.h>, with its failures as exceptions."""

import ctypes
import errno
import math
import os
from collections.abc import Sequence
from ctypes import c_bool, c_char_p, c_double, c_int, c_int64, c_size_t, c_uint32, c_void_p
from typing import Any, SupportsFloat

from ._warnings import Handler, warn

SONAME = "libst7920.so.1"
# A coordinate or a length that is not known, so that what has it is not drawn
UNKNOWN = -2**31

Reading = SupportsFloat | str | bytes | None


class Error(OSError):
    """Something failed. `cause` says what, and `cure` what can be done about it, if anything."""

    def __init__(self, number: int, cause: str, cure: str = "") -> None:
        super().__init__(number, cause)
        self.cause = cause
        self.cure = cure

    def __str__(self) -> str:
        return f"{self.cause}; {self.cure}" if self.cure else self.cause


class UsageError(Error, ValueError):
    """The request itself is wrong, such as for a row that the panel lacks."""


def misuse(cause: str, cure: str = "") -> UsageError:
    return UsageError(errno.EINVAL, cause, cure)


class PlotValue(ctypes.Structure):
    """struct st7920_reading"""

    _fields_ = [("number", c_double), ("text", c_char_p)]


_BOX = [c_int] * 4
_TEXT = [c_char_p, c_size_t]
# The result and the arguments of each function, without "st7920_" before its name
_FUNCTIONS: dict[str, tuple[Any, Sequence[Any]]] = {
    "error_cause": (c_char_p, []),
    "error_cure": (c_char_p, []),
    "parse_reading": (c_double, [c_char_p]),
    "options_new": (c_void_p, []),
    "options_free": (None, [c_void_p]),
    "options_set_real": (c_int, [c_void_p, c_int, c_double]),
    "options_set_font": (None, [c_void_p, c_void_p]),
    "options_set_array": (c_int, [c_void_p, c_char_p]),
    "options_add_glyph": (c_int, [c_void_p, c_uint32, c_int]),
    "font_open": (c_void_p, [c_char_p, c_int]),
    "font_close": (None, [c_void_p]),
    "font_height": (c_int, [c_void_p]),
    "font_width": (c_int, [c_void_p, *_TEXT]),
    "display_open": (c_void_p, [c_char_p, c_void_p]),
    "display_close": (None, [c_void_p]),
    "display_spec": (c_char_p, [c_void_p]),
    "display_commit": (c_int, [c_void_p]),
    "display_discard": (None, [c_void_p]),
    "display_refresh": (c_int, [c_void_p]),
    "display_reset": (c_int, [c_void_p]),
    "display_get": (c_int64, [c_void_p, c_int]),
    "display_set": (c_int, [c_void_p, c_int, c_int]),
    "display_keep_going": (c_int, [c_void_p, c_bool]),
    "display_on_warning": (c_int, [c_void_p, Handler, c_void_p]),
    "display_text": (c_int, [c_void_p, *_TEXT, c_void_p]),
    "display_marquee": (c_int, [c_void_p, *_TEXT, c_void_p]),
    "display_glyph": (c_int, [c_void_p, c_int, c_void_p]),
    "display_glyph_file": (c_int, [c_void_p, c_int, c_char_p, c_void_p]),
    "display_glyph_art": (c_int, [c_void_p, c_int, c_char_p]),
    "display_image": (c_int, [c_void_p, c_char_p, c_void_p]),
    "display_play": (c_int, [c_void_p, c_char_p, c_void_p]),
    "display_bitmap": (c_int, [c_void_p, *_BOX, c_char_p]),
    "display_stencil": (c_int, [c_void_p, *_BOX, c_char_p, c_int]),
    "display_frame": (c_int, [c_void_p, c_char_p, c_size_t, c_int]),
    "display_screenshot": (c_int, [c_void_p, c_void_p, c_size_t]),
    "display_clear": (c_int, [c_void_p]),
    "display_clear_box": (c_int, [c_void_p, *_BOX]),
    "display_clear_row": (c_int, [c_void_p, c_int]),
    "display_dot": (c_int, [c_void_p, c_int, c_int, c_int]),
    "display_line": (c_int, [c_void_p, *_BOX, c_int]),
    "display_rounded_rect": (c_int, [c_void_p, *_BOX, c_int, c_bool, c_int]),
    "display_ellipse": (c_int, [c_void_p, *_BOX, c_bool, c_int]),
    "display_polygon": (c_int, [c_void_p, c_void_p, c_size_t, c_bool, c_int]),
    "display_circle": (c_int, [c_void_p, c_int, c_int, c_int, c_bool, c_int]),
    "display_bar": (c_int, [c_void_p, *_BOX, c_double, c_int]),
    "display_plot": (c_int, [c_void_p, *_BOX, c_void_p, c_size_t, PlotValue, PlotValue, c_bool,
                             c_bool, c_int]),
    "display_qr": (c_int, [c_void_p, *_BOX, *_TEXT, c_int]),
    "display_qr_at": (c_int, [c_void_p, c_int, c_int, *_TEXT, c_int]),
    "display_wait": (c_int, [c_void_p, c_int64, c_int]),
    "display_interrupt": (None, [c_void_p]),
    "display_keep_repaired": (c_int, [c_void_p, c_bool]),
    "display_open_front": (c_void_p, [c_void_p]),
    "display_wait_for_turn": (c_int, [c_void_p, c_int64]),
    "display_input": (c_int, [c_void_p, c_int64]),
    "display_fileno": (c_int, [c_void_p]),
    "display_beep": (c_int, [c_void_p]),
    "display_alert": (c_int, [c_void_p, c_char_p, c_void_p]),
    "display_confirm": (c_int, [c_void_p, c_char_p, c_void_p]),
    "display_menu": (c_int, [c_void_p, c_char_p, c_void_p, c_size_t, c_void_p, c_void_p]),
    "display_number": (c_int, [c_void_p, c_char_p, c_double, c_double, c_char_p, c_void_p,
                               c_void_p]),
}


def _load() -> dict[str, Any]:
    # A build or an installation from source leaves a link to its own library here.
    beside = os.path.join(os.path.dirname(__file__), SONAME)
    try:
        library = ctypes.CDLL(beside if os.path.exists(beside) else SONAME, use_errno=True)
        functions = {name: library[f"st7920_{name}"] for name in _FUNCTIONS}
    except (OSError, AttributeError) as error:
        raise ImportError(f"{error}; install version 1.8 or later of the package libst7920-1, "
                          "or run 'sudo make install-tools'") from None
    for name, function in functions.items():
        function.restype, function.argtypes = _FUNCTIONS[name]
    return functions


_functions = _load()


def call(name: str, *arguments: object) -> Any:
    function = _functions[name]
    result = function(*arguments)
    if result == -1 or (result is None and function.restype is c_void_p):
        number = ctypes.get_errno()
        cause, cure = (os.fsdecode(_functions[part]()) for part in ("error_cause", "error_cure"))
        raise (UsageError if number == errno.EINVAL else Error)(number, cause, cure)
    return result


def real(value: SupportsFloat | None) -> float:
    try:
        return math.nan if value is None else float(value)
    except OverflowError:
        return math.nan


def reading(value: Reading) -> float:
    """A number, or NaN for a gap. Text is taken as st7920-ctl takes it."""
    if not isinstance(value, str | bytes | bytearray):
        return real(value)
    number: float = _functions["parse_reading"](utf8(value)[0])
    if math.isnan(number):
        warn(_functions["error_cause"]().decode(), "no_reading")
    return number


def plot_value(value: Reading) -> PlotValue:
    if isinstance(value, str | bytes | bytearray):
        return PlotValue(math.nan, utf8(value)[0])
    return PlotValue(real(value), None)


def whole(value: float | None) -> int:
    """Rounds a number for C, to which ctypes would pass only the low bits of a large one."""
    if isinstance(value, int) and UNKNOWN < value < 2**31:
        return value
    number = real(value)
    return round(min(max(number, UNKNOWN + 1), 2**31 - 1)) if math.isfinite(number) else UNKNOWN


def parts(values: Sequence[float | None], names: str) -> list[float]:
    """`names` is what they should be, such as "x, y"."""
    if isinstance(values, str | bytes) or len(values) != names.count(",") + 1:
        raise misuse(f"{values!r} is not ({names})")
    return [real(value) for value in values]


def wholes(values: Sequence[float | None], names: str) -> list[int]:
    return [whole(value) for value in parts(values, names)]


def choice(word: str, words: Sequence[str]) -> int:
    if word not in words:
        raise misuse(f"{word!r} is not one of {', '.join(words)}")
    return words.index(word)


def c_string(text: str | os.PathLike[str]) -> bytes:
    encoded = os.fsencode(text)
    if b"\0" in encoded:
        raise misuse(f"{text!r} has a zero in it")
    return encoded


def raw(text: object) -> bytes:
    """Bytes as they are, and anything else as print() would show it."""
    if isinstance(text, bytes | bytearray | memoryview):
        return bytes(text)
    return str(text).encode(errors="replace")


def utf8(text: object) -> tuple[bytes, int]:
    encoded = raw(text).decode(errors="replace").encode()
    return encoded, len(encoded)
