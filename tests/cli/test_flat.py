# SPDX-License-Identifier: MIT
"""Nothing that was drawn in a flat frame or file disappears, whatever its colours."""

import random

import pytest
from PIL import Image, ImageChops, ImageDraw, ImageFont, ImageOps

from drawing import dark_dots, encoded, picture, shown
from scenes import FONTS, SIZE, colour_on, lost_edges, scene, stray_edges
from tool import box

BLUE = "#2196f3"


@pytest.fixture
def convert(python, tmp_path):
    """Gives images to show() or, as files, to image(). Returns their dots, with white for on."""
    def run(images, call="show(Image.open(name))"):
        for number, image in enumerate(images):
            image.save(tmp_path / f"{number}.png", compress_level=1)
        python.run(f"""
            from PIL import Image
            with st7920.Display() as display:
                for name in (f"{{number}}.png" for number in range({len(images)})):
                    display.{call}
                    display.show()
                    display.screenshot().save(name + ".pbm")""")
        return [Image.open(tmp_path / f"{number}.png.pbm") for number in range(len(images))]
    return run


def lit(dots):
    return dark_dots(ImageOps.invert(dots.convert("L")))


@pytest.mark.parametrize("call, scale, count", [("show(Image.open(name))", 1, 120),
                                                ("image(name)", 1, 40), ("image(name)", 3, 20)])
def test_every_visible_edge_shows_and_a_plain_ground_stays_plain(convert, call, scale, count):
    dice = random.Random(f"{call} {scale}")
    sources = [scene(dice, scale) for _ in range(count)]
    for number, (source, dots) in enumerate(zip(sources, convert(sources, call))):
        small = source.reduce(scale)
        assert (lost_edges(small, dots), stray_edges(small, dots)) == (0, 0), number


def test_that_check_finds_what_a_threshold_loses_and_what_dithering_adds(convert):
    dice = random.Random(1)
    sources = [scene(dice) for _ in range(10)]
    for fault, conversion in (lost_edges, "threshold"), (stray_edges, "dither"):
        results = convert(sources, f"show(Image.open(name), convert='{conversion}')")
        assert sum(map(bool, map(fault, sources, results))) >= 4


def lettering(text, font, size, mode, at=(8, 14)):
    mask = Image.new("L", SIZE)
    pen = ImageDraw.Draw(mask)
    pen.fontmode = mode
    pen.multiline_text(at, text, 255, ImageFont.truetype(font, size), spacing=2)
    return mask


def test_unsmoothed_text_on_a_button_comes_out_dot_for_dot(convert):
    dice, frames, masks = random.Random(2), [], []
    for _ in range(60):
        ground = colour_on(dice, (128, 128, 128))
        button = colour_on(dice, ground)
        frames.append(Image.new("RGB", SIZE, ground))
        frames[-1].paste(button, (3, 8, 124, 44))
        masks.append(lettering("Fan 21.5", dice.choice(FONTS), dice.randint(9, 16), "1"))
        frames[-1].paste(colour_on(dice, button), mask=masks[-1])
    inside = box(6, 11, 115, 30)
    for number, (mask, dots) in enumerate(zip(masks, convert(frames))):
        assert lit(dots) & inside in (lit(mask), inside - lit(mask)), number


@pytest.mark.parametrize("ink, ground", [("#ccc", "#f4f4f4"), ("white", "yellow"),
                                         ("#444", "#222")])
def test_a_screen_full_of_pale_text_is_not_taken_for_a_photograph(convert, ink, ground):
    frame = Image.new("RGB", SIZE, ground)
    frame.paste(ink, mask=lettering("Temperature 21.5 C\n" * 4, FONTS[0], 13, "L", (0, 0)))
    (dots,) = convert([frame])
    assert (lost_edges(frame, dots), stray_edges(frame, dots)) == (0, 0)


@pytest.mark.parametrize("ground, track, ink", [("#f5f5f5", "#c8e0f2", "black"),
                                                ("white", "#999", "black"),
                                                ("#15171a", "#173043", "white"),
                                                ("#0000aa", "#1060d0", "white")])
def test_an_animated_interface_does_not_flicker_and_its_track_is_no_fill(convert, ground, track,
                                                                         ink):
    frames = []
    for step in range(12):
        frame = Image.new("RGB", SIZE, ground)
        frame.paste(track, (4, 50, 124, 57))
        frame.paste(BLUE if ground != "#0000aa" else "cyan", (4, 50, 12 + 9 * step, 57))
        frame.paste(ink, (2, 2, 10, 2 + 16 * (step % 2)))
        frame.paste(ink, mask=lettering(str(9 * step), FONTS[1], 32, "L", (14, 2)))
        frame.paste("#e04030", (96, 6, 126, 40))
        frame.paste("white", mask=lettering("OK", FONTS[0], 12, "L", (102, 14)))
        frames.append(frame)
    first, *rest = results = convert(frames)
    for dots in rest:
        changed = lit(ImageChops.logical_xor(first, dots))
        assert changed <= box(0, 0, 84, 42) | box(10, 49, 104, 9)
    for dots in results:
        assert dots.getpixel((7, 53)) != dots.getpixel((120, 53)) == dots.getpixel((120, 45))
        assert dots.getpixel((120, 50)) != dots.getpixel((120, 45))


