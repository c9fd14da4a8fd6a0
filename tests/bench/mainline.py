# SPDX-License-Identifier: MIT
"""Gives mainline Linux's driver the benefit of the doubt.

It starts the chip with one Function Set that changes both RE and G, and sends Clear in the
extended set. The model reads the datasheet strictly, and would show none of its pictures. A real
chip may well forgive that, so the benchmark finishes the initialisation through spidev on the
bus's other chip select, and counts only the breaches in updates.
"""

import struct

from machine import Board, Overlay, PluggedBoard, Wiring
from machine.guest import Guest

KERNEL = "newest"
HZ = 600_000
SPI_IOC_WR_MAX_SPEED_HZ = 0x40046b04
SYNC = 0xf8
BASIC_SET, CLEAR, DISPLAY_ON, EXTENDED_SET, GRAPHICS_ON = 0x30, 0x01, 0x0c, 0x34, 0x36
# The panel's chip select is tied high, so that it hears spidev too.
BOARD = Board(Overlay("st7920", f"speed={HZ}"), panels=[Wiring(spi_bus=0, node="spi0/display@0")])


def finish_initialisation(guest: Guest, plugged: PluggedBoard) -> None:
    guest.sleep(1)
    with guest.open(plugged.spidev(chip_select=1)) as spidev:
        spidev.ioctl(SPI_IOC_WR_MAX_SPEED_HZ, struct.pack("<I", HZ))
        for byte in (BASIC_SET, BASIC_SET, CLEAR, DISPLAY_ON, EXTENDED_SET, GRAPHICS_ON):
            spidev.write(bytes([SYNC, byte & 0xf0, byte << 4 & 0xf0]))
            guest.sleep(0.01)
    plugged.panels[0].chip.take_breaches()
