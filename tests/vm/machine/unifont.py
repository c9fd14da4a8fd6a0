# SPDX-License-Identifier: MIT
"""What text should look like on a modelled panel, which draws the chip's ROM with Unifont."""

import functools
from pathlib import Path

from .picture import Picture

UNIFONT = Path("/usr/share/unifont/unifont.hex")


@functools.cache
def _bitmaps() -> dict[str, str]:
    return dict(line.split(":") for line in UNIFONT.read_text().splitlines())


def write(picture: Picture, row: int, column: int, text: str) -> Picture:
    """Replaces cells of 8x16 dots. Each line of `text` starts in `column`."""
    for y, line in enumerate(text.split("\n"), row):
        x = column * 8
        for character in line:
            packed = bytes.fromhex(_bitmaps()[f"{ord(character):04X}"])
            glyph = Picture.from_packed(len(packed) // 2, packed)
            picture = picture.paste(glyph, x, y * 16)
            x += glyph.width
    return picture
