# SPDX-License-Identifier: MIT
"""From the first release's packages to today's, with the README's line, and on to their removal.

The tests share one system. Each leaves it as it found it, except the last.
"""

import re
import shutil

import pytest

import provision
from provision import cache, host

from bootstrap import packages_for
from initramfs import (copy_kernel, modules_in_image, pi_like_system, plant_image, quick_images,
                       rebuilt, updates_disabled, version_at_boot)

pytestmark = pytest.mark.xdist_group("upgrade")

FIRST_RELEASE = "964fa83"
VERSION = (host.REPO / "VERSION").read_text().strip()
# It has the old module but no headers to build another, and is all that dpkg's trigger would do.
HIGHEST = "6.99.0-highest"
# Its image has no st7920 module.
BYSTANDER = "6.1.0-bystander"

# DKMS takes the running kernel's build for the other's, which saves compiling it again.
SHARE_OLD_MODULE = f"""
cp -a /var/lib/dkms/st7920/1.0.0/{{$(uname -r),{HIGHEST}}}
dkms install st7920/1.0.0 -k {HIGHEST}
"""

# Without its source DKMS keeps the module, so that it need not be compiled again.
PRERM_OF_AN_UPGRADE = f"""
mv /var/lib/dkms/st7920/{VERSION}/source{{{{,.aside}}}}
/var/lib/dpkg/info/st7920-dkms.prerm upgrade {{to}}
mv /var/lib/dkms/st7920/{VERSION}/source{{{{.aside,}}}}
"""


def released_packages():
    """That release could cross-build them for bookworm alone."""
    def fill(folder):
        host.pipeline('git -C "$1" archive "$2" | tar -x -C "$3"', host.REPO, FIRST_RELEASE, folder)
        # Today's packages of the host serve, and are installed already.
        (folder / "scripts/need-packages").write_text("#!/bin/sh\n")
        host.run("make", "-C", folder, "deb-arm64", "BUILD=build",
                 env={"PATH": provision.cross_path("bookworm")})

    return sorted(cache.entry(f"packages-{FIRST_RELEASE}", fill).glob("build/deb/arm64/*.deb"))


def install_from(system, debs):
    (install,) = re.findall(r"sudo (apt install \./build/deb/\*\.deb)",
                            (host.REPO / "README.md").read_text())
    shutil.rmtree(system.share / "build", ignore_errors=True)
    (system.share / "build/deb").mkdir(parents=True)
    for deb in debs:
        shutil.copy(deb, system.share / "build/deb")
    output = system.run(f"cd /share; {install} --yes")
    print(output)
    return output


@pytest.fixture(scope="module")
def upgraded(tmp_path_factory):
    with pi_like_system("bookworm", tmp_path_factory.mktemp("upgrade")) as system:
        install_from(system, released_packages())
        system.run("""
            echo dtoverlay=vc4-kms-v3d >/boot/firmware/config.txt
            st7920-overlay enable reset-gpio=17
            cp /boot/firmware/config.txt /root/config.txt
            st7920-ctl --device sim:/root/panel text 'Stored 世界'
        """)
        assert system.run("modinfo -F version st7920") == "1.0.0\n"

        # Nothing names the module to initramfs-tools, which finds it behind /dev/fb0.
        system.run("modprobe st7920; update-initramfs -c -k $(uname -r)")
        assert version_at_boot(system) == "1.0.0"
        for name in (HIGHEST, BYSTANDER):
            copy_kernel(system, name)
        system.run(SHARE_OLD_MODULE)
        plant_image(system, HIGHEST, "updates/dkms/st7920.ko")
        plant_image(system, BYSTANDER, "kernel/not-st7920.ko")

        (system.share / "upgrade").write_text(install_from(system, packages_for("bookworm")))
        yield system


def test_an_upgrade_keeps_the_stored_panel_and_the_enabled_overlay(upgraded):
    assert upgraded.run("modinfo -F version st7920") == f"{VERSION}\n"
    assert re.findall("st7920/(.*?), .*: (.*)", upgraded.run("dkms status")) == [
        (VERSION, "installed")]
    assert upgraded.run("dpkg --verify $(dpkg-query -W -f '${Package} ' '*st7920*')") == ""
    # The font that stands in for the ROM's is not stored, and differs between releases.
    upgraded.run("""
        st7920-ctl --device sim:/root/new text 'Stored 世界'
        st7920-ctl --device sim:/root/new screenshot /root/new.pbm
        st7920-ctl --device sim:/root/panel screenshot - | cmp - /root/new.pbm
        cmp /boot/firmware/config.txt /root/config.txt
        cmp {/boot/firmware,/usr/share/st7920}/overlays/st7920.dtbo
    """)
    assert upgraded.run("st7920-overlay show").endswith(" st7920,reset-gpio=17\n")
    upgraded.run("st7920-overlay undo")
    assert upgraded.run("cat /boot/firmware/config.txt") == "dtoverlay=vc4-kms-v3d\n"


def test_the_next_boot_loads_the_new_module(upgraded):
    assert version_at_boot(upgraded) == VERSION


def test_a_kernel_that_was_skipped_loses_the_old_module(upgraded):
    assert f"skipping Linux {HIGHEST}" in (upgraded.share / "upgrade").read_text()
    assert modules_in_image(upgraded, HIGHEST) == []


def test_only_images_with_the_module_are_rebuilt_and_only_once(upgraded):
    assert rebuilt((upgraded.share / "upgrade").read_text()) == [upgraded.kernel.release, HIGHEST]


def test_new_headers_renew_the_image_only_with_the_module(upgraded):
    name = upgraded.kernel.release
    hooks = f"run-parts --exit-on-error --arg={name} /etc/kernel/header_postinst.d"
    assert rebuilt(upgraded.run(hooks)) == []
    upgraded.run(f"dkms uninstall st7920/{VERSION} -k {name}")
    with quick_images(upgraded):
        assert rebuilt(upgraded.run(hooks)) == [name]
    assert modules_in_image(upgraded, name) == ["updates/dkms/st7920.ko"]


def test_a_new_kernel_leaves_its_image_to_the_hook_that_follows(upgraded):
    name = upgraded.kernel.release
    upgraded.run(f"dkms uninstall st7920/{VERSION} -k {name}")
    output = upgraded.run(f"/etc/kernel/postinst.d/dkms-st7920 {name}")
    assert "building" in output and rebuilt(output) == []
    assert re.search("/dkms-st7920$.*/initramfs-tools$",
                     upgraded.run("run-parts --test /etc/kernel/postinst.d"), re.M | re.S)


@pytest.mark.parametrize("to, tries", [("1.0.0", True), (f"{VERSION}+1", False)],
                         ids=["downgrade", "upgrade"])
def test_a_downgrade_does_not_count_on_the_earlier_postinst(upgraded, to, tries):
    with updates_disabled(upgraded):
        output = upgraded.run(PRERM_OF_AN_UPGRADE.format(to=to))
    assert ("sudo update-initramfs" in output) == tries


def test_after_removal_a_boot_loads_no_module(upgraded):
    assert rebuilt(upgraded.run("apt remove --yes st7920-dkms")) == [upgraded.kernel.release]
    assert version_at_boot(upgraded) is None
