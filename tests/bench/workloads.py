# SPDX-License-Identifier: MIT
"""What clients do. A workload sets the panel up, then gives one update after another."""

import os
import string
from collections.abc import Callable, Generator, Iterator
from contextlib import AbstractContextManager, contextmanager, nullcontext
from dataclasses import dataclass
from functools import partial
from random import Random

from PIL import Image, ImageDraw  # type: ignore[import]

import provision
from machine import Panel, Picture, abi
from machine.console import Console
from machine.xorg import xorg

import floor
from xclient import XClient

CHARACTERS = string.ascii_letters + string.digits
COLUMNS, ROWS, FONT_SIZE = 16, 8, 8
SHOW_CURSOR = "\033[?25h"
CURSOR_BLINK = "/sys/class/graphics/fbcon/cursor_blink"
TOOL = "ST7920_DEVICE=spidev:$(echo /dev/spidev*.0) exec st7920-ctl"
SETTLE_SECONDS = 0.3


@dataclass(frozen=True)
class Update:
    call: Callable[[], object]  # exactly one request to the guest
    glass: Picture  # what it should lead to
    floor_ns: int


Updates = Generator[Update, None, None]


@dataclass(frozen=True)
class Workload:
    name: str
    updates: Callable[[Panel, Random], Updates]
    surroundings: Callable[[Panel], AbstractContextManager[object]] = nullcontext


class Drawing:
    """Follows what the glass should show, since the floor depends on what was there before."""

    def __init__(self, panel: Panel, picture: Picture) -> None:
        self.picture = picture
        self._timing = panel.chip.wiring.timing
        panel.guest.sleep(SETTLE_SECONDS)

    def update(self, picture: Picture, call: Callable[[], object]) -> Update:
        floor_ns = floor.graphics_ns(self._timing, self.picture, picture)
        self.picture = picture
        return Update(call, picture, floor_ns)


Change = Callable[[Picture, Random], Picture]


def noise(picture: Picture, random: Random) -> Picture:
    return Picture.noise(picture.width, picture.height, random.getrandbits(32))


def invert_cell(picture: Picture, random: Random) -> Picture:
    x, y = random.randrange(0, picture.width, 8), random.randrange(0, picture.height, 16)
    return picture.paste(~picture.crop(x, y, 8, 16), x, y)


def flip_dot(picture: Picture, random: Random) -> Picture:
    return picture.flip_dot(random.randrange(picture.width), random.randrange(picture.height))


def keep(picture: Picture, random: Random) -> Picture:
    return picture


def nothing(panel: Panel, random: Random) -> Updates:
    drawing = Drawing(panel, panel.settled())
    while True:
        yield drawing.update(drawing.picture, partial(panel.guest.sleep, 0))


def whole_frames(change: Change, panel: Panel, random: Random) -> Updates:
    fb = panel.open_fb()
    fb.draw(panel.noise())
    drawing = Drawing(panel, panel.noise())
    while True:
        picture = change(drawing.picture, random)
        yield drawing.update(picture, partial(fb.draw, picture))


def coloured_rows() -> Image.Image:
    large = Image.new("RGB", (192, 96))
    for row, ground in enumerate(("#202428", "#2196f3", "#303030", "#b03020")):
        large.paste(ground, (0, 24 * row, 192, 24 * row + 24))
        ImageDraw.Draw(large).text((6, 24 * row + 6), "Temperature 21.5, fan at 48%", "white")
    return large


def colour_frames(panel: Panel, random: Random, photograph: bool = False) -> Updates:
    """Only the conversion costs, since no dot changes. It is done whole all the same."""
    large = Image.open(provision.photograph("chelsea")) if photograph else coloured_rows()
    frame = large.convert("RGB").resize((128, 64), Image.BOX).tobytes("raw", "BGRX")
    fb = panel.open_fb()
    fb.draw_pixels(frame)
    drawing = Drawing(panel, panel.settled())
    while True:
        yield drawing.update(drawing.picture, partial(fb.draw_pixels, frame))


def pixels(panel: Panel, random: Random, mapped: bool = False) -> Updates:
    fb = panel.open_fb()
    write = fb.map().write if mapped else fb.file.write
    fb.draw(panel.noise())
    drawing = Drawing(panel, panel.noise())
    while True:
        x, y = random.randrange(panel.width), random.randrange(panel.height)
        picture = drawing.picture.flip_dot(x, y)
        pixel = picture.crop(x, y, 1, 1).xrgb8888()
        yield drawing.update(picture, partial(write, pixel, fb.offset(x, y)))


