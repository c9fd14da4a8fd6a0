# SPDX-License-Identifier: MIT
"""A struct st7920_display, made safe for Python's threads, signals and garbage collector."""

import contextlib
import errno
import os
import signal
import threading
import weakref
from collections.abc import Iterator, Mapping
from typing import Any

from ._library import Error, c_string, call
from ._options import Options
from ._warnings import ANIMATION, Inbox


class Connection:
    """A `with` block is one thread's turn with the display."""

    def __init__(self, spec: str | os.PathLike[str] | None, options: Options, keep_going: bool,
                 front: int | None = None) -> None:
        """`front` is a handle from st7920_display_open_front(), to take in place of opening one."""
        self._options = options
        self._keeps_going = keep_going
        self.is_front = front is not None
        self._open(None if spec is None else c_string(spec), front)
        self.spec: bytes = self.call("spec")
        # The program may change its folder before the panel is opened a second time.
        self._lasting_spec = (b"sim:" + os.path.abspath(self.spec[4:])
                              if self.spec.startswith(b"sim:") else self.spec)
        _connections.add(self)

    def open_front(self) -> "Connection":
        return Connection(None, self._options, self._keeps_going, self.read("open_front"))

    def open_again(self) -> "Connection":
        """Leaves the repair to this one."""
        self._check_open()
        other = Connection(os.fsdecode(self._lasting_spec), self._options, self._keeps_going)
        other.call("keep_repaired", False)
        return other

    def into_front(self) -> "Connection":
        """Closes this one, and returns a front screen once that shows."""
        with contextlib.closing(self), contextlib.ExitStack() as on_failure:
            front = on_failure.enter_context(contextlib.closing(self.open_front()))
            # A signal handler ends the wait, so that Python can run its own.
            while not front.call("wait_for_turn", -1):
                pass
            on_failure.pop_all()
        return front

    @contextlib.contextmanager
    def resting(self) -> Iterator[None]:
        """Stops the repair's thread while a dialog does its work, or until this is next used."""
        if self._lock.acquire(blocking=False):
            try:
                self._call("keep_repaired", False)
                self._is_resting = True
            finally:
                self._lock.release()
        try:
            yield
        finally:
            if self._is_resting and self.is_open:
                self.read("spec")

    def _open(self, spec: bytes | None, handle: int | None = None) -> None:
        self._lock = threading.RLock()
        # Keeps the display open while it is being interrupted.
        self._ending = threading.RLock()
        self._is_animating = False
        self._is_resting = False
        self.has_staged = False
        # The modes that wait for a commit with what is drawn
        self._modes: dict[int, int] = {}
        self._inbox = Inbox()
        # A signal handler can run in the library's callback, and so within a call.
        self._calls_under_way = 0
        self._is_closed = False
        self._handle = handle or call("display_open", spec, self._options)
        self._finalizer = weakref.finalize(self, call, "display_close", self._handle)
        # The program's own atexit functions may still want to draw.
        self._finalizer.atexit = False
        self.call("on_warning", self._inbox.handler, None)
        self.call("keep_going", self._keeps_going)
        self.call("keep_repaired", True)

    def _follow_fork(self) -> None:
        """In a child, which has none of the other threads."""
        if self._lock.acquire(blocking=False):
            self._lock.release()
            self._ending = threading.RLock()
            self._inbox = Inbox()
            if self.is_open:
                self.call("on_warning", self._inbox.handler, None)
                self.call("keep_repaired", True)
        elif self._finalizer.detach():
            # One of them was in the middle of a call, so that copy cannot even be closed.
            self.is_front = False
            with contextlib.suppress(Error):
                self._open(self._lasting_spec)

    @property
    def is_open(self) -> bool:
        return self._finalizer.alive and not self._is_closed

    def __enter__(self) -> None:
        """Ends a marquee, which would keep the lock from a signal handler or a thread for ever."""
        while not self._lock.acquire(timeout=0.02):
            with self._ending:
                if self._is_animating:
                    call("display_interrupt", self._handle)

    def __exit__(self, *_: object) -> None:
        self._lock.release()

    def send_modes_alone(self) -> None:
        """If modes are waiting with what is drawn, drops that and sends them."""
        with self:
            if modes := self._modes:
                self.finish("discard")
                self.set(modes)

    def close(self) -> None:
        with self:
            self._modes = {}
            self._is_closed = True
            self._free_if_closed()

    def _free_if_closed(self) -> None:
        # At the program's end, calling a finalizer does nothing.
        if self._is_closed and not self._calls_under_way and self._finalizer.detach():
            call("display_close", self._handle)

    def _check_open(self) -> None:
        if not self.is_open:
            raise Error(errno.EBADF, "the display is closed", "open it again")

    def _call(self, name: str, *arguments: object) -> Any:
        self._check_open()
        if self._is_resting:
            self._is_resting = False
            self._call("keep_repaired", True)
        self._calls_under_way += 1
        try:
            return call(f"display_{name}", self._handle, *arguments)
        finally:
            self._calls_under_way -= 1
            self._free_if_closed()

    def call(self, name: str, *arguments: object) -> Any:
        """Calls st7920_display_NAME()."""
        try:
            with self:
                return self._call(name, *arguments)
        finally:
            self._inbox.give()

    def _look(self, name: str, *arguments: object) -> Any:
        """Sees what other programs have done, unless that would lose a change."""
        if not self.has_staged:
            self._call("discard")
        return self._call(name, *arguments)

    def read(self, name: str, *arguments: object) -> Any:
        """A call that changes nothing. Beside a marquee, it opens the panel a second time."""
        while not self._is_animating:
            if self._lock.acquire(timeout=0.02):
                try:
                    return self._look(name, *arguments)
                finally:
                    self._lock.release()
                    self._inbox.give()
        other = call("display_open", self._lasting_spec, None)
        try:
            return call(f"display_{name}", other, *arguments)
        finally:
            call("display_close", other)

    def stage(self, name: str, *arguments: object) -> None:
        try:
            with self:
                self._look(name, *arguments)
                self.has_staged = True
        finally:
            self._inbox.give()

    def set(self, modes: Mapping[int, int]) -> None:
        """At once, or with the next commit if drawing is waiting for one."""
        with self:
            joins_an_update = self.has_staged
            try:
                for mode, value in modes.items():
                    self.stage("set", mode, value)
                    self._modes[mode] = value
                if not joins_an_update:
                    self.finish("commit")
            finally:
                if not joins_an_update:
                    self.finish("discard")

    def finish(self, name: str) -> None:
        """Commits or discards."""
        try:
            with self:
                self._finish(name)
        finally:
            self._inbox.give()

    def _finish(self, name: str) -> None:
        self._call(name)
        self.has_staged = False
        self._modes = {}

    def animate(self, name: str, *arguments: object) -> Any:
        """Makes a call that keeps running, so that only an exception such as Ctrl-C's ends it.

        Python runs its handlers in the main thread between instructions, and the library would
        return for any signal at all. So a thread that takes no signals makes the call.
        """
        results: list[Any] = []
        failures: list[Error] = []
        inbox = Inbox()
        ended = threading.Event()

        def run() -> None:
            signal.pthread_sigmask(signal.SIG_BLOCK, signal.valid_signals())
            with self:
                try:
                    # An interruption may have come too late for the last one.
                    self._call("wait", 0, -1)
                    self._is_animating = True
                    if not ended.is_set():
                        self._call("on_warning", inbox.handler, None)
                        results.append(self._look(name, *arguments))
                        self._finish("discard")
                except Error as error:
                    failures.append(error)
                finally:
                    with self._ending:
                        self._is_animating = False
                    if self.is_open:
                        self._call("on_warning", self._inbox.handler, None)
                    ended.set()
                    inbox.wake()

        try:
            threading.Thread(target=run, name=ANIMATION, daemon=True).start()
            while not ended.is_set():
                inbox.give(wait=True)
        finally:
            ended.set()
            # Getting a turn ends it.
            with self:
                pass
            # Most marquees end only by an exception.
            inbox.give()
        if failures:
            raise failures[0]
        return results[0] if results else None


_connections: weakref.WeakSet[Connection] = weakref.WeakSet()


def _follow_fork() -> None:
    for connection in list(_connections):
        connection._follow_fork()


os.register_at_fork(after_in_child=_follow_fork)
