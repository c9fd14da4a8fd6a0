# SPDX-License-Identifier: MIT
"""A running test machine, the boards plugged into it, and the verdict on it."""

from __future__ import annotations

import os
import re
import tempfile
from collections.abc import Iterable
from contextlib import ExitStack
from dataclasses import asdict
from pathlib import Path
from types import TracebackType

import provision

from . import parts, qemu
from .agent import Agent, Crash, Failure
from .board import Board
from .guest import Call, Guest
from .judge import Chip, Judge
from .panel import Panel
from .qemu import Processor

SYSLOG_READ_CLEAR = 4
KERN_WARNING = 4
REBOOT_POWER_OFF = (0xfee1dead, 0x28121969, 0x4321fedc)
# Modules from outside the tree, and without a signature.
HARMLESS_TAINTS = 1 << 12 | 1 << 13
HARMLESS_MESSAGES = (r"taint(s|ing) kernel", r"not found, using dummy regulator")
SUPPLIER_MODULES = {"regulator-fixed": "fixed", "gpio-backlight": "gpio_backlight",
                    "pwm-backlight": "pwm_bl", "rohm,dh2228fv": "spidev"}
MOUNTS = """
    mount -t devtmpfs dev /dev && mount -t proc proc /proc && mount -t sysfs sys /sys &&
    mount -t debugfs debug /sys/kernel/debug && mkdir -p /usr/local/bin /modules
"""


class Machine(Guest):
    """Boots a kernel with `boards` in its tree. A `with` block ends in check()."""

    def __init__(self, kernel: str, boards: Iterable[Board],
                 processor: Processor = Processor(), root: Path | None = None) -> None:
        self.kernel = provision.kernel(kernel)
        self.processor = processor
        self.plugged: list[PluggedBoard] = []
        # Set by a test that changes the kernel for good.
        self.is_spent = False
        self._trees = {board: board.tree(n) for n, board in enumerate(dict.fromkeys(boards))}
        self._log: list[str] = []
        self._judged = 0
        self._excused: list[str] = []
        self._breaches: list[str] = []
        self._modules: set[str] = set()
        self._uploaded: set[Path] = set()
        self._tools: set[str] = set()

        with ExitStack() as stack:
            folder = Path(stack.enter_context(tempfile.TemporaryDirectory(prefix="st7920-vm-")))
            judge = parts.judge()
            process = qemu.start(folder, self.kernel.image, parts.initramfs(root),
                                 self._trees.values(), processor)
            stack.callback(process.wait)
            stack.callback(process.kill)
            super().__init__(Agent(folder, process))
            stack.callback(self.agent.close)
            self.judge = Judge(judge, folder, self.now_ns)
            stack.callback(self.judge.close)

            self.run(MOUNTS)
            if kernel == "debug":
                # The tests scan for leaks. A scan in the background can starve, and stall RCU.
                self.write("/sys/kernel/debug/kmemleak", "scan=off")
            self.load(parts.test_bus(kernel))
            # What the stock kernel says of QEMU is not the driver's doing.
            self.log()
            self._log.clear()
            self._resources = stack.pop_all()

    def __enter__(self) -> Machine:
        return self

    def __exit__(self, kind: type[BaseException] | None, error: BaseException | None,
                 traceback: TracebackType | None) -> None:
        try:
            if not error:
                self.check()
        finally:
            self.close()

    def close(self) -> None:
        self._resources.close()

    def load(self, module: Path, parameters: str = "") -> None:
        """Loads a module from the host, after the stock modules that it needs."""
        for path in (*self.kernel.modules_for(module), module):
            if path.stem in self._modules:
                continue
            copy = f"/modules/{path.name}"
            if path not in self._uploaded:
                self.write(copy, path.read_bytes())
                self._uploaded = {p for p in self._uploaded if p.name != path.name} | {path}
            with self.open(copy, os.O_RDONLY) as file:
                self.call(Call.FINIT_MODULE, file.descriptor,
                          parameters.encode() if path == module else b"", 0)
            self._modules.add(path.stem)

    def load_stock(self, *names: str) -> None:
        """Loads modules of the kernel's own. The guest has no modprobe to do it on demand."""
        for module in self.kernel.modules(*names):
            self.load(module)

    def unload(self, name: str) -> None:
        self.call(Call.DELETE_MODULE, name.replace("-", "_").encode(), 0)
        self._modules.discard(name)

    def load_driver(self, module: Path | None = None) -> None:
        """Loads our st7920.ko, or the one given. Either stays in the guest's /modules."""
        self.load(module or parts.driver(self.kernel.name))

    def unload_driver(self) -> None:
        self.unload("st7920")

    def driver_is_loaded(self) -> bool:
        return bool(self.glob("/sys/module/st7920"))

    def oldest_libgpiod(self) -> int:
        """Debian's newest kernels leave out the interface that libgpiod 1 needs."""
        options = (self.kernel.headers / "include/generated/autoconf.h").read_text()
        return 1 if "CONFIG_GPIO_CDEV_V1" in options else 2

    def install_ctl(self, libgpiod: int | None = None) -> str:
        """Puts st7920-ctl in the guest's PATH, and returns its name there."""
        name = f"st7920-ctl-gpiod{libgpiod}" if libgpiod else "st7920-ctl"
        if name not in self._tools:
            self.install(parts.ctl(libgpiod or self.oldest_libgpiod()), name)
            self._tools.add(name)
        return name

    def plug(self, board: Board) -> PluggedBoard:
        """Makes a board's devices appear, with fresh panels on them."""
        tree = self._trees[board]
        for node in tree.walk():
            if name := SUPPLIER_MODULES.get(node.text("compatible")):
                self.load_stock(name)
        number = tree.number("testbus,id")
        chips = [Chip(self.judge, f"board{number}.{index}", number, wiring)
                 for index, wiring in enumerate(board.wirings(tree))]
        plugged = PluggedBoard(self, number, chips)
        self.plugged.append(plugged)
        plugged.set(**asdict(board.controllers), fail_countdown=0, failing=0, failures=0,
                    fail_after_percent=0, plugged=1)
        return plugged

    def unplug(self, board: PluggedBoard) -> None:
        board.set(plugged=0)
        self._collect_breaches()
        self.plugged.remove(board)
        for panel in board.panels:
            panel.chip.detach()

    def suspend(self, seconds: int) -> None:
        """Suspends to idle, and returns when the real-time clock has woken the system."""
        self.write("/sys/class/rtc/rtc0/wakealarm", f"+{seconds}")
        self.write("/sys/power/state", "freeze")

    def power_off(self) -> None:
        """Raises Crash, as any end of the machine does. The panels can still be looked at."""
        self.call(Call.REBOOT, *REBOOT_POWER_OFF)

    def shut_down(self) -> None:
        """Powers off, which has to go without a warning."""
        try:
            self.power_off()
        except Crash as stop:
            if "WARNING" in str(stop) or not str(stop).endswith("reboot: Power down"):
                raise
        else:
            raise AssertionError("the machine is still running")

    def log(self) -> list[str]:
        """The kernel's messages since boot, each beginning with its level as "<N>"."""
        buffer = bytearray(1 << 18)
        size = self.call(Call.SYSLOG, SYSLOG_READ_CLEAR, buffer, len(buffer))
        self._log += buffer[:size].decode(errors="replace").splitlines()
        return self._log

    def recent_log(self) -> str:
        """The kernel's messages since the last verdict."""
        return "\n".join(self.log()[self._judged:])

    def excuse(self, pattern: str) -> None:
        """Keeps the next verdict from counting kernel messages that match."""
        self._excused.append(pattern)

    def check(self) -> None:
        """The verdict. Raises Failure for a crash, a hang, a warning, a taint or a breach."""
        excused = re.compile("|".join((*HARMLESS_MESSAGES, *self._excused)))
        faults = [f"kernel: {line}" for line in self.recent_log().splitlines()
                  if _level(line) <= KERN_WARNING and not excused.search(line)]
        if taints := int(self.read_text("/proc/sys/kernel/tainted")) & ~HARMLESS_TAINTS:
            faults.append(f"the kernel is tainted: {taints:#x}")
        self._collect_breaches()
        faults += self._breaches[:20]
        self._judged, self._excused, self._breaches = len(self._log), [], []
        if faults:
            raise Failure("\n".join(faults))

    def _collect_breaches(self) -> None:
        for chip in (panel.chip for board in self.plugged for panel in board.panels):
            self._breaches += [f"{chip.name}: {breach}" for breach in chip.take_breaches()]


