# SPDX-License-Identifier: MIT
"""alert, menu, confirm and number, worked by the modelled knob and by a terminal."""

import os
import pty
import signal
import subprocess
import termios

import pytest

from dialogs import answer, ask, in_front
from drawing import enlarged, in_the_manual, shown, typeset, written
from tool import TIMEOUT, box, eventually, moved

NUMBER = "number --title Target --min 5 --max 30 --step 0.5 --value 21 --unit °C".split()


def test_an_alert_is_wrapped_centred_and_as_large_as_fits(ctl):
    ctl("text", "beneath")
    alert = ask(ctl, "alert", "--for", 0, "Backup", "failed")
    assert shown(ctl) == moved(enlarged(typeset("Backup", "failed"), 2), 16, 0)
    assert shown(ctl) == in_the_manual("alert.png")
    assert answer(ctl, alert, 1, "press") == (0, b"") and shown(ctl) == written("beneath")


@pytest.mark.parametrize("name, words", [("confirm", ["confirm", "Shut down now?"]),
                                         ("number", NUMBER)])
def test_the_manuals_pictures(ctl, name, words):
    ask(ctl, *words)
    assert shown(ctl) == in_the_manual(f"{name}.png")


def test_a_long_alert_has_pages_and_says_if_its_time_is_too_short(ctl):
    text = "一二三四五六七八九十" * 4
    assert ctl.run("alert", "--for", 0.1, stdin=text).stderr == "st7920-ctl: the text was cut off\n"
    alert = ask(ctl, "alert", "--for", 0, text)
    rows = [text[at:at + 7] for at in range(0, 40, 7)]
    assert shown(ctl) & box(0, 0, 124, 64) == moved(typeset(*rows[:4]), 6, 0)
    ctl("knob", "turn")
    eventually(lambda: shown(ctl) >= moved(typeset(rows[4]), 6, 15))
    answer(ctl, alert, "press")


def test_a_message_with_a_bad_byte_still_shows(ctl):
    result = ctl.run("alert", "--for", 0.01, b"caf\xe9 failed")
    assert result.returncode == 0 and "UTF-8" in result.stderr


@pytest.mark.parametrize("words, moves, result", [
    (["menu", "a", "b", "c"], [9, -1, "press"], (0, b"b\n")),
    (["menu", "--selected", "c", "a", "b", "c"], [-1, "press"], (0, b"b\n")),
    (["menu", "--", "-x", "$(touch y); `z` \x1b[2J"], [1, "press"],
     (0, b"$(touch y); `z` \x1b[2J\n")),
    (["menu", "a"], ["hold"], (1, b"")),
    (["confirm", "Sure?"], ["press"], (1, b"")),
    (["confirm", "Sure?"], [2, "press"], (0, b"")),
    (["confirm", "Sure?"], [1, "hold"], (1, b"")),
    (NUMBER, [3, "press"], (0, b"22.5\n")),
    (NUMBER, [99, -1, "press"], (0, b"29.5\n")),
    ("number --min -1 --max 1 --step 0.1".split(), [10, "press"], (0, b"0\n")),
    ("number --min 0 --max 10 --step 3 --value 4.5".split(), [1, "press"], (0, b"6\n")),
    ("number --min 0 --max 10 --step 3 --value 99".split(), [-1, "press"], (0, b"9\n")),
    ("number --min 0 --max 1000".split(), [10, "press"], (0, b"10\n")),
    ("number --min 0 --max 1000".split(), [26, "press"], (0, b"140\n"))])
def test_answers(ctl, words, moves, result):
    assert answer(ctl, ask(ctl, *words), *moves) == result


def test_no_input_cancels_a_question(ctl):
    result = ctl.run("menu", "--for", 0.1, "a")
    assert (result.returncode, result.stdout, result.stderr) == (1, b"", "")


@pytest.mark.parametrize("encoding, ending", [("utf-8", "\n"), ("utf-8-sig", "\r\n"),
                                              ("utf-16", "\r\n")])
def test_a_thousand_items_from_a_file(ctl, encoding, ending):
    menu = ctl.start("menu", "-")
    menu.stdin.write("".join(f"é{number}{ending}" for number in range(1000)).encode(encoding))
    menu.stdin.close()
    menu.stdin = None
    assert answer(ctl, in_front(ctl, menu), 777, "press") == (0, "é777\n".encode())


@pytest.mark.parametrize("words, cause", [
    (["menu", "-"], "0 items"), (["alert", "--for", -1, "x"], "-1 seconds"),
    (["alert"], "empty"), (["confirm", " "], "empty"),
    ("number --min 2 --max 1".split(), "above"), ("number --min 0 --max 1e10".split(), "9 digits"),
    ("number --min 0 --max 1 --step 0".split(), "step"), ("number --min 0".split(), "--max")])
def test_refusals(ctl, words, cause):
    assert cause in ctl.refuses(*words, status=2)


def test_a_long_item_ends_in_dots_and_goes_round_once_when_chosen(ctl):
    menu = ask(ctl, "menu", "short", "x" * 19 + "end")
    row = box(0, 14, 128, 12)
    assert shown(ctl) & box(120, 14, 8, 12) == {(121, 23), (123, 23), (125, 23)}
    resting = shown(ctl) & row
    ctl("knob", "turn")
    eventually(lambda: len(shown(ctl) & row) > 1000)
    eventually(lambda: row - shown(ctl) - box(0, 0, 1, 64) - box(127, 0, 1, 64) != resting)
    eventually(lambda: row - shown(ctl) - box(0, 0, 1, 64) - box(127, 0, 1, 64) == resting)
    answer(ctl, menu, "hold")


