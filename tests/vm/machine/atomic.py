# SPDX-License-Identifier: MIT
"""The plane and the properties of a Card, and its atomic commits."""

import struct
from collections.abc import Iterable

from .agent import SCRATCH
from .drm import Card

CAP_ATOMIC = 3
TEST_ONLY, NONBLOCK, ALLOW_MODESET = 0x100, 0x200, 0x400
MOST_PROPERTIES = 32


class Atomic:
    """Properties go by DRM's names, except that the connector's CRTC_ID is called CONNECTED."""

    def __init__(self, card: Card) -> None:
        self.card = card
        card.call(0x0d, "2Q", CAP_ATOMIC, 1)
        self.plane: int = card.call(0xb5, "QI4x", SCRATCH + 16, 1, trailer=("I", 0))[-1]
        self._ids: dict[str, tuple[int, int]] = {}
        for owner in (card.connector, card.crtc, self.plane):
            for number in self._values(owner):
                name = card.call(0xaa, "16xI4x32s8x", number, b"")[1].rstrip(b"\0").decode()
                is_link = (owner, name) == (card.connector, "CRTC_ID")
                self._ids["CONNECTED" if is_link else name] = owner, number

    def state(self) -> dict[str, int]:
        """The properties of the CRTC and the plane."""
        values = {owner: self._values(owner) for owner in (self.card.crtc, self.plane)}
        return {name: values[owner][number] for name, (owner, number) in self._ids.items()
                if owner in values}

    def commit(self, flags: int = ALLOW_MODESET, **values: int) -> None:
        """Each property goes as an object of its own, which DRM allows."""
        count = len(values)
        owners, numbers = zip(*(self._ids[name] for name in values))
        arrays = [SCRATCH + 56 + 4 * count * n for n in range(4)]
        self.card.call(0xbc, "2I4Q16x", flags, count, *arrays, trailer=(
            f"{3 * count}I{count}Q", *owners, *[1] * count, *numbers,
            *(value % (1 << 64) for value in values.values())))

    def output(self, mode: bytes | None) -> dict[str, int]:
        """The properties that set a mode, or take it away."""
        if mode is None:
            return {"ACTIVE": 0, "MODE_ID": 0, "CONNECTED": 0}
        return {"ACTIVE": 1, "MODE_ID": self.blob(mode), "CONNECTED": self.card.crtc}

    def whole_plane(self, framebuffer: int) -> dict[str, int]:
        """The properties that fill the panel from a framebuffer's top left corner."""
        width, height = self.card.width, self.card.height
        return {"CRTC_ID": self.card.crtc, "FB_ID": framebuffer, "CRTC_X": 0, "CRTC_Y": 0,
                "CRTC_W": width, "CRTC_H": height, "SRC_X": 0, "SRC_Y": 0, "SRC_W": width << 16,
                "SRC_H": height << 16}

    def set_plane(self, **values: int) -> None:
        """The legacy call, with the properties of whole_plane()."""
        names = "CRTC_X CRTC_Y CRTC_W CRTC_H SRC_X SRC_Y SRC_H SRC_W".split()
        self.card.call(0xb7, "12I", self.plane, values["CRTC_ID"], values["FB_ID"], 0,
                       *(values[name] % (1 << 32) for name in names))

    def clips(self, rectangles: Iterable[tuple[int, int, int, int]]) -> int:
        """A value for FB_DAMAGE_CLIPS. Each rectangle is left, top, right and bottom."""
        return self.blob(b"".join(struct.pack("<4i", *rectangle) for rectangle in rectangles))

    def blob(self, data: bytes) -> int:
        return int(self.card.call(0xbd, "Q2I", SCRATCH + 16, len(data), 0,
                                  trailer=(f"{len(data)}s", data))[2])

    def _values(self, owner: int) -> dict[int, int]:
        room = MOST_PROPERTIES
        answer = self.card.call(0xb9, "2Q2I8x", SCRATCH + 32, SCRATCH + 32 + 4 * room, room, owner,
                                trailer=(f"{room}I{room}q", *[0] * 2 * room))
        return dict(zip(answer[4:4 + answer[2]], answer[4 + room:]))
