# SPDX-License-Identifier: MIT
"""Shell commands, system calls and files in the guest.

The guest runs only during these calls: between them its clock stands still.
"""

from __future__ import annotations

import contextlib
import ctypes
import fnmatch
import os
import signal
import struct
from dataclasses import dataclass
from enum import IntEnum
from pathlib import Path
from types import TracebackType

from .agent import SCRATCH, Agent, Operation

AT_FDCWD = -100
CHUNK = 1 << 20


class Call(IntEnum):
    """System call numbers on arm64."""

    IOCTL = 29
    OPENAT = 56
    CLOSE = 57
    GETDENTS = 61
    READ = 63
    WRITE = 64
    PREAD = 67
    PWRITE = 68
    FSYNC = 82
    NANOSLEEP = 101
    DELETE_MODULE = 106
    SYSLOG = 116
    SCHED_SETSCHEDULER = 119
    KILL = 129
    REBOOT = 142
    MUNMAP = 215
    MMAP = 222
    WAIT4 = 260
    FINIT_MODULE = 273


ARMHF_CALLS: dict[int, int] = {
    Call.IOCTL: 54, Call.OPENAT: 322, Call.CLOSE: 6, Call.GETDENTS: 217, Call.READ: 3,
    Call.WRITE: 4, Call.PREAD: 180, Call.PWRITE: 181, Call.FSYNC: 118, Call.NANOSLEEP: 162,
    Call.DELETE_MODULE: 129, Call.SYSLOG: 103, Call.KILL: 37, Call.REBOOT: 88, Call.MUNMAP: 91,
    Call.MMAP: 192, Call.WAIT4: 114, Call.FINIT_MODULE: 379,
}


@dataclass(frozen=True)
class Result:
    status: int
    stdout: bytes
    stderr: str

    @property
    def text(self) -> str:
        return self.stdout.decode(errors="replace")


class Guest:
    def __init__(self, agent: Agent, architecture: str = "arm64") -> None:
        self.agent = agent
        self.architecture = architecture
        self.open_handles: list[File | Mapping] = []

    def now_ns(self) -> int:
        return self.agent.last.ended_ns

    def run(self, command: str, check: bool = True, limit_seconds: int = 60) -> Result:
        """Runs a shell command, which may leave jobs in the background."""
        reply = self.agent.request(Operation.SHELL, payload=command.encode() + b"\0",
                                   limit_seconds=limit_seconds)
        result = Result(reply.result, reply.payload[:reply.stdout_size],
                        reply.payload[reply.stdout_size:].decode(errors="replace"))
        if check and result.status:
            raise AssertionError(f"status {result.status} from: {command}\n"
                                 f"{result.text}{result.stderr}")
        return result

    def stop_jobs(self) -> None:
        """Kills every process of the guest but the agent, and waits for them."""
        everyone = -1
        with contextlib.suppress(ProcessLookupError):
            self.call(Call.KILL, everyone, signal.SIGKILL)
        with contextlib.suppress(ChildProcessError):
            while True:
                self.call(Call.WAIT4, everyone, 0, 0, 0)

    def call(self, number: int, *arguments: int | bytes | bytearray,
             limit_seconds: int = 60) -> int:
        """Makes a system call, or raises OSError. Buffers go by address; a bytearray comes back."""
        payload = bytearray()
        words = []
        outputs = []
        for argument in arguments:
            if isinstance(argument, int):
                words.append(argument)
                continue
            words.append(SCRATCH + len(payload))
            if isinstance(argument, bytearray):
                outputs.append((argument, len(payload)))
            payload += argument + bytes(8 - len(argument) % 8)
        words = _for_armhf(number, words) if self.architecture == "armhf" else [number, *words]
        reply = self.agent.request(Operation.SYSTEM_CALL, words, bytes(payload),
                                   len(payload) if outputs else 0, limit_seconds)
        if reply.result < 0:
            raise OSError(-reply.result, os.strerror(-reply.result))
        for output, offset in outputs:
            output[:] = reply.payload[offset:offset + len(output)]
        return reply.result

    def sleep(self, seconds: float) -> None:
        layout = "<ii" if self.architecture == "armhf" else "<qq"
        timespec = struct.pack(layout, *divmod(round(seconds * 1e9), 10**9))
        self.call(Call.NANOSLEEP, timespec, 0, limit_seconds=int(seconds) + 60)

    def open(self, path: str, flags: int = os.O_RDWR, mode: int = 0o644) -> File:
        try:
            flags |= os.O_CLOEXEC | os.O_NOCTTY
            return File(self, self.call(Call.OPENAT, AT_FDCWD, path.encode(), flags, mode))
        except OSError as error:
            error.filename = path
            raise

    def read(self, path: str) -> bytes:
        with self.open(path, os.O_RDONLY) as file:
            return b"".join(iter(lambda: file.read(1 << 16), b""))

    def read_text(self, path: str) -> str:
        return self.read(path).decode(errors="replace").strip()

    def write(self, path: str, data: bytes | str | int, mode: int = 0o644) -> None:
        rest = data if isinstance(data, bytes) else str(data).encode()
        with self.open(path, os.O_WRONLY | os.O_CREAT | os.O_TRUNC, mode) as file:
            while rest:
                rest = rest[file.write(rest[:CHUNK]):]

    def install(self, program: Path, name: str = "") -> None:
        """Copies a program from the host into the guest's PATH."""
        self.write(f"/usr/local/bin/{name or program.name}", program.read_bytes(), 0o755)

    def list_folder(self, path: str) -> list[str]:
        names = []
        entries = bytearray(1 << 14)
        with self.open(path, os.O_RDONLY) as folder:
            while size := self.call(Call.GETDENTS, folder.descriptor, entries, len(entries)):
                at = 0
                while at < size:
                    names.append(entries[at + 19:entries.index(0, at + 19)].decode())
                    at += struct.unpack_from("<H", entries, at + 16)[0]
        return sorted(set(names) - {".", ".."})

    def glob(self, pattern: str) -> list[str]:
        folder, _, name = pattern.rpartition("/")
        found = []
        for parent in self.glob(folder) if "*" in folder else [folder]:
            try:
                names = self.list_folder(parent)
            except (FileNotFoundError, NotADirectoryError, PermissionError):
                continue
            found += [f"{parent}/{match}" for match in fnmatch.filter(names, name)]
        return found

    def close_handles(self) -> None:
        while self.open_handles:
            self.open_handles[-1].close()


