# SPDX-License-Identifier: MIT
"""Faults that pass, for panels on the module and on spidev alike."""

import os
from collections.abc import Iterator, Sequence
from contextlib import contextmanager

from .board import Board, Wiring
from .machine import Machine, PluggedBoard
from .overlay import Overlay

# The SPI core says the last three itself, for every message that fails.
COMPLAINTS = ("cannot update the panel|st7920.*callbacks suppressed|"
              "SPI transfer failed|failed to transfer one message|noqueue transfer failed")
# Each has two panels, on SPI0 and SPI1.
ON_THE_MODULE = Board(Overlay("st7920"), Overlay("st7920", "spi1-0"))
ON_SPIDEV = Board(Overlay("st7920", "spidev"), Overlay("st7920", "spi1-0", "spidev"),
                  panels=[Wiring(spi_bus=0, cs=8, node="spi0/@0"),
                          Wiring(spi_bus=1, cs=18, node="spi1/@0")])


class Faults:
    """Gets one of those boards ready. `specs` names its panels for the tool."""

    def __init__(self, machine: Machine, board: Board, plugged: PluggedBoard) -> None:
        self.machine, self.plugged, self.panels = machine, plugged, plugged.panels
        self.driver = "st7920" if board == ON_THE_MODULE else "spidev"
        machine.excuse(COMPLAINTS)
        machine.install_ctl()
        machine.run("rm -rf /run/st7920")
        if board == ON_THE_MODULE:
            machine.load_driver()
            self.specs = [panel.text_node() for panel in self.panels]
        else:
            self.specs = [f"spidev:{plugged.spidev(bus)}" for bus in (0, 1)]

    def start(self, command: str, log: str = "/tmp/told") -> int:
        """Returns the process id of the last command in a pipe."""
        return int(self.machine.run(f"{command} >/dev/null 2>{log} & echo $!").text)

    def state_of(self, process: int) -> str:
        """Such as "S" for asleep, "T" for stopped, or "Z" for ended."""
        if not self.machine.glob(f"/proc/{process}"):
            return "Z"
        return self.machine.read_text(f"/proc/{process}/stat").rpartition(") ")[2][0]

    @contextmanager
    def failing_bus(self) -> Iterator[None]:
        self.plugged.set(failing=1)
        yield
        self.plugged.set(failing=0)

    @contextmanager
    def unbound(self, order: Sequence[int] = (1, 0)) -> Iterator[None]:
        """By default they come back the other way round, and so with each other's number."""
        folder = f"/sys/bus/spi/drivers/{self.driver}"
        names = [os.path.basename(panel.device()) for panel in self.panels]
        for name in names:
            self.machine.write(f"{folder}/unbind", name)
        yield
        for index in order:
            self.machine.write(f"{folder}/bind", names[index])

    def forgive(self) -> None:
        """Transfers that are cut short leave half a byte, and the modes in doubt."""
        for panel in self.panels:
            kinds = {breach.split(": ")[1] for breach in panel.chip.take_breaches()}
            if not kinds <= {"framing", "lone_byte", "bad_address", "function_set",
                             "unknown_behaviour"}:
                raise AssertionError(f"a fault does not excuse all of {kinds}")
