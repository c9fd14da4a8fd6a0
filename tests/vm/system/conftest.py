# SPDX-License-Identifier: MIT
"""A guest with Debian's udev, systemd and Python, and the files of dist/ installed."""

import pytest

import provision


@pytest.fixture(scope="session")
def guest_root():
    return provision.guest_root("system-packages")
