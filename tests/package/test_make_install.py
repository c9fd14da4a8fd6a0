# SPDX-License-Identifier: MIT
"""make install and make uninstall without DESTDIR, beside other kernels and their images."""

import re
import shutil

import pytest

from provision import host

from bootstrap import RELEASES
from initramfs import (copy_kernel, modules_in_image, pi_like_system, plant_image, quick_images,
                       rebuilt, updates_disabled)

VERSION = (host.REPO / "VERSION").read_text().strip()
OLD_VERSION = re.sub(r"\d", "0", VERSION)
OTHER = "6.1.0-other"
OURS = "updates/st7920.ko"
# The module comes built from the host, which is far quicker.
MAKE = "make --no-print-directory -C /share/source --assume-old=module"
REFRESH = "/share/source/scripts/refresh-initramfs"
ADVICE = f"sudo update-initramfs -c -k {OTHER}\n"


@pytest.fixture(scope="module", params=RELEASES[-1:])
def release(request):
    """test_upgrade.py has the first release's initramfs-tools."""
    return request.param


@pytest.fixture(scope="module")
def machine(release, tmp_path_factory):
    with pi_like_system(release, tmp_path_factory.mktemp(release)) as running:
        source = running.share / "source"
        source.mkdir()
        host.run("cp", "-R", "Makefile", "VERSION", "mk", "scripts", source, cwd=host.REPO)
        shutil.copy(running.kernel.build_driver(), source)
        host.run("aarch64-linux-gnu-strip", "--strip-debug", source / "st7920.ko")
        (running.share / "old.ko").write_bytes((source / "st7920.ko").read_bytes().replace(
            f"version={VERSION}\0".encode(), f"version={OLD_VERSION}\0".encode()))
        copy_kernel(running, OTHER)
        with quick_images(running):
            yield running


@pytest.fixture
def system(machine):
    """The other kernel has an earlier version from source, and no kernel has an image."""
    machine.run(f"""
        rm -f /boot/initrd.img-* /lib/modules/*/{OURS}
        install -D /share/old.ko /lib/modules/{OTHER}/{OURS}
        depmod {OTHER}
    """)
    return machine


def test_install_replaces_mainlines_module_in_the_image(system):
    name = system.kernel.release
    plant_image(system, name, "kernel/drivers/gpu/drm/sitronix/st7920.ko.xz")
    plant_image(system, OTHER, "kernel/drm.ko")
    assert rebuilt(system.run(f"{MAKE} install-module")) == [name]
    assert modules_in_image(system, name) == [OURS]


def test_install_tells_of_another_version_until_its_advice_is_followed(system):
    output = system.run(f"{MAKE} install-module")
    assert re.findall(r"Linux (\S+) still has version (\S+)", output) == [(OTHER, OLD_VERSION)]
    (arguments,) = re.findall(r"sudo make (install-module .*)", output)
    assert "WARNING" not in system.run(f"{MAKE} {arguments}")
    assert system.run(f"modinfo -k {OTHER} -F version st7920") == f"{VERSION}\n"


def test_uninstall_clears_every_kernel_and_its_image(system):
    system.run(f"{MAKE} install-module")
    plant_image(system, OTHER, OURS)
    assert rebuilt(system.run(f"{MAKE} uninstall")) == [OTHER]
    assert modules_in_image(system, OTHER) == []
    system.run(f"test -z \"$(ls /lib/modules/*/{OURS} 2>/dev/null)\"")
    assert "st7920" not in system.run("cat /lib/modules/*/modules.dep")


def test_uninstall_keeps_to_the_kernel_that_is_named(system):
    system.run(f"{MAKE} install-module; {MAKE} uninstall KVER=$(uname -r)")
    assert system.run(f"ls /lib/modules/*/{OURS}") == f"/lib/modules/{OTHER}/{OURS}\n"


def test_destdir_leaves_the_system_alone(system):
    plant_image(system, OTHER, OURS)
    output = system.run(f"{MAKE} install-module DESTDIR=/tmp/d; {MAKE} uninstall DESTDIR=/tmp/d")
    assert rebuilt(output) == [] and "WARNING" not in output
    assert system.run(f"ls /lib/modules/*/{OURS}") == f"/lib/modules/{OTHER}/{OURS}\n"


def test_disabled_updates_are_respected_and_told_of(system):
    plant_image(system, OTHER, "updates/dkms/st7920.ko.zst")
    with updates_disabled(system):
        assert system.run(REFRESH).endswith(ADVICE)
    assert modules_in_image(system, OTHER) == ["updates/dkms/st7920.ko.zst"]


def test_a_rebuild_that_fails_is_told_of(system):
    plant_image(system, OTHER, OURS)
    output = system.run(f"""
        echo exit 1 >/etc/initramfs-tools/conf.d/broken
        trap 'rm /etc/initramfs-tools/conf.d/broken' EXIT
        {REFRESH}
    """)
    assert "update-initramfs: failed" in output and output.endswith(ADVICE)


def test_an_image_that_cannot_be_read_is_left_and_told_of(system):
    output = system.run(f"echo nonsense >/boot/initrd.img-{OTHER}; {REFRESH}")
    assert rebuilt(output) == [] and output.endswith(ADVICE)


def test_without_initramfs_tools_only_an_image_is_told_of(system):
    refresh = f"PATH=/tmp/bare {REFRESH}"
    system.run("mkdir -p /tmp/bare; ln -sft /tmp/bare /usr/bin/{basename,grep,stat}")
    assert system.run(refresh) == ""
    plant_image(system, OTHER, OURS)
    assert "rebuild it with the tool that made it" in system.run(refresh)
