# SPDX-License-Identifier: MIT
"""Overlays, applied as the Raspberry Pi's firmware applies them.

fdtoverlay does the merging. It knows nothing of parameters (__overrides__), dormant fragments or
fragments that aim at their own overlay, so those are settled here first.
"""

from __future__ import annotations

import re
import subprocess
import tempfile
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from .paths import REPOSITORY
from .tree import Node, string

DTS = REPOSITORY / "dts"
TRUTH = {"on": True, "yes": True, "y": True, "true": True, "okay": True, "1": True,
         "off": False, "no": False, "n": False, "false": False, "disabled": False, "0": False}
ASSIGNMENT = re.compile(r"(?P<name>[^:?!={]+)(?::(?P<offset>\d+)|(?P<flag>[?!]))?"
                        r"(?:=(?P<literal>.*)|\{(?P<table>.*)\})?")


@dataclass(frozen=True, init=False)
class Overlay:
    """Overlay("st7920", "width=192", "invert") is dtoverlay=st7920,width=192,invert."""

    name: str
    parameters: tuple[str, ...]

    def __init__(self, name: str, *parameters: str) -> None:
        object.__setattr__(self, "name", name)
        object.__setattr__(self, "parameters", parameters)

    def __str__(self) -> str:
        return ",".join((self.name, *self.parameters))

    def apply(self, base: Node) -> Node:
        overlay = Node.compile((DTS / f"{self.name}-overlay.dts").read_text(), DTS)
        own_nodes = _resolve_references(overlay, base)
        overrides = overlay.take("__overrides__").properties
        for parameter in self.parameters:
            name, given, value = parameter.partition("=")
            if name not in overrides:
                raise ValueError(f"overlay {self.name} has no parameter {name}")
            for phandle, action in _actions(overrides[name]):
                if phandle:
                    _assign(own_nodes[phandle], action, value if given else "true")
                else:
                    _switch_fragments(overlay, action, value if given else "true")
        _settle_fragments(overlay, own_nodes)
        return _merge(base, overlay)


@dataclass(frozen=True)
class Source:
    """Device-tree source that amends the board, such as '&spi0 { status = "okay"; };'."""

    text: str

    def __str__(self) -> str:
        return "source"

    def apply(self, base: Node) -> Node:
        return _merge(base, Node.compile(f"/dts-v1/; /plugin/; {self.text}"))


def _merge(base: Node, overlay: Node) -> Node:
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "base").write_bytes(base.to_blob())
        Path(folder, "overlay").write_bytes(overlay.to_blob())
        subprocess.run(["fdtoverlay", "-i", "base", "-o", "merged", "overlay"], cwd=folder,
                       check=True)
        return Node.from_blob(Path(folder, "merged").read_bytes())


def _resolve_references(overlay: Node, base: Node) -> dict[int, Node]:
    """Gives every reference its final value, so that a parameter can copy it.

    Returns the overlay's nodes by the phandles that fdtoverlay will give them.
    """
    shift = max(base.by_phandle())

    def shift_local(node: Node, fixups: Node) -> None:
        for name in fixups.properties:
            for offset in fixups.numbers(name):
                old = int.from_bytes(node.properties[name][offset:offset + 4], "big")
                node.set_cell(name, offset, old + shift)
        for child in fixups.children:
            shift_local(node.at(child.name), child)

    shift_local(overlay, overlay.take("__local_fixups__"))
    fixups = overlay.take("__fixups__")
    for label in fixups.properties:
        phandle = base.at(base.at("__symbols__").strings(label)[0]).number("phandle")
        for use in fixups.strings(label):
            path, name, offset = use.split(":")
            overlay.at(path).set_cell(name, int(offset), phandle)
    overlay.take("__symbols__")
    return {phandle + shift: node for phandle, node in overlay.by_phandle().items()}


def _actions(override: bytes) -> Iterator[tuple[int, str]]:
    """Splits a parameter into its targets and actions. A cell after "name:0=" is its value."""
    while override:
        phandle = int.from_bytes(override[:4], "big")
        text, _, override = override[4:].partition(b"\0")
        action = text.decode()
        if re.fullmatch(r".*:\d+=", action):
            action += str(int.from_bytes(override[:4], "big"))
            override = override[4:]
        yield phandle, action


def _assign(node: Node, action: str, value: str) -> None:
    match = ASSIGNMENT.fullmatch(action)
    if not match:
        raise ValueError(f"unsupported override {action!r}")
    name = match["name"]
    if match["literal"] is not None:
        value = match["literal"]
    elif match["table"]:
        value = dict(entry.split("=") for entry in match["table"].split(","))[value]

    if match["flag"]:
        node.properties.pop(name, None)
        if TRUTH[value] == (match["flag"] == "?"):
            node.properties[name] = b""
    elif match["offset"]:
        if name == "reg":
            node.name = f"{node.name.partition('@')[0]}@{int(value, 0):x}"
        if name != "reg" or name in node.properties:
            cell = int(TRUTH[value]) if value in TRUTH else int(value, 0)
            node.set_cell(name, int(match["offset"]), cell)
    elif name == "status":
        node.properties[name] = string("okay" if TRUTH[value] else "disabled")
    else:
        node.properties[name] = string(value)


def _switch_fragments(overlay: Node, action: str, value: str) -> None:
    for sign, number in re.findall(r"([-+=!])(\d+)", action):
        awake = sign == "+" if sign in "+-" else TRUTH[value] == (sign == "=")
        for body in overlay.at(f"fragment@{number}").children:
            body.name = "__overlay__" if awake else "__dormant__"


def _settle_fragments(overlay: Node, own_nodes: dict[int, Node]) -> None:
    """Leaves only the fragments that are awake and aim at the base tree."""
    for fragment in list(overlay.children):
        body = fragment.child("__overlay__")
        if "target-path" in fragment.properties:
            fragment.properties.pop("target", None)
        own_target = own_nodes.get(fragment.number("target"))
        if body:
            body.properties.pop("phandle", None)
        if body and own_target:
            own_target.properties.update(body.properties)
            own_target.children += body.children
        if own_target or not body:
            overlay.children.remove(fragment)
