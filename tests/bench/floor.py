# SPDX-License-Identifier: MIT
"""The least time in which a 128x64 panel can take a change, worked out without the driver.

Each chip byte costs the gap that the timing profile demands before it, and nothing else costs
anything.
"""

from machine import Picture, Timing

LINE_WORDS = 16


def run_ns(timing: Timing, address_bytes: int, words: int) -> int:
    """An address, and the words that follow it."""
    return 2 * timing.switch_ns + (address_bytes + 2 * words - 2) * timing.byte_ns


def text_cell_ns(timing: Timing) -> int:
    return run_ns(timing, address_bytes=1, words=1)


def graphics_ns(timing: Timing, before: Picture, after: Picture) -> int:
    rows = (before ^ after).rows
    # A line of the chip's memory is a row of the upper half, then one of the lower.
    return sum(_line_ns(timing, upper << 128 | lower) for upper, lower in zip(rows[:32], rows[32:]))


def _line_ns(timing: Timing, changed_dots: int) -> int:
    words = [x for x in range(LINE_WORDS) if changed_dots >> 16 * x & 0xffff]
    if not words:
        return 0
    # Each stretch between changed words is sent again or skipped, whichever is quicker.
    stretches = [after - word - 1 for word, after in zip(words, words[1:])]
    skip_ns = run_ns(timing, address_bytes=2, words=0)
    return run_ns(timing, address_bytes=2, words=len(words)) + sum(
        min(skip_ns, 2 * stretch * timing.byte_ns) for stretch in stretches)
