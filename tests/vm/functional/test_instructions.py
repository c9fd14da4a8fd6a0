# SPDX-License-Identifier: MIT
"""Every row of Documentation/instructions.md, by its command and by its ioctl."""

import re
from collections.abc import Callable
from dataclasses import dataclass, field

import pytest

from machine import Board, Picture, abi, parallel, serial, unifont
from machine.paths import REPOSITORY

TABLE = {cells[0]: cells[1:4] for line in (REPOSITORY / "Documentation/instructions.md").open()
         if "`" in line and line.startswith("|")
         for cells in [[cell.strip() for cell in line.split("|")[1:]]]}

PLAIN = serial("reset-gpio=20", "revision=c2")
READABLE = parallel("8bit", "rw-gpio=17")
HEART = Picture.noise(16, 16)
# Each case starts from this, with the canvas on and the cursor at row 1, column 4.
START = unifont.write(Picture.blank(128, 64), 0, 0, "Hello")
UNDERLINE = ~Picture.blank(16, 1)
ODD_ROWS = Picture.from_dots(128, 64, lambda x, y: y // 16 % 2 == 1)


@dataclass
class Case:
    request: str
    argument: object
    glass: Picture = START
    modes: dict = field(default_factory=dict)
    holds: Callable | None = None
    before: dict = field(default_factory=dict)
    answer: tuple = ()  # as the ioctl returns it, and as the command prints it
    board: Board = PLAIN


def modes(**values):
    return "SET_MODES", abi.Modes.of(**values)


def scrolled(dots):
    return Picture.blank(128, 64).paste(START.crop(0, dots, 128, 32 - dots), 0, 0)


CASES = {
    "Clear": Case("RESET", 0, holds=lambda chip: chip.counts().resets == 2),
    "Home": Case(*modes(shift=0), modes={"shift": 0, "address": 0}, before={"shift": 3}),
    "Entry Mode": Case(*modes(entry=abi.ENTRY_DECREMENT | abi.ENTRY_SHIFT),
                       modes={"increment": False, "shift_on_write": True}),
    "Display Control": Case(*modes(cursor=abi.CURSOR_UNDERLINE | abi.CURSOR_BLINK),
                            START.paste(UNDERLINE, 32, 31), {"cursor": True, "blink": True}),
    "Move Cursor": Case(*modes(row=1, column=6), START.paste(UNDERLINE, 48, 31), {"address": 0x13},
                        before={"cursor": abi.CURSOR_UNDERLINE}),
    "Shift Display": Case(*modes(shift=2), modes={"shift": 2}, glass=unifont.write(
        unifont.write(Picture.blank(128, 64), 0, 0, "o"), 2, 12, "Hell")),
    "Function Set": Case("REFRESH", 0, modes={"eight_bit": True}),
    "Set CGRAM Address": Case("SET_GLYPH", abi.Glyph(1, rows=HEART.rows),
                              holds=lambda chip: chip.ram().cgram[1] == list(HEART.rows)),
    "Set DDRAM Address": Case("SET_TEXT", abi.Text.of(2, 0, b"Hi"),
                              unifont.write(START, 2, 0, "Hi")),
    "Read Busy Flag and Address": Case(
        "READ_ADDRESS", bytearray(4), START.paste(UNDERLINE, 32, 31), board=READABLE,
        before={"cursor": abi.CURSOR_UNDERLINE}, answer=(b"\x12\0\0\0", "0x12")),
    "Write RAM": Case("SET_TEXT", abi.Text.of(3, 0, b"\xd6\xd0"), unifont.write(START, 3, 0, "中")),
    "Read RAM": Case("READ_RAM", abi.RamLine(abi.RAM_DDRAM, 0), board=READABLE,
                     answer=(b"eHll o", "4865 6c6c 6f20")),
    "Standby": Case(*modes(power=abi.POWER_STANDBY), Picture.blank(128, 64), {"standby": True}),
    "Scroll Select": Case(*modes(scroll=16), scrolled(16), {"scroll_select": True}),
    "Reverse": Case(*modes(reverse=2), START ^ ODD_ROWS, {"reversed": 2}),
    "Sleep": Case(*modes(power=abi.POWER_SLEEP), Picture.blank(128, 64), {"sleep": True}),
    "Extended Function Set": Case(*modes(planes=abi.PLANE_TEXT), modes={"graphics": False}),
    "Set Scroll Address": Case(*modes(scroll=5), scrolled(5), {"scroll": 5}),
    "Set ICON RAM Address": Case("SET_ICONS", abi.Icons((0, 0, 0, 0x8001)),
                                 holds=lambda chip: chip.icons() == [0, 0, 0, 0x8001] + [0] * 11),
    "Set GDRAM Address": Case("SET_PIXELS", abi.Pixels.of(HEART, 32, 40),
                              START.paste(HEART, 32, 40)),
}
EVERY_CASE = pytest.mark.parametrize("name, board", [(n, case.board) for n, case in CASES.items()],
                                     ids=list(CASES))


def quoted(cell):
    return cell.split("`")[1]


def carry_out(panel, control, name, action):
    """Sets the scene, acts, and checks the traffic and the chip. Returns what the action did."""
    case, code = CASES[name], TABLE[name][0]
    control.set_text(0, 0, b"Hello")
    control.set_modes(planes=abi.PLANE_TEXT | abi.PLANE_CANVAS, row=1, column=4, repair_ms=0,
                      **case.before)
    control.sync()
    before = panel.chip.counts()
    with panel.chip.record() as recording:
        result = action()
        control.sync()

    if code.startswith("RS"):
        counter = {"RS = 0, R/W = 1": "status_reads", "RS = 1, R/W = 0": "data_writes",
                   "RS = 1, R/W = 1": "data_reads"}[code]
        assert getattr(panel.chip.counts() - before, counter) > 0
    else:
        bits = re.sub("[^01]", ".", quoted(code))
        assert [step for step in recording.steps if re.fullmatch(bits, f"{step.value:08b}")
                and step.meaning.startswith(name.removeprefix("Extended "))]
    assert panel.chip.glass() == case.glass
    assert {mode: getattr(panel.chip.modes(), mode) for mode in case.modes} == case.modes
    assert case.holds is None or case.holds(panel.chip)
    return result


def test_every_row_has_a_case():
    assert list(TABLE) == list(CASES)


@EVERY_CASE
def test_by_command(machine, panel, control, ctl, name):
    machine.write("/heart.pbm", HEART.pbm())
    result = carry_out(panel, control, name, lambda: ctl(quoted(TABLE[name][1])))
    if CASES[name].answer:
        assert CASES[name].answer[1] in result.text


@EVERY_CASE
def test_by_ioctl(panel, control, name):
    case = CASES[name]
    assert case.request == quoted(TABLE[name][2])
    carry_out(panel, control, name,
              lambda: control.file.ioctl(getattr(abi, case.request), case.argument))
    if case.answer:
        assert case.answer[0] in bytes(case.argument)
