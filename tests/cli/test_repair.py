# SPDX-License-Identifier: MIT
"""sync, refresh, reset and repair"""

import pytest

from drawing import written
from tool import eventually

# Function Set twice, then a Reverse, a scroll and a word of graphics
NOISE = "f8 30 60 30 60 00 40 00 30 40 50 80 00 80 00 fa f0 f0 f0 f0"


def test_sync_initialises_a_new_chip_and_then_sends_nothing(ctl):
    assert ctl.status()["pending"]
    ctl("sync")
    first = ctl.status()
    ctl("sync")
    assert not first["pending"] and ctl.status() == first
    assert not ctl.glass().dots


@pytest.mark.parametrize("command", ["refresh", "reset"])
def test_everything_is_sent_again(ctl, command):
    ctl("text", "añ")
    ctl("reverse", 1)
    before, sent = ctl.glass(), ctl.status()["counters"]["bytes"]
    ctl(command)
    counters = ctl.status()["counters"]
    assert counters["bytes"] - sent > 1024 and counters["errors"] == 0
    assert ctl.glass() == before


@pytest.mark.parametrize("command", ["sync", "refresh", "reset"])
def test_noise_is_mended(ctl, command):
    ctl("text", "añ")
    ctl("replay", "-", stdin=NOISE)
    assert ctl.glass().dots != written("añ")
    ctl(command)
    assert ctl.glass().dots == written("añ")


def test_a_waiting_command_repairs_and_lets_others_in(ctl):
    ctl("repair", 1000)
    follow = ctl.start("text", "--follow", "--row", 2, "-")
    follow.stdin.write(b"log")
    eventually(lambda: ctl.glass().dots == written("log", row=2))
    ctl("text", "other")
    ctl("replay", "-", stdin=NOISE)
    eventually(lambda: ctl.glass().dots == written("other", "", "log"))
    assert ctl.status()["counters"]["repairs"] > 0
    assert follow.poll() is None


def test_the_period_can_be_set_or_turned_off(ctl):
    ctl("repair", 3600000)
    assert ctl("repair") == "3600000\n"
    ctl("repair", "off")
    assert ctl("repair") == "off\n"
    assert "1000" in ctl.refuses("repair", 999, status=2)
