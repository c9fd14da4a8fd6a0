# SPDX-License-Identifier: MIT
"""Fetch or build something for the test machine, and print where it is."""

import argparse
import sys
from collections.abc import Callable
from pathlib import Path

from . import (KERNELS, Error, build_ctl, checkpatch, guest_root, kernel, mainline_driver,
               sysroot)

_PATHS: dict[str, Callable[[], Path]] = {
    "checkpatch": checkpatch,
    "guest": guest_root,
    "mainline": mainline_driver,
    "sysroot": sysroot,
}


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(prog="python3 -m provision", description=__doc__)
    commands = parser.add_subparsers(dest="command", required=True)

    module = commands.add_parser("module", help="st7920.ko; any warning is an error")
    module.add_argument("--sparse", action="store_true", help="check it with sparse too")
    module.add_argument("--source", type=Path, metavar="DIR", help="another Kbuild folder")
    module.add_argument("kernels", nargs="+", choices=KERNELS)

    for name, text in (("image", "a kernel's image"), ("headers", "a kernel's build folder")):
        commands.add_parser(name, help=text).add_argument("kernel", choices=KERNELS)

    ctl = commands.add_parser("ctl", help="st7920-ctl for the guest")
    ctl.add_argument("--libgpiod", type=int, choices=(1, 2), default=1)

    for name, function in _PATHS.items():
        commands.add_parser(name, help=function.__doc__)
    return parser


def _run(options: argparse.Namespace) -> None:
    if options.command == "module":
        for target in map(kernel, options.kernels):
            if options.source:
                print(*target.build_module(options.source, options.sparse), sep="\n", flush=True)
            else:
                print(target.build_driver(options.sparse), flush=True)
    elif options.command == "image":
        print(kernel(options.kernel).image)
    elif options.command == "headers":
        print(kernel(options.kernel).headers)
    elif options.command == "ctl":
        print(build_ctl(options.libgpiod))
    else:
        print(_PATHS[options.command]())


if __name__ == "__main__":
    try:
        _run(_parser().parse_args())
    except Error as error:
        sys.exit(f"provision: {error}")
    except KeyboardInterrupt:
        sys.exit(130)
