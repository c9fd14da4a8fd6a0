# SPDX-License-Identifier: MIT
"""Puts the emulated Raspberry Pi under the test machine's fixtures."""

import pytest

pytest.register_assert_rewrite("checks")

from raspi import Pi  # noqa: E402


def pytest_configure(config):
    config.addinivalue_line("markers", "long: left out of make test")


def pytest_collection_modifyitems(items):
    """Brings together the tests that can share a boot."""
    if all(item.path.parent.name == "board" for item in items):
        items.sort(key=lambda test: (str(test.callspec.params["board"]),
                                     "ctl" in test.fixturenames))


@pytest.fixture
def boot_plan(request, board):
    return Pi, request.config.getoption("kernel"), board, "ctl" in request.fixturenames


@pytest.fixture
def plugged(machine, board, plugged):
    if "keep-cs" in str(board):
        machine.excuse("GPIO handle specifies active low - ignored")
    return plugged


@pytest.fixture
def fb(machine, panel, fb):
    """A 32-bit kernel has the pitch at another place in its answer to the ioctl."""
    (stride,) = machine.glob(f"{panel.device()}/graphics/fb*/stride")
    fb.pitch = int(machine.read_text(stride))
    return fb
