# SPDX-License-Identifier: MIT
"""What a stretch of the guest's time costs, on the bus and on the whole processor."""

import struct
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass

from machine import Panel
from machine.guest import File

PERF_EVENT_OPEN = 241
# A struct perf_event_attr for PERF_COUNT_HW_INSTRUCTIONS
COUNT_INSTRUCTIONS = struct.pack("<IIQ112x", 0, 128, 1)
EVERY_PROCESS, FIRST_CPU, NO_GROUP = -1, 0, -1


@dataclass
class Cost:
    chip_bytes: int = 0
    transfers: int = 0
    wake_ups: int = 0
    cpu_ns: int = 0


@contextmanager
def metered(panel: Panel) -> Iterator[Cost]:
    """The cost is filled in when the block ends."""
    guest = panel.guest
    cost = Cost()
    with File(guest, guest.call(PERF_EVENT_OPEN, COUNT_INSTRUCTIONS, EVERY_PROCESS, FIRST_CPU,
                                NO_GROUP, 0)) as counter:
        counts, wake_ups = panel.chip.counts(), _wake_ups(panel)
        instructions = int.from_bytes(counter.read(8), "little")
        yield cost
        # The guest's clock gives an instruction 1 ns.
        cost.cpu_ns = int.from_bytes(counter.read(8), "little") - instructions
        cost.wake_ups = _wake_ups(panel) - wake_ups
    counts = panel.chip.counts() - counts
    cost.chip_bytes, cost.transfers = counts.chip_bytes, counts.transfers


def _wake_ups(panel: Panel) -> int:
    """How often the scheduler has given the processor to a thread."""
    lines = panel.guest.read_text("/proc/schedstat").splitlines()
    return sum(int(line.split()[-1]) for line in lines if line.startswith("cpu"))
