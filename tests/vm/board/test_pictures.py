# SPDX-License-Identifier: MIT
"""Pictures and text from the module, on each bus."""

from dataclasses import replace

import pytest

from boards import PARALLEL_BOARDS, SERIAL, SERIAL_BOARDS, long
from machine import Crash, Picture, abi

every_board = pytest.mark.parametrize("board", SERIAL_BOARDS + PARALLEL_BOARDS)


@every_board
def test_a_frame_and_then_one_dot(panel, fb):
    for picture in (panel.noise(), panel.noise().flip_dot(panel.width - 1, panel.height - 1)):
        fb.draw(picture)
        panel.expect(picture)


@every_board
def test_a_mapped_frame(panel, fb):
    fb.map().write(panel.noise(1).xrgb8888())
    panel.expect(panel.noise(1))


@every_board
def test_text_and_then_pixels_by_ioctl(machine, panel, control):
    machine.run(f"printf 'Hello\\nRaspberry Pi' >{panel.text_node()}")
    text = panel.text("Hello") ^ panel.text("Raspberry Pi", row=1)
    panel.expect(text)

    patch = Picture.noise(40, 21)
    control.set_pixels(patch, 83, 5)
    control.set_modes(planes=abi.PLANE_TEXT | abi.PLANE_CANVAS)
    panel.expect(text ^ panel.blank().paste(patch, 83, 5))


@every_board
def test_a_panel_that_needs_a_slower_pace_objects(panel, fb):
    timing = panel.chip.wiring.timing
    panel.chip.set_timing(replace(timing, byte_ns=timing.byte_ns * 5 // 4))
    fb.draw(panel.noise())
    panel.expect(panel.noise())
    panel.chip.set_timing(timing)
    assert {breach.split(": ")[1] for breach in panel.chip.take_breaches()} == {"too_fast"}


@pytest.mark.parametrize("board", [long(SERIAL)])
def test_a_panic_is_noticed(machine):
    with pytest.raises(Crash, match="sysrq triggered crash"):
        machine.write("/proc/sysrq-trigger", "c")
