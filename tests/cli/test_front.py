# SPDX-License-Identifier: MIT
"""The front screen and the modelled knob, without the kernel module."""

import os
import pty
import signal
import time

import pytest

from dialogs import answer, ask, in_front
from drawing import shown, written
from tool import TIMEOUT, eventually


def holding(ctl, text):
    """Shows the text in front until its input ends."""
    return ctl.start("front", "sh", "-c", f"{ctl.program} text {text}; cat")


def beside(ctl):
    return sorted(path.name for path in ctl.file.parent.glob(".*"))


def test_others_draw_unseen_and_are_back_up_to_date(ctl):
    for command in "text old", "scroll 3", "power standby", "backlight off":
        ctl(*command.split())
    holder = holding(ctl, "front")
    eventually(lambda: shown(ctl) == written("front"))
    assert "blanked" in ctl.run("text", "new").stderr
    ctl("scroll", 0)
    status = ctl.status()
    assert shown(ctl) == written("front") and status["text"][0].strip() == "front"
    assert status["front"] == holder.pid and status["modes"]["backlight"] and not status["blanked"]
    for command in "status", "doctor":
        assert f"process {holder.pid} (st7920-ctl)" in ctl(command)

    assert answer(ctl, holder) == (0, b"") and beside(ctl) == []
    assert not shown(ctl) and not ctl.status()["modes"]["backlight"]
    ctl("power", "on")
    assert shown(ctl) == written("new")


def test_timing_and_repair_are_the_panels(ctl):
    ctl("front", "sh", "-c", f"{ctl.program} timing fast && {ctl.program} repair 2000")
    status = ctl.status()
    assert (status["timing"]["profile"], status["modes"]["repair_ms"]) == ("fast", 2000)


def test_turns_come_in_order_and_an_alerts_time_counts_from_its_own(ctl):
    def joined():
        size = (ctl.file.parent / beside(ctl)[0]).stat().st_size
        return lambda: (ctl.file.parent / beside(ctl)[0]).stat().st_size > size

    first = holding(ctl, "one")
    eventually(lambda: shown(ctl) == written("one"))
    others = []
    for start in (lambda: holding(ctl, "two"), lambda: holding(ctl, "three"),
                  lambda: ctl.start("alert", "--for", 0.3, "four")):
        has_joined = joined()
        others.append(start())
        eventually(has_joined)
    second, third, alert = others
    first.kill()
    eventually(lambda: shown(ctl) == written("two"))
    answer(ctl, second)
    eventually(lambda: shown(ctl) == written("three"))
    time.sleep(0.4)
    assert alert.poll() is None
    answer(ctl, third)
    assert answer(ctl, alert) == (0, b"") and beside(ctl) == []


@pytest.mark.parametrize("ending", [signal.SIGINT, signal.SIGTERM, signal.SIGHUP])
def test_a_signal_puts_the_picture_back_before_it_ends_a_dialog(ctl, ending):
    ctl("text", "beneath")
    alert, waiting = ask(ctl, "alert", "--for", 0, "Hi"), ctl.start("confirm", "Sure?")
    time.sleep(0.3)
    for process in waiting, alert:
        process.send_signal(ending)
        assert process.wait(TIMEOUT) == -ending
    assert beside(ctl) == [] and shown(ctl) == written("beneath")


def test_a_killed_holder_is_noticed_by_an_update_and_by_a_look(ctl):
    for words in ("text", "one"), ("sync",), ("status",):
        alert = ask(ctl, "alert", "--for", 0, "Hi")
        alert.kill()
        alert.wait()
        ctl(*words)
        assert not any("front" in name for name in beside(ctl)) and shown(ctl) == written("one")


def test_a_holder_outlasts_the_removal_of_all_its_files(ctl):
    menu = ask(ctl, "menu", "a", "b")
    picture = shown(ctl)
    for path in ctl.file.parent.iterdir():
        path.unlink()
    eventually(ctl.file.exists)
    eventually(lambda: shown(ctl) == picture and any("knob" in name for name in beside(ctl)))
    assert ctl.status()["front"] == menu.pid
    ctl("knob", "turn")
    ctl("knob", "press")
    assert menu.communicate(timeout=TIMEOUT)[0] == b"b\n"


