# SPDX-License-Identifier: MIT
"""Things to show, and checks of the chip, that several of these tests share."""

import errno
from contextlib import contextmanager
from dataclasses import replace

import pytest

from machine import Picture, abi
from machine.console import Console

ALL_PLANES = abi.PLANE_TEXT | abi.PLANE_FRAMEBUFFER | abi.PLANE_CANVAS
GLYPH = Picture.noise(16, 16)


def show_scene(panel, control):
    """Puts something in every RAM, waits for it, and returns the glass."""
    Console(panel.guest).stand_aside()
    with panel.open_fb().file as file:
        file.write(panel.noise().xrgb8888(), 0)
    control.set_glyph(1, GLYPH)
    control.set_text(1, 2, b"Mend\0\2")
    if control.info().features & abi.FEATURE_ICONS:
        control.file.ioctl(abi.SET_ICONS, abi.Icons(tuple(range(1, 16))))
    control.set_modes(planes=ALL_PLANES)
    control.sync()
    scene = panel.noise() ^ panel.text("Mend", 1, 2).paste(GLYPH, 48, 16)
    assert panel.chip.glass() == scene
    return scene


def lasting_state(chip):
    """All of the chip but its hidden lines, and what each update leaves as it happens to."""
    ram = chip.ram()
    return (replace(ram, ddram=ram.ddram[:2], gdram=ram.gdram[:32], icons=chip.icons()),
            replace(chip.modes(), extended=False, memory="", address=0))


def assert_chip_follows_driver(panel):
    """After who knows what, the glass is exactly what the driver says that it should be."""
    control = panel.open_control()
    control.set_modes(planes=ALL_PLANES, power=abi.POWER_ON, cursor=0, shift=0, scroll=0, reverse=0,
                      repair_ms=0)
    rows, columns = range(panel.height // 16), panel.width // 8
    for row in rows:
        if not all(0x20 <= code < 0x7f for code in control.text(row, 0, columns)):
            control.set_text(row, 0, b"?" * columns)
    control.sync()

    expected = panel.text("\n".join(control.text(row, 0, columns).decode() for row in rows))
    expected ^= control.pixels(abi.PLANE_CANVAS, 0, 0, panel.width, panel.height)
    if control.status().flags & abi.STATUS_FRAMEBUFFER_ON:
        expected ^= control.pixels(abi.PLANE_FRAMEBUFFER, 0, 0, panel.width, panel.height)
    assert panel.chip.glass() == expected
    control.file.close()


@contextmanager
def refused(code):
    with pytest.raises(OSError) as raised:
        yield
    assert errno.errorcode[raised.value.errno] == errno.errorcode[code]
