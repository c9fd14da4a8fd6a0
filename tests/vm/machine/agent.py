# SPDX-License-Identifier: MIT
"""The host's end of the link to the guest's init, guest/agent.c."""

from __future__ import annotations

import os
import select
import struct
import subprocess
from collections.abc import Sequence
from dataclasses import dataclass
from enum import IntEnum
from pathlib import Path

SCRATCH = 0x60000000
SCRATCH_SIZE = 4 << 20
REQUEST = struct.Struct("<4I7Q")
REPLY = struct.Struct("<qQQIIQ")
# For a guest that spins with interrupts off, where its own clock cannot tell.
HOST_LIMIT_SECONDS = 600


class Failure(AssertionError):
    """The verdict on a machine."""


class Crash(Failure):
    """The machine stopped."""


class Hang(Failure):
    """The machine did not finish in time."""


class Operation(IntEnum):
    SYSTEM_CALL = 0
    COPY = 1
    SHELL = 2


@dataclass(frozen=True)
class Reply:
    result: int
    began_ns: int
    ended_ns: int
    payload: bytes
    stdout_size: int


class Agent:
    def __init__(self, folder: Path, qemu: subprocess.Popen[bytes]) -> None:
        self._console = folder / "console"
        self._exit = os.pidfd_open(qemu.pid)
        self._requests = os.open(folder / "agent-requests", os.O_RDWR | os.O_NONBLOCK)
        self._replies = os.open(folder / "agent-replies", os.O_RDWR | os.O_NONBLOCK)
        self.last = Reply(0, 0, 0, b"", 0)
        self.failure: Failure | None = None

    def request(self, operation: Operation, arguments: Sequence[int] = (), payload: bytes = b"",
                reply_size: int = 0, limit_seconds: int = 60) -> Reply:
        """Puts `payload` at SCRATCH, acts, and brings back `reply_size` bytes from there."""
        if self.failure:
            raise self.failure
        if max(len(payload), reply_size) > SCRATCH_SIZE:
            raise ValueError("too much for one request")
        words = [argument % (1 << 64) for argument in arguments] + [0] * (7 - len(arguments))
        self._send(REQUEST.pack(operation, limit_seconds, len(payload), reply_size, *words)
                   + payload)
        result, began, ended, timed_out, size, stdout_size = REPLY.unpack(self._take(REPLY.size))
        self.last = Reply(result, began, ended, self._take(size), stdout_size)
        if timed_out:
            raise self._fail(Hang, f"not done after {limit_seconds} s of the guest's time")
        return self.last

    def close(self) -> None:
        for descriptor in (self._exit, self._requests, self._replies):
            os.close(descriptor)

    def _send(self, data: bytes) -> None:
        rest = memoryview(data)
        while rest:
            self._wait(self._requests, select.POLLOUT)
            rest = rest[os.write(self._requests, rest):]

    def _take(self, size: int) -> bytes:
        data = bytearray()
        while len(data) < size:
            self._wait(self._replies, select.POLLIN)
            data += os.read(self._replies, size - len(data))
        return bytes(data)

    def _wait(self, descriptor: int, event: int) -> None:
        poll = select.poll()
        poll.register(descriptor, event)
        poll.register(self._exit, select.POLLIN)
        ready = dict(poll.poll(HOST_LIMIT_SECONDS * 1000))
        if not ready:
            raise self._fail(Hang, f"no answer for {HOST_LIMIT_SECONDS} s")
        if descriptor not in ready:
            raise self._fail(Crash, "the machine stopped")

    def _fail(self, kind: type[Failure], reason: str) -> Failure:
        lines = self._console.read_text(errors="replace").splitlines()
        self.failure = kind("\n".join([f"{reason}; its console ends:", *lines[-100:]]))
        return self.failure
