# SPDX-License-Identifier: MIT
"""What has to hold on SPI0, whether the module or st7920-ctl drives it."""

import re

from boards import CE0, CE1
from raspi import Function, Pins, Transfer


def check_pin_functions(machine, outputs=()):
    expected = dict.fromkeys((9, 10, 11), Function.ALT0)
    expected |= dict.fromkeys((CE0, CE1, *outputs), Function.OUTPUT)
    assert all(transfer.pins.in_use() == expected for transfer in machine.every(Transfer))


def check_chip_select(machine, cs):
    """The panel's is high for its messages and at no other time. The other stays high, and idle."""
    other = CE1 if cs == CE0 else CE0
    levels = {(each.pins.level(cs), each.pins.level(other)) for each in machine.every(Transfer)}
    assert levels == {(1, 1)}, "the levels of the panel's chip select and the other, in transfers"

    story = "".join("T" if isinstance(event, Transfer) else "_^"[event.level(cs) == 1]
                    for event in machine.events() if isinstance(event, (Pins, Transfer)))
    assert not re.search(r"(^|_)\^+_", story), "selected with nothing to send"
    assert machine.pins().level(cs) == 0, "left selected"


def check_transfer_lengths(machine):
    """A Pi 5 goes over to DMA above 64 bytes."""
    assert max(len(transfer.data) for transfer in machine.every(Transfer)) <= 64
