# SPDX-License-Identifier: MIT
"""Tests that take `release` run for each release that `make test-packages` has built for."""

import pytest

from bootstrap import RELEASES


@pytest.fixture(scope="module", params=RELEASES)
def release(request):
    return request.param


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    """Tests that share a system or a clone go to one worker. The longest system goes first."""
    for item in items:
        if "system" in item.fixturenames:
            item.add_marker(pytest.mark.xdist_group(item.callspec.params["release"]))
        elif "clone" in item.fixturenames:
            item.add_marker(pytest.mark.xdist_group("clone"))
    items.sort(key=lambda item: item.path.name != "test_upgrade.py")
