# SPDX-License-Identifier: MIT
"""image: how greys, transparency and line art become dots by default"""

import io
import random
import subprocess

import pytest
from PIL import Image, ImageDraw, ImageOps

from drawing import dark_dots, encoded, enlarged, picture, scanned, scatter, shown
from tool import box, moved

PANEL = box(0, 0, 128, 64)
LOGO = box(10, 10, 30, 40) - box(20, 20, 10, 20) | box(60, 30, 50, 6)


def on_clear(*parts):
    image = Image.new("RGBA", (128, 64))
    for dots, colour in parts:
        image.paste(colour, mask=ImageOps.invert(picture(dots)))
    return image


@pytest.mark.parametrize("colour", ["white", "yellow", "pink", "orange", "lightgrey"])
def test_a_light_logo_on_a_clear_ground_shows(ctl, colour):
    ctl("image", "-", stdin=encoded(on_clear((LOGO, colour))))
    assert shown(ctl) == LOGO


@pytest.mark.parametrize("file_format", ["GIF", "WEBP", "TIFF"])
def test_it_does_in_every_format(ctl, file_format):
    ctl("image", "-", stdin=encoded(on_clear((LOGO, "white")), file_format, lossless=True))
    assert shown(ctl) == LOGO


def test_white_shows_where_it_stands_alone_but_not_within_a_dark_shape(ctl):
    icon, hole, word = box(2, 2, 40, 40), box(10, 10, 20, 20), box(60, 10, 50, 9)
    ctl("image", "-", stdin=encoded(on_clear((icon, "navy"), (hole | word, "white"))))
    assert shown(ctl) == icon - hole | word


def toned(dots, ink, ground, noise=0):
    dice = random.Random(1)
    return Image.frombytes("L", (128, 64), bytes(
        round(dice.gauss(ink if (x, y) in dots else ground, noise))
        for y in range(64) for x in range(128)))


@pytest.mark.parametrize("ink, ground, noise", [(60, 232, 0), (70, 225, 4), (120, 150, 1),
                                                (190, 35, 3), (50, 12, 1)],
                         ids="off-white scanned hazy dark-mode night".split())
def test_levels_are_stretched_so_that_the_ground_is_clean(ctl, ink, ground, noise):
    ctl("image", "-", stdin=encoded(toned(LOGO, ink, ground, noise)))
    assert shown(ctl) == (LOGO if ink < ground else PANEL - LOGO)


def test_a_few_faint_dots_are_not_taken_for_noise(ctl):
    ctl("image", "-", stdin=encoded(toned(box(5, 5, 2, 2), 200, 240)))
    assert shown(ctl) == box(5, 5, 2, 2)


