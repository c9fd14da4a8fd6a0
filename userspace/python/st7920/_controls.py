# SPDX-License-Identifier: MIT
"""The knob, the beeper and the dialogs."""

import contextlib
import ctypes
import select
import signal
import threading
import time
from collections.abc import Iterable, Iterator
from typing import Literal, NamedTuple, overload

from ._connection import Connection
from ._library import Reading, misuse, raw, reading, real
from ._options import Options
from ._settings import Property, Settings


class KnobEvent(NamedTuple):
    """`clicks` is 1 for a turn clockwise, -1 for one back, and otherwise 0."""

    kind: Literal["turn", "press", "hold"]
    clicks: int = 0

    def __str__(self) -> str:
        return f"turn {self.clicks}" if self.clicks else self.kind


# enum st7920_input
_EVENTS = (None, KnobEvent("turn", 1), KnobEvent("turn", -1), KnobEvent("press"), KnobEvent("hold"))


class Controls(Settings):
    """A dialog waits its turn, shows in front of everything, and returns when it ends.

    A hold cancels a question, and so do `seconds` with no input: 60 by default, and 0 for never.
    """

    def __init__(self, connection: Connection) -> None:
        super().__init__(connection)
        self._dialogs: set[Connection] = set()
        self._knob: Connection | None = None

    def has_knob(self) -> bool:
        return bool(self._get(Property.HAS_KNOB))

    def has_beeper(self) -> bool:
        return bool(self._get(Property.HAS_BEEPER))

    def fileno(self) -> int:
        """For an event loop: when this is readable, call input(timeout=0)."""
        return int(self._knob_connection().call("fileno"))

    def input(self, timeout: float | None = None) -> KnobEvent | None:
        """The next thing that is done with the knob, or None after `timeout` seconds."""
        deadline = None if timeout is None else time.monotonic() + timeout
        ready = select.poll()
        ready.register(self.fileno(), select.POLLIN)
        while not (event := _EVENTS[int(self._knob_connection().call("input", 0))]):
            left = None if deadline is None else deadline - time.monotonic()
            if left is not None and left <= 0:
                return None
            ready.poll(None if left is None else 1000 * min(left, 3600))
        return event

    def beep(self) -> None:
        self._connection.read("beep")

    def alert(self, text: object, seconds: float | None = None, *, beep: bool = False) -> bool:
        """Shows for 5 seconds by default, or for ever if 0. Returns whether a press ended it."""
        return self._ask("alert", _text(text), Options(seconds=seconds, beep=bool(beep)))

    def confirm(self, text: object, *, seconds: float | None = None, beep: bool = False) -> bool:
        """Starts on No."""
        return self._ask("confirm", _text(text), Options(seconds=seconds, beep=bool(beep)))

    def menu(self, items: Iterable[object], *, title: object = None, selected: int | None = None,
             seconds: float | None = None, beep: bool = False) -> int | None:
        """The index of the item that was chosen. `selected` is the one to start on."""
        if isinstance(items, str | bytes):
            raise misuse("a menu takes a list of items, not one text")
        texts = [_text(item) for item in items]
        options = Options(selected=selected, seconds=seconds, beep=bool(beep))
        chosen = ctypes.c_size_t()
        answered = self._ask("menu", _optional(title), (ctypes.c_char_p * len(texts))(*texts),
                             len(texts), options, ctypes.byref(chosen))
        return chosen.value if answered else None

    @overload
    def number(self, min: int, max: int, *, step: int = 1, value: int | None = None,
               title: object = None, unit: object = None, seconds: float | None = None,
               beep: bool = False) -> int | None: ...

    @overload
    def number(self, min: float, max: float, *, step: float = 1, value: Reading = None,
               title: object = None, unit: object = None, seconds: float | None = None,
               beep: bool = False) -> float | None: ...

    def number(self, min: float, max: float, *, step: float = 1, value: Reading = None,
               title: object = None, unit: object = None, seconds: float | None = None,
               beep: bool = False) -> float | None:
        """The number that was set, starting from `value`. It is an int if all of those are."""
        options = Options(step=step, value=reading(value), seconds=seconds, beep=bool(beep))
        chosen = ctypes.c_double()
        if not self._ask("number", _optional(title), real(min), real(max), _optional(unit), options,
                         ctypes.byref(chosen)):
            return None
        is_whole = all(isinstance(each, int | None) for each in (min, max, step, value))
        return round(chosen.value) if is_whole else chosen.value

    def _knob_connection(self) -> Connection:
        """One of its own, so that asking for input does not end another thread's marquee."""
        if not self._knob:
            own = self._connection
            self._knob = own if own.is_front else own.open_again()
        return self._knob

    def _ask(self, name: str, *arguments: object) -> bool:
        with _endings_postponed():
            answered = self._converse(name, *arguments)
        # Within `st7920-ctl front` on a model, this has heard the same moves as the dialog.
        while self._knob and self._knob.is_open and self._knob.call("input", 0):
            pass
        return answered

    def _converse(self, name: str, *arguments: object) -> bool:
        """On a screen of its own, so that other threads can go on drawing beneath it."""
        own = self._connection
        connection = own if own.is_front else own.open_front()
        self._dialogs.add(connection)
        try:
            with own.resting():
                return bool(connection.animate(name, *arguments))
        finally:
            self._dialogs.discard(connection)
            if connection is not own:
                connection.close()

    def _end_dialogs(self) -> None:
        for connection in list(self._dialogs):
            # Getting a turn ends it.
            with connection:
                pass

    def _close_controls(self) -> None:
        self._end_dialogs()
        if self._knob and self._knob is not self._connection:
            self._knob.close()


@contextlib.contextmanager
def _endings_postponed() -> Iterator[None]:
    """A signal that would end the program does so once the screen and the terminal are back."""
    came: list[int] = []

    def end(number: int, _frame: object) -> None:
        came.append(number)
        raise SystemExit

    unattended = [each for each in (signal.SIGHUP, signal.SIGTERM)
                  if signal.getsignal(each) == signal.SIG_DFL
                  and threading.current_thread() is threading.main_thread()]
    try:
        for each in unattended:
            signal.signal(each, end)
        yield
    finally:
        for each in unattended:
            signal.signal(each, signal.SIG_DFL)
        if came:
            signal.raise_signal(came[0])


def _text(text: object) -> bytes:
    return raw(text).replace(b"\0", "\ufffd".encode())


def _optional(text: object) -> bytes | None:
    return None if text is None else _text(text)
