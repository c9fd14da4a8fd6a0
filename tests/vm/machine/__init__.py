# SPDX-License-Identifier: MIT
"""The test machine: a real arm64 kernel under QEMU, whose buses lead to modelled panels.

    board = serial("width=192")
    with Machine("6.12", [board]) as machine:
        (panel,) = machine.plug(board).panels
        machine.load_driver()
        panel.open_fb().draw(panel.noise())
        panel.expect(panel.noise())
"""

from .agent import Crash, Failure, Hang
from .board import TIMINGS, Board, Controllers, Timing, Wiring, parallel, serial
from .machine import Machine, PluggedBoard
from .overlay import Overlay, Source
from .panel import Panel
from .picture import Picture
from .qemu import Processor

__all__ = [
    "TIMINGS",
    "Board",
    "Controllers",
    "Crash",
    "Failure",
    "Hang",
    "Machine",
    "Overlay",
    "Panel",
    "Picture",
    "PluggedBoard",
    "Processor",
    "Source",
    "Timing",
    "Wiring",
    "parallel",
    "serial",
]
