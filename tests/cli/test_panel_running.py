# SPDX-License-Identifier: MIT
"""st7920-panel at work on a modelled panel. What takes minutes is in vm/system/test_panel.py."""

import os
import re

import pytest

from front_panel import REPO, is_alive
from lettering import find
from tool import eventually

STILL = "[panel]\npage-time = never\n"


def watched(*names):
    return STILL + "".join(f"[value {name}]\nfile = {name}\nevery = 0.1s\n" for name in names)


def test_a_command_that_hangs_floods_or_dies_costs_only_its_own_value(panel):
    os.mkfifo(panel.folder / "fifo")
    panel.put("mode", "fine")
    panel.put("good", "one")
    panel.start(watched("good", "fifo") + r"""
[value moody]
run = case $(cat mode) in
    fine) echo fine;;
    flood) exec yes;;
    die) kill -9 $$;;
    hang) sleep 99 & echo $! >>pids; setsid sleep 99 & echo $! >>pids
        timeout 99 sh -c 'echo $$ >>pids; sleep 99';;
    esac
every = 0.2s
timeout = 1s
[value chatter]
follow = yes chatter
[value endless]
follow = exec cat /dev/zero
[page]
rows =
    text {moody}: {good}
    text {chatter} {endless} {fifo}
""")
    panel.shows("fine: one", "chatter -- --")
    for mode in ("flood", "die", "hang"):
        panel.put("mode", mode)
        panel.put("good", mode)
        panel.shows(f"--: {mode}")
        panel.put("mode", "fine")
        panel.shows(f"fine: {mode}")
    pids = panel.read("pids").split()
    assert len(pids) >= 3
    eventually(lambda: not any(map(is_alive, pids)))
    assert panel.log.read_text().count("{moody} has no reading") == 1


def test_a_followed_command_goes_stale_and_is_started_again(panel):
    os.mkfifo(panel.folder / "feed")
    panel.start(STILL + "[value v]\nfollow = echo $$ >pid; exec cat feed\nstale = 2s\n"
                        "[page]\nrows = text Now {v};")
    with open(panel.folder / "feed", "w") as feed:
        print("old\nnewest\npart", end="", file=feed, flush=True)
        panel.shows("newest;")
        panel.shows("--;")
        first = panel.read("pid")
    eventually(lambda: panel.read("pid") != first)
    with open(panel.folder / "feed", "w") as feed:
        print("again", file=feed, flush=True)
        panel.shows("again;")
        panel.stop()
        eventually(lambda: not is_alive(panel.read("pid").strip()))
    assert panel.ctl.glass().dots == set()


def test_a_reading_is_taken_whole_and_leaves_nothing_running(panel):
    panel.command("large", "exec /usr/bin/python3 -c \"import fcntl; fcntl.fcntl(1, 1031, 1 << 18);"
                  " print('[' + ' ' * 200000 + '\\\"end\\\"]')\"")
    panel.start("[value j]\nrun = large\n[value once]\nevery = never\n"
                "run = timeout 99 sleep 99 >/dev/null & echo $! >>pids; sleep 0.2; echo once\n"
                "[page]\nrows = text {j.0} {once}\n[alert \u200b]\nwhen = {once}")
    panel.shows("end once")
    (pid,) = panel.read("pids").split()
    eventually(lambda: not is_alive(pid))


def test_conditions(panel):
    cases = [("{n} > 9", 1), ("{n} < 9.5", 0), ("{n} = 10.0", 1), ("{n} != 10", 0), ("{n}>=10", 1),
             ("{w} = 'PLAYING'", 1), ("{w} != paused", 1), ("{w}", 1), ("{off}", 0), ("{w} > 1", 0),
             ("{none} != 1", 0), ("{none} < 1", 0), ("{none} = --", 1), ("{n} = --", 0),
             ("{size} < 1G", 1), ("{size} > {n}", 1), ("{trick} = 2", 0), ("{free} > 1k", 1),
             ("{uptime} > 300d", 0), ("{uptime} > 1s", 1), ("{n} < 5m", 0), ("{size} = 900k", 0),
             ("{size} < 1gb", 1), ("{size} < 1.1Gi", 1), ("{size} > 1000 B", 1), ("{n} > 9ms", 1),
             ("{n} > 9 mbar", 1), ("{power} > 1kW", 1), ("{power} > 2kW", 0), ("{power} > 2", 1),
             ("{power} = 1.1kW", 1), ("{power} = 1100W", 1), ("{power} = 1100mW", 0),
             ("{power} < {peak}", 1)]
    readings = dict(n=10, w="playing", off="Off", size="900M", trick="2 = 2", power="1100 W",
                    peak="1.2 kW")
    for name, text in readings.items():
        panel.put(name, text)
    panel.start(watched(*readings, "none") + "".join(
        f"[menu Case {n}]\nwhen = {when}\nrun = echo {n} >>ran\n"
        for n, (when, _) in enumerate(cases)) + "[page]\nrows = text {w} {n} {off} {size} {trick}")
    panel.shows("playing 10 Off 900M")
    panel.knob("press")
    expected = [str(n) for n, (_, holds) in enumerate(cases) if holds]
    for count in range(1, len(expected) + 1):
        panel.knob(1, "press")
        eventually(lambda: len(panel.read("ran").split()) == count)
    assert panel.read("ran").split() == expected


