# SPDX-License-Identifier: MIT
"""What a Python program that runs for long relies on: arrays, warnings, stopping, and its types"""

import signal
import subprocess
from pathlib import Path

import pytest

from drawing import scatter, shown, written
from tool import TIMEOUT, Glass, box, eventually, moved

PANEL = box(0, 0, 128, 64)


@pytest.fixture(autouse=True)
def packed(tmp_path):
    for name, size in ("whole", (128, 64)), ("part", (13, 5)):
        (tmp_path / name).write_bytes(Glass(*size, scatter(*size)).to_pbm().split(b"\n", 2)[2])


def test_bytes_and_lists_need_no_pillow(ctl, python):
    python.run("""
        whole, part = open("whole", "rb").read(), open("part", "rb").read()
        with st7920.Display() as display:
            display.show(whole, invert=True)
            display.paste(bytearray(part), (120, 3), size=(13, 5))
            display.paste([[True, False], [0, 1]], (0, 0), invert=True, ink="invert")
    """, "-S")
    part = moved(scatter(8, 5), 120, 3)
    assert shown(ctl) == ((PANEL - scatter()) - box(120, 3, 8, 5) | part) ^ {(1, 0), (0, 1)}


def test_every_kind_of_array_and_image_gives_the_same_either_way_round(python):
    python.run("""
        import array, numpy, pytest
        from PIL import Image, ImageChops
        rows = open("whole", "rb").read()
        image = Image.frombytes("1", (128, 64), rows)
        truth = numpy.array(image)
        display = st7920.Display()
        for source in [truth, truth * 1, truth * 255, truth * 0.9, truth.tolist(), memoryview(rows),
                       numpy.packbits(truth, axis=1), array.array("B", rows), image,
                       numpy.array(image.convert("RGB")) // 8 * 7, image.convert("RGBA")]:
            for invert in False, numpy.float64(80) > 70:
                expected = ImageChops.invert(image) if invert else image
                display.show(source, invert=invert)
                assert display.screenshot().tobytes() == expected.tobytes()
                display.clear()
                display.paste(source, size=(128, 64), invert=invert)
                display.show()
                assert display.screenshot().tobytes() == expected.tobytes()
        for mistake, cause in [(lambda: display.show(truth.T), "is 64x128 and the panel 128x64"),
                               (lambda: display.show(rows[1:]), "1024 bytes, not 1023"),
                               (lambda: display.paste(rows), "do not tell their size"),
                               (lambda: display.paste([[1], [1, 0]]), "differ in length")]:
            with pytest.raises(st7920.UsageError, match=cause):
                mistake()
    """)


@pytest.mark.parametrize("invert, on, off", [(False, (1, 0), (2, 0)), (True, (2, 0), (1, 0))])
def test_transparent_changes_nothing_when_pasted_and_is_off_when_shown(ctl, python, invert, on,
                                                                       off):
    sprite = """
        from PIL import Image
        sprite = Image.new("RGBA", (128, 64))
        sprite.putpixel((1, 0), (255, 255, 255, 255))
        sprite.putpixel((2, 0), (0, 0, 0, 255))
        with st7920.Display() as display:
            display."""
    ctl("draw", "rect", "0,0", "9x9", "--fill")
    python.run(f"{sprite}paste(sprite, invert={invert})")
    assert shown(ctl) == box(0, 0, 9, 9) - {off}
    python.run(f"{sprite}show(sprite, invert={invert})")
    assert shown(ctl) == {on}


def test_bytes_are_text(ctl, python):
    python.run("with st7920.Display() as d: d.text(b'21.5\\xc2\\xb0 \\xff\\n')")
    assert shown(ctl) == written("21.5° \ufffd")


def test_silent_mistakes_get_one_warning_each(python):
    program = python.start_program("-W", "default", "-c", """if True:
        import st7920
        class Mine(st7920.Display):
            count = 0
        Mine().anything = 1
        display = st7920.Display()
        display.power = "blank"
        for _ in range(3):
            display.rotation = 180
            display.text("x" * 17)
            display.show()
        display.dot((0, 0))
        display.power = "on"
        display.show()
        never = st7920.Display()
        never.text("lost")
    """, stderr=subprocess.PIPE)
    assert [line.partition("DisplayWarning: ")[2].partition(";")[0]
            for line in program.communicate()[1].splitlines() if "Warning" in line] == [
        "setting rotation has no effect on the display", "the text was cut off",
        "the display is blanked, so this is not seen", "what was drawn was never shown"]


@pytest.mark.parametrize("before", ["", "display.dot((0, 0))"])
def test_a_marquee_that_ctrl_c_ends_has_warned_once(ctl, python, before):
    ctl("power", "blank")
    program = python.start_program("-W", "always", "-c", f"""if True:
        import signal, st7920
        signal.signal(signal.SIGINT, signal.default_int_handler)
        display = st7920.Display()
        {before}
        display.marquee("Hello", speed=200)
    """, stderr=subprocess.PIPE)
    eventually(lambda: ctl.status()["counters"]["frames"] > 3)
    program.send_signal(signal.SIGINT)
    told = program.communicate(timeout=TIMEOUT)[1]
    assert "KeyboardInterrupt" in told
    assert told.count("DisplayWarning") == told.count("not seen; set power to 'on'") == 1


@pytest.mark.parametrize("start", ["with st7920.Display() as d:", "for d in [st7920.Display()]:"])
def test_a_mode_outlasts_the_frame_that_an_exception_drops(ctl, python, start):
    program = python.start(f"""
        {start}
            try:
                d.text("half a frame")
                raise KeyError
            finally:
                d.power = "blank"
    """)
    assert program.wait() == 1
    assert ctl.status()["modes"]["power"] == "blank" and not ctl.status()["text"][0].strip()


def test_reading_leaves_a_marquee_running_and_stop_ends_it(python):
    python.run("""
        import asyncio, os
        display = st7920.Display("sim:own")
        os.chdir("/")

        async def main():
            moving = asyncio.create_task(asyncio.to_thread(display.marquee, "Hello", speed=200))
            while display.status().frames < 10:
                assert display.power == "on" and display.screenshot() and not moving.done()
                await asyncio.sleep(0.01)
            display.stop()
            await moving
        asyncio.run(main())
    """)


def test_a_strict_type_check_takes_a_good_program_and_finds_mistakes(tmp_path):
    (tmp_path / "program.py").write_text("""import st7920
display = st7920.Display()
display.reverse |= {1}
display.planes = ["text"]
def widget(box: st7920.Box, at: st7920.Point, align: st7920.Align, ink: st7920.Ink) -> int:
    display.text(b"x", box=box, align=align, ink=ink)
    display.graph(box, [1, None, "3%"])
    display.paste([[1]], at)
    return st7920.luma.device().panel.width
display.rotation = 180
display.planes = ["paper"]
st7920.luma.device().panel.rect((1, 2))
""")
    result = subprocess.run(
        ["/usr/bin/python3", "-m", "mypy", "--strict", "program.py"], cwd=tmp_path, text=True,
        env={"MYPYPATH": Path(__file__).resolve().parents[2] / "userspace/python"},
        capture_output=True)
    assert [line.split(":")[1] for line in result.stdout.splitlines()
            if ": error:" in line] == ["10", "11", "12"], result.stdout
