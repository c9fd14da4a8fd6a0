# SPDX-License-Identifier: MIT
"""Gives the judge the Pi's pins and transfers, in the form that the test bus does."""

import struct
from pathlib import Path
from typing import Any

from machine.judge import Judge

from .trace import Trace
from .wires import CLOCKS_PER_BYTE, Event, Function, Pins, Transfer, Wires

# struct testbus_event of bus/events.h
TESTBUS_PINS, TESTBUS_TRANSFER = 0, 2
PINS = struct.Struct("<QIIQQ")
TRANSFER = struct.Struct("<QIIIIIHH")
BOARD = SPI_BUS = 0

MOSI, SCLK = 10, 11


class FedJudge(Judge):
    """A judge that catches up with the trace before each question."""

    def __init__(self, program: Path, folder: Path, trace: Trace) -> None:
        super().__init__(program, folder, lambda: self.wires.quiet_since_ns)
        self.wires = Wires()
        self.events: list[Event] = []
        self._trace = trace
        self._fifo = folder / "bus-events"

    def ask(self, command: str, panel: str, **arguments: object) -> Any:
        self.catch_up()
        answer = super().ask(command, panel, **arguments)
        if command == "attach":
            self.events = []
            self._fifo.write_bytes(_encode(self.wires.pins))
        return answer

    def catch_up(self) -> None:
        if events := [event for access in self._trace.take() if (event := self.wires.take(access))]:
            self.events += events
            self._fifo.write_bytes(b"".join(map(_encode, events)))


def _encode(event: Event) -> bytes:
    if isinstance(event, Pins):
        return PINS.pack(event.time_ns, TESTBUS_PINS, BOARD, event.levels(), event.outputs())
    # The controller reaches the header only through pins that have been given to it.
    if isinstance(event, Transfer) and {*map(event.pins.function, (MOSI, SCLK))} == {Function.ALT0}:
        return TRANSFER.pack(event.time_ns, TESTBUS_TRANSFER, BOARD, SPI_BUS, event.hz,
                             len(event.data), CLOCKS_PER_BYTE, event.mode) + event.data
    return b""