def test_pages_turn_and_long_text_scrolls(panel):
    panel.put("on", 0)
    panel.start(watched("on") + "[page First]\nrows = text Far too long for one line, to its end\n"
                "[page Second]\nwhen = {on}\nrows = text\n[page Third]\nrows = text {on}\n")
    panel.shows("First", "Far too")
    panel.shows("its end")
    panel.knob(1)
    panel.shows("Third")
    panel.put("on", "yes")
    panel.shows("yes")
    panel.knob(-1)
    panel.shows("Second")
    panel.put("on", "no")
    panel.shows("Third")
    panel.ctl("text", "--clear", "Scribble")
    panel.put("on", "off")
    panel.shows("Third", "off", without=["Scribble"])


def test_the_menu(panel):
    odd = "$(touch hacked) 'é\""
    panel.put("list", f"plain\r\n\n{odd}\n")
    panel.start(STILL + """
[page Home]
rows = text
[menu Jobs/Fail]
run = echo first; echo 'no disk' >&2; exit 3
[menu Jobs/Slow]
run = echo $$ >pid; exec sleep 99
[menu Jobs/Daemon]
run = (sleep 0.5; echo noise; echo alive >daemon) &
[menu Jobs/Late]
run = until [ -e go ]; do sleep 0.05; done; echo late >told; exit 1
[menu Jobs/Dial {gone}]
number = 1 9
run = echo $VALUE >dialled
[value gone]
run = true
[menu Pick]
choose = cat list
run = printf '%s {pid}' "$VALUE" >picked
""")
    panel.shows("Home")
    panel.knob("press", 1, "press", 1, "press")
    panel.shows("Failed:", "disk", without=["first"])
    panel.knob("press", 1, "press")
    panel.shows("Slow", "Running…")
    panel.knob("hold", "press")
    panel.shows("running", "Yes")
    assert is_alive(panel.read("pid").strip())
    panel.knob(1, "press")
    eventually(lambda: not is_alive(panel.read("pid").strip()))
    panel.knob(1, "press")
    eventually(lambda: panel.read("daemon") == "alive\n")
    panel.knob(1, "press", "hold", 1, "press", 2)
    panel.shows("Dial (now --)")
    panel.put("go", "")
    eventually(lambda: panel.read("told"))
    panel.knob("press")
    panel.shows("Failed:")
    assert panel.read("dialled") == "3\n"
    panel.knob("press")
    panel.knob(-9, "press", 1, "press")
    panel.shows("plain")
    panel.knob(2, "press")
    eventually(lambda: panel.read("picked") == odd + " {pid}")
    assert not (panel.folder / "hacked").exists()

    panel.knob(1, "press")
    panel.shows("Restart?")
    panel.knob("press", 1, "press", 1, "press")
    eventually(lambda: panel.read("asked") == "poweroff\n")
    panel.shows("Shut down", "Back")
    panel.knob("hold")
    panel.shows("Home")


def test_a_bad_file_is_told_on_the_panel_and_a_reload_keeps_what_runs(panel):
    panel.start("[panel]\npower-menu = no\nnihgt = 22-7\n")
    panel.shows("line 3", "'night'")
    panel.knob("press", "press")
    panel.shows("RAM", without=["Shut down"])
    panel.reload("[page Mended]\nrows = text")
    panel.shows("Mended")
    panel.reload("[page Broken]\nrose = text")
    eventually(lambda: "as before" in panel.log.read_text())
    assert "line 2: there is no key 'rose'; did you mean 'rows'?" in panel.log.read_text()
    panel.shows("Mended")


def test_the_manuals_thermostat(panel):
    (text,) = re.findall(r"```ini\n(.*?)```", (REPO / "Documentation/panel.md").read_text(), re.S)
    (panel.folder / "28-0316").mkdir()
    panel.put("28-0316/temperature", 19460)
    panel.put("state", "inactive")
    panel.command("systemctl", 'case $1 in is-active) cat state; grep -qx active state;;'
                  " start) echo active >state;; stop) echo inactive >state;; esac")
    panel.start(text.replace("/sys/bus/w1/devices/", ""))
    panel.shows("19.5°C", "20.0°C")
    panel.knob("press", 1, "press", 3, "press")
    before = panel.shows("Target 21.5°C", "Start")
    assert panel.read("target") == "21.5\n"
    panel.knob(1, "press")
    after = panel.shows("Stop", without=["Start"])
    assert find(after, "Stop") == find(before, "Start")
    panel.knob("press")
    panel.shows("Start")
    assert panel.read("state") == "inactive\n"
    panel.put("28-0316/temperature", 24600)
    panel.knob("hold")
    panel.shows("Too warm", "24.6°C")


@pytest.mark.parametrize("less, more", [("900K", "3.6M"), ("900 W", "3.6 kW")])
def test_a_graph_goes_on_rising_when_the_prefix_changes(panel, less, more):
    def heights():
        dots = panel.ctl.glass().dots
        return [sum((x, y) in dots for y in range(20, 64)) for x in range(100, 128)]

    panel.put("size", less)
    panel.start(STILL + "[value v]\nfile = size\nevery = 1s\nmax = 4096\n[page]\nrows = graph {v}")
    eventually(lambda: heights()[-1] > 3)
    before = heights()[-1]
    panel.put("size", more)
    eventually(lambda: heights()[-1] > 2 * before)
