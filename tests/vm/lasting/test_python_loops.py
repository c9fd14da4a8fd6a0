# SPDX-License-Identifier: MIT
"""A Python program that takes no care of faults."""

from signal import SIGINT

import pytest

from machine.faults import ON_SPIDEV, ON_THE_MODULE
from machine.guest import Call

LOOP = """
import signal, sys, time, st7920
signal.signal(signal.SIGINT, signal.default_int_handler)
with st7920.Display(sys.argv[1]) as display:
    while (word := open("/tmp/word").read()) != "sleep":
        display.clear()
        display.text(word)
        display.show()
        time.sleep(0.2)
    time.sleep(600)
"""


@pytest.mark.parametrize("board", [ON_THE_MODULE, ON_SPIDEV], ids=["module", "spidev"])
def test_a_plain_loop_outlasts_a_short_fault_and_a_rebind(machine, faults):
    panel = faults.panels[0]
    machine.write("/tmp/loop.py", LOOP)
    machine.write("/tmp/word", "start")
    job = faults.start(f"python3 /tmp/loop.py {faults.specs[0]}")
    panel.expect(panel.text("start"), within=10)
    for word, fault, seconds in (("noise", faults.failing_bus, 3), ("away", faults.unbound, 15)):
        with fault():
            machine.write("/tmp/word", word)
            machine.sleep(seconds)
        panel.expect(panel.text(word), within=3)
        # The module recovers by itself. Until the program has tried again, its fault is not over.
        machine.sleep(1.2)
    assert machine.read_text("/tmp/told").count("loop.py:") == 2

    machine.write("/tmp/word", "sleep")
    machine.sleep(1)
    with faults.unbound():
        machine.sleep(2)
    panel.expect(panel.text("away"), within=3)
    assert faults.state_of(job) == "S"
    faults.forgive()


@pytest.mark.parametrize("board", [ON_THE_MODULE], ids=["module"])
@pytest.mark.parametrize("ctrl_c, seconds, end", [
    (True, 2, "KeyboardInterrupt"), (False, 20, "has gone; run 'st7920-ctl doctor'")])
def test_its_wait_ends_with_ctrl_c_or_with_an_error(machine, faults, ctrl_c, seconds, end):
    machine.write("/tmp/loop.py", LOOP)
    machine.write("/tmp/word", "start")
    job = faults.start(f"python3 /tmp/loop.py {faults.specs[0]}")
    faults.panels[0].expect(faults.panels[0].text("start"), within=10)
    with faults.unbound():
        machine.sleep(3)
        if ctrl_c:
            machine.call(Call.KILL, job, SIGINT)
        machine.sleep(seconds)
        assert faults.state_of(job) == "Z" and machine.read_text("/tmp/told").endswith(end)
