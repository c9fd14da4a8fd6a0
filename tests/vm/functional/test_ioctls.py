# SPDX-License-Identifier: MIT
"""The ioctls of /dev/st7920-N: what they show, what they report and what they refuse."""

import errno
import os

import pytest

from machine import Picture, abi, serial

GLYPH = Picture.noise(16, 16, 7)
TEXT_AND_CANVAS = abi.PLANE_TEXT | abi.PLANE_CANVAS


def test_information(control):
    info = control.info()
    assert (info.abi_version, info.features, info.bus, info.rom) == (7, 0, abi.BUS_SERIAL, 0)
    assert (info.width, info.height, info.map_width, info.map_height) == (128, 64, 128, 128)
    assert (info.max_hz, info.rotation, list(info.reserved)) == (800_000, 0, [0] * 9)


def test_the_counters_agree_with_the_wire(panel, fb, control):
    control.set_modes(repair_ms=0)
    before = control.status()
    fb.draw(panel.noise())
    assert panel.settled() == panel.noise()
    status, counts = control.status(), panel.chip.counts()
    assert (status.bytes, status.transfers) == (counts.chip_bytes, counts.transfers)
    assert (status.frames - before.frames, status.errors) == (1, 0)
    assert status.bus_ns - before.bus_ns >= 1000 * 26_600


def test_text_in_every_row_and_at_odd_columns(panel, control):
    control.set_modes(planes=abi.PLANE_TEXT)
    for row in range(4):
        control.set_text(row, 0, b"%d" % row * 16)
        control.set_text(row, 2 * row + 1, b"odd")
    control.sync()
    assert panel.chip.glass() == panel.text(
        "0odd000000000000\n111odd1111111111\n22222odd22222222\n3333333odd333333")


@pytest.mark.parametrize("board, encoding, text", [
    (serial(), "gb2312", "液晶显示"), (serial("rom=big5"), "big5", "液晶顯示")])
def test_wide_characters(panel, control, encoding, text):
    control.set_modes(planes=abi.PLANE_TEXT)
    control.set_text(1, 2, text.encode(encoding))
    panel.expect(panel.text(text, 1, 2))

    control.set_text(1, 3, b"ab")
    panel.expect(panel.text(" ab " + text[2:], 1, 2))


def test_all_four_glyphs_and_redefining_one_in_place(panel, control):
    control.set_modes(planes=abi.PLANE_TEXT)
    expected = panel.blank()
    for slot in range(4):
        control.set_glyph(slot, Picture.noise(16, 16, slot))
        control.set_text(slot, 4, bytes([0, 2 * slot]))
        expected = expected.paste(Picture.noise(16, 16, slot), 32, 16 * slot)
    panel.expect(expected)
    control.set_glyph(2, GLYPH)
    panel.expect(expected.paste(GLYPH, 32, 32))


def test_the_glass_is_the_xor_of_the_chosen_planes(panel, fb, control):
    planes = {abi.PLANE_TEXT: panel.text("Text"), abi.PLANE_FRAMEBUFFER: panel.noise(1),
              abi.PLANE_CANVAS: panel.noise(2)}
    control.set_text(0, 0, b"Text")
    control.set_pixels(panel.noise(2))
    fb.draw(panel.noise(1))
    assert panel.settled() == panel.noise(1)
    for chosen in range(8):
        control.set_modes(planes=chosen)
        control.sync()
        expected = panel.blank()
        for plane, picture in planes.items():
            expected ^= picture if chosen & plane else panel.blank()
        assert panel.chip.glass() == expected


@pytest.mark.parametrize("board", [serial(), serial("width=192")])
def test_scroll_brings_the_hidden_rows_into_view(panel, control):
    info = control.info()
    canvas = Picture.noise(info.map_width, info.map_height)
    hidden_row = panel.height // 16
    control.set_pixels(canvas)
    control.set_text(hidden_row, 0, b"hidden")
    control.set_modes(planes=TEXT_AND_CANVAS)
    panel.expect(canvas.crop(0, 0, panel.width, panel.height))
    control.set_modes(scroll=32)
    panel.expect(canvas.crop(0, panel.height, panel.width, panel.height) ^ panel.text("hidden"))


