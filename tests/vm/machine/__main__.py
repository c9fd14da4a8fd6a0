# SPDX-License-Identifier: MIT
"""Boots the test machine, runs shell commands, and shows the glass after each.

    python3 -m machine -k 6.1 -o st7920,width=192 'echo Hello > /dev/st7920-0'
"""

import argparse
import sys
from contextlib import ExitStack

import provision

from . import Board, Controllers, Failure, Machine, Overlay


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="python3 -m machine", description=__doc__,
                                     formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("-k", "--kernel", default="6.12", choices=provision.BOOTABLE)
    parser.add_argument("-o", "--overlay", action="append", metavar="NAME[,PARAMETER]...",
                        help="as after dtoverlay= (default: st7920); may be repeated")
    parser.add_argument("-s", "--set", action="append", default=[], metavar="NAME=NUMBER",
                        help=f"for the controllers: {', '.join(vars(Controllers()))}")
    parser.add_argument("-t", "--trace", action="store_true", help="list every chip byte")
    parser.add_argument("commands", nargs="*", metavar="COMMAND")
    return parser.parse_args()


def show(machine: Machine, command: str, trace: bool) -> None:
    """With no command, loads the driver."""
    panels = machine.plugged[0].panels
    logged = len(machine.log())
    with ExitStack() as stack:
        recordings = [stack.enter_context(panel.chip.record()) for panel in panels]
        if command:
            result = machine.run(command, check=False)
            print(f"$ {command}\n{result.text}{result.stderr}[status {result.status}]")
        else:
            machine.load_driver()
        machine.sleep(0.5)
    print(*machine.log()[logged:], sep="\n")
    for panel, recording in zip(panels, recordings):
        for step in recording.steps if trace else ():
            print(f"{step.time_ns / 1e6:14.4f} ms  {step.value:02x}  {step.meaning}")
        print(f"{panel.chip.glass().art()}\n{len(recording.steps)} chip bytes")


def main() -> int:
    arguments = parse_arguments()
    settings = (setting.split("=") for setting in arguments.set)
    board = Board(*(Overlay(*line.split(",")) for line in arguments.overlay or ["st7920"]),
                  controllers=Controllers(**{name: int(value) for name, value in settings}))
    try:
        with Machine(arguments.kernel, [board]) as machine:
            machine.plug(board)
            if any("st7920-ctl" in command for command in arguments.commands):
                machine.install_ctl()
            for command in ("", *arguments.commands):
                show(machine, command, arguments.trace)
    except (Failure, provision.Error) as error:
        print(error, file=sys.stderr)
        return 1
    return 0


if __name__ == "__main__":
    sys.exit(main())
