# SPDX-License-Identifier: MIT
"""/dev/fbN: write() and mmap."""

import pytest

from machine import Picture, serial

WHITE = b"\xff\xff\xff\0"


def test_the_framebuffer_is_the_panel_at_32_bits(fb):
    assert (fb.width, fb.height, fb.depth) == (128, 64, 32)


def test_written_frames_reach_the_glass(panel, fb):
    for picture in (panel.noise(1), ~panel.blank(), panel.noise(2), panel.blank()):
        fb.draw(picture)
        panel.expect(picture)


@pytest.mark.parametrize("x, y", [(0, 0), (127, 0), (0, 63), (127, 63), (16, 31), (15, 32)])
def test_one_written_pixel_costs_one_word(panel, fb, control, x, y):
    control.set_modes(repair_ms=0)
    fb.draw(panel.noise() & ~panel.blank().flip_dot(x, y))
    before = panel.settled()
    with panel.chip.record() as recording:
        fb.file.write(WHITE, fb.offset(x, y))
        panel.expect(before.flip_dot(x, y))
        panel.settled()
    assert recording.instructions() == [0x80 | y % 32, 0x80 | x // 16 + y // 32 * 8]
    assert len(recording.data()) == 2


def test_a_frame_written_row_by_row(machine, panel, fb):
    for y in range(64):
        fb.file.write(panel.noise().crop(0, y, 128, 1).xrgb8888())
        machine.sleep(0.002)
    panel.expect(panel.noise())


def test_a_write_that_spans_rows_and_the_fold(panel, fb):
    fb.file.write(WHITE * 200, fb.offset(100, 31))
    panel.expect(Picture.from_dots(128, 64, lambda x, y: 0 <= (y - 31) * 128 + x - 100 < 200))


def test_a_whole_frame_costs_only_its_changed_words(panel, fb, control):
    control.set_modes(repair_ms=0)
    picture = panel.noise()
    fb.draw(picture)
    panel.expect(picture)

    with panel.chip.record() as unchanged:
        fb.draw(picture)
        panel.settled()
    assert unchanged.steps == []

    picture = picture.paste(~picture.crop(40, 24, 8, 16), 40, 24)
    with panel.chip.record() as one_cell:
        fb.draw(picture)
        assert panel.settled() == picture
    assert len(one_cell.steps) == 16 * 4


def test_a_wholly_new_frame_is_1088_chip_bytes(panel, fb, control):
    control.set_modes(repair_ms=0)
    fb.draw(panel.noise())
    panel.expect(panel.noise())
    before = panel.chip.counts()
    fb.draw(~panel.noise())
    assert panel.settled() == ~panel.noise()
    assert (panel.chip.counts() - before).chip_bytes == 1088


def test_mapped_memory_reaches_the_glass_unasked(panel, fb, control):
    control.set_modes(repair_ms=0)
    memory = fb.map()
    memory.write(panel.noise().xrgb8888())
    panel.expect(panel.noise())

    before = panel.chip.counts()
    memory.write(bytes(4) if panel.noise().dot(77, 50) else WHITE, fb.offset(77, 50))
    assert panel.settled() == panel.noise().flip_dot(77, 50)
    assert (panel.chip.counts() - before).chip_bytes == 4


@pytest.mark.parametrize("how", ["write", "mmap"])
def test_fsync_and_sync_wait_for_the_glass(panel, fb, control, how):
    if how == "write":
        fb.draw(panel.noise())
    else:
        fb.map().write(panel.noise().xrgb8888())
        fb.file.fsync()
    control.sync()
    assert panel.chip.glass() == panel.noise()


def test_what_was_written_can_be_read(panel, fb):
    fb.draw(panel.noise())
    assert fb.file.read(128 * 64 * 4, 0) == panel.noise().xrgb8888()


def test_a_framebuffer_without_the_console(machine, panel, fb):
    (binding,) = (folder for folder in machine.glob("/sys/class/vtconsole/vtcon*")
                  if "frame buffer" in machine.read_text(f"{folder}/name"))
    machine.write(f"{binding}/bind", 0)
    fb.draw(panel.noise())
    panel.expect(panel.noise())


@pytest.mark.parametrize("board", [serial("bpp=16")])
def test_16_bits_a_pixel(panel, fb):
    assert (fb.depth, fb.pitch) == (16, 256)
    fb.file.write(panel.noise(1).pixels(b"\xff\xff", b"\0\0"))
    panel.expect(panel.noise(1))
    fb.map().write(panel.noise(2).pixels(b"\0\xf8", b"\0\0"))
    panel.expect(panel.noise(2))
