# SPDX-License-Identifier: MIT
"""A bus that fails. Repair is off, so it is the retries alone that make the glass right."""

import contextlib
import errno

import pytest

from clients import Client
from machine import Picture, abi, parallel, serial
from machine.faults import COMPLAINTS
from scene import ALL_PLANES, refused, show_scene

SERIAL = serial("repair-ms=0")
POLLED = [parallel("repair-ms=0", "rw-gpio=17"), parallel("repair-ms=0", "rw-gpio=17", "8bit")]
COMPLAINT = "cannot update the panel"


@pytest.fixture(autouse=True)
def expect_complaints(machine):
    machine.excuse(COMPLAINTS)


def sync_through_errors(control):
    for _ in range(10):
        try:
            return control.sync()
        except OSError as error:
            assert error.errno == errno.EIO
    raise AssertionError("the bus is good again, but the driver has not recovered")


def forgive_cut_transfers(chip, *other_kinds):
    """They leave half a byte, a word or an address, and RE and G in doubt. Timing must hold."""
    kinds = {breach.split(": ")[1] for breach in chip.take_breaches()}
    assert kinds <= {"framing", "lone_byte", "bad_address", "function_set", *other_kinds}


class Drawing:
    """Makes random changes, and knows what the glass should then show."""

    def __init__(self, panel, control, dice):
        self.panel, self.control, self.dice = panel, control, dice
        self.canvas = self.text = panel.blank()
        self.on = True
        control.set_text(3, 14, b"\0\0")
        self.glyph = Picture.blank(16, 16)
        control.set_modes(planes=ALL_PLANES)

    def change(self):
        self.dice.choice((self.draw, self.draw, self.write, self.redefine, self.switch))()

    def draw(self):
        width, height = self.dice.randint(1, 128), self.dice.randint(1, 64)
        x, y = self.dice.randint(0, 128 - width), self.dice.randint(0, 64 - height)
        patch = Picture.noise(width, height, self.dice.getrandbits(31))
        self.control.set_pixels(patch, x, y)
        self.canvas = self.canvas.paste(patch, x, y)

    def write(self):
        row, line = self.dice.randrange(3), f"{self.dice.getrandbits(64):016x}"
        self.control.set_text(row, 0, line.encode())
        self.text = self.text.paste(self.panel.text(line).crop(0, 0, 128, 16), 0, 16 * row)

    def redefine(self):
        self.glyph = Picture.noise(16, 16, self.dice.getrandbits(31))
        self.control.set_glyph(0, self.glyph)

    def switch(self):
        self.on = not self.on or self.dice.random() < 0.5
        self.control.set_modes(power=abi.POWER_ON if self.on else self.dice.choice(
            (abi.POWER_BLANK, abi.POWER_STANDBY)))

    def glass(self):
        return self.canvas ^ self.text.paste(self.glyph, 112, 48) if self.on else self.panel.blank()


@pytest.mark.parametrize("board", [SERIAL])
def test_errors_at_random_points_lose_nothing(plugged, panel, control, dice, scaled,
                                              record_property):
    drawing = Drawing(panel, control, dice)
    while plugged.get("failures") < scaled(300):
        # Now and then the retry fails as well.
        for _ in range(dice.choice((1, 1, 2, 3))):
            plugged.set(fail_countdown=dice.randint(1, dice.choice((2, 8, 64))),
                        fail_after_percent=dice.choice((0, 100, dice.randrange(100))))
            drawing.change()
            with contextlib.suppress(OSError):
                control.sync()
        sync_through_errors(control)
        assert panel.chip.glass() == drawing.glass()
        forgive_cut_transfers(panel.chip)
    assert control.status().errors == plugged.get("failures")
    record_property("bus errors injected", plugged.get("failures"))
    plugged.set(fail_countdown=0)


@pytest.mark.parametrize("board", [SERIAL])
def test_an_error_during_initialisation_shows_no_garbage(machine, plugged, panel, record_property):
    transfers = (1, 2, 3, 4, 5, 6, 8, 40, 64)
    for transfer in transfers:
        panel.unbind()
        panel.chip.corrupt("gdram", transfer)
        panel.chip.watch()
        plugged.set(fail_countdown=transfer, fail_after_percent=50)
        panel.bind()
        machine.sleep(0.5)
        assert panel.chip.history().changes == 0 and panel.chip.modes().graphics
        forgive_cut_transfers(panel.chip)
    assert plugged.get("failures") == len(transfers)
    record_property("bus errors injected", len(transfers))


