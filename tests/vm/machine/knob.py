# SPDX-License-Identifier: MIT
"""A knob's contacts on the test bus's pins, for the kernel's own drivers to read."""

import provision

from .machine import Machine, PluggedBoard

KERNEL = "6.12"


def load_drivers(machine: Machine) -> None:
    """For a knob, a beeper and an MCP23017, on KERNEL or another build of it."""
    machine.load_stock("evdev", "gpio_keys")
    for module in provision.accessory_drivers(machine.kernel.name):
        machine.load(module)


class Knob:
    def __init__(self, machine: Machine, board: PluggedBoard, a: int = 23, b: int = 24,
                 button: int = 25) -> None:
        self._machine, self._board = machine, board
        self.a, self.b, self.button = 1 << a, 1 << b, 1 << button

    def close(self, *states: int, each: float = 0.05) -> None:
        """Grounds those contacts, one state after another."""
        for state in states:
            self._board.set(grounded=state)
            self._machine.sleep(each)

    def turn(self, clicks: int, a_second: float = 5) -> None:
        first, second = (self.a, self.b) if clicks > 0 else (self.b, self.a)
        self.close(*(first, first | second, second, 0) * abs(clicks), each=0.25 / a_second)

    def press(self, seconds: float = 0.1) -> None:
        self.close(self.button, each=seconds)
        self.close(0)
