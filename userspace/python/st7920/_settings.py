# SPDX-License-Identifier: MIT
"""A panel's description, modes and status, as attributes."""

import dataclasses
import errno
from collections.abc import Collection
from enum import IntEnum
from typing import TYPE_CHECKING, Any, Generic, Literal, SupportsFloat, TypeVar, cast, get_args

from ._connection import Connection
from ._library import Error, choice, misuse, whole, wholes
from ._warnings import warn

Power = Literal["on", "blank", "standby", "sleep"]
Cursor = Literal["off", "underline", "blink", "both"]
Timing = Literal["datasheet", "standard", "fast", "custom"]
Plane = Literal["text", "framebuffer", "canvas"]
Member = TypeVar("Member")

# What other displays let a program set, and how that is done here
_ELSEWHERE = {"rotation": "give it to Display(), or to the overlay",
              "rotate": "give rotation to Display(), or to the overlay",
              "invert": "give it to text(), image() or show()",
              "contrast": "turn the screw on the panel",
              "font": "give it to text()"}


class Property(IntEnum):
    """enum st7920_property"""

    WIDTH, HEIGHT, ROTATION, ROM, BUS, FEATURES, HAS_KNOB, HAS_BEEPER = range(8)
    POWER, BACKLIGHT, PLANES, CURSOR, CURSOR_ROW, CURSOR_COLUMN = range(100, 106)
    SHIFT, SCROLL, REVERSE, REPAIR_MS, TIMING, BRIGHTNESS = range(106, 112)
    BLANKED, PENDING, ERROR, FRAMES, BYTES, TRANSFERS, ERRORS, REPAIRS = range(200, 208)


@dataclasses.dataclass(frozen=True)
class Status:
    """`error` is the errno of the latest update, or 0. The numbers after it are counters."""

    blanked: bool
    pending: bool
    error: int
    frames: int
    bytes: int
    transfers: int
    errors: int
    repairs: int


class SetOf(property, Generic[Member]):
    """A property that gives a set, and takes any collection."""

    if TYPE_CHECKING:
        def __get__(self, instance: Any, owner: type | None = None) -> set[Member]: ...
        def __set__(self, instance: Any, value: Collection[Member]) -> None: ...


class Settings:
    """A mode that is set takes effect at once, or with the next show() if drawing is waiting."""

    width: int
    height: int
    size: tuple[int, int]
    columns: int
    rows: int
    spec: str

    def __init__(self, connection: Connection) -> None:
        self._connection = connection
        width, height = self._get(Property.WIDTH), self._get(Property.HEIGHT)
        vars(self).update(width=width, height=height, size=(width, height), columns=width // 8,
                          rows=height // 16, spec=connection.spec.decode(errors="replace"))

    # A type checker would take it as leave to set anything.
    if not TYPE_CHECKING:
        def __setattr__(self, name, value):
            super().__setattr__(name, value)
            if not name.startswith("_") and not hasattr(type(self), name):
                self._warn_of_no_effect(
                    name, _ELSEWHERE.get(name, "the manual's python.md lists the modes"))

    def _warn_of_no_effect(self, name: str, why: str) -> None:
        # A program's own class may have attributes of any name.
        if type(self).__module__.startswith(f"{__package__}."):
            warn(f"setting {name} has no effect on the display; {why}")

    def _get(self, which: Property) -> int:
        return int(self._connection.read("get", which))

    def _set(self, **values: int) -> None:
        self._connection.set({Property[name.upper()]: whole(value)
                              for name, value in values.items()})

    def status(self) -> Status:
        blanked, pending, *counts = (self._get(Property[field.name.upper()])
                                     for field in dataclasses.fields(Status))
        return Status(bool(blanked), bool(pending), *counts)

    @property
    def power(self) -> Power:
        return cast(Power, get_args(Power)[self._get(Property.POWER)])

    @power.setter
    def power(self, value: Power) -> None:
        self._set(power=choice(value, get_args(Power)))

    @property
    def backlight(self) -> bool:
        return bool(self._get(Property.BACKLIGHT))

    @backlight.setter
    def backlight(self, value: bool | Literal["on", "off"]) -> None:
        is_off = isinstance(value, str) and value.strip().lower() in ("off", "no", "false", "0")
        self._set(backlight=bool(value) and not is_off)

    @property
    def brightness(self) -> int:
        """Of the backlight, in percent. 0 is off, and any other switches it on."""
        return cast(int, vars(self)["brightness"] if "brightness" in vars(self)
                    else self._get(Property.BRIGHTNESS))

    @brightness.setter
    def brightness(self, value: float) -> None:
        # Until this had an effect it took anything and kept it, which released programs rely on.
        vars(self)["brightness"] = value
        try:
            if not hasattr(self, "_connection") or not isinstance(value, SupportsFloat):
                raise misuse(f"{value!r} is not a number")
            self._set(brightness=1 if 0 < value < 1 else whole(value))
            del vars(self)["brightness"]
        except Error as error:
            if error.errno not in (errno.EINVAL, errno.EOPNOTSUPP):
                raise
            self._warn_of_no_effect("brightness", str(error))

    def _get_planes(self) -> set[Plane]:
        bits = self._get(Property.PLANES)
        return {plane for bit, plane in enumerate(get_args(Plane)) if bits >> bit & 1}

    def _set_planes(self, value: Collection[Plane]) -> None:
        self._set(planes=sum({1 << choice(plane, get_args(Plane)) for plane in value}))

    planes: SetOf[Plane] = SetOf(_get_planes, _set_planes)

    @property
    def cursor(self) -> Cursor:
        return cast(Cursor, get_args(Cursor)[self._get(Property.CURSOR)])

    @cursor.setter
    def cursor(self, value: Cursor) -> None:
        self._set(cursor=choice(value, get_args(Cursor)))

    @property
    def cursor_position(self) -> tuple[int, int]:
        """Its row and column."""
        return self._get(Property.CURSOR_ROW), self._get(Property.CURSOR_COLUMN)

    @cursor_position.setter
    def cursor_position(self, value: tuple[int, int]) -> None:
        row, column = wholes(value, "row, column")
        self._set(cursor_row=row, cursor_column=column)

    @property
    def shift(self) -> int:
        """Steps of 16 dots to the left."""
        return self._get(Property.SHIFT)

    @shift.setter
    def shift(self, value: int) -> None:
        self._set(shift=value)

    @property
    def scroll(self) -> int:
        """Dots up, into the hidden rows."""
        return self._get(Property.SCROLL)

    @scroll.setter
    def scroll(self, value: int) -> None:
        self._set(scroll=value)

    def _get_reverse(self) -> set[int]:
        """Which of the chip's four lines are inverted."""
        bits = self._get(Property.REVERSE)
        return {line for line in range(4) if bits >> line & 1}

    def _set_reverse(self, value: Collection[int]) -> None:
        if not set(value) <= set(range(4)):
            raise misuse("there is no such line to reverse", "use lines 0 to 3")
        self._set(reverse=sum({1 << line for line in value}))

    reverse: SetOf[int] = SetOf(_get_reverse, _set_reverse)

    @property
    def repair_ms(self) -> int:
        """The period of the background repair, or 0 for none."""
        return self._get(Property.REPAIR_MS)

    @repair_ms.setter
    def repair_ms(self, value: int) -> None:
        self._set(repair_ms=value)

    @property
    def timing(self) -> Timing:
        return cast(Timing, get_args(Timing)[self._get(Property.TIMING)])

    @timing.setter
    def timing(self, value: Timing) -> None:
        self._set(timing=choice(value, get_args(Timing)[:-1]))
