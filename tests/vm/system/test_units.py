# SPDX-License-Identifier: MIT
"""The units, under a systemd that boots in a namespace of its own."""

import pytest

from machine import parts, serial
from machine.paths import REPOSITORY
from waiting import wait_for, wait_for_text

DIST = REPOSITORY / "dist"
# Nothing else starts, since the guest has no users, disks or network to set up.
TARGETS = {
    "multi-user.target": "[Unit]\nRequires=basic.target\nAfter=basic.target\n",
    "basic.target": "[Unit]\nWants=systemd-udev-trigger.service systemd-udevd.service"
                    " systemd-journald.service\n",
}
BOOT = """
    rm -rf /lib/systemd/system/*.wants /lib/systemd/system-generators /run/systemd
    echo 0123456789abcdef0123456789abcdef >/etc/machine-id
    mkdir -p /tmp/root && unshare --mount --pid --fork sh -c '
        mount -o rbind / /tmp/root && cd /tmp/root && mount -o move . / &&
        mount -t proc proc proc && mount -t tmpfs run run &&
        exec chroot . env container=test /lib/systemd/systemd --unit=multi-user.target
    ' >/tmp/program.log 2>&1 &
"""


class Systemd:
    def __init__(self, machine):
        self._machine = machine
        self._enter = ""

    def enable(self, unit):
        self._machine.write(f"/etc/systemd/system/{unit.name}", unit.read_text())
        self._machine.run(f"systemctl --root=/ enable {unit.name}")

    def boot(self):
        """Returns when multi-user.target is reached, which has to be long before any time-out."""
        self._machine.run(BOOT)
        pid = int(self._machine.run("until pidof systemd; do sleep 0.1; done").text.split()[-1])
        self._enter = f"nsenter -m -p -t {pid}"
        self._machine.run(f"until {self.command('systemctl is-active multi-user.target')};"
                          " do sleep 0.5; done", limit_seconds=30)

    def command(self, words):
        return f"{self._enter} {words}"

    def run(self, words):
        return self._machine.run(self.command(words)).text


@pytest.fixture
def systemd(machine):
    machine.is_spent = True
    machine.install_ctl()
    machine.install(DIST / "examples/st7920-status")
    machine.run("mkdir -p /etc/systemd/system /etc/udev/rules.d")
    for name, text in TARGETS.items():
        machine.write(f"/etc/systemd/system/{name}", text)
    machine.write("/etc/udev/rules.d/72-st7920.rules", (DIST / "udev/72-st7920.rules").read_text())
    machine.write("/etc/X11/st7920-xorg.conf", (DIST / "examples/st7920-xorg.conf").read_text())
    return Systemd(machine)


def example(name):
    return DIST / f"examples/st7920-{name}.service"


def test_no_unit_holds_up_a_boot_without_a_panel(systemd):
    for name in ("console", "splash", "status", "x"):
        systemd.enable(example(name))
    systemd.boot()
    assert "st7920" not in systemd.run("systemctl list-jobs")
    assert systemd.run("systemctl list-units --no-legend 'st7920*'") == ""


def test_the_console(machine, systemd, panel):
    systemd.enable(example("console"))
    systemd.boot()
    machine.run(f"until {systemd.command('systemctl is-active st7920-console')}; do sleep 1; done")
    systemd.run("systemctl stop getty@tty1")
    assert machine.run("stty -F /dev/tty1 size").text.split() == ["10", "32"]
    machine.write("/dev/tty1", "\033clogin:")
    glass = panel.settled()
    assert glass.crop(0, 0, 6 * 4, 6).dots_on() == glass.dots_on() > 0
    systemd.run("systemctl stop st7920-console")
    glass = panel.settled()
    machine.write("/dev/tty1", "unseen")
    assert panel.settled() == glass


@pytest.mark.parametrize("unit", [DIST / "st7920-panel.service", example("status")],
                         ids=["panel", "status"])
