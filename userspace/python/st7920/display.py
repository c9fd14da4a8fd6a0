# SPDX-License-Identifier: MIT
from __future__ import annotations

import ctypes
import math
import os
from collections.abc import Iterable, Mapping
from types import TracebackType
from typing import TYPE_CHECKING, Literal, get_args

from ._connection import Connection
from ._library import c_string, choice, misuse, utf8, whole, wholes
from ._options import Options
from ._settings import Settings
from .font import Font

if TYPE_CHECKING:
    from PIL.Image import Image  # type: ignore[import]

Path = str | os.PathLike[str]
Point = tuple[float, float]
Box = tuple[float, float, float, float]
Ink = Literal["set", "clear", "invert"]
Align = Literal["left", "center", "right"]
Convert = Literal["auto", "threshold", "dither"]
Scaling = Literal["fit", "fill"]
Dither = Literal["threshold", "ordered", "floyd-steinberg"]
BitOrder = Literal["msb", "lsb", "vertical"]


class Display(Settings):
    """One panel. `spec` and the rest are as st7920-ctl's --device, --panel and so on.

    Drawing waits for show(), which sends all of it as one update. So does the end of a `with`
    block, unless an exception ended it. A point is (x, y) in dots from the top left, and a box is
    (x, y, width, height).
    """

    def __init__(self, spec: Path | None = None, *, panel: tuple[int, int] | None = None,
                 rom: Literal["gb", "big5", "raw"] | None = None,
                 revision: Literal["v4", "c2"] | None = None, rotation: int | None = None,
                 bus: Literal["serial", "parallel-8", "parallel-4"] | None = None) -> None:
        options = Options(rom=rom, old_chip=revision, rotation=rotation, bus=bus)
        options.set_size("panel", panel)
        super().__init__(Connection(spec, options))
        self._fonts: dict[tuple[Path | None, int | None], Font] = {}

    def __enter__(self) -> Display:
        return self

    def __exit__(self, kind: type[BaseException] | None, error: BaseException | None,
                 traceback: TracebackType | None) -> None:
        try:
            if kind is None and self._connection.is_open and self._connection.has_staged:
                self.show()
        finally:
            self.close()

    def close(self) -> None:
        """The panel keeps what was shown."""
        self._connection.close()

    def show(self, image: Image | None = None, *, convert: Convert = "auto") -> None:
        """Sends what has been drawn, and returns when the display shows it.

        A Pillow image, in any mode, replaces all that. White is on, and transparent is off.
        """
        if image is not None:
            from . import _pillow
            conversion = choice(convert, get_args(Convert))
            if _checked(image).mode == "1" and image.size == self.size:
                self.paste(image)
            else:
                pixels = _pillow.frame(image, self.size)
                self._connection.stage("frame", pixels, len(pixels), conversion)
        self._connection.finish("commit")

    def discard(self) -> None:
        """Forgets what has been drawn since the last show()."""
        self._connection.finish("discard")

    def clear(self, box: Box | None = None, *, row: int | None = None) -> None:
        """Erases a box, a row of text, or everything."""
        if box is not None and row is not None:
            raise misuse("clear takes a box or a row, not both")
        if row is not None:
            box = 0, 16 * row, self.width, 16
        if box is None:
            self._connection.stage("clear")
        else:
            self._connection.stage("clear_box", *_box(box))

    def text(self, text: str, *, row: int = 0, col: int = 0, at: Point | None = None,
             box: Box | None = None, font: Font | Path | None = None, size: int | None = None,
             align: Align | None = None, wrap: bool = False, invert: bool = False,
             invert_row: int | None = None, glyphs: Mapping[str, int] | None = None,
             hidden: bool = False) -> None:
        """As `st7920-ctl text`. `glyphs` maps characters to the slots that they stand for."""
        options = Options(row=row, column=col, align=align, wrap=wrap, invert=invert,
                          invert_row=invert_row, hidden=hidden)
        options.place(at, box, in_cells=bool(row or col))
        options.write_with(self._font(font, size), glyphs)
        self._connection.stage("text", *utf8(str(text)), options)
        self._connection.warn()

    def marquee(self, text: str, *, speed: int | None = None, loops: int = 0, row: int = 0,
                col: int = 0, at: Point | None = None, box: Box | None = None,
                font: Font | Path | None = None, size: int | None = None, invert: bool = False,
                glyphs: Mapping[str, int] | None = None) -> None:
        """Moves text along at `speed` dots a second, `loops` times or until Ctrl-C."""
        options = Options(row=row, column=col, invert=invert, speed=speed, loops=loops)
        options.place(at, box, in_cells=bool(row or col))
        options.write_with(self._font(font, size), glyphs)
        self._connection.animate("marquee", *utf8(str(text)), options)
        self._connection.warn()

    def glyph(self, slot: int, source: Image | Path, *, threshold: int | None = None,
              array_size: tuple[int, int] | None = None, bit_order: BitOrder | None = None) -> None:
        """Defines one of four characters, from a file, lines of ASCII art or a Pillow image."""
        if isinstance(source, str) and "\n" in source:
            self._connection.stage("glyph_art", whole(slot), utf8(source)[0])
        elif isinstance(source, str | os.PathLike):
            options = Options(threshold=threshold, bit_order=bit_order)
            options.set_size("array", array_size)
            self._connection.stage("glyph_file", whole(slot), c_string(source), options)
            self._connection.warn()
        else:
            from . import _pillow
            if max(_checked(source).size) > 16:
                raise misuse(f"a glyph cannot be {source.width}x{source.height}", "make it 16x16")
            dots = _pillow.bitmap(source.crop((0, 0, 16, 16)))
            rows = (int.from_bytes(dots[at:at + 2], "big") for at in range(0, 32, 2))
            self._connection.stage("glyph", whole(slot), (ctypes.c_uint16 * 16)(*rows))

    def paste(self, image: Image, at: Point = (0, 0)) -> None:
        """Puts a Pillow image on the panel, unscaled. White is on, and greys are dithered."""
        from . import _pillow
        self._connection.stage("bitmap", *_point(at), *_checked(image).size, _pillow.bitmap(image))

    def image(self, path: Path, *, at: Point | None = None, box: Box | None = None,
              scaling: Scaling | None = None, dither: Dither | None = None,
              invert: bool = False, stretch: bool = True, threshold: int | None = None,
              array_size: tuple[int, int] | None = None, bit_order: BitOrder | None = None) -> None:
        """A picture file, as `st7920-ctl image` shows it: dark is on."""
        options = Options(scaling=scaling, dither=dither, invert=invert, stretch=stretch,
                          threshold=threshold, bit_order=bit_order)
        options.set_size("array", array_size)
        options.place(at, box)
        self._connection.stage("image", c_string(path), options)
        self._connection.warn()

    def play(self, path: Path, *, loops: int | None = None, at: Point | None = None,
             box: Box | None = None, scaling: Scaling | None = None, dither: Dither | None = None,
             invert: bool = False, stretch: bool = True, threshold: int | None = None) -> None:
        """Plays an animation `loops` times, as often as its file says, or until Ctrl-C."""
        options = Options(scaling=scaling, dither=dither, invert=invert, stretch=stretch,
                          threshold=threshold, loops=loops)
        options.place(at, box)
        self._connection.animate("play", c_string(path), options)
        self._connection.warn()

    def line(self, start: Point, end: Point, *, ink: Ink = "set") -> None:
        self._connection.stage("line", *_point(start), *_point(end), _ink(ink))

    def rect(self, box: Box, *, fill: bool = False, ink: Ink = "set") -> None:
        self._connection.stage("rect", *_box(box), fill, _ink(ink))

    def circle(self, centre: Point, radius: float, *, fill: bool = False, ink: Ink = "set") -> None:
        self._connection.stage("circle", *_point(centre), whole(radius), fill, _ink(ink))

    def bar(self, box: Box, percent: float, *, ink: Ink = "set") -> None:
        self._connection.stage("bar", *_box(box), float(percent), _ink(ink))

    def graph(self, box: Box, values: Iterable[float], *, min: float | None = None,
              max: float | None = None, ink: Ink = "set") -> None:
        """A line through the values. `min` and `max` are those at its bottom and top."""
        numbers = [float(value) for value in values]
        self._connection.stage("graph", *_box(box), (ctypes.c_double * len(numbers))(*numbers),
                               len(numbers), math.nan if min is None else float(min),
                               math.nan if max is None else float(max), _ink(ink))

    def qr(self, place: Point | Box, text: str, *, ink: Ink = "set") -> None:
        """A QR code, as large as fits in a box, or in a square from a point to an edge."""
        room = [min(self.width - place[0], self.height - place[1])] * 2 if len(place) == 2 else []
        box = wholes((*place, *room), "x, y, width, height")
        self._connection.stage("qr", *box, *utf8(str(text)), _ink(ink))

    def screenshot(self) -> Image:
        """What the display shows, with white for on."""
        from . import _pillow
        rows = ctypes.create_string_buffer(self.width // 8 * self.height)
        self._connection.call("screenshot", rows, len(rows))
        return _pillow.from_bitmap(self.size, rows.raw)

    def refresh(self) -> None:
        """Sends all that is shown again."""
        self._connection.call("refresh")

    def reset(self) -> None:
        """The same, after a pulse of the reset pin."""
        self._connection.call("reset")

    def _font(self, font: Font | Path | None, size: int | None) -> Font | None:
        if isinstance(font, Font):
            if size is not None:
                raise misuse("a Font has its size already", "give the size to Font()")
            return font
        if (font, size) not in self._fonts and (font is not None or size is not None):
            self._fonts[font, size] = Font(font, size)
        return self._fonts.get((font, size))


def _point(point: Point) -> list[int]:
    return wholes(point, "x, y")


def _box(box: Box) -> list[int]:
    return wholes(box, "x, y, width, height")


def _ink(ink: Ink) -> int:
    return choice(ink, get_args(Ink))


def _checked(image: Image) -> Image:
    if not hasattr(image, "getbands"):
        raise misuse(f"{type(image).__name__} is not a Pillow image", "for a file, call image()")
    if 0 in image.size:
        raise misuse("the image is empty")
    return image
