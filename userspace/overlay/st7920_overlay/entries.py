# SPDX-License-Identifier: MIT
"""Finds, adds and removes the lines of config.txt that describe panels."""

import re
from dataclasses import dataclass

from . import Failure
from .config import LINE_LIMIT, PORTABLE_LINE_LIMIT, Config, Line, Section
from .models import Model, may_read
from .panel import PARAMETERS, SERIAL, SWITCH, Panel, is_off, settings_of


@dataclass(frozen=True)
class Entry:
    """A dtoverlay line of ours, and the dtparam lines that continue it."""

    head: Line
    continuations: list[Line]
    panel: Panel

    @property
    def filters(self) -> str:
        return "".join(f"[{name}]" for name in self.head.section) or "[all]"

    @property
    def cut_lines(self) -> list[Line]:
        return [line for line in (self.head, *self.continuations) if line.length > LINE_LIMIT]


def _belongs(overlay: str, word: str) -> bool:
    return word.partition("=")[0] in PARAMETERS[overlay]


def _read_entry(head: Line, following: list[Line]) -> Entry:
    overlay, words = head.overlay
    continuations = []
    for line in Config.scope(following):
        ours = [word for word in line.words if _belongs(overlay, word)]
        if ours and line.section == head.section:
            continuations.append(line)
            words += ours
    settings = {name: value for name, value in settings_of(words).items()
                if not (PARAMETERS[overlay].get(name) is SWITCH and is_off(value))}
    return Entry(head, continuations, Panel(overlay, settings))


def find(config: Config) -> list[Entry]:
    """Every panel in the order of loading, except those parked under [none]."""
    return [_read_entry(line, config.lines[at + 1:]) for at, line in enumerate(config.lines)
            if line.is_overlay and line.overlay[0] in PARAMETERS and "none" not in line.section]


def near_misses(config: Config) -> list[str]:
    """Tells of each line that is meant for a panel, but that the firmware does not take for one."""
    return [f"{line.quoted} loads no panel: write it as dtoverlay={name[1].lower()},"
            " with no quotes, and with a comma before each parameter"
            for line in config.lines
            if "none" not in line.section
            and not (line.is_overlay and line.overlay[0] in PARAMETERS)
            and (line.is_overlay or line.is_parameter or "overlay" in line.key)
            and (name := re.match(r"\W*(st7920(-parallel|-mcp23017)?)(?![\w-])", line.value, re.I))]


def _spell(panel: Panel) -> list[str]:
    lines = [f"dtoverlay={panel.overlay}"]
    for word in panel.words():
        if len(f"{lines[-1]},{word}") <= PORTABLE_LINE_LIMIT:
            lines[-1] += f",{word}"
        else:
            lines.append(f"dtparam={word}")
    return lines


def _replace(config: Config, entry: Entry, texts: list[str]) -> None:
    config.replace(entry.head, texts)
    for line in entry.continuations:
        others = [word for word in line.words if not _belongs(entry.panel.overlay, word)]
        config.replace(line, [f"dtparam={','.join(others)}"] if others else [])


def _check_beside(panel: Panel, other: Entry) -> None:
    """Refuses a panel that cannot be loaded together with another entry."""
    theirs = other.panel
    if theirs.bus == panel.bus:
        raise Failure(f"{other.head.place} has a panel on {panel.bus} under {other.filters}:"
                      f" name that --section, or run 'st7920-overlay disable {panel.bus}' first")
    cure = f"choose another, or run 'st7920-overlay disable {theirs.bus}' first"
    label = panel.settings.get("label")
    if label and label == theirs.settings.get("label"):
        raise Failure(f"the panel at {other.head.place} has the label {label}: {cure}")
    taken = dict(theirs.pins())
    for pin, purpose in panel.pins():
        if pin in taken:
            raise Failure(f"the panel at {other.head.place} uses GPIO {pin} ({purpose}): {cure}")


def _bus_overlay(config: Config, panel: Panel, section: Section,
                 models: list[Model]) -> tuple[Line | None, bool]:
    """The last stock overlay, such as spi1-2cs, that may set up the bus; and if the panel needs it.

    One that only some boots read is needed only if it moves the panel's chip select.
    """
    number = int(panel.chip_select[-1])
    last = None
    for line in reversed(config.lines):
        match = line.is_overlay and re.match(f"{panel.bus}-([0-9])cs", line.value)
        if match and line.section in ((), section):
            # spi0-0cs leaves device 0, for a chip select that is tied high.
            if number >= max(int(match[1]), 1):
                raise Failure(f"{line.place} gives {panel.bus} too few chip selects for"
                              f" {panel.chip_select}: change or remove that line")
            return last or line, True
        if match and may_read(models, line.section, section):
            if f"cs{number}_pin" in settings_of(line.overlay[1]):
                return last or line, True
            last = last or line
    return last, False


def enable(config: Config, panel: Panel, section: Section, models: list[Model]) -> None:
    """Makes this the one panel on its bus in that section, for those models."""
    bus_overlay, is_needed = _bus_overlay(config, panel, section, models)
    preamble = []
    if panel.bus in ("spi0", "spi1"):
        if is_needed:
            panel = Panel(panel.overlay, panel.settings | {"keep-cs": ""})
    elif panel.overlay == SERIAL and not is_needed:
        preamble = [f"dtoverlay={panel.bus}-{int(panel.chip_select[-1]) + 1}cs"]

    earlier = []
    for entry in find(config):
        if (entry.panel.bus, entry.head.section) == (panel.bus, section):
            earlier.append(entry)
        elif entry.head.section in ((), section) or not section:
            _check_beside(panel, entry)

    for entry in earlier:
        _replace(config, entry, [])
    # Loaded after the panel, the bus's overlay would give the chip select back to spidev.
    if bus_overlay:
        later = config.lines[config.lines.index(bus_overlay):]
        earlier = [entry for entry in earlier if entry.head in later]
    if earlier and (earlier[0].head.path == config.own_file
                    or not config.says_not_to_edit(earlier[0].head.path)):
        _replace(config, earlier[0], preamble + _spell(panel))
    else:
        config.append(section, preamble + _spell(panel))


def disable(config: Config, entry: Entry) -> None:
    """Removes a panel, and its section if that holds nothing else."""
    _replace(config, entry, [])
    own_file = {line.index: line for line in config.lines if line.path == entry.head.path}
    opening = own_file.get(entry.head.index - 1)
    closing = own_file.get(entry.head.index + len(entry.continuations) + 1)
    only_ours = all(_belongs(entry.panel.overlay, word)
                    for line in entry.continuations for word in line.words)
    if (opening and opening.key == "[" and not opening.is_all and not opening.section
            and closing and closing.is_all and only_ours):
        config.replace(opening, [])
        config.replace(closing, [])
