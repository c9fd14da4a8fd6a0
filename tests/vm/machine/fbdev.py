# SPDX-License-Identifier: MIT
"""A client of /dev/fbN."""

import struct

from .guest import File, Mapping
from .picture import Picture

FBIOGET_VSCREENINFO = 0x4600
FBIOPUT_VSCREENINFO = 0x4601
FBIOGET_FSCREENINFO = 0x4602
FBIOPAN_DISPLAY = 0x4606
FBIOBLANK = 0x4611
FBIO_WAITFORVSYNC = 0x40044620
FB_BLANK_UNBLANK = 0
FB_BLANK_POWERDOWN = 4
# Byte offsets in struct fb_var_screeninfo
VARIABLE = {"xres": 0, "yres": 4, "xres_virtual": 8, "yres_virtual": 12, "xoffset": 16,
            "yoffset": 20, "bits_per_pixel": 24, "grayscale": 28, "activate": 84, "pixclock": 100,
            "vmode": 132, "rotate": 136}


class Framebuffer:
    def __init__(self, file: File) -> None:
        self.file = file
        variable, fixed = self.variable(), bytearray(80)
        file.ioctl(FBIOGET_FSCREENINFO, fixed)
        self.width, self.height = struct.unpack_from("<II", variable)
        self.depth: int = struct.unpack_from("<I", variable, 24)[0]
        self.height_mm, self.width_mm = struct.unpack_from("<II", variable, 88)
        self.pitch: int = struct.unpack_from("<I", fixed, 48)[0]

    def variable(self, **changes: int) -> bytearray:
        """The present struct fb_var_screeninfo, with these fields changed."""
        screen = bytearray(160)
        self.file.ioctl(FBIOGET_VSCREENINFO, screen)
        for name, value in changes.items():
            struct.pack_into("<I", screen, VARIABLE[name], value)
        return screen

    def noise(self, seed: int = 0) -> Picture:
        return Picture.noise(self.width, self.height, seed)

    def offset(self, x: int, y: int) -> int:
        return y * self.pitch + x * self.depth // 8

    def draw(self, picture: Picture) -> None:
        """Writes a whole frame with one write()."""
        self.draw_pixels(picture.xrgb8888())

    def draw_pixels(self, xrgb8888: bytes) -> None:
        row = self.width * 4
        self.file.write(b"".join(xrgb8888[at:at + row].ljust(self.pitch, b"\0")
                                 for at in range(0, len(xrgb8888), row)), 0)

    def map(self) -> Mapping:
        return self.file.map(self.pitch * self.height)

    def blank(self, blanked: bool) -> None:
        self.file.ioctl(FBIOBLANK, FB_BLANK_POWERDOWN if blanked else FB_BLANK_UNBLANK)
