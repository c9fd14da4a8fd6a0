# SPDX-License-Identifier: MIT
"""st7920-ctl shows the same thing through the module, spidev, GPIO lines and a simulated panel."""

import json

import pytest

from machine import TIMINGS, Board, Overlay, Picture, Wiring, serial, unifont

RESET = 20
PICTURE = Picture.noise(40, 21)
GLYPH = Picture.noise(16, 16, 1)
SCRIPT = """
    set -e
    $CTL clear
    $CTL glyph 2 /tmp/glyph.pbm
    $CTL text --glyph @=2 'Hi@中文 café'
    $CTL image --at 83,37 /tmp/picture.pbm
    $CTL cursor underline --row 3 --col 2
"""
SHOWN = (unifont.write(Picture.blank(128, 64), 0, 0, "Hi  中文 café").paste(GLYPH, 16, 0)
         .paste(PICTURE, 83, 37).paste(~Picture.blank(16, 1), 16, 63))

SPIDEV = Board(Overlay("st7920", "spidev"), panels=[Wiring(spi_bus=0, cs=8, reset=RESET)])
SERIAL_PINS = Board(panels=[Wiring(sclk=11, sid=10, cs=8, reset=RESET)])
PARALLEL = {"enable": 27, "rs": 26, "timing": TIMINGS["datasheet"]}
FOUR_PINS = Board(panels=[Wiring(data=(22, 23, 24, 25), **PARALLEL)])
EIGHT_PINS = Board(panels=[Wiring(data=(4, 5, 6, 16, 22, 23, 24, 25), rw=17, **PARALLEL)])

SPECS = {
    SPIDEV: "spidev:{spidev},reset={reset},chip={gpiochip}",
    SERIAL_PINS: "gpio:{gpiochip},sclk=11,sid=10,cs=8,reset={reset}",
    FOUR_PINS: "gpio:{gpiochip},data=22:23:24:25,e=27,rs=26",
    EIGHT_PINS: "gpio:{gpiochip},data=4:5:6:16:22:23:24:25,e=27,rs=26,rw=17",
}


def run_script(machine, tool):
    machine.write("/tmp/glyph.pbm", GLYPH.pbm())
    machine.write("/tmp/picture.pbm", PICTURE.pbm())
    # Every test has new chips, of which the tool must remember nothing.
    machine.run(f"rm -rf /run/st7920 /tmp/panel.sim; CTL='{tool}'; {SCRIPT}")


def screenshot(machine, tool):
    machine.run(f"{tool} screenshot /tmp/screenshot.pbm")
    return Picture.from_packed(128, machine.read("/tmp/screenshot.pbm")[-1024:])


def check_back_end(machine, panel, tool):
    run_script(machine, tool)
    assert panel.chip.glass() == SHOWN

    before = panel.chip.counts()
    with panel.chip.record() as recording:
        machine.run(f"{tool} text --row 1 More")
    expected = unifont.write(SHOWN, 1, 0, "More")
    assert panel.chip.glass() == screenshot(machine, tool) == expected

    # Nothing that was there went away, even briefly, but the cursor, which follows the writing.
    kept = SHOWN.paste(Picture.blank(16, 1), 16, 63)
    assert all(frame.glass & kept == kept for frame in recording.frames)
    assert (panel.chip.counts() - before).resets == 0
    assert len(recording.steps) < 50


@pytest.mark.parametrize("board", [serial(f"reset-gpio={RESET}", "repair-ms=0")])
def test_the_module(machine, panel):
    tool = machine.install_ctl()
    check_back_end(machine, panel, tool)
    status = json.loads(machine.run(f"{tool} status --json").text)
    assert status["counters"]["bytes"] == panel.chip.counts().chip_bytes


@pytest.mark.parametrize("libgpiod", [1, 2], ids="libgpiod{}".format)
@pytest.mark.parametrize("board", SPECS, ids=["spidev", "serial", "4-bit", "8-bit with rw"])
def test_without_the_module(machine, board, plugged, libgpiod):
    spec = SPECS[board].format(gpiochip=plugged.gpiochip(), reset=RESET,
                               spidev=board is SPIDEV and plugged.spidev())
    (panel,) = plugged.panels
    tool = f"{machine.install_ctl(libgpiod)} -d {spec}"
    if libgpiod >= machine.oldest_libgpiod():
        check_back_end(machine, panel, tool)
    else:
        refusal = machine.run(f"{tool} clear", check=False)
        assert refusal.status == 1 and "cannot claim line" in refusal.stderr
        assert panel.chip.counts().chip_bytes == 0


def test_a_simulated_panel(machine):
    tool = f"{machine.install_ctl()} -d sim:/tmp/panel.sim"
    run_script(machine, tool)
    assert screenshot(machine, tool) == SHOWN
