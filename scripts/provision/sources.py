# SPDX-License-Identifier: MIT
"""Kernel source trees."""

import re
import tempfile
from collections.abc import Sequence
from pathlib import Path

from . import cache
from .archive import Archive
from .host import Error, pipeline

_UNTAR = 'xz -d -T0 | tar -x -C "$1" --strip-components=1 --no-same-owner --wildcards "${@:3}"'


def packaged(archive: Archive, package: str, tree: Path, only: Sequence[str] = ()) -> None:
    """Unpack the tree that a linux-source package holds or depends on, or only some paths."""
    versions = {
        name: version
        for name, version in archive.resolve([package]).items()
        if name.startswith("linux-source-")
    }
    tree.mkdir(exist_ok=True)
    with tempfile.TemporaryDirectory(dir=tree.parent) as scratch:
        (deb,) = archive.download(versions, Path(scratch))
        pipeline(
            'dpkg-deb --fsys-tarfile "$2" | tar -xO --wildcards "./usr/src/linux-source-*" | '
            + _UNTAR,
            tree, deb, "--no-wildcards-match-slash", *(f"*/{path}" for path in only),
        )


def stable() -> Path:
    """Bookworm's Linux 6.12."""
    def fill(folder: Path) -> None:
        packaged(Archive("bookworm", "arm64"), "linux-source-6.12", folder / "tree")

    return cache.entry("linux-source-6.12", fill) / "tree"


def superseded(series: str) -> Path:
    """A series that trixie-backports has moved on from, and keeps only as a source package."""
    def fill(folder: Path) -> None:
        archive = Archive("trixie", "source", backports=True)
        versions = [v for v in archive.source_versions("linux") if v.startswith(f"{series}.")]
        if not versions:
            raise Error(f"Linux {series} has left trixie-backports")
        latest = max(versions, key=lambda version: [int(n) for n in re.findall(r"\d+", version)])
        (folder / "tree").mkdir()
        with tempfile.TemporaryDirectory(dir=folder) as scratch:
            archive.download_source("linux", latest, Path(scratch))
            (tarball,) = Path(scratch).glob("*.orig.tar.xz")
            pipeline('<"$2" ' + _UNTAR, folder / "tree", tarball)

    return cache.entry(f"linux-source-{series}", fill) / "tree"
