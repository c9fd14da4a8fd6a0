# SPDX-License-Identifier: MIT
"""Fixtures for tests on the test machine. All tests share one boot, until one fails or ends it."""

import pytest

import provision
from machine import Board, Machine, Processor, serial
from machine.console import Console
from machine.paths import REPOSITORY

DEFAULT_BOARD = serial()
FAILED = pytest.StashKey[bool]()


def pytest_addoption(parser):
    parser.addoption("--kernel", default="6.12", help="the kernel that the test machine boots")


def pytest_configure(config):
    config.addinivalue_line("markers", "processor(cpus, icount): run on another kind of machine")
    config.addinivalue_line("markers", "stock_kernel: cannot be judged on the debug kernel")


def pytest_assertrepr_compare(op, left, right):
    if op == "==" and hasattr(left, "explain_difference") and type(left) is type(right):
        return left.explain_difference(right).splitlines()


def pytest_make_parametrize_id(val):
    return str(val) if isinstance(val, Board) else None


@pytest.hookimpl(tryfirst=True)
def pytest_runtest_makereport(item, call):
    if call.excinfo:
        item.stash[FAILED] = True


class SharedMachine:
    plan = running = None

    def get(self, plan):
        if plan != self.plan:
            self.discard()
        self.plan = plan
        self.running = self.running or plan[0](*plan[1:])
        return self.running

    def discard(self):
        if self.running:
            self.running.close()
        self.running = None


@pytest.fixture(scope="session")
def guest_root():
    return provision.guest_root()


@pytest.fixture(scope="session")
def all_boards(request):
    """Every Board that is a parameter of some selected test."""
    parameters = (value for item in request.session.items if hasattr(item, "callspec")
                  for value in item.callspec.params.values())
    return [DEFAULT_BOARD, *(value for value in parameters if isinstance(value, Board))]


@pytest.fixture
def boot_plan(request, all_boards, guest_root):
    """A kind of machine and its arguments. Tests in a row that agree in this share a boot."""
    marker = request.node.get_closest_marker("processor")
    processor = Processor(**marker.kwargs) if marker else Processor()
    return Machine, request.config.getoption("kernel"), all_boards, processor, guest_root


@pytest.fixture(scope="session")
def shared_machine():
    shared = SharedMachine()
    yield shared
    shared.discard()


def put_away(machine):
    """Ends what a test left running, unloads the driver and unplugs the boards."""
    Console(machine).reset()
    machine.close_handles()
    machine.stop_jobs()
    if machine.driver_is_loaded():
        # A compositor's last dma-buf can outlive it by a tick or two, and holds the module.
        if int(machine.read("/sys/module/st7920/refcnt")):
            machine.sleep(0.1)
        machine.unload_driver()
    for plugged in list(machine.plugged):
        machine.unplug(plugged)


@pytest.fixture
def machine(request, shared_machine, boot_plan):
    """A machine with nothing plugged in and no driver. The test ends with the verdict on it."""
    running = shared_machine.get(boot_plan)
    yield running
    reusable = False
    try:
        # A crash or a hang has been raised in the test, which may have expected it.
        if not running.agent.failure:
            print(running.recent_log())
            put_away(running)
            running.check()
            reusable = FAILED not in request.node.stash and not running.is_spent
    finally:
        if not reusable:
            shared_machine.discard()


@pytest.fixture
def board():
    """A 128x64 panel on SPI, unless the test has a parameter of this name."""
    return DEFAULT_BOARD


@pytest.fixture
def plugged(machine, board):
    """The board, plugged in, before any driver is loaded."""
    return machine.plug(board)


@pytest.fixture
def panel(machine, plugged):
    """The board's first panel, with the driver loaded and the chip initialised."""
    machine.load_driver()
    for each in plugged.panels:
        control = each.open_control()
        control.sync()
        control.file.close()
    return plugged.panels[0]


@pytest.fixture
def control(panel):
    return panel.open_control()


@pytest.fixture
def fb(panel):
    return panel.open_fb()


@pytest.fixture
def card(panel):
    return panel.open_card()


@pytest.fixture
def console(machine):
    return Console(machine)


@pytest.fixture
def ctl(machine):
    """Runs st7920-ctl in the guest with these shell words."""
    tool = machine.install_ctl()
    return lambda words, **options: machine.run(f"{tool} {words}", **options)


@pytest.fixture
def udevadm(machine):
    """Runs udevd for the length of a test, in a guest that has it. Returns a way to run udevadm."""
    rules = REPOSITORY / "dist/udev/72-st7920.rules"
    machine.run("mkdir -p /run/udev/rules.d\n"
                "grep -q input /etc/group || echo input:x:104: >>/etc/group")
    machine.write(f"/run/udev/rules.d/{rules.name}", rules.read_text())
    machine.run("SYSTEMD_LOG_TARGET=console /lib/systemd/systemd-udevd >/tmp/udevd.log 2>&1 &\n"
                "until [ -S /run/udev/control ]; do sleep 0.1; done")

    def run(words):
        return machine.run(f"udevadm {words}").text

    run("control --ping")
    yield run
    run("control --exit")
    machine.run("rm -rf /run/udev /dev/st7920 /dev/dri/by-path /dev/char")
    assert rules.name not in machine.read_text("/tmp/udevd.log")
