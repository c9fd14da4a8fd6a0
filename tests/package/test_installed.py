# SPDX-License-Identifier: MIT
"""The life of the packages in a clean arm64 Debian, from dpkg --install to dpkg --purge.

The tests share one installation, since DKMS takes minutes under emulation. Each leaves it as it
found it, except the last.
"""

import contextlib
import re
import shutil

import pytest

from machine import Picture
from machine.manual import in_the_manual
from provision import host

from booted import ADDRESS, boot_on_the_test_machine
from bootstrap import clean_system, packages_for

VERSION = (host.REPO / "VERSION").read_text().strip()
# Later releases compress it.
MODULE = "/lib/modules/$(uname -r)/updates/dkms/st7920.ko*"
DRM = "".join(f"CONFIG_DRM{part}=m\n"
              for part in ("", "_KMS_HELPER", "_GEM_DMA_HELPER", "_GEM_SHMEM_HELPER"))
OLD_OVERLAY = "the overlay of an earlier version"

LIST_FILES = """
find / -xdev \\( -path /var/lib/dpkg -o -path /var/log -o -path /var/cache \\) -prune -o -print
"""

ENABLE_OLD_OVERLAY = f"""
echo dtoverlay=st7920 >/boot/firmware/config.txt
echo {OLD_OVERLAY} >/boot/firmware/overlays/st7920.dtbo
"""

# The library and its Python package alone, as a member of the group video
TRY_WITHOUT_MODULE = """
dpkg --install /share/{st7920-common,libst7920-1,python3-st7920}_*.deb >/dev/null
st7920-overlay enable --dry-run spidev
setpriv --reuid=nobody --regid=video --clear-groups mktemp -p /run/st7920
"""

# The menu takes its keys from a terminal, which script(1) gives it, and shows only until Enter.
RUN_EXAMPLE = """
mkdir -p /dev/pts; mountpoint -q /dev/pts || /share/busybox mount -t devpts pts /dev/pts
folder=$(mktemp -d); export ST7920_DEVICE=sim:$folder/panel
(sleep 15; printf '\\033[B\\033[B'; sleep 5; st7920-ctl screenshot - >/share/glass.pbm; echo) |
    script -qc 'timeout --foreground 30 /usr/share/doc/st7920/examples/{name}' /dev/null
rm -r "$folder"
"""


@pytest.fixture(scope="module")
def system(release, tmp_path_factory):
    with clean_system(release, tmp_path_factory.mktemp(release)) as running:
        for deb in packages_for(release):
            shutil.copy(deb, running.share)
        running.run(ENABLE_OLD_OVERLAY)
        (running.share / "files-before").write_text(running.run(LIST_FILES))
        (running.share / "without-module").write_text(running.run(TRY_WITHOUT_MODULE))
        print(running.run("dpkg --install /share/*.deb"))
        yield running


def install_kernel(system, name, hooks="postinst.d"):
    """Runs the hooks as the scripts of Debian's kernel packages do."""
    return system.run(f"run-parts --report --exit-on-error --arg={name} /etc/kernel/{hooks}")


@contextlib.contextmanager
def other_kernel(system, name, config):
    """Headers that nothing builds against, or none if `config` is None."""
    tree = f"/lib/modules/{name}"
    system.run(f"mkdir {tree}")
    if config is not None:
        system.run(f"mkdir -p {tree}/build/include; echo '{config}' >{tree}/build/.config")
    yield
    system.run(f"rm -r {tree}")


def test_dkms_has_built_the_module_for_the_installed_kernel(system):
    assert f"{VERSION}, {system.kernel.release}, aarch64: installed" in system.run("dkms status")
    assert system.run("modinfo -F filename st7920") == system.run(f"ls {MODULE}")
    assert system.run("modinfo -F version st7920").strip() == VERSION


def test_the_library_works_without_the_tools_or_the_module(system):
    said = (system.share / "without-module").read_text()
    assert "+ dtoverlay=st7920,spidev" in said and "/run/st7920/tmp" in said


