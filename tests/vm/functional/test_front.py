# SPDX-License-Identifier: MIT
"""The front screen and dimming. system/test_knob.py adds the knob."""

import errno
import json
import os
import select
import struct

import pytest

from machine import Board, Overlay, Wiring, abi, serial
from machine.manual import in_the_manual

PPOLL = 73
SPIDEV = Board(Overlay("st7920", "spidev"), panels=[Wiring(spi_bus=0, cs=8)])
ALERT = "st7920-ctl alert --for 0 Backup failed >/tmp/alert.log 2>&1 & echo $!"


def take_front(panel, text):
    client = panel.open_control()
    client.file.ioctl(abi.SET_FRONT, abi.Front())
    client.file.write(text.encode())
    client.sync()
    return client


def polled(client):
    entry = bytearray(struct.pack("<ihh", client.file.descriptor, select.POLLPRI, 0))
    client.file.guest.call(PPOLL, entry, 1, bytes(16), 0)
    return struct.unpack("<ihh", entry)[2]


def test_screens_show_in_the_order_that_they_came(panel, fb, control):
    first, second, third = (take_front(panel, text) for text in ("one", "two", "three"))
    fb.draw(panel.noise())
    control.set_text(0, 0, b"shared")
    control.sync()
    assert panel.chip.glass() == panel.text("one")
    assert [polled(each) for each in (first, second, control)] == [select.POLLPRI, 0, 0]
    assert [each.text(0, 0, 3) for each in (first, third, control)] == [b"one", b"thr", b"sha"]
    assert bytes(control.get(abi.GET_FRONT, abi.Front()).scene.codes[:3]) == b"one"
    both = abi.STATUS_FRONT | abi.STATUS_IN_FRONT
    assert [(each.status().flags & both, each.status().front_pid) for each in (first, second)] == [
        (both, 1), (abi.STATUS_FRONT, 1)]

    second.file.close()
    first.file.ioctl(abi.DROP_FRONT)
    panel.expect(panel.text("three"))
    assert first.text(0, 0, 3) == b"sha" and polled(third) == select.POLLPRI
    third.file.close()
    panel.expect(panel.noise())
    with pytest.raises(FileNotFoundError):
        control.get(abi.GET_FRONT, abi.Front())


@pytest.mark.parametrize("board", [serial("backlight-gpio=12")])
def test_it_wakes_a_dark_panel_which_then_goes_dark_again(panel, control):
    control.set_modes(power=abi.POWER_STANDBY, backlight=0, scroll=9, reverse=1)
    control.sync()
    front = take_front(panel, "Hi")
    assert panel.chip.glass() == panel.text("Hi") and panel.chip.look().backlight
    front.set_modes(repair_ms=3000)
    front.file.close()
    control.sync()
    assert panel.chip.modes().standby and not panel.chip.look().backlight
    assert (control.modes().scroll, control.modes().repair_ms) == (9, 3000)


def test_a_holder_and_its_line_can_end_after_an_unbind(panel):
    clients = take_front(panel, "one"), take_front(panel, "two")
    panel.unbind()
    for client in clients:
        assert polled(client) & select.POLLHUP
        with pytest.raises(OSError) as refusal:
            client.file.ioctl(abi.DROP_FRONT)
        assert refusal.value.errno == errno.ENODEV
        client.file.close()


def test_a_reader_cannot_take_it(panel):
    with pytest.raises(OSError) as refusal:
        panel.open_control(os.O_RDONLY).file.ioctl(abi.SET_FRONT, abi.Front())
    assert refusal.value.errno == errno.EBADF


