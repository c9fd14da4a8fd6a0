# SPDX-License-Identifier: MIT
"""Builds what the test machine is made of. Each part is built once, and again when it changes."""

import functools
from pathlib import Path

import provision
from provision import cache, host

from .paths import VM


@functools.cache
def judge() -> Path:
    folder = provision.BUILD / "vm/judge"
    with cache.locked(folder):
        if not (folder / "build.ninja").exists():
            host.run("cmake", "-G", "Ninja", "-S", VM / "judge", "-B", folder)
        host.run("ninja", "-C", folder, f"-j{host.JOBS}")
    return folder / "judge"


@functools.cache
def program(source: str, arch: str = "arm64") -> Path:
    """A static program from one file of tests/vm/guest/."""
    return provision.build_program(VM / "guest" / source, arch=arch)


@functools.cache
def initramfs(root: Path | None = None, arch: str = "arm64") -> Path:
    """The guest's root, with the agent as init. Waiting for a disk would make time vary."""
    tree, agent = root or provision.guest_root(), program("agent.c", arch)

    def pack(folder: Path) -> None:
        host.pipeline('pack() { cpio --quiet -o -H newc -R 0:0 -D "$1"; }; '
                      '{ (cd "$1" && find .) | pack "$1" && echo agent | pack "$2"; } >"$3"',
                      tree, agent.parent, folder / "root.cpio")

    return cache.entry("initramfs", pack, (tree, agent.read_bytes())) / "root.cpio"


@functools.cache
def test_bus(kernel: str) -> Path:
    return provision.kernel(kernel).build_module(VM / "bus")[0]


@functools.cache
def driver(kernel: str) -> Path:
    return provision.kernel(kernel).build_driver()


@functools.cache
def ctl(libgpiod: int = 1) -> Path:
    return provision.build_ctl(libgpiod)


@functools.cache
def front_panel() -> Path:
    return provision.build_userspace("st7920-panel") / "st7920-panel"
