# SPDX-License-Identifier: MIT
"""One table of cases gives the same dots and the same causes in the tool, C++, C and Python."""

import json
import os
import shutil
from pathlib import Path

import pytest

from drawing import encoded, picture, scatter
from released import REPO
from releases import Library, run
from tool import TIMEOUT, eventually

pytestmark = pytest.mark.xdist_group("one rule")

CUT = "the text was cut off"
WORDS = {"align": ["left", "center", "right"], "ink": ["set", "clear", "invert"],
         "scaling": ["fit", "fill"], "valign": ["top", "middle", "bottom"]}
# What is drawn, its options, and what is said of it. With "same" the panel is to stay as it was.
CASES = [
    ("text", "Hi é中", dict(row=1, col=3, invert=True), ""),
    ("text", "Hi", dict(at=(0, 0)), ""),
    ("text", "Hi", dict(row=1, at=(3, 2), size=10), ""),
    ("text", "Hi there", dict(at=(-3, -2), size=8), ""),
    ("text", "Hi there", dict(at=(100, 58)), CUT),
    ("text", "Hi", dict(at=(128, 0), same=True), CUT),
    ("text", "one two", dict(box=(100, 20, 40, 60), wrap=True, align="right", invert_row=1), ""),
    ("text", "Hi", dict(box=(5, 5, 0, 9), same=True), ""),
    ("text", "42%", dict(row=2, align="center", ink="invert"), ""),
    ("text", "A title that is long", dict(box=(4, 30, 60, 10), size=10, offset=-17), ""),
    ("text", "one two", dict(box=(4, 3, 70, 50), wrap=True, size="fit", valign="middle"), ""),
    ("text", "Hi é", dict(col=2, valign="bottom", invert=True), ""),
    ("text", "Hi", dict(row=4), "refused: there is no row 4"),
    ("text", "Hi", dict(col=-1), "refused: there is no column -1"),
    ("text", "Hi", dict(invert_row=-1), "refused: there is no row -1"),
    ("text", "Hi", dict(size=3), "refused: there is no font size 3"),
    ("text", "Hi", dict(wrap=True, offset=1),
     "refused: text with an offset is one line, and cannot wrap"),
    ("marquee", "Hi", dict(loops=1, speed=10000, box=(100, 5, 40, 16)), ""),
    ("marquee", "Hi", dict(loops=1, speed=0), "refused: the rate is out of range"),
    ("image", "icon.png", dict(), ""),
    ("image", "icon.png", dict(at=(-4, 55), invert=True), ""),
    ("image", "icon.png", dict(at=(200, 0), same=True), ""),
    ("image", "icon.png", dict(at=(30, 8), ink="invert"), ""),
    ("image", "icon.png", dict(box=(100, 40, 50, 30), scaling="fill"), ""),
    ("image", "icon.png", dict(box=(0, 0, 9, 0), same=True), ""),
    ("image", "icon.png", dict(at=(1, 1), scaling="fit"),
     "refused: a picture at a position has nothing to scale to"),
    ("image", "icon.png", dict(threshold=0), "refused: there is no threshold 0"),
    ("image", "icon.png", dict(box=(0, 0, 2000, 9)), "refused: a picture's box cannot be 2000x9"),
    ("play", "icon.png", dict(loops=-1), ""),
    ("qr", "Hi", dict(at=(90, 10)), ""),
    ("qr", "Hi", dict(box=(90, 10, 80, 80), ink="clear"), ""),
    ("qr", "", dict(at=(20, 10)), ""),
    ("qr", "Hi", dict(at=(200, 0)),
     "refused: the QR code needs 23x23 dots, and has no room on the panel"),
    ("clear", "", dict(row=1), ""),
    ("clear", "", dict(row=4), "refused: there is no row 4"),
]


def tool_words(kind, subject, options):
    commands = {"marquee": ["text", "--marquee"], "play": ["image"], "qr": ["draw", "qr"]}
    words = commands.get(kind, [kind])
    for name, value in options.items():
        if name in ("at", "box"):
            words += [*["--at"] * (kind != "qr"), "{},{}".format(*value)]
            words += ["--box", "{2}x{3}".format(*value)] if name == "box" else []
        elif name == "scaling":
            words.append(f"--{value}")
        else:
            words.append(f"--{name.replace('_', '-')}={value}")
    return words + [subject] * (kind != "clear")