@pytest.mark.parametrize("board", [serial("repair-ms=0", "reset-gpio=5")])
@pytest.mark.parametrize("percent", [0, 100])
def test_a_reverse_that_may_have_arrived_is_settled_by_reset(plugged, panel, control, percent):
    show_scene(panel, control)
    plugged.set(fail_countdown=1, fail_after_percent=percent)
    control.set_modes(reverse=1)
    sync_through_errors(control)
    assert (plugged.get("failures"), panel.chip.modes().reversed) == (1, 1)


@pytest.mark.parametrize("board", [SERIAL])
def test_a_dead_bus_is_reported_counted_and_tried_ever_less_often(machine, plugged, panel, control):
    scene = show_scene(panel, control)
    plugged.set(failing=1)
    control.set_pixels(panel.noise(1))
    for wait in (control.sync, control.file.fsync, lambda: control.file.ioctl(abi.REFRESH)):
        with refused(errno.EIO):
            wait()
    machine.sleep(3)
    early = plugged.get("failures")
    assert 5 <= early <= 12

    # Nor does a client that keeps drawing hurry it.
    client = Client(machine, "fb-write", pause_us=100_000)
    machine.sleep(30)
    client.kill()
    assert 25 <= plugged.get("failures") - early <= 31
    status = control.status()
    assert (status.error, status.errors) == (errno.EIO, plugged.get("failures"))
    assert status.flags & abi.STATUS_PENDING
    assert machine.recent_log().count(COMPLAINT) == 1

    panel.open_fb().draw(panel.noise())
    plugged.set(failing=0)
    panel.expect(scene ^ panel.noise(1), within=1.5)
    control.sync()
    assert (control.status().error, control.status().flags & abi.STATUS_PENDING) == (0, 0)
    forgive_cut_transfers(panel.chip)


@pytest.mark.parametrize("board", [SERIAL])
def test_a_bus_that_fails_on_and_off_is_logged_at_a_limited_rate(machine, plugged, panel, control):
    start = machine.now_ns()
    for number in range(40):
        plugged.set(fail_countdown=1)
        control.file.write(b"\r%d" % number)
        sync_through_errors(control)
    assert control.status().errors == 40 and machine.now_ns() - start < 5e9
    assert 1 <= machine.recent_log().count(COMPLAINT) <= 10
    forgive_cut_transfers(panel.chip)


@pytest.mark.parametrize("board", POLLED)
def test_a_stuck_busy_flag_times_out_and_loses_nothing(machine, panel, control):
    control.file.write(b"Before")
    control.sync()
    panel.chip.stick_busy_flag(True)
    control.file.write(b"\nDuring")
    for call in (control.sync, control.read_address, lambda: control.read_ram(abi.RAM_DDRAM, 0)):
        with refused(errno.ETIMEDOUT):
            call()
    status = control.status()
    assert status.error == errno.ETIMEDOUT and status.errors >= 3
    assert machine.recent_log().count(COMPLAINT) == 1

    panel.chip.stick_busy_flag(False)
    panel.expect(panel.text("Before\nDuring"))


@pytest.mark.parametrize("board", [SERIAL])
def test_a_dead_bus_holds_up_neither_suspend_nor_unloading(machine, plugged, panel, control):
    scene = show_scene(panel, control)
    plugged.set(failing=1)
    machine.suspend(seconds=2)
    with refused(errno.EIO):
        control.sync()
    plugged.set(failing=0)
    control.sync()
    assert panel.chip.glass() == scene
    # The panel could not be parked, so the initialisation's Display Off may find G still set.
    forgive_cut_transfers(panel.chip, "unknown_behaviour")

    plugged.set(failing=1)
    machine.close_handles()
    machine.unload_driver()
    failures = plugged.get("failures")
    machine.sleep(5)
    assert plugged.get("failures") == failures
