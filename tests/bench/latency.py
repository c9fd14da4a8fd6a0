# SPDX-License-Identifier: MIT
"""Times updates, from the client's call until the model's glass is right."""

from contextlib import closing, nullcontext
from dataclasses import dataclass
from random import Random

from machine import Panel

from meter import Cost, metered
from workloads import Update, Workload

SEED = 7920
# Longer than the slowest update.
WINDOW_SECONDS = 0.2
# The time from one slice of the repair to the next, which is also many timer ticks.
PHASE_SECONDS = 0.096


@dataclass(frozen=True)
class Sample:
    time_ns: int | None
    floor_ns: int
    cost: Cost
    right: bool
    breaches: list[str]


def take_samples(panel: Panel, workload: Workload, count: int, trace: bool = False) -> list[Sample]:
    """Every call makes the same updates.

    An update that garbles the glass or leaves it as it was has no time, unless `trace` is given:
    then it lasts until its last chip byte. Tracing is slow on the host.
    """
    phases = Random(SEED)
    samples = []
    with closing(workload.updates(panel, Random(SEED))) as updates:
        for _ in range(count):
            panel.guest.sleep(phases.uniform(0, PHASE_SECONDS))
            samples.append(_take_sample(panel, next(updates), trace))
    panel.guest.close_handles()
    return samples


def _take_sample(panel: Panel, update: Update, trace: bool) -> Sample:
    chip = panel.chip
    chip.watch(update.glass)
    with chip.record() if trace else nullcontext() as recording, metered(panel) as cost:
        update.call()
        called_ns = panel.guest.agent.last.began_ns
        panel.guest.sleep(WINDOW_SECONDS - (panel.guest.now_ns() - called_ns) / 1e9)

    right = chip.glass() == update.glass
    done_ns = chip.history().changed_at_ns if right else None
    if done_ns is None and recording and recording.steps:
        done_ns = recording.steps[-1].time_ns
    return Sample(None if done_ns is None else done_ns - called_ns, update.floor_ns, cost, right,
                  chip.take_breaches())
