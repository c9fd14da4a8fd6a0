# SPDX-License-Identifier: MIT
"""A guest with bash and Python, and the length of the soak."""

import pytest

import provision
from machine.faults import Faults
from machine.python import install_python


def pytest_addoption(parser):
    parser.addoption("--soak-seed", type=int, default=1, help="of every random choice")
    parser.addoption("--soak-minutes", type=float, default=1, help="of the guest's clock")
    parser.addoption("--soak-slower", type=int, default=1,
                     help="multiplies the dashboards' pause and the repair's period")


@pytest.fixture(scope="session")
def guest_root():
    return provision.guest_root("dashboard-packages")


@pytest.fixture
def faults(machine, board, plugged):
    install_python(machine)
    return Faults(machine, board, plugged)
