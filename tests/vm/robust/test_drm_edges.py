# SPDX-License-Identifier: MIT
"""The edges of DRM's modes, framebuffers and plane, among them those that IGT tries."""

import errno

import pytest

from machine import Picture
from machine.atomic import Atomic
from machine.drm import FRAME_PACKING, changed_mode
from scene import refused


@pytest.fixture
def atomic(card):
    return Atomic(card)


@pytest.fixture
def buffer(panel, card):
    buffer = card.create_buffer(128, 64)
    buffer.fill(panel.noise().xrgb8888(), 64)
    return buffer


def test_a_plane_moved_off_the_panel_no_longer_shows(panel, card, atomic, buffer):
    card.show(buffer)
    for x, glass in ((128, panel.blank()), (0, panel.noise())):
        atomic.set_plane(**atomic.whole_plane(buffer.id) | {"CRTC_X": x})
        panel.expect(glass)


def test_a_plane_can_be_set_up_while_the_output_is_off(panel, card, atomic, buffer):
    atomic.commit(**atomic.output(None), **atomic.whole_plane(buffer.id))
    assert panel.settled() == panel.blank()
    atomic.commit(**atomic.output(card.mode))
    panel.expect(panel.noise())


def test_a_plane_that_comes_back_with_damage_clips_shows_whole(panel, card, atomic, buffer):
    card.show(buffer)
    atomic.commit(FB_ID=0, CRTC_ID=0)
    panel.expect(panel.blank())
    atomic.commit(FB_ID=buffer.id, CRTC_ID=card.crtc, FB_DAMAGE_CLIPS=atomic.clips([(0, 0, 8, 8)]))
    panel.expect(panel.noise())


@pytest.mark.parametrize("width, height", [(1, 1), (64, 64), (128, 63)])
def test_a_small_framebuffer_can_be_made_but_not_shown(card, atomic, width, height):
    small = card.create_buffer(width, height)
    with refused(errno.ENOSPC):
        card.show(small)
    with refused(errno.EINVAL):
        atomic.commit(**atomic.whole_plane(small.id) | {
            "CRTC_W": width, "CRTC_H": height, "SRC_W": width << 16, "SRC_H": height << 16})


@pytest.mark.parametrize("changes", [
    {"flags": FRAME_PACKING},  # It would make the plane twice as tall as the panel.
    {"clock": 2**31 - 1},
    {"clock": 1},
    {"htotal": 32768, "vtotal": 32768, "vscan": 4},  # The product is 0 in 32 bits.
], ids=str)
def test_a_mode_that_no_such_display_has_is_refused(panel, card, atomic, changes):
    tall = card.create_buffer(128, 128)
    tall.fill(Picture.noise(128, 128).xrgb8888(), 128)
    card.mode = changed_mode(card.mode, **changes)
    with refused(errno.EINVAL):
        card.show(tall)
    with refused(errno.EINVAL):
        atomic.commit(**atomic.output(card.mode))
    assert panel.settled() == panel.blank()
