# SPDX-License-Identifier: MIT
"""A struct st7920_display, made safe for Python's threads, signals and garbage collector."""

import errno
import os
import signal
import threading
import warnings
import weakref
from typing import Any

from ._library import DisplayWarning, Error, c_string, call
from ._options import Options


class Connection:
    def __init__(self, spec: str | os.PathLike[str] | None, options: Options) -> None:
        self._handle = call("display_open", None if spec is None else c_string(spec), options)
        self._lock = threading.RLock()
        self._finalizer = weakref.finalize(self, _close, self._handle, self._lock)
        self.has_staged = False
        self.call("keep_repaired", True)

    @property
    def is_open(self) -> bool:
        return self._finalizer.alive

    def close(self) -> None:
        self._finalizer()

    def call(self, name: str, *arguments: object) -> Any:
        """Calls st7920_display_NAME()."""
        with self._lock:
            if not self.is_open:
                raise Error(errno.EBADF, "the display is closed", "open it again")
            return call(f"display_{name}", self._handle, *arguments)

    def stage(self, name: str, *arguments: object) -> None:
        with self._lock:
            self.look_again()
            self.call(name, *arguments)
            self.has_staged = True

    def look_again(self) -> None:
        """Lets the next call see what other programs have done, unless that would lose a change."""
        with self._lock:
            if not self.has_staged:
                self.call("discard")

    def finish(self, name: str) -> None:
        """Commits or discards."""
        with self._lock:
            self.call(name)
            self.has_staged = False

    def warn(self) -> None:
        for line in self.call("warnings").decode(errors="replace").splitlines():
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
            try:
                self.stage(name, *arguments)
                self.finish("commit")
            except Error as error:
                failures.append(error)
            finally:
                ended.set()

        worker = threading.Thread(target=run, daemon=True)
        try:
            worker.start()
            ended.wait()
        except BaseException:
            if worker.ident is not None and self.is_open:
                call("display_interrupt", self._handle)
                ended.wait()
                # It may have ended by itself just then, and left the interruption for the next.
                self.call("wait", 0, -1)
            raise
        if failures:
            raise failures[0]


def _close(handle: int, lock: threading.RLock) -> None:
    # Another thread may have the lock for a marquee.
    call("display_interrupt", handle)
    with lock:
        call("display_close", handle)
