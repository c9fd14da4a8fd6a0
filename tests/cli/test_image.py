# SPDX-License-Identifier: MIT
import signal
import struct
import time
import zlib

import pytest
from PIL import Image, ImageOps

from drawing import dark_dots, encoded, enlarged, picture, scatter, shown, written
from tool import TIMEOUT, box, eventually, moved

DOTS = scatter()
PANEL = box(0, 0, 128, 64)
# JPEG keeps whole blocks of 8x8 exactly.
BLOCKS = enlarged(scatter(16, 8), 8)


def png_of(width, height, depth, colour_type, interlace, rows):
    def chunk(kind, body):
        checksum = struct.pack(">I", zlib.crc32(kind + body))
        return struct.pack(">I", len(body)) + kind + body + checksum

    header = struct.pack(">IIBBBBB", width, height, depth, colour_type, 0, 0, interlace)
    pixels = zlib.compress(b"".join(b"\0" + row for row in rows), 1)
    return (b"\x89PNG\r\n\x1a\n" + chunk(b"IHDR", header) + chunk(b"IDAT", pixels)
            + chunk(b"IEND", b""))


def interlaced_png(dots, width, height):
    """In 16-bit colour, with low bytes that say the opposite of the high ones."""
    adam7 = [(0, 0, 8, 8), (4, 0, 8, 8), (0, 4, 4, 8), (2, 0, 4, 4), (0, 2, 2, 4), (1, 0, 2, 2),
             (0, 1, 1, 2)]
    return png_of(width, height, 16, 2, 1, [
        b"".join(3 * (b"\x00\x7f" if (x, y) in dots else b"\xff\x00")
                 for x in range(left, width, x_step))
        for left, top, x_step, y_step in adam7 if left < width
        for y in range(top, height, y_step)])


def bmp_of(width, height, compression, body):
    palette = b"\xff\xff\xff\0\0\0\0\0"
    header = struct.pack("<IiiHHIIiiII", 40, width, height, 1, 8, compression, len(body),
                         0, 0, 2, 2)
    return b"BM" + struct.pack("<III", 62 + len(body), 0, 62) + header + palette + body


def run_length_bmp(dots):
    rows = [b"".join(bytes([1, (x, y) in dots]) for x in range(128)) for y in reversed(range(64))]
    return bmp_of(128, 64, 1, b"\0\0".join(rows) + b"\0\1")


def plain_netpbm(header, on, off):
    rows = ("".join(on if (x, y) in DOTS else off for x in range(128)) for y in range(64))
    return (header + "\n".join(rows)).rstrip().encode()


def ink_on_clear():
    """Black all over, and opaque only at the dots."""
    image = Image.new("RGBA", (128, 64))
    image.putalpha(ImageOps.invert(picture(DOTS)))
    return image


