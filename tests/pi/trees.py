# SPDX-License-Identifier: MIT
"""Device trees of the stand-in Raspberry Pi."""

from machine.overlay import Overlay, Source
from machine.paths import VM
from machine.tree import Node


def merged(*lines, source=""):
    """The board after some source and then lines such as "st7920,spi0-1"."""
    tree = Node.compile((VM / "machine/pi.dts").read_text().replace("PHANDLES", "0"))
    if source:
        tree = Source(source).apply(tree)
    for line in lines:
        tree = Overlay(*line.split(",")).apply(tree)
    return tree


def panels(tree):
    return [node for node in tree.walk() if node.text("compatible") == "sitronix,st7920"]
