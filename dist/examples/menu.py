#!/usr/bin/python3
# SPDX-License-Identifier: MIT
"""A menu. The knob or the arrow keys move; a press or Enter chooses."""

import st7920

ITEMS = ["Network", "Display", "Sound", "Date and time", "Update", "Restart", "Shut down"]

with st7920.Display() as display:
    chosen = display.menu(ITEMS, title="Settings", seconds=0)
if chosen is not None:
    print(ITEMS[chosen])
