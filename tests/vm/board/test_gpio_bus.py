# SPDX-License-Identifier: MIT
"""The module's parallel bus on pinctrl-bcm2835."""

import re

import pytest

from boards import PARALLEL_BOARDS
from raspi import Function, LevelRead, Pins

pytestmark = pytest.mark.parametrize("board", PARALLEL_BOARDS)


def test_only_the_wired_pins_are_taken_and_they_are_outputs(machine, panel):
    wiring = panel.chip.wiring
    wired = dict.fromkeys((*wiring.data, wiring.enable, wiring.rs), Function.OUTPUT)
    strobes = [pins for pins in machine.every(Pins) if pins.level(wiring.enable)]
    assert strobes and all(pins.in_use() == wired for pins in strobes)

    machine.unload_driver()
    assert not machine.pins().level(wiring.enable)


def test_a_level_is_read_back_while_e_is_high(machine, panel, fb):
    """Where writes are posted, only a read makes sure that E has risen before its time is taken."""
    fb.draw(panel.noise())
    panel.expect(panel.noise())
    enable = panel.chip.wiring.enable
    story = "".join("R" if isinstance(event, LevelRead) else "_^"[event.level(enable) == 1]
                    for event in machine.events())
    pulses = re.findall(r"\^[^_]*_", story)
    assert len(pulses) == panel.chip.counts().transfers > 0
    assert sum("R" not in pulse for pulse in pulses) == 0, f"of {len(pulses)} pulses"
