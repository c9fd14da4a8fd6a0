# SPDX-License-Identifier: MIT
"""Reads config.txt as the firmware does, and changes single lines of it."""

import codecs
import os
import re
from dataclasses import dataclass
from pathlib import Path

from . import Failure

# The firmware drops the rest of a longer line; older firmware stops at 78.
LINE_LIMIT = 98
PORTABLE_LINE_LIMIT = 78

_SIZE_LIMIT = 1 << 20
_INCLUDE_LIMIT = 100

# The filters in force, without their brackets. Empty under [all].
Section = tuple[str, ...]


@dataclass(frozen=True)
class Line:
    """A line that is neither blank nor a comment. A filter has the key "[" and its name."""

    path: Path
    index: int
    length: int
    section: Section  # in force before the line
    key: str
    value: str

    @property
    def place(self) -> str:
        return f"{self.path}:{self.index + 1}"

    @property
    def is_all(self) -> bool:
        return (self.key, self.value) == ("[", "all")


def _after_filter(section: Section, name: str) -> Section:
    """Filters of one type replace each other, and those of different types add up."""
    def type_of(name: str) -> str:
        if re.match("(pi|cm)[0-9]|board-type=", name):
            return "model"
        return "serial" if name.startswith("0x") else re.split("[=&<>:]", name)[0]

    if name == "all":
        return ()
    return (*(other for other in section if type_of(other) != type_of(name)), name)


class _File:
    """Text that keeps its byte-order mark, line endings and encoding through an edit."""

    def __init__(self, path: Path):
        with path.open("rb") as stream:
            data = stream.read(_SIZE_LIMIT + 1)
        if len(data) > _SIZE_LIMIT:
            raise Failure(f"{path} is over 1 MiB, too large to be a config.txt")
        if b"\0" in data:
            raise Failure(f"{path} is UTF-16 or not text, and the firmware cannot read it:"
                          " save it as UTF-8")
        self._mark = codecs.BOM_UTF8 if data.startswith(codecs.BOM_UTF8) else b""
        self.lines = data[len(self._mark):].splitlines(keepends=True)
        ending = re.search(b"\r\n|\r|\n", data)
        self._ending = ending[0] if ending else b"\n"
        self.replaced: dict[int, list[str]] = {}
        self.appended: list[str] = []

    def _encode(self, texts: list[str]) -> list[bytes]:
        return [text.encode("latin-1") + self._ending for text in texts]

    def render(self) -> bytes:
        lines: list[bytes] = []
        for index, line in enumerate(self.lines):
            lines += self._encode(self.replaced[index]) if index in self.replaced else [line]
        if self.appended and lines and not lines[-1].endswith((b"\n", b"\r")):
            lines[-1] += self._ending
        return self._mark + b"".join(lines + self._encode(self.appended))


class Config:
    """config.txt with the files that it includes. Edits stay in memory."""

    def __init__(self, path: Path):
        self.path = path
        self.lines: list[Line] = []
        self._files: dict[Path, _File] = {}
        self._includes = 0
        self._read(path, ())

    def _read(self, path: Path, section: Section) -> Section:
        for index, raw in enumerate(self._files.setdefault(path, _File(path)).lines):
            text = raw.strip().decode("latin-1")
            length = len(raw.rstrip())
            if match := re.match(r"\[([^\]]*)\]", text):
                name = match[1].strip().lower()
                self.lines.append(Line(path, index, length, section, "[", name))
                section = _after_filter(section, name)
            elif match := re.match(r"(\w+)[ \t]*[= \t][ \t]*([^#]*)", text):
                line = Line(path, index, length, section, match[1].lower(), match[2].rstrip())
                self.lines.append(line)
                if line.key == "include":
                    section = self._include(line)
        return section

    def _include(self, line: Line) -> Section:
        self._includes += 1
        if self._includes > _INCLUDE_LIMIT:
            raise Failure(f"{line.place}: more than {_INCLUDE_LIMIT} includes;"
                          " does a file include itself?")
        path = self.beside(line.value)
        return self._read(path, line.section) if path.is_file() else line.section

    def beside(self, name: str) -> Path:
        """The file that a name in config.txt means. Its root is the boot partition."""
        return self.path.parent / os.path.normpath(
            "/" + os.fsdecode(name.encode("latin-1"))).lstrip("/")

    def setting(self, key: str, section: Section, default: str) -> str:
        values = [line.value for line in self.lines
                  if line.key == key and line.section in ((), section)]
        return values[-1] if values else default

    def replace(self, line: Line, texts: list[str]) -> None:
        self._files[line.path].replaced[line.index] = texts

    def append(self, section: Section, texts: list[str]) -> None:
        """Adds lines for exactly that section, and leaves the end of the file unfiltered."""
        if section:
            texts = [*(f"[{name}]" for name in section), *texts, "[all]"]
        # An included file may end in a filter, if not today then after its next edit.
        switches = [line for line in self.lines
                    if line.path == self.path and line.key in ("[", "include")]
        if switches and not switches[-1].is_all:
            texts = ["[all]", *texts]
        self._files[self.path].appended += texts

    def edited(self) -> dict[Path, bytes]:
        """The new contents of each file that was edited."""
        return {path: file.render() for path, file in self._files.items()
                if file.replaced or file.appended}
