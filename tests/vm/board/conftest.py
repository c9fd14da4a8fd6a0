# SPDX-License-Identifier: MIT
"""Puts the emulated Raspberry Pi under the test machine's fixtures."""

import pytest

pytest.register_assert_rewrite("checks")

from raspi import Pi  # noqa: E402


def pytest_configure(config):
    config.addinivalue_line("markers", "long: left out of make test")


def boot_for(test):
    """Tests that agree in this share a boot."""
    return str(test.callspec.params["board"]), "ctl" in test.fixturenames


def pytest_collection_modifyitems(items):
    if all(item.path.parent.name == "board" for item in items):
        items.sort(key=boot_for)


class SharedPi:
    def __init__(self, kernel):
        self.kernel = kernel
        self.test = self.running = None

    def prepare_for(self, test):
        if self.test and boot_for(self.test) != boot_for(test):
            self.discard()
        self.test = test
        return self

    def get(self, processor):
        self.running = self.running or Pi(self.kernel, self.test.callspec.params["board"],
                                          whole_root="ctl" in self.test.fixturenames)
        return self.running

    def discard(self):
        if self.running:
            self.running.close()
        self.running = None


@pytest.fixture(scope="session")
def shared_pi(request):
    shared = SharedPi(request.config.getoption("kernel"))
    yield shared
    shared.discard()


@pytest.fixture
def shared_machine(request, shared_pi, board):
    return shared_pi.prepare_for(request.node)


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
