# SPDX-License-Identifier: MIT
"""make deb-module. tests/package also runs it in a Debian that has never had a C++ compiler."""

import os

from provision import host


def test_it_packages_the_module_and_the_overlays_without_the_tools_of_userspace(tmp_path):
    for name in ("g++", "c++", "cmake", "pkgconf", "dh_python3"):
        (tmp_path / name).symlink_to("/bin/false")
    host.run("make", "-C", host.REPO, "deb-module", f"BUILD={tmp_path}",
             env={"PATH": f"{tmp_path}:{os.environ['PATH']}"})
    debs = sorted(tmp_path.glob("deb/*.deb"))
    assert [deb.name.partition("_")[0] for deb in debs] == ["st7920-common", "st7920-dkms"]
    files = "".join(host.run("dpkg-deb", "--contents", deb) for deb in debs)
    for name in ("bin/st7920-overlay", "st7920.dtbo", "rules.d/72-st7920.rules", "dkms.conf",
                 "libexec/st7920/refresh-initramfs"):
        assert name in files