def test_the_front_panel_starts_when_the_panel_comes_late(machine, systemd, plugged, unit):
    machine.install(parts.front_panel())
    machine.write("/tmp/users.conf", (DIST / "st7920-panel.sysusers").read_text())
    machine.run("systemd-sysusers /tmp/users.conf; hostname kitchen")
    systemd.enable(unit)
    systemd.boot()
    machine.load_driver()
    (panel,) = plugged.panels
    journal = systemd.command("journalctl")
    wait_for_text(panel, "kitchen", "CPU", "RAM", log=journal)
    if unit.stem == "st7920-panel":
        machine.write("/etc/st7920/panel.conf", "[value me]\nrun = id -un\n[page {me}]\nrows=text")
        systemd.run("systemctl reload st7920-panel")
        wait_for_text(panel, "st7920-panel", log=journal)
        machine.write("/etc/st7920/panel.conf", "[pgae]")
        machine.run("! " + systemd.command("systemctl reload st7920-panel"))
        assert "line 1: there is no section 'pgae'" in machine.run(journal).text
        wait_for_text(panel, "st7920-panel", seconds=0)
    systemd.run(f"systemctl stop {unit.name}")
    panel.expect(panel.blank())


def test_x(systemd, panel):
    systemd.enable(example("x"))
    systemd.boot()
    wait_for(panel, lambda glass: glass.crop(32, 0, 64, 64).dots_on() == glass.dots_on() > 100,
             systemd.command("journalctl"))
    systemd.run("systemctl stop st7920-x")


def boot_to_the_logo(machine, systemd, panel):
    logo = panel.noise()
    machine.run("mkdir -p /usr/share/pixmaps")
    machine.write("/usr/share/pixmaps/debian-logo.png", logo.pbm())
    systemd.enable(example("splash"))
    systemd.boot()
    wait_for(panel, lambda glass: glass == logo, systemd.command("journalctl"))


@pytest.mark.parametrize("board", [serial("keep-picture")])
@pytest.mark.parametrize("verb, message", [
    ("poweroff", "Safe to unplug"), ("halt", "Safe to unplug"), ("reboot", "")])
def test_the_splash_has_the_last_word(machine, systemd, panel, verb, message):
    boot_to_the_logo(machine, systemd, panel)
    systemd.run("st7920-ctl power blank")
    systemd.run("systemd-run -r -p 'ExecStop=sh -c \"sleep 3; st7920-ctl text Late\"' true")
    machine.run(systemd.command(f"systemctl start --no-block {verb}.target")
                + "; while pidof systemd systemd-shutdown; do sleep 1; done")
    machine.shut_down()
    assert panel.chip.glass() == panel.text(message, 1, 1)


def test_stopping_the_splash_only_clears(machine, systemd, panel):
    boot_to_the_logo(machine, systemd, panel)
    systemd.run("systemctl stop st7920-splash")
    assert panel.settled() == panel.blank()


def test_the_overlay_is_put_back_when_the_system_stops(machine, systemd):
    home, boot = "/usr/share/st7920", "/boot/firmware"
    machine.run(f"mkdir -p {home}/st7920_overlay {home}/overlays {boot}/overlays;"
                f" echo dtoverlay=st7920 >{boot}/config.txt;"
                f" echo ours >{home}/overlays/st7920.dtbo; ln -s {home}/st7920-overlay /usr/bin")
    tool = REPOSITORY / "userspace/overlay"
    for file in (tool / "st7920-overlay", *tool.glob("*/*.py")):
        machine.write(f"{home}/{file.relative_to(tool)}", file.read_bytes(), 0o755)
    systemd.enable(DIST / "st7920-overlay-sync.service")
    systemd.boot()
    assert machine.list_folder(f"{boot}/overlays") == []
    machine.run(systemd.command("systemctl exit") + "; while pidof systemd; do sleep 1; done")
    assert machine.read_text(f"{boot}/overlays/st7920.dtbo") == "ours"
