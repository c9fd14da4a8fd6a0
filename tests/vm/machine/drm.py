# SPDX-License-Identifier: MIT
"""A client of /dev/dri/cardN, with dumb buffers and the legacy modesetting calls."""

from __future__ import annotations

import struct
from dataclasses import dataclass
from typing import Any

from . import abi
from .agent import SCRATCH
from .guest import File, Mapping

MODE = struct.Struct("<I10H3I32s")
MODE_FIELDS = ("clock", "hdisplay", "hsync_start", "hsync_end", "htotal", "hskew", "vdisplay",
               "vsync_start", "vsync_end", "vtotal", "vscan", "vrefresh", "flags", "type", "name")
FRAME_PACKING = 1 << 14
BITS_PER_PIXEL = {"XR24": 32, "RG16": 16, "R1  ": 1}


def changed_mode(mode: bytes, **changes: int) -> bytes:
    return MODE.pack(*{**dict(zip(MODE_FIELDS, MODE.unpack(mode))), **changes}.values())


@dataclass(frozen=True)
class Buffer:
    id: int
    pitch: int
    offset: int
    memory: Mapping

    def fill(self, pixels: bytes, rows: int) -> None:
        """Takes rows with no padding between them."""
        size = len(pixels) // rows
        self.memory.write(b"".join(pixels[y * size:(y + 1) * size].ljust(self.pitch, b"\xff")
                                   for y in range(rows)), self.offset)


@dataclass(frozen=True)
class Vblank:
    sequence: int
    time_us: int


class Card:
    def __init__(self, file: File) -> None:
        self.file = file
        # An array that a structure points to follows it, at a known address.
        self.crtc, self.connector = self.call(
            0xa0, "4Q8I", 0, SCRATCH + 64, SCRATCH + 68, 0, 0, 1, 1, 0, 0, 0, 0, 0,
            trailer=("2I", 0, 0))[-2:]
        layout = "4Q12I"
        self.call(0xa7, layout, *[0] * 8, self.connector, *[0] * 7)  # probes for modes
        answer = self.call(0xa7, layout, 0, SCRATCH + 80, 0, 0, 1, 0, 0, 0, self.connector,
                           *[0] * 7, trailer=(f"{MODE.size}s", b""))
        self.width_mm, self.height_mm = answer[12:14]
        self.mode: bytes = answer[-1]
        self.width, self.height = struct.unpack_from("<4xH8xH", self.mode)

    def create_buffer(self, width: int, height: int, fourcc: str = "XR24", padding: int = 0,
                      offset: int = 0) -> Buffer:
        """`padding` bytes follow each row, and `offset` bytes come before the first."""
        pitch = (width * BITS_PER_PIXEL[fourcc] + 7) // 8 + padding
        handle, memory = self.allocate(offset + pitch * height)
        return Buffer(self.add_framebuffer(handle, width, height, fourcc, pitch, offset), pitch,
                      offset, memory)

    def allocate(self, size: int) -> tuple[int, Mapping]:
        """A dumb buffer of at least that size, and its handle."""
        handle = self.call(0xb2, "6IQ", -(-size // 4096), 1024, 32, 0, 0, 0, 0)[4]
        return handle, self.file.map(size, self.call(0xb3, "2IQ", handle, 0, 0)[2])

    def import_buffer(self, dma_buf: File, width: int, height: int) -> Buffer:
        """Takes another device's memory as a frame in XRGB8888."""
        pitch = 4 * width
        handle = self.call(0x2e, "2Ii", 0, 0, dma_buf.descriptor)[0]
        return Buffer(self.add_framebuffer(handle, width, height, "XR24", pitch, 0), pitch, 0,
                      dma_buf.map(pitch * height))

    def show(self, buffer: Buffer, x: int = 0, y: int = 0) -> None:
        self.call(0xa2, f"Q7I{MODE.size}s", SCRATCH + 104, 1, self.crtc, buffer.id, x, y, 0, 1,
                  self.mode, trailer=("I", self.connector))

    def switch_off(self) -> None:
        self.call(0xa2, f"Q7I{MODE.size}x", 0, 0, self.crtc, 0, 0, 0, 0, 0)

    def flip(self, buffer: Buffer) -> Vblank:
        """Returns when the flip's event has come."""
        self.queue_flip(buffer, with_event=True)
        return self.next_event()

    def queue_flip(self, buffer: Buffer, with_event: bool = False) -> None:
        self.call(0xb0, "4IQ", self.crtc, buffer.id, with_event, 0, 0)

    def ask_for_vblank_event(self, count: int) -> None:
        relative_event = 0x4000001
        self.call(0x3a, "2I2q", relative_event, count, 0, 0)

    def next_event(self) -> Vblank:
        seconds, microseconds, sequence = struct.unpack_from("<3I", self.file.read(32), 16)
        return Vblank(sequence, seconds * 10**6 + microseconds)

    def wait_for_vblank(self, count: int = 1) -> Vblank:
        """drmWaitVBlank()"""
        relative = 1
        _, sequence, seconds, microseconds = self.call(0x3a, "2I2q", relative, count, 0, 0)
        return Vblank(sequence, seconds * 10**6 + microseconds)

    def damage(self, buffer: Buffer, *rectangles: tuple[int, int, int, int]) -> None:
        """Each rectangle is left, top, right and bottom. With none, all is damaged."""
        edges = [edge for rectangle in rectangles for edge in rectangle]
        self.call(0xb1, "4IQ", buffer.id, 0, 0, len(rectangles), SCRATCH + 24 if edges else 0,
                  trailer=(f"{len(edges)}H", *edges))

    def add_framebuffer(self, handle: int, width: int, height: int, fourcc: str, pitch: int,
                        offset: int) -> int:
        return int(self.call(0xb8, "3I4sI" + "I12x" * 3 + "36x", 0, width, height,
                             fourcc.encode(), 0, handle, pitch, offset)[0])

    def call(self, number: int, layout: str, *values: object,
             trailer: tuple[Any, ...] = ("",)) -> tuple[Any, ...]:
        """An ioctl. The `trailer`, a layout and its values, follows its argument in memory."""
        whole = struct.Struct(f"<{layout}{trailer[0]}")
        buffer = bytearray(whole.pack(*values, *trailer[1:]))
        size = struct.calcsize(f"<{layout}")
        self.file.ioctl(abi.request(abi.BOTH, ord("d"), number) | size << 16, buffer)
        return whole.unpack(buffer)
