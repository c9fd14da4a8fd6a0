# SPDX-License-Identifier: MIT
"""tune and doctor on a bus that runs slower than asked, as an idle Raspberry Pi's does."""

import json
import re
from dataclasses import replace

import pytest

from machine import Board, Controllers, Overlay, Wiring, parallel, serial

FULL_CLOCK = Controllers(clocks_per_byte=9, transfer_cost_ns=20_000)
PI_3 = replace(FULL_CLOCK, idle_clock_percent=62)
PI_4 = replace(FULL_CLOCK, idle_clock_percent=40)
SPIDEV = Board(Overlay("st7920", "spidev"), panels=[Wiring(spi_bus=0, cs=8)], controllers=PI_4)
# A debug kernel's own work on each transfer slows the bus down.
JUDGES_THE_PACE = pytest.mark.stock_kernel


def paces(report):
    """Each measured time of a byte, with the time that was asked for."""
    found = re.findall(r"took ([\d.]+) us a byte, where ([\d.]+) us was asked", report)
    return [(float(measured), float(asked)) for measured, asked in found]


def tune_as_a_user(machine, panel, answers):
    machine.install_ctl()
    machine.run("grep -qs guest /etc/passwd || echo guest:x:1000:1000::/:/bin/sh >>/etc/passwd")
    machine.run(f"chmod a+rw {panel.text_node()}")
    machine.sleep(0.3)
    return machine.run(f"printf '{answers}' | su guest -c '/usr/local/bin/st7920-ctl tune'").text


# The chip takes the first step, 83 us a byte, and not the second, 53 us, unless the bus is slow.
@JUDGES_THE_PACE
@pytest.mark.parametrize("board", [serial("timing=datasheet", controllers=PI_4)])
def test_tune_shows_the_chip_the_pace_that_it_would_get_under_load(machine, panel):
    report = tune_as_a_user(machine, panel, r"y\nn\n")
    assert panel.chip.take_breaches()
    assert [asked for _, asked in paces(report)] == [83.0, 54.8]
    assert all(asked < measured < 1.25 * asked for measured, asked in paces(report))
    assert "timing=datasheet" in report and "slower" not in report


@JUDGES_THE_PACE
@pytest.mark.parametrize("board", [
    serial("timing=datasheet", controllers=replace(PI_4, powersave=1))])
def test_tune_says_when_the_bus_stayed_slow(machine, panel):
    report = tune_as_a_user(machine, panel, r"y\nn\n")
    assert panel.chip.take_breaches() == []
    assert [2.5 < measured / asked < 3.2 for measured, asked in paces(report)] == [True, True]
    assert "proves less" in report and "times slower than asked" in report


@pytest.mark.parametrize("board", [serial("timing=fast", controllers=PI_4)])
def test_a_killed_tune_leaves_the_clock_and_the_timing_as_they_were(machine, panel, ctl):
    machine.run("sleep 100 | st7920-ctl tune >/tmp/report 2>&1 &")
    machine.sleep(2)
    assert machine.read_text("/tmp/report").endswith("[y/n]")
    machine.stop_jobs()
    assert json.loads(ctl("status --json").text)["timing"]["profile"] == "fast"
    assert "times slower" in ctl(f"-d {panel.text_node()} doctor").text


@JUDGES_THE_PACE
@pytest.mark.parametrize("board, slow", [
    (serial(controllers=FULL_CLOCK), False),
    (serial("timing=fast", "height=32", controllers=FULL_CLOCK), False),
    (serial("speed=200000", controllers=FULL_CLOCK), False),
    (parallel(), False),
    (serial(controllers=PI_3), True),
    (SPIDEV, True),
    (parallel(controllers=Controllers(gpio_access_us=100)), True),
])
def test_doctor_measures_the_pace_and_changes_nothing(machine, board, plugged, ctl, slow):
    (panel,) = plugged.panels
    if board is SPIDEV:
        machine.run("rm -rf /run/st7920")
    else:
        machine.load_driver()
    device = f"-d spidev:{plugged.spidev()}" if board is SPIDEV else f"-d {panel.text_node()}"
    ctl(f"{device} repair off")
    ctl(f"{device} text 'Hi café'")
    machine.sleep(0.3)

    with panel.chip.record() as recording:
        report = ctl(f"{device} doctor").text
    assert [frame.glass for frame in recording.frames] == [panel.text("Hi café")]
    ((measured, _),) = paces(report)
    seen_ns = (recording.steps[-1].time_ns - recording.steps[0].time_ns) / len(recording.steps)
    # The sender's time also holds its waits for the processor at either end, about 1 ms at most.
    assert measured == pytest.approx(seen_ns / 1000, rel=0.03, abs=1000 / len(recording.steps))
    assert ("times slower" in report, "proves less" in report) == (slow, slow)


@pytest.mark.parametrize("board", [SPIDEV])
def test_doctor_sends_nothing_that_could_be_seen(machine, plugged, ctl):
    (panel,) = plugged.panels
    machine.run("rm -rf /run/st7920")
    device = f"-d spidev:{plugged.spidev()}"
    for command, reason in (("status", "not up to date"), ("cursor blink", "would flicker"),
                            ("power standby", "display is off")):
        ctl(f"{device} {command}")
        before = panel.chip.counts()
        assert reason in ctl(f"{device} doctor", check=False).text
        assert panel.chip.counts() == before
