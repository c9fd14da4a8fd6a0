# SPDX-License-Identifier: MIT
"""Text for live screens: ink, offset, measuring, clipping, and icon fonts"""

import pytest

from drawing import encoded, picture, scatter, shown, written
from tool import box, eventually, moved

PANEL = box(0, 0, 128, 64)
TITLE = "A title that is too long"


def alone(ctl, *words):
    ctl("text", "--clear", *words)
    return shown(ctl)


@pytest.mark.parametrize("options", [["--row", 1, "--align", "center"], ["--at", "3,9"],
                                     ["--font", "6x10", "--box", "90x30", "--align", "right"]])
def test_ink_changes_only_the_dots_of_the_letters(ctl, options):
    letters = alone(ctl, *options, "4 é%")
    for ink in "set", "clear", "invert":
        ctl("image", "-", stdin=encoded(picture(scatter())))
        ctl("text", "--row", 1, "--col", 4, "ab中é")
        ground = shown(ctl)
        ctl("text", *options, "--ink", ink, "4 é%")
        assert shown(ctl) == {"set": ground | letters, "clear": ground - letters,
                              "invert": ground ^ letters}[ink]


def test_a_picture_takes_ink_too(ctl):
    ctl("text", "Hello")
    ctl("image", "--at", "3,2", "--ink", "invert", "-",
        stdin=encoded(picture(scatter(9, 9), (9, 9))))
    assert shown(ctl) == written("Hello") ^ moved(scatter(9, 9), 3, 2)
    assert "takes no ink" in ctl.refuses("image", "--ink", "set", "--raw", "1x1", "-", status=2)
    assert "takes no ink" in ctl.refuses("text", "--ink", "set", "--marquee", "x", status=2)


def test_an_offset_moves_long_text_round_its_box(ctl):
    ctl("pattern", "solid")
    length = 8 * (len(TITLE) + 4)
    belt = written(TITLE) | moved(written(TITLE), length, 0)
    for offset in 0, 5, length - 20, length, -7, 10**12 + 3:
        ctl("text", "--row", 1, "--col", 2, "--box", "60x16", "--offset", offset, TITLE)
        inside = moved(belt, 16 - offset % length, 16) & box(16, 16, 60, 16)
        assert shown(ctl) == PANEL - box(16, 16, 60, 16) | inside, offset


def test_text_that_fits_stays_still_and_replaces_the_last(ctl):
    ctl("text", "--offset", 9, TITLE)
    ctl("text", "--offset", 9, "Short")
    assert shown(ctl) == written("Short")
    ctl("text", "--offset", 77, "--align", "right", "Two\nlines\n")
    assert shown(ctl) == written("Two lines", column=7)


@pytest.mark.parametrize("font", [[], ["--font", "5x8"], ["--font", "DejaVu Sans", "--size", 13]])
def test_text_just_fits_a_box_of_its_measure(ctl, python, font):
    text = "Wié\t1\nx"
    width = int(ctl("text", "--measure", *font, text))
    assert not shown(ctl)
    ctl("text", *font, "--box", f"{width}x64", text)
    assert "cut off" in ctl.run("text", *font, "--box", f"{width - 1}x64", text).stderr
    assert python.run(f"print(st7920.Font(*{font[1::2]}).width({text!r}))") == f"{width}\n"


@pytest.mark.parametrize("x, y", [(-3, 0), (0, -12), (-13, -3), (107, 0), (0, 59), (128, 64),
                                  (-10**9, -10**9)])
def test_text_at_a_dot_is_clipped(ctl, x, y):
    whole = alone(ctl, "--font", "6x10", "Long one\nand two")
    result = ctl.run("text", "--clear", "--font", "6x10", "--at", f"{x},{y}", "Long one\nand two")
    assert shown(ctl) == moved(whole, x, y) & PANEL
    assert result.returncode == 0 and ("cut off" in result.stderr) == (max(x, y) > 0)


@pytest.mark.parametrize("font, icon", [("Material Icons", "\ue63e"), ("FontAwesome", "\uf1eb")])
@pytest.mark.parametrize("size", [10, 16, 32])
def test_an_icon_font_takes_its_digits_from_another(ctl, font, icon, size):
    options = "--font", font, "--size", size
    symbol = alone(ctl, *options, icon)
    digits = alone(ctl, *options, icon + "21") - symbol
    assert symbol and digits
    plain = alone(ctl, "--size", size, "21")
    assert digits == moved(plain, *(b - a for a, b in zip(min(plain), min(digits))))


def test_a_glyph_from_a_font_is_made_to_fit(ctl):
    wide = "glyph", 0, "--char", "U+F1EB", "--font", "FontAwesome"
    assert "a glyph is 16x16" in ctl.refuses(*wide, "--size", 16, status=1)
    ctl(*wide)
    assert len({x for x, _ in alone(ctl, "--glyph", "@=0", "@")}) >= 14
    assert "no U+0037" in ctl.refuses("glyph", 0, "--char", "7", "--font", "Material Icons",
                                      status=1)


def test_every_kind_of_space_is_a_space(ctl):
    plain = alone(ctl, "--font", "4x6", "1 2 3 4")
    assert alone(ctl, "--font", "4x6", "1\u202f2\u20073\u205f4") == plain


@pytest.mark.parametrize("follow", [[], ["--follow"]])
def test_a_closing_zero_leaves_no_mark(ctl, follow):
    ctl("text", *follow, stdin=b"Pi 4\0\nRev\0001.4\0")
    assert shown(ctl) == written("Pi 4", "Rev\ufffd1.4")


@pytest.mark.parametrize("again", ["\x1b[H\x1b[2J\x1b[3J", "\x1b[H\x1b[J", "\x1b[2J\x1b[1;1H",
                                   "\x1bc", "\x1b[3A"])
def test_a_followed_screen_that_is_drawn_again_replaces_the_old(ctl, again):
    ctl("sync")
    follower = ctl.start("text", "--follow")
    follower.stdin.write(b"one\ntwo\nthree\n")
    eventually(lambda: shown(ctl) == written("one", "two", "three"))
    follower.stdin.write(f"{again}new\n".encode())
    eventually(lambda: shown(ctl) == written("new"))


def test_padded_columns_get_advice_that_helps(ctl):
    assert "tr -s ' '" in ctl.run("text", "Mem:           3.7Gi").stderr


@pytest.mark.parametrize("words", ["text x", "draw dot 1,1", "pattern", "raw 41", "image -"])
def test_drawing_on_a_blanked_display_gets_a_warning(ctl, words):
    ctl("power", "blank")
    ctl("clear")
    result = ctl.run(*words.split(), stdin=b"P1 2 1 1 0")
    assert result.returncode == 0 and "run 'st7920-ctl power on'" in result.stderr


def test_followed_text_can_break_between_words(ctl):
    ctl("text", "--follow", "--wrap", stdin="Started the nightly backup\n")
    assert shown(ctl) == written("Started the", "nightly backup")
