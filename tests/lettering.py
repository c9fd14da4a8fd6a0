# SPDX-License-Identifier: MIT
"""Finds text in a picture. Pillow draws what to look for, so the library has no part in it."""

import functools

from PIL import Image, ImageDraw, ImageFont

X11, UNIFONT = "/usr/share/fonts/X11/misc", "/usr/share/fonts/opentype/unifont/unifont.otf"
# The file, its size, and how many times it is enlarged
FONTS = [(f"{X11}/6x12.pcf.gz", 12, 1), (f"{X11}/6x9.pcf.gz", 9, 1), (UNIFONT, 16, 1),
         (UNIFONT, 16, 2), (f"{X11}/10x20.pcf.gz", 20, 1), (f"{X11}/10x20.pcf.gz", 20, 2),
         (f"{X11}/5x7.pcf.gz", 7, 1)]


@functools.cache
def _font(file, size):
    return ImageFont.truetype(file, size, layout_engine=ImageFont.Layout.BASIC)


@functools.cache
def _pattern(text, file, size, scale):
    """The dots that are on and those that are off, in the rows that have ink."""
    font = _font(file, size)
    image = Image.new("1", (max(round(font.getlength(text)), 1), 2 * size))
    ImageDraw.Draw(image).text((0, 0), text, 1, font)
    _, top, _, bottom = image.getbbox() or (0, 0, 0, 0)
    area = [(x, y) for x in range(image.width * scale) for y in range(top * scale, bottom * scale)]
    on = [(x, y) for x, y in area if image.getpixel((x // scale, y // scale))]
    return on, set(area) - set(on)


def find(dots, text):
    """Where the text starts among the (x, y) that are on, dark on light or light on dark.

    A space in it has to be blank. It is None if the text is not there.
    """
    for font in FONTS:
        on, off = _pattern(text, *font)
        for ink, ground in ((on, off), (sorted(off), on)) if on else ():
            for x, y in dots:
                dx, dy = x - ink[0][0], y - ink[0][1]
                if (all((i + dx, j + dy) in dots for i, j in ink)
                        and not any((i + dx, j + dy) in dots for i, j in ground)):
                    return dx, dy
    return None


def lacks(dots, *texts):
    return [text for text in texts if find(dots, text) is None]
