# SPDX-License-Identifier: MIT
"""Runs the blocks of Documentation/programs.md, with the driver's default settings."""

import io
import math
import re
import statistics
import struct

import pytest
from PIL import Image, ImageChops, ImageOps, ImageStat

import provision
from machine import Picture
from machine.paths import REPOSITORY
from machine.xorg import xorg

PAGE = (REPOSITORY / "Documentation/programs.md").read_text()
BLOCKS = {section.split("\n")[0]: re.search(r"```sh\n(.*?)```", section, re.DOTALL)[1]
          for section in PAGE.split("\n## ")[1:]}
WRITE_FAN = BLOCKS["Qt"].rpartition("END")[0] + "END\n"
# What installing the packages, and logging in, would have done
SETTING = """
    export HOME=/root LANG=C.UTF-8 DISPLAY=:0 FB={fb} CARD={card}
    export LD_LIBRARY_PATH=/usr/lib/aarch64-linux-gnu/blas:/usr/lib/aarch64-linux-gnu/lapack
    mkdir -p /dev/pts /dev/shm; mountpoint -q /dev/pts || mount -t devpts pts /dev/pts
    ip link set lo up
    cd /tmp
"""


@pytest.fixture
def script(panel):
    return lambda text: SETTING.format(fb=panel.fb_node(), card=panel.card_node()) + text


@pytest.fixture
def launch(machine, script):
    def launch_script(text):
        machine.write("/tmp/block", script(text))
        machine.run("sh /tmp/block >/tmp/output 2>&1 &")
    return launch_script


@pytest.fixture
def start(ctl, launch):
    """Text has the panel first, so each program has to take it."""
    ctl("text Hello")
    return launch


@pytest.fixture
def start_in_x(panel, start):
    with xorg(panel, "modesetting"):
        yield start


@pytest.fixture
def cat(machine):
    machine.write("/tmp/photo.png", provision.photograph("chelsea").read_bytes())
    with Image.open(provision.photograph("chelsea")) as image:
        return image.convert("L")


def as_image(glass):
    return Image.frombytes("1", (glass.width, glass.height), glass.packed()).convert("L")


def looks_like(source):
    """From a distance: the mean brightness of blocks of 8x8 dots."""
    def compare(glass):
        difference = ImageChops.difference(as_image(glass).reduce(8), source.reduce(8))
        return ImageStat.Stat(difference).mean[0] < 8
    return compare


# The words that are on a dark ground, and those on a light one
@pytest.mark.parametrize("name, dark, light", [
    ("whiptail", ["<Yes>"], ["Reboot now?", "<No>"]),
    ("dialog", ["Network", "OK"], ["Setup", "Display", "Cancel"]),
    ("htop", ["Mem[", "Tasks:", "F1"], ["PID USER", "Help"]),
    ("LCDproc", ["LCDproc Server", "Clients: 0"], []),
], ids=lambda value: value if isinstance(value, str) else "")
def test_console(console, ctl, script, look, name, dark, light):
    ctl("console on --font 4x6")
    words = [console.glyphs(word, 4, 6) for word in dark]
    words += [~console.glyphs(word, 4, 6) for word in light]
    console.start(script(BLOCKS[name]))
    look(lambda glass: all(map(glass.contains, words)))


def keeps_strokes_of(source, glass):
    """What is dark in it is off, its ground is on, and there is a fair amount of both."""
    pairs = list(zip(source.convert("L").getdata(), glass.dots()))
    dark = [dot for level, dot in pairs if level < 0x80]
    ground = statistics.mode(level for level, _ in pairs)
    pale = [dot for level, dot in pairs if level == ground]
    return len(pale) > len(dark) > 300 and all(pale) and not any(dark)


def shows_the_fan_window(glass):
    """A light ground, with words in the top half and a block of the bar in the bottom one."""
    top, bottom = ~glass.crop(0, 0, 128, 32), ~glass.crop(0, 32, 128, 32)
    return (glass.dots_on() > 6000 and top.dots_on() > 30
            and bottom.contains(~Picture.blank(6, 6)))


def test_qt(start, look, fb):
    start(BLOCKS["Qt"])
    look(lambda glass: shows_the_fan_window(glass) and keeps_strokes_of(
        Image.frombytes("RGB", (128, 64), fb.file.read(128 * 64 * 4, 0), "raw", "BGRX"), glass))


def root_window(machine):
    dump = machine.run("DISPLAY=:0 xwd -root").stdout
    header, width, height, pitch, colours = struct.unpack_from(">I12x2I24xI24xI", dump)
    return Image.frombytes("RGB", (width, height), dump[header + 12 * colours:], "raw", "BGRX",
                           pitch).crop((0, 0, 128, 64))


def test_xterm(machine, start_in_x, look):
    start_in_x(BLOCKS["xterm"].strip() +
               " -hold -e printf 'Temperature 21.5\\nHumidity 48%%\\nminimum: www'")
    look(lambda glass: (~glass.crop(8, 30, 60, 10)).dots_on() in range(60, 300)
         and keeps_strokes_of(root_window(machine), glass))


def reads_in(box, source, glass):
    """The box has one ground and one ink, and its dots follow the source's in all but doubt."""
    left, top, right, bottom = box
    pixels = list(source.crop(box).getdata())
    dots = list(glass.crop(left, top, right - left, bottom - top).dots())
    ground = statistics.mode(pixels)
    inks = [math.dist(pixel, ground) for pixel in pixels]
    clear = {dot for dot, ink in zip(dots, inks) if ink <= max(inks) / 10}
    inked = [dot for dot, ink in zip(dots, inks) if ink > max(inks) * 0.7]
    return len(clear) == 1 and len(inked) > 20 and not clear & {*inked}