def test_a_hazy_photograph_keeps_its_shades(ctl):
    ramp = Image.linear_gradient("L").rotate(90).point(lambda grey: 100 + grey // 4)
    ctl("image", "--fill", "-", stdin=encoded(ramp))
    shares = [len(shown(ctl) & box(x, 0, 32, 64)) / 2048 for x in range(0, 128, 32)]
    assert shares == pytest.approx([7 / 8, 5 / 8, 3 / 8, 1 / 8], abs=0.03)


def test_the_options(ctl):
    three = toned(LOGO, 150, 230)
    three.paste(190, (0, 0, 5, 5))
    ctl("image", "--no-stretch", "-", stdin=encoded(three))
    assert len(shown(ctl) - LOGO) / len(PANEL - LOGO) == pytest.approx(0.1, abs=0.02)
    for threshold, expected in [(151, LOGO), (190, LOGO), (191, LOGO | box(0, 0, 5, 5))]:
        ctl("image", "--threshold", threshold, "-", stdin=encoded(three))
        assert shown(ctl) == expected


@pytest.mark.parametrize("command", [["image"], ["glyph", 0]])
@pytest.mark.parametrize("image, result", [(Image.new("RGBA", (19, 19)), "off"),
                                           (Image.new("L", (99, 99)), "on")])
def test_a_plain_picture_gets_a_warning_that_says_so(ctl, command, image, result):
    run = ctl.run(*command, "-", stdin=encoded(image))
    assert run.returncode == 0
    assert run.stderr.endswith(f"input came out with every dot {result}; it is all one grey\n")


@pytest.mark.parametrize("command", [["image"], ["glyph", 0]])
@pytest.mark.parametrize("options", [["--threshold", 100], ["--threshold", 240], ["--no-stretch"]])
def test_the_advice_for_a_result_that_is_all_on_or_all_off_works(ctl, command, options):
    data = encoded(toned(LOGO, 150, 230).resize((1280, 640)))
    dither = ["--dither", "threshold"] * (command == ["image"])
    warning = ctl.run(*command, *dither, *options, "-", stdin=data).stderr
    assert "came out with every dot" in warning
    ctl(*command, *dither, *warning.partition("; try ")[2].split(), "-", stdin=data)


@pytest.mark.parametrize("data", [
    encoded(picture(box(300, 300, 100, 100), (512, 512))),
    b'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 512 512"><circle r="40"/></svg>',
], ids=["blank", "drawing"])
def test_what_is_too_large_to_show_unscaled_is_told_to_use_a_box(ctl, data):
    advice = ctl.run("image", "--at", "0,0", "-", stdin=data).stderr.rpartition("as in ")[2]
    assert advice.startswith("--box ")
    ctl("image", "--clear", "--at", "0,0", *advice.split(), "-", stdin=data)
    assert shown(ctl)


@pytest.mark.parametrize("size, times, corner", [((100, 50), 1, (14, 7)), ((25, 18), 3, (26, 5))])
def test_small_art_is_centred_at_a_whole_multiple(ctl, size, times, corner):
    ctl("image", "-", stdin=encoded(picture(scatter(*size), size)))
    assert shown(ctl) == moved(enlarged(scatter(*size), times), *corner)


def test_an_explicit_fit_still_fills_the_panel_and_dithers(ctl):
    art = picture(scatter(100, 50), (100, 50))
    ctl("image", "--fit", "-", stdin=encoded(art))
    default = shown(ctl)
    ctl("image", "--fit", "--dither", "floyd-steinberg", "--no-stretch", "-", stdin=encoded(art))
    assert shown(ctl) == default and {0, 127} <= {x for x, _ in default}


def test_large_line_art_keeps_its_thin_lines_and_gets_no_speckles(ctl):
    drawing = Image.new("L", (1000, 500), 255)
    ImageDraw.Draw(drawing).ellipse((50, 50, 950, 450), outline=0, width=3)
    drawing.paste(0, (400, 200, 600, 300))
    touched = dark_dots(drawing.resize((128, 64), Image.Resampling.BOX).point(
        lambda grey: 255 * (grey == 255)))
    for options, image in [([], drawing), (["--invert"], ImageOps.invert(drawing))]:
        ctl("image", *options, "-", stdin=encoded(image))
        assert box(52, 26, 24, 12) < shown(ctl) <= touched
        assert {x for x, y in shown(ctl) if y < 32} - set(range(51, 77)) == {
            x for x, _ in shown(ctl) - box(51, 0, 26, 64)} >= set(range(8, 51))


def test_a_dithered_photograph_that_must_shrink_keeps_its_shades(ctl):
    ramp = Image.linear_gradient("L").rotate(90).resize((500, 250)).convert("1")
    ctl("image", "-", stdin=encoded(ramp))
    shares = [len(shown(ctl) & box(x, 0, 32, 64)) / 2048 for x in range(0, 128, 32)]
    assert shares == pytest.approx([7 / 8, 5 / 8, 3 / 8, 1 / 8], abs=0.03)


def test_a_glyph_keeps_thin_lines_too(ctl):
    ring = Image.new("L", (48, 48), 255)
    ImageDraw.Draw(ring).ellipse((2, 2, 45, 45), outline=0)
    ctl("glyph", 0, "-", stdin=encoded(ring))
    ctl("text", "--glyph", "@=0", "@")
    assert 30 < len(shown(ctl)) < 70


def test_grey_parts_of_a_black_and_white_picture_are_not_lost(ctl):
    image = picture(box(0, 0, 64, 64))
    image.paste(160, (70, 5, 100, 6))
    ctl("image", "-", stdin=encoded(image))
    assert shown(ctl) == box(0, 0, 64, 64) | box(70, 5, 30, 1)
    image.paste(160, (70, 20, 90, 40))
    ctl("image", "-", stdin=encoded(image))
    assert shown(ctl) == box(0, 0, 64, 64) | box(70, 5, 30, 1) | box(70, 20, 20, 20)


def test_a_drop_shadow_does_not_hide_a_white_logo(ctl):
    ctl("image", "-", stdin=encoded(on_clear((moved(LOGO, 2, 2), (0, 0, 0, 110)), (LOGO, "white"))))
    assert LOGO <= shown(ctl)


def test_enlarged_pixel_art_comes_back_exactly(ctl):
    art = picture(scatter(40, 20), (40, 20)).resize((1000, 500), Image.Resampling.NEAREST)
    ctl("image", "-", stdin=encoded(art))
    assert shown(ctl) == moved(enlarged(scatter(40, 20), 3), 4, 2)


@pytest.mark.parametrize("extra", ["outlines", "pale square"])
def test_a_grid_that_would_lose_a_part_of_the_picture_is_not_used(ctl, extra):
    image = Image.new("L", (800, 400), 255)
    for number in range(7):
        left, top = 50 + 100 * number, 300 - 50 * (number % 6)
        ImageDraw.Draw(image).rectangle((left, top, left + 49, 349), outline=0, width=2,
                                        fill=None if extra == "outlines" else 0)
    image.paste(235, (0, 0, 100, 100) if extra == "pale square" else (0, 0, 0, 0))
    ctl("image", "-", stdin=encoded(image))
    assert shown(ctl) & (box(0, 14, 12, 4) if extra == "pale square" else box(7, 50, 3, 3))


@pytest.mark.parametrize("quality", [60, 90])
def test_a_jpegs_ripples_are_no_marks_even_when_it_is_saved_again(ctl, quality):
    disc = Image.new("L", (128, 64), 255)
    ImageDraw.Draw(disc).ellipse((20, 5, 100, 58), fill=0)
    ctl("image", "-", stdin=encoded(Image.open(io.BytesIO(encoded(disc, "JPEG", quality=quality)))))
    assert shown(ctl) == dark_dots(disc)


@pytest.mark.parametrize("length, margin, side, method, file_format", [
    (9, 4, 29, "NEAREST", "PNG"), (30, 4, 330, "NEAREST", "PNG"), (30, 1, 200, "NEAREST", "GIF"),
    (60, 0, 300, "LANCZOS", "JPEG"), (45, 4, 1000, "BILINEAR", "WEBP"),
    (260, 4, 65, "NEAREST", "PNG")])
def test_a_qr_code_still_scans(ctl, length, margin, side, method, file_format):
    text = ("https://example.org/" * 20)[:length]
    code = Image.open(io.BytesIO(subprocess.check_output(
        ["qrencode", "-s", "1", "-m", str(margin), "-o", "-", text]))).convert("RGBA").convert("L")
    ctl("image", "-", stdin=encoded(code.resize((side, side), Image.Resampling[method]),
                                    file_format))
    assert scanned(shown(ctl)) == text


def test_so_does_one_with_a_logo_on_it(ctl):
    text = "https://example.org/st7920"
    code = Image.open(io.BytesIO(subprocess.check_output(
        ["qrencode", "-l", "H", "-s", "9", "-o", "-", text]))).convert("RGBA")
    ImageDraw.Draw(code).ellipse([code.width * part for part in (0.4, 0.4, 0.6, 0.6)], "tomato")
    ctl("image", "-", stdin=encoded(code))
    assert scanned(shown(ctl)) == text


def test_the_frames_of_an_animation_share_their_levels(ctl):
    frames = [toned(LOGO, 40, 220), toned(LOGO, 170, 220)]
    ctl("image", "--dither", "threshold", "--loops", 1, "-",
        stdin=encoded(frames[0], save_all=True, append_images=frames[1:], duration=20))
    assert not shown(ctl)
