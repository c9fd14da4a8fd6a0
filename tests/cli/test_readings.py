# SPDX-License-Identifier: MIT
"""Values straight from sensors and commands, in a script and in Python"""

import json
import os
import random
import re
import shlex
import subprocess
from pathlib import Path

import pytest

from drawing import enlarged, shown, typeset
from tool import box, moved

EXAMPLES = Path(__file__).resolve().parents[2] / "dist/examples"
# "make test-readings" raises it.
READINGS = int(os.environ.get("ST7920_READINGS", 200))
NUMBERS = {" 29%": 29, "+47.2": 47, "+47.2°C": 47, "12,6": 13, "1e1": 10, ".6": 1, "30 %\n": 30,
           "8\u00a0dB": 8, "100.00000000000001": 100, "250": 100, "-3": 0, "\u22123": 0,
           "1e300": 100, "12 µg/m3": 12, "9m2": 9, "41 ppm CO2": 41, "9.8 m/s^2": 10}
GAPS = ["N/A", "", "nan", "-nan", "inf", "-", "--5", "1e999", "12:34", "1.2.3", "no data", "0x10",
        "1h2m", "3v3", "2 of 3"]


def test_a_bar_shows_the_number_in_a_reading(ctl, python):
    levels = [*NUMBERS.values(), *[0] * len(GAPS)]
    expected = {(x, y) for y, level in enumerate(levels) for x in range(level)}
    result = ctl.run("draw", "-", stdin="".join(
        f"bar 0,{y} 100x1 {shlex.quote(text)}\n" for y, text in enumerate([*NUMBERS, *GAPS])))
    assert result.returncode == 0 and result.stderr.count("is no number") == len(GAPS)
    assert shown(ctl) == expected
    assert python.run(f"""
        import warnings
        with warnings.catch_warnings(record=True) as caught, st7920.Display() as display:
            warnings.simplefilter("default")
            display.clear()
            for y, text in enumerate({[*NUMBERS, *GAPS]!r}):
                display.bar((0, y, 100, 1), text.encode() if y % 2 else text)
        print(len(caught))
    """) == "1\n"
    assert shown(ctl) == expected


@pytest.mark.parametrize("element, call, dots", [
    ("graph 0,0 9x5 1 1 nan 1 1", "graph((0, 0, 9, 5), [1, 1, None, 1, 1])",
     box(0, 2, 3, 1) | box(6, 2, 3, 1)),
    ("graph 0,0 9x5 x 3 x", "graph((0, 0, 9, 5), [nan, 3, 10**400])", {(4, 2)}),
    ("graph 0,0 9x5", "graph((0, 0, 9, 5), [])", set()),
    ("graph 0,0 9x5 0 0 --min 0 --max 0", "graph((0, 0, 9, 5), [0, 0], min=0, max=0)",
     box(0, 4, 9, 1)),
    ("graph 0,0 2x2 -1.7e308 1.7e308 --max N/A",
     "graph((0, 0, 2, 2), [-1.7e308, 1.7e308], max=nan)", {(0, 1), (1, 0)}),
    ("bar 0,0 9x1", "bar((0, 0, 9, 1), None)", set()),
    ("RECT 0.5, 1.5 2,5X3.49 --fill", "rect((0.5, 1.5, 2.5, 3.49), fill=True)", box(0, 2, 2, 3)),
    ("dot 3,4,5,6", "dot((3.4, 5.6))", {(3, 6)}),
    ("rect 0,0 0.4x8 --fill", "rect((0, 0, 0.4, 8), fill=True)", set()),
    ("rect 20,0 -9×8", "rect((20, 0, -9, 8))", set()),
    ("line 0,0 -nan,9", "line((0, 0), (nan, 9))", set()),
    ("circle 9,9 -1", "circle((9, 9), -1)", set()),
    ("text --at nan,0 --align right x", "text('x', at=(None, 0), align='right')", set()),
    ("text --font 5x8", "text(b'', font='5x8')", set()),
    ("clear --at 120,0 --box 20x20", "clear((120, 0, 20, 20))", set()),
], ids=lambda value: value if isinstance(value, str) and "(" not in value else "")
def test_odd_values_spoil_no_update(ctl, python, element, call, dots):
    assert ctl.run("draw", "-", stdin=f"{element}\ndot 127,63").returncode == 0
    assert shown(ctl) == dots | {(127, 63)}
    python.run(f"from math import nan\nwith st7920.Display() as d: d.clear(); d.{call}")
    assert shown(ctl) == dots


@pytest.mark.parametrize("readings, numbers", [
    ("512K 768K 1.0M 1,5M", "512 768 1024 1536"), ("0 512 1K 2KiB", "0 512 1024 2048"),
    ("800mV 1.2V 900mV", "800 1200 900"), ("'950 Pa' '1.1 kPa' '1 kPa'", "950 1100 1000"),
    ("900m 1.1km 1km", "900 1100 1000"), ("600kB/s 1MB/s 2MB/s", "600 1000 2000"),
    ("980 995 1,020 1,100", "980 995 1020 1100"), ("1 1,020 0,980", "1 1.02 0.98"),
    ("1,020 2 1,500", "1.02 2 1.5"), ("5 7% 6%", "5 7 6"),
    ("50K 60K --max 100", "50 60 --max 100"), ("512K 1M --min 0 --max 2M", "1 2 --min 0 --max 4"),
    ("512K 1M --min 0 --max 2048", "1 2 --min 0 --max 4")])
