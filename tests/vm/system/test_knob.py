# SPDX-License-Identifier: MIT
"""Dialogs and the knob, through the kernel's own rotary-encoder and gpio-keys."""

import os

import pytest

from machine import Board, Overlay, Picture, Wiring, serial
from machine.knob import Knob, load_drivers
from machine.manual import in_the_manual
from machine.paths import REPOSITORY
from machine.python import install_python
from machine.xorg import xorg
from waiting import wait_for

WITH_KNOB = serial("knob")
ON_SPIDEV = Board(Overlay("st7920", "spidev", "knob"), panels=[Wiring(spi_bus=0, cs=8)])
TWO_KNOBS = Board(Overlay("st7920", "knob"), Overlay(
    "st7920", "spi1-0", "knob", "knob-a-gpio=5", "knob-b-gpio=6", "button-gpio=13"))
ONE_OF_TWO = Board(Overlay("st7920"), Overlay("st7920", "spi1-0", "knob"))
with_knob = pytest.mark.parametrize("board", [WITH_KNOB])


@pytest.fixture
def plugged(machine, board):
    load_drivers(machine)
    machine.install_ctl()
    return machine.plug(board)


@pytest.fixture
def knob(machine, plugged):
    return Knob(machine, plugged)


class Job:
    def __init__(self, machine, command, name="program"):
        self.machine, self.log = machine, f"/tmp/{name}.log"
        self.pid = int(machine.run(f"{command} </dev/null >{self.log} 2>&1 & echo $!").text)

    def output(self):
        return self.machine.read_text(self.log)

    def result(self):
        self.machine.run(f"while [ -e /proc/{self.pid}/exe ]; do sleep 0.1; done")
        return self.output()

    def wake_ups(self):
        return self.machine.run(f"grep -h ctxt_switches /proc/{self.pid}/task/*/status").text


def ask(panel, command, name="program"):
    """Starts a dialog, and returns when it shows."""
    before = panel.settled()
    job = Job(panel.guest, command, name)
    wait_for(panel, lambda glass: glass != before and glass.dots_on() > 300)
    panel.guest.sleep(0.3)
    return job


@with_knob
def test_an_alert_holds_still_over_a_scrolling_console(machine, panel, console, knob):
    scrolling = Job(machine, "sh -c 'while echo $((++n)) >/dev/tty1; do usleep 50000; done'", "tty")
    alert = Job(machine, "st7920-ctl alert --for 0 Backup failed")
    panel.expect(in_the_manual("alert"), within=10)
    panel.chip.watch()
    machine.sleep(3)
    machine.run(f"kill {scrolling.pid}; sleep 0.1")
    console.write("\033c\033[?25lmeanwhile")
    machine.sleep(0.2)
    assert panel.chip.history().changes == 0
    knob.press()
    assert alert.result() == ""
    assert panel.chip.glass() == console.render(panel.blank(), "meanwhile")


@with_knob
def test_an_alert_over_x_and_the_picture_after_its_killing(machine, panel):
    with xorg(panel, "modesetting"):
        alert = Job(machine, "st7920-ctl alert --for 0 Backup failed")
        panel.expect(in_the_manual("alert"), within=10)
        machine.run("DISPLAY=:0 xsetroot -solid '#fff'; sleep 0.5")
        assert panel.chip.glass() == in_the_manual("alert")
        machine.run(f"kill -KILL {alert.pid}")
        panel.expect(~panel.blank())


@with_knob
def test_the_menu_example_follows_the_knob_and_costs_nothing_while_it_waits(machine, panel, knob):
    install_python(machine)
    machine.install(REPOSITORY / "dist/examples/menu.py")
    menu = ask(panel, "menu.py")
    # Two clicks clockwise, the second with a contact that bounces
    a, b = knob.a, knob.b
    knob.close(a, a | b, b, 0, a, 0, a, a | b, b, 0)
    panel.expect(in_the_manual("menu"))
    machine.sleep(2)
    before = menu.wake_ups()
    machine.sleep(30)
    assert menu.wake_ups() == before
    knob.turn(-1)
    knob.press()
    assert menu.result() == "Display"