def as_numbers(options):
    for name, value in options.items():
        if name in ("at", "box"):
            yield from map("{}={}".format, ["x", "y", "width", "height"], value)
        elif value == "fit" and name == "size":
            yield "fit=1"
        else:
            yield f"{name}={WORDS[name].index(value) if name in WORDS else int(value)}"


IN_PYTHON = """
    import json, warnings
    warnings.simplefilter("always")
    for number, (kind, subject, options) in enumerate(json.load(open("cases"))):
        place = [options.pop("at", None) or options.pop("box")] if kind == "qr" else []
        with warnings.catch_warnings(record=True) as caught:
            try:
                with st7920.Display(f"sim:python-{number}") as display:
                    getattr(display, kind)(*place, *[subject] * (kind != "clear"), **options)
                print(*(each.message for each in caught))
            except st7920.UsageError as error:
                print("refused:", error.cause)
"""


def test_every_way_in_agrees(ctl, python, cmake_build, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    library = Library(cmake_build / "lib/libst7920.so.1", REPO / "userspace/lib/include")
    program = library.link(Path(__file__).with_name("one_rule.cpp"), tmp_path / "one_rule")
    environment = {**os.environ, "LD_LIBRARY_PATH": str(library.file.parent)}
    Path("icon.png").write_bytes(encoded(picture(scatter(16, 16), (16, 16))))
    ctl("repair", "off")
    ctl("image", "-", stdin=encoded(picture(scatter())))
    ctl("text", "--row", 2, "under it")
    cases = [(kind, subject, {name: options[name] for name in options if name != "same"})
             for kind, subject, options, _ in CASES]
    ways = "python", "tool", "c", "c++"
    for file in (f"{way}-{number}" for way in ways for number in range(len(cases))):
        shutil.copy(ctl.file, file)

    Path("cases").write_text(json.dumps(cases))
    said = {"python": python.run(IN_PYTHON).splitlines(), "tool": [], "c": [], "c++": []}
    for number, (kind, subject, options) in enumerate(cases):
        result = ctl.run("-d", f"sim:tool-{number}", *tool_words(kind, subject, options))
        cause = result.stderr.removeprefix("st7920-ctl: ").partition("; ")[0].strip()
        said["tool"].append({0: cause, 2: f"refused: {cause}"}[result.returncode])
        for way in "c", "c++":
            said[way].append(run(program, way, f"sim:{way}-{number}", kind, subject,
                                 *as_numbers(options), env=environment, text=True).strip())
    assert said == {way: [case[3] for case in CASES] for way in ways}

    pictures = python.run(f"""
        for file in [{str(ctl.file)!r}] + [f"{{way}}-{{number}}" for number in range({len(cases)})
                                           for way in {ways}]:
            print(st7920.Display(f"sim:{{file}}").screenshot().tobytes().hex())
    """).split()
    for number, case in enumerate(CASES):
        (result,) = set(pictures[1 + 4 * number:5 + 4 * number])
        assert (result == pictures[0]) == ("same" in case[2] or "refused" in case[3]), case


def test_fewer_loops_than_none_are_for_ever_everywhere(ctl, python, tmp_path):
    frames = [picture({(x, 0)}) for x in range(2)]
    file = tmp_path / "blink.gif"
    file.write_bytes(encoded(frames[0], "GIF", save_all=True, append_images=frames[1:],
                             duration=20))
    ctl("repair", "off")
    for start in [lambda: ctl.start("image", "--loops", -1, file),
                  lambda: ctl.start("text", "--marquee", "--speed", 10000, "--loops", -1, "x"),
                  lambda: python.start("st7920.Display().play('blink.gif', loops=-1)")]:
        before = ctl.status()["counters"]["frames"]
        process = start()
        eventually(lambda: ctl.status()["counters"]["frames"] > before + 6)
        assert process.poll() is None
        process.kill()
        process.wait(TIMEOUT)
