# SPDX-License-Identifier: MIT
"""text: emoji, and the scripts that are not written letter by letter from the left"""

import unicodedata

import pytest

from drawing import shown, written
from tool import box, eventually, moved


def same_glass(new_panel, first, second):
    panels = new_panel(), new_panel()
    panels[0]("text", first), panels[1]("text", second)
    return shown(panels[0]) == shown(panels[1]) != set()


@pytest.mark.parametrize("joined, single", [
    ("👨\u200d👩\u200d👧x", "👨x"), ("👋🏿🧑🏻\u200d🔧", "👋🧑"), ("❤\ufe0f\u200d🔥!", "❤!"),
    ("🇩🇪🇫🇷", "DEFR"), ("1\ufe0f\u20e3", "1"),
    ("🏴\U000e0067\U000e0062\U000e0073\U000e0063\U000e0074\U000e007f", "🏴")])
def test_a_joined_emoji_is_one_picture(new_panel, joined, single):
    assert same_glass(new_panel, joined, single)


def arabic(*forms):
    """From left to right."""
    return "".join(unicodedata.lookup(f"ARABIC {form} FORM") for form in forms)


@pytest.mark.parametrize("options, text, expected", [
    ([], "אבג 21 (דה)", ["(הד) 21 גבא"]),
    ([], "to אב גד: 5\nאב.", ["to 5 :דג בא", ".בא"]),
    (["--align", "right"], "אב ", [" " * 13 + "בא"]),
    (["--align", "center"], "אבגד", [" " * 6 + "דגבא"]),
    (["--wrap", "--col", 9], "אבג דהו זחט", [" " * 9 + "והד גבא", " " * 9 + "טחז"]),
    ([], "\u200fab!", ["!ab"]),
    ([], "سلام", [arabic("LETTER MEEM ISOLATED", "LIGATURE LAM WITH ALEF FINAL",
                         "LETTER SEEN INITIAL")]),
    ([], "ببب\u200cب", [arabic(*(f"LETTER BEH {form}" for form in (
        "ISOLATED", "FINAL", "MEDIAL", "INITIAL")))]),
])
def test_hebrew_and_arabic_are_in_reading_order_and_joined(ctl, options, text, expected):
    ctl("text", *options, text)
    assert shown(ctl) == written(*expected)


def test_a_vowel_mark_stays_with_its_letter(ctl):
    ctl("text", "ב\u05b8א")
    assert shown(ctl) > written("אב")
    assert shown(ctl) - written("אב") <= box(8, 0, 8, 16)


def test_a_line_that_is_cut_keeps_its_start(ctl):
    assert "cut off" in ctl.run("text", "--col", 13, "אבגדה").stderr
    assert shown(ctl) == written("גבא", column=13)


def test_a_marquee_in_hebrew_moves_to_the_right(ctl):
    start = written("גבא", column=13)
    ctl("text", "--marquee", "--speed", 10000, "--loops", 1, "אבג")
    assert shown(ctl) == start
    ctl.start("text", "--marquee", "--speed", 8, "אבג")
    belt = start | moved(start, -128, 0)
    eventually(lambda: shown(ctl) in [moved(belt, step, 0) & box(0, 0, 128, 16)
                                      for step in range(1, 64)])


@pytest.mark.parametrize("options", [[], ["--follow"]])
def test_a_script_that_needs_more_gets_one_warning(ctl, options):
    result = ctl.run("text", *options, stdin="हिन्दी\nதமிழ்")
    assert result.returncode == 0 and shown(ctl)
    assert result.stderr.count("\n") == 1 and "Devanagari needs shaping" in result.stderr
