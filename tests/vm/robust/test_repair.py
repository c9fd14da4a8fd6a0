# SPDX-License-Identifier: MIT
"""The background repair, refresh and reset. The host's unit tests try many more corruptions."""

import errno

import pytest

from machine import Controllers, abi, parallel, serial
from scene import lasting_state, refused, show_scene

BUSES = [serial("revision=c2"), parallel("8bit"), parallel()]
MENDABLE = ("framing", "nibble", "bus_width", "instruction_set", "graphics", "display", "cursor",
            "entry_mode", "standby", "sleep", "scroll", "shift", "address", "ddram", "cgram",
            "gdram", "icons", "power_cycle", "everything")
LIMIT_NS = 10e9
SLICES = 83
# Of the default 8 s, in whole ticks of the kernel
SLICE_NS = 96_000_000
# The lines of DDRAM, CGRAM and GDRAM that are not hidden
RAM_BYTES = 2 * 16 * (2 + 4 + 32)
# A line of GDRAM with its address, and the instructions that make sure of the bus
SLICE_BYTES = 32 + 2 + 12


def time_to_mend(machine, chip, kind, seed):
    """Lets the guest run until the chip is as it was. Returns how long the glass was wrong."""
    glass, state = chip.glass(), lasting_state(chip)
    assert chip.take_breaches() == []
    chip.watch(glass)
    start = machine.now_ns()
    chip.corrupt(kind, seed)

    # Damage to the decoder shows only once a slice has run into it.
    machine.sleep(1)
    while (chip.glass(), lasting_state(chip)) != (glass, state):
        assert machine.now_ns() - start < LIMIT_NS, f"{kind} with seed {seed} was not mended"
        machine.sleep(0.1)

    # A damaged chip misreads good traffic.
    chip.take_breaches()
    return (chip.history().changed_at_ns or start) - start


def data_sent(machine, chip, seconds):
    before = chip.counts()
    machine.sleep(seconds)
    return (chip.counts() - before).data_writes


