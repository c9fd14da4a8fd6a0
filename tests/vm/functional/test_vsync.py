# SPDX-License-Identifier: MIT
"""Clients that wait for the display: page flips and vblanks. Times are the guest's."""

import os
import re

import pytest

from machine import serial
from machine.drm import changed_mode
from machine.fbdev import FBIO_WAITFORVSYNC
from machine.guest import Call

# 128x64 dots at the mode's clock of 447 kHz
REFRESH_US = 128 * 64 * 1000 / 447


def buffers_with(card, *pictures):
    buffers = [card.create_buffer(128, 64) for _ in pictures]
    for buffer, picture in zip(buffers, pictures):
        buffer.fill(picture.xrgb8888(), 64)
    card.show(buffers[0])
    return buffers


def timer_runs(machine):
    return "st7920_vblank" in machine.read_text("/proc/timer_list")


def test_flips_with_little_to_send_come_once_a_refresh(panel, card):
    buffers = buffers_with(card, panel.blank(), panel.blank().flip_dot(3, 3))
    first, *rest = (card.flip(buffers[n % 2]) for n in range(6))
    for n, vblank in enumerate(rest, 1):
        assert vblank.sequence == first.sequence + n
        assert vblank.time_us == pytest.approx(first.time_us + n * REFRESH_US, abs=2)


@pytest.mark.parametrize("board", [serial(), serial("speed=100000")])
def test_a_flip_completes_when_its_frame_is_on_the_glass(panel, card):
    buffers = buffers_with(card, panel.noise(0), panel.noise(1))
    for seed in (1, 0, 1):
        card.flip(buffers[seed])
        assert panel.chip.glass() == panel.noise(seed)


def test_sync_waits_for_a_flip_that_is_still_queued(machine, panel, card, control):
    buffers = buffers_with(card, panel.noise(0), panel.noise(1))
    # The kernel's thread that carries out a flip now runs only when this client sleeps.
    machine.call(Call.SCHED_SETSCHEDULER, 0, os.SCHED_FIFO, b"\1\0\0\0")
    try:
        for seed in (1, 0, 1):
            card.queue_flip(buffers[seed], with_event=True)
            control.sync()
            assert panel.chip.glass() == panel.noise(seed)
            card.next_event()
    finally:
        machine.call(Call.SCHED_SETSCHEDULER, 0, os.SCHED_OTHER, bytes(4))


def test_flips_keep_their_pace_on_a_bus_that_fails(machine, plugged, panel, card):
    buffers = buffers_with(card, panel.noise(0), panel.noise(1))
    machine.excuse("cannot update the panel|SPI transfer failed|failed to transfer|noqueue")
    plugged.set(failing=1)
    start = machine.now_ns()
    for _ in range(10):
        card.flip(buffers[1])
    assert 9 < (machine.now_ns() - start) / 1000 / REFRESH_US < 12
    assert panel.chip.glass() == panel.noise(0)
    plugged.set(failing=0)
    machine.sleep(0.5)
    panel.expect(panel.noise(1))


def test_a_client_cannot_change_the_refresh(panel, card):
    card.mode = changed_mode(card.mode, clock=10**6)
    buffers_with(card, panel.blank())
    before = card.wait_for_vblank()
    assert card.wait_for_vblank().time_us == pytest.approx(before.time_us + REFRESH_US, abs=2)


def test_vblanks_are_counted_with_no_timer_while_nobody_waits(machine, panel, console, card):
    console.write("login:")
    machine.sleep(0.005)
    assert not timer_runs(machine)

    card.ask_for_vblank_event(20)
    assert timer_runs(machine)
    first = card.next_event()
    machine.sleep(3 * REFRESH_US / 1e6)
    assert not timer_runs(machine)

    machine.sleep(1)
    later = card.wait_for_vblank()
    assert later.time_us - first.time_us > 1e6
    assert later.sequence - first.sequence == round((later.time_us - first.time_us) / REFRESH_US)


def test_damage_does_not_wait_for_a_vblank(machine, panel, card):
    (buffer,) = buffers_with(card, panel.noise())
    vblank = card.wait_for_vblank()
    card.damage(buffer, (0, 0, 8, 8))
    card.damage(buffer, (8, 8, 16, 16))
    assert card.wait_for_vblank().sequence == vblank.sequence + 1


def test_fbdev_waits_for_vsync_without_holding_back_what_was_drawn(machine, panel, fb, control):
    def wait():
        fb.file.ioctl(FBIO_WAITFORVSYNC, bytes(4))
        return machine.now_ns() / 1000

    # Neither the first frame nor the repair may have the bus when a dot is due.
    control.set_modes(repair_ms=0)
    fb.file.write(b"\xff" * 4, 0)
    control.sync()
    start = wait()
    for x in range(1, 5):
        fb.file.write(b"\xff" * 4, fb.offset(x, 0))
        assert round((wait() - start) / REFRESH_US) == x
        assert panel.chip.glass().dots_on() == x + 1


def test_a_write_to_fbdev_does_not_wait_for_a_vblank(machine, panel, fb, control):
    control.set_modes(repair_ms=0)
    fb.file.write(b"\xff" * 4, 0)
    control.sync()
    fb.file.ioctl(FBIO_WAITFORVSYNC, bytes(4))
    fb.file.write(b"\xff" * 4, 4)
    machine.sleep(REFRESH_US / 2e6)
    assert panel.chip.glass().dots_on() == 2


@pytest.mark.stock_kernel
@pytest.mark.parametrize("flags", ["", "-a -P {plane}@{crtc}:128x64"], ids=["legacy", "atomic"])
def test_modetest_is_paced_and_mostly_asleep(machine, card, flags):
    card.file.close()
    plane = re.search(r"^(\d+)\t", machine.run("modetest -M st7920 -p").text.split("Planes:")[1],
                      re.M)[1]
    log = machine.run(f"""
        sleep 60 | modetest -M st7920 -v -s {card.connector}@{card.crtc}:128x64 \\
            {flags.format(plane=plane, crtc=card.crtc)} >/tmp/modetest 2>&1 &
        sleep 1; cat /proc/uptime; sleep 4; cat /proc/uptime /tmp/modetest""").text
    start, idle_before, end, idle = map(float, log.split()[:4])
    assert idle - idle_before > 0.9 * (end - start)
    rates = [float(rate) for rate in re.findall(r"freq: ([\d.]+)Hz", log)]
    assert rates and all(15 < rate < 55.5 for rate in rates), log
