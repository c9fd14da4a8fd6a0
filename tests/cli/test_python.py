# SPDX-License-Identifier: MIT
"""The Python package, and through it the C interface"""

import re
import signal
import subprocess
import tomllib
from pathlib import Path

import pytest
from PIL import Image, ImageDraw, ImageOps

from drawing import dark_dots, encoded, enlarged, picture, scatter, shown, written
from tool import TIMEOUT, Glass, box, eventually, moved

REPO = Path(__file__).resolve().parents[2]
DOTS = scatter()


@pytest.fixture(autouse=True)
def files(tmp_path):
    ImageOps.invert(picture(DOTS)).save(tmp_path / "white-is-on.png")
    picture(scatter(16, 16), (16, 16)).save(tmp_path / "icon.png")


def test_it_draws_what_the_tool_does_in_one_update(ctl, python, new_panel, tmp_path):
    python.run("""
        with st7920.Display() as d:
            d.glyph(0, "icon.png")
            d.glyph(1, "#.#\\n.#.")
            d.text("a@中é!", row=3, col=1, glyphs={"@": 0, "!": 1})
            d.text("One two", box=(2, 3, 30, 24), font="5x8", wrap=True, align="right",
                   invert_row=1)
            d.text(12, at=(40, 1), size=10, invert=True)
            d.image("icon.png", box=(34, 14, 32, 16), scaling="fill", invert=True)
            d.line((0, 30), (127, 40.2))
            d.rect((5, 33, 20, 20), fill=True, ink="invert")
            d.circle((60, 40), 9)
            d.bar((70, 50, 50, 9), 30)
            d.graph((100, 12, 20, 20), iter([1, 3, 2]), max=5)
            d.qr((72, 12, 25, 25), "Hi")
            d.clear((10, 50, 5, 5))
            d.dot((127, 0))
            d.rect((90, 0, 20, 9), radius=3)
            d.ellipse((30, 44, 30, 9), fill=True, ink="invert")
            d.polygon(iter([(0, 63), (9, 50), (20, 60)]), fill=True)
    """)
    other = new_panel()
    other("glyph", 0, tmp_path / "icon.png")
    other("glyph", 1, "-", stdin="#.#\n.#.")
    other("draw", "-", stdin=f"""
        text a@中é! --row 3 --col 1 --glyph @=0 --glyph !=1
        text 'One two' --at 2,3 --box 30x24 --font 5x8 --wrap --align right --invert-row 1
        text 12 --at 40,1 --size 10 --invert
        image {tmp_path}/icon.png --at 34,14 --box 32x16 --fill --invert
        line 0,30 127,40
        rect 5,33 20x20 --fill --ink invert
        circle 60,40 9
        bar 70,50 50x9 30
        graph 100,12 20x20 1 3 2 --max 5
        qr 72,12 --box 25x25 Hi
        clear --at 10,50 --box 5x5
        dot 127,0
        rect 90,0 20x9 --radius 3
        ellipse 30,44 30x9 --fill --ink invert
        polygon 0,63 9,50 20,60 --fill""")
    assert ctl.glass() == other.glass()
    assert ctl.status()["counters"]["frames"] == 1


def test_an_image_in_any_mode_has_white_on(python):
    python.run("""
        from PIL import Image
        grey = Image.open("white-is-on.png")
        clear = Image.new("RGBA", grey.size, "white")
        clear.putalpha(grey)
        keyed = grey.point(lambda level: level // 255).convert("P")
        keyed.putpalette([255, 255, 255] * 2)
        keyed.info["transparency"] = 0
        # Dark, but more than 255
        deep = grey.convert("I").point(lambda level: level * 250 + 300)
        images = [clear, keyed, deep, deep.convert("I;16"), clear.convert("RGBa"),
                  clear.convert("LA"), clear.convert("LA").convert("La"),
                  grey.convert("F").point(lambda level: level / 255),
                  Image.merge("LAB", [grey] * 3), grey.convert("RGB").convert("HSV"),
                  *map(grey.convert, "1 L P PA RGB RGBA RGBX CMYK YCbCr I F".split())]
        with st7920.Display() as display:
            for image in images:
                display.text("old")
                display.show(image)
                assert display.screenshot() == grey.convert("1"), image.mode
    """)


