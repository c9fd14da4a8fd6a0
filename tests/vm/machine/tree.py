# SPDX-License-Identifier: MIT
"""Device trees as plain objects that can be edited."""

from __future__ import annotations

import struct
import subprocess
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path

import libfdt  # type: ignore[import]


def cells(*values: int) -> bytes:
    return struct.pack(f">{len(values)}I", *values)


def string(text: str) -> bytes:
    return text.encode() + b"\0"


@dataclass(eq=False)
class Node:
    name: str
    properties: dict[str, bytes] = field(default_factory=dict)
    children: list[Node] = field(default_factory=list)

    @staticmethod
    def compile(source: str, include: Path = Path()) -> Node:
        command = ["dtc", "-q", "-@", "-I", "dts", "-O", "dtb", "-i", str(include)]
        return Node.from_blob(subprocess.check_output(command, input=source.encode()))

    @staticmethod
    def from_blob(blob: bytes) -> Node:
        fdt = libfdt.FdtRo(blob)

        def read(offset: int) -> Node:
            node = Node(fdt.get_name(offset))
            at = fdt.first_property_offset(offset, libfdt.QUIET_NOTFOUND)
            while at >= 0:
                value = fdt.get_property_by_offset(at)
                node.properties[value.name] = bytes(value)
                at = fdt.next_property_offset(at, libfdt.QUIET_NOTFOUND)
            at = fdt.first_subnode(offset, libfdt.QUIET_NOTFOUND)
            while at >= 0:
                node.children.append(read(at))
                at = fdt.next_subnode(at, libfdt.QUIET_NOTFOUND)
            return node

        return read(0)

    def to_blob(self) -> bytes:
        fdt = libfdt.FdtSw()
        fdt.finish_reservemap()

        def write(node: Node) -> None:
            with fdt.add_node(node.name):
                for name, value in node.properties.items():
                    fdt.property(name, value)
                for child in node.children:
                    write(child)

        write(self)
        return bytes(fdt.as_fdt().as_bytearray())

    def child(self, name: str) -> Node | None:
        return next((child for child in self.children if child.name == name), None)

    def at(self, path: str) -> Node:
        node = self
        for name in filter(None, path.split("/")):
            node = {child.name: child for child in node.children}[name]
        return node

    def take(self, name: str) -> Node:
        """Removes a child and returns it, or returns an empty node if there is none."""
        child = self.child(name) or Node(name)
        self.children = [other for other in self.children if other is not child]
        return child

    def walk(self) -> Iterator[Node]:
        yield self
        for child in self.children:
            yield from child.walk()

    def by_phandle(self) -> dict[int, Node]:
        return {node.number("phandle"): node for node in self.walk() if node.number("phandle")}

    def numbers(self, name: str) -> tuple[int, ...]:
        value = self.properties.get(name, b"")
        return struct.unpack(f">{len(value) // 4}I", value)

    def number(self, name: str, default: int = 0) -> int:
        return (*self.numbers(name), default)[0]

    def strings(self, name: str) -> list[str]:
        return self.properties.get(name, b"").decode().split("\0")[:-1]

    def text(self, name: str, default: str = "") -> str:
        return (*self.strings(name), default)[0]

    def set_cell(self, name: str, offset: int, value: int) -> None:
        """Sets the cell at a byte offset, making the property or extending it with zeros."""
        old = self.properties.get(name, b"").ljust(offset, b"\0")
        self.properties[name] = old[:offset] + cells(value) + old[offset + 4:]
