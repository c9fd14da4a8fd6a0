# SPDX-License-Identifier: MIT
"""Times a click of the knob, until the dialog's new picture is on the model's glass."""

from dataclasses import dataclass

from machine import Panel
from machine.knob import Knob

from meter import Cost, metered

DIALOGS = {"A menu of 3 items": "st7920-ctl menu --title Fan Off Low High",
           "A menu of 1000, which scrolls": "seq -w 1000 | st7920-ctl menu --title Track -",
           "A number": "st7920-ctl number --title Target --min 5 --max 30 --step 0.5 --unit C"}
CLICKS = 16
FAST_CLICKS, FAST_CLICKS_A_SECOND = 200, 200
WAITING_SECONDS = 10


@dataclass(frozen=True)
class Click:
    time_ns: int
    wire_ns: int
    right: bool


@dataclass(frozen=True)
class FastTurn:
    counted: int
    lag_ns: int


def _start(panel: Panel, command: str) -> None:
    panel.guest.run(f"({command}) </dev/null >/tmp/answer &")
    panel.guest.sleep(2)


def _answer(panel: Panel, knob: Knob) -> str:
    knob.press()
    panel.guest.sleep(1)
    return panel.guest.read_text("/tmp/answer")


def _last_edge(panel: Panel, knob: Knob, clicks: int) -> int:
    """Makes one click, and returns how long the glass went on changing after it."""
    first, second = (knob.a, knob.b) if clicks > 0 else (knob.b, knob.a)
    knob.close(first, first | second, second, each=0.001)
    clicked_ns = panel.guest.now_ns()
    knob.close(0, each=0.3)
    return (panel.chip.history().changed_at_ns or clicked_ns) - clicked_ns


def time_clicks(panel: Panel, knob: Knob, command: str) -> list[Click]:
    control = panel.open_control()
    _start(panel, command)
    clicks = []
    for number in range(CLICKS):
        panel.chip.watch()
        wire_ns = control.status().bus_ns
        # A short menu has to go to and fro.
        time_ns = _last_edge(panel, knob, -1 if "Fan" in command and number % 4 > 1 else 1)
        meant = panel.guest.run("st7920-ctl screenshot -").stdout
        clicks.append(Click(time_ns, control.status().bus_ns - wire_ns,
                            time_ns > 0 and panel.chip.glass().pbm() == meant))
    _answer(panel, knob)
    return clicks


def turn_fast(panel: Panel, knob: Knob) -> FastTurn:
    _start(panel, "seq 0 999 | st7920-ctl menu -")
    panel.chip.watch()
    knob.turn(FAST_CLICKS - 1, a_second=FAST_CLICKS_A_SECOND)
    lag_ns = _last_edge(panel, knob, 1)
    return FastTurn(int(_answer(panel, knob)), lag_ns)


def cost_of_waiting(panel: Panel, knob: Knob, command: str) -> Cost:
    """Of the whole guest."""
    _start(panel, command)
    with metered(panel) as cost:
        panel.guest.sleep(WAITING_SECONDS)
    _answer(panel, knob)
    return cost
