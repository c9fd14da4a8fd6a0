# SPDX-License-Identifier: MIT
"""--valign and --size fit"""

import pytest

from drawing import enlarged, shown, typeset, written
from tool import box, moved


def margins(dots, x, y, width, height):
    """Left, top, right and bottom."""
    xs, ys = zip(*dots)
    return min(xs) - x, min(ys) - y, x + width - 1 - max(xs), y + height - 1 - max(ys)


@pytest.mark.parametrize("font", [[], ["--size", 32], ["--font", "5x7"], ["--font", "DejaVu Sans"]])
def test_the_middle_is_where_the_eye_has_it(ctl, font):
    ctl("text", "--at", "4,6", "--box", "100x51", "--valign", "middle", *font, "HELI")
    _, top, _, bottom = margins(shown(ctl), 4, 6, 100, 51)
    assert abs(top - bottom) <= 1


def test_without_a_box_it_goes_by_the_rest_of_the_panel_and_erases_no_more(ctl):
    ctl("text", "--row", 1, "kept")
    ctl("text", "--row", 1, "--valign", "bottom", "one\ntwo")
    assert shown(ctl) == written("", "kept", "one", "two")


@pytest.mark.parametrize("words, dots", [
    (["12:30"], enlarged(typeset("12:30"), 3)),
    (["--wrap", "Print done"], enlarged(typeset("Print", "done"), 2)),
    (["--wrap", "Unterbrechung"], typeset("Unterbrechung")),
    (["--box", "40x40", "--align", "right", "中"], moved(enlarged(typeset("中"), 2), 8, 0))])
def test_the_largest_size_that_fits(ctl, words, dots):
    ctl("text", "--size", "fit", *words)
    assert shown(ctl) == dots


@pytest.mark.parametrize("font, size", [([], 10), (["--font", "5x8"], 8)])
def test_small_sizes_and_a_bitmap_fonts_multiples(new_panel, font, size):
    fitted, sized = new_panel(), new_panel()
    for height, factor in ((11, 1), (17, 2))[:1 + bool(font)]:
        fitted("text", "--box", f"128x{height}", *font, "--size", "fit", "Hello")
        sized("text", "--box", f"128x{height}", *font, "--size", size * factor, "Hello")
        assert shown(fitted) == shown(sized)


def test_an_outline_font_fills_its_box(ctl):
    ctl("text", "--box", "90x64", "--font", "DejaVu Sans", "--size", "fit", "12:30")
    assert shown(ctl) <= box(0, 0, 90, 64) and margins(shown(ctl), 0, 0, 90, 64)[2] < 8


def test_what_fits_at_no_size_is_cut_off_legibly(ctl):
    assert "cut off" in ctl.run("text", "--size", "fit", "--box", "30x16", "中文中文").stderr
    assert "follow" in ctl.refuses("text", "--size", "fit", "--follow", status=2)
    assert "in dots" in ctl.refuses("text", "--size", "fit", "--measure", "x", status=2)
