# SPDX-License-Identifier: MIT
"""Who has the panel: text, or a program on the framebuffer."""

import pytest

from machine import abi
from machine.xorg import xorg

TEXT_COMMANDS = ["printf '\\fHello' > /dev/st7920-0", "st7920-ctl text Hello",
                 "st7920-ctl console off; st7920-ctl clear; st7920-ctl text Hello"]


def new_program_draws(machine, panel, picture):
    machine.write("/tmp/frame", picture.xrgb8888())
    machine.run(f"cat /tmp/frame > {panel.fb_node()}")


@pytest.mark.parametrize("command", TEXT_COMMANDS)
def test_a_new_program_and_text_take_the_panel_in_turn(machine, panel, console, ctl, command):
    console.write("login:")
    for seed in range(2):
        machine.run(command)
        panel.expect(panel.text("Hello"))
        new_program_draws(machine, panel, panel.noise(seed))
        panel.expect(panel.noise(seed))


@pytest.mark.parametrize("how", ["write", "mmap"])
def test_a_program_takes_it_by_its_first_drawing_alone(panel, console, control, fb, how):
    def draw(picture):
        # Opening the node again does not make it another program.
        if how == "write":
            panel.open_fb().draw(picture)
        else:
            panel.open_fb().map().write(picture.xrgb8888())

    console.write("login:")
    control.file.write(b"Hello")
    fb.map().read(4096)
    assert panel.settled() == panel.text("Hello")

    with panel.chip.record() as recording:
        draw(panel.blank().flip_dot(100, 60))
        assert panel.settled() == panel.blank().flip_dot(100, 60)
    assert all(frame.glass.crop(0, 0, 64, 8) & ~panel.text("Hello").crop(0, 0, 64, 8)
               == panel.blank().crop(0, 0, 64, 8) for frame in recording.frames)

    control.file.write(b"!")
    draw(panel.noise())
    assert panel.settled() == panel.text("Hello!")


def test_the_console_and_onlookers_leave_text_alone(machine, panel, console, control):
    control.file.write(b"Hello")
    console.write("\033[2Jlogin:\n" * 20)
    machine.run(f"chvt 2; chvt 1; cat {panel.fb_node()} >/dev/null; fbset -i; modetest -M st7920")
    assert panel.settled() == panel.text("Hello")
    assert control.status().unseen == 0


def test_a_drm_client_takes_it_by_setting_a_mode_and_not_by_its_frames(machine, panel, control):
    for seed in range(2):
        control.file.write(b"\fHello")
        card = panel.open_card()
        buffer = card.create_buffer(128, 64)
        buffer.fill(panel.noise(seed).xrgb8888(), 64)
        card.show(buffer)
        panel.expect(panel.noise(seed))

        control.file.write(b"\fHello")
        card.flip(buffer)
        card.damage(buffer, (0, 0, 8, 8))
        machine.suspend(2)
        assert panel.settled() == panel.text("Hello")
        buffer.memory.close()
        card.file.close()
        assert panel.settled() == panel.text("Hello")


@pytest.mark.parametrize("driver", ["fbdev", "modesetting"])
def test_x_appears_after_text(machine, panel, control, driver):
    control.file.write(b"Hello")
    with xorg(panel, driver):
        machine.run("DISPLAY=:0 xsetroot -solid '#fff'")
        panel.expect(~panel.blank())


def test_text_outlives_an_older_picture_behind_a_blanked_console(machine, panel, console, control,
                                                                 fb):
    control.file.write(b"Hello")
    console.stand_aside()
    fb.blank(True)
    new_program_draws(machine, panel, panel.noise())
    control.file.write(b"!")
    fb.blank(False)
    assert panel.settled() == panel.text("Hello!")


def test_planes_that_were_chosen_stay(machine, panel, control, ctl):
    control.file.write(b"Hello")
    ctl("planes text")
    ctl("text --row 1 é")
    shown = panel.settled()
    new_program_draws(machine, panel, panel.noise())
    assert panel.settled() == shown

    ctl("planes both")
    new_program_draws(machine, panel, panel.noise(1))
    assert panel.settled() == shown ^ panel.noise(1)

    ctl("planes graphics")
    control.file.write(b"!")
    new_program_draws(machine, panel, panel.noise(2))
    control.sync()
    assert control.modes().planes == abi.PLANE_FRAMEBUFFER | abi.PLANE_CANVAS


@pytest.mark.parametrize("get, put, kind", [(abi.GET_SCENE, abi.SET_SCENE, abi.Scene),
                                            (abi.GET_MODES, abi.SET_MODES, abi.Modes)],
                         ids=["scene", "modes"])
def test_saving_and_restoring_changes_nothing(machine, panel, control, get, put, kind):
    control.file.ioctl(put, control.get(get, kind()))
    assert control.status().unseen == 0

    control.file.write(b"Hello")
    saved = control.get(get, kind())
    # The second time, a program has taken the panel in between.
    for seed in range(2):
        control.file.ioctl(put, saved)
        assert panel.settled() == panel.text("Hello")
        assert bytes(control.get(get, kind())) == bytes(saved)
        assert control.status().unseen == 0
        new_program_draws(machine, panel, panel.noise(seed))
        panel.expect(panel.noise(seed))


def test_restoring_a_hidden_canvas_is_not_drawing_on_it(panel, control):
    saved = control.get(abi.GET_SCENE, abi.Scene())
    control.set_modes(planes=abi.PLANE_CANVAS)
    control.set_pixels(panel.noise())
    control.file.ioctl(abi.SET_SCENE, saved)
    assert control.status().unseen == 0
    saved.dots[0] = 1
    control.file.ioctl(abi.SET_SCENE, saved)
    assert control.status().unseen == abi.PLANE_CANVAS


def test_doctor_says_when_a_hidden_plane_is_drawn_on(machine, panel, console, control, fb, ctl):
    def doctor():
        return ctl(f"-d {panel.text_node()} doctor", check=False)

    fb.draw(panel.noise())
    control.file.write(b"Hello")
    console.write("login:")
    assert doctor().status == 0 and "the console and X, is hidden" in doctor().text

    fb.draw(panel.noise())
    result = doctor()
    assert result.status == 1 and "drawing on the framebuffer, which is hidden" in result.text
    assert "'st7920-ctl planes framebuffer'" in result.text and "Wiring" not in result.text
    machine.sleep(61)
    assert control.status().unseen == 0

    fb.draw(panel.noise())
    control.set_modes(planes=abi.PLANE_FRAMEBUFFER)
    assert "hidden" not in doctor().text
    control.set_pixels(panel.noise())
    assert "drawing on the canvas, which is hidden" in doctor().text