def test_the_unit_that_keeps_the_overlay_is_enabled(system):
    assert system.run("systemctl --root=/ is-enabled st7920-overlay-sync") == "enabled\n"


def test_insmod_works_as_the_manual_says(system):
    manual = (host.REPO / "Documentation/install.md").read_text()
    commands = re.findall(r"^sudo ((?:modprobe|insmod) .*)", manual, re.M)
    system.run("\n".join([f"cd /tmp; xz -dcf {MODULE} >st7920.ko", *commands, "rmmod st7920"]))


def test_installation_updates_the_overlay_in_use(system):
    system.run("cmp /boot/firmware/overlays/st7920.dtbo /usr/share/st7920/overlays/st7920.dtbo")


def test_an_overlay_is_enabled_on_the_fat_partition(system):
    system.run("st7920-overlay enable --parallel width=192")
    assert "dtoverlay=st7920-parallel,width=192" in system.run("cat /boot/firmware/config.txt")
    system.run("cmp {/boot/firmware,/usr/share/st7920}/overlays/st7920-parallel.dtbo")
    system.run("st7920-overlay undo")


@pytest.fixture(scope="module")
def booted(system):
    with boot_on_the_test_machine(system) as debian:
        yield debian


def test_udev_loads_the_module_and_the_tool_shows_text_and_a_picture(booted):
    machine, panel = booted.machine, booted.panel
    assert machine.read_text("/sys/module/st7920/version") == VERSION
    assert booted.run("stat -L -c '%a %g' /dev/st7920/by-bus/*/*").splitlines() == ["660 44"] * 3

    booted.run("st7920-ctl text 'From a package'")
    codes = b"".join(word.to_bytes(2, "big") for word in panel.chip.ram().ddram[0][:8])
    assert codes == b"From a package  "
    assert panel.chip.glass().dots_on() == panel.chip.glass().crop(0, 0, 112, 16).dots_on() > 0

    picture = Picture.noise(128, 64)
    machine.write("/debian/picture.pbm", picture.pbm())
    booted.run("st7920-ctl clear && st7920-ctl image /picture.pbm")
    panel.expect(picture)


def test_one_command_gives_a_front_panel_that_powers_off(booted):
    assert booted.run("systemctl is-enabled st7920-panel || true") == "disabled\n"
    assert booted.run("loginctl --no-legend list-seats").split() == ["seat0"]
    booted.run("systemctl enable --now st7920-panel")
    booted.shows(ADDRESS, "CPU")
    booted.run("systemd-sysusers --inline 'u anna 1000' 'm anna video'")
    booted.run("setpriv --reuid anna --regid anna --init-groups"
               " st7920-ctl alert Backup failed >/dev/null 2>&1 &")
    booted.shows("Backup", "failed")
    booted.shows(ADDRESS, "CPU")

    # It may do what the manual's line allows, and nothing else.
    manual = (host.REPO / "Documentation/panel.md").read_text()
    (allowance,) = re.findall(r"^st7920-panel ALL=.*\n", manual, re.M)
    booted.machine.write("/debian/etc/sudoers.d/st7920-panel", allowance, 0o440)
    booted.machine.write("/debian/etc/systemd/system/heating.service",
                         "[Service]\nExecStart=sleep infinity\n")
    booted.machine.write("/debian/etc/st7920/panel.conf",
                         "[menu Allowed]\nrun = sudo systemctl start heating\n"
                         "[menu Not]\nrun = systemctl stop heating\n")
    booted.run("systemctl reload st7920-panel; sleep 2")
    booted.knob.press()
    for outcome in ("Done", "Failed:"):
        booted.choose(1)
        booted.shows(outcome)
        booted.knob.press()
        assert booted.run("systemctl is-active heating") == "active\n"

    booted.choose(2)
    booted.shows("Shut down?")
    booted.choose(1)
    assert booted.ending() == "power-off"
    assert booted.panel.chip.glass() == booted.panel.blank()


