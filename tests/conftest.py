# SPDX-License-Identifier: MIT
"""What every test can count on, however the run was started."""

import os
import re
import signal
from pathlib import Path

import pytest

QUICK_FOLDERS = {"cli", "pi"}
QUICK_SECONDS = 300

# A script's background job starts with SIGINT ignored, and nohup's with SIGHUP. Children would
# inherit that, but not a handler.
for number in (signal.SIGHUP, signal.SIGINT, signal.SIGQUIT, signal.SIGTERM):
    if signal.getsignal(number) == signal.SIG_IGN:
        signal.signal(number, lambda *_: None)
signal.pthread_sigmask(signal.SIG_SETMASK, [])


def pytest_collection_modifyitems(config, items):
    if os.environ.get("ST7920_TESTS") == "quick":
        lines = Path(__file__).with_name("slow.txt").read_text().splitlines()
        is_slow = re.compile("|".join(line for line in lines if line and line[0] != "#")).search
        config.hook.pytest_deselected(items=[item for item in items if is_slow(item.nodeid)])
        items[:] = [item for item in items if not is_slow(item.nodeid)]
    for item in items:
        if item.path.parent.name in QUICK_FOLDERS:
            item.add_marker(pytest.mark.timeout(QUICK_SECONDS))
