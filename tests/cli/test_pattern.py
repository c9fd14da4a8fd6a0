# SPDX-License-Identifier: MIT
import pytest

from drawing import shown
from tool import box


@pytest.mark.parametrize("description, width, height", [
    ([], 128, 64), (["--panel", "192x32"], 192, 32), (["--rotation", "90"], 64, 128)])
def test_size_marks_the_edges_and_the_top_left_corner(new_panel, description, width, height):
    panel = new_panel(*description)
    panel("pattern")
    dots = shown(panel)
    assert box(0, 0, width, height) - box(1, 1, width - 2, height - 2) <= dots
    assert (width // 2, height // 2) in dots
    corners = [box(x, y, 8, 8) <= dots for y in (0, height - 8) for x in (0, width - 8)]
    assert corners == [True, False, False, False]


def test_fold_has_rows_that_grow_evenly(ctl):
    ctl("text", "gone")
    ctl("pattern", "fold")
    assert shown(ctl) == set().union(*(box(0, y, 2 * y + 2, 1) for y in range(64)))


def test_timing_has_no_byte_like_its_neighbours(ctl):
    ctl("pattern", "timing")
    body = ctl.glass().to_pbm()[-1024:]
    rows = [body[start:start + 16] for start in range(0, 1024, 16)]
    for row, below in zip(rows, rows[1:]):
        assert all(row[x] not in (row[x + 1], row[x + 2], below[x]) for x in range(14))


def test_checker_and_its_inverse_make_solid(ctl):
    ctl("pattern", "checker")
    checker = shown(ctl)
    ctl("pattern", "checker", "--invert")
    inverse = shown(ctl)
    ctl("pattern", "solid")
    assert checker == {(x, y) for x, y in box(0, 0, 128, 64) if x % 2 == y % 2}
    assert checker ^ inverse == shown(ctl) == box(0, 0, 128, 64)
