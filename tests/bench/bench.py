#!/usr/bin/python3
# SPDX-License-Identifier: MIT
"""Measures the driver on the test machine, beside mainline Linux's where the kernel has one.

A missed target is marked. Only a run that breaks, or a wrong glass or a breach by this project's
code, is a failure.
"""

import argparse
import json
import sys
from collections.abc import Iterator
from contextlib import closing, contextmanager
from dataclasses import asdict, dataclass

import provision
from machine import (Board, Controllers, Machine, Overlay, Panel, PluggedBoard, Wiring, parallel,
                     serial)
from machine.knob import KERNEL as KNOB_KERNEL
from machine.knob import Knob, load_drivers
from machine.python import install_python

import dialogs
import from_python
import front_panel
import mainline
import report
import workloads as work
from animation import Animation, animate
from latency import Sample, take_samples
from repair import measure_repair
from report import NO_BYTES, Row

# spi-bcm2835 idles for a clock after each byte. What its interrupt costs is a guess.
PI_CONTROLLER = Controllers(clocks_per_byte=9, transfer_cost_ns=20_000)


@dataclass(frozen=True)
class Case:
    title: str
    board: Board
    targets_ms: dict[work.Workload, float | None]
    samples: int = 15
    animated: bool = False
    beside_mainline: bool = False


STANDARD = Case("SPI at standard, on a bus like a Pi's", serial(controllers=PI_CONTROLLER), {
    work.FRAME: 38.6, work.PIXEL: 0.5, work.CHARACTER: 2.3, work.CELL: 5, work.MAPPED_PIXEL: 18.3,
    work.TEXT_CELL: 0.6, work.UNCHANGED: NO_BYTES, work.COLOURS: NO_BYTES,
    work.PHOTOGRAPH: NO_BYTES, work.SCROLL: None, work.X_IMAGE: None, work.NOTHING: None},
    animated=True, beside_mainline=True)
MOST_TRANSFERS = {work.FRAME: 64, work.PIXEL: 1, work.CHARACTER: 3, work.CELL: 4}
SPIDEV = Case("spidev back end at standard",
              Board(Overlay("st7920", "spidev"), panels=[Wiring(spi_bus=0, cs=8)],
                    controllers=PI_CONTROLLER),
              dict.fromkeys((work.PIPED_FRAME, work.PIPED_PIXEL, work.COMMAND)), samples=5)
BASICS = dict.fromkeys((work.FRAME, work.PIXEL, work.CHARACTER, work.TEXT_CELL))
CASES = {
    "standard": STANDARD,
    "fast": Case("SPI at fast, on that bus", serial("timing=fast", controllers=PI_CONTROLLER),
                 {work.FRAME: None}, animated=True),
    "ideal": Case("SPI at standard, with 8 clocks a byte and no pauses", serial(),
                  {**BASICS, work.FRAME: 33.5}, beside_mainline=True),
    "ideal-fast": Case("SPI at fast, likewise", serial("timing=fast"), {work.FRAME: 24.5}),
    "spidev": SPIDEV,
    "parallel-8": Case("8-bit parallel at datasheet", parallel("8bit"), BASICS, samples=5),
    "parallel-4": Case("4-bit parallel at datasheet", parallel(), BASICS, samples=5),
}


class Bench:
    def __init__(self, machine: Machine) -> None:
        self.machine = machine
        self.rows: dict[str, dict[work.Workload, Row]] = {}
        self.animations: dict[str, Animation] = {}
        self.faults: list[str] = []

    @contextmanager
    def plugged(self, board: Board) -> Iterator[PluggedBoard]:
        plugged = self.machine.plug(board)
        self.machine.sleep(1)
        yield plugged
        self.machine.close_handles()
        self.machine.unplug(plugged)

    def run_ours(self, case: Case, panel: Panel) -> None:
        print(f"Measuring {case.title}", file=sys.stderr)
        rows = self.rows[case.title] = {}
        repair_off = spidev_repair_off if case is SPIDEV else module_repair_off
        for workload, target_ms in case.targets_ms.items():
            with workload.surroundings(panel):
                shipped = take_samples(panel, workload, case.samples)
            with repair_off(panel), workload.surroundings(panel):
                without_repair = take_samples(panel, workload, case.samples)
            most_transfers = MOST_TRANSFERS.get(workload) if case is STANDARD else None
            rows[workload] = Row(workload.name, target_ms, most_transfers, shipped, without_repair)
            for sample in shipped + without_repair:
                self.judge(f"{case.title}, {workload.name}", sample)
        if case.animated:
            self.animations[case.title] = animate(panel, with_text=True)
            self.judge(f"{case.title}, animation", self.animations[case.title])

    def run_mainline(self, case: Case, plugged: PluggedBoard) -> None:
        print(f"Measuring mainline: {case.title}", file=sys.stderr)
        plugged.set(**asdict(case.board.controllers))
        (panel,) = plugged.panels
        for workload, row in self.rows[case.title].items():
            if workload not in (work.TEXT_CELL, work.COLOURS, work.PHOTOGRAPH, work.NOTHING):
                with workload.surroundings(panel):
                    mainline.finish_initialisation(self.machine, plugged)
                    row.mainline = take_samples(panel, workload, case.samples, trace=True)
        if case.animated:
            mainline.finish_initialisation(self.machine, plugged)
            self.animations["mainline"] = animate(panel, with_text=False)

    def judge(self, what: str, result: Sample | Animation) -> None:
        self.faults += [f"{what}: {breach}" for breach in result.breaches]
        if not result.right:
            self.faults.append(f"{what}: the glass is wrong")


