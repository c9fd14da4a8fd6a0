#!/usr/bin/python3
# SPDX-License-Identifier: MIT
"""What the music player MPD is playing, for a 128x64 panel. It needs the command mpc."""

import itertools
import re
import subprocess
import time

import st7920


def playing() -> tuple[str, ...]:
    """The song, how far it has come, as in "1:05/3:20", and that in percent."""
    status = subprocess.run(["mpc"], capture_output=True, text=True, errors="replace").stdout
    found = re.match(r"(.*)\n.* (\S+) \((.*)\)", status)
    return found.groups() if found else ("Stopped", "", "0")


with st7920.Display(keep_going=True) as display:
    for frame in itertools.count():
        if frame % 5 == 0:
            title, place, percent = playing()
        display.clear()
        display.text("Now playing", font="6x12")
        display.text(time.strftime("%H:%M"), font="6x12", align="right", ink="set")
        display.line((0, 12), (127, 12))
        display.text(title, box=(0, 22, 128, 16), align="center", offset=6 * frame)
        display.bar((0, 48, 128, 16), percent)
        display.text(place, font="6x12", at=(0, 49), align="center", ink="invert")
        display.show()
        time.sleep(0.2)
