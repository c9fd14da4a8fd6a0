# SPDX-License-Identifier: MIT
"""How the colours of the console and of programs become dots."""

import json

import pytest
from PIL import Image, ImageDraw

from machine import Picture, abi, serial

# Black, red, green, brown, blue, magenta, cyan and grey
GROUND_IS_ON = [False, False, True, True, False, False, True, True]


def grey(level):
    return bytes([level, level, level, 0])


def draw(fb, image):
    fb.draw_pixels(image.convert("RGB").tobytes("raw", "BGRX"))


def where(image, is_on):
    return Picture.from_dots(*image.size, lambda x, y: is_on(image.getpixel((x, y))))


def shades():
    return Image.linear_gradient("L").rotate(90).resize((128, 64))


@pytest.mark.parametrize("board, font",
                         [(serial(), ""), (serial(), "4x6"), (serial("bpp=16"), "5x8")])
def test_every_pair_of_the_consoles_colours_shows_its_glyph(panel, console, ctl, font):
    if font:
        ctl(f"console on --font {font}")
    width, height = map(int, (font or "8x8").split("x"))
    expected = console.render(panel.blank(), "\n".join(["A" * 16] * 8))
    for row, is_on in enumerate(GROUND_IS_ON):
        console.write(f"\033[{row + 1}H" + "".join(
            f"\033[0;{bold};{30 + ink};{40 + row}mA" for bold in (22, 1) for ink in range(8)))
        # A glyph in its background's colour is meant to be hidden.
        expected = expected.paste(Picture.blank(width, height), row * width, row * height)
        if is_on:
            expected = expected.paste(~expected.crop(0, row * height, 16 * width, height), 0,
                                      row * height)
    panel.expect(expected)


def test_whiptail_shows_both_buttons_and_which_is_selected(machine, panel, console, ctl):
    ctl("console on --font 4x6")
    yes, no = console.glyphs("<Yes>", 4, 6), console.glyphs("<No>", 4, 6)
    for option, buttons in ("", (yes, ~no)), ("--defaultno", (~yes, no)):
        console.start(f"whiptail {option} --yesno 'Reboot now?' 8 28")
        machine.sleep(0.5)
        assert all(map(panel.settled().contains, buttons)), panel.chip.glass().art()
        machine.stop_jobs()


def test_a_cleared_console_has_the_ground_that_its_text_has(panel, console):
    for colour, is_on in enumerate(GROUND_IS_ON):
        console.write(f"\033[{40 + colour};1;37m\033[2J\033[HHi")
        text = console.render(panel.blank(), "Hi")
        panel.expect(~text if is_on else text)


def test_the_console_goes_by_a_palette_that_was_changed(panel, console):
    console.write("\033]P0ffffff\033]P7000000\033[2JHi")
    panel.expect(~console.render(panel.blank(), "Hi"))
    console.write("\033]R")


@pytest.mark.parametrize("board, least", [(serial(), 0x68), (serial("threshold"), 0x50)])
def test_any_bright_channel_turns_a_dot_on_over_black(panel, fb, least):
    colours = [b"\xaa\0\0\0", b"\0\xaa\0\0", b"\0\0\xaa\0", grey(least)]
    fb.draw_pixels(b"".join(pixel * 16 + b"\0\0\0\xff" * 16 for pixel in colours) * 64)
    panel.expect(Picture.from_dots(128, 64, lambda x, y: x % 32 < 16))


@pytest.mark.parametrize("board", [serial(), serial("bpp=16", "rotation=90")])
def test_a_label_on_a_button_reads_and_a_pale_box_shows_whatever_came_before(panel, fb, control):
    def upright():
        control.sync()
        return panel.chip.glass().turned_clockwise(-control.info().rotation % 360)

    def show(image):
        rgb565 = (red >> 3 << 11 | green >> 2 << 5 | blue >> 3
                  for red, green, blue in image.getdata())
        fb.file.write(image.tobytes("raw", "BGRX") if fb.depth == 32 else
                      b"".join(pixel.to_bytes(2, "little") for pixel in rgb565), 0)

    image = Image.new("RGB", (fb.width, fb.height), "#181818")
    image.paste("#2196f3", (4, 4, 60, 28))
    ImageDraw.Draw(image).text((12, 10), "Start", "white")
    image.paste("#303030", (4, 34, 60, 60))
    outline = (~Picture.blank(56, 26)).paste(Picture.blank(54, 24), 1, 1)
    expected = where(image, lambda colour: colour[:2] == (0x21, 0x96)).paste(outline, 4, 34)
    for before in "black", "white":
        show(Image.new("RGB", image.size, before))
        upright()
        show(image)
        assert upright() == expected


