# SPDX-License-Identifier: MIT
"""st7920-ctl on the Pi's spidev and GPIO lines. The tool is built for arm64 only."""

import pytest

from boards import CE0, CE1, FOUR_BIT, RESET, long, on_spi0
from checks import check_chip_select, check_pin_functions, check_transfer_lengths
from machine import TIMINGS, Board, Overlay
from raspi import Pins

SPIDEV = on_spi0(Overlay("st7920", "spidev"))
SPIDEV_1 = on_spi0(Overlay("st7920", "spi0-1", "spidev"), cs=CE1)
WITH_RESET = on_spi0(*SPIDEV.overlays, reset=RESET)
# The overlay is of no use to it, but saves a boot.
GPIO_LINES = Board(*SPIDEV.overlays, panels=FOUR_BIT.panels)
SPECS = {CE0: "spidev:/dev/spidev0.0", CE1: "spidev:/dev/spidev0.1"}


def draw(machine, ctl, panel, spec):
    # Every test has a new chip, of which the tool must remember nothing.
    machine.run("rm -rf /run/st7920")
    machine.write("/tmp/picture.pbm", panel.noise().pbm())
    ctl(f"-d {spec} image /tmp/picture.pbm")
    assert panel.chip.glass() == panel.noise()
    ctl(f"-d {spec} clear")
    ctl(f"-d {spec} text --row 1 'Raspberry Pi'")
    assert panel.chip.glass() == panel.text("Raspberry Pi", row=1)


@pytest.mark.parametrize("board", [SPIDEV, long(SPIDEV_1)])
def test_a_picture_and_text_over_spidev(machine, plugged, ctl):
    (panel,) = plugged.panels
    draw(machine, ctl, panel, SPECS[panel.chip.wiring.cs])
    check_pin_functions(machine)
    check_chip_select(machine, panel.chip.wiring.cs)


@pytest.mark.parametrize("board", [SPIDEV])
def test_a_slower_panel_objects_to_spidev(machine, plugged, ctl):
    (panel,) = plugged.panels
    panel.chip.set_timing(TIMINGS["datasheet"])
    draw(machine, ctl, panel, SPECS[CE0])
    assert {breach.split(": ")[1] for breach in panel.chip.take_breaches()} == {"too_fast"}


@pytest.mark.parametrize("board", [SPIDEV])
def test_no_transfer_over_spidev_is_longer_than_64_bytes(machine, plugged, ctl):
    draw(machine, ctl, plugged.panels[0], SPECS[CE0])
    check_transfer_lengths(machine)


@pytest.mark.parametrize("board", [WITH_RESET])
def test_reset_stays_high_between_commands(machine, plugged, ctl):
    """A released line becomes an input, and most of the header is pulled down."""
    (panel,) = plugged.panels
    spec = f"{SPECS[CE0]},reset={RESET}"
    draw(machine, ctl, panel, spec)
    machine.judge.events.clear()
    ctl(f"-d {spec} text More")
    assert {pins.levels() >> RESET & 1 for pins in machine.every(Pins)} == {1}
    assert panel.chip.glass() == panel.text("More") ^ panel.text("Raspberry Pi", row=1)


@pytest.mark.parametrize("board", [GPIO_LINES], ids=["4-bit"])
def test_a_picture_and_text_over_gpio_lines(machine, plugged, ctl):
    (chip,) = machine.glob("/sys/bus/platform/devices/*200000.gpio/gpiochip*")
    spec = f"gpio:/dev/{chip.rpartition('/')[2]},data=22:23:24:25,e=27,rs=26"
    draw(machine, ctl, plugged.panels[0], spec)