@with_knob
def test_the_holder_has_the_knob_to_itself_and_nothing_from_before(machine, panel, knob):
    listener = Job(machine, "st7920-ctl knob", "knob")
    machine.sleep(1)
    knob.turn(1)
    knob.press()
    # The button goes down before the menu shows, and comes up afterwards.
    knob.close(knob.button, each=1)
    menu = ask(panel, "st7920-ctl menu a b c d")
    knob.close(0)
    knob.turn(2)
    knob.press()
    assert menu.result() == "c"

    killed = ask(panel, "st7920-ctl menu a b c d")
    waiting = Job(machine, "st7920-ctl number --min 0 --max 9", "waiting")
    machine.sleep(1)
    knob.turn(3)
    machine.run(f"kill -KILL {killed.pid}; sleep 1")
    knob.turn(1)
    knob.press()
    assert waiting.result() == "1"
    knob.turn(-1)
    assert listener.output().splitlines() == ["turn 1", "press", "hold", "turn -1"]


@with_knob
def test_a_scripts_menus_share_its_knob(machine, panel, knob):
    listener = Job(machine, "st7920-ctl knob", "knob")
    script = ask(panel, "st7920-ctl front sh -c 'st7920-ctl menu a b; sleep 2; "
                        "st7920-ctl menu c d e; st7920-ctl confirm Sure; echo $?'")
    knob.turn(1)
    knob.press()
    knob.turn(2)
    machine.sleep(3)
    knob.turn(1)
    knob.press()
    machine.sleep(1)
    knob.press(seconds=1)
    assert script.result().split() == ["b", "d", "1"] and listener.output() == ""


@with_knob
def test_what_a_killed_holder_had_started_lets_go_of_the_knob(machine, panel, knob):
    holder = ask(panel, "st7920-ctl front sh -c 'st7920-ctl knob & st7920-ctl menu a b'", "holder")
    machine.run(f"kill -KILL {holder.pid}")
    menu = ask(panel, "st7920-ctl menu --title Next c d e")
    knob.turn(2)
    knob.press()
    assert menu.result() == "e" and holder.output() == ""


@with_knob
def test_fast_turning_loses_no_click_and_builds_no_backlog(machine, panel, knob):
    menu = ask(panel, "sh -c 'seq 0 999 | st7920-ctl menu -'")
    knob.turn(100, a_second=200)
    machine.sleep(0.1)
    glass = panel.chip.glass()
    assert panel.settled() == glass
    knob.press()
    assert menu.result() == "100"


@with_knob
def test_a_knob_that_is_bound_anew_is_found_again(machine, panel, knob):
    menu = ask(panel, "st7920-ctl menu a b c")
    driver = "/sys/bus/platform/drivers/rotary-encoder"
    (device,) = map(os.path.basename, machine.glob(f"{driver}/*knob*"))
    machine.write(f"{driver}/unbind", device)
    report = machine.run("st7920-ctl doctor", check=False).text
    assert "rotary-encoder has not taken the knob" in report
    assert f"belongs to process {menu.pid} (st7920-ctl)" in report
    machine.write(f"{driver}/bind", device)
    machine.sleep(2)
    knob.turn(2)
    knob.press()
    assert menu.result() == "c"


@pytest.mark.parametrize("board", [ON_SPIDEV])
def test_without_the_module(machine, plugged, knob):
    machine.run("rm -rf /run/st7920")
    menu = ask(plugged.panels[0], f"st7920-ctl -d spidev:{plugged.spidev()} menu a b c")
    knob.turn(1)
    knob.press()
    assert menu.result() == "b" and plugged.panels[0].chip.glass() == Picture.blank(128, 64)


@pytest.mark.parametrize("board", [TWO_KNOBS])
def test_each_panel_finds_its_own_knob(machine, plugged, panel, knob):
    jobs = [Job(machine, f"st7920-ctl -d {each.text_node()} knob", f"knob{number}")
            for number, each in enumerate(plugged.panels)]
    machine.sleep(2)
    knob.turn(1)
    other = Knob(machine, plugged, 5, 6, 13)
    other.turn(-1)
    other.press()
    assert [job.output() for job in jobs] == ["turn 1", "turn -1\npress"]


@pytest.mark.parametrize("board", [ONE_OF_TWO])
def test_a_panel_does_not_take_anothers_knob(machine, plugged, panel):
    assert ['"knob": true' in machine.run(f"st7920-ctl -d {each.text_node()} status --json").text
            for each in plugged.panels] == [False, True]


@pytest.mark.parametrize("board", [serial("knob", "knob-half-step")])
def test_a_knob_with_two_clicks_a_period(machine, panel, knob):
    # The test bus reads a contact as closed until it has an interrupt, which misleads the probe.
    knob.turn(1)
    listener = Job(machine, "st7920-ctl knob")
    machine.sleep(1)
    knob.close(knob.a, knob.a | knob.b, knob.b, 0, knob.b, knob.a | knob.b)
    assert listener.output().splitlines() == ["turn 1", "turn 1", "turn -1"]