def test_smoothed_text_and_a_bar_keep_their_shape_on_a_light_ground(panel, fb):
    large = Image.new("RGB", (192, 96), "#efefef")
    ImageDraw.Draw(large).multiline_text((4, 4), "Fan speed: 40%\nmoving 21.5 m/s\n" * 2, "black")
    image = large.resize((128, 64), Image.Resampling.BOX)
    image.paste("#308cc6", (4, 50, 60, 60))
    draw(fb, image)
    glass = panel.settled()
    assert not (glass & where(image.convert("L"), lambda level: level < 0x80)).dots_on()
    assert not (~glass & where(image.convert("L"), lambda level: level >= 0xe0)).dots_on()
    assert not glass.crop(4, 50, 56, 10).dots_on()


def test_a_photograph_is_dithered_and_what_stands_still_is_not_sent_again(panel, fb, control):
    control.set_modes(repair_ms=0)
    image = shades()
    draw(fb, image)
    glass = panel.settled()
    for x in range(0, 128, 16):
        assert glass.crop(x, 0, 16, 64).dots_on() / 1024 == pytest.approx((x + 8) / 128, abs=0.04)

    image.paste(255, (0, 0, 16, 4))
    before = panel.chip.counts()
    draw(fb, image)
    assert panel.settled() == glass.paste(~Picture.blank(16, 4), 0, 0)
    assert (panel.chip.counts() - before).chip_bytes == 4 * 4


def test_a_photograph_that_arrives_in_parts_is_converted_in_one_way(machine, panel, fb):
    draw(fb, shades())
    whole = panel.settled()
    fb.draw(panel.blank())
    for y in range(64):
        fb.file.write(shades().crop((0, y, 128, y + 1)).convert("RGB").tobytes("raw", "BGRX"))
        machine.sleep(0.002)
    assert panel.settled() == whole


def test_the_method_can_be_chosen_while_a_picture_shows(panel, fb, ctl):
    draw(fb, shades())
    dithered, cut = panel.settled(), where(shades(), lambda level: level >= 0x50)
    for words, glass, setting in [("threshold", cut, "threshold"),
                                  ("--invert on", ~cut, "threshold, inverted"),
                                  ("dither", ~dithered, "dither, inverted"),
                                  ("auto --invert off", dithered, "auto")]:
        ctl(f"convert {words}")
        assert panel.chip.glass() == glass
        assert ctl("convert").text == setting + "\n"
    modes = json.loads(ctl("status --json").text)["modes"]
    assert (modes["convert"], modes["invert"], modes["encoding"]) == ("auto", False, "auto")


def test_the_console_is_drawn_again_for_another_method(panel, console, control):
    console.write("\033[47;34m\033[2JHi")
    readable = ~console.render(panel.blank(), "Hi")
    for method, glass in (abi.CONVERT_THRESHOLD, ~panel.blank()), (abi.CONVERT_AUTO, readable):
        control.set_modes(convert=method)
        control.sync()
        assert panel.chip.glass() == glass


@pytest.mark.parametrize("board", [serial("threshold")])
def test_the_overlay_can_fix_the_threshold(panel, fb):
    draw(fb, shades())
    panel.expect(where(shades(), lambda level: level >= 0x50))


@pytest.mark.parametrize("board", [serial("invert")])
def test_invert_turns_dark_pixels_on(panel, fb):
    fb.draw(panel.noise())
    panel.expect(~panel.noise())


@pytest.mark.parametrize("board", [serial("dither")])
def test_dither_keeps_the_share_of_light(panel, fb):
    levels = [0, 32, 64, 96, 128, 192, 224, 255]
    fb.draw_pixels(b"".join(grey(level) * 16 for level in levels) * 64)
    glass = panel.settled()
    for band, level in enumerate(levels):
        tiles = {glass.crop(16 * band + x, y, 4, 4) for x in (0, 4, 8, 12) for y in range(0, 64, 4)}
        assert [tile.dots_on() for tile in tiles] == [round(level / 16)]

    fb.draw(panel.noise())
    panel.expect(panel.noise())
