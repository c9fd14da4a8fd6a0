# SPDX-License-Identifier: MIT
"""A disk with a clean Debian: its essential packages, kernel headers, and what we depend on."""

import contextlib
import shutil
import tempfile
from collections.abc import Iterable
from pathlib import Path

from provision import cache, host
from provision.archive import Archive

from system import KERNEL, System

ARCHIVE = Archive("bookworm", "arm64")
ESSENTIAL = ("?essential", "mawk", "usr-is-merged")
# What a Raspberry Pi has already, and what apt would bring because we recommend it.
EXTRA = ("dosfstools", "udev", "xfonts-base")
DRM_MODULES = ("drm_dma_helper", "drm_kms_helper", "drm_shmem_helper")

# The files of the essential packages are there already, so that dpkg can run at all.
SECOND_STAGE = """
ln -s mawk /usr/bin/awk
touch /var/lib/dpkg/status
printf '#!/bin/sh\\nexit 101\\n' >/usr/sbin/policy-rc.d
chmod +x /usr/sbin/policy-rc.d
echo force-unsafe-io >/etc/dpkg/dpkg.cfg.d/unsafe-io
cd /share/debs
for first in base-passwd base-files dpkg libc6 perl-base mawk debconf; do
    dpkg --force-depends --install "$first"_*.deb
    rm "$first"_*.deb
done
dpkg --force-depends --path-exclude='/usr/share/locale/*' --unpack ./*.deb
dpkg --configure --pending
depmod
"""


def clean_disk(packages: Iterable[str]) -> Path:
    """An image that has what these packages need, but none that is named like ours."""
    image, headers = (f"linux-{kind}-{KERNEL.release}" for kind in ("image", "headers"))
    kernel_version = ARCHIVE.resolve([headers])[headers]
    needed = ARCHIVE.resolve([*ESSENTIAL, *EXTRA, headers, *packages],
                             assume=[f"{image}={kernel_version}"])
    versions = {name: version for name, version in needed.items() if "st7920" not in name}

    def fill(folder: Path) -> None:
        with tempfile.TemporaryDirectory(dir=folder) as name:
            scratch = Path(name)
            debs = scratch / "share/debs"
            debs.mkdir(parents=True)
            ARCHIVE.download(versions, debs)
            _build_kernel_package(image, kernel_version, scratch / "kernel", debs)
            ARCHIVE.unpack(ARCHIVE.resolve(ESSENTIAL), scratch / "root")
            host.run("/sbin/mke2fs", "-q", "-t", "ext4", "-d", scratch / "root",
                     folder / "disk", "2G")
            with contextlib.closing(System(folder / "disk", scratch)) as system:
                system.run(SECOND_STAGE)

    return cache.entry("debian-system", fill, (sorted(versions), DRM_MODULES)) / "disk"


def _build_kernel_package(name: str, version: str, root: Path, output: Path) -> None:
    """Only the stock DRM modules: under emulation, depmod takes minutes over all of them."""
    tree = root / "usr/lib/modules" / KERNEL.release
    (tree / "kernel").mkdir(parents=True)
    for module in KERNEL.modules(*DRM_MODULES):
        shutil.copy(module, tree / "kernel")
    for index in KERNEL.module_tree.glob("modules.*"):
        shutil.copy(index, tree)
    (root / "DEBIAN").mkdir()
    (root / "DEBIAN/control").write_text(
        f"Package: {name}\nVersion: {version}\nArchitecture: arm64\n"
        "Maintainer: none\nDescription: part of the stock kernel\n")
    host.run("dpkg-deb", "--root-owner-group", "-Znone", "--build", root, output)
