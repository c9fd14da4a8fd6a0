# SPDX-License-Identifier: MIT
"""The debug kernel's checkers are at work, and what they find fails a test."""

import pytest

from kmemleak import find_leaks
from machine import Crash, Failure
from machine.paths import VM


@pytest.fixture
def commit(machine):
    """Has planted/ commit one fault."""
    (module,) = machine.kernel.build_module(VM / "robust/debug/planted")
    machine.load(module)
    return lambda fault: machine.write("/sys/module/st7920_planted/parameters/fault", fault)


def test_a_leak_is_found(machine, commit):
    commit("leak")
    assert "st7920_planted" in find_leaks(machine)
    assert find_leaks(machine) == ""


@pytest.mark.parametrize("fault, report", [
    ("use-after-free", "KASAN: slab-use-after-free"),
    ("shift", "UBSAN: shift-out-of-bounds"),
    ("lock-order", "circular locking dependency"),
])
def test_a_report_fails_the_verdict(machine, commit, fault, report):
    commit(fault)
    with pytest.raises(Failure, match=report):
        machine.check()
    # Some checkers report only once a boot.
    with pytest.raises(Crash):
        machine.power_off()
