# SPDX-License-Identifier: MIT
"""st7920-ctl console on and off, beside another framebuffer."""

import struct

import pytest

from machine.paths import VM

FBIOGET_CON2FBMAP = 0x460f


@pytest.fixture
def hdmi(machine):
    """If it comes before the panel, it is fb0 and has the console."""
    machine.load(machine.kernel.build_module(VM / "screen")[0])
    # fbcon remembers where each terminal was sent.
    machine.is_spent = True


def screen_of(fb, terminal):
    mapping = bytearray(struct.pack("<2I", terminal, 0))
    fb.file.ioctl(FBIOGET_CON2FBMAP, mapping)
    return mapping[4]


def size_of(machine, terminal=1):
    return tuple(map(int, machine.run(f"stty -F /dev/tty{terminal} size").text.split()))


def font_of(machine):
    """The glyphs and their Unicode map."""
    machine.run("setfont -C /dev/tty1 -O /tmp/font.psf")
    return machine.read("/tmp/font.psf")


def test_the_other_screen_gets_its_font_back(machine, hdmi, panel, console, fb, ctl):
    machine.run("setfont -C /dev/tty1 -O /tmp/font.psf && setfont -C /dev/tty1 -h14 /tmp/font.psf")
    size, font = size_of(machine), font_of(machine)
    assert size == (768 // 14, 128)

    ctl("console on --font 5x8")
    ctl("console on --font 4x6")
    console.write("\033[2J\033[Hlogin:")
    panel.expect(console.render(panel.blank(), "login:"))
    assert (screen_of(fb, 1), size_of(machine)) == (1, (10, 32))

    assert ctl("console off").stderr == ""
    assert (screen_of(fb, 1), size_of(machine), font_of(machine)) == (0, size, font)


@pytest.mark.parametrize("options", ["", "--font 4x6"])
def test_a_console_that_began_on_the_panel_gets_the_other_screens_usual_font(machine, panel, hdmi,
                                                                             ctl, options):
    ctl(f"console on {options}")
    ctl("console off")
    assert size_of(machine) == (768 // 16, 128)


@pytest.mark.parametrize("options", ["", "--font 4x6", "--vt 2"])
def test_a_desktop_is_noticed_before_anything_changes(machine, hdmi, panel, console, fb, ctl,
                                                      options):
    ctl("text Hello")
    size = size_of(machine)
    console.stand_aside()
    result = ctl(f"console on {options}", check=False)
    assert result.status == 1 and "tty1 is in use by a desktop" in result.stderr
    assert (screen_of(fb, 1), screen_of(fb, 2), size_of(machine)) == (0, 0, size)
    assert panel.settled() == panel.text("Hello")


def as_user(machine, panel, words):
    machine.install_ctl()
    return machine.run(f"chmod a+rw {panel.text_node()} {panel.fb_node()}; "
                       f"su nobody -c '/usr/local/bin/st7920-ctl {words}'", check=False)


def test_a_user_who_cannot_open_the_terminal_is_kept_off_a_desktop_too(machine, hdmi, panel, fb):
    record = "/run/systemd/sessions/c1"
    machine.run(f"mkdir -p /run/systemd/sessions && mkfifo {record}.ref")
    for kind, status, screen in ("wayland", 1, 0), ("tty", 0, 1):
        machine.write(record, f"# This is private data.\nTYPE={kind}\nVTNR=1\n")
        assert (as_user(machine, panel, "console on").status, screen_of(fb, 1)) == (status, screen)


def test_a_font_that_a_user_could_not_give_back_is_kept_for_later(machine, hdmi, panel, ctl):
    size = size_of(machine)
    ctl("console on --font 4x6")
    assert "run this again with sudo" in as_user(machine, panel, "console off").stderr
    ctl("console on")
    ctl("console off")
    assert size_of(machine) == size


def test_the_panel_is_fb1_and_there_is_no_fb0(machine, hdmi, panel, console, ctl):
    machine.unload("hdmi")
    assert machine.glob("/dev/fb*") == ["/dev/fb1"]
    ctl("console on --font 4x6")
    console.write("\033[2J\033[Hlogin:")
    panel.expect(console.render(panel.blank(), "login:"))
    assert size_of(machine) == (10, 32)
