# SPDX-License-Identifier: MIT
"""What the overlays do to the rest of the board."""

import pytest

from machine.tree import Node
from st7920_overlay.panel import parse
from trees import merged, panels

HIGH, LOW = 0, 1


def chip_selects(bus):
    cells = bus.numbers("cs-gpios")
    return list(zip(cells[1::3], cells[2::3]))


@pytest.mark.parametrize("place, expected", [
    ("spi0-0", [(8, HIGH), (7, LOW)]),
    ("spi0-1", [(8, LOW), (7, HIGH)]),
    ("spi1-0", [(18, HIGH)]),
    ("spi1-1", [(18, LOW), (17, HIGH)]),
    ("spi1-2", [(18, LOW), (17, LOW), (16, HIGH)]),
])
@pytest.mark.parametrize("switch, owner", [("", "sitronix,st7920"), (",spidev", "spidev")])
def test_only_the_panels_chip_select_is_active_high(place, expected, switch, owner):
    bus = merged(f"st7920,{place}{switch}").at(place[:4])
    address = int(place[-1])
    assert bus.text("status") == "okay"
    assert chip_selects(bus) == expected
    for child in bus.children:
        assert ("spi-cs-high" in child.properties) == (child.number("reg") == address)
    assert [child.text("compatible") for child in bus.children
            if child.number("reg") == address and child.text("status", "okay") == "okay"] == [owner]


@pytest.mark.parametrize("line", ["st7920,keep-cs,spi1-0", "st7920,spi1-0,keep-cs"])
def test_keep_cs(line):
    tree = merged(line, source="&spi1 { cs-gpios = <&gpio 5 1>, <&gpio 6 1>; };")
    assert chip_selects(tree.at("spi1")) == [(5, LOW), (6, LOW)]


def test_panels_share_no_node():
    tree = merged("st7920,backlight-pwm=12,vdd-gpio=0", "st7920,spi1-0,backlight-pwm=13,vdd-gpio=1",
                  "st7920-parallel,backlight-gpio=2,vdd-gpio=3",
                  "st7920-parallel,enable-gpio=4,backlight-gpio=5,vdd-gpio=6")
    for link in ("backlight", "vdd-supply"):
        assert len({tree.by_phandle()[panel.number(link)].name for panel in panels(tree)}) == 4


def controls(tree: Node, panel: Node) -> dict[str, str]:
    return {name: tree.by_phandle()[panel.number(f"sitronix,{name}")].name
            for name in ("knob", "button", "beeper") if f"sitronix,{name}" in panel.properties}


def test_each_panel_names_its_own_controls() -> None:
    tree = merged("st7920,label=all,knob,beeper",
                  "st7920,label=knob,spi1-0,spidev,knob-a-gpio=4,knob-b-gpio=5,button-gpio=6,knob",
                  "st7920-mcp23017,label=beeper,knob,knob=off,beeper,beeper-gpio=7",
                  "st7920-parallel,label=none")
    assert {panel.text("label"): controls(tree, panel) for panel in panels(tree)} == {
        "all": {"knob": "st7920-knob@17", "button": "st7920-button@19",
                "beeper": "st7920-beeper@16"},
        "knob": {"knob": "st7920-knob@4", "button": "st7920-button@6"},
        "beeper": {"beeper": "st7920-beeper@7"},
        "none": {}}


@pytest.mark.parametrize("words, steps", [
    ("knob", 1), ("knob-half-step,knob", 2), ("knob,knob-half-step=off", 1)])
def test_knob_half_step(words: str, steps: int) -> None:
    knob = merged(f"st7920,{words}").at("st7920-knob@17")
    assert list(knob.numbers("rotary-encoder,steps-per-period") or [1]) == [steps]


@pytest.mark.parametrize("line, cells", [
    ("st7920,backlight-gpio=5,backlight-active-low", [5, LOW]),
    ("st7920,backlight-gpio=5,backlight-active-low=off", [5, HIGH]),
    ("st7920-parallel,backlight-active-low,backlight-pwm=13", [1, 1_000_000, LOW]),
    ("st7920-mcp23017,backlight-active-low", [1, LOW]),
    ("st7920-mcp23017,backlight-active-low,backlight-gpio=5", [5, LOW]),
    ("st7920-mcp23017,backlight-pwm=12,backlight-active-low", [0, 1_000_000, LOW]),
])
def test_backlight_active_low(line: str, cells: list[int]) -> None:
    tree = merged(line)
    light = tree.by_phandle()[panels(tree)[0].number("backlight")]
    assert list(light.numbers("gpios") or light.numbers("pwms"))[1:] == cells
    # With either, the kernel would disable the PWM while dark, and that may light the panel.
    assert not {"power-supply", "enable-gpios"} & set(light.properties)


@pytest.mark.parametrize("line", ["st7920", "st7920,spi0-1", "st7920,spi1-0", "st7920,spi1-1",
                                  "st7920,spi1-2", "st7920-parallel", "st7920-parallel,8bit",
                                  "st7920,knob,beeper",
                                  "st7920,knob,knob-a-gpio=0,knob-b-gpio=1,button-gpio=2,"
                                  "beeper,beeper-gpio=3"])
def test_the_tool_knows_which_pins_an_overlay_takes(line):
    overlay, *words = line.split(",")
    used = {9, 10, 11} if overlay == "st7920" and "spi1" not in line else set()
    for node in merged(line).walk():
        used |= set(node.numbers("brcm,pins"))
        if node.text("status", "okay") == "okay":
            used |= {pin for name in node.properties if name.endswith("gpios")
                     for pin in node.numbers(name)[1::3]}
    assert {pin for pin, _ in parse(overlay, words).pins()} == used
