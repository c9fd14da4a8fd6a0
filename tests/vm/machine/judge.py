# SPDX-License-Identifier: MIT
"""The modelled panels, which live in the judge (judge/) beside QEMU."""

from __future__ import annotations

import json
import subprocess
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import asdict, astuple, dataclass, field
from pathlib import Path
from typing import Any, NamedTuple

from .board import Timing, Wiring
from .picture import Picture


@dataclass(frozen=True)
class Appearance:
    time_ns: int
    glass: Picture
    backlight: int  # in thousandths
    powered: bool
    standby: bool


@dataclass(frozen=True)
class Modes:
    eight_bit: bool
    extended: bool
    graphics: bool
    display: bool
    cursor: bool
    blink: bool
    increment: bool
    shift_on_write: bool
    scroll_select: bool
    standby: bool
    sleep: bool
    scroll: int
    shift: int
    reversed: int
    memory: str  # what the address counter points into
    address: int


@dataclass(frozen=True)
class Ram:
    """Lines of sixteen words, by the chip's own addresses."""

    ddram: list[list[int]]
    cgram: list[list[int]]
    gdram: list[list[int]]
    icons: list[int]


@dataclass(frozen=True)
class Counts:
    instructions: int
    data_writes: int
    data_reads: int
    status_reads: int
    transfers: int  # SPI transfers, or write strobes
    resets: int
    power_ups: int

    @property
    def chip_bytes(self) -> int:
        return self.instructions + self.data_writes

    def __sub__(self, earlier: Counts) -> Counts:
        return Counts(*(a - b for a, b in zip(astuple(self), astuple(earlier))))


@dataclass(frozen=True)
class History:
    """What the glass did since Chip.watch(), on the guest's clock."""

    changes: int
    changed_at_ns: int | None
    matched_at_ns: int | None


class Step(NamedTuple):
    """A chip byte, as the chip understood it."""

    time_ns: int
    is_data: bool
    value: int
    meaning: str


@dataclass
class Recording:
    frames: list[Appearance] = field(default_factory=list)  # the first, and each that differs
    steps: list[Step] = field(default_factory=list)
    highest_hz: int = 0

    def instructions(self) -> list[int]:
        return [step.value for step in self.steps if not step.is_data]

    def data(self) -> bytes:
        return bytes(step.value for step in self.steps if step.is_data)


class Judge:
    def __init__(self, program: Path, folder: Path, clock: Callable[[], int]) -> None:
        self._clock = clock
        self._process = subprocess.Popen([program], cwd=folder, text=True,
                                         stdin=subprocess.PIPE, stdout=subprocess.PIPE)

    def ask(self, command: str, panel: str, **arguments: object) -> Any:
        def encode(value: object) -> str:
            if isinstance(value, bool):
                return str(int(value))
            return ",".join(map(str, value)) if isinstance(value, (tuple, bytes)) else str(value)

        assert self._process.stdin and self._process.stdout
        words = (f"{key}={encode(value)}" for key, value in arguments.items() if value is not None)
        print(command, panel, f"now={self._clock()}", *words, file=self._process.stdin, flush=True)
        answer = self._process.stdout.readline()
        if not answer:
            raise RuntimeError(f"the judge ended during '{command} {panel}'")
        return json.loads(answer)

    def close(self) -> None:
        self._process.communicate()


class Chip:
    """One modelled panel."""

    def __init__(self, judge: Judge, name: str, board: int, wiring: Wiring) -> None:
        self._judge = judge
        self.name = name
        self.wiring = wiring
        self._ask("attach", board=board, **{**asdict(wiring), "timing": None})
        self.set_timing(wiring.timing)

    def detach(self) -> None:
        self._ask("detach")

    def look(self) -> Appearance:
        return self._appearance(self._ask("look"))

    def glass(self) -> Picture:
        return self.look().glass

    def modes(self) -> Modes:
        return Modes(**self._ask("modes"))

    def ram(self) -> Ram:
        return Ram(**self._ask("ram"))

    def icons(self) -> list[int]:
        """The segments that are lit, on the older revision."""
        return list(self._ask("icons"))

    def counts(self) -> Counts:
        return Counts(**self._ask("counts"))

    def take_breaches(self) -> list[str]:
        """Breaches that a test takes do not count against the machine's verdict."""
        return list(self._ask("breaches"))

    def watch(self, awaited: Picture | None = None) -> None:
        self._ask("watch", glass=awaited and awaited.packed())

    def history(self) -> History:
        return History(**self._ask("history"))

    @contextmanager
    def record(self) -> Iterator[Recording]:
        """The recording is filled in when the block ends."""
        recording = Recording()
        self._ask("start-recording")
        yield recording
        answer = self._ask("stop-recording")
        recording.frames = [self._appearance(frame) for frame in answer["frames"]]
        recording.steps = [Step(*step) for step in answer["steps"]]
        recording.highest_hz = answer["highest_hz"]

    def set_timing(self, timing: Timing) -> None:
        self._ask("timing", **asdict(timing))

    def corrupt(self, kind: str, seed: int = 0) -> None:
        """`kind` is one of tests/noise/corrupt.hpp, such as "nibble" or "power_cycle"."""
        self._ask("corrupt", kind=kind, seed=seed)

    def stick_busy_flag(self, stuck: bool) -> None:
        self._ask("stick-busy", stuck=stuck)

    def stick_gdram_bits(self, x: int, y: int, mask: int, level: bool) -> None:
        self._ask("stick-bits", x=x, y=y, mask=mask, level=level)

    def _ask(self, command: str, **arguments: object) -> Any:
        return self._judge.ask(command, self.name, **arguments)

    def _appearance(self, answer: dict[str, Any]) -> Appearance:
        answer["glass"] = Picture.from_packed(self.wiring.width, bytes(answer["glass"]))
        return Appearance(**answer)
