# SPDX-License-Identifier: MIT
"""The results as Markdown tables, which also read well in a terminal."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from statistics import median_high as median

import animation
import dialogs
import from_python
from latency import Sample
from meter import Cost
from repair import Repair

NO_BYTES = 0.0
REPAIR_BUS_PERCENT = 1.5
REPAIR_DELAY_MS = 2
PYTHON_DELAY_MS = 1
PYTHON_SHARE_OF_WIRE = 0.9
CLICK_DELAY_MS = 5


@dataclass
class Row:
    """One workload. Mainline has no repair, so one list of its samples says it all."""

    name: str
    target_ms: float | None
    most_transfers: int | None
    shipped: list[Sample]
    without_repair: list[Sample]
    mainline: list[Sample] = field(default_factory=list)

    def verdict(self) -> str:
        if self.target_ms is None:
            return ""
        if self.target_ms == NO_BYTES:
            met = not any(sample.cost.chip_bytes for sample in self.without_repair)
            return f"no bytes: {_met(met)}"
        target_ns, shipped = self.target_ms * 1e6, _times(self.shipped)
        if not all(sample.right for sample in self.shipped + self.without_repair):
            return f"{self.target_ms:g}: {_met(False)}"
        met = max(median(shipped), *_times(self.without_repair)) <= target_ns
        target = f"{self.target_ms:g}"
        if self.most_transfers:
            met &= all(each.cost.transfers <= self.most_transfers for each in self.without_repair)
            target += f" in {self.most_transfers}"
        repair = ", but for repair" if met and max(shipped) > target_ns else ""
        return f"{target}: {_met(met)}{repair}"


def print_updates(title: str, rows: Iterable[Row]) -> None:
    lines = []
    for row in rows:
        lines.append([row.name, *_figures(row.shipped, row.without_repair, row.without_repair),
                      row.verdict(), _ratio(_times(row.mainline), _times(row.shipped))])
        if row.mainline:
            lines.append(["- mainline", *_figures(row.mainline, [], row.mainline), "", ""])
    _print_table(title, ["Work", "Median", "Worst", "No repair", "Bytes", "Transfers", "Wake-ups",
                         "CPU", "Glass", "Breaches", "x floor", "Target", "x faster"], lines)


def print_animations(results: dict[str, animation.Animation]) -> None:
    seconds = animation.SECONDS
    _print_table(
        f"Random frames written {animation.FRAMES_A_SECOND} times a second; counts are a second's",
        ["Driver", "Frames shown", "Age", "Worst", "Text", "Worst", "Bytes", "Transfers",
         "Wake-ups", "CPU", "Glass", "Breaches"],
        [[name, f"{result.frames_shown / seconds:.1f}", *_spread(result.ages_ns, 0),
          *_spread(result.text_ns, 0), str(result.cost.chip_bytes // seconds),
          str(result.cost.transfers // seconds), str(result.cost.wake_ups // seconds),
          _ms(result.cost.cpu_ns / seconds, 0), _glass(result.right), str(len(result.breaches))]
         for name, result in results.items()])


def print_repair(repair: Repair) -> None:
    bus_percent = 100 * repair.bus_ns / repair.period_ns
    seconds = repair.period_ns / 1e9
    _print_table("Background repair, SPI at standard", ["Figure", "Measured", "Target"], [
        ["Share of the bus", f"{bus_percent:.2f}%",
         f"{REPAIR_BUS_PERCENT}%: {_met(bus_percent <= REPAIR_BUS_PERCENT)}"],
        [f"Worst delay to {repair.collisions} updates aimed at it", _ms(repair.worst_delay_ns),
         f"{REPAIR_DELAY_MS}: {_met(repair.worst_delay_ns <= REPAIR_DELAY_MS * 1e6)}"],
        ["Changes of a healthy glass", str(repair.glass_changes),
         f"none: {_met(not repair.glass_changes)}"],
        ["Bytes while blanked", str(repair.blanked_bytes),
         f"none: {_met(not repair.blanked_bytes)}"],
        ["Bytes a second", f"{repair.cost.chip_bytes / seconds:.0f}", ""],
        ["Wake-ups a second, whole system", f"{repair.cost.wake_ups / seconds:.0f}", ""],
        ["CPU a second, whole system", _ms(repair.cost.cpu_ns / seconds), ""],
    ])


def print_python(digits: dict[str, list[Sample]], rates: dict[str, tuple[float, float]]) -> None:
    times = {way: median(_times(samples) or [0]) for way, samples in digits.items()}
    cpu = {way: median(each.cost.cpu_ns for each in samples) for way, samples in digits.items()}
    lines = []
    for way, name in from_python.NAMES.items():
        rate, wire = rates[way]
        delay = times[way] - times[from_python.BARE]
        met = (delay <= PYTHON_DELAY_MS * 1e6 and rate >= PYTHON_SHARE_OF_WIRE * wire
               and times[way] < times[from_python.LUMA] and cpu[way] < cpu[from_python.LUMA])
        # luma writes a frame in pieces, so the module does not count whole ones.
        streamed = ["", ""] if way == from_python.LUMA else [f"{rate:.1f}", f"{rate / wire:.0%}"]
        lines.append([name, *_spread(_times(digits[way])), _ms(delay), _ms(cpu[way]), *streamed,
                      _met(met) if way in (from_python.OURS, from_python.OURS_RGB) else ""])
    _print_table("Pillow frames from Python, on SPI at standard with repair off",
                 ["Way", "One digit", "Worst", "After the ioctl", "CPU", "Full frames a second",
                  "Of the wire's rate", "Targets"], lines)


def print_dialogs(clicks: dict[str, list[dialogs.Click]], fast: dialogs.FastTurn, idle: Cost,
                  waiting: Cost) -> None:
    lines = []
    for name, each in clicks.items():
        delays = [click.time_ns - click.wire_ns for click in each]
        lines.append([name, *_spread([click.time_ns for click in each]), *_spread(delays),
                      f"{CLICK_DELAY_MS}: {_met(max(delays) <= CLICK_DELAY_MS * 1e6)}"])
    _print_table("A click of the knob, on Linux 6.12 and SPI at standard with repair off",
                 ["Dialog", "Median", "Worst", "Beyond the wire", "Worst", "Target"], lines)
    print(f"\nOf {dialogs.FAST_CLICKS} clicks at {dialogs.FAST_CLICKS_A_SECOND} a second, "
          f"{fast.counted} counted: {_met(fast.counted == dialogs.FAST_CLICKS)}. The picture was "
          f"right {_ms(fast.lag_ns)} ms after the last.\n"
          f"In {dialogs.WAITING_SECONDS} s the whole system used {_ms(waiting.cpu_ns)} ms of CPU "
          f"with a menu waiting, and {_ms(idle.cpu_ns)} ms without.")


def _figures(timed: list[Sample], without_repair: list[Sample], costed: list[Sample]) -> list[str]:
    costs = [sample.cost for sample in costed]
    samples = timed + without_repair
    return [*_spread(_times(timed)), _spread(_times(without_repair))[0],
            str(median(cost.chip_bytes for cost in costs)),
            str(median(cost.transfers for cost in costs)),
            str(median(cost.wake_ups for cost in costs)),
            _ms(median(cost.cpu_ns for cost in costs)),
            _glass(all(sample.right for sample in samples)),
            str(sum(len(sample.breaches) for sample in samples)),
            _ratio(_times(timed), [sample.floor_ns for sample in timed])]


def _times(samples: Iterable[Sample]) -> list[int]:
    return [sample.time_ns for sample in samples if sample.time_ns is not None]


def _ms(ns: float, decimals: int = 2) -> str:
    return f"{ns / 1e6:.{decimals}f}"


def _spread(times_ns: list[int], decimals: int = 2) -> list[str]:
    if not times_ns:
        return ["", ""]
    return [_ms(median(times_ns), decimals), _ms(max(times_ns), decimals)]


def _ratio(above: list[int], below: list[int]) -> str:
    if not above or not any(below):
        return ""
    ratio = median(above) / median(below)
    return f"{ratio:.{2 if ratio < 10 else 0}f}"


def _met(met: bool) -> str:
    return "met" if met else "MISSED"


def _glass(right: bool) -> str:
    return "right" if right else "garbled"


def _print_table(title: str, heading: Sequence[str], lines: Sequence[Sequence[str]]) -> None:
    """Leaves out the columns that are empty."""
    columns = [column for column in zip(heading, *lines, strict=True) if any(column[1:])]
    padded = []
    for index, (head, *cells) in enumerate(columns):
        width = max(map(len, (head, *cells)))
        pad, rule = (str.rjust, "-" * (width - 1) + ":") if index else (str.ljust, "-" * width)
        padded.append([pad(head, width), rule, *(pad(cell, width) for cell in cells)])
    print(f"\n### {title}\n")
    for line in zip(*padded):
        print("|", " | ".join(line), "|")
