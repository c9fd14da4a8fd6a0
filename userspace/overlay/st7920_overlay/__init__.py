# SPDX-License-Identifier: MIT
"""The parts of st7920-overlay. This is not a public interface."""


class Failure(Exception):
    """The request cannot be carried out; the message says why."""

    status = 1


class Misuse(Failure):
    """The request is wrong whatever the state of the machine."""

    status = 2
