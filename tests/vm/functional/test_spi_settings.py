# SPDX-License-Identifier: MIT
"""The overlay's speed and mode3 reach the wire, through the module and through spidev."""

import json

import pytest

from machine import TIMINGS, Board, Overlay, Source, Wiring, serial

SPI_IOC_WR_MODE = 0x40016b01
PANELS = [Wiring(spi_bus=0, cs=8, timing=TIMINGS["fast"])]
# The board's own node, whose spi-max-frequency is the controller's limit
STOCK = Board(Source('&spi0 { status = "okay"; };'), panels=[Wiring(spi_bus=0)])


def spidev(*parameters):
    return Board(Overlay("st7920", "spidev", *parameters), panels=PANELS)


@pytest.fixture(autouse=True)
def nothing_remembered(machine):
    machine.run("rm -rf /run/st7920")


@pytest.mark.parametrize("board, words, ceiling, highest", [
    (spidev("speed=250000"), "", 250_000, 250_000),
    (spidev("speed=250000"), ",speed=500000", 500_000, 500_000),
    (spidev("speed=250000"), ",speed=100000", 100_000, 100_000),
    (spidev("speed=2500000"), "", 1_666_667, 600_000),
    (STOCK, "", 800_000, 600_000),
])
def test_the_ceiling_on_spidev(plugged, ctl, words, ceiling, highest):
    (panel,) = plugged.panels
    device = f"-d spidev:{plugged.spidev()}{words}"
    with panel.chip.record() as recording:
        ctl(f"{device} text Hi")
    assert panel.chip.glass() == panel.text("Hi")
    assert recording.highest_hz <= ceiling
    assert recording.highest_hz == pytest.approx(highest, rel=0.01)
    assert json.loads(ctl(f"{device} status --json").text)["panel"]["max_hz"] == ceiling


@pytest.mark.parametrize("board, mode", [(serial(), 0), (serial("mode3"), 3)])
def test_the_modules_spi_mode(plugged, panel, fb, mode):
    fb.draw(panel.noise())
    panel.expect(panel.noise())
    assert plugged.get("spi_mode") == mode


@pytest.mark.parametrize("board, mode", [(spidev(), 0), (spidev("mode3"), 3)])
def test_spidevs_mode_is_the_overlays_whatever_another_program_left(machine, plugged, ctl, mode):
    (panel,) = plugged.panels
    for left in range(4):
        with machine.open(plugged.spidev()) as device:
            device.ioctl(SPI_IOC_WR_MODE, bytes([left]))
        ctl(f"-d spidev:{plugged.spidev()} text {left}")
        assert (panel.chip.glass(), plugged.get("spi_mode")) == (panel.text(str(left)), mode)


@pytest.mark.parametrize("board, mode", [(spidev(), 0), (spidev("mode3"), 3)])
def test_spidevs_mode_with_the_device_tree_hidden(machine, plugged, ctl, mode):
    (panel,) = plugged.panels
    machine.run("mount -t tmpfs hidden /sys/firmware")
    ctl(f"-d spidev:{plugged.spidev()} text Hi")
    machine.run("umount /sys/firmware")
    assert (panel.chip.glass(), plugged.get("spi_mode")) == (panel.text("Hi"), mode)
