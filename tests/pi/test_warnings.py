# SPDX-License-Identifier: MIT
"""What st7920-overlay says of a panel that cannot work. None of it is a failure."""

import random
import re
import subprocess

import pytest

from st7920_overlay import checks, entries
from st7920_overlay.config import Config

PI_3, PI_4, PI_5 = "3 Model B Plus Rev 1.3", "4 Model B Rev 1.4", "5 Model B Rev 1.0"

# An SPI device with an interrupt, and optional parts. No table knows it.
GADGET = """/dts-v1/; /plugin/; / {
    bus: fragment@0 { target = <&spi0>; __overlay__ { status = "okay";
        chip: chip@1 { compatible = "maker,chip"; interrupt-parent = <&gpio>; interrupts = <25 2>;
                       pinctrl-0 = <&group>; }; }; };
    fragment@1 { target = <&gpio>; __overlay__ {
        group: group { brcm,pins = <5>; }; spare { brcm,pins = <6>; }; }; };
    fragment@2 { target = <&chip>; __dormant__ { reset-gpios = <&gpio 27 1>; }; };
    fragment@3 { target = <&i2s_clk_consumer>; __dormant__ { status = "okay"; }; };
    __overrides__ {
        irq = <&chip>, "interrupts:0";
        side = <&group>, "brcm,pins:0{left=13,right=", <16>, "}";
        reset = <0>, "=2";
        sound = <0>, "+3";
        fitted = <&chip>, "status";
        second = <&bus>, "target:0=", <&spi1>;
    };
};"""


def compile_into(boot, name, source):
    subprocess.run(["dtc", "-q", "-@", "-o", boot.folder / "overlays" / name], input=source,
                   text=True, check=True)


def warnings(boot, text, *arguments, model=None):
    boot.config.write_text(text.replace(" ", "\n") + "\n")
    if model:
        boot.is_model(model)
    if arguments == ("show",):
        boot.run("sync")
    said = boot.run(*arguments).stderr
    assert all(": warning: " in line for line in said.splitlines())
    return said.replace(f"{boot.folder}/", "")


@pytest.mark.parametrize("text, parameters, model, expected", [
    ("dtparam=spi=on dtoverlay=mcp2515-can0,interrupt=25", "", None,
     ["spi0 has another device (dtoverlay=mcp2515-can0", "config.txt:2", "with spi1-0"]),
    ("dtoverlay=enc28j60 dtoverlay=hifiberry-dac", "", PI_4,
     ["disable spi0", "(chip select GPIO 12, data GPIO 14, clock GPIO 15)", "with spi5-0"]),
    ("dtoverlay=enc28j60 dtoverlay=hifiberry-dac", "", PI_3, ["with --parallel"]),
    ("dtoverlay=mcp3008,spi1-1-present", "spi1-0", None, ["spi1 has another device"]),
    ("dtparam=audio=on", "backlight-pwm=12", None, ["headphone socket", "audio=off", "or Pi 4,"]),
    ("dtparam=audio=on dtoverlay=audremap,pins_18_19", "backlight-pwm=12", "Zero W", ["PWM"]),
    ("dtoverlay=audremap", "backlight-gpio=13", None, ["GPIO 13", "PWM audio"]),
    ("dtparam=i2s=on dtoverlay=hifiberry-dac", "spi1-0", None,
     ["GPIO 18 to 21", "sound card (dtoverlay=hifiberry-dac", "with spi0-0"]),
    ("dtoverlay=w1-gpio enable_uart=1", "reset-gpio=4 backlight-gpio=14", None,
     ["1-Wire", "use reset-gpio=17", "the UART (enable_uart=1", "use backlight-gpio=27"]),
    ("dtoverlay=w1-gpio dtparam=gpiopin=23", "knob", None, ["knob-a-gpio and 1-Wire"]),
    ("dtparam=i2c_arm=on", "reset-gpio=3", None, ["GPIO 3", "I2C"]),
    ("dtparam=spi=on", "--parallel rs-gpio=7", None, ["rs-gpio and SPI0"]),
    ("dtoverlay=uart4", "", PI_4, ["GPIO 8 and 9", "the UART"]),
    ("dtoverlay=uart3", "", PI_5, ["GPIO 8 and 9", "the UART"]),
    ("gpio=5,16-18=a2", "reset-gpio=17", None, ["GPIO 17", "gpio=5,16-18=a2"]),
    ("dtoverlay=gpio-shutdown", "--mcp23017", None, ["i2c1 needs GPIO 3", "gpio-shutdown"]),
    ("", "spi5-0 backlight-pwm=12", None,
     ["on a Pi 4 or Pi 5, GPIO 12 would have two jobs", "Pi 3, the header has no spi5"]),
    ("", "spi6-0", PI_5, ["on a Pi 5, the header has no spi6", "with spi0-0"]),
    ("", "spi2-0", PI_4, ["no spi2"]),
    ("", "spi1-0 mode3", PI_4, ["cannot do mode3"]),
    ("[gpio4=1] dtoverlay=enc28j60 [all]", "", PI_4, ["another device"]),
    ("[pi4] dtoverlay=enc28j60 [all]", "", None, ["on a Pi 4, spi0 has another device"]),
    ("[pi0] dtoverlay=enc28j60 [all]", "", "Zero 2 W Rev 1.0", ["another device"]),
    ("[pi4] dtoverlay=spi1-1cs,cs0_pin=5 [all]", "spi1-0", None, ["Pi 5, spi1 has no chip"]),
    ("[pi4] dtoverlay=spi0-1cs [all]", "spi0-1 keep-cs", None, ["on a Pi 4,", "too few chip"]),
    ("dtoverlay=enc28j60", "mode3", PI_4, ["with spi5-0"]),
    ("dtoverlay=pwm-ir-tx", "backlight-pwm=12", PI_4, ["PWM channel", "pwm-ir-tx"]),
    ("dtoverlay=disable-bt", "reset-gpio=14", PI_4, ["the UART (dtoverlay=disable-bt"]),
    ("dtoverlay=uart0", "reset-gpio=14", None, ["the UART"]),
    ("dtoverlay=w1-gpio,gpiopin=021", "reset-gpio=17", None, ["1-Wire"]),
    ("dtoverlay=mcp23017,addr=0x27", "--mcp23017 addr=0x27", None, ["the backpack's address"]),
])
def test_a_clash_is_named_with_its_cure(boot, text, parameters, model, expected):
    said = warnings(boot, text, "enable", *parameters.split(), model=model)
    assert [words for words in expected if words not in said] == [], said
    assert "dtoverlay=st7920" in boot.config.read_text()