def test_reverse_is_a_state_and_not_a_toggle(panel, control):
    stripes = Picture.from_dots(128, 64, lambda x, y: y // 16 % 2 == 1)
    for reverse, expected in (2, stripes), (2, stripes), (1, ~stripes), (0, panel.blank()):
        control.set_modes(planes=abi.PLANE_TEXT, reverse=reverse)
        control.file.ioctl(abi.REFRESH)
        assert panel.chip.glass() == expected


def test_the_cursor_stays_put_while_graphics_are_drawn(panel, fb, control):
    control.set_modes(planes=abi.PLANE_TEXT | abi.PLANE_FRAMEBUFFER, row=2, column=6,
                      cursor=abi.CURSOR_UNDERLINE | abi.CURSOR_BLINK)
    underline = panel.blank().paste(~Picture.blank(16, 1), 48, 47)
    panel.expect(underline)
    fb.draw(panel.noise())
    panel.expect(panel.noise() ^ underline)
    control.sync()
    modes = panel.chip.modes()
    assert (modes.cursor, modes.blink, modes.memory, modes.address) == (True, True, "DDRAM", 0x0b)


def test_state_is_read_back_from_the_driver(panel, fb, control):
    patch = Picture.noise(21, 9)
    control.set_text(5, 3, b"kept")
    control.set_glyph(3, GLYPH)
    control.set_pixels(patch, 5, 70)
    control.set_modes(scroll=9, shift=3, cursor=abi.CURSOR_BLINK, row=1, column=7)
    fb.draw(panel.noise())
    panel.settled()

    reader = panel.open_control(os.O_RDONLY)
    assert reader.text(5, 2, 6) == b" kept "
    assert reader.glyph(3) == GLYPH
    assert reader.pixels(abi.PLANE_CANVAS, 5, 70, 21, 9) == patch
    assert reader.pixels(abi.PLANE_FRAMEBUFFER, 0, 0, 128, 64) == panel.noise()
    modes = reader.modes()
    assert (modes.scroll, modes.shift, modes.cursor, modes.row, modes.column) == (9, 3, 2, 1, 7)


def text(row, column, codes):
    return abi.SET_TEXT, abi.Text.of(row, column, codes)


def modes(**values):
    return abi.SET_MODES, abi.Modes.of(**values)


REFUSED = {
    "a row past the map": (errno.EINVAL, *text(8, 0, b"x")),
    "text past the row's end": (errno.EINVAL, *text(0, 15, b"xy")),
    "no text": (errno.EINVAL, *text(0, 0, b"")),
    "a reserved field": (errno.EINVAL, abi.SET_TEXT, abi.Text(0, 0, 1, (0, 0, 0, 0, 1), (65,))),
    "a wide character in an odd column": (errno.EILSEQ, *text(0, 0, b"x\xd6\xd0")),
    "half a wide character": (errno.EILSEQ, *text(0, 0, b"xy\xd6")),
    "a fifth glyph": (errno.EINVAL, abi.SET_GLYPH, abi.Glyph(4)),
    "pixels past the map": (errno.EINVAL, abi.SET_PIXELS, abi.Pixels(4, 120, 0, 9, 1)),
    "pixels of the framebuffer": (errno.EINVAL, abi.SET_PIXELS, abi.Pixels(2, 0, 0, 1, 1)),
    "one bad mode among good ones": (errno.EINVAL, *modes(reverse=1, scroll=64)),
    "an unknown mode": (errno.EINVAL, abi.SET_MODES, abi.Modes(mask=1 << 31)),
    "a gap that is too short": (errno.EINVAL, abi.SET_TIMING, abi.Timing(3, 9999, 72000, 72000)),
    "sleep on the newer chip": (errno.EOPNOTSUPP, *modes(power=abi.POWER_SLEEP)),
    "icons on the newer chip": (errno.EOPNOTSUPP, abi.SET_ICONS, abi.Icons()),
    "reset without the pin": (errno.EOPNOTSUPP, abi.RESET, 0),
    "a read in serial mode": (errno.EOPNOTSUPP, abi.READ_RAM, abi.RamLine()),
    "a bad pointer in": (errno.EFAULT, abi.SET_TEXT, 8),
    "a bad pointer out": (errno.EFAULT, abi.GET_INFO, 8),
    "an unknown request": (errno.ENOTTY, abi.request(abi.NONE, abi.TYPE, 0x7f), 0),
    "a known number with another size": (errno.ENOTTY, abi.SET_TEXT + (8 << 16), bytes(256)),
}


def refusal(call, *arguments):
    with pytest.raises(OSError) as caught:
        call(*arguments)
    return caught.value.errno


def test_a_bad_call_returns_an_errno_and_changes_nothing(panel, control):
    control.set_modes(planes=TEXT_AND_CANVAS, repair_ms=0)
    control.set_text(0, 0, b"0123456789abcdef")
    control.sync()
    before = bytes(control.modes())
    with panel.chip.record() as recording:
        found = {name: refusal(control.file.ioctl, request, argument)
                 for name, (_, request, argument) in REFUSED.items()}
        control.sync()
    assert found == {name: case[0] for name, case in REFUSED.items()}
    assert recording.steps == []
    assert bytes(control.modes()) == before


def test_a_change_needs_a_descriptor_open_for_writing(panel):
    reader = panel.open_control(os.O_RDONLY)
    changes = [text(0, 0, b"x"), modes(reverse=1), (abi.SET_GLYPH, abi.Glyph()), (abi.REFRESH, 0),
               (abi.SET_PIXELS, abi.Pixels(4, 0, 0, 1, 1)), (abi.SET_TIMING, abi.Timing())]
    assert {refusal(reader.file.ioctl, *change) for change in changes} == {errno.EBADF}
    reader.sync()
    assert (reader.text(0, 0, 1), reader.modes().reverse) == (b" ", 0)


def test_the_tool_shows_text_with_a_glyph_and_clears_it(machine, panel, ctl):
    machine.write("/tmp/glyph.pbm", GLYPH.pbm())
    ctl("glyph 1 /tmp/glyph.pbm")
    ctl("text --row 1 --col 3 'Hi 中文 é'")
    ctl("raw --row 3 --col 14 0002")
    assert panel.chip.glass() == panel.text("Hi 中文 é", 1, 3).paste(GLYPH, 112, 48)
    ctl("clear")
    assert panel.chip.glass() == panel.blank()


def test_a_scene_changes_what_it_marks_in_one_update(panel, control):
    control.set_modes(planes=TEXT_AND_CANVAS, repair_ms=0)
    control.set_text(3, 0, b"kept")
    control.sync()
    before = control.status().frames

    scene = abi.Scene(cell_mask=(0xc0,), codes=tuple(b"Hi there"),
                      dot_mask=(0,) * 256 + (0xff,) * 256, dots=tuple(panel.noise().packed()))
    control.file.ioctl(abi.SET_SCENE, scene)
    shown = panel.text("Hi\n\n\nkept").paste(panel.noise().crop(0, 16, 128, 16), 0, 16)
    assert panel.settled() == shown
    assert control.status().frames == before + 1
    assert bytes(control.get(abi.GET_SCENE, abi.Scene()).codes).split() == [b"Hi", b"kept"]

    scene.codes[0], scene.modes = ord("X"), abi.Modes.of(scroll=64)
    with pytest.raises(OSError, match=os.strerror(errno.EINVAL)):
        control.file.ioctl(abi.SET_SCENE, scene)
    assert panel.settled() == shown