def test_a_terminal_with_coloured_backgrounds(machine, start_in_x, look):
    pairs = ("37;44", "34;41", "33;42", "30;44")
    lines = "\\n".join(f"\\033[{pair}m\\033[K  Menu 21.5" for pair in pairs)
    start_in_x(BLOCKS["xterm"].strip() + f" -bg black -hold -e printf '\\033[?25l{lines}'")
    rows = [(8, 5 + 14 * row, 110, 15 + 14 * row) for row in range(len(pairs))]
    look(lambda glass: all(reads_in(row, root_window(machine), glass) for row in rows))


def test_gtk_in_its_dark_theme(machine, start_in_x, look):
    start_in_x(BLOCKS["GTK"])
    look(lambda glass: glass.dot(72, 12) and not glass.dot(10, 12) and all(
        reads_in((left, 22, left + 40, 42), root_window(machine), glass) for left in (13, 75)), 60)


def test_ffmpeg(machine, script, start, look, cat):
    machine.run(script("ffmpeg -loop 1 -i photo.png -t 0.4 -s 226x150 -q:v 3 -c:v mpeg4 film.mp4"))
    start(BLOCKS["ffmpeg"])
    look(looks_like(ImageOps.fit(cat, (128, 64))))


def test_gstreamer(start, look, cat):
    start(BLOCKS["GStreamer"])
    look(looks_like(cat.resize((128, 64))))


def test_sdl2(start, look):
    start(BLOCKS["SDL2"])
    # The blue disc, and the words
    look(lambda glass: glass.crop(92, 36, 16, 16).dots_on() == 256
         and 300 < glass.crop(0, 0, 128, 26).dots_on() < 1000)


def test_luma(start, look):
    start(BLOCKS["luma"])
    frame = (~Picture.blank(128, 64)).paste(Picture.blank(126, 62), 1, 1)
    look(lambda glass: glass.paste(Picture.blank(60, 12), 30, 26) == frame != glass)


def test_weston(start, look):
    start(WRITE_FAN + BLOCKS["weston"])
    look(shows_the_fan_window)


def test_sway(machine, start, look):
    machine.write("/tmp/as_user", WRITE_FAN + BLOCKS["sway"])
    # What Debian's unit for seatd, and a login in the group video, would have done
    start("""seatd -g video &
        until [ -S /run/seatd.sock ]; do sleep 1; done
        unset DISPLAY; export XDG_RUNTIME_DIR=/run/user HOME=/run/user
        mkdir -m 700 $HOME; chown nobody $HOME; cd
        python3 -c 'import subprocess; subprocess.run(
            ["sh", "/tmp/as_user"], user="nobody", group="video", extra_groups=[])'""")
    look(shows_the_fan_window)


def test_lcd4linux(machine, start, look):
    """Its own picture is on the panel dot for dot, with the label and three digits."""
    def is_its_picture(glass):
        file = machine.run("cat /tmp/panel.png", check=False).stdout
        if not file.endswith(b"IEND\xaeB`\x82"):
            return False
        image = Image.open(io.BytesIO(file)).convert("L")
        return (glass == Picture.from_dots(128, 64, lambda x, y: image.getpixel((x, y)) < 128)
                and all(glass.crop(6 * cell, 0, 6, 8).dots_on() > 6
                        for cell in (0, 1, 2, 3, 17, 19, 20)))

    start(BLOCKS["lcd4linux"])
    look(is_its_picture)


@pytest.fixture
def under_udev(machine, panel, udevadm):
    udevadm("trigger --settle --action=add")
    yield
    machine.run("killall -q -9 kmscon plymouthd; rm -f /etc/udev/rules.d/73-*", check=False)


def test_kmscon(machine, panel, under_udev, start, look):
    *cure, command = BLOCKS["kmscon"].strip().split("\n")
    command += " --login -- /bin/sh /tmp/login"
    machine.write("/tmp/login", r"printf '\033[7m%8s'; sleep 99")
    hello = panel.chip.glass()
    start(command)
    machine.sleep(10)
    assert panel.chip.glass() == hello, "the manual says that it finds no panel"
    machine.run("killall kmscon")
    start("\n".join([*cure, command]))
    look(lambda glass: glass.crop(0, 0, 64, 16) == ~Picture.blank(64, 16)
         and not glass.crop(0, 16, 128, 48).dots_on())


def test_plymouth(machine, panel, under_udev, start, look):
    def boot():
        start('unset DISPLAY; plymouthd --tty=/dev/tty3 --kernel-command-line="$(cat '
              '/boot/firmware/cmdline.txt)"; plymouth show-splash')

    machine.run("mkdir -p /boot/firmware /run/plymouth\n"
                "echo rootwait quiet splash plymouth.ignore-serial-consoles plymouth.splash=spinner"
                " >/boot/firmware/cmdline.txt")
    hello = panel.chip.glass()
    boot()
    look(lambda glass: glass != hello and glass.dots_on())
    machine.run("plymouth quit; st7920-ctl text --clear Hello\n" + BLOCKS["Plymouth"])
    boot()
    machine.sleep(10)
    machine.run("plymouth --ping")
    assert panel.chip.glass() == hello
