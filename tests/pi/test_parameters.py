# SPDX-License-Identifier: MIT
"""What st7920-overlay makes of the user's parameters."""

import re
import subprocess

import pytest


@pytest.mark.parametrize("arguments, line", [
    ("", "st7920"),
    ("spi0-1 speed=400000 reset-gpio=17", "st7920,spi0-1,speed=400000,reset-gpio=17"),
    ("spi0-1,speed=400000", "st7920,spi0-1,speed=400000"),
    ("invert=on dither=off", "st7920,invert"),
    ("reset-gpio=017", "st7920,reset-gpio=17"),
    ("repair-ms=0 rotation=0", "st7920,repair-ms=0,rotation=0"),
    ("backlight-pwm=12 brightness=0", "st7920,backlight-pwm=12,brightness=0"),
    ("spi1-2 spidev", "st7920,spi1-2,spidev"),
    ("spidev mode3 speed=400000", "st7920,spidev,mode3,speed=400000"),
    ("keep-cs reset-gpio=7", "st7920,keep-cs,reset-gpio=7"),
    ("--parallel width=192 reset-gpio=4", "st7920-parallel,width=192,reset-gpio=4"),
    ("knob beeper spidev button-gpio=5", "st7920,knob,beeper,spidev,button-gpio=5"),
    ("knob-half-step knob spidev", "st7920,knob-half-step,knob,spidev"),
    ("backlight-active-low backlight-gpio=5", "st7920,backlight-active-low,backlight-gpio=5"),
    ("backlight-pwm=13 backlight-active-low", "st7920,backlight-pwm=13,backlight-active-low"),
    ("--mcp23017 backlight-active-low", "st7920-mcp23017,backlight-active-low"),
    ("--mcp23017 addr=0x27", "st7920-mcp23017,addr=0x27"),
    ("8bit --parallel d0-gpio=2", "st7920-parallel,8bit,d0-gpio=2"),
    ("--parallel rs-gpio=27 enable-gpio=26", "st7920-parallel,rs-gpio=27,enable-gpio=26"),
])
def test_accepted(boot, arguments, line):
    boot.run("enable", *arguments.split())
    assert boot.added() == [f"dtoverlay={line}"]


@pytest.mark.parametrize("arguments, complaint", [
    (["sped=1"], "did you mean speed?"),
    (["cs-gpio=13"], "dtoverlay=spi0-1cs,cs0_pin=13 in config.txt"),
    (["8bit"], "add --parallel"),
    (["--parallel", "speed=400000"], "leave out --parallel"),
    (["addr=0x20"], "add --mcp23017"),
    (["--mcp23017", "mode3"], "leave out --mcp23017"),
    (["--mcp23017", "addr=27"], "takes 0x20..0x27"),
    (["button-gpio=5"], "needs knob"),
    (["knob-half-step"], "needs knob"),
    (["backlight-active-low"], "needs backlight-gpio or backlight-pwm"),
    (["--parallel", "knob"], "and d5-gpio: use knob-a-gpio=17"),
    (["speed"], "speed takes 10000..2500000"),
    (["speed=800k"], "speed takes"),
    (["speed=" + "9" * 5000], "speed takes"),
    (["reset-gpio=28"], "takes 0..27"),
    (["reset-gpio=\u0663"], "takes 0..27"),
    (["repair-ms=999"], "takes 0|1000..3600000"),
    (["rotation=45"], "takes 0|90|180|270"),
    (["invert=maybe"], "takes on|off"),
    (["label=a\nkernel=b"], "label takes"),
    (["label=" + "x" * 32], "label takes"),
    (["invert", "invert=off"], "given twice"),
    (["spi0-0", "spi1-0"], "choose one of spi0-0 and spi1-0"),
    (["width=192", "height=64"], "height=64 needs width=128"),
    (["width=192", "height=64"], "--panel 192x32 on two gpio: devices"),
    (["width=122", "height=32"], "use width=128 height=32"),
    (["width=202"], "use width=256"),
    (["backlight-gpio=5", "backlight-pwm=12"], "choose one of"),
    (["threshold", "dither"], "choose one of threshold and dither"),
    (["bpp=24"], "takes 16|32"),
    (["brightness=50"], "needs backlight-pwm"),
    (["--parallel", "d0-gpio=2"], "needs 8bit"),
    (["spidev", "rotation=90"], "no effect with spidev"),
    (["reset-gpio=10"], "GPIO 10 cannot serve both spi0 and reset-gpio"),
    (["--parallel", "8bit", "reset-gpio=4"], "GPIO 4 cannot serve both d0-gpio"),
    (["--section", "pi4]\nkernel=b"], "not a filter"),
    (["--fast"], "unrecognized"),
])
def test_refused(boot, arguments, complaint):
    assert complaint in boot.refuses("enable", *arguments, status=2)


def test_long_lines_continue_as_dtparam(boot):
    words = ["label=" + "x" * 31, "timing=datasheet", "byte-gap-ns=100000", "rotation=180",
             "switch-gap-ns=100000", "mode-gap-ns=100000", "repair-ms=3600000", "reset-gpio=17"]
    boot.run("enable", *words)
    first, *rest = boot.added()
    assert all(len(line) <= 78 for line in boot.added())
    assert rest and all(line.startswith("dtparam=") for line in rest)
    assert ",".join([first, *rest]).replace("dtparam=", "").split(",")[1:] == words
    assert boot.run("show").stdout.split()[-1] == ",".join(["st7920", *words])


def test_tool_and_overlays_have_the_same_parameters(boot, installed):
    in_overlays = set()
    for overlay in (installed / "share/st7920/overlays").iterdir():
        in_overlays |= set(subprocess.check_output(
            ["fdtget", "-p", overlay, "/__overrides__"], text=True).split())
    places = {name for name in in_overlays if re.fullmatch(r"spi\d-\d", name)}
    in_help = re.findall(r"^  ([a-z0-9-]+)(?:=.*)?$", boot.run("enable", "--help").stdout, re.M)
    assert set(in_help) == in_overlays - places
    for place in places:
        assert place in boot.run("enable", "--dry-run", place).stdout
