# SPDX-License-Identifier: MIT
"""The random DRM requests find an overrun that is put into the module on purpose."""

import shutil

import pytest

from machine import Crash, Failure
from provision.host import REPO
from random_requests import DrmClient

# Without both of these, a stereo mode makes the conversion write past its array.
GUARDS = {"kms.c": ("drm_mode_is_stereo(mode)", "false"),
          "core/convert.c": ("to.y = st7920_min(to.y, st7920_view_height(geo));", "")}


@pytest.fixture
def unguarded(machine, tmp_path):
    tree = tmp_path / "unguarded"
    shutil.copytree(REPO / "drivers", tree / "drivers")
    for name in ("Kbuild", "VERSION"):
        shutil.copy(REPO / name, tree)
    for name, (guard, without) in GUARDS.items():
        source = tree / "drivers/st7920" / name
        assert guard in source.read_text()
        source.write_text(source.read_text().replace(guard, without))
    return machine.kernel.build_module(tree)[0]


def test_random_requests_find_it(machine, plugged, unguarded, dice):
    machine.load_driver(unguarded)
    with pytest.raises(Failure, match="st7920_convert"):
        client = DrmClient(plugged.panels[0], dice)
        for _ in range(1500):
            try:
                client.run(1)
            finally:
                machine.check()
    # The kernel's memory is spoilt, if it still runs.
    with pytest.raises(Crash):
        machine.power_off()
