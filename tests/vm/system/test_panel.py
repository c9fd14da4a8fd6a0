# SPDX-License-Identifier: MIT
"""st7920-panel over minutes, on the module, with the kernel's knob and beeper."""

import pytest

from machine import Board, Overlay, Wiring, parts, serial
from machine.knob import Knob, load_drivers
from waiting import wait_for_text

BEEPER = 1 << 22
PERIODS_A_BEEP = 200

ALERT = """
[panel]
dark-after = 40s
night = 23:00-07:00
[value fan]
file = /tmp/fan
[page Home | {time}]
rows = text Fan | {fan}
[alert Stopped]
when = {fan} < 500
"""

SENSORS = """
mount -t tmpfs hwmon /sys/class/hwmon; mount -t tmpfs thermal /sys/class/thermal; cd /sys/class
mkdir hwmon/hwmon0 hwmon/hwmon1 thermal/thermal_zone0 /tmp/disk
echo cpu-thermal >thermal/thermal_zone0/type; echo 48686 >thermal/thermal_zone0/temp
echo nvme >hwmon/hwmon0/name; echo -3100 >hwmon/hwmon0/temp1_input
echo rpi_volt >hwmon/hwmon1/name; echo 0 >hwmon/hwmon1/in0_lcrit_alarm
mount -t tmpfs -o size=4m disk /tmp/disk; head -c 1048576 /dev/zero >/tmp/disk/file
ip address add 192.0.2.7/24 dev dummy0; ip link set dummy0 up
"""


@pytest.fixture(autouse=True)
def prepared(machine):
    # The beeper's driver cannot come back, and these tests set the clock and mount over /sys.
    machine.is_spent = True
    load_drivers(machine)
    machine.install(parts.front_panel())


def start(machine, text, user=""):
    machine.write("/tmp/panel.conf", text)
    machine.run(f"{user} st7920-panel --wait --config /tmp/panel.conf >/tmp/program.log 2>&1 &")


@pytest.mark.parametrize("board", [serial("knob", "beeper", "backlight-gpio=18", "repair-ms=0")])
def test_alerts_the_light_and_a_clock_that_is_set(machine, plugged, panel):
    knob = Knob(machine, plugged)

    def fan(speed, seconds=6):
        machine.write("/tmp/fan", str(speed))
        machine.sleep(seconds)

    def beeps():
        return round(plugged.get("rises") / PERIODS_A_BEEP)

    def is_lit():
        return bool(panel.chip.look().backlight)

    plugged.set(counted=BEEPER, rises=0)
    machine.run("date -s '2026-01-01 12:00'; echo 900 >/tmp/fan")
    start(machine, ALERT)
    wait_for_text(panel, "Home", "12:00", "900")
    # Years on and years back, with no effect on the time that it stays lit.
    for moment in ("2036-01-01 15:30", "2016-01-01 09:15"):
        machine.run(f"date -s '{moment}'")
        wait_for_text(panel, moment[-5:], "900", seconds=10)
        assert is_lit()
    machine.sleep(41)
    assert not is_lit()
    knob.press()
    wait_for_text(panel, "Home", seconds=1)
    assert is_lit()

    fan(900, 41)
    fan(0)
    assert beeps() == 1 and is_lit()
    for text in ("Stopped", "Home", "Stopped"):
        wait_for_text(panel, text, seconds=9)
    knob.press()
    for speed in (510, 490, "", 490):
        fan(speed)
        wait_for_text(panel, "Home", seconds=0)
    fan(900, 70)
    fan(0)
    wait_for_text(panel, "Stopped", seconds=0)
    assert beeps() == 1

    # The menu holds up neither an alert's beep nor the readings, and closes by itself.
    fan(900, 310)
    knob.turn(1)
    knob.press()
    fan(0)
    wait_for_text(panel, "Shut down", seconds=0)
    assert beeps() == 2
    fan(700, 56)
    wait_for_text(panel, "Home", "700", seconds=0)

    knob.turn(1)
    machine.run("date -s '2026-01-01 23:59'; sleep 20")
    assert is_lit()
    machine.sleep(11)
    assert not is_lit()
    machine.run("kill $(pidof st7920-panel); sleep 1")
    assert is_lit() and panel.settled() == panel.blank()


@pytest.mark.parametrize("board", [
    Board(Overlay("st7920", "spidev", "knob"), panels=[Wiring(spi_bus=0, cs=8)])])
def test_it_finds_a_panel_on_spidev_and_reads_the_system(machine, udevadm, board):
    machine.load_stock("spidev", "dummy")
    machine.run(SENSORS + "mkdir -p -m 2770 /run/st7920; chgrp video /run/st7920")
    start(machine, "[page]\nrows =\n text {ip} | {ip:eth9}\n text {temp} {temp:nvme}\n"
          " text {disk:/tmp/disk} {free:/tmp/disk}\n text {sent}\n"
          "[alert Low voltage]\nwhen = {undervoltage}",
          user="/usr/bin/setpriv --reuid 1000 --regid 1000 --groups video")
    machine.sleep(3)
    assert machine.read_text("/tmp/program.log").count("waiting for the panel") == 1
    plugged = machine.plug(board)
    (panel,) = plugged.panels
    wait_for_text(panel, "192.0.2.7", "--", "49°C -3°C", "25% 3.0 MB", "0.0 kB/s")
    machine.run("umount /tmp/disk; ip link set dummy0 down")
    wait_for_text(panel, "--     --", without=["25%", "192.0.2.7"])
    machine.write("/sys/class/hwmon/hwmon1/in0_lcrit_alarm", "1")
    wait_for_text(panel, "voltage")
    knob = Knob(machine, plugged)
    knob.press()
    knob.press()
    wait_for_text(panel, "Shut down", seconds=2)
    machine.run("kill $(pidof st7920-panel); sleep 1")
    assert panel.chip.glass() == panel.blank()
