# SPDX-License-Identifier: MIT
"""Programs that hold the front screen of a Tool's panel."""

from tool import TIMEOUT, eventually


def in_front(ctl, process):
    """Returns the process once its screen shows."""
    eventually(lambda: process.poll() is not None or ctl.status()["front"] == process.pid)
    assert process.poll() is None
    return process


def ask(ctl, *words):
    return in_front(ctl, ctl.start(*words))


def answer(ctl, process, *moves):
    """Each move is a number of clicks or a word. Returns the status and what was printed."""
    for move in moves:
        ctl("knob", *(["turn", move] if isinstance(move, int) else [move]))
    printed, told = process.communicate(timeout=TIMEOUT)
    assert not told
    return process.returncode, printed
