# SPDX-License-Identifier: MIT
"""draw: shapes and scripts"""

import codecs
import math

import pytest

from drawing import encoded, picture, scanned, scatter, shown, shown_by_plane, written
from tool import box, eventually, moved

PANEL = box(0, 0, 128, 64)


def frame(x, y, width, height):
    return box(x, y, width, height) - box(x + 1, y + 1, width - 2, height - 2)


@pytest.mark.parametrize("element, dots", [
    ("line 3,4 3,4", {(3, 4)}),
    ("line 10,2 0,2", box(0, 2, 11, 1)),
    ("line -5,-5 500,500", {(n, n) for n in range(64)}),
    ("line 0,0 2,6", {(0, 0), (0, 1), (1, 2), (1, 3), (1, 4), (2, 5), (2, 6)}),
    ("rect 5,6 20x10", frame(5, 6, 20, 10)),
    ("rect 120,-3 20x10 --fill", box(120, 0, 8, 7)),
    ("circle 9,9 0", {(9, 9)}),
    ("circle 9,9 2", frame(7, 7, 5, 5) - {(7, 7), (7, 11), (11, 7), (11, 11)}),
    ("circle 64,32 32767 --fill", PANEL),
])
def test_each_ink_changes_the_shapes_own_dots(ctl, element, dots):
    for ink in ("set", "clear", "invert"):
        ctl("image", "-", stdin=encoded(picture(scatter() - box(0, 0, 64, 16))))
        ctl("text", "ab中é한")
        ground = shown(ctl)
        ctl("draw", *element.split(), "--ink", ink)
        expected = {"set": ground | dots, "clear": ground - dots, "invert": ground ^ dots}[ink]
        assert shown(ctl) == expected


def test_a_circle_is_round_and_closed(ctl):
    ctl("draw", "circle", "60,31", 25)
    ring = shown(ctl)
    assert all(abs(math.dist(dot, (60, 31)) - 25) <= 0.5 for dot in ring)
    assert all(len(ring & box(x - 1, y - 1, 3, 3)) >= 3 for x, y in ring)
    ctl("draw", "circle", "60,31", 25, "--fill")
    assert shown(ctl) == ring | {dot for dot in PANEL if math.dist(dot, (60, 31)) < 25}


def test_a_frame_around_text_leaves_it_to_the_rom(ctl):
    ctl("text", "--col", 1, "Hi")
    ctl("draw", "rect", "0,0", "128x64")
    assert shown_by_plane(ctl) == (written("Hi", column=1), frame(0, 0, 128, 64))


def test_text_that_a_shape_crosses_is_still_text(ctl):
    ctl("text", "Hi中")
    ctl("draw", "line", "0,8", "31,8")
    assert ctl.status()["text"][0].strip() == "Hi中"


@pytest.mark.parametrize("size, percent, expected", [
    ("104x10", "0", frame(0, 0, 104, 10)),
    ("104x10", "42%", frame(0, 0, 104, 10) | box(2, 2, 42, 6)),
    ("104x10", "99.9", frame(0, 0, 104, 10) | box(2, 2, 100, 6)),
    ("8x44", "25", frame(0, 0, 8, 44) | box(2, 32, 4, 10)),
    ("102x4", "10", frame(0, 0, 102, 4) | box(1, 1, 10, 2)),
    ("100x2", "10", box(0, 0, 10, 2)),
])
def test_a_bar_replaces_its_old_value(ctl, size, percent, expected):
    ctl("draw", "bar", "0,0", size, 100)
    ctl("draw", "bar", "0,0", size, percent)
    assert shown(ctl) == expected


def test_the_other_inks_of_a_bar(ctl):
    bar = frame(0, 0, 14, 8) | box(2, 2, 5, 4)
    ctl("pattern", "solid")
    ctl("draw", "bar", "0,0", "14x8", 50, "--ink", "clear")
    assert shown(ctl) == PANEL - bar
    ctl("draw", "bar", "0,0", "14x8", 50, "--ink", "invert")
    assert shown(ctl) == PANEL


@pytest.mark.parametrize("words, heights", [
    ("-2 0 -2", [0, 1, 2, 3, 4, 3, 2, 1, 0]),
    ("7", [2] * 9),
    ("0 0 --min 0", [0] * 9),
    ("1 1 --min 0 --max 4", [1] * 9),
    ("-9 50 50 --min 0 --max 4", [0, 1, 2, 3, 4, 4, 4, 4, 4]),
])
def test_a_graph_spans_its_box(ctl, words, heights):
    ctl("draw", "rect", "9,20", "11x5", "--fill")
    ctl("draw", "graph", "10,20", "9x5", *words.split())
    line = {(10 + x, 24 - height) for x, height in enumerate(heights)}
    assert shown(ctl) == box(9, 20, 1, 5) | box(19, 20, 1, 5) | line


@pytest.mark.parametrize("text", [
    "Hi", "http://raspberrypi.local:8080", "WIFI:T:WPA;S:Café;P:a b$c;;" * 4])
def test_a_qr_code_replaces_its_square_and_scans(ctl, text):
    ctl("pattern", "solid")
    ctl("draw", "qr", "60,0", text)
    assert scanned(shown(ctl)) == text
    assert frame(60, 0, 64, 64) <= PANEL - shown(ctl) <= box(60, 0, 64, 64)


