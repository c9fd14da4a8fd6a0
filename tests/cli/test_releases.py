# SPDX-License-Identifier: MIT
"""Today's library, Python package and sim: files beside those of every release.

Only the latest is built, unless "make test-releases" asks for all. A library that breaks nothing of
the latest breaks nothing of those before it, since each of them passed these tests in its day. That
does not hold for stored files, sources and Python packages, so those are tried from every release.
"""

import hashlib
import json
import os
import re
import shutil
import subprocess
from pathlib import Path

import pytest

import python_interface
from drawing import written
from released import FIRST, LATEST, RELEASES, REPO, to_build
from releases import Library, Release, run
from tool import box

HERE = Path(__file__).parent


def releases(some):
    """Keeps the tests of one release together, so that it is built once."""
    return pytest.mark.parametrize("released", [
        pytest.param(each, marks=pytest.mark.xdist_group(each.commit), id=each.version)
        for each in some])


BUILT = to_build(LATEST)
every_release, every_built_release = releases(RELEASES), releases(BUILT)
# The first had neither C nor Python.
every_later_release = releases(RELEASES[1:])
every_later_built_release = releases([each for each in BUILT if each is not FIRST])


@pytest.fixture(scope="module")
def made():
    return {}


@pytest.fixture
def source(released, made, tmp_path_factory):
    if released not in made:
        made[released] = Release(released, tmp_path_factory.mktemp("release"))
    return made[released]


@pytest.fixture
def release(source, tmp_path_factory):
    """With its `library`, and that again with today's symbol versions, which the first lacked:
    abidiff passes over a symbol that has a version on one side only."""
    if not hasattr(source, "library"):
        source.library = source.build(tmp_path_factory.mktemp("released"))
        shutil.copy(REPO / "userspace/lib/exports.map", source.tree / "userspace/lib")
        source.versioned = source.build(tmp_path_factory.mktemp("versioned"))
    return source


@pytest.fixture
def current(cmake_build):
    return Library(cmake_build / "lib/libst7920.so.1", REPO / "userspace/lib/include")


def using(library, environment=os.environ):
    return {**environment, "LD_LIBRARY_PATH": str(library.file.parent)}


def test_every_function_of_the_c_header_is_exported_by_name(current):
    declared = current.c_names(r"\b(st7920_\w+)\(")
    assert declared == {name for name in current.symbols() if name.startswith("st7920_")}
    assert declared == set(re.findall(r"^ +(st7920_\S+);$",
                                      (REPO / "userspace/lib/exports.map").read_text(), re.M))


def test_no_release_is_left_out():
    """Or the latest would not stand for the others."""
    versions = re.findall(r"^st7920 \((.*)\)", (REPO / "debian/changelog").read_text(), re.M)
    never_released = {(REPO / "VERSION").read_text().strip(), "1.1.0"}
    assert [each.version for each in RELEASES if each.version not in never_released] == [
        version for version in reversed(versions) if version not in never_released]


@every_built_release
def test_abidiff_finds_no_break(current, release):
    assert release.versioned.symbols().items() <= current.symbols().items()
    assert current.what_it_breaks_of(release.versioned) == ""


@every_built_release
def test_a_released_version_has_neither_gained_nor_lost_a_symbol(current, released, release):
    symbols, then = current.symbols(), release.library.symbols()
    closed = {each.symbols for each in RELEASES[:RELEASES.index(released) + 1]}
    assert all(symbols.values())
    assert {name for name in symbols if symbols[name] in closed} == {*then}
    assert released is FIRST or then.items() <= symbols.items()


@every_release
def test_every_constant_keeps_its_value(current, source, tmp_path):
    then = Library(None, source.copy_headers(tmp_path)).constants(tmp_path)
    assert then["ST7920_IOC_SYNC"] == 0x7930
    assert then.items() <= current.constants(tmp_path).items()


@every_built_release
def test_a_program_built_against_the_release_runs(current, release, ctl, tmp_path):
    hello = release.library.link(release.tree / "userspace/example/hello.cpp", tmp_path / "hello")
    run(hello, f"sim:{ctl.file}", env=using(current))
    assert ctl.glass().dots == written("Hello 世界") | box(0, 20, 128, 8)
    refusal = subprocess.run([hello, "sim:"], env=using(current), capture_output=True, text=True)
    assert refusal.stderr == "hello: the device spec names no file; write sim:FILE\n"


