# SPDX-License-Identifier: MIT
"""image and glyph: pictures in C source"""

import pytest
from PIL import Image, ImageDraw

from drawing import dark_dots, enlarged, scatter, shown, written
from tool import box, eventually, moved


def drawing(width, height):
    image = Image.new("L", (width, height), 255)
    ImageDraw.Draw(image).ellipse((1, 1, width * 2 // 3, height - 2), outline=0, width=3)
    ImageDraw.Draw(image).polygon([(width // 3, height // 2), (width, 2), (width, height // 2)], 0)
    return dark_dots(image)


DOTS = drawing(128, 64)
SMALL = drawing(44, 32)


def rows(dots, width=128, height=64, bits=8, msb=True):
    return [sum(1 << (bits - 1 - at if msb else at) for at in range(bits) if (x + at, y) in dots)
            for y in range(height) for x in range(0, width, bits)]


def columns(dots, width=128, height=64):
    return [sum(1 << bit for bit in range(8) if (x, y + bit) in dots)
            for y in range(0, height, 8) for x in range(width)]


def array(declaration, values, form="0x{:02x}", row_end=""):
    lines = (", ".join(map(form.format, values[at:at + 16])) for at in range(0, len(values), 16))
    return f"{declaration} = {{\n" + "".join(f"  {line},{row_end}\n" for line in lines) + "};\n"


SIZE = "#define logo_width 128\n#define logo_height 64\n"
XBM = rows(DOTS, msb=False)
PHOTO = dark_dots(Image.radial_gradient("L").resize((128, 64)).convert("1"))
SOURCES = {
    "xbm": SIZE + array("static char logo_bits[]", XBM),
    "comments": "/* 2 { } = */\n" + SIZE + array("const uint8_t logo_bits[1024] U8X8_PROGMEM", XBM,
                                                 "0X{:X} /* 0x1 */", " // row 12, 0xff"),
    "binary": SIZE + array("byte logo_bits[]", XBM, "0b{:08b}"),
    "octal": SIZE + array("int logo_bits[]", XBM, "0{:o}U"),
    "decimal casts": SIZE + array("char logo_bits[]", XBM, "(unsigned char){}"),
    "signed": SIZE + array("int8_t logo_bits[]", [(byte ^ 128) - 128 for byte in XBM], "{}"),
    "x10": SIZE + array("static short logo_bits[]", rows(DOTS, bits=16, msb=False)),
    "words": SIZE + array("uint32_t logo_bits[]", rows(DOTS, bits=32, msb=False), "0x{:08x}UL"),
    "marlin": "#define CUSTOM_BOOTSCREEN_TIMEOUT 500\n#define CUSTOM_BOOTSCREEN_BMPWIDTH 128\n"
              + array("const unsigned char custom_start_bmp[] PROGMEM", rows(DOTS), "B{:08b}"),
    "marlin inverted": "#define CUSTOM_BOOTSCREEN_INVERTED\n" + array(
        "const unsigned char custom_start_bmp[]", rows(box(0, 0, 128, 64) - DOTS)),
    "image2cpp": "// 'a', 128x64px\n" + array("const unsigned char epd_bitmap_a [] PROGMEM",
                                              rows(DOTS))
                 + "const int epd_bitmap_allArray_LEN = 1;\n"
                   "const unsigned char* epd_bitmap_allArray[1] = {\n\tepd_bitmap_a\n};\n",
    "image2cpp vertical": "// 'a', 128x64px\n" + array("const byte a[]", columns(DOTS)),
    "lcd assistant": array("const unsigned char a []", columns(DOTS)),
    "lcd assistant horizontal": array("const unsigned char a []", rows(DOTS)),
    "plain bytes": "// 'a', 128x64px\n" + ", ".join(map("0x{:02x}".format, rows(DOTS))),
    "c++": array("std::array<uint8_t, 1024> a", rows(DOTS)).replace(" = {", " {{")
    .replace("}", "}}"),
    "swapped": array("const unsigned char a []", XBM),
    "in a sketch": '#include "U8g2lib.h"\nconst int pins[] = {2, 3};\n'
                   + array("byte a[64][16]", rows(DOTS)) + 'void loop() { draw("}"); }',
}


@pytest.mark.parametrize("kind", SOURCES)
def test_every_kind_of_array(ctl, kind):
    ctl("image", "-", stdin=SOURCES[kind])
    assert shown(ctl) == DOTS


@pytest.mark.parametrize("encoding, end", [("utf-8-sig", "\r\n"), ("utf-16", "\r\n"),
                                           ("latin-1", "\r")])
def test_however_it_was_saved(ctl, encoding, end):
    source = "// © 2026\n" + SOURCES["comments"]
    ctl("image", "-", stdin=source.replace("\n", end).encode(encoding))
    assert shown(ctl) == DOTS


def test_as_copied_from_a_web_page(ctl):
    source = "// 'a', 16x8px\n" + array("byte a[]", rows(scatter(16, 8), 16, 8))
    source = source.replace("\n", " \n").replace(" ", "\xa0")
    assert ctl.run("image", "--at", "0,0", "-", stdin=source).returncode == 0
    assert shown(ctl) == scatter(16, 8)


@pytest.mark.parametrize("values", [rows(PHOTO), columns(PHOTO)])
def test_the_order_of_a_dithered_picture_is_told_too(ctl, values):
    ctl("image", "-", stdin=array("byte a[]", values))
    assert shown(ctl) == PHOTO


@pytest.mark.parametrize("before, name, front", [
    ("#define LOGO_WIDTH (44)\n#define LOGO_HEIGHT 32\n#define SCREEN_WIDTH 24\n", "a", []),
    ("int a_width = 44, a_height = 32, b_width = 24, b_height = 64;\n", "a", []),
    ("#define LCD_WIDTH 24\n#define LCD_HEIGHT 64\n/* 44 x 32 */\n", "a", []),
    ("", "logo_44x32", []), ("", "a", [44, 32])])
def test_every_way_of_stating_a_size(ctl, before, name, front):
    ctl("image", "-", stdin=before + array(f"byte {name}[]", front + rows(SMALL, 44, 32)))
    assert shown(ctl) == moved(enlarged(SMALL, 2), 20, 0)


def test_a_guess_at_image2cpps_order_is_owned_up_to(ctl):
    arrow = box(1, 9, 12, 1) | {(9, 6), (10, 7), (11, 8), (11, 10), (10, 11), (9, 12)}
    for values in (rows(arrow, 16, 16), columns(arrow, 16, 16), rows(arrow, 16, 16, msb=False)):
        result = ctl.run("image", "--clear", "--at", "0,0", "-",
                         stdin="// 'a', 16x16px\n" + array("byte a[]", values))
        assert shown(ctl) == arrow or "--bit-order" in result.stderr


@pytest.mark.parametrize("command", [["image", "--at", "0,0"], ["glyph", 0]])
def test_what_cannot_be_told_is_asked_for(ctl, command):
    noise = scatter(16, 8)
    source = array("byte a[]", rows(noise, 16, 8, msb=False))
    assert "--array-size" in ctl.refuses(*command, "-", stdin=source, status=1)
    command = [*command, "--array-size", "16x8"]
    assert "--bit-order" in ctl.refuses(*command, "-", stdin=source, status=1)
    ctl(*command, "--bit-order", "lsb", "-", stdin=source)
    if command[0] == "glyph":
        ctl("text", "--glyph", "@=0", "@")
    assert shown(ctl) == noise


def test_a_glyph_needs_no_size(ctl):
    ctl("glyph", 0, "--bit-order", "msb", "-",
        stdin=array("const uint16_t a[]", rows(written("中"), 16, 16, bits=16)))
    ctl("text", "--glyph", "@=0", "@")
    assert shown(ctl) == written("中")


@pytest.mark.parametrize("source, message", [
    (SIZE + array("char logo_bits[]", XBM[:-1]), "has 1023 values, which do not make 128x64"),
    (SIZE + array("uint16_t a[]", [0xffff] * 8192), "at a bit a dot"),
    (SOURCES["xbm"][:-9], "cut short"),
    (SOURCES["xbm"].replace("0x00,", "BLANK,", 1), "has 'blank' at line 4"),
    (SOURCES["xbm"].replace("0x00,", "1 << 2,", 1), "has '<' at line 4"),
    (SOURCES["xbm"].replace("0x00,", "09,", 1), "has '09' at line 4"),
    (SIZE, "has no array of numbers"),
    ("#define a_width 60000\n#define a_height 60000\nchar a_bits[] = {1};", "limit of 128 mega"),
    (SIZE + " " * (16 << 20), "limit of 16 MiB"),
], ids=lambda value: value[-20:].strip())
def test_refusals(ctl, source, message):
    assert message in ctl.refuses("image", "-", stdin=source, status=1)


NOISE = scatter(16, 8)


@pytest.mark.parametrize("call, msb", [
    ("oled.drawBitmap(0, 0, logo, 16, 8, WHITE)", True),
    ("tft.drawXBitmap(x + 1, f(2, 3), (const uint8_t *)logo, W, H, RED)", False),
    ("u8g2.drawXBMP(0, 0, W, H, logo)", False),
    ("u8g2.drawBitmap(0, 0, 2, 8, logo)", True),
    ("u8g2_DrawXBM(&u8g2, 0, 0, 16, 8, all[i])", False)])
def test_a_drawing_call_tells_the_size_and_the_order(ctl, call, msb):
    source = ("#define W 16\nconst int H = 8;\n"
              + array("byte logo[]", rows(NOISE, 16, 8, msb=msb))
              + f"void loop() {{ oled.drawBitmap(0, 0, all[0], 8, 8, 1); {call}; }}")
    result = ctl.run("image", "--at", "0,0", "-", stdin=source)
    assert result.returncode == 0 and shown(ctl) == NOISE


def test_a_drawn_array_goes_before_a_longer_one_that_is_no_picture(ctl):
    ctl("image", "--at", "0,0", "-", stdin=(
        array("int melody[]", [440] * 99, "{}")
        + array("byte logo[]", rows(NOISE, 16, 8, msb=False))
        + "void setup() { lcd.drawXBM(0, 0, 16, 8, logo); }"))
    assert shown(ctl) == NOISE


def test_one_of_several_arrays_is_chosen_by_its_name(ctl, python, tmp_path):
    file = tmp_path / "two.h"
    file.write_text(array("byte Large[]", rows(DOTS)) + "int pins[] = {2, 3, 4};\n// 44x32\n"
                    + array("byte smallOne[]", rows(SMALL, 44, 32)))
    assert ctl.run("image", file).stderr.endswith(
        f"Large is shown, but {file} also has smallOne; choose one with --array NAME\n")
    assert shown(ctl) == DOTS
    ctl("image", "--clear", "--at", "0,0", "--array", "smallOne", file)
    assert shown(ctl) == SMALL
    python.run("with st7920.Display() as d: d.clear(); d.image('two.h', array='Large')")
    assert shown(ctl) == DOTS
    assert "it has Large, pins, smallOne" in ctl.refuses("image", "--array", "x", file, status=1)


@pytest.mark.parametrize("count", [3, 8])
def test_an_array_of_frames_plays(ctl, count):
    frames = [moved(drawing(20, 32), step, 0) & box(0, 0, 32, 32) for step in range(count)]
    lists = ",\n".join("{%s}" % ", ".join(map(str, rows(dots, 32, 32))) for dots in frames)
    player = ctl.start("image", "--at", "0,0", "--loops", 0, "-")
    player.stdin.write(("#define FRAME_WIDTH (32)\n#define FRAME_HEIGHT (32)\n"
                        "#define FRAME_DELAY (230)\n#define SCREEN_WIDTH 128\n"
                        f"#define SCREEN_HEIGHT 64\nbyte film[][128] = {{{lists}}};").encode())
    player.stdin.close()
    for dots in frames[0], frames[-1]:
        eventually(lambda: shown(ctl) == dots)


@pytest.mark.parametrize("source, warning", [
    ("#define CUSTOM_BOOTSCREEN_BMPWIDTH 40\n"
     + array("byte custom_start_bmp[]", rows(SMALL, 48, 32)),
     "192 values, which make no whole rows of 40, but would make 48x32"),
    ("// 'a', 64x64px\n" + array("byte a[]", rows(DOTS)),
     "no picture of 64x64, and are shown as 128x64"),
    (array("byte a[]", rows(DOTS)) + "void f() { d.drawBitmap(0, 0, a, 100, 64, 1); }",
     "no picture of 100x64"),
], ids=["marlin", "image2cpp", "call"])
def test_a_stated_size_that_does_not_fit_is_told_of(ctl, source, warning):
    result = ctl.run("image", "-", stdin=source)
    assert result.returncode == 0 and warning in result.stderr


@pytest.mark.parametrize("order, values", [("lsb", rows(SMALL, 44, 30, msb=False)),
                                           ("vertical", columns(SMALL, 44, 30))])
def test_raw_frames_take_a_bit_order(ctl, order, values):
    ctl("image", "--raw", "44x30", "--pix-fmt", "monow", "--bit-order", order, "--at", "0,0", "-",
        stdin=bytes(values))
    assert shown(ctl) == SMALL & box(0, 0, 44, 30)
