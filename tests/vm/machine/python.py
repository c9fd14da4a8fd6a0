# SPDX-License-Identifier: MIT
"""The Python package and its library, for a guest whose root has python-packages."""

import provision

from .machine import Machine
from .paths import REPOSITORY

PACKAGE = "/usr/lib/python3/dist-packages/st7920"


def install_python(machine: Machine) -> None:
    build = provision.build_userspace("st7920", libgpiod=machine.oldest_libgpiod())
    machine.run(f"mkdir -p {PACKAGE}")
    for file in (build / "lib/libst7920.so.1",
                 *(REPOSITORY / "userspace/python/st7920").glob("*.py")):
        machine.write(f"{PACKAGE}/{file.name}", file.read_bytes())
