# SPDX-License-Identifier: MIT
"""Every kind of client at once, on two processors that really run side by side.

The host's scheduler decides how they interleave, so a seed fixes only what each client does.
"""

import errno

import pytest

from clients import Client
from machine import serial
from scene import assert_chip_follows_driver

# Mean microseconds between steps, and steps between opening a node and closing it
CROWD = {"console": (30_000, 50), "mmap": (10_000, 20), "drm": (15_000, 4), "blank": (60_000, 3),
         "text": (5_000, 30), "canvas": (5_000, 10), "modes": (20_000, 10), "reader": (20_000, 10)}
SUSPEND_EVERY = 10


def let_everyone_work(clients):
    for client, steps in [(client, client.steps()) for client in clients]:
        client.wait_for_steps(steps + 1, look_every=0.02)


def suspend_devices(machine):
    """All of a suspend that a driver sees.

    The clock here is the host's, so an alarm could ring before the guest is asleep.
    """
    machine.write("/sys/module/suspend/parameters/pm_test_delay", 0)
    machine.write("/sys/power/pm_test", "devices")
    machine.write("/sys/power/state", "freeze")
    machine.write("/sys/power/pm_test", "none")


def unload_when_free(machine, panel):
    """Open nodes keep the module, and their clients only let go once the panel has gone."""
    for _ in range(1000):
        try:
            return machine.unload_driver()
        except OSError as error:
            assert error.errno == errno.EWOULDBLOCK
        if panel.is_bound():
            panel.unbind()
        else:
            machine.sleep(0.01)
    raise AssertionError("the module is still in use")


@pytest.mark.long
@pytest.mark.processor(cpus=2, icount=False)
@pytest.mark.parametrize("board", [serial("reset-gpio=5", "backlight-gpio=12", "repair-ms=1000")])
def test_all_clients_with_blanking_suspend_and_100_loads(machine, plugged, dice, scaled,
                                                         record_property):
    (panel,) = plugged.panels
    machine.excuse("hrtimer: interrupt took")  # when the host takes a processor away
    clients = [Client(machine, role, dice.getrandbits(31), *pace) for role, pace in CROWD.items()]
    rounds, suspends = scaled(100), 0
    for number in range(rounds):
        machine.load_driver()
        let_everyone_work(clients)
        if number % SUSPEND_EVERY == 0:
            suspend_devices(machine)
            suspends += 1
            let_everyone_work(clients)
            for client in clients:
                client.stop()
            assert_chip_follows_driver(panel)
            for client in clients:
                client.resume()
        unload_when_free(machine, panel)
        assert panel.chip.glass() == panel.blank()

    record_property("rounds of load and unload on two processors", rounds)
    record_property("suspends among them", suspends)
    record_property("steps by clients meanwhile", sum(client.steps() for client in clients))
    for client in clients:
        client.kill()
