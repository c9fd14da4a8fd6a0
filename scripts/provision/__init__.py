# SPDX-License-Identifier: MIT
"""Kernels, a userland and cross-builds for packaging, lint and tests, all from Debian's packages.

Each thing is fetched when first asked for and then kept in CACHE, so a warm run needs no
network. Remove a folder there to get what the archive holds today. Builds go under BUILD.
"""

from .guest import busybox, guest_root, photograph
from .host import BUILD, CACHE, Error
from .kbuild import Kernel
from .kernels import BOOTABLE, KERNELS, checkpatch, kernel, mainline_driver
from .pi import bare_root, pi_emulator
from .userspace import build_ctl, build_program, build_userspace, sysroot

__all__ = [
    "BOOTABLE",
    "BUILD",
    "CACHE",
    "KERNELS",
    "Error",
    "Kernel",
    "bare_root",
    "build_ctl",
    "build_program",
    "build_userspace",
    "busybox",
    "checkpatch",
    "guest_root",
    "kernel",
    "mainline_driver",
    "photograph",
    "pi_emulator",
    "sysroot",
]
