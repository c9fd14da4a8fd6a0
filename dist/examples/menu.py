#!/usr/bin/python3
# SPDX-License-Identifier: MIT
"""A menu for a 128x64 panel. The arrow keys move, and Enter prints the choice."""

import sys
import termios
import tty
from collections.abc import Iterator

import st7920

ITEMS = ["Network", "Display", "Sound", "Date and time", "Update", "Restart", "Shut down"]
ROWS = 5


def steps() -> Iterator[int]:
    """-1 for each press of Up and 1 for Down, until Enter."""
    before = termios.tcgetattr(sys.stdin)
    try:
        tty.setcbreak(sys.stdin, termios.TCSANOW)
        while (key := sys.stdin.read(1)) not in ("\n", ""):
            if key == "\x1b":
                yield {"[A": -1, "[B": 1}.get(sys.stdin.read(2), 0)
    finally:
        termios.tcsetattr(sys.stdin, termios.TCSANOW, before)


def draw(display: st7920.Display, chosen: int) -> None:
    first = max(chosen - ROWS + 1, 0)
    display.clear()
    display.text("Settings", font="6x10", box=(0, 0, 128, 10), align="center")
    display.line((0, 11), (127, 11))
    display.text("\n".join(f" {item}" for item in ITEMS[first:first + ROWS]), font="6x10",
                 box=(0, 14, 122, 50), invert_row=chosen - first)
    display.rect((125, 14 + 42 * chosen / (len(ITEMS) - 1), 3, 8), fill=True)
    display.show()


with st7920.Display() as display:
    chosen = 0
    draw(display, chosen)
    for step in steps():
        chosen = (chosen + step) % len(ITEMS)
        draw(display, chosen)
print(ITEMS[chosen])
