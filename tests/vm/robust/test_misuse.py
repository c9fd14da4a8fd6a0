# SPDX-License-Identifier: MIT
"""Random and malformed calls to /dev/st7920-N, and clients that never let up."""

import pytest

import provision
from clients import Client
from machine import Picture, Timing, abi, parallel, serial
from machine.paths import VM
from scene import assert_chip_follows_driver, lasting_state

DRIVER = VM.parent.parent / "drivers/st7920"
SOURCES = [*(VM / f"guest/{name}.c"
             for name in ("random_calls", "random_arguments", "abi_version_1")),
           *(DRIVER / f"core/{name}.c" for name in
             ("convert", "dots", "encoding", "geometry", "request", "screen", "showing", "terminal",
              "timing"))]
# The calls choose their own timing.
ANY_TIMING = Timing(10_000, 10_000, 10_000)
EVERY_FEATURE = parallel("8bit", "rw-gpio=17", "reset-gpio=18", "revision=c2", "width=192",
                         "backlight-pwm=12")


def make_random_calls(machine, panel, arch, seed, count):
    """Returns how often each call was accepted, and each errno returned."""
    machine.install(provision.build_program(*SOURCES, arch=arch, flags=[f"-I{DRIVER}"]))
    machine.load_stock("nls_cp936")
    panel.chip.set_timing(ANY_TIMING)
    report = machine.run(f"random_calls {panel.text_node()} {seed} {count}",
                         limit_seconds=60 + count // 100).text

    # What all those updates made of the chip is what one update makes of a fresh one.
    control = panel.open_control()
    control.file.ioctl(abi.SET_TIMING, abi.Timing(abi.TIMING_DATASHEET))
    control.set_modes(power=abi.POWER_ON, repair_ms=0)
    control.sync()
    state = lasting_state(panel.chip)
    control.file.ioctl(abi.RESET)
    assert lasting_state(panel.chip) == state
    assert_chip_follows_driver(panel)
    return {name: int(number) for name, number in map(str.split, report.splitlines())}


@pytest.mark.long
@pytest.mark.parametrize("board", [serial("reset-gpio=5", "revision=c2", "backlight-gpio=12")])
def test_100_000_random_calls(machine, panel, dice, scaled, record_property):
    count = scaled(100_000)
    tally = make_random_calls(machine, panel, "arm64", dice.getrandbits(31), count)
    refusals = {name: number for name, number in tally.items() if name.startswith("E")}
    assert set(refusals) == {"EBADF", "EFAULT", "EILSEQ", "EINVAL", "ENOENT", "ENOTTY",
                             "EOPNOTSUPP"}
    assert all(number > count / 100 for name, number in tally.items()
               if name.startswith(("SET", "write")))
    record_property("random calls", count)
    record_property("of them refused", sum(refusals.values()))


@pytest.mark.long
@pytest.mark.parametrize("board", [EVERY_FEATURE])
def test_every_ioctl_from_a_32_bit_program(machine, panel, dice, scaled, record_property):
    count = scaled(2000)
    tally = make_random_calls(machine, panel, "armhf", dice.getrandbits(31), count)
    assert tally["bits"] == 32 and all(tally.values())
    record_property("random calls from a 32-bit program", count)


def test_nobody_but_root_gets_in_before_udev_has_spoken(machine, panel):
    assert machine.run(f"stat -c %a:%u {panel.text_node()}").text == "600:0\n"


@pytest.mark.parametrize("board, role", [
    *((serial(), role) for role in ("long-write", "canvas", "reader", "refresh", "mmap", "drm")),
    (parallel("8bit", "rw-gpio=17"), "read-ram"),
])
def test_a_busy_client_does_not_starve_another(machine, panel, control, role):
    client = Client(machine, role)
    client.wait_for_steps(1)
    before = control.status().frames
    glyph = Picture.noise(16, 16)
    control.set_glyph(3, glyph)
    control.sync()
    assert tuple(panel.chip.ram().cgram[3]) == glyph.rows
    # The one that was on the wire, its own, and one while it waited for the processor
    assert control.status().frames - before <= 3
    client.kill()


def kernel_objects(machine):
    rows = map(str.split, machine.read_text("/proc/slabinfo").splitlines()[2:])
    return sum(int(row[1]) for row in rows)


@pytest.mark.stock_kernel  # KASAN keeps what was freed.
@pytest.mark.parametrize("role", ["text", "modes", "fb-write", "drm"])
def test_a_busy_client_does_not_grow_kernel_memory(machine, plugged, panel, role):
    def objects_after(steps):
        client.wait_for_steps(steps)
        client.stop()
        # What waits for a grace period is freed meanwhile.
        machine.sleep(1)
        return kernel_objects(machine)

    # Nothing leaves by the bus, so any queue would only grow.
    machine.excuse("cannot update the panel|transfer")
    plugged.set(failing=1)
    client = Client(machine, role)
    before = objects_after(10)
    client.resume()
    assert objects_after(client.steps() + 500) - before < 100
    client.kill()
