# SPDX-License-Identifier: MIT
"""fbcon on the panel, and text from programs while it is there."""

import pytest

from machine import Picture, serial

TIOCLINUX = 0x541c
BLANK_SCREEN, UNBLANK_SCREEN = bytes([14]), bytes([4])


@pytest.mark.parametrize("board", [serial(), serial("rotation=90")])
def test_the_console_takes_the_panel(panel, console, fb, control):
    console.write("pi:~ $ \r\nHello")
    view = console.render(Picture.blank(fb.width, fb.height), "pi:~ $\nHello")
    panel.expect(view.turned_clockwise(control.info().rotation))


def test_the_console_wraps_and_scrolls(panel, console):
    console.write("".join(f"line {n}\n" for n in range(30)) + "0123456789abcdefWRAP")
    kept = "".join(f"line {n}\n" for n in range(24, 30))
    panel.expect(console.render(panel.blank(), kept + "0123456789abcdef\nWRAP"))


def test_every_colour_is_readable_on_black(panel, console):
    styles = [f"0;{colour}" for colour in range(31, 38)] + [f"1;{c}" for c in range(30, 38)]
    console.write("".join(f"\033[{style}mA" for style in styles))
    panel.expect(console.render(panel.blank(), "A" * 15))


def test_a_coloured_listing_is_readable(machine, panel, console):
    machine.run("mkdir -p /tmp/ls/folder && cd /tmp/ls && touch plain && ln -sf plain link && "
                "ls -1 --color=always | tee /dev/tty1 | grep -q '1;34m'")
    panel.expect(console.render(panel.blank(), "folder\nlink\nplain"))


def test_one_character_sends_only_its_words(panel, console, control):
    control.set_modes(repair_ms=0)
    console.write("a")
    panel.settled()
    before = panel.chip.counts()
    console.write("b")
    assert panel.settled() == console.render(panel.blank(), "ab")
    assert 0 < (panel.chip.counts() - before).chip_bytes <= 8 * 4


def test_text_hides_the_console_and_one_command_brings_it_back(panel, console, ctl):
    console.write("login:")
    panel.expect(console.render(panel.blank(), "login:"))
    ctl("text 'Hello, world'")
    console.write(" root")
    assert panel.settled() == panel.text("Hello, world")
    ctl("console on")
    panel.expect(console.render(panel.blank(), "login: root"))


def test_a_small_font_gives_32_columns_by_10_rows(machine, panel, console, ctl):
    ctl("console on --font 4x6")
    assert machine.run("stty -F /dev/tty1 size").text.split() == ["10", "32"]
    text = "\n".join(["0123456789" * 3] * 10)
    console.write(text)
    expected = console.render(panel.blank(), text)
    assert expected.crop(116, 54, 4, 6).dots_on()
    panel.expect(expected)


def test_console_blanking_switches_the_glass_off(panel, console):
    console.write("login:")
    shown = console.render(panel.blank(), "login:")
    panel.expect(shown)
    console.file.ioctl(TIOCLINUX, BLANK_SCREEN)
    assert panel.settled() == panel.blank()
    console.file.ioctl(TIOCLINUX, UNBLANK_SCREEN)
    panel.expect(shown)


def test_console_blanking_leaves_a_programs_text(panel, console, control):
    console.write("login:")
    control.file.write(b"21.5 C")
    panel.expect(panel.text("21.5 C"))
    with panel.chip.record() as recording:
        console.file.ioctl(TIOCLINUX, BLANK_SCREEN)
        panel.settled()
        console.file.ioctl(TIOCLINUX, UNBLANK_SCREEN)
        panel.settled()
    assert [frame.glass for frame in recording.frames] == [panel.text("21.5 C")]