def test_a_pale_selection_is_outlined_and_its_text_reads(convert):
    frame, text = Image.new("RGB", SIZE, "white"), lettering("Display", FONTS[0], 14, "1", (4, 23))
    frame.paste("#c3c3c3", (0, 21, 128, 43))
    frame.paste("black", mask=text)
    outline = box(0, 21, 128, 1) | box(0, 42, 128, 1)
    assert lit(*convert([frame])) == box(0, 0, 128, 64) - outline - lit(text)


@pytest.mark.parametrize("file_format", ["PNG", "JPEG", "GIF", "WEBP", "BMP", "PPM"])
@pytest.mark.parametrize("colour", ["yellow", "silver"])
def test_a_plot_keeps_its_frame_and_its_curve_unbroken(ctl, file_format, colour):
    plot = Image.new("RGB", (640, 320), "white")
    pen = ImageDraw.Draw(plot)
    pen.rectangle((32, 22, 612, 292), outline="black")
    pen.line([(60, 260), (250, 60), (420, 200), (580, 100)], colour, width=2)
    ctl("image", "-", stdin=encoded(plot, file_format))
    dots = shown(ctl)
    assert box(6, 4, 117, 55) - box(7, 5, 115, 53) <= dots
    curve = dots & box(8, 6, 113, 51)
    assert {x for x, _ in curve} >= set(range(13, 115)) and len(curve) < 250


def test_a_hue_alone_makes_an_edge_in_a_file(ctl):
    flag = Image.new("RGB", SIZE, (200, 80, 80))
    flag.paste((60, 150, 90), (30, 20, 70, 40))
    assert len(set(flag.convert("L").getdata())) == 1
    ctl("image", "-", stdin=encoded(flag))
    assert lost_edges(flag, picture(shown(ctl))) == stray_edges(flag, picture(shown(ctl))) == 0


def icon(body, mark, reach=200):
    image = Image.new("RGBA", (256, 256))
    image.paste(body, (32, 16, 224, 176))
    image.paste(mark, (112, 64, 144, reach))
    return image


@pytest.mark.parametrize("as_glyph", [False, True], ids=["box", "glyph"])
@pytest.mark.parametrize("body, mark, reach", [("#ffc107", "white", 128), ("#f4f4f2", "#ccc", 128),
                                               ("#eef4ff", "#0b57d0", 240), ("navy", "black", 128)])
def test_an_icon_keeps_its_mark_and_its_pale_parts(ctl, as_glyph, body, mark, reach):
    if as_glyph:
        ctl("glyph", 0, "-", stdin=encoded(icon(body, mark, reach)))
        ctl("raw", "0000")
    else:
        ctl("image", "--box", "16x16", "-", stdin=encoded(icon(body, mark, reach)))
    dots = shown(ctl)
    assert box(2, 1, 12, 1) <= dots <= box(2, 1, 12, 14)
    assert ((7, 6) in dots) != ((4, 6) in dots)


def test_an_icon_at_a_place_is_as_clean_as_in_a_box(ctl):
    data = (b'<svg xmlns="http://www.w3.org/2000/svg" width="24" height="24" fill="none" '
            b'stroke="#333" stroke-width="2"><circle cx="12" cy="12" r="9"/>'
            b'<path d="M12 6v6l4 3"/></svg>')
    ctl("image", "--at", "0,0", "--box", "24x24", "-", stdin=data)
    boxed = shown(ctl)
    ctl("image", "--at", "0,0", "-", stdin=data)
    assert len(boxed) > 100 and len(shown(ctl) ^ boxed) <= len(boxed) / 10


def test_a_bar_that_is_nearly_empty_looks_so_in_a_file(ctl):
    bar = Image.new("RGB", SIZE, "#eeeeec")
    bar.paste("#c8c4c0", (10, 20, 118, 30))
    bar.paste("#1c71d8", (10, 20, 13, 30))
    ctl("image", "-", stdin=encoded(bar))
    assert box(10, 20, 3, 10) <= shown(ctl) and not shown(ctl) & box(16, 22, 99, 6)


def test_a_pale_shaded_cut_out_keeps_its_body(ctl):
    plate = Image.merge("LA", [
        Image.radial_gradient("L").point(lambda grey: 245 - grey // 6),
        Image.radial_gradient("L").point(lambda grey: 255 * (grey < 175))])
    plate.paste((40, 255), (80, 150, 176, 170))
    ctl("image", "-", stdin=encoded(plate))
    for quarter in box(46, 12, 16, 16), box(66, 12, 16, 16):
        assert 20 < len(shown(ctl) & quarter) < 100
    assert len(shown(ctl) & box(53, 38, 22, 4)) > 80


def test_white_in_front_of_yellow_is_outlined_and_the_yellow_filled(ctl):
    weather = Image.new("RGBA", SIZE)
    ImageDraw.Draw(weather).ellipse((60, 4, 100, 44), "#ffd020")
    ImageDraw.Draw(weather).ellipse((20, 24, 84, 60), "#f4f4f4")
    ctl("image", "-", stdin=encoded(weather))
    assert box(76, 10, 12, 12) <= shown(ctl) and not shown(ctl) & box(34, 34, 36, 16)
    assert shown(ctl) & box(19, 42, 3, 1)


def test_show_keeps_the_background_from_frame_to_frame(convert):
    frames = [Image.new("RGB", SIZE, "#70b0f0") for _ in range(2)]
    frames[0].paste("white", (0, 0, 40, 64))
    frames[1].paste("white", (0, 0, 70, 64))
    (alone,) = convert(frames[1:])
    assert not alone.getpixel((100, 30))
    assert [dots.getpixel((100, 30)) for dots in convert(frames)] == [255, 255]
