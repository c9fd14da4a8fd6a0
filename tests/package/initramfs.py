# SPDX-License-Identifier: MIT
"""A system that makes its initramfs as Raspberry Pi OS does, and has a panel to go into it."""

import contextlib
import re
from collections.abc import Iterator
from pathlib import Path

from machine.tree import Node, cells, string
from provision import host
from provision.archive import Archive

from bootstrap import UNCOMPRESS, clean_system
from system import KERNEL_ARGUMENTS, QEMU, System

# Raspberry Pi OS has MODULES=dep. Its post-update hook copies each new image to the boot partition,
# and this one to where QEMU boots it from. The boot script runs once udev has loaded the drivers.
SET_UP = """
dpkg --install /share/tools/*.deb
rm -f /usr/share/initramfs-tools/hooks/dmsetup
printf '%s\\n' MODULES=dep COMPRESS=zstd COMPRESSLEVEL=1 RESUME=none \\
    >/etc/initramfs-tools/conf.d/pi
echo CONFIG_RD_ZSTD=y >/boot/config-$(uname -r)
touch /boot/vmlinuz-$(uname -r)
mkdir -p /etc/initramfs/post-update.d
cat >/etc/initramfs/post-update.d/firmware <<'END'
#!/bin/sh
cp "$2" "/share/initramfs-$1"
END
cat >/etc/initramfs-tools/scripts/init-premount/report <<'END'
#!/bin/sh
[ "$1" != prereqs ] || exit 0
echo "@version $(cat /sys/module/st7920/version)."
poweroff
END
chmod +x /etc/initramfs/post-update.d/firmware /etc/initramfs-tools/scripts/init-premount/report
"""

QUICK = """
chmod -x /usr/share/initramfs-tools/hooks/*
echo MODULES=list >/etc/initramfs-tools/conf.d/quick
echo st7920 >/usr/share/initramfs-tools/modules.d/quick
"""

THOROUGH = """
chmod +x /usr/share/initramfs-tools/hooks/*
rm /etc/initramfs-tools/conf.d/quick /usr/share/initramfs-tools/modules.d/quick
"""

COPY_KERNEL = """
mkdir /lib/modules/{name}
cp -a /lib/modules/$(uname -r)/{{kernel,modules.*}} /lib/modules/{name}
cp /boot/config-{{$(uname -r),{name}}}
touch /boot/vmlinuz-{name}
"""

PLANT_IMAGE = """
cd "$(mktemp -d)"
install -D /dev/null usr/lib/modules/{name}/{module}
find usr | cpio --quiet -o -H newc | zstd >/boot/initrd.img-{name}
"""


@contextlib.contextmanager
def pi_like_system(release: str, scratch: Path) -> Iterator[System]:
    """The clean disk has no initramfs-tools, so that the other tests show we do not need it."""
    with clean_system(release, scratch, "-dtb", _tree_with_panel(scratch)) as system:
        installed = system.run("dpkg-query -W -f '${Package}=${Version} '").split()
        archive, tools = Archive(release, "arm64"), system.share / "tools"
        tools.mkdir()
        debs = archive.download(archive.resolve(["initramfs-tools", "zstd"], installed), tools)
        host.pipeline(UNCOMPRESS, scratch, *debs)
        system.run(SET_UP)
        yield system


def copy_kernel(system: System, name: str) -> None:
    """Installs the running kernel's stock modules under another name, without headers."""
    system.run(COPY_KERNEL.format(name=name))


def plant_image(system: System, name: str, module: str) -> None:
    """Gives a kernel an image with one empty file, far more quickly than mkinitramfs could."""
    system.run(PLANT_IMAGE.format(name=name, module=module))


@contextlib.contextmanager
def quick_images(system: System) -> Iterator[None]:
    """They take a third of the time. They name the module outright, and cannot boot."""
    system.run(QUICK)
    try:
        yield
    finally:
        system.run(THOROUGH)


@contextlib.contextmanager
def updates_disabled(system: System) -> Iterator[None]:
    settings = "/etc/initramfs-tools/update-initramfs.conf"
    system.run(f"echo update_initramfs=no >>{settings}")
    try:
        yield
    finally:
        system.run(f"sed -i '$d' {settings}")


def modules_in_image(system: System, name: str) -> list[str]:
    """The st7920 modules, as paths in the kernel's tree."""
    return re.findall(rf"/{re.escape(name)}/(.*/st7920\.ko.*)",
                      system.run(f"lsinitramfs /boot/initrd.img-{name}"))


def rebuilt(output: str) -> list[str]:
    """The kernels whose images update-initramfs says that it made."""
    return sorted(re.findall(r"Generating /boot/initrd\.img-(\S+)", output))


def version_at_boot(system: System) -> str | None:
    """Boots the image that the post-update hook last copied, in a second machine with no disk."""
    console = host.run("timeout", "600", *QEMU, "-serial", "stdio", "-kernel", system.kernel.image,
                       "-dtb", system.share.parent / "panel.dtb", "-append", KERNEL_ARGUMENTS,
                       "-initrd", system.share / f"initramfs-{system.kernel.release}")
    report = re.search(r"@version (.*)\.", console)
    assert report, console
    return report[1] or None


def _tree_with_panel(scratch: Path) -> Path:
    """A parallel bus on QEMU's own GPIO chip, whose line 3 is the power button."""
    path = scratch / "panel.dtb"
    host.run(*QEMU, "-M", f"dumpdtb={path}")
    root = Node.from_blob(path.read_bytes())
    (chip,) = (node.number("phandle") for node in root.children if node.name.startswith("pl061"))

    def lines(*numbers: int) -> bytes:
        return b"".join(cells(chip, number, 0) for number in numbers)

    root.children.append(Node("panel", {
        "compatible": string("sitronix,st7920"),
        "enable-gpios": lines(0), "rs-gpios": lines(1), "data-gpios": lines(4, 5, 6, 7)}))
    path.write_bytes(root.to_blob())
    return path