def test_front_gives_the_commands_status_and_passes_signals_on(ctl):
    assert ctl.run("front", "sh", "-c", "exit 7").returncode == 7
    assert ctl("front", "echo", "--help", "-d") == "--help -d\n"
    missing = ctl.run("front", "no-such-program")
    assert missing.returncode == 127 and "no-such-program" in missing.stderr
    holder = holding(ctl, "Hi")
    eventually(lambda: shown(ctl))
    holder.terminate()
    assert holder.wait(TIMEOUT) == 128 + signal.SIGTERM and not shown(ctl)


def test_a_scripts_dialogs_follow_one_another_with_no_flash(ctl):
    ctl("text", "beneath")
    script = ctl.start("front", "sh", "-c", "$0 menu a b; cat; $0 confirm Sure", ctl.program)
    eventually(lambda: len(shown(ctl)) > 1000)
    menu = shown(ctl)
    ctl("knob", "press")
    assert script.stdout.readline() == b"a\n" and shown(ctl) == menu
    frames = ctl.status()["counters"]["frames"]
    script.stdin.close()
    eventually(lambda: shown(ctl) != menu)
    assert ctl.status()["counters"]["frames"] == frames + 1
    ctl("knob", "hold")
    assert script.wait(TIMEOUT) == 1


def listening(ctl):
    listener = ctl.start("knob")
    eventually(lambda: beside(ctl))
    # Its log is there a moment before it reads on from the log's end.
    time.sleep(0.2)
    return listener


def test_the_knob_goes_to_the_screen_that_shows(ctl):
    ctl("knob", "press")
    listener = listening(ctl)
    ctl("knob", "turn", -2)
    assert answer(ctl, ask(ctl, "menu", "a", "b"), 1, "press") == (0, b"b\n")
    ctl("knob", "hold")
    assert [listener.stdout.readline() for _ in range(3)] == [b"turn -1\n"] * 2 + [b"hold\n"]
    listener.terminate()
    assert answer(ctl, listener) == (-signal.SIGTERM, b"") and beside(ctl) == []
    assert "only a turn" in ctl.refuses("knob", "press", 2, status=2)
    assert "clicks" in ctl.refuses("knob", "turn", 100001, status=2)


def test_watchs_keys_work_the_knob(ctl, python):
    listener = listening(ctl)
    keyboard, terminal = pty.openpty()
    watch = python.start_program("-c", f"import os; os.execv({str(ctl.program)!r}, ['x', 'watch'])",
                                 stdin=terminal)
    watch.stdout.readline()
    os.write(keyboard, b"\x1b[B\x1b[D\n\x1b")
    assert [listener.stdout.readline() for _ in range(4)] == [
        b"turn 1\n", b"turn -1\n", b"press\n", b"hold\n"]
    os.close(keyboard)
    os.close(terminal)


def test_dimming_is_kept_in_the_file(ctl):
    for word, percent in ("30", 30), ("off", 0), ("on", 30), ("0", 0), ("100%", 100):
        ctl("backlight", word)
        assert ctl.status()["modes"]["brightness"] == percent
    for word in "101", "-1", "dim":
        assert word in ctl.refuses("backlight", word, status=2)


def test_in_python(ctl, python):
    ctl("text", "beneath")
    program = python.start("""
        import os, select
        beneath = st7920.Display()
        display = st7920.Display(front=True)
        if os.fork() == 0:
            display.close()
            os._exit(0)
        os.wait()
        display.text("front")
        display.show()
        beneath.text("changed")
        beneath.show()
        display.brightness = 40
        display.beep()
        print(display.input(timeout=0.01), display.has_knob(), beneath.brightness, flush=True)
        select.select([display], [], [])
        print(*(display.input() for _ in range(3)), beneath.input(timeout=0))
    """)
    assert program.stdout.readline() == "None True 40\n"
    in_front(ctl, program)
    assert shown(ctl) == written("front")
    assert answer(ctl, program, 2, "hold") == (0, "turn 1 turn 1 hold None\n")
    assert beside(ctl) == [] and shown(ctl) == written("changed")


def test_a_brightness_that_earlier_releases_took_is_still_taken(python):
    assert python.run("""
        import warnings

        class Own(st7920.Display):
            def __init__(self):
                self.brightness = "early"
                super().__init__()
                self.brightness = 255

        display = st7920.Display()
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always")
            display.brightness = 255
        display.brightness = 0.4
        print(Own().brightness, display.brightness, "use 0 to 100" in str(caught[0].message))
    """) == "255 1 True\n"