@pytest.mark.parametrize("text, parameters, model", [
    ("dtparam=audio=on,spi=on,i2c_arm=on,i2s=on dtoverlay=w1-gpio enable_uart=1", "knob beeper",
     None),
    ("dtparam=i2c_arm=on dtoverlay=i2c-rtc,ds3231", "--mcp23017", None),
    ("dtparam=audio=on", "backlight-pwm=12", PI_5),
    ("dtparam=audio=on", "backlight-pwm=12", "Zero 2 W Rev 1.0"),
    ("dtparam=audio=on dtparam=audio=off", "backlight-pwm=12", PI_4),
    ("dtparam=i2s=on dtparam=i2s=off", "spi1-0", None),
    ("dtparam=spi=off", "", None),
    ("dtoverlay=w1-gpio,gpiopin=5 gpio=4=op,dh", "reset-gpio=4", None),
    ("dtoverlay=spi0-1cs", "keep-cs reset-gpio=7", None),
    ("[pi4] dtoverlay=enc28j60 [all]", "", PI_5),
    ("[pi4] dtoverlay=enc28j60 [all]", "--section pi3", None),
    ("[gpio4=1] dtoverlay=enc28j60 [all]", "--section gpio4=0", None),
    ("[none] dtoverlay=enc28j60 [all]", "", None),
    ("[cm4] dtoverlay=spi1-1cs [all]", "spi1-1", None),
    ("[pi4] dtoverlay=spi3-1cs [all]", "spi3-0", PI_5),
    ("dtoverlay=pwm-ir-tx", "backlight-pwm=13", PI_4),
    ("", "spi3-0", PI_4),
    ("", "spi2-0", "Compute Module 3 Rev 1.0"),
    ("", "spi1-0 mode3", PI_5),
])
def test_what_works_gets_no_warning(boot, text, parameters, model):
    assert warnings(boot, text, "enable", *parameters.split(), model=model) == ""


@pytest.mark.parametrize("text, expected, enable_mends_it", [
    ("dtoverlay=st7920,spi1-0 dtoverlay=spi1-1cs", "spi1-1cs at config.txt:2 comes later", True),
    ("dtoverlay=st7920 dtoverlay=vc4-kms-v3d dtparam=spi=off", "config.txt:3 comes later", False),
    ("dtoverlay=st7920 dtoverlay=st7920,spi0-1", "(dtoverlay=st7920,spi0-1 at config.txt:2", True),
    ("dtoverlay=st7920 dtparam=rotate=180", "no parameter rotate: did you mean rotation?", False),
    ("dtoverlay=spi0-1cs,cs0_pin=5 dtoverlay=st7920", "back from GPIO 5", True),
])
def test_show_names_the_line_that_undoes_ours(boot, text, expected, enable_mends_it):
    assert expected in warnings(boot, text, "show")
    assert (boot.run("enable", *["spi1-0"] * ("spi1" in text)).stderr == "") == enable_mends_it


