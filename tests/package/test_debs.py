# SPDX-License-Identifier: MIT
"""The packages as files, for the host and for arm64."""

import pytest

import provision
from provision import host

VERSION = (host.REPO / "VERSION").read_text().strip()
FOLDERS = {host.architecture(): provision.BUILD / "deb", "arm64": provision.BUILD / "deb/arm64"}


@pytest.fixture(params=FOLDERS)
def architecture(request):
    return request.param


@pytest.fixture
def debs(architecture):
    return sorted(FOLDERS[architecture].glob("*.deb"))


def test_there_are_five_of_this_version(debs, architecture):
    assert [deb.name for deb in debs] == [
        f"libst7920-1_{VERSION}_{architecture}.deb",
        f"libst7920-dev_{VERSION}_{architecture}.deb",
        f"python3-st7920_{VERSION}_all.deb",
        f"st7920-dkms_{VERSION}_all.deb",
        f"st7920-tools_{VERSION}_{architecture}.deb",
    ]


def test_lintian_has_no_error_or_warning(debs):
    assert debs
    host.run("lintian", "--allow-root", "--fail-on", "error,warning", *debs)


def test_none_has_a_file_on_the_boot_partition(debs):
    assert " ./boot" not in "".join(host.run("dpkg-deb", "--contents", deb) for deb in debs)


def test_the_cross_build_has_the_dependencies_of_the_native_one():
    def names(folder):
        (deb,) = folder.glob("st7920-tools_*.deb")
        field = host.run("dpkg-deb", "--field", deb, "Depends")
        return {dependency.split()[0] for dependency in field.split(",")}

    cross = names(FOLDERS["arm64"])
    assert cross == names(provision.BUILD / "deb")
    assert {"libc6", "libfreetype6", "fonts-unifont"} <= cross


def test_a_program_builds_against_the_development_package_and_runs(tmp_path):
    for deb in (provision.BUILD / "deb").glob("libst7920*.deb"):
        host.run("dpkg-deb", "--extract", deb, tmp_path)
    (description,) = tmp_path.glob("usr/lib/*/pkgconfig/*.pc")
    flags = host.run("pkgconf", "--cflags", "--libs", description,
                     env={"PKG_CONFIG_SYSROOT_DIR": str(tmp_path)})
    (example,) = (host.REPO / "userspace/example").glob("*.cpp")
    host.run("g++", "-std=c++20", example, *flags.split(), "-o", tmp_path / "example")

    panel = tmp_path / "panel"
    host.run(tmp_path / "example", env={"LD_LIBRARY_PATH": str(description.parents[1]),
                                        "ST7920_DEVICE": f"sim:{panel}"})
    assert panel.exists()
