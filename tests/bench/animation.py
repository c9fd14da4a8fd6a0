# SPDX-License-Identifier: MIT
"""A client that writes random frames faster than the wire can take them."""

import itertools
from collections.abc import Callable
from dataclasses import dataclass, field
from random import Random

from machine import Panel, Picture, abi

from latency import SEED, WINDOW_SECONDS
from meter import Cost, metered

FRAMES_A_SECOND = 60
SECONDS = 2
LOOKS_A_FRAME = 16
TEXT_EVERY_NS = (100_000_000, 150_000_000)


@dataclass
class Animation:
    cost: Cost = field(default_factory=Cost)
    frames_shown: int = 0
    ages_ns: list[int] = field(default_factory=list)  # of the oldest row, at each look
    text_ns: list[int] = field(default_factory=list)
    right: bool = True
    breaches: list[str] = field(default_factory=list)


class Player:
    def __init__(self, panel: Panel) -> None:
        self.panel = panel
        self.frames = [panel.noise(seed) for seed in range(1 + FRAMES_A_SECOND * SECONDS)]
        self.written_ns: list[int] = []
        self._pixels = [frame.xrgb8888() for frame in self.frames]
        self._fb = panel.open_fb()

    def play(self, look: Callable[[], None], looks_a_frame: int) -> None:
        guest = self.panel.guest
        self._fb.draw_pixels(self._pixels[0])
        guest.sleep(WINDOW_SECONDS)
        start_ns = guest.now_ns()
        self.written_ns = [start_ns]
        ticks = itertools.count(1)
        for pixels in self._pixels[1:]:
            self._fb.draw_pixels(pixels)
            self.written_ns.append(guest.agent.last.began_ns)
            for tick in itertools.islice(ticks, looks_a_frame):
                due_ns = start_ns + tick * 1e9 / FRAMES_A_SECOND / looks_a_frame
                guest.sleep(max(0, due_ns - guest.now_ns()) / 1e9)
                look()


def animate(panel: Panel, with_text: bool) -> Animation:
    """Looking and text cost the guest time, so each has a run of its own."""
    player = Player(panel)
    result = Animation()
    with metered(panel) as result.cost:
        player.play(lambda: None, 1)
    _watch_frames(player, result)
    panel.guest.sleep(WINDOW_SECONDS)
    result.right &= panel.chip.glass() == player.frames[-1]
    if with_text:
        _time_text(player, result)
    result.breaches = panel.chip.take_breaches()
    panel.guest.close_handles()
    return result


def _watch_frames(player: Player, result: Animation) -> None:
    panel = player.panel
    frame_of = {(y, row): number for number, frame in enumerate(player.frames)
                for y, row in enumerate(frame.rows)}
    rows_seen: list[set[int]] = [set() for _ in player.frames]

    def look() -> None:
        glass: Picture = panel.chip.glass()
        # A row that is being written belongs to no frame.
        shown = {y: frame_of[y, row] for y, row in enumerate(glass.rows) if (y, row) in frame_of}
        result.right &= len(shown) >= panel.height - 2
        for y, number in shown.items():
            rows_seen[number].add(y)
        if shown:
            result.ages_ns.append(panel.guest.now_ns() - player.written_ns[min(shown.values())])

    player.play(look, LOOKS_A_FRAME)
    result.frames_shown = sum(len(rows) == panel.height for rows in rows_seen[1:])


def _time_text(player: Player, result: Animation) -> None:
    """A clock in the corner: once a digit is on the glass, the next one follows a little later."""
    panel = player.panel
    control = panel.open_control()
    random = Random(SEED)
    digits = itertools.cycle(b"0123456789")
    awaited: int | None = None
    set_ns = 0

    def look() -> None:
        nonlocal awaited, set_ns
        now_ns = panel.guest.now_ns()
        if awaited is not None:
            if panel.chip.ram().ddram[0][0] >> 8 == awaited:
                result.text_ns.append(now_ns - set_ns)
                awaited, set_ns = None, set_ns + random.randrange(*TEXT_EVERY_NS)
        elif len(player.written_ns) > 2 and now_ns >= set_ns:
            awaited, set_ns = next(digits), now_ns
            control.set_text(0, 0, bytes([awaited]))

    for row in range(4):
        control.set_text(row, 0, b" " * 16)
    control.set_modes(planes=abi.PLANE_FRAMEBUFFER | abi.PLANE_TEXT)
    player.play(look, LOOKS_A_FRAME)
    control.sync()
    digit = control.text(0, 0, 1).decode()
    result.right &= panel.chip.glass() == player.frames[-1] ^ panel.text(digit)
    control.set_modes(planes=abi.PLANE_FRAMEBUFFER)
