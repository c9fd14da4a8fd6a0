# SPDX-License-Identifier: MIT
"""What the overlays' parameters mean, and which of them make sense together."""

import difflib
import re
from dataclasses import dataclass
from typing import Iterable

from . import Misuse

SERIAL = "st7920"
PARALLEL = "st7920-parallel"
BACKPACK = "st7920-mcp23017"

# The empty string is the value of a switch that is on.
Settings = dict[str, str]


@dataclass(frozen=True)
class Kind:
    """The values that a parameter takes."""

    description: str
    words: str = ""  # a regular expression
    numbers: range = range(0)


def _one_of(*values: object) -> Kind:
    return Kind("|".join(map(str, values)), words="|".join(map(str, values)))


def _between(low: int, high: int) -> Kind:
    return Kind(f"{low}..{high}", numbers=range(low, high + 1))


SWITCH = Kind("on|off")
_PIN = _between(0, 27)
_GAP = _between(10_000, 1_000_000)

_CHIP_SELECTS = [f"spi{bus}-{cs}" for bus in range(7) for cs in range(3 if bus == 1 else 2)]

# The pins that dts/st7920-overlay.dts and dts/st7920-parallel-overlay.dts use unless told.
_SPI_PINS = {"spi0": (9, 10, 11), "spi1": (19, 20, 21)}
_CS_PINS = {"spi0-0": (8, 7), "spi0-1": (8, 7),
            "spi1-0": (18,), "spi1-1": (18, 17), "spi1-2": (18, 17, 16)}
_NARROW_BUS_PINS = {"enable-gpio": 27, "rs-gpio": 26,
                    "d4-gpio": 22, "d5-gpio": 23, "d6-gpio": 24, "d7-gpio": 25}
_WIDE_BUS_PINS = {"d0-gpio": 4, "d1-gpio": 5, "d2-gpio": 6, "d3-gpio": 16}
_CONTROL_PINS = {"knob": {"knob-a-gpio": 23, "knob-b-gpio": 24, "button-gpio": 25},
                 "beeper": {"beeper-gpio": 22}}

# By width: modules that show only a part of the rows that they are sent.
_DRIVEN_AS = {"122": "width=128 height=32", "202": "width=256"}

# Those with no other usual job come first.
SPARE_PINS = (17, 27, 22, 23, 24, 25, 5, 6, 26, 16, 12, 13)

# These are devices of their own, so they work without the driver too.
CONTROLS = {
    "knob": SWITCH,
    **dict.fromkeys(_CONTROL_PINS["knob"], _PIN),
    "knob-half-step": SWITCH,
    "beeper": SWITCH,
    **dict.fromkeys(_CONTROL_PINS["beeper"], _PIN),
}

COMMON = {
    "label": Kind("up to 31 of A-Z a-z 0-9 _ -", words=r"[A-Za-z0-9_-]{1,31}"),
    "width": _one_of(128, 144, 160, 192, 256),
    "height": _one_of(32, 64),
    "width-mm": _between(1, 1000),
    "height-mm": _between(1, 1000),
    "rom": _one_of("gb", "big5", "raw"),
    "revision": _one_of("v4", "c2"),
    "rotation": _one_of(0, 90, 180, 270),
    "invert": SWITCH,
    "threshold": SWITCH,
    "dither": SWITCH,
    "bpp": _one_of(16, 32),
    "utf8": SWITCH,
    "keep-picture": SWITCH,
    "timing": _one_of("datasheet", "standard", "fast"),
    "byte-gap-ns": _GAP,
    "switch-gap-ns": _GAP,
    "mode-gap-ns": _GAP,
    "repair-ms": Kind("0|1000..3600000", words="0", numbers=range(1000, 3_600_001)),
    "reset-gpio": _PIN,
    "vdd-gpio": _PIN,
    "backlight-gpio": _PIN,
    "backlight-pwm": _one_of(12, 13),
    "backlight-active-low": SWITCH,
    "brightness": _between(0, 100),
}

