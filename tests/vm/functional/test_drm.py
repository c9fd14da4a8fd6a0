# SPDX-License-Identifier: MIT
"""/dev/dri/cardN, from the smallest client up to X."""

import pytest

from machine import Picture, serial
from machine.xorg import xorg

ENCODERS = {
    "XR24": Picture.xrgb8888,
    "RG16": lambda picture: picture.pixels(b"\x1f\0", b"\x82\x10"),  # blue on near black
    "R1  ": Picture.packed,
}


@pytest.fixture
def card(panel):
    return panel.open_card()


def buffer_with(card, picture, fourcc="XR24", **layout):
    buffer = card.create_buffer(picture.width, picture.height, fourcc, **layout)
    buffer.fill(ENCODERS[fourcc](picture), picture.height)
    return buffer


@pytest.mark.parametrize("fourcc", ENCODERS)
def test_each_format_is_shown_and_updated(panel, card, fourcc):
    buffer = buffer_with(card, panel.noise(1), fourcc)
    card.show(buffer)
    panel.expect(panel.noise(1))
    buffer.fill(ENCODERS[fourcc](panel.noise(2)), 64)
    card.damage(buffer)
    panel.expect(panel.noise(2))


@pytest.mark.parametrize("fourcc", ENCODERS)
def test_a_larger_framebuffer_with_pitch_and_offset(panel, card, fourcc):
    picture = Picture.noise(320, 200)
    buffer = buffer_with(card, picture, fourcc, padding=36, offset=1000)
    for x, y in (0, 0), (37, 11), (192, 136):
        card.show(buffer, x, y)
        panel.expect(picture.crop(x, y, 128, 64))

    picture = picture.paste(Picture.noise(21, 9, 1), 203, 164)
    buffer.fill(ENCODERS[fourcc](picture), 200)
    card.damage(buffer, (203, 164, 224, 173), (0, 0, 10, 10))
    panel.expect(picture.crop(192, 136, 128, 64))


def test_damage_sends_only_the_changed_words(panel, card, control):
    control.set_modes(repair_ms=0)
    buffer = buffer_with(card, panel.noise())
    card.show(buffer)
    panel.expect(panel.noise())

    picture = panel.noise().flip_dot(3, 5).flip_dot(120, 60)
    buffer.fill(picture.xrgb8888(), 64)
    before = panel.chip.counts()
    card.damage(buffer, (0, 0, 64, 32), (119, 59, 128, 64))
    assert panel.settled() == picture
    assert (panel.chip.counts() - before).chip_bytes == 2 * 4


@pytest.mark.parametrize("board", [serial("rotation=270")])
def test_damage_on_a_rotated_panel(panel, card):
    picture = Picture.noise(64, 128)
    buffer = buffer_with(card, picture)
    card.show(buffer)
    picture = picture.paste(Picture.noise(13, 30, 1), 7, 90)
    buffer.fill(picture.xrgb8888(), 128)
    card.damage(buffer, (7, 90, 20, 120))
    panel.expect(picture.turned_clockwise(270))


def test_page_flips_complete(panel, card):
    buffers = [buffer_with(card, panel.noise(seed)) for seed in range(2)]
    card.show(buffers[0])
    for seed in (1, 0, 1):
        card.flip(buffers[seed])
        panel.expect(panel.noise(seed))


def test_switching_the_output_off_blanks_the_glass(panel, card):
    buffer = buffer_with(card, panel.noise())
    card.show(buffer)
    panel.expect(panel.noise())
    card.switch_off()
    panel.expect(panel.blank())
    card.show(buffer)
    panel.expect(panel.noise())


def test_the_console_returns_when_the_client_leaves(machine, panel, console, card):
    console.write("login:")
    buffer = buffer_with(card, panel.noise())
    card.show(buffer)
    panel.expect(panel.noise())
    buffer.memory.close()
    card.file.close()
    panel.expect(console.render(panel.blank(), "login:"))


def smpte_bar_is_bright(x, y):
    """modetest's colour bars at 128x64: seven, then every other one, then two of four."""
    if y < 64 * 6 // 9:
        return True
    if y < 64 * 7 // 9:
        return x * 7 // 128 % 2 == 0
    return x * 4 // (128 * 5 // 7) in (1, 2)


@pytest.mark.parametrize("fourcc", ["XR24", "RG16"])
def test_modetest(machine, panel, card, fourcc):
    card.file.close()
    machine.run(f"sleep 60 | modetest -M st7920 -s {card.connector}:128x64@{fourcc} &")
    panel.expect(Picture.from_dots(128, 64, smpte_bar_is_bright), within=5)


def xbm(picture):
    mirrored = (int(f"{byte:08b}"[::-1], 2) for byte in picture.packed())
    return (f"#define p_width {picture.width}\n#define p_height {picture.height}\n"
            f"static char p_bits[] = {{\n{','.join(map(hex, mirrored))}}};\n")


@pytest.mark.parametrize("driver", ["fbdev", "modesetting"])
def test_xorg(machine, panel, console, driver):
    console.write("login:")
    with xorg(panel, driver):
        for seed in range(2):
            machine.write("/tmp/root.xbm", xbm(panel.noise(seed)))
            machine.run("DISPLAY=:0 xsetroot -bitmap /tmp/root.xbm -fg '#fff' -bg '#000'")
            panel.expect(panel.noise(seed))
    panel.expect(console.render(panel.blank(), "login:"))
