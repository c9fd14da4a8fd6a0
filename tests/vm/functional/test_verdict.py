# SPDX-License-Identifier: MIT
"""The verdict on the machine can fail, in each of the ways that it claims to."""

import pytest

from machine import Board, Crash, Failure, Hang, Overlay, Source, Wiring

PANEL = [Wiring(spi_bus=0, cs=8)]
TAINT_WARN = 1 << 9


@pytest.mark.parametrize("board, breach", [
    (Board(Overlay("st7920", "spidev"), panels=PANEL), "too_fast"),
    # The Pi's own chip select is active low.
    (Board(Source('&spi0 { status = "okay"; };'), panels=PANEL), "deselected"),
])
def test_a_breach_fails(machine, plugged, breach):
    machine.open(plugged.spidev()).write(b"\xf8" + b"\x00\xc0" * 3)
    with pytest.raises(Failure, match=breach):
        machine.check()


def test_a_wrong_glass_fails(panel, fb):
    fb.draw(panel.noise())
    with pytest.raises(AssertionError, match="^1 dots differ"):
        panel.expect(panel.noise().flip_dot(127, 63))


def test_a_kernel_warning_fails_unless_it_is_excused(machine):
    machine.write("/dev/kmsg", "<4>something is amiss\n")
    with pytest.raises(Failure, match="something is amiss"):
        machine.check()
    machine.write("/dev/kmsg", "<4>something is amiss\n")
    machine.excuse("amiss")
    machine.check()


def test_the_allocator_is_checked(machine):
    for check in ("sanity_checks", "red_zone", "poison"):
        assert machine.read_text(f"/sys/kernel/slab/kmalloc-256/{check}") == "1"


def test_a_taint_and_a_crash_fail(machine):
    machine.write("/proc/sys/kernel/tainted", TAINT_WARN)
    with pytest.raises(Failure, match="tainted: 0x200"):
        machine.check()
    with pytest.raises(Crash, match="Kernel panic"):
        machine.write("/proc/sysrq-trigger", "c")
    with pytest.raises(Crash):
        machine.check()


def test_a_hang_fails(machine):
    with pytest.raises(Hang):
        machine.run("sleep 1000", limit_seconds=5)
    with pytest.raises(Hang):
        machine.check()
