# SPDX-License-Identifier: MIT
"""st7920-ctl on one sim: panel, and the pictures that it shows."""

import json
import os
import subprocess
import time
from dataclasses import dataclass

TIMEOUT = 60
# For the two commands that every test looks with. Their own tests search them for leaks.
QUICKLY = {"ASAN_OPTIONS": os.environ.get("ASAN_OPTIONS", "") + ":detect_leaks=0"}


def box(x, y, width, height):
    """The dots of a rectangle."""
    return {(x + i, y + j) for i in range(width) for j in range(height)}


def moved(dots, dx, dy):
    return {(x + dx, y + dy) for x, y in dots}


@dataclass(frozen=True)
class Glass:
    width: int
    height: int
    dots: frozenset  # (x, y) of each dot that is on

    @classmethod
    def from_pbm(cls, data):
        magic, size, body = data.split(b"\n", 2)
        assert magic == b"P4"
        width, height = map(int, size.split())
        stride = (width + 7) // 8
        assert len(body) == stride * height
        return cls(width, height, frozenset(
            (x, y) for y in range(height) for x in range(width)
            if body[y * stride + x // 8] & 0x80 >> x % 8))

    def to_pbm(self):
        stride = (self.width + 7) // 8
        body = bytearray(stride * self.height)
        for x, y in self.dots:
            body[y * stride + x // 8] |= 0x80 >> x % 8
        return b"P4\n%d %d\n" % (self.width, self.height) + body

    def crop(self, x, y, width, height):
        return Glass(width, height, frozenset(moved(self.dots & box(x, y, width, height), -x, -y)))

    def cells(self, row, column, count=1):
        return self.crop(8 * column, 16 * row, 8 * count, 16)

    def __repr__(self):
        return "".join("\n" + "".join(".#"[(x, y) in self.dots] for x in range(self.width))
                       for y in range(self.height))


class Tool:
    def __init__(self, program, file, description=()):
        self.program = program
        self.file = file
        self.description = description
        self.env = {**os.environ, "ST7920_DEVICE": f"sim:{file}"}
        self._started = []

    def _command(self, args):
        return [self.program, *self.description,
                *(arg if isinstance(arg, bytes) else str(arg) for arg in args)]

    def run(self, *args, stdin=b"", env=None):
        """Returns the CompletedProcess, with stdout in bytes and stderr as text."""
        result = subprocess.run(
            self._command(args), input=stdin.encode() if isinstance(stdin, str) else stdin,
            env={**self.env, **(env or {})}, capture_output=True, timeout=TIMEOUT)
        result.stderr = result.stderr.decode(errors="replace")
        return result

    def __call__(self, *args, **options):
        """Runs a command that must succeed with no warning, and returns its output."""
        result = self.run(*args, **options)
        assert (result.returncode, result.stderr) == (0, "")
        return result.stdout.decode()

    def refuses(self, *args, status, **options):
        """Runs a command that must fail with one line, which is returned, and change nothing."""
        if not self.file.exists():
            self("sync")
        before = self.file.read_bytes()
        result = self.run(*args, **options)
        assert result.returncode == status, result.stderr
        assert result.stderr.startswith("st7920-ctl: ") and result.stderr.count("\n") == 1
        assert self.file.read_bytes() == before
        return result.stderr

    def start(self, *args):
        """Starts a long-running command with three pipes. It is killed when the test ends."""
        pipe = subprocess.PIPE
        self._started.append(subprocess.Popen(self._command(args), env=self.env, bufsize=0,
                                              stdin=pipe, stdout=pipe, stderr=pipe))
        return self._started[-1]

    def stop_all(self):
        for process in self._started:
            with process:
                process.kill()

    def glass(self):
        """What the model shows, as the viewer of a rotated panel sees it."""
        result = self.run("screenshot", "-", env=QUICKLY)
        assert (result.returncode, result.stderr) == (0, "")
        return Glass.from_pbm(result.stdout)

    def status(self):
        return json.loads(self("status", "--json", env=QUICKLY))


def eventually(condition):
    """Polls until `condition()` holds, for what a long-running command does."""
    deadline = time.monotonic() + TIMEOUT
    while not condition():
        assert time.monotonic() < deadline, "the condition never held"
        time.sleep(0.02)