@pytest.mark.parametrize("line", ['dtoverlay="st7920,rotation=180"', "dtoverlay=ST7920",
                                  "dtoverlay=st7920.dtbo", "dtparam=st7920", "overlay=st7920"])
def test_show_names_a_line_that_was_meant_for_a_panel(boot, line):
    told = warnings(boot, line, "show")
    assert "config.txt:1 loads no panel: write it as dtoverlay=st7920," in told


def test_a_later_line_turns_the_backpacks_bus_off(boot):
    assert "turns i2c1 off" in warnings(boot, "dtoverlay=st7920-mcp23017 dtparam=i2c=off", "show")


def test_the_cure_of_another_bus_works(boot):
    said = warnings(boot, "dtoverlay=hifiberry-dac", "enable", "spi1-0", "knob")
    assert said == boot.run("show").stderr.replace(f"{boot.folder}/", "")
    boot.run("disable", re.search(r"disable (\w+)", said)[1])
    assert boot.run("enable", said.split()[-1], "knob").stderr == ""


def test_the_boards_parameters_may_follow_the_panel(boot):
    text = "dtoverlay=st7920 dtparam=spi=on,audio=off,act_led_trigger=none,pciex1_gen=3"
    assert warnings(boot, text, "show") == ""


def test_a_chip_select_that_was_moved_under_a_filter_is_kept(boot):
    assert warnings(boot, "[pi4] dtoverlay=spi0-1cs,cs0_pin=5 [all]", "enable") == ""
    assert boot.config.read_text().endswith("[all]\ndtoverlay=st7920,keep-cs\n")


def claimed_pins(boot, line, model=PI_4):
    """The pins that a panel behind I2C is warned off."""
    model = boot.is_model(model)
    claimed = set()
    for pin in range(4, 28):
        boot.config.write_text(f"{line}\ndtoverlay=st7920-mcp23017,reset-gpio={pin}\n")
        config = Config(boot.config)
        found = entries.find(config)
        if checks.warnings(config, found, found[0], model):
            claimed.add(pin)
    return claimed


@pytest.mark.parametrize("parameters, pins", [
    ("", {5, 8, 25}),
    (",irq=22,side=right,reset,sound", {8, 16, 19, 22, 27}),
    (",side=left,reset=off,second", {13, 19, 25}),
    (",fitted=off", {8}),
])
def test_an_overlay_on_the_partition_is_read(boot, parameters, pins):
    compile_into(boot, "gadget.dtbo", GADGET)
    line = f"dtoverlay=gadget{parameters}"
    assert claimed_pins(boot, line) & {5, 6, 8, 13, 16, 19, 22, 25, 27} == pins
    assert ("another device (dtoverlay=gadget" in warnings(boot, line, "enable")) == (
        "second" not in line and "fitted" not in line)


def test_the_file_counts_before_the_table_and_the_map_chooses_the_file(boot):
    compile_into(boot, "gadget.dtbo", GADGET)
    compile_into(boot, "overlay_map.dtb",
                 '/dts-v1/; / { w1-gpio { bcm2835; bcm2712 = "gadget,irq=22"; }; };')
    assert [claimed_pins(boot, "dtoverlay=w1-gpio", model) & {4, 22}
            for model in (PI_3, PI_4, PI_5)] == [{4}, set(), {22}]


def test_a_damaged_overlay_never_stops_the_check(boot):
    compile_into(boot, "gadget.dtbo", GADGET)
    whole = (boot.folder / "overlays/gadget.dtbo").read_bytes()
    boot.config.write_text("dtoverlay=w1-gpio,irq=1,side=left,reset,second\n"
                           "dtoverlay=st7920,reset-gpio=4\n")
    config = Config(boot.config)
    found = entries.find(config)
    chance = random.Random(1)
    for _ in range(200):
        data = bytearray(whole)
        for _ in range(chance.randrange(1, 6)):
            data[chance.randrange(len(data))] = chance.randrange(256)
        (boot.folder / "overlays/w1-gpio.dtbo").write_bytes(data)
        checks.warnings(config, found, found[0], boot.is_model(PI_4))
    (boot.folder / "overlays/w1-gpio.dtbo").write_bytes(whole[:100])
    assert "1-Wire" in checks.warnings(config, found, found[0], None)[0]