class PluggedBoard:
    def __init__(self, machine: Machine, number: int, chips: list[Chip]) -> None:
        self._machine = machine
        self._settings = f"/sys/kernel/debug/testbus/{number}"
        self._devices = f"/sys/devices/platform/board{number}/board{number}:"
        self.panels = [Panel(machine, chip, self._device_pattern(chip.wiring.node))
                       for chip in chips]

    def set(self, **settings: int) -> None:
        """Changes the test bus's settings, which bus/testbus.h lists."""
        for name, value in settings.items():
            self._machine.write(self.file_of(name), value)

    def file_of(self, setting: str) -> str:
        return f"{self._settings}/{setting}"

    def get(self, setting: str) -> int:
        return int(self._machine.read_text(self.file_of(setting)))

    def gpiochip(self) -> str:
        (path,) = self._machine.glob(f"{self._devices}gpio/gpiochip*")
        return f"/dev/{os.path.basename(path)}"

    def spidev(self, bus: int = 0, chip_select: int = 0) -> str:
        (path,) = self._machine.glob(self._device_pattern(f"spi{bus}/@{chip_select}") + "/spidev/*")
        return f"/dev/{os.path.basename(path)}"

    def _device_pattern(self, node: str) -> str:
        bus, on_spi, child = node.partition("/")
        if on_spi:
            return f"{self._devices}{bus}/spi_master/*/spi*.{child.partition('@')[2]}"
        return self._devices + node


def _level(line: str) -> int:
    return int(line[1:line.index(">")]) & 7
