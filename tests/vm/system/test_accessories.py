# SPDX-License-Identifier: MIT
"""A printer's controls and the I2C backpack, through the kernel's own drivers for them."""

import re

import pytest

from machine import Board, Overlay, serial
from machine.board import TIMINGS, Wiring
from machine.knob import Knob, load_drivers
from machine.paths import REPOSITORY

BEEPER = 1 << 22
PRINTER_DISPLAY = serial("knob", "beeper")

# The backpack's traces: port A is the test bus's lines 32 to 39, and port B is 40 to 47.
BACKPACK = Board(Overlay("st7920-mcp23017", "addr=0x27"), panels=[Wiring(
    timing=TIMINGS["datasheet"], backlight=33, reset=34, enable=37, rw=38, rs=39,
    data=tuple(range(40, 48)), node="st7920-i2c@27")])


@pytest.fixture
def plugged(machine, udevadm, board):
    # pwm-gpio leaves its chip behind when its device goes, so the board cannot come back.
    machine.is_spent = board == PRINTER_DISPLAY
    load_drivers(machine)
    return machine.plug(board)


def as_member_of(group):
    return f"/usr/bin/setpriv --reuid 1000 --regid 1000 --groups {group}"


@pytest.mark.parametrize("board", [PRINTER_DISPLAY])
def test_they_serve_whoever_may_use_the_panel(machine, udevadm, plugged, panel, ctl):
    def tones(command):
        """In periods of the tone. None may go on afterwards."""
        plugged.set(counted=BEEPER, rises=0)
        machine.run(command)
        machine.sleep(0.5)
        assert re.search(r"st7920-tone\S* *\) out lo", machine.read_text("/sys/kernel/debug/gpio"))
        return plugged.get("rises")

    udevadm("settle")
    one_beep = pytest.approx(200, abs=5)
    user = as_member_of("video")
    manual = (REPOSITORY / "Documentation/printer-displays.md").read_text()
    (stock_beep,) = re.findall(r"^beep .*-f 2000 -l 100.*", manual, re.M)
    assert tones(f"{as_member_of('input')} {stock_beep}") == one_beep
    assert tones(f"{user} st7920-ctl beep") == one_beep
    assert tones(f"{user} st7920-ctl alert --beep --for 0.2 Hi") == one_beep
    assert "video" in machine.run(f"{as_member_of('input')} st7920-ctl beep", check=False).stderr
    machine.run(f"! {as_member_of('nogroup')} sh -c ': </dev/st7920/knob'")

    rises = plugged.file_of("rises")
    assert tones(f"setsid st7920-ctl beep & until [ $(cat {rises}) != 0 ]; do usleep 5000; done\n"
                 "kill -KILL -$!") == one_beep

    machine.run(f"{user} st7920-ctl front st7920-ctl menu a b </dev/null >/tmp/answer 2>&1 &")
    machine.sleep(2)
    knob = Knob(machine, plugged)
    knob.turn(1)
    knob.press()
    machine.sleep(1)
    assert machine.read_text("/tmp/answer") == "b"


@pytest.mark.parametrize("board", [BACKPACK])
def test_a_panel_behind_the_backpack(machine, panel, fb, ctl):
    assert re.search(r"psb-hog *\) out hi", machine.read_text("/sys/kernel/debug/gpio"))
    fb.draw(panel.noise())
    panel.expect(panel.noise(), within=10)
    ctl("text Hello")
    panel.expect(panel.text("Hello"), within=10)
    for word in ("off", "on"):
        ctl(f"backlight {word}")
        assert bool(panel.chip.look().backlight) == (word == "on")