@pytest.mark.parametrize("name, steady", [
    ("dashboard.sh", (0, 32, 34, 22)), ("dashboard.py", (0, 32, 34, 22)),
    ("menu.py", (0, 0, 128, 64))])
def test_an_example_draws_what_the_manual_shows(system, name, steady):
    system.run(RUN_EXAMPLE.format(name=name))
    glass = Picture.from_packed(128, (system.share / "glass.pbm").read_bytes()[-1024:])
    printed = in_the_manual(name.partition(".")[0])
    assert glass.crop(*steady) == printed.crop(*steady)


@pytest.mark.parametrize("hooks", ["postinst.d", "header_postinst.d"])
def test_a_kernel_that_comes_later_gets_the_module(system, hooks):
    system.run(f"dkms uninstall st7920/{VERSION} -k $(uname -r); test ! -e {MODULE}")
    install_kernel(system, system.kernel.release, hooks)
    system.run(f"test -e {MODULE}")


def test_a_kernel_that_keeps_its_name_gets_the_module_anew(system):
    name = system.kernel.release
    assert "building" not in install_kernel(system, name)
    # The upgraded kernel has another checksum for a symbol that every module uses.
    system.run("sed -i '/\\smodule_layout\\s/s/^0x......../0x5eed5eed/'"
               f" /lib/modules/{name}/build/Module.symvers")
    assert "building" in install_kernel(system, name, "header_postinst.d")
    assert "0x5eed5eed\tmodule_layout" in system.run(f"modprobe --dump-modversions {MODULE}")
    assert "building" not in install_kernel(system, name)


@pytest.mark.parametrize("name, config, message", [
    ("5.15.84-v8+", DRM, "skipping Linux 5.15.84-v8+: the module needs 6.1"),
    ("6.0.19-v8+", DRM, "skipping Linux 6.0.19-v8+: the module needs 6.1"),
    ("6.12.1-cloud", "# CONFIG_DRM is not set", "skipping Linux 6.12.1-cloud: the module needs"),
    ("6.12.1-bare", None, "skipping Linux 6.12.1-bare, which has no headers"),
    ("6.1.0-rpi", DRM, "Linux 6.1.0-rpi will have no driver"),
    ("10.0.0-future", DRM, "Linux 10.0.0-future will have no driver"),
], ids=["5.15", "6.0", "no DRM", "no headers", "6.1 fails", "10.0 fails"])
def test_a_kernel_that_cannot_have_the_module_still_installs(system, name, config, message):
    with other_kernel(system, name, config):
        assert message in install_kernel(system, name)


@pytest.mark.parametrize("name, advice", [("6.12.1+rpt-rpi-v8", []),
                                          ("6.12.1-arm64", ["linux-headers-6.12.1-arm64"])])
def test_headers_are_advised_only_for_the_kind_of_kernel_that_runs(system, name, advice):
    with other_kernel(system, name, None):
        assert re.findall(r"linux-headers\S*", install_kernel(system, name)) == advice


def test_the_package_configures_beside_such_a_kernel(system):
    with other_kernel(system, "5.10.0", DRM), other_kernel(system, "9.0.0", DRM):
        output = system.run("/var/lib/dpkg/info/st7920-dkms.postinst configure")
    assert "skipping Linux 5.10.0" in output
    assert "Linux 9.0.0 will have no driver" in output
    system.run(f"test -e {MODULE}")


def test_purging_leaves_nothing(system):
    packages = "python3-st7920 st7920-dkms st7920-tools libst7920-dev libst7920-1 st7920-common"
    system.run(f"dpkg --remove {packages}")
    assert "st7920" not in install_kernel(system, system.kernel.release)
    system.run(f"dpkg --purge {packages}")

    before = set((system.share / "files-before").read_text().splitlines())
    assert set(system.run(LIST_FILES).splitlines()) - before == set()