PARAMETERS = {
    SERIAL: {
        **dict.fromkeys(_CHIP_SELECTS, SWITCH),
        "keep-cs": SWITCH,
        "speed": _between(10_000, 2_500_000),
        "max-transfer": _between(3, 64),
        "mode3": SWITCH,
        "spidev": SWITCH,
        **COMMON,
        **CONTROLS,
    },
    PARALLEL: {
        "8bit": SWITCH,
        **dict.fromkeys([*_NARROW_BUS_PINS, *_WIDE_BUS_PINS, "rw-gpio"], _PIN),
        **COMMON,
        **CONTROLS,
    },
    BACKPACK: {
        "addr": Kind("0x20..0x27", words="0x2[0-7]"),
        **COMMON,
        **CONTROLS,
    },
}


@dataclass(frozen=True)
class Panel:
    """One use of an overlay. Read from a file, its settings may be invalid."""

    overlay: str
    settings: Settings

    @property
    def chip_select(self) -> str:
        """A serial panel's place, such as spi0-1."""
        return next((name for name in self.settings if name in _CHIP_SELECTS), "spi0-0")

    @property
    def bus(self) -> str:
        """What tells panels apart: the chip listens even when deselected, so one to a bus."""
        if self.overlay == SERIAL:
            return self.chip_select.partition("-")[0]
        if self.overlay == BACKPACK:
            return f"i2c-{self.settings.get('addr', '0x20')}"
        return f"parallel-{self.settings.get('enable-gpio', _NARROW_BUS_PINS['enable-gpio'])}"

    @property
    def chip_select_pins(self) -> tuple[int, ...]:
        """Those that the overlay gives its bus, unless it leaves that to another."""
        if self.overlay != SERIAL or "keep-cs" in self.settings:
            return ()
        return _CS_PINS.get(self.chip_select, ())

    @property
    def framebuffer(self) -> str:
        """The name that udev gives it."""
        if label := self.settings.get("label"):
            return f"/dev/st7920/by-label/{label}/fb"
        device = self.chip_select.replace("-", ".")
        if self.overlay != SERIAL:
            kind, _, number = self.bus.partition("-")
            device = f"st7920{'-i2c' if kind == 'i2c' else ''}@{int(number, 0):x}"
        return f"/dev/st7920/by-bus/{device}/fb"

    def pins(self) -> list[tuple[int, str]]:
        """The GPIOs that the panel is known to take, each with its purpose."""
        named = {name: pin for switch, pins in _CONTROL_PINS.items() if switch in self.settings
                 for name, pin in pins.items()}
        fixed = _SPI_PINS.get(self.bus, ()) + self.chip_select_pins
        if self.overlay == PARALLEL:
            named |= _NARROW_BUS_PINS | (_WIDE_BUS_PINS if "8bit" in self.settings else {})
        for name, value in self.settings.items():
            if name.endswith(("-gpio", "-pwm")) and re.fullmatch("[0-9]{1,2}", value):
                named[name] = int(value)
        return [(pin, self.bus) for pin in fixed] + [(pin, name) for name, pin in named.items()]

    def own_pins(self) -> dict[int, str]:
        """Those that are not its SPI bus's, each with the parameter that moves it."""
        return {pin: purpose for pin, purpose in self.pins() if purpose != self.bus}

    def words(self) -> list[str]:
        """The settings as config.txt spells them."""
        return [f"{name}={value}" if value else name for name, value in self.settings.items()]


def is_off(value: str) -> bool:
    return value in ("off", "no", "n", "false", "0")


def number(value: str, default: int) -> int:
    """As the firmware reads it: a leading zero means octal."""
    for pattern, base in ("0x[0-9a-fA-F]{1,8}", 16), ("0[0-7]{0,11}", 8), ("[0-9]{1,10}", 10):
        if re.fullmatch(pattern, value):
            return int(value, base)
    return default


def settings_of(words: Iterable[str]) -> Settings:
    """Of a name that comes twice, the firmware keeps the last."""
    return dict(word.partition("=")[::2] for word in words)


