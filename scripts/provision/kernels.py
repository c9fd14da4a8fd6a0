# SPDX-License-Identifier: MIT
"""The kernels by name, and what is borrowed from them."""

import functools
from pathlib import Path

from . import cache, sources
from .archive import Archive
from .built import BuiltKernel
from .host import Error
from .kbuild import Kernel
from .stock import StockKernel

_ARM64 = Archive("bookworm", "arm64")
_ARMHF = Archive("bookworm", "armhf")
_BACKPORTS = Archive("trixie", "arm64", backports=True)

_TABLE = {
    each.name: each
    for each in (
        StockKernel("6.1", _ARM64, "arm64"),
        StockKernel("6.12", _ARM64, "6.12-arm64"),
        StockKernel("6.12-16k", _ARM64, "6.12-arm64-16k"),
        StockKernel("6.12-trixie", Archive("trixie", "arm64"), "arm64"),
        StockKernel("newest", _BACKPORTS, "arm64"),
        StockKernel("6.1-armhf", _ARMHF, "armmp"),
        StockKernel("6.12-armhf", _ARMHF, "6.12-armmp"),
        BuiltKernel("debug", sources.stable, "machine.config", "debug.config"),
        BuiltKernel("6.18", functools.partial(sources.superseded, "6.18"), "machine.config"),
    )
}

_BORROWED = (
    "scripts/checkpatch.pl", "scripts/const_structs.checkpatch", "scripts/spelling.txt",
    "drivers/input/misc/pwm-beeper.c", "drivers/input/misc/rotary_encoder.c",
    "drivers/pinctrl/pinctrl-mcp23s08.[ch]", "drivers/pinctrl/pinctrl-mcp23s08_i2c.c",
    "drivers/pwm/pwm-gpio.c",
)

KERNELS = tuple(_TABLE)
BOOTABLE = tuple(name for name, each in _TABLE.items() if each.architecture == "arm64")


def kernel(name: str) -> Kernel:
    """The kernel of that name. Nothing is fetched yet."""
    if name not in _TABLE:
        raise Error(f"no kernel '{name}': choose from {', '.join(KERNELS)}")
    return _TABLE[name]


def _borrowed() -> Path:
    """Some files of Linux 6.12's source, fetched together since that takes the whole archive."""
    def fill(folder: Path) -> None:
        sources.packaged(_ARM64, "linux-source-6.12", folder / "tree", only=_BORROWED)
        (folder / "accessories").mkdir()
        for file in list(folder.glob("tree/drivers/**/*.[ch]")):
            file.rename(folder / "accessories" / file.name)
        objects = sorted(f"{file.stem}.o" for file in folder.glob("accessories/*.c"))
        (folder / "accessories/Kbuild").write_text(f"obj-m := {' '.join(objects)}\n")

    return cache.entry("borrowed", fill, _BORROWED)


def checkpatch() -> Path:
    """checkpatch.pl of Linux 6.12, with its word lists beside it."""
    return _borrowed() / "tree/scripts/checkpatch.pl"


def accessory_drivers(name: str = "6.12") -> list[Path]:
    """The modules for a knob, a beeper and an MCP23017, for any 6.12. Debian leaves them out."""
    return kernel(name).build_module(_borrowed() / "accessories")


def mainline_driver() -> Path:
    """Linux's own st7920.ko, built for the kernel "newest"."""
    def fill(folder: Path) -> None:
        path = "drivers/gpu/drm/sitronix/st7920.c"
        sources.packaged(_BACKPORTS, "linux-source", folder / "tree", only=[path])
        (folder / "mainline").mkdir()
        (folder / "tree" / path).rename(folder / "mainline/st7920.c")
        (folder / "mainline/Kbuild").write_text("obj-m := st7920.o\n")

    newest = kernel("newest")
    (module,) = newest.build_module(cache.entry("mainline", fill, newest.release) / "mainline")
    return module
