# SPDX-License-Identifier: MIT
"""timing and tune"""

import signal

import pytest

from drawing import written


def gaps(ctl):
    timing = ctl.status()["timing"]
    return timing["profile"], timing["byte_ns"], timing["switch_ns"], timing["mode_ns"]


def test_each_timing_sets_the_pace_and_satisfies_the_model(ctl):
    ctl("text", "Hi")
    times = []
    for words in ("fast", "standard", "datasheet", "--byte-gap 1000000"):
        ctl("timing", *words.split())
        before = ctl.status()["counters"]
        ctl("refresh")
        after = ctl.status()["counters"]
        assert after["errors"] == 0
        times.append(after["bus_ns"] - before["bus_ns"])
    assert times == sorted(set(times))
    assert ctl.glass().dots == written("Hi")


def test_a_gap_replaces_one_figure_of_a_profile(ctl):
    assert ctl("timing") == "standard: byte gap 26600 ns, switch gap 72000 ns, mode gap 72000 ns\n"
    ctl("timing", "fast", "--switch-gap", 60000)
    assert gaps(ctl) == ("custom", 20000, 60000, 72000)
    ctl("timing", "--byte-gap", 65000)
    assert gaps(ctl) == ("custom", 65000, 65000, 72000)
    ctl.refuses("timing", "datasheet", "--mode-gap", 9999, status=2)


@pytest.mark.parametrize("answers, found, line", [
    ("y\n" * 6, "fast", "dtoverlay=st7920,timing=fast\n"),
    ("y\nwhat?\nyes\nY\ny\nn", "standard", "dtoverlay=st7920,timing=standard\n"),
    ("n\ny\n", "custom",
     "dtoverlay=st7920,byte-gap-ns=160000,switch-gap-ns=160000,mode-gap-ns=160000\n"),
], ids=["all clean", "some clean", "slower than the datasheet"])
def test_tune_keeps_the_fastest_clean_timing_and_the_picture(ctl, answers, found, line):
    ctl("text", "añ")
    modes = ctl.status()["modes"]
    assert line in ctl("tune", stdin=answers)
    status = ctl.status()
    assert (status["timing"]["profile"], status["modes"]) == (found, modes)
    assert ctl.glass().dots == written("añ")


@pytest.mark.parametrize("answers, cause", [("n\nn\nn\n", "doctor"), ("y\n", "no answer")])
def test_tune_that_finds_nothing_keeps_the_old_timing(ctl, answers, cause):
    result = ctl.run("tune", stdin=answers)
    assert result.returncode == 1 and cause in result.stderr
    assert gaps(ctl)[0] == "standard"


def test_ctrl_c_undoes_tune(ctl):
    ctl("text", "añ")
    tune = ctl.start("tune")
    assert tune.stdout.readline().startswith(b"datasheet")
    assert len(ctl.glass().dots) > 2000
    tune.send_signal(signal.SIGINT)
    assert tune.wait(60) == -signal.SIGINT
    assert gaps(ctl)[0] == "standard"
    assert ctl.glass().dots == written("añ")
    assert ctl("repair") == "8000\n"


def test_the_busy_flag_leaves_nothing_to_tune(new_panel):
    assert "busy flag" in new_panel("--bus", "parallel-8").refuses("tune", status=1)