def test_a_graph_has_all_of_its_readings_in_one_unit(ctl, readings, numbers):
    ctl("draw", "-", stdin=f"graph 0,0 64x64 {readings}\ngraph 64,0 64x64 {numbers}")
    assert moved(shown(ctl) & box(0, 0, 64, 64), 64, 0) == shown(ctl) & box(64, 0, 64, 64)


def test_units_that_cannot_be_compared_are_told_of(ctl):
    assert "differ in their units" in ctl.run("draw", "graph", "0,0", "9x9", "50s", "1min").stderr


def test_lines_share_a_graph_and_one_is_filled(ctl, python):
    filled = {(x, y) for x, y in box(0, 0, 9, 9) if y >= 8 - x and x <= 4}
    expected = filled | box(0, 0, 9, 1)
    ctl.run("draw", "-", stdin="rect 0,0 9x9\ngraph 0,0 9x9 --fill --min 0 --max 8K 0 4K N/A\n"
                               "graph 0,0 9x9 --over --max 1 1")
    assert shown(ctl) == expected
    python.run("""
        with st7920.Display() as display:
            display.rect((0, 0, 9, 9))
            display.graph((0, 0, 9, 9), [0, "512K", None], min=0, max="1M", fill=True)
            display.graph((0, 0, 9, 9), [1], max=1, over=True)
    """)
    assert shown(ctl) == expected


def odd_readings():
    chance = random.Random(7920)
    noise = [*"0123456789.,-+e% '\"\\#$\n\t°é中\x1b\x7f", "show", "--ink", "\udcff"]
    return [chance.choice([chance.choice([*NUMBERS, *GAPS]), str(chance.uniform(-50, 150)),
                           "".join(chance.choices(noise, k=chance.choice([1, 3, 60])))])
            for _ in range(READINGS)]


def clock(minute):
    return f"{minute // 60 % 24:02}:{minute % 60:02}"


def test_the_dashboard_in_the_shell_survives_them(ctl, tmp_path):
    """Its two functions take turns at a file, as `date` counts the minutes."""
    (tmp_path / "readings").write_bytes(b"".join(os.fsencode(text) + b"\0"
                                                 for text in odd_readings()))
    program, count = re.subn(r"(?ms)^(\w+\(\) \{\n).*?^\}",
                             r"""\1IFS= read -r -d '' -u 3 text; printf %s "$text"; }""",
                             (EXAMPLES / "dashboard.sh").read_text())
    assert count == 2
    updates = READINGS // 2
    stand_ins = f"""
        exec 3<readings
        minute=0
        date() {{ printf %02d:%02d $((minute / 60 % 24)) $((minute % 60)); }}
        sleep() {{ ((++minute < {updates})) || exit 0; }}
    """
    ctl("repair", "off")
    before = ctl.status()["counters"]["frames"]
    result = subprocess.run(
        ["bash", "-c", stand_ins + program], cwd=tmp_path, capture_output=True,
        env={**ctl.env, "PATH": f"{ctl.program.parent}:{os.environ['PATH']}"})
    # Any update that was dropped would fail it.
    assert result.returncode == 0, result.stderr
    assert 0 < len(result.stderr.splitlines()) < 8
    assert ctl.status()["counters"]["frames"] == before + updates
    assert shown(ctl) & box(0, 0, 80, 32) == enlarged(typeset(clock(updates - 1)), 2)


def test_the_dashboard_in_python_survives_them(ctl, python, tmp_path):
    (tmp_path / "readings").write_text(json.dumps(odd_readings()))
    python.timeout = max(python.timeout, READINGS / 10)
    assert python.run(f"""
        import ast, itertools, json, time, warnings
        warnings.simplefilter("ignore")
        other = st7920.Display("sim:other")
        readings = json.load(open("readings"))
        readings[::7] = [eval(text) for text, _ in zip(itertools.cycle(
            ["None", "float('nan')", "-1e999", "10**400", "b'\\\\xff5'", "True"]), readings[::7])]
        readings, minutes = iter(readings), [0]

        def check_the_clock(_):
            other.text(time.strftime(""), size=32, box=(0, 0, 80, 32))
            other.show()
            corner = 0, 0, 80, 32
            assert names["display"].screenshot().crop(corner) == other.screenshot().crop(corner)
            minutes[0] += 1

        time.sleep = check_the_clock
        time.strftime = lambda _: "%02d:%02d" % divmod(minutes[0] % 1440, 60)
        program = ast.parse(open({str(EXAMPLES / "dashboard.py")!r}).read())
        program.body = [each for each in program.body if not isinstance(each, ast.FunctionDef)]
        names = dict.fromkeys(["load", "memory_in_use"], readings.__next__)
        try:
            exec(compile(program, "dashboard.py", "exec"), names)
        except StopIteration:
            print(minutes[0])
    """) == f"{READINGS // 2}\n"