@pytest.mark.parametrize("description", [
    ("--panel", "128x32"), ("--panel", "256x32"), ("--rotation", "90"),
    ("--panel", "144x32", "--rotation", "270")])
def test_on_every_shape_each_step_shows_and_nothing_is_lost(python, new_panel, description):
    """A loss would be a warning, and so an error."""
    ctl = new_panel(*description)
    ctl("sync")
    program = python.start(f"""
        display = st7920.Display("sim:{ctl.file}")
        print(display.menu(["Дом", "网络", "الشبكة", "x" * 5000] * 9, title="Menu"), flush=True)
        print(display.confirm("Erase all?"), flush=True)
        print(display.number(-10, 30, step=0.5, unit="°C", title="Target"), flush=True)
    """)
    for turns, printed in ((1, 30), "31\n"), ((1,), "True\n"), ((1, 1), "-9.0\n"):
        in_front(ctl, program)
        for clicks in turns:
            before = shown(ctl)
            ctl("knob", "turn", clicks)
            eventually(lambda: shown(ctl) != before)
        ctl("knob", "press")
        assert program.stdout.readline() == printed


@pytest.mark.parametrize("words, keys, printed", [
    (["menu", "a", "b", "c"], b"\x1b[B\x1bOBx\x1b[1;5A\n", b"b\n"), (["menu", "a"], b"\x1b", b""),
    (NUMBER, b"\x1b[A\x1b[C\n", b"22\n"), (["menu", "a"], None, b"")])
def test_a_terminal_serves_too_and_is_left_as_it_was(ctl, words, keys, printed):
    keyboard, terminal = pty.openpty()
    before = termios.tcgetattr(terminal)
    os.write(keyboard, b"typed before\n")
    with subprocess.Popen([ctl.program, *words], env=ctl.env, stdin=terminal,
                          stdout=subprocess.PIPE) as dialog:
        in_front(ctl, dialog)
        os.write(keyboard, keys) if keys else dialog.terminate()
        assert dialog.communicate(timeout=TIMEOUT)[0] == printed
    assert termios.tcgetattr(terminal) == before
    os.close(keyboard)
    os.close(terminal)


def test_in_python_other_drawing_goes_on_beneath_and_ctrl_c_ends_it(ctl, python):
    program = python.start("""
        import threading, time
        display = st7920.Display()
        display.text("staged")
        print(display.number(0, 9, value=4), display.alert("Hi", seconds=0.01), flush=True)
        threading.Timer(0.2, lambda: (display.show(), print("shown", flush=True))).start()
        print(display.menu(range(5), selected=3))
        threading.Timer(0.5, display.stop).start()
        print(display.confirm("Sure?", seconds=0), flush=True)
        try:
            display.alert("Hi", 0)
        except KeyboardInterrupt:
            print("interrupted")
    """)
    in_front(ctl, program)
    ctl("knob", "press")
    assert [program.stdout.readline() for _ in range(2)] == ["4 False\n", "shown\n"]
    in_front(ctl, program)
    ctl("knob", "press")
    assert [program.stdout.readline() for _ in range(2)] == ["3\n", "False\n"]
    in_front(ctl, program).send_signal(signal.SIGINT)
    assert answer(ctl, program) == (0, "interrupted\n") and shown(ctl) == written("staged")


def test_in_python_a_marquee_that_is_stopped_beneath_it_does_not_end_it(ctl, python):
    program = python.start("""
        import threading, time
        display = st7920.Display()

        def beneath():
            for _ in range(5):
                threading.Thread(target=display.marquee, args=["moving"]).start()
                time.sleep(0.05)
                display.clear()
            print("done", flush=True)

        threading.Thread(target=beneath).start()
        print(display.confirm("Sure?"))
    """)
    assert program.stdout.readline() == "done\n"
    assert answer(ctl, in_front(ctl, program), 1, "press") == (0, "True\n")


def test_a_dialog_ends_with_the_front_screen_that_it_is_on(ctl):
    holder = ctl.start("front", "sh", "-c", f"{ctl.program} confirm Sure; echo $?")
    eventually(lambda: shown(ctl))
    holder.kill()
    assert holder.stdout.readline() == b"1\n" and not shown(ctl)


def test_dialogs_that_wait_leave_the_terminal_to_the_one_that_shows(ctl, python):
    keyboard, terminal = pty.openpty()
    before = termios.tcgetattr(terminal)
    code = "import st7920; print(st7920.Display().menu([1, 2]))"
    first, second = (python.start_program("-c", code, stdin=terminal) for _ in range(2))
    eventually(lambda: termios.tcgetattr(terminal) != before)
    first, second = (first, second) if ctl.status()["front"] == first.pid else (second, first)
    first.terminate()
    assert first.wait(TIMEOUT) == -signal.SIGTERM
    in_front(ctl, second)
    eventually(lambda: termios.tcgetattr(terminal) != before)
    os.write(keyboard, b"\x1b[B\n")
    assert second.communicate(timeout=TIMEOUT)[0] == "1\n"
    assert termios.tcgetattr(terminal) == before
    os.close(keyboard)
    os.close(terminal)
