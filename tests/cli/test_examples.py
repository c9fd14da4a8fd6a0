# SPDX-License-Identifier: MIT
"""The programs in dist/examples that Documentation/screens.md links to"""

import os
import pty
import re
import signal
import subprocess
from pathlib import Path

from dialogs import in_front
from drawing import in_the_manual, read_line, shown, typeset
from tool import TIMEOUT, box, eventually, moved

REPO = Path(__file__).resolve().parents[2]
EXAMPLES = REPO / "dist/examples"


def check_dashboard(ctl):
    eventually(lambda: shown(ctl))
    dots = shown(ctl)
    assert re.match(r"\d\d:\d\d", read_line(dots, 0, scale=2))
    steady = box(0, 32, 34, 22) | box(34, 33, 94, 9) - box(36, 35, 90, 5)
    assert dots & steady == in_the_manual("dashboard.png") & steady
    assert dots & box(84, 8, 44, 10) and dots & box(0, 55, 34, 8) and dots & box(127, 45, 1, 19)


def test_the_dashboard_in_the_shell(ctl):
    ctl("sync")
    path = f"{ctl.program.parent}:{os.environ['PATH']}"
    with subprocess.Popen([EXAMPLES / "dashboard.sh"], env={**ctl.env, "PATH": path},
                          stderr=subprocess.PIPE, start_new_session=True) as dashboard:
        try:
            check_dashboard(ctl)
        finally:
            os.killpg(dashboard.pid, signal.SIGTERM)
        assert dashboard.stderr.read() == b""


def test_the_dashboard_in_python(ctl, python):
    ctl("sync")
    python.start_program(EXAMPLES / "dashboard.py")
    check_dashboard(ctl)


def test_now_playing(ctl, python, tmp_path):
    title = "Björk - It's Oh So Quiet"
    (tmp_path / "status").write_text(f"{title}\n[playing] #3/12   1:28/3:40 (40%)\nvolume: n/a\n")
    (tmp_path / "mpc").write_text("#!/bin/sh\nLD_PRELOAD= exec cat status\n")
    (tmp_path / "mpc").chmod(0o755)
    python.env["PATH"] = f"{tmp_path}:{python.env['PATH']}"
    ctl("sync")
    python.start_program(EXAMPLES / "now-playing.py")
    window = box(0, 22, 128, 16)
    frames = [moved(typeset(title), -offset, 22) & window for offset in range(6, 90, 6)]
    eventually(lambda: shown(ctl) & window in frames)
    dots = shown(ctl)
    time = box(98, 0, 30, 12)
    assert dots & time and dots - window - time == in_the_manual("now-playing.png") - window - time
    (tmp_path / "status").write_text("")
    eventually(lambda: shown(ctl) & window == moved(typeset("Stopped"), 36, 22))


def test_the_menu(ctl, python):
    ctl("sync")
    keyboard, terminal = pty.openpty()
    menu = python.start_program(EXAMPLES / "menu.py", stdin=terminal)
    os.close(terminal)
    in_front(ctl, menu)
    os.write(keyboard, b"\x1b[B\x1b[B")
    eventually(lambda: shown(ctl) == in_the_manual("menu.png"))
    os.write(keyboard, b"\x1b[B" * 5 + b"\n")
    assert menu.communicate(timeout=TIMEOUT)[0] == "Shut down\n"
    os.close(keyboard)
