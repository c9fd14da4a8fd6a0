#!/usr/bin/python3
# SPDX-License-Identifier: MIT
"""A live status screen for a 128x64 panel. Stop it with Ctrl-C."""

import time
from pathlib import Path

import st7920


def load() -> str:
    return Path("/proc/loadavg").read_text().split()[0]


def memory_in_use() -> float:
    words = Path("/proc/meminfo").read_text().split()
    total, free = (int(words[words.index(key) + 1]) for key in ("MemTotal:", "MemAvailable:"))
    return 100 - 100 * free / total


loads: list[str] = []
with st7920.Display(keep_going=True) as display:
    while True:
        loads = [*loads[-29:], load()]
        display.clear()
        display.text(time.strftime("%H:%M"), size=32, box=(0, 0, 80, 32))
        display.text(time.strftime("%e %b %Y"), font="6x12", box=(84, 5, 44, 24), align="right",
                     wrap=True)
        display.text("RAM", font="6x9", at=(0, 33))
        display.bar((34, 33, 94, 9), memory_in_use())
        display.text("Load", font="6x9", at=(0, 45))
        display.text(loads[-1], font="6x9", at=(0, 55))
        display.graph((34, 45, 94, 19), loads, min=0)
        display.show()
        time.sleep(2)
