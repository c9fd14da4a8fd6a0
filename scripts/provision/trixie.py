# SPDX-License-Identifier: MIT
"""Trixie's programs on a bookworm host, whose C library is too old for them."""

import shlex
from pathlib import Path

from .host import run


def make_runnable(root: Path, *folders: Path) -> None:
    """Replace each program in the folders by a script that runs it on the root's libraries.

    Unlike a chroot this needs no privilege. argv[0] is kept, since gcc finds its parts by it.
    """
    libraries = root / "usr/lib" / run("gcc", "-print-multiarch").strip()
    loader = next(libraries.glob("ld-linux*.so.*"))
    start = shlex.join([str(loader), "--library-path", str(libraries)])
    for program in [path for folder in folders for path in folder.rglob("*") if _is_program(path)]:
        binary = program.rename(program.with_name(f".{program.name}.elf"))
        program.write_text(
            f'#!/bin/sh\nexec {start} --argv0 "$0" {shlex.quote(str(binary))} "$@"\n'
        )
        program.chmod(0o755)


def _is_program(path: Path) -> bool:
    if path.is_symlink() or not path.is_file() or not path.stat().st_mode & 0o100:
        return False
    with path.open("rb") as file:
        head = file.read(4096)
    return head.startswith(b"\x7fELF") and b"/ld-linux" in head
