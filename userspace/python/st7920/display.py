# SPDX-License-Identifier: MIT
from __future__ import annotations

import atexit
import ctypes
import functools
import os
import sys
import weakref
from collections.abc import Callable, Iterable, Mapping
from types import TracebackType
from typing import TYPE_CHECKING, Literal, get_args

from . import _pixels
from ._connection import Connection
from ._controls import Controls
from ._library import (PlotValue, Reading, c_string, choice, misuse, plot_value, raw, reading, utf8,
                       whole, wholes)
from ._options import Options
from ._pixels import Pixels
from ._warnings import warn
from .font import Font

if TYPE_CHECKING:
    from PIL.Image import Image  # type: ignore[import]

Path = str | os.PathLike[str]
Point = tuple[float, float]
Box = tuple[float, float, float, float]
Ink = Literal["set", "clear", "invert"]
Align = Literal["left", "center", "right"]
VAlign = Literal["top", "middle", "bottom"]
Convert = Literal["auto", "threshold", "dither"]
_CONVERSIONS = get_args(Convert)
Scaling = Literal["fit", "fill"]
Dither = Literal["threshold", "ordered", "floyd-steinberg"]
BitOrder = Literal["msb", "lsb", "vertical"]


class Display(Controls):
    """One panel. `spec` and the rest are as st7920-ctl's --device, --panel and so on.

    Drawing waits for show(), which sends all of it as one update. So does the end of a `with`
    block, unless an exception ended it. A point is (x, y) in dots from the top left, and a box is
    (x, y, width, height).

    show() waits out a short fault, and raises Error for a long one. With `keep_going` it does
    neither: the panel gets the picture as soon as the fault has passed.

    With `front` it waits its turn, and then has the knob and a screen of its own, which shows in
    place of everyone else's until it is closed.
    """

    def __init__(self, spec: Path | None = None, *, panel: tuple[int, int] | None = None,
                 rom: Literal["gb", "big5", "raw"] | None = None,
                 revision: Literal["v4", "c2"] | None = None, rotation: int | None = None,
                 bus: Literal["serial", "parallel-8", "parallel-4"] | None = None,
                 keep_going: bool = False, front: bool = False) -> None:
        options = Options(rom=rom, old_chip=revision, rotation=rotation, bus=bus)
        options.set_size("panel", panel)
        connection = Connection(spec, options, bool(keep_going))
        super().__init__(connection.into_front() if front else connection)
        self._open_font: Callable[..., Font] = functools.lru_cache(maxsize=24)(Font)
        self._has_shown = False
        self._pid = os.getpid()
        _displays.add(self)

    def __enter__(self) -> Display:
        return self

    def __exit__(self, kind: type[BaseException] | None, error: BaseException | None,
                 traceback: TracebackType | None) -> None:
        try:
            if kind is None and self._connection.is_open and self._connection.has_staged:
                self.show()
        finally:
            self._has_shown = True
            self.close()

    def __del__(self) -> None:
        # A forked child has only a copy, and a Display that failed to open has nothing.
        if getattr(self, "_pid", None) == os.getpid() and self._connection.has_staged:
            self._wind_up()

    def _wind_up(self) -> None:
        """Sends the modes that were waiting for a show() that will not come."""
        is_lost = self._connection.is_open and self._connection.has_staged and not self._has_shown
        self._has_shown = True
        self._connection.send_modes_alone()
        # After an uncaught exception, the cause is known.
        if is_lost and not hasattr(sys, "last_value"):
            warn("what was drawn was never shown; call show()")

    def close(self) -> None:
        """The panel keeps what was shown."""
        try:
            self._close_controls()
            self._wind_up()
        finally:
            self._connection.close()

    def show(self, image: Pixels | None = None, *, convert: Convert = "auto",
             invert: bool = False) -> None:
        """Sends what has been drawn, and returns when the display shows it.

        A Pillow image in any mode, an array or packed bytes replace all that. White is on, or
        with `invert` black, and transparent is off.
        """
        with self._connection:
            if image is not None:
                conversion = choice(convert, _CONVERSIONS)
                frame = _pixels.frame(image, self.size, invert)
                if isinstance(frame, bytes):
                    self._connection.stage("frame", frame, len(frame), conversion)
                    if invert:
                        self.rect((0, 0, *self.size), fill=True, ink="invert")
                else:
                    self._connection.stage("bitmap", 0, 0, *self.size, frame.on)
            self._has_shown = True
            self._connection.finish("commit")

    def stop(self) -> None:
        """Ends the marquee, animation or dialog that is running, from a thread or a handler."""
        self._end_dialogs()
        with self._connection:
            pass

    def discard(self) -> None:
        """Forgets what has been drawn since the last show()."""
        self._connection.finish("discard")

    def clear(self, box: Box | None = None, *, row: int | None = None) -> None:
        """Erases a box, a row of text, or everything."""
        if box is not None and row is not None:
            raise misuse("clear takes a box or a row, not both")
        if row is not None:
            self._connection.stage("clear_row", whole(row))
        elif box is None:
            self._connection.stage("clear")
        else:
            self._connection.stage("clear_box", *_box(box))

    def text(self, text: object, *, row: int = 0, col: int = 0, at: Point | None = None,
             box: Box | None = None, font: Font | Path | None = None,
             size: int | Literal["fit"] | None = None, align: Align | None = None,
             valign: VAlign | None = None, wrap: bool = False, invert: bool = False,
             invert_row: int | None = None, glyphs: Mapping[str, int] | None = None,
             hidden: bool = False, ink: Ink | None = None, offset: float | None = None) -> None:
        """As `st7920-ctl text`. `glyphs` maps characters to the slots that they stand for."""
        options = Options(row=row, column=col, align=align, wrap=bool(wrap), invert=bool(invert),
                          invert_row=invert_row, hidden=bool(hidden), ink=ink, offset=offset,
                          valign=valign, fit=size == "fit")
        options.place(at, box)
        options.write_with(self._font(font, size), glyphs)
        self._connection.stage("text", *utf8(text), options)

    def marquee(self, text: object, *, speed: float | None = None, loops: int = 0, row: int = 0,
                col: int = 0, at: Point | None = None, box: Box | None = None,
                font: Font | Path | None = None, size: int | Literal["fit"] | None = None,
                valign: VAlign | None = None, invert: bool = False,
                glyphs: Mapping[str, int] | None = None) -> None:
        """Moves text along at `speed` dots a second, `loops` times or until stop() or Ctrl-C."""
        options = Options(row=row, column=col, invert=bool(invert), speed=speed, loops=loops,
                          valign=valign, fit=size == "fit")
        options.place(at, box)
        options.write_with(self._font(font, size), glyphs)
        self._has_shown = True
        self._connection.animate("marquee", *utf8(text), options)

    def glyph(self, slot: int, source: Pixels | Path, *, threshold: int | None = None,
              array: str | None = None, array_size: tuple[int, int] | None = None,
              bit_order: BitOrder | None = None) -> None:
        """Defines one of four characters, from a file, lines of ASCII art or what paste() takes."""
        if isinstance(source, str) and "\n" in source:
            self._connection.stage("glyph_art", whole(slot), utf8(source)[0])
        elif isinstance(source, str | os.PathLike):
            options = Options(threshold=threshold)
            options.find_array(array, array_size, bit_order)
            self._connection.stage("glyph_file", whole(slot), c_string(source), options)
        else:
            dots = _pixels.dots(source, (16, 16))
            if max(dots.size) > 16:
                raise misuse("a glyph cannot be {}x{}".format(*dots.size), "make it 16x16")
            stride = (dots.size[0] + 7) // 8
            rows = (dots.on[y * stride:(y + 1) * stride].ljust(2, b"\0") for y in range(16))
            words = (ctypes.c_uint16 * 16)(*(int.from_bytes(row, "big") for row in rows))
            self._connection.stage("glyph", whole(slot), words)

    def paste(self, image: Pixels, at: Point = (0, 0), *, size: tuple[int, int] | None = None,
              invert: bool = False, ink: Ink | None = None) -> None:
        """Puts what show() takes on the panel, unscaled. Packed bytes need their `size`.

        Nothing changes where it is transparent.
        """
        if size is not None:
            width, height = wholes(size, "width, height")
            size = width, height
        dots = _pixels.dots(image, size, invert)
        place = *_point(at), *dots.size
        if ink is None and dots.opaque is None:
            self._connection.stage("bitmap", *place, dots.on)
            return
        with self._connection:
            if ink is None:
                self._connection.stage("stencil", *place, dots.opaque, _ink("clear"))
            self._connection.stage("stencil", *place, dots.on, _ink("set" if ink is None else ink))

    def image(self, path: Path, *, at: Point | None = None, box: Box | None = None,
              scaling: Scaling | None = None, dither: Dither | None = None,
              invert: bool = False, stretch: bool = True, threshold: int | None = None,
              array: str | None = None, array_size: tuple[int, int] | None = None,
              bit_order: BitOrder | None = None, ink: Ink | None = None) -> None:
        """A picture file, as `st7920-ctl image` shows it: dark is on."""
        options = Options(scaling=scaling, dither=dither, invert=bool(invert), ink=ink,
                          stretch=stretch is None or bool(stretch), threshold=threshold)
        options.find_array(array, array_size, bit_order)
        options.place(at, box)
        self._connection.stage("image", _file(path), options)

    def play(self, path: Path, *, loops: int | None = None, at: Point | None = None,
             box: Box | None = None, scaling: Scaling | None = None, dither: Dither | None = None,
             invert: bool = False, stretch: bool = True, threshold: int | None = None,
             array: str | None = None, array_size: tuple[int, int] | None = None,
             bit_order: BitOrder | None = None) -> None:
        """Plays an animation `loops` times, or as its file says, or until stop() or Ctrl-C."""
        options = Options(scaling=scaling, dither=dither, invert=bool(invert), loops=loops,
                          stretch=stretch is None or bool(stretch), threshold=threshold)
        options.find_array(array, array_size, bit_order)
        options.place(at, box)
        self._has_shown = True
        self._connection.animate("play", _file(path), options)

    def dot(self, at: Point, *, ink: Ink = "set") -> None:
        self._connection.stage("dot", *_point(at), _ink(ink))

    def line(self, start: Point, end: Point, *, ink: Ink = "set") -> None:
        self._connection.stage("line", *_point(start), *_point(end), _ink(ink))

    def rect(self, box: Box, *, radius: float = 0, fill: bool = False, ink: Ink = "set") -> None:
        self._connection.stage("rounded_rect", *_box(box), whole(radius), bool(fill), _ink(ink))

    def circle(self, centre: Point, radius: float, *, fill: bool = False, ink: Ink = "set") -> None:
        self._connection.stage("circle", *_point(centre), whole(radius), bool(fill), _ink(ink))

    def ellipse(self, box: Box, *, fill: bool = False, ink: Ink = "set") -> None:
        self._connection.stage("ellipse", *_box(box), bool(fill), _ink(ink))

    def polygon(self, corners: Iterable[Point], *, fill: bool = False, ink: Ink = "set") -> None:
        numbers = [number for corner in corners for number in _point(corner)]
        self._connection.stage("polygon", (ctypes.c_int * len(numbers))(*numbers),
                               len(numbers) // 2, bool(fill), _ink(ink))

    def bar(self, box: Box, percent: Reading, *, ink: Ink = "set") -> None:
        """`percent` is kept within 0 to 100. None or NaN leaves the bar empty."""
        self._connection.stage("bar", *_box(box), reading(percent), _ink(ink))

    def graph(self, box: Box, values: Iterable[Reading], *, min: Reading = None,
              max: Reading = None, fill: bool = False, over: bool = False,
              ink: Ink = "set") -> None:
        """A line through the values, with a gap for None or NaN, from `min` up to `max`.

        With `over` it changes no other dot of its box, so that two lines can share one.
        """
        given = [plot_value(value) for value in values]
        self._connection.stage("plot", *_box(box), (PlotValue * len(given))(*given), len(given),
                               plot_value(min), plot_value(max), bool(fill), bool(over), _ink(ink))

    def qr(self, place: Point | Box, text: object, *, ink: Ink = "set") -> None:
        """A QR code, as large as fits in a box, or in a square from a point to an edge."""
        name, parts = ("qr_at", "x, y") if len(place) == 2 else ("qr", "x, y, width, height")
        data = raw(text)
        self._connection.stage(name, *wholes(place, parts), data, len(data), _ink(ink))

    def screenshot(self) -> Image:
        """What the display shows, with white for on."""
        from . import _pillow
        rows = ctypes.create_string_buffer(self.width // 8 * self.height)
        self._connection.read("screenshot", rows, len(rows))
        return _pillow.from_bitmap(self.size, rows.raw)

    def refresh(self) -> None:
        """Sends all that is shown again."""
        self._connection.call("refresh")

    def reset(self) -> None:
        """The same, after a pulse of the reset pin."""
        self._connection.call("reset")

    def _font(self, font: Font | Path | None, size: int | Literal["fit"] | None) -> Font | None:
        size = None if size == "fit" else size
        if isinstance(font, Font):
            if size is not None:
                raise misuse("a Font has its size already", "give the size to Font()")
            return font
        return None if font is None and size is None else self._open_font(font, size)


_displays: weakref.WeakSet[Display] = weakref.WeakSet()


@atexit.register
def _end_program() -> None:
    """Python does not promise to call __del__() for what is left at the end."""
    for display in list(_displays):
        display.__del__()
        if display._pid == os.getpid():
            display._close_controls()
            # Without the module, nobody else may be there to put the shared screen back.
            if display._connection.is_front:
                display._connection.close()


def _file(path: Path) -> bytes:
    if not isinstance(path, str | bytes | os.PathLike):
        raise misuse(f"this takes a file's path, not a {type(path).__name__}",
                     "give a picture that is in memory to show() or paste()")
    return c_string(path)


def _point(point: Point) -> list[int]:
    return wholes(point, "x, y")


def _box(box: Box) -> list[int]:
    return wholes(box, "x, y, width, height")


def _ink(ink: Ink) -> int:
    return choice(ink, get_args(Ink))
