# SPDX-License-Identifier: MIT
"""Seeds, the size of each run, and the counts that are printed at the end."""

import collections
import random

import pytest


def pytest_addoption(parser):
    parser.addoption("--seed", type=int, default=1, help="of every random choice")
    parser.addoption("--effort", type=float, default=1, help="multiplies the length of each run")


def pytest_configure(config):
    config.addinivalue_line("markers", "long: by default, run on one kernel only")


def pytest_ignore_collect(collection_path, config):
    return collection_path.name == "debug" and config.getoption("kernel") != "debug" or None


def pytest_terminal_summary(terminalreporter):
    totals = collections.Counter()
    for report in terminalreporter.getreports("passed"):
        for name, value in report.user_properties:
            totals[name] = max(totals[name], value) if "slowest" in name else totals[name] + value
    for name, total in totals.items():
        terminalreporter.write_line(f"{total:>9,} {name}")


@pytest.fixture
def dice(request):
    """Each test has its own sequence, so it does the same when it is run alone."""
    return random.Random(f"{request.config.getoption('seed')} {request.node.name}")


@pytest.fixture
def scaled(request):
    return lambda count: max(1, round(count * request.config.getoption("effort")))
