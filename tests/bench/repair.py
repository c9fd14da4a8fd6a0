# SPDX-License-Identifier: MIT
"""What the background repair costs a healthy panel."""

import statistics
from contextlib import closing
from dataclasses import dataclass
from random import Random

from machine import Panel

import workloads
from latency import SEED, WINDOW_SECONDS, take_samples
from meter import Cost, metered

# A pause longer than this separates two slices.
PAUSE_NS = 10_000_000
# How long before a slice's first chip byte the client calls: from early enough to go first, to
# late enough to wait for all of it.
LEADS_NS = (250_000, 200_000, 150_000, 120_000, 90_000, 50_000)


@dataclass(frozen=True)
class Repair:
    period_ns: int
    cost: Cost  # of one period
    bus_ns: int
    glass_changes: int
    worst_delay_ns: int
    collisions: int
    blanked_bytes: int


def measure_repair(panel: Panel) -> Repair:
    guest = panel.guest
    control, fb = panel.open_control(), panel.open_fb()
    period_ms = control.modes().repair_ms
    fb.draw(panel.noise())
    control.sync()

    panel.chip.watch()
    bus_ns = control.status().bus_ns
    with metered(panel) as cost:
        guest.sleep(period_ms / 1000)
    bus_ns = control.status().bus_ns - bus_ns
    glass_changes = panel.chip.history().changes

    fb.blank(True)
    control.sync()
    with metered(panel) as blanked:
        guest.sleep(period_ms / 1000)
    fb.blank(False)

    delays = [delay for workload in (workloads.PIXEL, workloads.TEXT_CELL)
              for delay in _delays_ns(panel, workload, period_ms)]
    return Repair(period_ms * 10**6, cost, bus_ns, glass_changes, max(delays), len(delays),
                  blanked.chip_bytes)


def _delays_ns(panel: Panel, workload: workloads.Workload, period_ms: int) -> list[int]:
    """Aims an update at every slice of a round, from each lead."""
    guest = panel.guest
    panel.open_control().set_modes(repair_ms=0)
    alone_ns = statistics.median_low(sample.time_ns or 0
                                     for sample in take_samples(panel, workload, 5))
    panel.open_control().set_modes(repair_ms=period_ms)

    delays = []
    with closing(workload.updates(panel, Random(SEED))) as updates:
        next(updates).call()
        guest.sleep(WINDOW_SECONDS)
        slice_ns, interval_ns = _find_slices(panel, period_ms)
        for lead_ns in LEADS_NS:
            for _ in range(period_ms * 10**6 // interval_ns):
                update = next(updates)
                slice_ns += interval_ns
                guest.sleep((slice_ns - lead_ns - guest.now_ns()) / 1e9)
                panel.chip.watch(update.glass)
                update.call()
                called_ns = guest.agent.last.began_ns
                panel.expect(update.glass)
                delays.append((panel.chip.history().matched_at_ns or 0) - called_ns - alone_ns)
    guest.close_handles()
    return delays


def _find_slices(panel: Panel, period_ms: int) -> tuple[int, int]:
    """When the latest slice began, and the time from one to the next."""
    with panel.chip.record() as recording:
        panel.guest.sleep(period_ms / 1000)
    times = [step.time_ns for step in recording.steps]
    starts = [time for before, time in zip(times, times[1:]) if time - before > PAUSE_NS]
    # Slices are due on timer ticks, which are whole milliseconds apart. Those of hidden lines
    # send nothing.
    interval_ns = round(statistics.median_low(b - a for a, b in zip(starts, starts[1:])), -6)
    now_ns = panel.guest.now_ns()
    return now_ns - (now_ns - starts[-1]) % interval_ns, interval_ns