def test_all_that_a_command_starts_draws_in_front(machine, panel, control, ctl):
    control.file.write(b"shared")
    machine.write("/tmp/job", f"""
        echo one > {panel.text_node()}
        (sleep 0.1; env -i /usr/local/bin/st7920-ctl text --row 1 orphan; touch /tmp/drawn) &
    """)
    machine.run("st7920-ctl front sh -c 'sh /tmp/job; sleep 60' >/dev/null 2>&1 &\n"
                "echo $! >/tmp/pid; until rm /tmp/drawn 2>/dev/null; do sleep 0.2; done")
    ctl("text --row 2 beneath")
    assert panel.chip.glass() == panel.text("one") ^ panel.text("orphan", row=1)
    machine.run("kill -KILL $(cat /tmp/pid)")
    panel.expect(panel.text("shared") ^ panel.text("beneath", row=2))


def test_an_alert_outlasts_a_rebind(machine, panel, ctl):
    holder = int(machine.run(ALERT).text)
    panel.expect(in_the_manual("alert"), within=10)
    panel.unbind()
    machine.sleep(1)
    panel.bind()
    panel.expect(in_the_manual("alert"), within=5)
    assert json.loads(ctl("status --json").text)["front"] == holder
    assert ctl("screenshot -").stdout == in_the_manual("alert").pbm()


def test_a_front_screen_for_a_script_gets_its_picture_back_after_a_rebind(machine, panel, ctl):
    machine.run("st7920-ctl front sh -c 'st7920-ctl text Busy; sleep 60' >/dev/null 2>&1 &")
    panel.expect(panel.text("Busy"), within=10)
    machine.sleep(2)
    panel.unbind()
    panel.bind()
    panel.expect(panel.text("Busy"), within=5)


@pytest.mark.parametrize("board", [SPIDEV])
def test_without_the_module_a_waiting_program_notices_a_killed_holder(machine, plugged, ctl):
    (panel,) = plugged.panels
    device = f"export ST7920_DEVICE=spidev:{plugged.spidev()}\n"
    machine.run(device + "rm -rf /run/st7920; mkfifo /tmp/script\n"
                "st7920-ctl draw - <>/tmp/script >/dev/null 2>&1 &")
    holder = int(machine.run(device + ALERT).text)
    panel.expect(in_the_manual("alert"), within=10)
    machine.run("printf 'text beneath\nshow\n' >/tmp/script; rm /tmp/script; sleep 2")
    assert panel.chip.glass() == in_the_manual("alert")
    machine.run(f"kill -KILL {holder}")
    panel.expect(panel.text("beneath"), within=2)
    # The script's repair may be saving a draft of the state just now.
    assert len([name for name in machine.list_folder("/run/st7920") if "draft" not in name]) == 1


def test_a_question_with_no_knob_and_no_terminal_fails_at_once(panel, ctl):
    before = panel.settled()
    result = ctl("confirm Sure </dev/null", check=False)
    assert result.status == 1 and "has no knob" in result.stderr
    assert "st7920-overlay" in result.stderr
    assert panel.chip.glass() == before
    result = ctl("alert --beep --for 0.1 Hi")
    assert "has no beeper" in result.stderr


@pytest.mark.parametrize("board, is_inverted", [(serial("backlight-pwm=12"), False), (
    serial("backlight-pwm=12", "backlight-active-low"), True)])
def test_dimming(machine, panel, control, ctl, is_inverted):
    def percent():
        high = panel.chip.look().backlight / 10
        return 100 - high if is_inverted else high

    ctl("text Hi")
    for word, lit in ("30", 30), ("off", 0), ("on", 30), ("0", 0), ("100%", 100), ("1", 1):
        ctl(f"backlight {word}")
        assert percent() == lit == json.loads(ctl("status --json").text)["modes"]["brightness"]


@pytest.mark.parametrize("board", [serial("backlight-gpio=12")])
def test_a_backlight_that_only_switches_is_not_dimmed(panel, ctl):
    assert "backlight-pwm" in ctl("backlight 50", check=False).stderr
    for word in "0", "100":
        ctl(f"backlight {word}")
        assert bool(panel.chip.look().backlight) == (word == "100")
