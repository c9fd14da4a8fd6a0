# SPDX-License-Identifier: MIT
"""What every test can count on, however the run was started."""

import signal

import pytest

QUICK_FOLDERS = {"cli", "pi"}
QUICK_SECONDS = 300

# A script's background job starts with SIGINT ignored, and nohup's with SIGHUP. Children would
# inherit that, but not a handler.
for number in (signal.SIGHUP, signal.SIGINT, signal.SIGQUIT, signal.SIGTERM):
    if signal.getsignal(number) == signal.SIG_IGN:
        signal.signal(number, lambda *_: None)
signal.pthread_sigmask(signal.SIG_SETMASK, [])


def pytest_collection_modifyitems(items):
    for item in items:
        if item.path.parent.name in QUICK_FOLDERS:
            item.add_marker(pytest.mark.timeout(QUICK_SECONDS))