def text_cells(panel: Panel, random: Random) -> Updates:
    control = panel.open_control()
    rows = [[" "] * 16 for _ in range(4)]
    for row in range(4):
        control.set_text(row, 0, b" " * 16)
    control.set_modes(planes=abi.PLANE_TEXT)
    control.sync()
    try:
        while True:
            row, column = random.randrange(4), random.randrange(16)
            rows[row][column] = random.choice(CHARACTERS.replace(rows[row][column], ""))
            yield Update(partial(control.set_text, row, column, rows[row][column].encode()),
                         panel.text("\n".join(map("".join, rows))),
                         floor.text_cell_ns(panel.chip.wiring.timing))
    finally:
        control.set_modes(planes=abi.PLANE_FRAMEBUFFER)


def console_output(first: str, more: Callable[[str, Random], str], panel: Panel,
                   random: Random) -> Updates:
    """Writes `first`, then each time what `more` makes of the text so far."""
    console = Console(panel.guest)

    def glass(text: str) -> Picture:
        lines = text.split("\n")[-ROWS:]
        picture = console.render(panel.blank(), "\n".join(lines))
        cursor = len(lines[-1]) * FONT_SIZE, len(lines) * FONT_SIZE - 1
        return picture.paste(~Picture.blank(FONT_SIZE, 1), *cursor)

    text = first
    console.reset()
    # The cursor stays on, which is its costlier phase, so that no blink is charged to an update.
    panel.guest.write(CURSOR_BLINK, 0)
    console.write(SHOW_CURSOR + text)
    drawing = Drawing(panel, glass(text))
    try:
        while True:
            addition = more(text, random)
            text += addition
            yield drawing.update(glass(text), partial(console.write, addition))
    finally:
        console.reset()


def a_character(text: str, random: Random) -> str:
    return "\n" if len(text) % COLUMNS == COLUMNS - 1 else random.choice(CHARACTERS)


def a_line(text: str, random: Random) -> str:
    return "".join(random.choices(CHARACTERS, k=random.randrange(4, COLUMNS))) + "\n"


def x_images(panel: Panel, random: Random) -> Updates:
    client = XClient(panel.guest)
    client.draw(panel.noise(), 0, 0)
    drawing = Drawing(panel, panel.noise())
    while True:
        image = Picture.noise(32, 16, random.getrandbits(32))
        x, y = random.randrange(panel.width - 32), random.randrange(panel.height - 16)
        yield drawing.update(drawing.picture.paste(image, x, y), partial(client.draw, image, x, y))


def image_commands(panel: Panel, random: Random) -> Updates:
    panel.guest.write("/tmp/frame.pbm", panel.noise().pbm())
    panel.guest.run(f"{TOOL} image /tmp/frame.pbm")
    drawing = Drawing(panel, panel.noise())
    while True:
        picture = noise(drawing.picture, random)
        panel.guest.write("/tmp/frame.pbm", picture.pbm())
        yield drawing.update(picture, partial(panel.guest.run, f"{TOOL} image /tmp/frame.pbm"))


@contextmanager
def video_player(panel: Panel) -> Iterator[None]:
    panel.guest.run("rm -f /tmp/video && mkfifo /tmp/video")
    panel.guest.run(f"({TOOL} image --raw 128x64 --pix-fmt monow - <>/tmp/video) & "
                    "echo $! >/tmp/player.pid")
    yield
    panel.guest.run("kill $(cat /tmp/player.pid)")


def piped_frames(change: Change, panel: Panel, random: Random) -> Updates:
    pipe = panel.guest.open("/tmp/video", os.O_WRONLY)
    pipe.write(panel.noise().packed())
    drawing = Drawing(panel, panel.noise())
    while True:
        picture = change(drawing.picture, random)
        yield drawing.update(picture, partial(pipe.write, picture.packed()))


NOTHING = Workload("Nothing: the harness alone", nothing)
FRAME = Workload("Full random frame", partial(whole_frames, noise))
PIXEL = Workload("One pixel by write()", pixels)
CHARACTER = Workload("One console character", partial(console_output, "", a_character))
CELL = Workload("Whole frame, one cell changed", partial(whole_frames, invert_cell))
MAPPED_PIXEL = Workload("One pixel by mmap", partial(pixels, mapped=True))
TEXT_CELL = Workload("One text cell by ioctl", text_cells)
UNCHANGED = Workload("Unchanged frame", partial(whole_frames, keep))
COLOURS = Workload("Unchanged frame in colour", colour_frames)
PHOTOGRAPH = Workload("Unchanged photograph", partial(colour_frames, photograph=True))
SCROLL = Workload("Console scrolls by a line",
                  partial(console_output, "".join(f"{n} lines\n" for n in range(ROWS)), a_line))
X_IMAGE = Workload("X client draws 32x16", x_images, partial(xorg, driver="modesetting"))
COMMAND = Workload("Full frame by a whole command", image_commands)
PIPED_FRAME = Workload("Full frame by pipe", partial(piped_frames, noise), video_player)
PIPED_PIXEL = Workload("Frame by pipe, one pixel changed", partial(piped_frames, flip_dot),
                       video_player)
