# SPDX-License-Identifier: MIT
"""What happens to files and processes under a program that keeps running.

The test machine has the faults of the bus, the module and the state's folder.
"""

import os
import re
import shutil
import subprocess
import time
from pathlib import Path

import pytest

from drawing import shown, written
from tool import eventually

SANS, MONO = (f"/usr/share/fonts/truetype/dejavu/DejaVu{name}.ttf" for name in ("Sans", "SansMono"))


def show(script, lines):
    script.stdin.write(f"{lines}\nshow\n".encode())


@pytest.mark.parametrize("is_made_anew", [False, True])
def test_a_script_outlasts_the_removal_of_its_file(new_panel, is_made_anew):
    ctl = new_panel("--panel", "192x32")
    script = ctl.start("draw", "-")
    show(script, "text one")
    eventually(lambda: shown(ctl) == written("one"))
    ctl.file.unlink()
    if is_made_anew:
        ctl("status")
    else:
        eventually(ctl.file.exists)
    eventually(lambda: shown(ctl) == written("one"))
    show(script, "text --row 1 two")
    told = script.communicate()[1].decode()
    assert script.returncode == 0 and shown(ctl) == written("one", "two")
    assert told == f"st7920-ctl: {ctl.file} has been removed, so trying again\n"


def test_watch_outlasts_it_too(ctl):
    watch = ctl.start("watch", "--interval", 10)
    watch.stdout.readline()
    ctl.file.unlink()
    assert b"has been removed" in watch.stderr.readline()
    eventually(ctl.file.exists)
    assert watch.poll() is None


@pytest.mark.parametrize("other", [MONO, "/dev/null"], ids=["another font", "nothing yet"])
def test_a_font_that_is_copied_over_stays_as_it_was(ctl, new_panel, tmp_path, other):
    font = shutil.copy(SANS, tmp_path / "font.ttf")
    script = ctl.start("draw", "-")
    show(script, f"text --font {font} a")
    eventually(lambda: shown(ctl))
    Path(font).write_bytes(Path(other).read_bytes())
    show(script, f"clear\ntext --font {font} Wide Ж")
    assert script.communicate()[1] == b"" and script.returncode == 0
    expected = new_panel()
    expected("text", "--font", SANS, "Wide Ж")
    assert shown(ctl) == shown(expected)


def test_a_file_that_a_group_shares_keeps_its_group_and_mode(ctl, tmp_path):
    """fakeroot lets any user give a file to another group."""
    script = 'sync() { "$0" text "$1"; }; sync a; chgrp 4242 "$1"; chmod 660 "$1"; sync b'
    result = subprocess.run(["fakeroot", "sh", "-ec", f'{script}; stat -c "%g %a" "$1"',
                             ctl.program, ctl.file], capture_output=True, text=True,
                            env={**ctl.env, "ASAN_OPTIONS": "verify_asan_link_order=0"})
    assert result.stdout == "4242 660\n", result.stderr


def test_an_idle_display_leaves_its_file_alone_ever_longer(ctl):
    ctl("repair", 1000)
    ctl.start("draw", "-")
    versions = set()
    while len(versions) < 3:
        versions.add(ctl.file.read_bytes())
    # Each repair used to write the file: 83 times a second at this period.
    for _ in range(300):
        versions.add(ctl.file.read_bytes())
        time.sleep(0.01)
    assert len(versions) < 16


def test_a_program_keeps_only_some_of_its_fonts(python):
    assert python.run(f"""
        import gc, warnings
        warnings.simplefilter("ignore")
        display = st7920.Display()
        for size in range(4, 254):
            display.text("a", font={SANS!r}, size=size)
        display.discard()
        print(sum(isinstance(each, st7920.Font) for each in gc.get_objects()))
    """) == "24\n"


def test_a_script_keeps_only_some_of_its_fonts(ctl, tmp_path):
    """One that has been let go is opened again, which shows once its file has gone."""
    font = shutil.copy(SANS, tmp_path / "font.ttf")
    script = ctl.start("draw", "-")
    show(script, "\n".join(f"text --font {font} --size {size} i" for size in range(8, 40)))
    eventually(lambda: shown(ctl))
    os.remove(font)
    show(script, "\n".join(f"text --font {font} --size {size} i" for size in (16, 15)))
    assert re.findall(r"line (\d+): cannot open", script.communicate()[1].decode()) == ["35"]


def test_children_that_are_born_beside_a_marquee_can_draw(ctl, python):
    python.run("""
        import os, signal, threading, time
        signal.alarm(100)
        display = st7920.Display()
        marquee = threading.Thread(target=display.marquee, args=["round and round it goes é"],
                                   kwargs=dict(speed=10000, row=3))
        marquee.start()
        children = []
        for number in range(16):
            time.sleep(0.01)
            drawn, tell = os.pipe()
            if not (child := os.fork()):
                signal.alarm(100)
                display.text("é", col=number)
                display.show()
                os.write(tell, b".")
                signal.pause()
            os.close(tell)
            assert os.read(drawn, 1) and marquee.is_alive()
            children.append(child)
        display.stop()
        marquee.join()
        display.clear(row=3)
        display.show()
        for child in children:
            os.kill(child, signal.SIGKILL)
    """, "-W", "ignore::DeprecationWarning")
    assert shown(ctl) == written("é" * 16)


def test_a_daemons_display_goes_on_repairing(ctl, python):
    parent = python.start("""
        import os, time
        display = st7920.Display()
        display.text("Hello")
        display.show()
        if child := os.fork():
            print(child, flush=True)
            os._exit(0)
        time.sleep(90)
    """, "-W", "ignore::DeprecationWarning")
    child = int(parent.stdout.readline())
    try:
        parent.wait()
        ctl("replay", "-", stdin="f8 30 00 f8 00 10")
        eventually(lambda: shown(ctl) == written("Hello"))
    finally:
        os.kill(child, 9)


def test_ctrl_c_is_not_lost_while_a_fault_is_told(ctl, python):
    """Another thread takes the signal while the call waits, just before the library's callback."""
    python.run("""
        import fcntl, os, signal, threading
        display = st7920.Display()
        display.repair_ms = 0
        display.text("Hi")
        held = open(display.spec[4:])
        fcntl.flock(held, fcntl.LOCK_EX)
        threading.Timer(0.5, os.kill, [os.getpid(), signal.SIGINT]).start()
        threading.Timer(3, held.close).start()
        try:
            display.show()
            raise AssertionError("Ctrl-C was lost")
        except KeyboardInterrupt:
            pass
    """)
    assert shown(ctl) == written("Hi")


def test_a_handler_can_close_the_display_while_a_fault_is_told(ctl, python):
    assert python.run("""
        import os, warnings
        display = st7920.Display()
        display.repair_ms = 0
        display.text("Hi")
        os.remove(display.spec[4:])
        warnings.simplefilter("always")
        warnings.showwarning = lambda message, *_: (print(message.kind), display.close())
        display.show()
    """).startswith("passing_fault")