@contextmanager
def module_repair_off(panel: Panel) -> Iterator[None]:
    period_ms = panel.open_control().modes().repair_ms
    panel.open_control().set_modes(repair_ms=0)
    yield
    panel.open_control().set_modes(repair_ms=period_ms)


@contextmanager
def spidev_repair_off(panel: Panel) -> Iterator[None]:
    status = json.loads(panel.guest.run(f"{work.TOOL} status --json").text)
    period_ms = status["modes"]["repair_ms"]
    panel.guest.run(f"{work.TOOL} repair off")
    yield
    panel.guest.run(f"{work.TOOL} repair {period_ms}")


def run(kernel: str, cases: list[Case]) -> list[str]:
    """Prints the tables, and returns what went wrong."""
    rivals = [case for case in cases if case.beside_mainline and kernel == mainline.KERNEL]
    boards = [STANDARD.board, mainline.BOARD, *(case.board for case in cases)]
    with closing(Machine(kernel, boards)) as machine:
        bench = Bench(machine)
        if SPIDEV in cases:
            machine.install_ctl()
        machine.load_driver()
        for case in cases:
            with bench.plugged(case.board) as plugged:
                bench.run_ours(case, plugged.panels[0])
        with bench.plugged(STANDARD.board) as plugged:
            repair = measure_repair(plugged.panels[0])
        machine.unload_driver()
        # The machine's verdict ends here: what mainline does wrong is only reported.
        machine.check()

        if rivals:
            # It comes last and stays, since unbinding it hangs.
            machine.load_driver(provision.mainline_driver())
            plugged = machine.plug(mainline.BOARD)
            for case in rivals:
                bench.run_mainline(case, plugged)

    print(f"\n## Linux {machine.kernel.release}, modelled 128x64 panel\n\n"
          "Times are in ms. Documentation/performance.md explains the columns and the method.")
    for title, rows in bench.rows.items():
        report.print_updates(title, rows.values())
    if bench.animations:
        report.print_animations(bench.animations)
    report.print_repair(repair)
    return bench.faults


def run_python(kernel: str) -> list[str]:
    """The same for Python programs, which need a larger guest."""
    print("Measuring Python programs", file=sys.stderr)
    with Machine(kernel, [STANDARD.board], root=provision.guest_root("python-packages")) as machine:
        bench = Bench(machine)
        install_python(machine)
        machine.load_driver()
        with bench.plugged(STANDARD.board) as plugged, module_repair_off(plugged.panels[0]):
            clients = {way: from_python.Client(plugged.panels[0], way) for way in from_python.NAMES}
            digits = {way: client.one_digit() for way, client in clients.items()}
            rates = {way: client.full_frames() for way, client in clients.items()}
    for way, samples in digits.items():
        for sample in samples:
            bench.judge(from_python.NAMES[way], sample)
    report.print_python(digits, rates)
    return bench.faults


def run_dialogs() -> list[str]:
    print("Measuring dialogs", file=sys.stderr)
    board = serial("knob", controllers=PI_CONTROLLER)
    with Machine(KNOB_KERNEL, [board]) as machine:
        load_drivers(machine)
        machine.install_ctl()
        machine.load_driver()
        with Bench(machine).plugged(board) as plugged, module_repair_off(plugged.panels[0]):
            panel, knob = plugged.panels[0], Knob(machine, plugged)
            machine.run("st7920-ctl clear")
            clicks = {name: dialogs.time_clicks(panel, knob, command)
                      for name, command in dialogs.DIALOGS.items()}
            fast = dialogs.turn_fast(panel, knob)
            idle, waiting = (dialogs.cost_of_waiting(panel, knob, command)
                             for command in ("true", "st7920-ctl menu a b"))
    report.print_dialogs(clicks, fast, idle, waiting)
    return [f"{name}: the glass is wrong" for name, each in clicks.items()
            if not all(click.right for click in each)]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--kernel", choices=provision.BOOTABLE, default=mainline.KERNEL)
    parser.add_argument("--case", action="append", choices=[*CASES, "python", "dialogs", "panel"],
                        help="only this; may be repeated")
    arguments = parser.parse_args()

    names = arguments.case or [*CASES, "python", "dialogs", "panel"]
    cases = [CASES[name] for name in names if name in CASES]
    faults = run(arguments.kernel, cases) if cases else []
    faults += run_python(arguments.kernel) if "python" in names else []
    faults += run_dialogs() if "dialogs" in names else []
    if "panel" in names:
        front_panel.on_the_test_machine(KNOB_KERNEL)
    if faults:
        sys.exit("\n".join(dict.fromkeys(faults)))


if __name__ == "__main__":
    main()