class File:
    def __init__(self, guest: Guest, descriptor: int) -> None:
        self.guest = guest
        self.descriptor = descriptor
        guest.open_handles.append(self)

    def __enter__(self) -> File:
        return self

    def __exit__(self, kind: type[BaseException] | None, error: BaseException | None,
                 traceback: TracebackType | None) -> None:
        self.close()

    def close(self) -> None:
        self.guest.open_handles.remove(self)
        self.guest.call(Call.CLOSE, self.descriptor)

    def read(self, size: int, offset: int | None = None) -> bytes:
        buffer = bytearray(size)
        call = Call.READ if offset is None else Call.PREAD
        return bytes(buffer[:self.guest.call(call, self.descriptor, buffer, size, offset or 0)])

    def write(self, data: bytes, offset: int | None = None) -> int:
        call = Call.WRITE if offset is None else Call.PWRITE
        return self.guest.call(call, self.descriptor, data, len(data), offset or 0)

    def fsync(self) -> None:
        self.guest.call(Call.FSYNC, self.descriptor)

    def ioctl(self, request: int, argument: int | bytes | bytearray | ctypes.Structure = 0) -> int:
        """A structure or a bytearray is updated with what the kernel wrote."""
        if not isinstance(argument, ctypes.Structure):
            return self.guest.call(Call.IOCTL, self.descriptor, request, argument)
        buffer = bytearray(bytes(argument))
        result = self.guest.call(Call.IOCTL, self.descriptor, request, buffer)
        ctypes.memmove(ctypes.addressof(argument), bytes(buffer), len(buffer))
        return result

    def map(self, size: int, offset: int = 0) -> Mapping:
        read_write, shared = 3, 1
        address = self.guest.call(Call.MMAP, 0, size, read_write, shared, self.descriptor, offset)
        return Mapping(self.guest, address, size)


class Mapping:
    def __init__(self, guest: Guest, address: int, size: int) -> None:
        self.guest = guest
        self.address = address
        self.size = size
        guest.open_handles.append(self)

    def close(self) -> None:
        self.guest.open_handles.remove(self)
        self.guest.call(Call.MUNMAP, self.address, self.size)

    def write(self, data: bytes, offset: int = 0) -> None:
        self.guest.agent.request(Operation.COPY, [self.address + offset, SCRATCH, len(data)], data)

    def read(self, size: int, offset: int = 0) -> bytes:
        arguments = [SCRATCH, self.address + offset, size]
        return self.guest.agent.request(Operation.COPY, arguments, reply_size=size).payload


def _for_armhf(number: int, words: list[int]) -> list[int]:
    """An arm64 system call as 32-bit ARM takes it, with its number first."""
    if number in (Call.PREAD, Call.PWRITE):
        # A 64-bit offset takes two registers, from an even one.
        words = [*words[:3], 0, words[3] & 0xffffffff, words[3] >> 32]
    elif number == Call.MMAP:
        words = [*words[:5], words[5] // 4096]
    return [ARMHF_CALLS[number], *words]
