# SPDX-License-Identifier: MIT
"""Kernels built from Debian's source, with only what the test machine needs."""

import functools
from collections.abc import Callable
from pathlib import Path

from . import cache
from .host import HERE, JOBS, Error, need_packages, run, say
from .kbuild import Kernel


class BuiltKernel(Kernel):
    """tinyconfig, plus the configuration fragments of those names beside this file."""

    def __init__(self, name: str, source: Callable[[], Path], *fragments: str) -> None:
        super().__init__(name)
        self._source = source
        self._fragments = fragments

    @property
    def image(self) -> Path:
        return self.headers / "arch/arm64/boot/Image"

    @functools.cached_property
    def headers(self) -> Path:
        return cache.entry(f"kernel-{self.name}", self._compile, self._settings(), resume=True)

    @property
    def module_tree(self) -> Path:
        return self.headers

    def _settings(self) -> list[str]:
        lines = (line for f in self._fragments for line in (HERE / f).read_text().splitlines())
        return [line for line in lines if line.startswith(("CONFIG_", "# CONFIG_"))]

    def _compile(self, output: Path) -> None:
        need_packages("kernel-build")
        make = functools.partial(
            run, "make", "-s", "-C", self._source(), f"O={output}", *self.make_variables()
        )
        config, configured = output / ".config", output / ".configured"
        if not configured.exists():
            make("tinyconfig")
            config.write_text(config.read_text() + "\n".join(self._settings()) + "\n")
            make("olddefconfig")
            # Kconfig drops in silence what it cannot honour, which could be a checker.
            actual = config.read_text().splitlines()
            lost = [s for s in self._settings() if s.startswith("CONFIG_") and s not in actual]
            if lost:
                raise Error(f"kernel {self.name} cannot be configured with {', '.join(lost)}")
            configured.touch()
        say(f"compiling kernel {self.name}, which takes some minutes, once")
        make(f"-j{JOBS}", "Image", "modules")
