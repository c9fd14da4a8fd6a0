# SPDX-License-Identifier: MIT
"""text: the output of programs that write for a terminal, and --follow"""

import os
import pty
import subprocess

import pytest

from drawing import shown, written
from tool import eventually


@pytest.mark.parametrize("follow", [[], ["--follow"]])
@pytest.mark.parametrize("text", [
    "\x1b[1;38;2;9;9;9mred\x1b[m \x1b[4:3mline\x1b(B\x0f",
    "\x1b]8;;https://example.org/é\x1b\\red\x1b]8;;\x07 line",
    "\x1b[2J\x1b[H\x1b[?25l\x1b7red\x9b0m \x1b[3Aline\x1b]0;title with no end\n",
    "r\bre\bed\bd _\bl_\bi_\bn_\be",
], ids="colour link commands overstrike".split())
def test_escapes_are_dropped_and_never_acted_on(ctl, follow, text):
    ctl("text", "kept")
    ctl("text", "--row", 1, *follow, stdin=text)
    assert shown(ctl) == written("kept", "red line")


def test_other_controls_are_only_shown(ctl):
    ctl("text", stdin=b"\x08\x0c\x00\x03\x7f\x1b\n{0}%s\\n")
    assert shown(ctl) == written("�����", "{0}%s\\n")


def test_several_words_need_no_quotes(ctl):
    ctl("text", "It", "is", "--row", 1, "-5", "°C")
    assert shown(ctl) == written("It is -5 °C", row=1)


def test_an_option_turns_backslash_n_into_a_line_end(ctl):
    ctl("text", "--escapes", r"a\tb\nc\\n\d")
    assert shown(ctl) == written("a   b", r"c\n\d")


def test_with_no_text_it_does_not_wait_for_the_keyboard(ctl):
    keyboard, terminal = pty.openpty()
    result = subprocess.run([ctl.program, "text"], stdin=terminal, env=ctl.env, capture_output=True)
    os.close(keyboard), os.close(terminal)
    assert result.returncode == 2 and b"TEXT is required" in result.stderr


def test_follow_scrolls_like_a_terminal(ctl):
    ctl("text", "Title")
    follower = ctl.start("text", "--row", 1, "--follow", "-")
    for piece, expected in [
        (b"one\r", ["one"]),
        (b"\ncafe", ["one", "cafe"]),
        (b"\xcc\x81 \xe4\xb8", ["one", "café"]),
        (b"\xad\nx\x1b[3", ["one", "café  中", "x"]),
        (b"2my\n0123456789abcdefgh", ["xy", "0123456789abcdef", "gh"]),
    ]:
        follower.stdin.write(piece)
        eventually(lambda: shown(ctl) == written("Title", *expected))
    follower.stdin.close()
    assert follower.wait() == 0


@pytest.mark.parametrize("text, expected", [
    ("a\n 5%\r50%\r99%\nb", ["a", "99%", "b"]),
    ("longer\rab", ["abnger"]),
    ("a\tb\rXY", ["XY  b"]),
    ("中文中文\rabc", ["abc 中文"]),
    ("longer\rab\x1b[K", ["ab"]),
    ("longer\x1b[2K\x1b[1Gab\a", ["ab"]),
    ("longer\b\b\x1b[1K", ["     r"]),
    ("e\u0301e\u0301|\b\b/\b\b\b\b\b-", ["-/|"]),
    ("a\n" + "".join(f"\rcopying a large file {n}%" for n in range(99)),
     ["a", "copying a large", "file 98%"]),
    ("wider than the panel is\rshort" + " " * 18, ["short"]),
])
def test_follow_rewrites_its_line(ctl, text, expected):
    ctl("text", "--follow", stdin=text)
    assert shown(ctl) == written(*expected)


def test_follow_keeps_up_with_a_flood_and_survives_bad_bytes(ctl):
    flood = "".join(f"line {number}\n" for number in range(20000)).encode()
    result = ctl.run("text", "--follow", stdin=flood + b"x" * 99999 + b"\nbad\xff\xe9\nend \xc2")
    assert result.returncode == 0
    assert result.stderr.count("\n") == 1 and "line 20002, column 4" in result.stderr
    assert shown(ctl) >= written("bad��", "end �", row=2)
