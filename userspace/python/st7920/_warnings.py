# SPDX-License-Identifier: MIT
"""The library's warnings, from its callback to Python's own."""

import ctypes
import queue
import sys
import threading
import warnings
from collections.abc import Generator
from typing import Any

# enum st7920_warning_kind
KINDS = ("undecodable", "unshaped", "all_on", "all_off", "guessed_bit_order", "too_large",
         "cut_off", "missing_character", "no_reading", "blanked", "bus_too_fast", "no_cs_high",
         "reverse_in_doubt", "passing_fault", "no_beep", "ignored_option", "several_arrays",
         "wrong_size", "mixed_units")
# The name of a thread that runs a marquee or an animation for the program
ANIMATION = "st7920 animation"


class DisplayWarning(UserWarning):
    """Something could not be shown as it was given, such as text that was cut off.

    `kind` is a word such as "cut_off", and `value` the number that some kinds have.
    """

    kind = "other"
    value: int | None = None


def warn(message: str, kind: str = "other", value: int | None = None) -> None:
    """From the program's own line, so that Python gives it once for each such line."""
    frame, level = sys._getframe(), 1
    while frame.f_back and frame.f_globals.get("__package__") == __package__:
        frame, level = frame.f_back, level + 1
    warning = DisplayWarning(message)
    warning.kind, warning.value = kind, value
    warnings.warn(warning, stacklevel=level)


class _Warning(ctypes.Structure):
    _fields_ = [("kind", ctypes.c_uint), ("value", ctypes.c_int), ("cause", ctypes.c_char_p),
                ("cure", ctypes.c_char_p)]


# It leaves out the handler's second argument, which is not used.
Handler = ctypes.CFUNCTYPE(None, ctypes.POINTER(_Warning))


def _worded(given: _Warning) -> tuple[str, str, int | None]:
    kind = KINDS[given.kind] if given.kind < len(KINDS) else "other"
    value = None if given.value < 0 else given.value
    cause, cure = (part.decode(errors="replace") for part in (given.cause, given.cure))
    if kind == "blanked":
        cure = "set power to 'on'"
    elif kind in ("all_on", "all_off") and value is not None:
        cure = f"try threshold={value}"
    return f"{cause}; {cure}" if cure else cause, kind, value


Told = tuple[str, str, int | None] | BaseException


class Inbox:
    """Keeps what the library tells during a call, to be given in the program's own thread."""

    def __init__(self) -> None:
        self._told: queue.SimpleQueue[Told | None] = queue.SimpleQueue()
        listener = self._listen(self._told)
        next(listener)
        self.handler = Handler(listener.send)

    @staticmethod
    def _listen(told: "queue.SimpleQueue[Told | None]") -> Generator[None, Any, None]:
        """ctypes drops what a callback raises, and a pending Ctrl-C is raised as soon as Python
        runs. A generator, unlike a function, is inside its `try` by then."""
        while True:
            try:
                while True:
                    message, kind, value = _worded((yield).contents)
                    # The call may go on trying for a while, so that one does not wait for its end.
                    if kind == "passing_fault" and threading.current_thread().name != ANIMATION:
                        warn(message, kind, value)
                    else:
                        told.put((message, kind, value))
            except GeneratorExit:
                return
            except BaseException as raised:
                told.put(raised)

    def wake(self) -> None:
        """Ends one give(wait=True)."""
        self._told.put(None)

    def give(self, wait: bool = False) -> None:
        while wait or not self._told.empty():
            try:
                told = self._told.get(block=wait)
            except queue.Empty:
                return
            wait = False
            if isinstance(told, BaseException):
                raise told
            if told:
                warn(*told)