@pytest.mark.long
@pytest.mark.parametrize("board", BUSES)
def test_every_kind_of_damage_is_mended_within_10_s(machine, panel, control, dice, scaled,
                                                    record_property):
    show_scene(panel, control)
    times = []
    for kind in MENDABLE * scaled(1):
        machine.sleep(dice.random() / 2)
        times.append(time_to_mend(machine, panel.chip, kind, dice.getrandbits(31)))
    assert 1e9 < max(times) < LIMIT_NS
    record_property("corruptions mended", len(times))
    record_property("ms for the slowest repair", max(times) // 10**6)


def test_modes_that_a_client_set_are_mended_too(machine, panel, control, dice):
    show_scene(panel, control)
    control.set_modes(cursor=abi.CURSOR_UNDERLINE, row=2, column=6, scroll=5, shift=3,
                      entry=abi.ENTRY_DECREMENT)
    control.sync()
    assert time_to_mend(machine, panel.chip, "power_cycle", dice.getrandbits(31)) < LIMIT_NS


def test_a_busy_bus_does_not_put_the_repair_off(machine, panel, control):
    show_scene(panel, control)
    cgram = panel.chip.ram().cgram
    panel.chip.corrupt("cgram")
    deadline = machine.now_ns() + LIMIT_NS
    while panel.chip.ram().cgram != cgram:
        assert machine.now_ns() < deadline
        control.set_pixels(panel.noise(machine.now_ns()))
        control.sync()


@pytest.mark.parametrize("board", BUSES)
def test_a_round_sends_what_is_in_view_and_never_changes_a_healthy_glass(machine, panel, control):
    show_scene(panel, control)
    control.set_modes(scroll=7, reverse=2)
    control.sync()
    start = machine.now_ns()
    before = control.status()
    panel.chip.watch()
    scrolled_in = 2 * 16 * (1 + 7)
    sent = data_sent(machine, panel.chip, 8.1) - scrolled_in
    assert panel.chip.history().changes == 0
    after = control.status()
    slices = after.repairs - before.repairs
    # One more may have fallen due while the scene had the bus.
    most_due = (machine.now_ns() - start) // SLICE_NS + 1
    assert SLICES <= slices <= most_due + 1
    assert RAM_BYTES <= sent <= RAM_BYTES + 32 * (slices - SLICES + 1)
    assert (after.frames, after.errors) == (before.frames, 0)


@pytest.mark.parametrize("blank", [
    pytest.param(lambda fb, control, off: fb.blank(off), id="framebuffer"),
    pytest.param(lambda fb, control, off: control.set_modes(power=off), id="power mode"),
])
def test_a_blanked_panel_is_left_alone(machine, panel, console, fb, control, blank):
    console.stand_aside()
    fb.draw(panel.noise())
    blank(fb, control, True)
    control.sync()
    before = panel.chip.counts()
    machine.sleep(20)
    assert panel.chip.counts() == before

    panel.chip.corrupt("gdram")
    blank(fb, control, False)
    panel.expect(panel.noise(), within=10)


def test_a_suspended_panel_is_left_alone(machine, panel, control):
    show_scene(panel, control)
    with panel.chip.record() as recording:
        machine.suspend(seconds=20)
        control.sync()
    times = [step.time_ns for step in recording.steps]
    assert max(later - earlier for earlier, later in zip(times, times[1:])) > 18e9
    assert time_to_mend(machine, panel.chip, "gdram", 0) < LIMIT_NS


@pytest.mark.parametrize("board", [serial("repair-ms=2000")])
def test_the_period_can_be_set_and_turned_off(machine, panel, control):
    assert data_sent(machine, panel.chip, 2) == pytest.approx(RAM_BYTES, rel=0.1)
    control.set_modes(repair_ms=60_000)
    assert data_sent(machine, panel.chip, 60) == pytest.approx(RAM_BYTES, rel=0.1)
    control.set_modes(repair_ms=0)
    control.sync()
    before = panel.chip.counts()
    machine.sleep(60)
    assert panel.chip.counts() == before


@pytest.mark.parametrize("board", [
    serial("repair-ms=1000", "byte-gap-ns=1000000"),
    parallel("8bit", "repair-ms=1000", controllers=Controllers(gpio_access_us=300)),
])
def test_repair_does_not_take_over_a_bus_that_is_too_slow_for_it(machine, panel, control):
    before = control.status()
    machine.sleep(3)
    assert 0 < control.status().bus_ns - before.bus_ns < 0.6 * 3e9

    before = panel.chip.counts()
    control.set_text(0, 0, b"Now")
    control.sync()
    assert (panel.chip.counts() - before).chip_bytes < 3 * SLICE_BYTES


@pytest.mark.parametrize("board", BUSES)
def test_refresh_mends_at_once(panel, control, dice):
    scene = show_scene(panel, control)
    control.set_modes(repair_ms=0)
    for kind in ("everything", "power_cycle"):
        panel.chip.corrupt(kind, dice.getrandbits(31))
        control.file.ioctl(abi.REFRESH)
        assert panel.chip.glass() == scene
        panel.chip.take_breaches()

    panel.chip.watch()
    control.file.ioctl(abi.REFRESH)
    assert panel.chip.history().changes == 0


@pytest.mark.parametrize("board", [serial("reset-gpio=5")])
def test_only_reset_mends_a_stray_reverse(machine, panel, control, ctl):
    scene = show_scene(panel, control)
    panel.chip.corrupt("gdram")
    panel.chip.corrupt("reverse")
    ctl("refresh")
    machine.sleep(10)
    assert panel.chip.modes().reversed
    ctl("reset")
    assert panel.chip.glass() == scene and not panel.chip.modes().reversed


def test_reset_is_refused_without_the_pin(control):
    with refused(errno.EOPNOTSUPP):
        control.file.ioctl(abi.RESET)
