# SPDX-License-Identifier: MIT
"""Boots a kernel under QEMU, loads the module, and shows what the modelled panel shows."""

import argparse
import sys
from collections.abc import Iterator
from pathlib import Path

from PIL import Image, ImageOps  # type: ignore[import]

import provision
from machine import Failure, Machine, Panel, serial
from machine.console import Console
from machine.portrait import contact_sheet, portrait
from machine.xorg import xorg

SHELL_SESSION = r"""
    prompt() { printf '\033[1;32mvm\033[0m$ %s' "$1"; }
    exec >/dev/tty1
    for command in 'uname -sm' 'ls /dev/fb*' 'ls /dev/st*'; do
        prompt "$command"; echo; $command
    done
    prompt _
"""
MENU = "whiptail --nocancel --menu '' 10 30 3 1 Network 2 Display 3 Reboot"
DIALOG = "st7920-ctl menu --for 2 --title Printer --selected Cool Print Heat Cool Move Home Stop"
X_CLIENTS = """
    export DISPLAY=:0
    date -s 10:09
    xsetroot -solid '#000'
    xlogo -geometry 60x60+2+2 -bw 0 -fg '#fff' -bg '#000' &
    xclock -geometry 64x64+64+0 -bw 0 -padding 2 -norender -fg '#fff' -hd '#fff' -hl '#fff' \
        -bg '#000' &
"""
HEART = """\
................
................
..####....####..
.######..######.
################
###..###########
###.############
################
################
.##############.
..############..
...##########...
....########....
.....######.....
.......##.......
................
"""
TEXT = """
    set -e
    st7920-ctl glyph 0 /tmp/heart.txt
    st7920-ctl text --row 0 --align center --glyph @=0 'ST7920  @ Linux '
    st7920-ctl text --row 1 --align center '你好，世界'
    st7920-ctl text --row 2 --align center 'Zürich 21.5 °C'
    st7920-ctl text --row 3 --invert '   st7920-ctl   '
"""


def scenes(machine: Machine, panel: Panel) -> Iterator[tuple[str, str]]:
    """Puts each scene on the panel, and gives its name and caption."""
    machine.run(SHELL_SESSION)
    yield "console", "The kernel's console, through fbcon"

    machine.install_ctl()
    machine.run("st7920-ctl alert --for 2 'Backup failed' & sleep 1")
    yield "alert", "An alert, in front of that console"

    machine.sleep(2)
    Console(machine).start(DIALOG)
    machine.sleep(1)
    yield "dialog", "A menu for the knob, from st7920-ctl"

    machine.sleep(3)
    machine.run("st7920-ctl console on --font 4x6")
    Console(machine).start(MENU)
    machine.sleep(0.5)
    yield "menu", "A whiptail menu, in its usual colours and a 4x6 font"

    with Image.open(provision.photograph("camera")) as photograph:
        frame = ImageOps.fit(photograph.convert("RGB"), (panel.width, panel.height),
                             centering=(0.5, 0.15))
    panel.open_fb().draw_pixels(frame.tobytes("raw", "BGRX"))
    yield "photograph", "A photograph, written to /dev/fb0"

    with xorg(panel, "modesetting"):
        machine.run(X_CLIENTS)
        machine.sleep(2)
        yield "x", "xlogo and xclock, on Xorg's modesetting driver"

    machine.write("/tmp/heart.txt", HEART)
    machine.run(TEXT)
    yield "text", "Text and a custom glyph from st7920-ctl (a similar font stands in for the ROM)"


def run(kernel: str, folder: Path) -> None:
    folder.mkdir(parents=True, exist_ok=True)
    board = serial()
    images = []
    print("Building the test machine and booting it under QEMU...", flush=True)
    with Machine(kernel, [board]) as machine:
        (panel,) = machine.plug(board).panels
        machine.load_driver()
        print(f"Linux {machine.kernel.release} has bound st7920.ko to a modelled 128x64 panel.")
        for name, caption in scenes(machine, panel):
            glass = panel.settled()
            if not glass.dots_on():
                raise Failure(f"the glass is blank in the {name} scene")
            images.append(portrait(glass))
            images[-1].save(folder / f"{name}.png")
            print(f"\n{caption}: {folder / name}.png\n{glass.art()}", flush=True)
        sent = panel.chip.counts().chip_bytes
    contact_sheet(images).save(folder / "demo.png", optimize=True)
    print(f"\nThe model took {sent} chip bytes, with no breach of protocol or timing.")


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--kernel", default="6.12", choices=provision.BOOTABLE)
    parser.add_argument("folder", type=Path, help="where the pictures go")
    arguments = parser.parse_args()
    try:
        run(arguments.kernel, arguments.folder)
    except (Failure, provision.Error) as error:
        print(f"demo: {error}", file=sys.stderr)
        return 1
    return 0


if __name__ == "__main__":
    sys.exit(main())
