# SPDX-License-Identifier: MIT
"""QEMU's trace of the guest's accesses to the SPI and GPIO registers."""

import functools
import re
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

import provision
from provision import cache, host

# The file cannot grow past this, and a test that fills it fails. A full frame takes about 2 MB.
LIMIT_BYTES = 256 << 20
LINE = re.compile(r"(\d+) memory_region_ops_(read|write) .* addr (\w+) value (\w+) .*'(.*)'\n")


class Access(NamedTuple):
    time_ns: int  # the guest's
    is_write: bool
    is_spi: bool
    register: int
    value: int


class Trace:
    def __init__(self, path: Path) -> None:
        path.touch()
        self._path = path
        self._taken = 0

    def command(self, *qemu: str) -> list[str]:
        """The command that runs this QEMU with the trace on."""
        return ["prlimit", f"--fsize={LIMIT_BYTES}", "--core=0", "env", f"LD_PRELOAD={_stamp()}",
                *qemu, "-trace", f"memory_region_ops_*,file={self._path}"]

    def take(self) -> Iterator[Access]:
        """The accesses since the last call. The guest has to be standing still."""
        with self._path.open() as file:
            file.seek(self._taken)
            lines = file.readlines()
            self._taken = file.tell()
        if self._taken >= LIMIT_BYTES:
            raise RuntimeError("the register trace is full")
        for line in lines:
            match = LINE.fullmatch(line)
            if not match:
                raise RuntimeError(f"stamp.c does not suit this QEMU, which traced: {line}")
            time, kind, address, value, device = match.groups()
            yield Access(int(time), kind == "write", device == "bcm2835-spi",
                         int(address, 16) & 0xfff, int(value, 16))


@functools.cache
def _stamp() -> Path:
    source = Path(__file__).with_name("stamp.c")
    library = provision.BUILD / f"vm/stamp-{cache.digest(source.read_bytes())}.so"
    with cache.locked(library):
        if not library.exists():
            host.run("gcc", "-shared", "-fPIC", "-O2", "-Wall", "-Wextra", "-Werror", source,
                     "-o", library)
    return library