def palette_with_clear_black():
    image = picture(DOTS).point(lambda grey: grey // 255).convert("P")
    image.putpalette([0, 0, 0, 0, 0, 1])
    return image


EXACT_FILES = {
    "png-1-bit": lambda: encoded(picture(DOTS, mode="1")),
    "png-rgb": lambda: encoded(picture(DOTS, mode="RGB")),
    "png-palette": lambda: encoded(picture(DOTS, mode="RGB").quantize(2)),
    "png-16-bit-interlaced": lambda: interlaced_png(DOTS, 128, 64),
    "png-alpha": lambda: encoded(ink_on_clear()),
    "png-grey-alpha": lambda: encoded(ink_on_clear().convert("LA")),
    "png-palette-transparent": lambda: encoded(palette_with_clear_black(), transparency=1),
    "gif": lambda: encoded(picture(DOTS), "GIF", interlace=False),
    "gif-interlaced": lambda: encoded(picture(DOTS), "GIF", interlace=True),
    "gif-transparent": lambda: encoded(palette_with_clear_black(), "GIF", transparency=1),
    "bmp-1-bit": lambda: encoded(picture(DOTS, mode="1"), "BMP"),
    "bmp-rgb": lambda: encoded(picture(DOTS, mode="RGB"), "BMP"),
    "bmp-run-length": lambda: run_length_bmp(DOTS),
    "pbm": lambda: encoded(picture(DOTS, mode="1"), "PPM"),
    "pgm": lambda: encoded(picture(DOTS), "PPM"),
    "ppm": lambda: encoded(picture(DOTS, mode="RGB"), "PPM"),
    "pgm-16-bit": lambda: b"P5 128 64 65535\n" + picture(DOTS, mode="LA").getchannel(0).resize(
        (256, 64), Image.Resampling.NEAREST).tobytes(),
    "pbm-plain": lambda: plain_netpbm("P1\r\n# a comment\r\n128 64\r\n", "1", "0"),
    "pgm-plain": lambda: plain_netpbm("P2 128 64 15\n", "0 ", "15 "),
    "ppm-plain": lambda: plain_netpbm("P3 128 64 1000\n", "0 0 0 ", "1000 1000 1000 "),
    # Pillow writes white as 1, and X draws ink for it.
    "xbm": lambda: b"/* An icon */\n" + encoded(picture(PANEL - DOTS, mode="1"), "XBM"),
}


@pytest.mark.parametrize("kind", EXACT_FILES)
def test_a_black_and_white_picture_appears_dot_for_dot(ctl, kind):
    ctl("image", "-", stdin=EXACT_FILES[kind]())
    assert shown(ctl) == DOTS


@pytest.mark.parametrize("mode, options", [
    ("L", {}), ("RGB", {}), ("RGB", {"progressive": True}), ("CMYK", {})])
def test_jpeg(ctl, mode, options):
    ctl("image", "-", stdin=encoded(picture(BLOCKS, mode=mode), "JPEG", quality=95, **options))
    assert shown(ctl) == BLOCKS


def test_the_black_ink_of_a_cmyk_jpeg_counts(ctl):
    image = Image.new("CMYK", (128, 64))
    image.putdata([(0, 0, 0, 255 - grey) for grey in picture(BLOCKS).tobytes()])
    ctl("image", "-", stdin=encoded(image, "JPEG", quality=95))
    assert shown(ctl) == BLOCKS


def test_the_content_decides_and_not_the_name(ctl, tmp_path):
    path = tmp_path / "really a png.jpg"
    path.write_bytes(interlaced_png(scatter(3, 2), 3, 2))
    ctl("image", "--at", "0,0", path)
    assert shown(ctl) == scatter(3, 2)


@pytest.mark.parametrize("file_format, orientation",
                         [("PNG", 6), *(("JPEG", n) for n in range(2, 9))])
def test_exif_orientation(ctl, file_format, orientation):
    stored = picture(enlarged(scatter(8, 5), 8), (64, 40))
    exif = stored.getexif()
    exif[0x0112] = orientation
    ctl("image", "--at", "0,0", "-", stdin=encoded(stored, file_format, exif=exif, quality=95))
    assert shown(ctl) == dark_dots(ImageOps.exif_transpose(stored))


def test_a_50_megapixel_photograph(ctl):
    photograph = picture(scatter(16, 8), (16, 8)).resize((10240, 5120), Image.Resampling.NEAREST)
    ctl("image", "-", stdin=encoded(photograph, "JPEG", quality=95))
    assert shown(ctl) == BLOCKS


@pytest.mark.parametrize("options, size, expected", [
    ([], (32, 32), moved(enlarged(scatter(32, 32), 2), 32, 0)),
    (["--fit"], (64, 8), moved(enlarged(scatter(64, 8), 2), 0, 24)),
    (["--fill"], (32, 32), moved(enlarged(scatter(32, 32), 4), 0, -32) & PANEL),
    (["--invert"], (32, 32), box(32, 0, 64, 64) - moved(enlarged(scatter(32, 32), 2), 32, 0)),
    (["--at", "3,5"], (20, 10), PANEL - box(3, 5, 20, 10) | moved(scatter(20, 10), 3, 5)),
    (["--at=-5,60"], (20, 10),
     PANEL - box(-5, 60, 20, 10) | moved(scatter(20, 10), -5, 60) & PANEL),
], ids="default fit fill invert at clipped".split())
def test_placement(ctl, options, size, expected):
    ctl("pattern", "solid")
    ctl("image", *options, "-", stdin=encoded(picture(scatter(*size), size)))
    assert shown(ctl) == expected


@pytest.mark.parametrize("description, size", [
    (["--panel", "192x32"], (192, 32)), (["--rotation", "90"], (64, 128))])
def test_other_panels(new_panel, description, size):
    panel = new_panel(*description)
    panel("image", "-", stdin=encoded(picture(scatter(*size), size)))
    assert shown(panel) == scatter(*size)


def test_a_picture_removes_the_characters_that_it_touches(ctl):
    ctl("text", "a中é한b\nkept")
    ctl("image", "--at", "30,2", "-", stdin=encoded(picture(box(0, 0, 20, 1), (20, 2))))
    assert shown(ctl) == written("a      b", "kept") | box(30, 2, 20, 1)
    ctl("image", "-", stdin=encoded(picture(DOTS)))
    assert shown(ctl) == DOTS


def test_ditherings(ctl):
    bands = Image.frombytes("L", (4, 1), bytes([32, 96, 160, 224]))
    data = encoded(bands.resize((128, 64), Image.Resampling.NEAREST))
    results = {}
    for method in ("threshold", "ordered", "floyd-steinberg"):
        ctl("image", "--no-stretch", "--dither", method, "-", stdin=data)
        results[method] = shown(ctl)
    assert results["threshold"] == box(0, 0, 64, 64)
    for method in ("ordered", "floyd-steinberg"):
        shares = [len(results[method] & box(32 * band, 0, 32, 64)) / 2048 for band in range(4)]
        assert shares == pytest.approx([7 / 8, 5 / 8, 3 / 8, 1 / 8], abs=0.02)
    repeats = {method: moved(dots, 0, 8) & PANEL == dots - box(0, 0, 128, 8)
               for method, dots in results.items()}
    assert repeats["ordered"] and not repeats["floyd-steinberg"]


def test_colours_count_by_their_brightness(ctl):
    colours = Image.frombytes("RGB", (4, 1), bytes([255, 0, 0, 0, 255, 0, 0, 0, 255, 255, 255, 0]))
    ctl("image", "--at", "0,0", "--threshold", 128, "-", stdin=encoded(colours))
    assert shown(ctl) == {(0, 0), (2, 0)}


@pytest.mark.parametrize("kind", ["png-rgb", "gif", "bmp-rgb", "bmp-run-length", "pbm", "ppm",
                                  "pgm-plain", "xbm", "jpeg", "progressive"])
def test_a_truncated_file_is_refused(ctl, kind):
    data = (EXACT_FILES[kind]() if kind in EXACT_FILES
            else encoded(picture(DOTS), "JPEG", progressive=kind == "progressive"))
    assert "cut short" in ctl.refuses("image", "-", stdin=data[:len(data) * 3 // 4], status=1)


def jpeg_claiming(width, height):
    data = encoded(picture(DOTS), "JPEG")
    return data.replace(struct.pack(">BHH", 8, 64, 128), struct.pack(">BHH", 8, height, width))


@pytest.mark.parametrize("data", [
    png_of(60000, 60000, 8, 0, 0, []), png_of(2**31 - 1, 1, 8, 0, 0, []),
    jpeg_claiming(60000, 60000), b"GIF89a\xff\xff\xff\xff\0\0\0;", b"P5 60000 60000 255\n",
    bmp_of(20000, 20000, 0, bytes(64)),
], ids="png wide-png jpeg gif pgm bmp".split())
def test_a_picture_beyond_the_limit_is_refused_by_its_header(ctl, data):
    assert "limit of 128 megapixels" in ctl.refuses("image", "-", stdin=data, status=1)


@pytest.mark.parametrize("args, data, status, message", [
    (["-"], b"", 1, "standard input is empty"),
    (["-"], b"Hello", 1, "not a picture; give a PNG"),
    (["/dev/zero"], b"", 1, "not a picture"),
    (["/"], b"", 1, "Is a directory"),
    (["/nonexistent.png"], b"", 1, "No such file"),
    (["--at", "5", "-"], b"", 2, "not two numbers"),
    (["--fit", "--fill", "-"], b"", 2, "--fi"),
    (["--raw", "60000x60000", "-"], b"", 1, "limit"),
    (["--raw", "128x64", "-"], bytes(100), 1, "100 of the 8192 bytes of frame 1"),
])
def test_refusals(ctl, args, data, status, message):
    assert message in ctl.refuses("image", *args, stdin=data, status=status)


def gif_of(*frames, repeats=None, centiseconds=2):
    """Each frame is (x, width, colour, disposal): a bar on a 128x64 screen, black or clear."""
    data = b"GIF89a" + struct.pack("<HHBBB", 128, 64, 0x80, 0, 0) + bytes(6)
    if repeats is not None:
        data += b"!\xff\x0bNETSCAPE2.0\x03\x01" + struct.pack("<H", repeats) + b"\0"
    for x, width, colour, disposal in frames:
        # Codes of 8 bits, with the table cleared before each so that it never grows.
        pixels = bytes([0x80, colour == "clear"]) * width + b"\x81"
        data += b"!\xf9\x04" + struct.pack("<BHBB", disposal << 2 | 1, centiseconds, 1, 0)
        data += b"," + struct.pack("<HHHHB", x, 0, width, 1, 0)
        data += bytes([7, len(pixels)]) + pixels + b"\0"
    return data + b";"


KEEP, TO_BACKGROUND, TO_PREVIOUS = 1, 2, 3


@pytest.mark.parametrize("disposal, expected", [
    (KEEP, box(0, 0, 15, 1)), (TO_BACKGROUND, box(0, 0, 5, 1)), (TO_PREVIOUS, box(0, 0, 10, 1))])
def test_gif_frames_are_disposed_of_as_they_ask(ctl, disposal, expected):
    ctl("image", "-", stdin=gif_of((0, 10, "black", KEEP), (5, 10, "black", disposal),
                                   (0, 20, "clear", KEEP), (120, 20, "black", KEEP)))
    assert shown(ctl) == expected | box(120, 0, 8, 1)


BLINKER = [(0, 1, "black", TO_BACKGROUND), (1, 1, "black", TO_BACKGROUND)]


@pytest.mark.parametrize("repeats, options, loops",
                         [(None, [], 1), (2, [], 3), (0, ["--loops", 2], 2)])
def test_a_gif_takes_its_time(ctl, repeats, options, loops):
    start = time.monotonic()
    ctl("image", *options, "-", stdin=gif_of(*BLINKER, repeats=repeats, centiseconds=10))
    assert time.monotonic() - start >= 0.2 * loops
    assert shown(ctl) == {(1, 0)}


def test_an_endless_gif_plays_until_interrupted(ctl):
    player = ctl.start("image", "-")
    player.stdin.write(gif_of(*BLINKER, repeats=0, centiseconds=7))
    player.stdin.close()
    for x in (1, 0, 1):
        eventually(lambda: shown(ctl) == {(x, 0)})
    player.send_signal(signal.SIGINT)
    player.wait()
    assert shown(ctl) in ({(0, 0)}, {(1, 0)})


def test_a_gif_that_is_held_up_skips_to_where_it_should_be(ctl):
    player = ctl.start("image", "-")
    player.stdin.write(gif_of(*((x, 1, "black", KEEP) for x in range(100))))
    player.stdin.close()
    eventually(ctl.file.exists)
    eventually(lambda: len(shown(ctl)) > 1)
    player.send_signal(signal.SIGSTOP)
    time.sleep(0.3)
    player.send_signal(signal.SIGCONT)
    assert player.wait() == 0
    assert shown(ctl) == box(0, 0, 100, 1)
    assert ctl.status()["counters"]["frames"] < 100


def test_a_gif_is_checked_in_full_before_its_first_frame(ctl):
    assert "cut short" in ctl.refuses("image", "-", stdin=gif_of(*BLINKER)[:-4], status=1)


def test_a_gif_has_a_limit_of_frames(ctl):
    data = gif_of(*BLINKER * 5001).replace(b"GIF89a\x80\0\x40\0", b"GIF89a\1\0\1\0")
    assert "10000 frames" in ctl.refuses("image", "--at", "0,0", "-", stdin=data, status=1)


@pytest.mark.parametrize("pixel_format, frame", [
    ("gray", picture(DOTS)), ("rgb24", picture(DOTS, mode="RGB")),
    ("monob", picture(DOTS, mode="1")), ("monow", picture(PANEL - DOTS, mode="1"))])
def test_raw_frames_take_their_time(ctl, pixel_format, frame):
    data = frame.tobytes()
    start = time.monotonic()
    ctl("image", "--raw", "128x64", "--pix-fmt", pixel_format, "--fps", 10, "-",
        stdin=bytes(len(data)) + data)
    assert time.monotonic() - start >= 0.2
    assert shown(ctl) == DOTS


def test_raw_frames_are_dropped_when_they_come_too_fast_but_not_the_last(ctl):
    frames = b"".join(struct.pack(">H", number) for number in range(1, 1024))
    ctl("image", "--raw", "16x1", "--pix-fmt", "monow", "--at", "0,0", "--fps", 10000, "-",
        stdin=frames)
    assert shown(ctl) == box(6, 0, 10, 1)
    assert ctl.status()["counters"]["frames"] < 1023


def test_raw_frames_that_come_late_are_all_shown(ctl):
    player = ctl.start("image", "--raw", "2x1", "--fps", 1000, "-")
    for piece, x in [(b"\x00\xff\xff", 0), (b"\x00", 64)]:
        player.stdin.write(piece)
        eventually(lambda: shown(ctl) == box(x, 0, 64, 64))
    player.stdin.close()
    assert player.wait() == 0


def long_film(count, file_format="GIF"):
    """A pale square that moves and grows darker, so the first frames do not tell the levels."""
    frames = [Image.new("L", (128, 64), 255) for _ in range(count)]
    for index, frame in enumerate(frames):
        row, x = divmod(index, 120)
        frame.paste(200 - 100 * index // count, (x, 8 * row, x + 8, 64))
    return encoded(frames[0], file_format, save_all=True, append_images=frames[1:], duration=20,
                   loop=1 if file_format != "GIF" else 0, lossless=True)


@pytest.mark.parametrize("file_format", ["GIF", "PNG", "WEBP"])
def test_an_animation_that_is_too_long_to_keep_plays_to_its_end(ctl, file_format):
    ctl("image", "--loops", 1, "-", stdin=long_film(130, file_format))
    assert shown(ctl) == box(9, 8, 8, 56)


def test_the_first_frame_shows_while_the_rest_is_read_and_a_signal_ends_that(ctl):
    """To read all of it would take many minutes."""
    ctl("sync")
    player = ctl.start("image", "--at", "0,0", "-")
    player.stdin.write(gif_of(*[(0, 9, "black", KEEP)] * 9000).replace(
        b"GIF89a\x80\0\x40\0", b"GIF89a" + struct.pack("<HH", 480, 400)))
    player.stdin.close()
    eventually(lambda: shown(ctl) == box(0, 0, 9, 1))
    player.send_signal(signal.SIGINT)
    player.wait(TIMEOUT)


def test_a_limit_is_checked_before_any_frame_is_unpacked(ctl):
    data = gif_of(*BLINKER * 4000).replace(b"GIF89a\x80\0\x40\0",
                                           b"GIF89a" + struct.pack("<HH", 1920, 1080))
    assert "2000 megapixels" in ctl.refuses("image", "-", stdin=data, status=1)
