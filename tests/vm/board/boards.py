# SPDX-License-Identifier: MIT
"""Overlays, each with the wiring that the manual gives for it. Every one costs a boot."""

import pytest

from machine import TIMINGS, Board, Overlay, Wiring

CE0, CE1, RESET = 8, 7, 25
PARALLEL = {"enable": 27, "rs": 26, "timing": TIMINGS["datasheet"]}


def on_spi0(*overlays, cs=CE0, **wiring):
    return Board(*overlays, panels=[Wiring(spi_bus=0, cs=cs, **wiring)])


def long(board):
    return pytest.param(board, marks=pytest.mark.long)


SERIAL = on_spi0(Overlay("st7920", f"reset-gpio={RESET}"), reset=RESET)
FOUR_BIT = Board(Overlay("st7920-parallel"), panels=[Wiring(data=(22, 23, 24, 25), **PARALLEL)])
EIGHT_BIT = Board(Overlay("st7920-parallel", "8bit"),
                  panels=[Wiring(data=(4, 5, 6, 16, 22, 23, 24, 25), **PARALLEL)])

SERIAL_BOARDS = [
    SERIAL,
    long(on_spi0(Overlay("st7920", "spi0-1", "timing=fast"), cs=CE1, timing=TIMINGS["fast"])),
    long(on_spi0(Overlay("st7920", "keep-cs", "width=192"), width=192, height=32)),
]
PARALLEL_BOARDS = [FOUR_BIT, long(EIGHT_BIT)]
