# SPDX-License-Identifier: MIT
"""A System's files under their own systemd, on the test machine, which has a panel and a knob."""

import contextlib
import shlex

from machine import Machine, serial
from machine.knob import Knob, load_drivers
from waiting import wait_for_text

ADDRESS = "192.0.2.7"

# What the test machine, which has no disk, can hold of the system.
EXPORT_ROOT = """
tar -cf /share/root.tar -C / --exclude=gcc --exclude='python3*' --exclude='perl*' --exclude='*.a' \\
    --exclude='*-linux-gnu-*' --exclude='lib*san.so*' --exclude='linux-kbuild*' \\
    --exclude='libicu*' --exclude='libperl*' --exclude='unifont_[cj]*' --exclude=apt \\
    bin etc lib sbin usr/bin usr/lib usr/libexec usr/sbin usr/share/dbus-1 usr/share/polkit-1 \\
    usr/share/fonts/opentype usr/share/fonts/pc usr/share/fonts/X11/misc
"""

# In a namespace, systemd's last call ends only that: by SIGINT to power off, or SIGHUP to restart.
BOOT = f"""
ip address add {ADDRESS}/24 dev dummy0; ip link set dummy0 up
mkdir /debian && mount -t tmpfs debian /debian && cd /debian && tar -xf /root.tar && rm /root.tar &&
mkdir -p dev proc run sys tmp var/lib/polkit-1 var/log var/tmp && chmod 755 . &&
mount -o rbind /dev dev && mount -o rbind /sys sys || exit
(unshare --mount --pid sh -c '
    (mount -o move . / && mount -t proc proc proc && mount -t tmpfs run run &&
        exec chroot . env container=test /lib/systemd/systemd --unit=multi-user.target)
    echo $? >/tmp/ending
' >/tmp/program.log 2>&1 &)
"""


class Debian:
    def __init__(self, machine, plugged):
        self.machine, self.knob = machine, Knob(machine, plugged)
        (self.panel,) = plugged.panels
        machine.run(BOOT, limit_seconds=120)
        pid = int(machine.run("until pidof systemd; do sleep 0.1; done").text.split()[-1])
        self._enter = f"nsenter -m -p -r -w -t {pid}"
        machine.run(f"until {self._enter} systemctl is-active multi-user.target; do sleep 2; done",
                    limit_seconds=120)
        self.run("udevadm settle")

    def run(self, script):
        return self.machine.run(f"{self._enter} /bin/bash -ec {shlex.quote(script)}").text

    def shows(self, *texts):
        wait_for_text(self.panel, *texts, log=f"{self._enter} journalctl -n 40")

    def choose(self, clicks):
        self.knob.turn(clicks)
        self.knob.press()

    def ending(self):
        self.machine.run("until [ -s /tmp/ending ]; do sleep 0.5; done")
        return {"130": "power-off", "129": "restart"}[self.machine.read_text("/tmp/ending").strip()]


@contextlib.contextmanager
def boot_on_the_test_machine(system):
    system.run(EXPORT_ROOT)
    archive = system.share / "root.tar"
    board = serial("knob")
    with Machine(system.kernel.name, [board]) as machine:
        machine.write("/root.tar", archive.read_bytes())
        archive.unlink()
        machine.load_stock("dummy")
        load_drivers(machine)
        yield Debian(machine, machine.plug(board))
