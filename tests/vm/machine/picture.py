# SPDX-License-Identifier: MIT
"""Pictures of one bit a pixel: what a glass shows, or what it should show."""

from __future__ import annotations

import random
from collections.abc import Callable, Iterable
from dataclasses import dataclass


@dataclass(frozen=True, repr=False)
class Picture:
    """Each row is a number whose top bit is the leftmost dot; 1 is on."""

    width: int
    rows: tuple[int, ...]

    @staticmethod
    def blank(width: int, height: int) -> Picture:
        return Picture(width, (0,) * height)

    @staticmethod
    def noise(width: int, height: int, seed: int = 0) -> Picture:
        generator = random.Random(seed)
        return Picture(width, tuple(generator.getrandbits(width) for _ in range(height)))

    @staticmethod
    def from_dots(width: int, height: int, is_on: Callable[[int, int], bool]) -> Picture:
        return Picture(width, tuple(sum(is_on(x, y) << (width - 1 - x) for x in range(width))
                                    for y in range(height)))

    @staticmethod
    def from_packed(width: int, packed: bytes) -> Picture:
        pitch = (width + 7) // 8
        return Picture(width, tuple(int.from_bytes(packed[at:at + pitch], "big") >> (-width % 8)
                                    for at in range(0, len(packed), pitch)))

    @property
    def height(self) -> int:
        return len(self.rows)

    def __repr__(self) -> str:
        return f"<{self.width}x{self.height} picture with {self.dots_on()} dots on>"

    def __xor__(self, other: Picture) -> Picture:
        return Picture(self.width, tuple(a ^ b for a, b in zip(self.rows, other.rows, strict=True)))

    def __and__(self, other: Picture) -> Picture:
        return Picture(self.width, tuple(a & b for a, b in zip(self.rows, other.rows, strict=True)))

    def __invert__(self) -> Picture:
        return Picture(self.width, tuple(row ^ ((1 << self.width) - 1) for row in self.rows))

    def dot(self, x: int, y: int) -> bool:
        return bool(self.rows[y] >> (self.width - 1 - x) & 1)

    def dots(self) -> Iterable[bool]:
        return (self.dot(x, y) for y in range(self.height) for x in range(self.width))

    def dots_on(self) -> int:
        return sum(row.bit_count() for row in self.rows)

    def crop(self, x: int, y: int, width: int, height: int) -> Picture:
        mask = (1 << width) - 1
        return Picture(width, tuple(row >> (self.width - x - width) & mask
                                    for row in self.rows[y:y + height]))

    def contains(self, other: Picture) -> bool:
        return any(self.crop(x, y, other.width, other.height) == other
                   for y in range(self.height - other.height + 1)
                   for x in range(self.width - other.width + 1))

    def paste(self, other: Picture, x: int, y: int) -> Picture:
        shift = self.width - x - other.width
        mask = ((1 << other.width) - 1) << shift
        rows = list(self.rows)
        for at, row in enumerate(other.rows, y):
            rows[at] = rows[at] & ~mask | row << shift
        return Picture(self.width, tuple(rows))

    def flip_dot(self, x: int, y: int) -> Picture:
        return self.paste(~self.crop(x, y, 1, 1), x, y)

    def turned_clockwise(self, degrees: int) -> Picture:
        if degrees == 0:
            return self
        quarter = Picture.from_dots(self.height, self.width,
                                    lambda x, y: self.dot(y, self.height - 1 - x))
        return quarter.turned_clockwise(degrees - 90)

    def packed(self) -> bytes:
        """Rows of whole bytes, the leftmost dot in the top bit: DRM's R1 and the body of a PBM."""
        pitch = (self.width + 7) // 8
        return b"".join((row << (-self.width % 8)).to_bytes(pitch, "big") for row in self.rows)

    def pbm(self) -> bytes:
        return b"P4\n%d %d\n" % (self.width, self.height) + self.packed()

    def pixels(self, on: bytes, off: bytes) -> bytes:
        return b"".join(on if dot else off for dot in self.dots())

    def xrgb8888(self) -> bytes:
        return self.pixels(b"\xff\xff\xff\0", b"\0\0\0\0")

    def art(self) -> str:
        """The picture in a frame, two rows of dots to a line of text."""
        rows = self.rows + (0,) * (self.height % 2)
        lines = ("".join(" ▄▀█"[(upper >> bit & 1) * 2 + (lower >> bit & 1)]
                         for bit in reversed(range(self.width)))
                 for upper, lower in zip(rows[::2], rows[1::2]))
        edge = "─" * self.width
        return "\n".join([f"┌{edge}┐", *(f"│{line}│" for line in lines), f"└{edge}┘"])

    def explain_difference(self, expected: Picture) -> str:
        if (self.width, self.height) != (expected.width, expected.height):
            return f"found {self!r}, expected {expected!r}"
        wrong = self ^ expected
        return (f"{wrong.dots_on()} dots differ. Found:\n{self.art()}\n"
                f"Expected:\n{expected.art()}\nDifference:\n{wrong.art()}")