@pytest.mark.parametrize("element, message", [
    ("line 0,0", "X2,Y2 is required"),
    ("line 0,0 40000,0", "from -32767 to 32767"),
    ("rect 0,0 0x5", "'0' is not a whole number from 1"),
    ("rect 0,0 5", "write it like 32x16"),
    ("bar 0,0 10x5 101", "not a number from 0 to 100"),
    ("bar 120,0 10x5 1", "does not lie within the 128x64 panel"),
    ("graph 0,0 10x5 1 nan", "'nan' is not a number"),
    ("graph 0,0 10x5 1 --min 2 --max 2", "cannot run from 2 up to 2"),
    ("qr 0,50 Hi", "needs 23x23 dots, and has 14x14"),
    ("qr 0,0 " + "x" * 3000, "no QR code holds 3000 bytes"),
    ("square 0,0", "unknown command 'square'"),
], ids=lambda value: value[:20])
def test_refusals(ctl, element, message):
    assert message in ctl.refuses("draw", *element.split(), status=2)


SCRIPT = """# A comment
clear

text --row 1 'Café "中"' # another
\trect 0,40 9x8 --fill
text --row 3 it\\'s\\ "a \\"#\\""
"""
SCREEN = written("", 'Café "中"', "", "it's a \"#\"") | box(0, 40, 9, 8)


@pytest.mark.parametrize("data, options", [
    (SCRIPT.encode(), []), (SCRIPT.rstrip().encode(), []),
    (codecs.BOM_UTF8 + SCRIPT.replace("\n", "\r\n").encode(), []),
    (SCRIPT.replace("\n", "\r").encode(), []), (SCRIPT.encode("utf-16"), []),
    (SCRIPT.encode("gbk"), ["--encoding", "GBK"]),
], ids="plain unended windows cr utf-16 gbk".split())
def test_a_script_is_one_update_however_it_was_saved(ctl, data, options):
    ctl("text", "old")
    before = ctl.status()["counters"]["frames"]
    ctl("draw", "-", *options, stdin=data)
    assert shown(ctl) == SCREEN
    assert ctl.status()["counters"]["frames"] == before + 1


def test_text_in_a_script_is_never_run_or_expanded(ctl, tmp_path):
    ctl("draw", "-", stdin='text "$(id) $HOME"\ntext --row 1 `id`;~*|>x\ntext --row 2 -\n'
                           "text --row 3 -- --help")
    assert shown(ctl) == written("$(id) $HOME", "`id`;~*|>x", "-", "--help")


def test_a_pipe_drives_a_live_screen(ctl):
    ctl("sync")
    script = ctl.start("draw", "-")
    script.stdin.write(b"text one\nshow\ntext two\nbad\n")
    assert b"line 4: unknown command 'bad'" in script.stderr.readline()
    assert shown(ctl) == written("one")
    ctl("text", "--row", 3, "other")
    script.stdin.write(b"text --row 1 lost\nshow\ntext --row 2 three\r")
    script.stdin.write(b"\nshow\n")
    eventually(lambda: shown(ctl) == written("one", "", "three", "other"))
    repairs = ctl.status()["counters"]["repairs"]
    eventually(lambda: ctl.status()["counters"]["repairs"] > repairs)
    script.stdin.close()
    assert script.wait() == 2


@pytest.mark.parametrize("line, status, message", [
    (b"text don't", 2, "the quote ' is not closed"),
    (b"text -xyz", 2, "unknown option '-xyz'"),
    (b"text --row 4 x", 2, "there is no row 4"),
    (b"text --help", 2, "unknown option '--help'"),
    (b"text -d sim:other x", 2, "unknown option '-d'"),
    (b"text --marquee x", 2, "cannot move"),
    (b"text caf\xe9", 1, "--encoding"),
    (b"image -", 2, "only still pictures"),
    (b"image /nonexistent.png", 1, "No such file"),
    (b"power blank", 2, "unknown command 'power'"),
    (b"show now", 2, "unexpected argument 'now'"),
])
def test_a_bad_line_is_named_and_its_update_changes_nothing(ctl, line, status, message):
    ctl("text", "kept")
    ctl("repair", "off")
    refusal = ctl.refuses("draw", "-", stdin=b"clear\r\n\r\n" + line + b"\r\n", status=status)
    assert refusal.startswith("st7920-ctl: line 3: ") and message in refusal


def test_a_line_has_a_limit(ctl):
    ctl("repair", "off")
    assert "line 1 is longer" in ctl.refuses("draw", "-", stdin=b"#" * (2**20 + 1), status=1)


def test_a_warning_has_its_line_and_spoils_nothing(ctl, tmp_path):
    (tmp_path / "a b.png").write_bytes(encoded(picture(scatter(9, 9), (9, 9))))
    result = ctl.run("draw", "-", stdin=f"image --at 0,20 '{tmp_path}/a b.png'\ntext {'x' * 17}")
    assert result.returncode == 0 and "line 2: the text was cut off" in result.stderr
    assert shown(ctl) == written("x" * 16) | moved(scatter(9, 9), 0, 20)
