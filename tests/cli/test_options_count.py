# SPDX-License-Identifier: MIT
"""No option is ignored in silence: each in the tool's help changes the outcome, or is told of."""

import json
import re
import shlex
import shutil
import subprocess

import pytest
from PIL import Image

from drawing import encoded
from tool import QUICKLY, TIMEOUT

TEXT = "'@é\\\\ and more words than fit on a line\n2\n3\n4\n5'"
# Each way of using a command that has options, with input on which all of them can tell
USES = {
    "text": [TEXT, f"--measure {TEXT}", "--follow -",
             f"--font 5x7 --valign middle {TEXT}"],
    "image": ["--at 9,9 grey.png", "film.gif --box 50x50", "arrays.h --box 50x50",
              "--raw 16x16 --box 50x30 frames.raw",
              "--raw 16x16 --at 9,9 --pix-fmt monow frames.raw"],
    "glyph": ["0 grey.png", "0 arrays.h", "0 art.txt", "0 --char é"],
    "clear": ["", "--box 9x9", "text"],
    "draw dot": ["0,0"], "draw line": ["0,0 9,9"], "draw rect": ["0,0 30x30"],
    "draw circle": ["20,20 9"], "draw ellipse": ["0,0 30x20"], "draw polygon": ["0,0 30,0 0,30"],
    "draw bar": ["0,0 30x9 50"], "draw graph": ["0,0 30x30 1 9 4"], "draw qr": ["0,0 Hi"],
    "draw -": ["script.txt"], "status": [""], "screenshot": ["-"], "watch": ["--once"],
    "pattern": [""], "raw": ["41"], "cursor": ["blink"], "entry": ["left"], "timing": ["", "fast"],
    "read": ["counter", "ddram"], "replay": ["capture.txt"], "doctor": [""],
}
# These need a knob or the module. test_dialogs.py and tests/vm try their options.
ELSEWHERE = ["alert", "menu", "confirm", "number", "console on", "convert"]
# A value by the option's name, or else by its value's. The last of a list of words is taken.
VALUES = {"--marquee": "--loops 1 --speed 9999", "--font": "9x15", "--size": "30", "--char": "x",
          "--glyph": "@=1", "--encoding": "latin1", "--threshold": "200", "--array": "second",
          "--array-size": "32x8", "--loops": "2", "--fps": "9999", "--interval": "50", "--min": "3",
          "--max": "3", "--radius": "9", "--offset": "5", "--raw": "8x8", "--screenshot": "out.pbm",
          "--root": "/nonexistent", "--dither": "ordered", "--pix-fmt": "monob", "--speed": "9",
          "R": "1", "C": "2", "N": "1", "NS": "90000", "X,Y": "3,5", "WxH": "40x35"}
# Some are honoured with nothing left to do. Bits have no greys, a video is fitted and never
# stretched, and text that is followed fills the panel.
BITS = "--no-stretch --threshold --dither"
ALREADY_SO = {"arrays.h": BITS, "monow": BITS, "--raw": "--no-stretch --fit",
              "art.txt": "--no-stretch", "--follow": "--clear"}


def options_in_the_help(ctl, *command):
    """Yields each command that has options of its own, with {name: the name of its value}."""
    text = ctl(*command, "--help", env=QUICKLY)
    listed = text.partition("\nCommands:")[2].partition("Options:")[0].partition("Examples:")[0]
    for child in re.findall(r"^  ([a-z-]+) ", listed, re.M):
        yield from options_in_the_help(ctl, *command, child)
    options = dict(re.findall(r"^  (--[a-z-]+)(?: (\S+))?", text, re.M))
    if options and command:
        yield " ".join(command), options


def test_every_command_with_options_is_tried(ctl):
    assert {command for command, _ in options_in_the_help(ctl)} == {
        *USES, *ELSEWHERE, "draw text", "draw image", "draw clear"}


@pytest.fixture
def outcome(new_panel, tmp_path):
    grey = Image.radial_gradient("L").resize((40, 30)).point(lambda level: 90 + level // 4)
    grey.paste(grey.crop((0, 0, 20, 15)).rotate(180), (0, 0))
    noise = bytes(index * 37 % 251 for index in range(768))
    for name, data in {
        "grey.png": encoded(grey), "frames.raw": noise, "art.txt": "#█·#\n".encode(),
        "film.gif": encoded(grey.rotate(90), "GIF", save_all=True, append_images=[grey],
                            duration=150),
        "arrays.h": (f"char first_bits[] = {{{str(list(noise[:32]))[1:-1]}}};\n"
                     "// 8x8\nchar second[] = {1, 1, 1, 1, 1, 1, 1, 255};\n"
                     "void f() { drawXBM(0, 0, 16, 16, first_bits); }").encode(),
        "script.txt": "text é\nshow\ndot 5,40\nshow\n".encode(),
        "capture.txt": b"f8 30 00 f8 00 10 f8 00 c0 fa 40 80",
    }.items():
        (tmp_path / name).write_bytes(data)
    ctl = new_panel("--bus", "parallel-8")
    ctl("repair", "off")
    ctl("glyph", 1, "--char", "中")
    ctl("draw", "-", stdin="rect 0,0 128x64\nline 0,0 127,63\nline 0,63 127,0\ntext --row 3 kept")
    shutil.copy(ctl.file, tmp_path / "start")

    def run(words):
        shutil.copy(tmp_path / "start", ctl.file)
        result = subprocess.run([ctl.program, *words], cwd=tmp_path, env={**ctl.env, **QUICKLY},
                                input="@é one two three four five\n6\n7\n8".encode(),
                                capture_output=True, timeout=TIMEOUT)
        state = ctl.status()
        state["counters"] = state["counters"]["frames"]
        return result.returncode, result.stdout, result.stderr, json.dumps(state), ctl.glass()

    run.options = lambda command: next(options_in_the_help(ctl, *command.split()))[1]
    return run


@pytest.mark.parametrize("use", [f"{command} {rest}" for command in USES for rest in USES[command]])
def test_each_option_has_an_effect_or_is_told_of(outcome, use):
    command = next(each for each in USES if use.startswith(f"{each} "))
    words = shlex.split(use)
    without = outcome(words)
    assert without[0] == 0 or command == "doctor", without
    silent = []
    for name, kind in outcome.options(command).items():
        if name not in words and not any(name in ALREADY_SO.get(word, "") for word in words):
            value = VALUES.get(name, VALUES.get(kind, kind.split("|")[-1]))
            if outcome([*words, name, *value.split()]) == without:
                silent.append(name)
    assert not silent