@pytest.mark.parametrize("size, expected", [
    ((256, 128), DOTS), ((20, 20), moved(enlarged(scatter(20, 20), 3), 34, 2))])
def test_an_image_of_another_size_is_fitted(ctl, python, tmp_path, size, expected):
    dots = enlarged(DOTS, 2) if size[0] > 128 else scatter(*size)
    ImageOps.invert(picture(dots, size)).save(tmp_path / "other.png")
    python.run("from PIL import Image; st7920.Display().show(Image.open('other.png'))")
    assert shown(ctl) == expected


def test_coloured_text_is_solid_and_a_gradient_is_dithered(ctl, python, tmp_path):
    words = Image.new("RGB", (128, 64))
    draw = ImageDraw.Draw(words)
    draw.fontmode = "1"
    draw.text((0, 0), "Dark blue", fill="navy")
    words.save(tmp_path / "words.png")
    python.run("from PIL import Image; st7920.Display().show(Image.open('words.png'))")
    assert shown(ctl) == box(0, 0, 128, 64) - dark_dots(words.getchannel("B")) != set()
    python.run("from PIL import Image\n"
               "st7920.Display().show(Image.linear_gradient('L').rotate(90).resize((128, 64)))")
    shares = [len(shown(ctl) & box(x, 0, 32, 64)) / 2048 for x in range(0, 128, 32)]
    assert shares == pytest.approx([1 / 8, 3 / 8, 5 / 8, 7 / 8], abs=0.04)


def test_pillow_images_as_glyphs_and_parts(ctl, python):
    python.run("""
        from PIL import Image
        image = Image.open("white-is-on.png")
        with st7920.Display(rotation=180) as display:
            display.glyph(2, image.crop((0, 0, 12, 16)))
            display.text("@", glyphs={"@": 2})
            display.paste(image.crop((0, 0, 21, 9)), (120, 30))
    """)
    assert shown(ctl) == scatter(12, 16) | moved(scatter(8, 9), 120, 30)


def test_an_exception_leaves_the_panel_as_it_was(ctl, python):
    ctl("text", "kept")
    python.run("""
        import contextlib
        with contextlib.suppress(KeyError), st7920.Display() as display:
            display.clear()
            raise KeyError
    """)
    assert shown(ctl) == written("kept")


def test_a_mode_acts_at_once_unless_an_update_is_waiting(ctl, python):
    python.run("""
        d = st7920.Display(panel=(192, 32), rom="big5")
        assert (d.size, d.rows, d.columns) == ((192, 32), 2, 24)
        modes = dict(power="blank", backlight=False, planes={"text"}, cursor="blink",
                     cursor_position=(1, 4), shift=2, scroll=3, reverse={1}, repair_ms=0,
                     timing="fast")
        for name, value in modes.items():
            setattr(d, name, value)
            assert getattr(st7920.Display(), name) == value, name
        assert d.status().blanked and d.status().bytes > 0
        d.clear(row=0)
        d.scroll = 9
        assert (d.scroll, st7920.Display().scroll) == (9, 3)
        d.show()
    """)
    status = ctl.status()
    assert status["panel"]["rom"] == "big5" and status["timing"]["profile"] == "fast"
    assert status["modes"].items() >= dict(power="blank", cursor="blink", row=1, column=4, shift=2,
                                           scroll=9, planes=["text"]).items()


def test_it_sees_what_other_programs_have_drawn(ctl, python):
    python.run("""
        first, second = st7920.Display(), st7920.Display()
        assert first.power == "on"
        second.rect((4, 4, 4, 4), fill=True)
        second.show()
        first.rect((0, 0, 1, 64))
        first.line((0, 0), (9, 0))
        first.rect((0, 0, 10, 10), ink="clear")
        first.show()
    """)
    assert shown(ctl) == box(4, 4, 4, 4) | box(0, 10, 1, 54)


