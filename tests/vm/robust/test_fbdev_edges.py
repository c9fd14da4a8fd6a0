# SPDX-License-Identifier: MIT
"""The edges of /dev/fbN.

The first tests cover the ground of IGT's fbdev test, which Debian does not build for arm64.
"""

import errno
import struct

import pytest

from machine import Board, Overlay, Picture, abi
from machine.fbdev import (FBIOGET_FSCREENINFO, FBIOGET_VSCREENINFO, FBIOPAN_DISPLAY,
                           FBIOPUT_VSCREENINFO)
from machine.guest import Call
from scene import refused

FB_VMODE_YWRAP = 256
SIZE = 128 * 64 * 4
THRESHOLD = 0x50


def glass_for(memory):
    bright = [max(pixel) >= THRESHOLD for pixel in zip(memory[::4], memory[1::4], memory[2::4])]
    return Picture.from_dots(128, 64, lambda x, y: bright[128 * y + x])


def test_the_sizes_agree_and_no_address_is_given_away(fb):
    fixed = bytearray(80)
    fb.file.ioctl(FBIOGET_FSCREENINFO, fixed)
    assert struct.unpack_from("<QI", fixed, 16) == (0, SIZE)
    assert struct.unpack_from("<7I", fb.variable()) == (128, 64, 128, 64, 0, 0, 32)
    assert fb.pitch * fb.height == SIZE


def test_new_buffers_are_empty(panel):
    for _ in range(4):
        card = panel.open_card()
        memory = card.create_buffer(128, 64).memory
        assert memory.read(SIZE) == bytes(SIZE)
        memory.write(b"\xff" * SIZE)
        memory.close()
        card.file.close()


def test_unaligned_reads_and_writes(panel, fb, control, dice):
    control.set_modes(convert=abi.CONVERT_THRESHOLD)
    memory, mapping = bytearray(SIZE), fb.map()
    across_pages, within_a_pixel, last_byte = (4095, 4098), (513, 1), (SIZE - 1, 1)
    spans = [(at, dice.randint(1, min(1500, SIZE - at))) for at in dice.sample(range(SIZE), 12)]
    for at, size in (across_pages, within_a_pixel, last_byte, *spans):
        memory[at:at + size] = data = dice.randbytes(size)
        assert fb.file.write(data, at) == size
        assert fb.file.read(size, at) == data
        control.sync()
        assert panel.chip.glass() == glass_for(memory)
    assert mapping.read(SIZE) == memory


def test_what_is_drawn_in_a_mapping_can_be_read(fb, dice):
    data = dice.randbytes(SIZE)
    fb.map().write(data)
    assert fb.file.read(SIZE, 0) == data and fb.file.read(4099, 4093) == data[4093:8192]


def test_the_end_of_the_framebuffer(panel, fb):
    white = b"\xff" * 8
    assert fb.file.write(white, SIZE - 4) == 4
    with refused(errno.ENOSPC):
        fb.file.write(white, SIZE)
    with refused(errno.EFBIG):
        fb.file.write(white, SIZE + 1)
    assert [fb.file.read(8, at) for at in (SIZE - 4, SIZE, SIZE + 1)] == [white[:4], b"", b""]
    assert panel.settled() == panel.blank().flip_dot(127, 63)

    assert fb.file.write(b"\xff" * 2 * SIZE, 0) == SIZE
    assert len(fb.file.read(2 * SIZE, 0)) == SIZE
    panel.expect(~panel.blank())


@pytest.mark.parametrize("address", [0, -4096], ids=["null", "kernel"])
def test_bad_pointers(machine, panel, fb, address):
    for call in (Call.PREAD, Call.PWRITE):
        with refused(errno.EFAULT):
            machine.call(call, fb.file.descriptor, address, 1024, 0)
    for request in (FBIOGET_VSCREENINFO, FBIOGET_FSCREENINFO, FBIOPUT_VSCREENINFO, FBIOPAN_DISPLAY):
        with refused(errno.EFAULT):
            fb.file.ioctl(request, address)
    fb.draw(panel.noise())
    panel.expect(panel.noise())


def test_panning_and_modes_stay_within_the_framebuffer(panel, fb):
    fb.draw(panel.noise())
    before = fb.variable()
    fb.file.ioctl(FBIOPAN_DISPLAY, fb.variable())
    for change in ({"xoffset": 1}, {"yoffset": 1}, {"yoffset": 64}, {"yoffset": 1 << 31},
                   {"yoffset": 1, "vmode": FB_VMODE_YWRAP}):
        with refused(errno.EINVAL):
            fb.file.ioctl(FBIOPAN_DISPLAY, fb.variable(**change))
    for change in ({"xres": 129}, {"yres": 65}, {"yres_virtual": 128}, {"bits_per_pixel": 64},
                   {"xres": 64, "xoffset": 1}, {"yres": 32, "yoffset": 32}):
        with refused(errno.EINVAL):
            fb.file.ioctl(FBIOPUT_VSCREENINFO, fb.variable(**change))
    assert fb.variable() == before and panel.settled() == panel.noise()


def test_a_write_from_the_last_row_of_a_smaller_mode(panel, console, fb, control):
    console.stand_aside()
    fb.file.ioctl(FBIOPUT_VSCREENINFO, fb.variable(yres=32))
    control.sync()
    fb.file.write(b"\xff" * 600, fb.offset(0, 31))
    panel.expect(panel.blank().paste(~Picture.blank(128, 1), 0, 31))


@pytest.mark.parametrize("board", [Board(Overlay("st7920"), Overlay("st7920", "spi1-0"))])
def test_mappings_of_two_panels_keep_their_damage_apart(plugged, panel):
    mappings = [each.open_fb().map() for each in plugged.panels]
    for seed in range(3):
        frames = [panel.noise(seed).crop(0, 0, 128, 8), panel.noise(seed).crop(0, 8, 128, 8)]
        for number, (mapping, frame) in enumerate(zip(mappings, frames)):
            mapping.write(frame.xrgb8888(), number * SIZE // 2)
        for number, (each, frame) in enumerate(zip(plugged.panels, frames)):
            each.expect(each.blank().paste(frame, 0, number * 32))
