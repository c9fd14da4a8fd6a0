# SPDX-License-Identifier: MIT
"""Waiting for a program in the guest to draw."""

from lettering import lacks


def wait_for(panel, condition, log="cat /tmp/program.log", seconds=30):
    deadline = panel.guest.now_ns() + seconds * 1e9
    while not condition(glass := panel.chip.glass()):
        assert panel.guest.now_ns() < deadline, glass.art() + panel.guest.run(log).text
        panel.guest.sleep(0.2)


def wait_for_text(panel, *texts, without=(), **options):
    verdicts = {}

    def reads(glass):
        if (key := glass.packed()) not in verdicts:
            dots = {(x, y) for x in range(glass.width) for y in range(glass.height)
                    if glass.dot(x, y)}
            verdicts[key] = not lacks(dots, *texts) and lacks(dots, *without) == list(without)
        return verdicts[key]

    wait_for(panel, reads, **options)
