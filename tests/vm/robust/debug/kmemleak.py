# SPDX-License-Identifier: MIT
"""A pytest plugin for the debug kernel: each file of tests ends with a scan for leaked memory."""

import pytest

CONTROL = "/sys/kernel/debug/kmemleak"
# kmemleak says nothing of younger objects.
MINIMUM_AGE_SECONDS = 5


def find_leaks(machine):
    """The report of what has leaked since the last call, or nothing."""
    machine.sleep(MINIMUM_AGE_SECONDS + 1)
    with machine.open(CONTROL) as control:
        # An object counts once it has been unreferenced and unchanged for two scans.
        control.write(b"scan")
        control.write(b"scan")
        report = machine.read_text(CONTROL)
        control.write(b"clear")
    return report


@pytest.fixture(scope="module", autouse=True)
def no_leaks(shared_machine):
    yield
    if shared_machine.running:
        report = find_leaks(shared_machine.running)
        assert not report, report