def _unknown(overlay: str, name: str, value: str) -> Misuse:
    if overlay == SERIAL and re.fullmatch("(cs|ce|chip-select)[01]?([-_](gpio|pin))?", name):
        return Misuse("the chip select belongs to the SPI bus: put the line"
                      f" dtoverlay=spi0-1cs,cs0_pin={value[:8] or 'N'} in config.txt,"
                      f" and then run this without {name}")
    if name in PARAMETERS[PARALLEL]:
        return Misuse(f"{name} is a parameter of the parallel bus: add --parallel")
    if name in PARAMETERS[BACKPACK]:
        return Misuse(f"{name} is a parameter of the I2C backpack: add --mcp23017")
    if name in PARAMETERS[SERIAL]:
        return Misuse(f"{name} is a parameter of the serial bus:"
                      f" leave out --{overlay.partition('-')[2]}")
    close = difflib.get_close_matches(name[:64], PARAMETERS[overlay], n=1)
    hint = f"did you mean {close[0]}?" if close else "see 'st7920-overlay enable --help'"
    return Misuse(f"unknown parameter {name!r}: {hint}")


def _spell(name: str, kind: Kind, value: str) -> str:
    """Returns the value in the form that the firmware reads as it was meant."""
    if kind is SWITCH and value in ("", "on", "yes", "y", "true", "1"):
        return ""
    if kind.words and re.fullmatch(kind.words, value):
        return value
    if re.fullmatch("[0-9]{1,10}", value) and int(value) in kind.numbers:
        return str(int(value))  # The firmware takes a leading zero for octal.
    if name == "width" and value in _DRIVEN_AS:
        raise Misuse(f"for a {value}x32 module, use {_DRIVEN_AS[value]},"
                     f" and draw in the left {value} columns")
    raise Misuse(f"{name} takes {kind.description}, not {value!r}")


def _check_together(panel: Panel) -> None:
    settings = panel.settings
    places = [name for name in settings if name in _CHIP_SELECTS]
    if len(places) > 1:
        raise Misuse(f"choose one of {' and '.join(places)}; run the command once for each panel")
    if settings.get("height") == "64" and settings.get("width", "128") != "128":
        raise Misuse("height=64 needs width=128: a 192x64 module has two chips, so use no overlay,"
                     " and st7920-ctl --panel 192x32 on two gpio: devices, each with its own sclk")
    for one, other in ("backlight-gpio", "backlight-pwm"), ("threshold", "dither"):
        if one in settings and other in settings:
            raise Misuse(f"choose one of {one} and {other}")
    needs = {"brightness": "backlight-pwm", "knob-half-step": "knob",
             **dict.fromkeys(_WIDE_BUS_PINS, "8bit"),
             **{name: switch for switch, pins in _CONTROL_PINS.items() for name in pins}}
    for name, needed in needs.items():
        if name in settings and needed not in settings:
            raise Misuse(f"{name} needs {needed}")
    if "spidev" in settings:
        for name in settings:
            if name in COMMON:
                raise Misuse(f"{name} has no effect with spidev, which does not use the driver")
    has_backlight = panel.overlay == BACKPACK or {"backlight-gpio", "backlight-pwm"} & set(settings)
    if "backlight-active-low" in settings and not has_backlight:
        raise Misuse("backlight-active-low needs backlight-gpio or backlight-pwm")

    purposes: dict[int, str] = {}
    for pin, purpose in panel.pins():
        if purposes.setdefault(pin, purpose) != purpose:
            movable = [name for name in (purposes[pin], purpose) if name.endswith("-gpio")]
            free = [other for other in SPARE_PINS if other not in dict(panel.pins())]
            cure = f": use {movable[0]}={free[0]}" if movable and free else ""
            raise Misuse(f"GPIO {pin} cannot serve both {purposes[pin]} and {purpose}{cure}")


def parse(overlay: str, words: Iterable[str]) -> Panel:
    """Makes a valid panel of words such as "invert" and "speed=400000", or raises Misuse."""
    settings: Settings = {}
    seen = set()
    for word in words:
        name, _, value = word.partition("=")
        kind = PARAMETERS[overlay].get(name)
        if kind is None:
            raise _unknown(overlay, name, value)
        if name in seen:
            raise Misuse(f"{name} is given twice")
        seen.add(name)
        if not (kind is SWITCH and is_off(value)):
            settings[name] = _spell(name, kind, value)
    panel = Panel(overlay, settings)
    _check_together(panel)
    return panel
