# SPDX-License-Identifier: MIT
"""What drawn things should look like, worked out without the tool's code or its fonts' files."""

import functools
import io
import subprocess
from pathlib import Path

from PIL import Image, ImageDraw, ImageFont

from tool import Glass, box, moved

WIDTH, HEIGHT = 128, 64


@functools.cache
def _unifont():
    """The tool renders Unifont's outlines. These are the bitmaps that they were traced from."""
    lines = Path("/usr/share/unifont/unifont.hex").read_text().splitlines()
    return dict(line.split(":") for line in lines)


def in_unifont(char):
    digits = _unifont()[f"{ord(char):04X}"]
    return Glass.from_pbm(b"P4\n%d 16\n" % (len(digits) // 4) + bytes.fromhex(digits))


@functools.cache
def in_a_cell(char):
    """IBM's letter on the ROM's baseline, as far right as the next dot, or else Unifont's."""
    font = ImageFont.truetype("/usr/share/fonts/pc/Px_IBM_EGA8.ttf", 16, layout_engine=0)

    def dots_of(text):
        image = Image.new("1", (8, 16), 1)
        ImageDraw.Draw(image).text((0, 12), text, font=font, fill=0, anchor="ls")
        return dark_dots(image)

    dots = dots_of(char)
    if (in_unifont(char).width > 8 or dots == dots_of("中") or "─" <= char <= "▟" or
            "\u0590" <= char <= "\u05ff" or char == "\ufffd"):
        return in_unifont(char)
    return Glass(8, 16, frozenset(moved(dots, all(x < 7 for x, _ in dots), 0)))


def written(*lines, row=0, column=0, font=in_a_cell):
    """The dots of lines of text, each character right after the one before."""
    dots = set()
    for y, line in enumerate(lines, row):
        x = 8 * column
        for char in map(font, line):
            dots |= moved(char.dots, x, 16 * y)
            x += char.width
    return dots


def typeset(*lines, **place):
    """The same for text that is put at a dot, or given a size."""
    return written(*lines, **place, font=in_unifont)


def enlarged(dots, factor):
    return {(factor * x + i, factor * y + j)
            for x, y in dots for i in range(factor) for j in range(factor)}


def read_line(dots, y, scale=1):
    """The ASCII text whose top is at `y`: in cells, or else enlarged by --size."""
    font = in_a_cell if scale == 1 else in_unifont
    shapes = {frozenset(enlarged(font(chr(code)).dots, scale)): chr(code)
              for code in range(32, 127)}
    width = 8 * scale
    return "".join(shapes.get(frozenset(moved(dots & box(x, y, width, 2 * width), -x, -y)), "?")
                   for x in range(0, 128, width)).strip()


def scatter(width=WIDTH, height=HEIGHT):
    """Dots with no symmetry, so that any shift, turn or flip of them differs."""
    return {(x, y) for x in range(width) for y in range(height)
            if (7 * x * x + 13 * y * y + 3 * x * y + x) % 11 < 5}


def picture(dots, size=(WIDTH, HEIGHT), mode="L"):
    """Black dots on white."""
    image = Image.new("L", size, 255)
    for dot in dots:
        image.putpixel(dot, 0)
    return image.convert(mode)


def dark_dots(image):
    grey = image.convert("L")
    return {(i % grey.width, i // grey.width) for i, v in enumerate(grey.tobytes()) if v < 128}


def encoded(image, file_format="PNG", **options):
    file = io.BytesIO()
    image.save(file, file_format, **options)
    return file.getvalue()


def scanned(dots):
    """What a QR code among the dots says."""
    image = picture(dots).resize((4 * WIDTH, 4 * HEIGHT), Image.Resampling.NEAREST)
    return subprocess.run(["zbarimg", "--quiet", "--raw", "--oneshot", "-Sbinary", "png:-"],
                          input=encoded(image), capture_output=True).stdout.decode()


def shown(panel):
    return panel.glass().dots


def shown_by_plane(panel):
    """What the text plane and the canvas each hold."""
    panel("planes", "text")
    text = shown(panel)
    panel("planes", "canvas")
    return text, shown(panel)


def in_the_manual(name):
    """The dots of a screenshot: squares of 6 pixels within a margin of 18."""
    with Image.open(Path(__file__).parents[2] / "Documentation/images" / name) as image:
        grey = image.convert("L")
    return {(x, y) for x, y in box(0, 0, 128, 64) if grey.getpixel((20 + 6 * x, 20 + 6 * y)) < 100}
