# SPDX-License-Identifier: MIT
"""The panel as a device of luma's"""

import re
import signal
import subprocess

import pytest

from drawing import shown, written
from released import REPO
from tool import TIMEOUT, box, eventually


def test_lumas_canvas_terminal_and_viewport_work_unchanged(python):
    python.run("""
        from luma.core.device import dummy
        from luma.core.render import canvas
        from luma.core.virtual import terminal, viewport
        from PIL import ImageFont

        # Later Pillows smooth their default font, and its greys have no one right result.
        ImageFont.load_default = getattr(ImageFont, "load_default_imagefont",
                                         ImageFont.load_default)

        def on_canvas(device):
            with canvas(device) as draw:
                draw.rectangle(device.bounding_box, outline="white")
                draw.text((4, 20), "Hello", fill="white")

        def in_terminal(device):
            screen = terminal(device, animate=False)
            for number in range(14):
                screen.println(f"line {number}")

        def in_viewport(device):
            large = viewport(device, 300, 200)
            on_canvas(large)
            large.set_position((3, 12))

        for rotate, mode in [(0, "1"), (1, "1"), (2, "RGB")]:
            for use in (on_canvas, in_terminal, in_viewport):
                ours = st7920.luma.device(rotate=rotate, mode=mode)
                theirs = dummy(128, 64, rotate, mode)
                use(ours), use(theirs)
                assert ours.panel.screenshot() == theirs.image.convert("1"), use
                assert theirs.image.getbbox()
                ours.hide()
                assert not ours.panel.screenshot().getbbox()
                ours.cleanup()
    """)


@pytest.mark.parametrize("persist, left", [(False, set()), (True, {(1, 2)})])
def test_a_luma_device_is_cleared_at_the_end_but_stays_on(ctl, python, persist, left):
    python.run(f"""
        from luma.core.render import canvas
        device = st7920.luma.device()
        device.persist = {persist}
        with canvas(device) as draw:
            draw.point((1, 2), fill="white")
    """)
    ctl("text", "--row", 1, "next")
    assert shown(ctl) == left | written("next", row=1)


def test_a_hidden_device_keeps_its_picture_and_strands_no_one(ctl, python):
    program = python.start("""
        import time
        from luma.core.render import canvas
        ours = st7920.luma.device(invert=True)
        for dot in (1, 2), (3, 4):
            with canvas(ours) as draw:
                draw.point(dot, fill="white")
            assert (ours.panel.screenshot().getbbox() is None) == (dot == (3, 4))
            ours.hide()
        ours.show()
        assert [*ours.panel.screenshot().getdata()].index(0) == 4 * 128 + 3
        ours.hide()
        print("hidden", flush=True)
        time.sleep(600)
    """)
    assert program.stdout.readline() == "hidden\n"
    program.send_signal(signal.SIGKILL)
    ctl("text", "next")
    assert shown(ctl) == written("next")


def test_its_size_its_errors_and_its_backlight(python):
    python.run("""
        import pytest
        from luma.core import error
        assert st7920.luma.device(width=192, height=32, rotate=1).size == (32, 192)
        for arguments, kind in [(dict(width=128, height=64), error.DeviceDisplayModeError),
                                (dict(height=64), error.DeviceDisplayModeError),
                                (dict(spec="sim:absent/panel"), error.DeviceNotFoundError)]:
            with pytest.raises(kind) as raised:
                st7920.luma.device(**arguments)
            assert isinstance(raised.value, st7920.Error)
        st7920.luma.device().backlight(False)
        assert st7920.luma.device().panel.backlight
    """)


def test_a_program_for_lumas_command_line_runs_unedited(ctl, python, tmp_path):
    folder = tmp_path / "theirs"
    folder.mkdir()
    (folder / "options.py").write_text("""if True:
        from luma.core.cmdline import create_device, create_parser
        def device():
            parser = create_parser("A program")
            parser.add_argument("--word")
            return create_device(parser.parse_args()), parser.parse_args().word
    """)
    (folder / "program.py").write_text("""if __name__ == "__main__":
        import options
        from luma.core.render import canvas
        device, word = options.device()
        with canvas(device) as draw:
            draw.rectangle((0, 0, 3, 1), fill="white")
        raise SystemExit(len(word) + len(input()))
    """)
    ctl("sync")
    program = python.start_program("-m", "st7920.luma", "theirs/program.py", "--word", "four", "-d",
                                   "ssd1306", "--rotate", "2", stdin=subprocess.PIPE)
    eventually(lambda: shown(ctl) == box(124, 62, 4, 2))
    program.communicate("x\n", timeout=TIMEOUT)
    assert program.returncode == 5 and not shown(ctl)
    assert python.start_program("-m", "st7920.luma", "absent.py").wait(TIMEOUT) == 2


def test_the_manuals_line_clears_the_panel_after_a_service_is_stopped(ctl, python):
    ctl("sync")
    program = python.start("""
        import time
        from luma.core.render import canvas
        with canvas(st7920.luma.device()) as draw:
            draw.rectangle((0, 0, 3, 1), fill="white")
        time.sleep(600)
    """)
    eventually(lambda: shown(ctl))
    program.terminate()
    program.wait(TIMEOUT)
    assert shown(ctl)
    manual = (REPO / "Documentation/python.md").read_text()
    ctl(*re.search(r"`ExecStopPost=st7920-ctl (.*?)`", manual)[1].split())
    assert not shown(ctl)
