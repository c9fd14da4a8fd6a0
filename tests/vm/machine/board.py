# SPDX-License-Identifier: MIT
"""Descriptions of boards: a stand-in Raspberry Pi, its overlays and the panels wired to it."""

from __future__ import annotations

import functools
from collections.abc import Sequence
from dataclasses import dataclass, replace

from .overlay import Overlay, Source
from .paths import VM
from .tree import Node, cells, string

# QEMU's own phandles start at 0x8000.
FIRST_PHANDLE = 0x10000
PHANDLES_PER_BOARD = 0x100


@dataclass(frozen=True)
class Timing:
    """The least times between chip bytes that a modelled panel accepts."""

    byte_ns: int
    switch_ns: int
    mode_ns: int
    clear_ns: int = 1_600_000


TIMINGS = {
    "datasheet": Timing(83_000, 83_000, 83_000, 1_840_000),
    "standard": Timing(26_600, 72_000, 72_000),
    "fast": Timing(20_000, 45_000, 72_000),
}


@dataclass(frozen=True)
class Wiring:
    """A physical panel, and the bus or GPIO line on each of its pins."""

    width: int = 128
    height: int = 64
    rom: str = "gb"
    revision: str = "v4"
    timing: Timing = TIMINGS["standard"]
    spi_bus: int | None = None
    sclk: int | None = None
    sid: int | None = None
    cs: int | None = None  # in serial mode, None is tied high
    data: tuple[int, ...] = ()
    unwired_high: bool = True  # the level of DB0-DB3, if `data` has four lines
    enable: int | None = None
    rs: int | None = None
    rw: int | None = None
    reset: int | None = None
    vdd: int | None = None
    backlight: int | None = None
    pwm_channel: int | None = None
    node: str = ""  # its path in the board's tree, if it is described there


@dataclass(frozen=True)
class Controllers:
    """How a board's SPI and GPIO controllers behave; bus/testbus.h explains each field."""

    clocks_per_byte: int = 8
    transfer_cost_ns: int = 0
    min_speed_hz: int = 0
    max_transfer_size: int = 0
    idle_clock_percent: int = 0
    powersave: int = 0
    fixed_hz: int = 0
    fast_percent: int = 0
    cut_after: int = 0
    no_cs_high: int = 0
    no_gpio_cs: int = 0
    gpio_access_us: int = 0
    gpio_posted_ns: int = 0


@dataclass(frozen=True, init=False)
class Board:
    """Unless `panels` says otherwise, the panels are wired as the overlays describe them."""

    overlays: tuple[Overlay | Source, ...]
    panels: tuple[Wiring, ...] | None
    controllers: Controllers

    def __init__(self, *overlays: Overlay | Source, panels: Sequence[Wiring] | None = None,
                 controllers: Controllers = Controllers()) -> None:
        object.__setattr__(self, "overlays", overlays)
        object.__setattr__(self, "panels", None if panels is None else tuple(panels))
        object.__setattr__(self, "controllers", controllers)

    def __str__(self) -> str:
        usual = vars(Controllers()).items()
        unusual = (f"{n}={v}" for n, v in vars(self.controllers).items() if (n, v) not in usual)
        return "+".join((*map(str, self.overlays), *unusual))

    @functools.cache
    def tree(self, number: int) -> Node:
        """The board with its overlays applied, as a node for the test machine's tree."""
        phandles = FIRST_PHANDLE + number * PHANDLES_PER_BOARD
        tree = Node.compile((VM / "machine/pi.dts").read_text().replace("PHANDLES", str(phandles)))
        for overlay in self.overlays:
            tree = overlay.apply(tree)

        tree.name = f"board{number}"
        tree.properties = {"compatible": string("testbus-board"), "testbus,id": cells(number)}
        tree.take("__symbols__")
        # Devices come in this order and go in the reverse, so suppliers outlive their users.
        tree.children.sort(key=lambda node: (node.name not in ("gpio", "i2c", "pwm"),
                                             node.name.startswith("spi") or _is_panel(node)))
        for node in tree.walk():
            # There is no pin multiplexer to wait for.
            node.properties.pop("pinctrl-0", None)
            # Only the Pi's own kernel binds spidev by that name.
            if node.text("compatible") == "spidev":
                node.properties["compatible"] = string("rohm,dh2228fv")
        return tree

    def wirings(self, tree: Node) -> list[Wiring]:
        if self.panels is not None:
            return list(self.panels)
        wirings = [_wiring(tree, parent, node) for parent in tree.walk()
                   for node in parent.children if _is_panel(node)]
        return sorted(wirings, key=lambda wiring: wiring.node)


def serial(*parameters: str, controllers: Controllers = Controllers()) -> Board:
    return Board(Overlay("st7920", *parameters), controllers=controllers)


def parallel(*parameters: str, controllers: Controllers = Controllers()) -> Board:
    return Board(Overlay("st7920-parallel", *parameters), controllers=controllers)


def _is_panel(node: Node) -> bool:
    return node.text("compatible") == "sitronix,st7920" and node.text("status", "okay") == "okay"


def _lines(node: Node, name: str) -> tuple[int, ...]:
    return node.numbers(name)[1::3]


def _line(node: Node, name: str, index: int = 0) -> int | None:
    lines = _lines(node, name)
    return lines[index] if index < len(lines) else None


def _timing(node: Node, default: str) -> Timing:
    profile = TIMINGS[node.text("sitronix,timing", default)]
    return replace(profile, byte_ns=node.number("sitronix,byte-gap-ns", profile.byte_ns),
                   switch_ns=node.number("sitronix,switch-gap-ns", profile.switch_ns),
                   mode_ns=node.number("sitronix,mode-gap-ns", profile.mode_ns))


def _wiring(tree: Node, parent: Node, node: Node) -> Wiring:
    def linked(name: str) -> Node:
        return tree.by_phandle().get(node.number(name), Node("none"))

    on_spi = parent is not tree
    width = node.number("sitronix,width", 128)
    return Wiring(
        width=width,
        height=node.number("sitronix,height", 64 if width == 128 else 32),
        rom=node.text("sitronix,rom", "gb"),
        revision=node.text("sitronix,revision", "v4"),
        timing=_timing(node, "standard" if on_spi else "datasheet"),
        spi_bus=parent.number("testbus,id") if on_spi else None,
        cs=_line(parent, "cs-gpios", node.number("reg")),
        data=_lines(node, "data-gpios"),
        enable=_line(node, "enable-gpios"),
        rs=_line(node, "rs-gpios"),
        rw=_line(node, "rw-gpios"),
        reset=_line(node, "reset-gpios"),
        vdd=_line(linked("vdd-supply"), "gpio"),
        backlight=_line(linked("backlight"), "gpios"),
        pwm_channel=next(iter(linked("backlight").numbers("pwms")[1:]), None),
        node=f"{parent.name}/{node.name}" if on_spi else node.name,
    )