def test_errors_and_warnings(python):
    assert python.run("""
        import errno, warnings
        display = st7920.Display()
        closed = st7920.Display()
        closed.close()
        for mistake in [
            lambda: display.text("x", row=4), lambda: display.polygon([(0, 0)]),
            lambda: display.rect((1, 2)), lambda: display.bar((0, 0, 9, 9), 1, ink="red"),
            lambda: display.show("a.png"), lambda: display.image("absent.png"),
            lambda: display.marquee("x", row=9), lambda: setattr(display, "power", "sleep"),
            lambda: closed.show(),
        ]:
            try:
                mistake()
            except st7920.Error as error:
                print(errno.errorcode[error.errno], isinstance(error, ValueError), error.cure)
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always")
            display.text("x" * 17)
        display.show()
        print(caught[0].category.__name__, caught[0].message, caught[0].filename)
    """).splitlines() == [
        "EINVAL True use 0 to 3", "EINVAL True ", "EINVAL True ", "EINVAL True ",
        "EINVAL True for a file, call image()", "ENOENT False check the name and its permissions",
        "EINVAL True use 0 to 3", "ENOTSUP False use standby", "EBADF False open it again",
        "DisplayWarning the text was cut off <string>"]


@pytest.mark.parametrize("call", ["marquee('Hello', speed=200)", "play('blink.gif')"])
def test_ctrl_c_and_no_other_signal_stops_a_marquee(ctl, python, tmp_path, call):
    frames = [picture({(x, 0)}) for x in range(2)]
    (tmp_path / "blink.gif").write_bytes(
        encoded(frames[0], "GIF", save_all=True, append_images=frames[1:], loop=0, duration=30))
    ctl("sync")
    program = python.start(f"""
        import signal
        signal.signal(signal.SIGINT, signal.default_int_handler)
        signal.signal(signal.SIGUSR1, lambda *_: print("handled", flush=True))
        with st7920.Display() as display:
            try:
                display.{call}
            except KeyboardInterrupt:
                display.clear()
                before = display.status().frames
                display.marquee("Bye", loops=1, speed=500)
                assert display.status().frames > before + 2
    """)
    eventually(lambda: shown(ctl))
    program.send_signal(signal.SIGUSR1)
    assert program.stdout.readline() == "handled\n"
    frames = ctl.status()["counters"]["frames"]
    eventually(lambda: ctl.status()["counters"]["frames"] > frames + 2)
    program.send_signal(signal.SIGINT)
    assert program.wait(TIMEOUT) == 0
    assert shown(ctl) == written("Bye")


@pytest.mark.parametrize("ending", ["display.text('Bye'), display.show()",
                                    "display.text('Bye'), display.show(), display.close()"])
@pytest.mark.parametrize("caller", ["signal.signal(signal.SIGALRM, end); signal.setitimer(0, 0.3)",
                                    "threading.Timer(0.3, end).start()"])
def test_a_handler_or_a_thread_that_draws_ends_a_marquee(ctl, python, ending, caller):
    python.run(f"""
        import signal, threading
        display = st7920.Display()
        end = lambda *_: (display.clear(), {ending})
        {caller}
        display.marquee("Hello", row=1)
    """)
    assert shown(ctl) >= written("Bye")


def test_a_program_may_draw_at_its_very_end_and_share_a_font(ctl, python):
    python.run("""
        import atexit, threading
        atexit.register(lambda: (display.text("Bye"), display.show()))
        display, font = st7920.Display(), st7920.Font("DejaVu Sans", 9)

        def use():
            own = st7920.Display()
            for code in range(0xa1, 0x250):
                own.text(chr(code), font=font)
            own.discard()
        for _ in range(3):
            threading.Thread(target=use).start()
    """)
    assert shown(ctl) == written("Bye")


