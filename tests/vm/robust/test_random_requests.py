# SPDX-License-Identifier: MIT
"""Random DRM and fbdev requests, on every size of panel and at every rotation."""

import pytest

from machine import serial
from random_requests import DrmClient, FbdevClient

SIZES = ["height=64", "height=32", "width=144", "width=160", "width=192", "width=256"]
BOARDS = [serial(size, f"rotation={90 * turns}", f"bpp={16 if (number + turns) % 2 else 32}")
          for number, size in enumerate(SIZES) for turns in range(4)]


@pytest.mark.long
@pytest.mark.parametrize("board", BOARDS)
def test_each_request_is_refused_or_shows_the_right_dots(panel, dice, scaled, record_property):
    drm = DrmClient(panel, dice)
    drm.run(scaled(60))
    drm.close()
    fbdev = FbdevClient(panel, dice)
    fbdev.run(scaled(20))

    assert drm.tally["pictures"] and fbdev.tally["refused"] < scaled(20)
    record_property("random DRM and fbdev requests", scaled(60) + scaled(20))
    record_property("of those refused", drm.tally["refused"] + fbdev.tally["refused"])
