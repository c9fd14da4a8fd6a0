# SPDX-License-Identifier: MIT
"""QEMU's Raspberry Pi, whose SPI and GPIO registers lead to a modelled panel."""

from .pi import Pi
from .wires import CORE_HZ, Function, LevelRead, Pins, Transfer

__all__ = ["CORE_HZ", "Function", "LevelRead", "Pi", "Pins", "Transfer"]
