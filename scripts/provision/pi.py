# SPDX-License-Identifier: MIT
"""What the emulated Raspberry Pi needs beyond the test machine's parts."""

from pathlib import Path

from . import cache, host, trixie
from .archive import Archive, confine_links


def pi_emulator() -> Path:
    """Trixie's QEMU, since bookworm's Raspberry Pi has no SPI controller."""
    def fill(root: Path) -> None:
        archive = Archive("trixie", host.architecture())
        # These bring firmware and helpers for other machines.
        needed = archive.resolve(["qemu-system-arm"], assume=["ipxe-qemu", "qemu-system-data"])
        archive.unpack({name: version for name, version in needed.items()
                        if name.startswith(("lib", "zlib", "qemu-system-arm"))}, root)
        confine_links(root)
        trixie.make_runnable(root, root / "usr/bin")

    host.need_packages("board")
    return cache.entry("qemu-trixie", fill) / "usr/bin/qemu-system-aarch64"


def bare_root(architecture: str) -> Path:
    """A root with only /bin/busybox in it, for arm64 or armhf. Treat it as read-only."""
    def fill(folder: Path) -> None:
        archive = Archive("bookworm", architecture)
        archive.unpack(archive.resolve(["busybox-static"]), folder / "root")
        for mount_point in ("dev", "proc", "sys", "tmp"):
            (folder / "root" / mount_point).mkdir()

    return cache.entry(f"bare-root-{architecture}", fill) / "root"
