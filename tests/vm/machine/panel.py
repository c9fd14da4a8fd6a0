# SPDX-License-Identifier: MIT
"""A panel from both sides: the guest's device nodes and the modelled chip."""

import os

from . import unifont
from .control import Control
from .drm import Card
from .fbdev import Framebuffer
from .guest import Guest
from .judge import Chip
from .picture import Picture

LOOK_EVERY_SECONDS = 0.02


class Panel:
    def __init__(self, guest: Guest, chip: Chip, device_pattern: str) -> None:
        self.guest = guest
        self.chip = chip
        self.width = chip.wiring.width
        self.height = chip.wiring.height
        self._device_pattern = device_pattern

    def blank(self) -> Picture:
        return Picture.blank(self.width, self.height)

    def noise(self, seed: int = 0) -> Picture:
        return Picture.noise(self.width, self.height, seed)

    def text(self, text: str, row: int = 0, column: int = 0) -> Picture:
        """The glass with only this on it, in the chip's characters."""
        return unifont.write(self.blank(), row, column, text)

    def expect(self, picture: Picture, within: float = 1.0) -> None:
        """Lets the guest run until the glass shows exactly this, for at most `within` seconds."""
        deadline = self.guest.now_ns() + within * 1e9
        while (glass := self.chip.glass()) != picture:
            if self.guest.now_ns() >= deadline:
                raise AssertionError(glass.explain_difference(picture))
            self.guest.sleep(LOOK_EVERY_SECONDS)

    def settled(self, quiet: float = 0.2) -> Picture:
        """Lets the guest run until the glass has not changed for `quiet` seconds."""
        for _ in range(100):
            changes = self.chip.history().changes
            self.guest.sleep(quiet)
            if self.chip.history().changes == changes:
                return self.chip.glass()
        raise AssertionError("the glass keeps changing")

    def device(self) -> str:
        """The SPI or platform device's folder in sysfs."""
        (path,) = self.guest.glob(self._device_pattern)
        return path

    def is_bound(self) -> bool:
        return "driver" in self.guest.list_folder(self.device())

    def bind(self) -> None:
        self._tell_driver("bind")

    def unbind(self) -> None:
        self._tell_driver("unbind")

    def text_node(self) -> str:
        return "/dev/" + self._child("st7920/st7920-*")

    def fb_node(self) -> str:
        return "/dev/" + self._child("graphics/fb*")

    def card_node(self) -> str:
        return "/dev/dri/" + self._child("drm/card*")

    def open_control(self, flags: int = os.O_RDWR) -> Control:
        return Control(self.guest.open(self.text_node(), flags))

    def open_fb(self) -> Framebuffer:
        return Framebuffer(self.guest.open(self.fb_node()))

    def open_card(self) -> Card:
        return Card(self.guest.open(self.card_node()))

    def _child(self, pattern: str) -> str:
        found = self.guest.glob(f"{self._device_pattern}/{pattern}")
        if len(found) != 1:
            raise AssertionError(f"{self.chip.name} has {len(found)} nodes like {pattern}")
        return os.path.basename(found[0])

    def _tell_driver(self, action: str) -> None:
        bus = "platform" if self.chip.wiring.data else "spi"
        self.guest.write(f"/sys/bus/{bus}/drivers/st7920/{action}", os.path.basename(self.device()))