def test_a_sleeping_program_mends_the_panel(ctl, python, tmp_path):
    program = python.start("""
        import time
        display = st7920.Display()
        display.repair_ms = 1000
        display.text("Hello")
        display.show()
        print(flush=True)
        time.sleep(600)
    """)
    program.stdout.readline()
    ctl("replay", "-", "--screenshot", tmp_path / "spoilt.pbm", stdin="f8 30 00 f8 00 10")
    assert not Glass.from_pbm((tmp_path / "spoilt.pbm").read_bytes()).dots
    eventually(lambda: shown(ctl) == written("Hello"))
    repairs = ctl.status()["counters"]["repairs"]
    eventually(lambda: ctl.status()["counters"]["repairs"] > repairs + 20)


def test_a_forked_child_neither_hangs_nor_keeps_the_panel(python):
    python.run("""
        import os, signal, time
        display = st7920.Display()
        display.repair_ms = 1000
        children = []
        for _ in range(40):
            time.sleep(0.003)
            if not (child := os.fork()):
                signal.alarm(100)
                signal.sigwait([signal.SIGALRM])
            children.append(child)
        signal.alarm(30)
        display.text("x")
        display.show()
        for child in children:
            os.kill(child, signal.SIGKILL)
        if not os.fork():
            display.close()
            os._exit(0)
        for _ in range(41):
            os.wait()
    """)


def test_pillow_and_luma_are_optional(ctl, python):
    assert "python3-luma.core" in python.run("""
        with st7920.Display() as display:
            display.text("Hi")
            display.image("icon.png", at=(0, 20))
        try:
            st7920.luma
        except ImportError as error:
            print(error)
    """, "-S")
    assert shown(ctl) == written("Hi") | moved(scatter(16, 16), 0, 20)


def test_it_installs_in_a_virtual_environment(ctl, python, cmake_build, tmp_path):
    source = REPO / "userspace/python"
    version = tomllib.loads((source / "pyproject.toml").read_text())["project"]["version"]
    assert version == (REPO / "VERSION").read_text().strip()
    for command in [["cp", "-R", source, "source"],
                    ["/usr/bin/python3", "-m", "venv", "--without-pip", "--system-site-packages",
                     "env"],
                    ["env/bin/python", "-m", "pip", "install", "--quiet", "--no-index",
                     "--no-build-isolation", "./source"]]:
        subprocess.run(command, cwd=tmp_path, check=True)
    (package,) = tmp_path.glob("env/lib/*/site-packages/st7920")
    assert (package / "py.typed").exists()
    python.program = tmp_path / "env/bin/python"
    python.env.update(PYTHONPATH="", LD_LIBRARY_PATH=str(cmake_build / "lib"))
    python.run("with st7920.Display() as display: display.text('Hi')")
    assert shown(ctl) == written("Hi")


def test_the_manuals_programs(ctl, python):
    page = (REPO / "Documentation/python.md").read_text()
    first, with_luma = re.findall(r"```python\n(.*?)```", page, re.DOTALL)
    python.run(first)
    assert shown(ctl) == written("21.5 °C", row=1, column=4) | (box(0, 0, 128, 64)
                                                                - box(1, 1, 126, 62))
    python.start(with_luma)
    eventually(lambda: set() < shown(ctl) <= box(30, 26, 60, 12))


def test_the_readmes_program(ctl, python):
    python.run(re.search(r"```python\n(.*?)```", (REPO / "README.md").read_text(), re.DOTALL)[1])
    assert ctl.status()["counters"]["frames"] == 1
    assert shown(ctl) & box(0, 0, 128, 32) and shown(ctl) & box(0, 32, 128, 32)


def test_what_other_displays_take_is_honoured_or_refused_with_the_cure(python):
    assert python.run("""
        from PIL import Image
        display = st7920.Display()
        for word in "off", "on", "Off":
            display.backlight = word
            print(display.backlight)
        for method in display.image, display.play:
            try:
                method(Image.new("1", (128, 64)))
            except st7920.UsageError as error:
                print("show() or paste()" in error.cure)
    """).split() == ["False", "True", "False", "True", "True"]
