# SPDX-License-Identifier: MIT
"""Runs in the guest, for from_python.py. Shows the next frame for each byte on descriptor 3."""

import fcntl
import os
import struct
import sys
from collections.abc import Callable
from functools import partial

from PIL import Image  # type: ignore[import]

SET_PIXELS, SYNC, CANVAS = 0x48107929, 0x7930, 4
way, mode, node, framebuffer = sys.argv[1:]
images = [Image.frombytes("1", (128, 64), rows).convert(mode)
          for rows in iter(partial(sys.stdin.buffer.read, 1024), b"")]

show: Callable[[Image.Image], None]
if way == "Package":
    import st7920
    show = st7920.Display(node).show
elif way == "Luma":
    from luma.core.device import linux_framebuffer  # type: ignore[import]
    show = linux_framebuffer(framebuffer).display
else:
    descriptor = os.open(node, os.O_RDWR)
    images = [bytearray(struct.pack("I4H4x2048s", CANVAS, 0, 0, 128, 64, image.tobytes()))
              for image in images]

    def send(request: bytearray) -> None:
        fcntl.ioctl(descriptor, SET_PIXELS, request)
        fcntl.ioctl(descriptor, SYNC)
    show = send

os.write(1, b"ready")
os.close(1)
for image in images:
    os.read(3, 1)
    show(image)
os.read(3, 1)
