# SPDX-License-Identifier: MIT
"""status, screenshot and watch"""

import signal

from PIL import Image

from drawing import written
from tool import Glass


def test_json_reads_everything_back(new_panel):
    ctl = new_panel("--panel", "192x32", "--rom", "big5")
    ctl("glyph", 3, "-", stdin="\n".join(["#" + "." * 15] * 16))
    ctl("text", "--row", 1, "中ñ\"")
    ctl("reverse", 0, 3)
    status = ctl.status()
    assert status["panel"] == {
        "width": 192, "height": 32, "rotation": 0, "rows": 2, "columns": 24, "width_mm": 81,
        "height_mm": 16, "rom": "big5", "revision": "v4", "bus": "serial", "max_hz": 800000,
        "features": ["reset", "backlight"]}
    assert [row.rstrip() for row in status["text"]] == ["", "中ñ\"", "", ""]
    assert status["codes"][1] == "a4a42022" + "20" * 28
    assert status["glyphs"][3] == ["#" + "." * 15] * 16
    assert status["modes"]["reverse"] == [0, 3]
    assert status["counters"]["frames"] == 3


def test_plain_status_shows_the_text_and_the_counters(ctl):
    ctl("text", "Hi中")
    report = ctl("status")
    assert "Text      |Hi中" in report
    assert f"1 frames, {ctl.status()['counters']['bytes']} bytes" in report


def test_looking_changes_nothing(ctl):
    ctl("text", "Hi")
    before = ctl.file.stat()
    for words in ("status", "screenshot -", "watch --once", "timing", "repair", "doctor"):
        assert ctl.run(*words.split()).returncode == 0
    assert (ctl.file.stat().st_ino, ctl.file.stat().st_mtime_ns) == (before.st_ino,
                                                                     before.st_mtime_ns)


def test_screenshots_in_both_formats(ctl, tmp_path):
    ctl("text", "Hi中ñ")
    ctl("screenshot", tmp_path / "a.pbm")
    ctl("screenshot", tmp_path / "a.PNG")
    with Image.open(tmp_path / "a.pbm") as pbm, Image.open(tmp_path / "a.PNG") as png:
        assert (pbm.size, png.size) == ((128, 64), (128 * 6 + 36, 64 * 6 + 36))
        grey = png.convert("L")
        everywhere = [(x, y) for x in range(128) for y in range(64)]
        assert {at for at in everywhere if pbm.getpixel(at) == 0} == written("Hi中ñ")
        assert {(x, y) for x, y in everywhere
                if grey.getpixel((20 + 6 * x, 20 + 6 * y)) < 80} == written("Hi中ñ")


def test_a_screenshot_that_cannot_be_made(ctl, tmp_path):
    assert ".png" in ctl.refuses("screenshot", tmp_path / "a.jpg", status=2)
    assert not (tmp_path / "a.jpg").exists()
    assert "No such file" in ctl.refuses("screenshot", tmp_path / "no/a.png", status=1)
    assert "No space" in ctl.refuses("screenshot", "--format", "pbm", "/dev/full", status=1)


def read_frame(process):
    lines = [process.stdout.readline().decode() for _ in range(34)][1:-1]
    return Glass(128, 64, frozenset(
        (x, 2 * y + half) for y, line in enumerate(lines) for x, block in enumerate(line[1:-2])
        for half, blocks in enumerate(("▀█", "▄█")) if block in blocks))


def test_watch_draws_each_change_until_ctrl_c(ctl):
    ctl("text", "one")
    watch = ctl.start("watch", "--interval", 10)
    assert read_frame(watch).dots == written("one")
    ctl("text", "--row", 1, "two")
    assert read_frame(watch).dots == written("one", "two")
    watch.send_signal(signal.SIGINT)
    assert watch.communicate(timeout=60) == (b"", b"")
