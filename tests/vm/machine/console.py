# SPDX-License-Identifier: MIT
"""The kernel's console, which goes to the first panel that is bound."""

import struct

from .agent import SCRATCH
from .guest import Guest
from .picture import Picture

KDSETMODE = 0x4b3a
KD_TEXT, KD_GRAPHICS = 0, 1
KDFONTOP = 0x4b72
KD_FONT_OP_GET = 1
FONT_OPERATION = struct.Struct("<5I4xQ")
GLYPHS = 512
GLYPH_ROWS = 32  # the kernel pads every glyph to this


class Console:
    def __init__(self, guest: Guest) -> None:
        self.file = guest.open("/dev/tty1")

    def write(self, text: str) -> None:
        self.file.write(text.encode())

    def start(self, command: str) -> None:
        """Leaves a shell command running on the terminal, as if it had been typed there."""
        self.file.guest.write("/tmp/typed", command)
        self.file.guest.run("TERM=linux setsid sh -c 'exec sh /tmp/typed <>/dev/tty1 >&0 2>&0' &")

    def glyphs(self, text: str, width: int, height: int) -> Picture:
        """One line, in a font whose characters have that size."""
        return self.render(Picture.blank(width * len(text), height), text)

    def stand_aside(self) -> None:
        """Stops it from redrawing itself after blanking or resume, as framebuffer programs do."""
        self.file.ioctl(KDSETMODE, KD_GRAPHICS)

    def reset(self) -> None:
        self.file.ioctl(KDSETMODE, KD_TEXT)
        self.write("\033c")

    def render(self, picture: Picture, text: str) -> Picture:
        """Draws ASCII from the top left, in the console's present font of at most 8 dots' width."""
        font_at = FONT_OPERATION.size
        request = FONT_OPERATION.pack(KD_FONT_OP_GET, 0, 8, GLYPH_ROWS, GLYPHS, SCRATCH + font_at)
        buffer = bytearray(request + bytes(GLYPHS * GLYPH_ROWS))
        self.file.ioctl(KDFONTOP, buffer)
        width, height = FONT_OPERATION.unpack_from(buffer)[2:4]
        for row, line in enumerate(text.split("\n")):
            for column, character in enumerate(line):
                at = font_at + ord(character) * GLYPH_ROWS
                glyph = Picture.from_packed(width, bytes(buffer[at:at + height]))
                picture = picture.paste(glyph, column * width, row * height)
        return picture
