# SPDX-License-Identifier: MIT
"""What `make install-tools` installs, and the example program built against that."""

import os
import re
import subprocess
from pathlib import Path

from drawing import written
from tool import Tool, box

REPO = Path(__file__).resolve().parents[2]
EXAMPLE = REPO / "userspace/example"
# The library under test may be built with these.
SANITIZERS = "-fsanitize=address,undefined"


def run(*command, **environment):
    return subprocess.run(command, env={**os.environ, "MAKEFLAGS": "", **environment}, check=True,
                          stdout=subprocess.PIPE, text=True).stdout


def test_install_use_and_uninstall(cmake_build, new_panel, python, tmp_path):
    stage = tmp_path / "stage"
    prefix = stage / "opt/lcd"
    run("cmake", "--install", cmake_build, "--prefix", "/opt/lcd", DESTDIR=str(stage))

    ctl = Tool(prefix / "bin/st7920-ctl", tmp_path / "panel.sim")
    ctl("text", "Hi")
    assert ctl.glass().dots == written("Hi")
    for what, file in [("man", "man/man1/st7920-ctl.1"),
                       ("bash-completion", "bash-completion/completions/st7920-ctl")]:
        assert (prefix / "share" / file).read_text() == ctl("generate", what)

    symbols = run("nm", "--dynamic", "--defined-only", "--demangle", "--just-symbols",
                  prefix / "lib/libst7920.so.1").splitlines()
    headers = "".join(path.read_text() for path in (prefix / "include/st7920").glob("*.hpp"))
    public = {*re.findall(r"class ST7920_API (\w+)", headers),
              *re.findall(r"(?<!define )(?<!class )ST7920_API [^(]*?(\w+)\(", headers)}
    public |= {*re.findall(r"(st7920_\w+)\(", (prefix / "include/st7920/display.h").read_text())}
    # A template's name follows the type of its result.
    exported = {re.search(r"(?:st7920::|^(?=st7920_))(\w+)\b(?! st7920::)", symbol)[1]
                for symbol in symbols if not symbol.startswith("ST7920_")}
    assert exported == public

    flags = run("pkg-config", "--cflags", "--libs", "st7920",
                PKG_CONFIG_PATH=str(prefix / "lib/pkgconfig")).split()
    run("g++", "-std=c++20", "-Wall", "-Wextra", "-Werror", SANITIZERS, EXAMPLE / "hello.cpp",
        *flags, f"-Wl,-rpath,{prefix}/lib", "-o", tmp_path / "hello")
    run("cmake", "-S", EXAMPLE, "-B", tmp_path / "cmake", f"-DCMAKE_PREFIX_PATH={prefix}",
        LDFLAGS=SANITIZERS)
    run("cmake", "--build", tmp_path / "cmake")
    for hello in (tmp_path / "hello", tmp_path / "cmake/hello"):
        panel = new_panel()
        run(hello, f"sim:{panel.file}")
        assert panel.glass().dots == written("Hello 世界") | box(0, 20, 128, 8)

    run("gcc", "-std=c99", "-Wall", "-Wextra", "-Wpedantic", "-Werror", SANITIZERS,
        EXAMPLE / "gauge.c", *flags, f"-Wl,-rpath,{prefix}/lib", "-o", tmp_path / "gauge")
    run(tmp_path / "gauge", f"sim:{ctl.file}")
    assert ctl.glass().dots == (written("Tank 75%") | box(0, 20, 104, 10) - box(1, 21, 102, 8)
                                | box(2, 22, 75, 6))

    run("make", "-C", REPO, "install-python", f"DESTDIR={stage}", "PREFIX=/opt/lcd")
    (python.env["PYTHONPATH"],) = map(str, prefix.glob("lib/python3*/dist-packages"))
    assert python.run("print(st7920.Display().width)") == "128\n"

    run("make", "-C", REPO, "uninstall-tools", f"DESTDIR={stage}", "PREFIX=/opt/lcd")
    assert [path for path in stage.rglob("*") if not path.is_dir()] == []
