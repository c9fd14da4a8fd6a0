# SPDX-License-Identifier: MIT
"""A struct st7920_display, made safe for Python's threads, signals and garbage collector."""

import contextlib
import errno
import os
import signal
import threading
import warnings
import weakref
from collections.abc import Iterator
from typing import Any

from ._library import DisplayWarning, Error, c_string, call
from ._options import Options


class Connection:
    def __init__(self, spec: str | os.PathLike[str] | None, options: Options) -> None:
        self._handle = call("display_open", None if spec is None else c_string(spec), options)
        self._lock = threading.RLock()
        # Keeps the display open while it is being interrupted.
        self._ending = threading.RLock()
        self._is_animating = False
        self._finalizer = weakref.finalize(self, call, "display_close", self._handle)
        # The program's own atexit functions may still want to draw.
        self._finalizer.atexit = False
        self.has_staged = False
        self.call("keep_repaired", True)

    @property
    def is_open(self) -> bool:
        return self._finalizer.alive

    @contextlib.contextmanager
    def _turn(self) -> Iterator[None]:
        """Ends a marquee, which would keep the lock from a signal handler or a thread for ever."""
        while not self._lock.acquire(timeout=0.02):
            with self._ending:
                if self._is_animating:
                    call("display_interrupt", self._handle)
        try:
            yield
        finally:
            self._lock.release()

    def close(self) -> None:
        with self._turn():
            self._finalizer()

    def _call(self, name: str, *arguments: object) -> Any:
        if not self.is_open:
            raise Error(errno.EBADF, "the display is closed", "open it again")
        return call(f"display_{name}", self._handle, *arguments)

    def call(self, name: str, *arguments: object) -> Any:
        """Calls st7920_display_NAME()."""
        with self._turn():
            return self._call(name, *arguments)

    def look(self, name: str, *arguments: object) -> Any:
        """The same, seeing what other programs have done, unless that would lose a change."""
        with self._turn():
            if not self.has_staged:
                self._call("discard")
            return self._call(name, *arguments)

    def stage(self, name: str, *arguments: object) -> None:
        with self._turn():
            self.look(name, *arguments)
            self.has_staged = True

    def finish(self, name: str) -> None:
        """Commits or discards."""
        with self._turn():
            self._call(name)
            self.has_staged = False

    def warn(self) -> None:
        with self._turn():
            lines = self._call("warnings") if self.is_open else b""
        for line in lines.decode(errors="replace").splitlines():
            warnings.warn(line, DisplayWarning, stacklevel=3)

    def animate(self, name: str, *arguments: object) -> None:
        """Makes a call that keeps running, so that only an exception such as Ctrl-C's ends it.

        Python runs its handlers in the main thread between instructions, and the library would
        return for any signal at all. So a thread that takes no signals makes the call.
        """
        failures: list[Error] = []
        ended = threading.Event()

        def run() -> None:
            signal.pthread_sigmask(signal.SIG_BLOCK, signal.valid_signals())
            with self._turn():
                try:
                    # An interruption may have come too late for the last one.
                    self._call("wait", 0, -1)
                    self._is_animating = True
                    if not ended.is_set():
                        self.stage(name, *arguments)
                        self.finish("commit")
                except Error as error:
                    failures.append(error)
                finally:
                    with self._ending:
                        self._is_animating = False
                    ended.set()

        try:
            threading.Thread(target=run, daemon=True).start()
            ended.wait()
        finally:
            ended.set()
            # Getting a turn ends it.
            with self._turn():
                pass
        if failures:
            raise failures[0]
