# SPDX-License-Identifier: MIT
"""An X client in the guest that draws with one system call, so that the call can be timed."""

import socket
import struct

from machine import Picture
from machine.guest import File, Guest

SOCKET, CONNECT = 198, 203
ADDRESS = struct.pack("<H108s", socket.AF_UNIX, b"/tmp/.X11-unix/X0")
CREATE_GC, PUT_IMAGE = 55, 72
Z_PIXMAP = 2
DEPTH = 24


class XClient:
    def __init__(self, guest: Guest) -> None:
        self._socket = File(guest, guest.call(SOCKET, socket.AF_UNIX, socket.SOCK_STREAM, 0))
        guest.call(CONNECT, self._socket.descriptor, ADDRESS, len(ADDRESS))
        self._socket.write(struct.pack("<cxH8x", b"l", 11))
        accepted, words = struct.unpack("<B5xH", self._socket.read(8))
        setup = self._socket.read(4 * words)
        if accepted != 1:
            raise ConnectionRefusedError(f"the X server says {setup!r}")

        self._context, vendor_size, formats = struct.unpack_from("<4xI8xH3xB", setup)
        first_screen = 32 + (vendor_size + 3) // 4 * 4 + 8 * formats
        (self._root,) = struct.unpack_from("<I", setup, first_screen)
        self._request(CREATE_GC, 0, struct.pack("<3I", self._context, self._root, 0))

    def draw(self, picture: Picture, x: int, y: int) -> None:
        """Puts a picture on the root window."""
        self._request(PUT_IMAGE, Z_PIXMAP,
                      struct.pack("<2I4HxB2x", self._root, self._context, picture.width,
                                  picture.height, x, y, DEPTH) + picture.xrgb8888())

    def _request(self, opcode: int, detail: int, body: bytes) -> None:
        self._socket.write(struct.pack("<BBH", opcode, detail, 1 + len(body) // 4) + body)
