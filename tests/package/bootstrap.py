# SPDX-License-Identifier: MIT
"""A disk with a clean Debian: its essential packages, kernel headers, and what we depend on."""

import contextlib
import os
import shutil
import tempfile
from collections.abc import Iterator
from pathlib import Path

import provision
from provision import cache, host
from provision.archive import Archive

from system import KERNELS, System

RELEASES = os.environ.get("PACKAGE_RELEASES", "").split() or host.RELEASES
ESSENTIAL = ("?essential", "mawk", "usr-is-merged")
# What a Raspberry Pi has already, and what apt would bring because we recommend it.
EXTRA = ("apt", "dosfstools", "libgdk-pixbuf-2.0-0", "polkitd", "sudo", "systemd", "udev",
         "xfonts-base")
DRM_MODULES = ("drm_dma_helper", "drm_kms_helper", "drm_shmem_helper")

# The files of the essential packages are there already, so that dpkg can run at all.
SECOND_STAGE = """
ln -sf mawk /usr/bin/awk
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

# The host does this far more quickly than an emulated dpkg.
UNCOMPRESS = """
set -e; cd "$1"; shift
echo 2.0 >debian-binary
for deb; do
    dpkg-deb --ctrl-tarfile "$deb" >control.tar
    dpkg-deb --fsys-tarfile "$deb" >data.tar
    rm "$deb"
    ar qcS "$deb" debian-binary control.tar data.tar
done
"""

MAKE_BOOT_PARTITION = """
mkdir -p /boot/firmware
mkfs.vfat -C /boot.img 8192
/share/busybox mount -t vfat -o loop /boot.img /boot/firmware
mkdir /boot/firmware/overlays
"""


def packages_for(release: str) -> list[Path]:
    debs = sorted((provision.BUILD / f"deb/arm64-{release}").glob("*.deb"))
    assert debs, "run 'make test-packages'"
    return debs


@contextlib.contextmanager
def clean_system(release: str, scratch: Path, *qemu_options: str | Path) -> Iterator[System]:
    """It has an empty FAT boot partition."""
    disk = scratch / "disk"
    host.run("cp", "--sparse=always", _clean_disk(release), disk)
    with contextlib.closing(System(release, disk, scratch, *qemu_options)) as system:
        shutil.copy(provision.busybox(), system.share)
        system.run(MAKE_BOOT_PARTITION)
        yield system
    disk.unlink()


def _clean_disk(release: str) -> Path:
    """An image that has what our packages need, but none of them."""
    archive, kernel = Archive(release, "arm64"), KERNELS[release]
    image, headers = (f"linux-{kind}-{kernel.release}" for kind in ("image", "headers"))
    kernel_version = archive.resolve([headers])[headers]
    needed = archive.resolve([*ESSENTIAL, *EXTRA, headers, *map(str, packages_for(release))],
                             assume=[f"{image}={kernel_version}"])
    versions = {name: version for name, version in needed.items() if "st7920" not in name}

    def fill(folder: Path) -> None:
        with tempfile.TemporaryDirectory(dir=folder) as name:
            scratch = Path(name)
            debs = scratch / "share/debs"
            debs.mkdir(parents=True)
            host.pipeline(UNCOMPRESS, scratch, *archive.download(versions, debs))
            _build_kernel_package(kernel, image, kernel_version, scratch / "kernel", debs)
            archive.unpack(archive.resolve(ESSENTIAL), scratch / "root")
            host.run("/sbin/mke2fs", "-q", "-t", "ext4", "-d", scratch / "root",
                     folder / "disk", "2G")
            with contextlib.closing(System(release, folder / "disk", scratch)) as system:
                system.run(SECOND_STAGE)

    return cache.entry(f"system-{release}", fill, (sorted(versions), DRM_MODULES)) / "disk"


def _build_kernel_package(kernel: provision.Kernel, name: str, version: str, root: Path,
                          output: Path) -> None:
    """Only the stock DRM modules: under emulation, depmod takes minutes over all of them."""
    tree = root / "usr/lib/modules" / kernel.release
    (tree / "kernel").mkdir(parents=True)
    for module in kernel.modules(*DRM_MODULES):
        shutil.copy(module, tree / "kernel")
    for index in kernel.module_tree.glob("modules.*"):
        shutil.copy(index, tree)
    (root / "DEBIAN").mkdir()
    (root / "DEBIAN/control").write_text(
        f"Package: {name}\nVersion: {version}\nArchitecture: arm64\n"
        "Maintainer: none\nDescription: part of the stock kernel\n")
    host.run("dpkg-deb", "--root-owner-group", "-Znone", "--build", root, output)
