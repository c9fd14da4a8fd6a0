# SPDX-License-Identifier: MIT
"""A guest with Debian's udev, systemd and Python, and the files of dist/ installed."""

import pytest

import provision
from machine.paths import REPOSITORY

RULES = REPOSITORY / "dist/udev/72-st7920.rules"


@pytest.fixture(scope="session")
def guest_root():
    return provision.guest_root("system-packages")


@pytest.fixture
def udevadm(machine):
    """Runs udevd for the length of a test. Returns a function that runs udevadm."""
    machine.run("mkdir -p /run/udev/rules.d\n"
                "grep -q input /etc/group || echo input:x:104: >>/etc/group")
    machine.write(f"/run/udev/rules.d/{RULES.name}", RULES.read_text())
    machine.run("SYSTEMD_LOG_TARGET=console /lib/systemd/systemd-udevd >/tmp/udevd.log 2>&1 &\n"
                "until [ -S /run/udev/control ]; do sleep 0.1; done")

    def run(words):
        return machine.run(f"udevadm {words}").text

    run("control --ping")
    yield run
    run("control --exit")
    machine.run("rm -rf /run/udev /dev/st7920 /dev/dri/by-path /dev/char")
    assert RULES.name not in machine.read_text("/tmp/udevd.log")
