# SPDX-License-Identifier: MIT
"""Releases, built from the repository's history, and what a library offers to programs."""

import contextlib
import re
import shutil
import subprocess
from dataclasses import dataclass
from pathlib import Path

# The header may say that it is newer, and its guards have no value.
NOT_A_CONSTANT = {"ST7920_ABI_VERSION", "ST7920_DISPLAY_H"}


def run(*command, **options):
    return subprocess.run(command, check=True, stdout=subprocess.PIPE, **options).stdout


@dataclass
class Library:
    file: Path
    headers: Path

    def symbols(self):
        """The version of each function and object, of C and of C++."""
        lines = run("nm", "--dynamic", "--defined-only", self.file, text=True).splitlines()
        return dict(name.partition("@@")[::2] for _, kind, name in map(str.split, lines)
                    if kind != "A")

    def what_it_breaks_of(self, older):
        """abidiff's report, or nothing. Additions break nothing."""
        result = subprocess.run(
            ["abidiff", "--fail-no-debug-info", "--no-added-syms", "--no-default-suppression",
             "--headers-dir1", older.headers, "--headers-dir2", self.headers,
             older.file, self.file], capture_output=True, text=True)
        assert result.returncode & 3 == 0, result.stderr
        return result.stdout if result.returncode else ""

    def c_headers(self):
        return "".join(f"#include <st7920/{path.name}>\n" for path in self.headers.glob("*/*.h"))

    def c_names(self, pattern):
        """What matches in the C headers, outside their comments."""
        source = run("gcc", "-E", "-dD", "-P", "-I", self.headers, "-", input=self.c_headers(),
                     text=True)
        return set(re.findall(pattern, source))

    def constants(self, folder):
        """The value of each macro and enumerator, most of which abidiff cannot see."""
        names = sorted(self.c_names(r"\bST7920_\w+") - NOT_A_CONSTANT)
        body = "".join(f'printf("%lld\\n", (long long)({name}));' for name in names)
        run("gcc", "-I", self.headers, "-x", "c", "-", "-o", folder / "constants", text=True,
            input=f"#include <stdio.h>\n{self.c_headers()}int main(void) {{ {body} }}")
        return dict(zip(names, map(int, run(folder / "constants").split()), strict=True))

    def link(self, source, program):
        """The library under test may be built with the sanitizers, so programs are too."""
        compiler = ["gcc"] if source.suffix == ".c" else ["g++", "-std=c++20"]
        run(*compiler, "-fsanitize=address,undefined", "-I", self.headers, source, self.file,
            "-o", program)
        return program


class Release:
    def __init__(self, released, tree):
        self.tree = tree
        released.export(tree)
        # The first release's tool needs packages that nothing installs any more.
        self.edit("userspace/CMakeLists.txt", "add_subdirectory(ctl)", "")
        # What saves memory on a Pi takes over half as long again.
        top = tree / "userspace/CMakeLists.txt"
        rules = re.sub(r".*ggc-min.*", "", top.read_text())
        top.write_text(re.sub(r"SIZE \d\)", "SIZE 24)", rules))

    def build(self, destination):
        run("cmake", "-G", "Ninja", "-S", self.tree / "userspace", "-B", self.tree / "build",
            "-DCMAKE_UNITY_BUILD=ON", "-DCMAKE_BUILD_TYPE=Debug")
        run("ninja", "-j1", "-C", self.tree / "build", "st7920")
        return Library(Path(shutil.copy(self.tree / "build/lib/libst7920.so.1", destination)),
                       self.copy_headers(destination))

    def copy_headers(self, destination):
        headers = shutil.copytree(self.tree / "userspace/lib/include", destination / "include")
        shutil.copy(self.tree / "drivers/st7920/uapi/st7920.h", headers / "st7920")
        return headers

    def edit(self, file, old, new):
        text = (self.tree / file).read_text()
        assert old in text
        (self.tree / file).write_text(text.replace(old, new))

    @contextlib.contextmanager
    def edited(self, file, old, new):
        self.edit(file, old, new)
        yield
        self.edit(file, new, old)
