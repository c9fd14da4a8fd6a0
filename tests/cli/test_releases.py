# SPDX-License-Identifier: MIT
"""The library beside its releases, which are built from the repository's history."""

import os
import shutil
import subprocess
from dataclasses import dataclass
from pathlib import Path

import pytest

from drawing import written
from tool import box

REPO = Path(__file__).resolve().parents[2]
# Each release's commit, and the symbol versions that it closed.
RELEASES = {"964fa83": {"ST7920_1.0"}}

# Keeps the tests of one release together, so that it is built once.
pytestmark = pytest.mark.xdist_group("releases")


def run(*command, **options):
    return subprocess.run(command, check=True, stdout=subprocess.PIPE, **options).stdout


@dataclass
class Library:
    file: Path
    headers: Path

    def symbols(self):
        """The version of each."""
        names = run("nm", "--dynamic", "--defined-only", "--just-symbols", self.file, text=True)
        return dict(name.partition("@@")[::2] for name in names.split() if name.startswith("_Z"))

    def what_it_breaks_of(self, older):
        """abidiff's report, or nothing. Additions break nothing."""
        result = subprocess.run(
            ["abidiff", "--fail-no-debug-info", "--no-added-syms", "--no-default-suppression",
             "--headers-dir1", older.headers, "--headers-dir2", self.headers,
             older.file, self.file], capture_output=True, text=True)
        assert result.returncode & 3 == 0, result.stderr
        return result.stdout if result.returncode else ""


@dataclass
class Release:
    tree: Path
    versions: set

    def build(self, destination):
        run("cmake", "-G", "Ninja", "-S", self.tree / "userspace", "-B", self.tree / "build",
            "-DCMAKE_UNITY_BUILD=ON", "-DCMAKE_BUILD_TYPE=Debug")
        run("ninja", "-j1", "-C", self.tree / "build", "st7920")
        return Library(Path(shutil.copy(self.tree / "build/lib/libst7920.so.1", destination)),
                       shutil.copytree(self.tree / "userspace/lib/include", destination / "h"))

    def edit(self, file, old, new):
        text = (self.tree / file).read_text()
        assert old in text
        (self.tree / file).write_text(text.replace(old, new))


@pytest.fixture(scope="module", params=RELEASES)
def release(request, tmp_path_factory):
    tree = tmp_path_factory.mktemp("release")
    found = subprocess.run(["git", "-C", REPO, "archive", request.param], capture_output=True)
    assert found.returncode == 0, f"this test needs a clone that has commit {request.param}"
    run("tar", "-x", "-C", tree, input=found.stdout)
    release = Release(tree, RELEASES[request.param])
    # The tool needed packages that nothing installs any more.
    release.edit("userspace/CMakeLists.txt", "add_subdirectory(ctl)", "")
    return release


@pytest.fixture(scope="module")
def released(release, tmp_path_factory):
    return release.build(tmp_path_factory.mktemp("released"))


@pytest.fixture(scope="module")
def versioned(release, released, tmp_path_factory):
    """Linked again with today's symbol versions, which 1.0 lacked. abidiff passes over a symbol
    that has a version on one side only."""
    shutil.copy(REPO / "userspace/lib/exports.map", release.tree / "userspace/lib")
    return release.build(tmp_path_factory.mktemp("versioned"))


@pytest.fixture
def current(cmake_build):
    return Library(cmake_build / "lib/libst7920.so.1", REPO / "userspace/lib/include")


def test_abidiff_finds_no_break(current, versioned):
    assert versioned.symbols().items() <= current.symbols().items()
    assert current.what_it_breaks_of(versioned) == ""


def test_a_released_version_has_neither_gained_nor_lost_a_symbol(current, released, release):
    symbols = current.symbols()
    assert all(symbols.values())
    assert {name for name in symbols if symbols[name] in release.versions} == {*released.symbols()}


def test_a_program_built_against_the_release_runs(current, released, release, ctl, tmp_path):
    hello = tmp_path / "hello"
    # The library under test may be built with the sanitizers.
    run("g++", "-std=c++20", "-fsanitize=address,undefined", "-I", released.headers,
        release.tree / "userspace/example/hello.cpp", released.file, "-o", hello)
    environment = {**os.environ, "LD_LIBRARY_PATH": str(current.file.parent)}
    run(hello, f"sim:{ctl.file}", env=environment)
    assert ctl.glass().dots == written("Hello 世界") | box(0, 20, 128, 8)
    refusal = subprocess.run([hello, "sim:"], env=environment, capture_output=True, text=True)
    assert refusal.stderr == "hello: the device spec names no file; write sim:FILE\n"


def test_abidiff_would_find_one_more_option(versioned, release, tmp_path):
    release.edit("userspace/lib/include/st7920/text.hpp", "bool whole_map = false;",
                 "bool whole_map = false; bool planted = false;")
    assert "planted" in release.build(tmp_path).what_it_breaks_of(versioned)
