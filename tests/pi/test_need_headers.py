# SPDX-License-Identifier: MIT
"""What the build advises on a 32-bit system with a 64-bit kernel"""

import os
import subprocess
from pathlib import Path

import pytest

SCRIPT = Path(__file__).resolve().parents[2] / "scripts/need-headers"


@pytest.mark.parametrize("release, advised", [("bookworm", True), ("trixie", False), ("", False)])
def test_a_32_bit_kernel_is_advised_only_where_a_pi_4_has_one(tmp_path, release, advised):
    for name, answer in [("uname", "aarch64"), ("getconf", "32")]:
        (tmp_path / name).write_text(f"#!/bin/sh\necho {answer}\n")
        (tmp_path / name).chmod(0o755)
    (tmp_path / "os-release").write_text(f"ID=raspbian\nVERSION_CODENAME={release}\n")
    result = subprocess.run([SCRIPT, tmp_path, "6.12.1+rpt-rpi-v8"], capture_output=True, text=True,
                            env={"PATH": f"{tmp_path}:{os.environ['PATH']}",
                                 "OS_RELEASE": tmp_path / "os-release"})
    assert result.returncode == 1 and "Use a 64-bit system" in result.stderr
    assert ("arm_64bit=0" in result.stderr) == advised