def test_every_releases_examples_still_compile(current, tmp_path):
    sources = {}
    for released in RELEASES:
        folder = tmp_path / released.version
        folder.mkdir()
        released.export(folder, "userspace/example")
        sources |= {path.read_text(): path for path in folder.glob("userspace/example/*.c*")}
    assert {path.suffix for path in sources.values()} == {".c", ".cpp"}
    for path in sources.values():
        current.link(path, tmp_path / "example")


@every_later_built_release
def test_a_c_program_built_against_the_release_draws_the_same(current, release, new_panel,
                                                              tmp_path):
    gauge = release.library.link(release.tree / "userspace/example/gauge.c", tmp_path / "gauge")
    then, now = new_panel(), new_panel()
    run(gauge, f"sim:{then.file}", env=using(release.library))
    run(gauge, f"sim:{now.file}", env=using(current))
    assert now.glass() == then.glass() and now.glass().dots > written("Tank 75%")


def stored_file(released):
    return HERE / f"stored/{released.version}.sim"


def read_with(program, library, released, folder):
    """The start of the digest of all that the program finds in the release's file."""
    copy = shutil.copy(stored_file(released), folder)
    found = run(program, f"sim:{copy}", env=using(library))
    assert b"modes 1 0 2 0 1 1 1 5 1 1 3 9 2 5000\n" in found
    return hashlib.sha256(found).hexdigest()[:16]


def test_every_releases_sim_file_opens_whole(current, tmp_path):
    program = current.link(HERE / "stored_panel.cpp", tmp_path / "stored_panel")
    for released in RELEASES:
        assert read_with(program, current, released, tmp_path) == released.stored, released


@every_built_release
def test_the_stored_file_is_the_releases_own(current, released, release, tmp_path):
    program = release.library.link(HERE / "stored_panel.cpp", tmp_path / "stored_panel")
    run(program, f"sim:{tmp_path}/new.sim", "fill", env=using(release.library))
    assert (tmp_path / "new.sim").read_bytes() == stored_file(released).read_bytes()
    for library in (release.library, current):
        assert read_with(program, library, released, tmp_path) == released.stored


def with_package_of(release, library, python):
    return using(library, {**python.env, "PYTHONPATH": str(release.tree / "userspace/python")})


@every_later_release
def test_the_python_package_keeps_every_name_and_parameter(current, source, python):
    then, now = (json.loads(run(python.program, "-B", python_interface.__file__, env=environment))
                 for environment in (with_package_of(source, current, python), python.env))
    assert {"Display.text", "Display.power =", "luma.device.__init__"} <= {*then}
    assert python_interface.breaks(then, now) == []

    text = then["Display.text"]
    for changed in (text[:-1], text[1:], [*text, ["more", "KEYWORD_ONLY", text[0][2]]],
                    [*text[:-1], [*text[-1][:2], "'another default'"]]):
        assert python_interface.breaks(then, {**now, "Display.text": changed})


@every_later_release
def test_the_releases_python_example_draws_the_same(request, current, released, source, python,
                                                    new_panel):
    example = re.search(r"```python\n(.*?)```", (source.tree / "README.md").read_text(), re.S)[1]
    environments = [with_package_of(source, current, python), python.env]
    if released in BUILT:
        environments.append(
            with_package_of(source, request.getfixturevalue("release").library, python))
    pictures = set()
    for environment in environments:
        panel = new_panel()
        run(python.program, "-B", "-W", "error", "-c", example,
            env={**environment, "ST7920_DEVICE": f"sim:{panel.file}"})
        pictures.add(panel.glass())
    assert len(pictures) == 1 and pictures.pop().dots


@releases([LATEST])
def test_abidiff_would_find_one_more_member_and_a_changed_c_function(current, release, tmp_path):
    old, new = "int64_t timeout_ns", "int32_t timeout_ns"
    member = "std::vector<double> seconds;"
    with (release.edited("userspace/lib/include/st7920/display.h", old, new),
          release.edited("userspace/lib/src/c/c_objects.cpp", old, new),
          release.edited("userspace/lib/include/st7920/replay.hpp", member,
                         member + " bool planted = false;")):
        report = current.what_it_breaks_of(release.build(tmp_path))
    assert "st7920_display_wait" in report and "planted" in report
