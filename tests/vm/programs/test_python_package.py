# SPDX-License-Identifier: MIT
"""The Python package on the module, spidev and GPIO lines. tests/cli has it on a sim: panel."""

import pytest

from machine import Board, Controllers, Overlay, Picture, Wiring, serial, unifont
from machine.python import install_python

MODULE = serial()
SPIDEV = Board(Overlay("st7920", "spidev"), panels=[Wiring(spi_bus=0, cs=8)])
PINS = Board(panels=[Wiring(sclk=11, sid=10, cs=8)])
NOISE = Picture.noise(128, 64)
PROGRAM = f"""
import sys, time, st7920
from PIL import Image
with st7920.Display(sys.argv[1]) as display:
    display.show(Image.frombytes("1", (128, 64), {NOISE.packed()!r}).convert("RGB"))
    display.text("Hi 中", row=1)
    display.rect((100, 40, 20, 9), fill=True)
    display.show()
    time.sleep(600)
"""
SHOWN = unifont.write(NOISE.paste(Picture.blank(48, 16), 0, 16), 1, 0, "Hi  中").paste(
    ~Picture.blank(20, 9), 100, 40)


@pytest.mark.parametrize("board", [MODULE, SPIDEV, PINS], ids=["module", "spidev", "gpio"])
def test_a_program_draws_and_its_panel_is_mended_while_it_sleeps(machine, board, plugged):
    install_python(machine)
    (panel,) = plugged.panels
    if board is MODULE:
        machine.load_driver()
    spec = (panel.text_node() if board is MODULE else f"spidev:{plugged.spidev()}"
            if board is SPIDEV else f"gpio:{plugged.gpiochip()},sclk=11,sid=10,cs=8")
    machine.write("/tmp/program.py", PROGRAM)
    machine.run(f"rm -rf /run/st7920; python3 /tmp/program.py {spec} >/tmp/output 2>&1 &")
    panel.expect(SHOWN, within=30)

    machine.sleep(1)
    panel.chip.corrupt("gdram")
    assert panel.chip.glass() != SHOWN
    panel.expect(SHOWN, within=10)
    assert machine.read("/tmp/output") == b""


@pytest.mark.parametrize("board", [Board(Overlay("st7920", "spidev"), panels=SPIDEV.panels,
                                         controllers=Controllers(fixed_hz=1_600_000))])
@pytest.mark.parametrize("first", [
    "display.text('Ho'); display.show()",
    "time.sleep(1)",  # found by the repair's thread
    "signal.alarm(1); display.marquee('Ho')",
])
def test_the_program_that_finds_a_bus_too_fast_is_told_once(machine, plugged, first):
    install_python(machine)
    (panel,) = plugged.panels
    machine.write("/tmp/program.py", f"""
import contextlib, signal, time, st7920
signal.signal(signal.SIGALRM, signal.default_int_handler)
with st7920.Display("spidev:{plugged.spidev()}") as display:
    with contextlib.suppress(KeyboardInterrupt):
        {first}
    display.clear()
    display.text("Hi")
    display.show()
""")
    machine.run("rm -rf /run/st7920")
    for warnings in (1, 0):
        told = machine.run("python3 -W always /tmp/program.py").stderr
        assert told.count("DisplayWarning") == told.count("runs faster than asked") == warnings
        assert bool(panel.chip.take_breaches()) == bool(warnings)
        assert panel.chip.glass() == panel.text("Hi")
