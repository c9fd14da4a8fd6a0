# SPDX-License-Identifier: MIT
"""Fonts by name and by size, and font files as people bring them"""

import gzip
import struct

import pytest

from drawing import enlarged, scatter, shown
from tool import box, moved

X11 = "/usr/share/fonts/X11/misc/{}.pcf.gz"
DEJAVU = "/usr/share/fonts/truetype/dejavu/DejaVu{}.ttf"


def drawn(panel, *options, text="Ag°"):
    panel("text", "--clear", *options, text)
    assert shown(panel)
    return shown(panel)


@pytest.mark.parametrize("name, path", [
    ("5x8", X11.format("5x8")),
    ("Lat15-Terminus12x6", "/usr/share/consolefonts/Lat15-Terminus12x6.psf.gz"),
    ("DejaVu Serif", DEJAVU.format("Serif")),
    ("dejavusansmono", DEJAVU.format("SansMono")),
    ("DejaVu Sans:bold", DEJAVU.format("Sans-Bold")),
    ("DejaVu Sans Bold", DEJAVU.format("Sans-Bold")),
])
def test_a_name_finds_its_file(ctl, name, path):
    assert drawn(ctl, "--font", name) == drawn(ctl, "--font", path)


@pytest.mark.parametrize("name", ["5x9", "DejaVu Sanz", "absent.ttf", ""])
def test_a_wrong_name_gets_no_other_font(ctl, name):
    assert "'st7920-ctl fonts' lists" in ctl.refuses("text", "--font", name, "x", status=1)


def test_the_list_has_every_kind_and_its_names_work(ctl):
    listed = [tuple(line.split(maxsplit=1)) for line in ctl("fonts").splitlines()]
    assert {*listed} > {("x11", "5x8"), ("console", "Lat15-Terminus12x6"),
                        ("family", "DejaVu Sans")}
    assert listed.index(("x11", "9x15")) < listed.index(("x11", "10x20"))
    script = "".join(f"text --font '{name}' ' '\n" for _, name in listed[::12])
    assert ctl.run("draw", "-", stdin=script).returncode == 0


@pytest.mark.parametrize("size, name", [(4, "4x6"), (7, "5x7"), (8, "5x8"), (11, "6x10"),
                                        (13, "6x13"), (15, "7x14")])
def test_a_small_size_picks_a_bitmap_font(ctl, size, name):
    assert drawn(ctl, "--size", size) == drawn(ctl, "--font", X11.format(name))


def test_what_that_font_lacks_comes_from_unifont_while_it_is_legible(ctl):
    assert len(drawn(ctl, "--size", 12, text="中")) > 20
    assert "no U+4E2D" in ctl.run("text", "--size", 8, "中").stderr


SHAPES = {"A": scatter(8, 8), "°": box(2, 1, 3, 3)}


def rows_of(dots, stride=1):
    return b"".join(sum(1 << 8 * stride - 1 - x for x, row in dots if row == y).to_bytes(stride)
                    for y in range(8))


def bdf(header, glyph_start="SWIDTH 1000 0\nDWIDTH 8 0\n", end="ENDFONT\n"):
    return (header + "".join(
        f"STARTCHAR c\nENCODING {ord(char)}\n{glyph_start}BBX 8 8 0 0\nBITMAP\n"
        f"{rows_of(dots).hex(chr(10)).upper()}\nENDCHAR\n" for char, dots in SHAPES.items()
    ) + end).encode()


def header(ascent=8, charset="", chars="CHARS 2\n"):
    properties = f"FONT_ASCENT {ascent}\nFONT_DESCENT 0\n{charset}"
    return ("STARTFONT 2.1\nFONT x\nSIZE 8 75 75\nFONTBOUNDINGBOX 8 8 0 0\nSTARTPROPERTIES "
            f"{properties.count(chr(10))}\n{properties}ENDPROPERTIES\n{chars}")


def psf1(mode, places, table=b""):
    glyphs = [bytes(8)] * 256
    for place, dots in zip(places, SHAPES.values()):
        glyphs[place] = rows_of(dots)
    return bytes([0x36, 4, mode, 8]) + b"".join(glyphs) + table


def psf2(width=8):
    stride = (width + 7) // 8
    return (struct.pack("<8I", 0x864ab572, 0, 32, 1, 2, 8 * stride, 8, width)
            + b"".join(rows_of(dots, stride) for dots in SHAPES.values())
            + "АA".encode() + b"\xfe" + "°\u0301".encode() + b"\xff" + "°".encode() + b"\xff")


FILES = {
    "no charset": bdf(header()),
    "font-specific": bdf(header(charset='CHARSET_REGISTRY "FontSpecific"\nCHARSET_ENCODING "0"\n')),
    "no height": bdf(header(ascent=0)),
    "no count or end": bdf(header(ascent=0, chars=""), end=""),
    "wrong count": bdf(header(chars="CHARS 1\n")),
    "no widths": bdf(header(chars=""), glyph_start=""),
    "no header": bdf(""),
    "windows": b"\xef\xbb\xbf" + bdf(header()).replace(b"\n", b"\r\n"),
    "utf-16": bdf(header()).decode().encode("utf-16"),
    "psf1 with no table": psf1(0, [65, 0xf8]),
    "psf1": psf1(2, [0, 1], "A\ufffe°\u0301\uffff°\uffff".encode("utf-16-le")),
    "psf2 gzipped": gzip.compress(psf2()),
}


@pytest.mark.parametrize("kind", FILES)
def test_font_files_that_keep_few_rules(ctl, tmp_path, kind):
    (tmp_path / "font").write_bytes(FILES[kind])
    assert drawn(ctl, "--font", tmp_path / "font", text="A°\n°") == (
        SHAPES["A"] | moved(SHAPES["°"], 8, 0) | moved(SHAPES["°"], 0, 8))


def test_a_wide_console_font_at_twice_its_size(ctl, tmp_path):
    (tmp_path / "font").write_bytes(psf2(width=11))
    assert drawn(ctl, "--font", tmp_path / "font", "--size", 16, text="°A") == enlarged(
        SHAPES["°"] | moved(SHAPES["A"], 11, 0), 2)


def font_of(glyphs, registry="ISO10646", encoding="1"):
    """Lines of 8 above the baseline and 2 below. A glyph is dots from the pen and the top."""
    text = header(8, f'CHARSET_REGISTRY "{registry}"\nCHARSET_ENCODING "{encoding}"\n',
                  f"CHARS {len(glyphs)}\n").replace("FONT_DESCENT 0", "FONT_DESCENT 2")
    for code, dots in glyphs.items():
        rows = "".join("%08X\n" % sum(1 << 23 - x for x, row in dots if row == y)
                       for y in range(-4, 14))
        text += (f"STARTCHAR c\nENCODING {code}\nSWIDTH 1000 0\nDWIDTH 8 0\nBBX 32 18 -8 -6\n"
                 f"BITMAP\n{rows}ENDCHAR\n")
    return (text + "ENDFONT\n").encode()


@pytest.fixture
def font(tmp_path):
    def make(*description):
        (tmp_path / "font").write_bytes(font_of(*description))
        return "--font", tmp_path / "font"
    return make


PLAIN, TALL, DEEP, WIDE, LEANING = (box(1, 1, 6, 7), box(1, -2, 2, 10), box(1, 4, 2, 8),
                                    box(0, 1, 14, 7), box(-3, 1, 5, 7))
REACHING = dict(zip(b"?TDWL", (PLAIN, TALL, DEEP, WIDE, LEANING))) | {32: set()}


@pytest.mark.parametrize("options, text, dots", [
    ("--at 20,20", "?T", moved(PLAIN, 20, 20) | moved(TALL, 28, 20)),
    ("--at 20,20", "D\nT", moved(DEEP, 20, 20) | moved(TALL, 20, 30)),
    ("--at 20,20", "?W", moved(PLAIN, 20, 20) | moved(WIDE, 28, 20)),
    ("--at 20,20", "L?", moved(LEANING, 23, 20) | moved(PLAIN, 31, 20)),
    ("--at 20,1", "T", moved(TALL, 20, 2)),
    ("--at 20,-1", "T", moved(TALL, 20, -1) & box(0, 0, 128, 64)),
    ("--row 1", "D", moved(DEEP, 0, 16)),
    ("--align right", "W", moved(WIDE, 114, 0)),
    ("--align center", "W", moved(WIDE, 60, 0)),
    ("--valign bottom", "D", moved(DEEP, 0, 52)),
    ("--at 9,9 --box 14x10", "T", moved(TALL, 9, 11)),
    ("--at 9,9 --box 20x30 --wrap", "?W", moved(PLAIN, 9, 9) | moved(WIDE, 9, 19)),
    ("--at 9,9 --box 20x30 --size fit", "W", moved(WIDE, 9, 9)),
    ("--at 9,9 --offset 0", "TD", moved(TALL, 9, 11) | moved(DEEP, 17, 11)),
    ("--at 9,9 --marquee --loops 1 --speed 9999", "TD", moved(TALL, 9, 11) | moved(DEEP, 17, 11)),
], ids=lambda value: value if isinstance(value, str) else "")
def test_ink_outside_a_characters_box_is_drawn(ctl, font, options, text, dots):
    assert drawn(ctl, *font(REACHING), *options.split(), text=text) == dots


def test_the_width_takes_in_the_ink(ctl, font):
    assert [ctl("text", *font(REACHING), "--measure", text) for text in ("?", "W", "W ", "L")] == [
        "8\n", "14\n", "16\n", "11\n"]


@pytest.mark.parametrize("size, text", [("13x10", "W"), ("40x12", "TD")])
def test_ink_that_a_box_cannot_hold_is_told_of(ctl, font, size, text):
    result = ctl.run("text", *font(REACHING), "--at", "9,9", "--box", size, text)
    assert "cut off" in result.stderr
    assert set() < shown(ctl) <= box(9, 9, *map(int, size.split("x")))


def test_an_accent_erases_nothing_and_moving_text_leaves_no_trail(ctl, font):
    ctl("draw", "line", "0,18", "127,18")
    ctl("text", *font(REACHING), "--at", "0,20", "T")
    assert shown(ctl) == box(0, 18, 128, 1) | moved(TALL, 0, 20)
    for offset in (1, 3):
        ctl("text", *font(REACHING), "--at", "0,40", "--offset", offset, "TD" * 20)
    assert shown(ctl) & box(0, 30, 16, 34) == box(0, 30, 16, 34) & (
        moved(TALL, -3, 42) | moved(DEEP, 5, 42) | moved(TALL, 13, 42))


@pytest.mark.parametrize("registry, encoding, code, text", [
    ("KOI8", "R", 0x9c, "°"), ("ISO8859", "2", 0xb3, "ł"), ("microsoft", "cp1251", 0xe6, "ж"),
    ("GB2312.1980", "0", 0x5650, "中"), ("GB2312.1980", "1", 0xd6d0, "中"),
    ("JISX0208.1983", "0", 0x2422, "あ"), ("JISX0201.1976", "0", 0xb1, "ｱ"),
    ("KSC5601.1987", "0", 0x3021, "가"), ("BIG5", "0", 0xa4a4, "中")])
def test_a_national_character_set_is_converted(ctl, font, registry, encoding, code, text):
    options = font({code: PLAIN, 0xb0: DEEP}, registry, encoding)
    assert drawn(ctl, *options, text=text) == PLAIN
    ctl.run("text", "--clear", *options, "°")
    assert shown(ctl) != DEEP or registry == "ISO8859" or encoding == "cp1251"


def test_an_icon_font_has_pictures_in_the_place_of_controls(ctl, font):
    options = font({0x80: PLAIN, 0x85: PLAIN, 0x9b: PLAIN, 0xad: PLAIN, 63: TALL})
    four = {dot for at in range(4) for dot in moved(PLAIN, 8 * at, 0)}
    assert drawn(ctl, *options, text="\x80\x85\x9b\xad") == four
    ctl("text", "--clear", *options, "--follow", stdin="\x80\x85\x9b\xad")
    assert shown(ctl) == four
    assert drawn(ctl, *font({0xad: PLAIN, 63: TALL}), text="\xad") == PLAIN


@pytest.mark.parametrize("name", ["6x9", "DejaVu Sans",
                                  "/usr/share/fonts/opentype/unifont/unifont.otf"])
def test_a_font_for_text_has_none(ctl, name):
    assert (drawn(ctl, "--font", name, text="a\xadb\x85c")
            == drawn(ctl, "--font", name, text="ab\nc"))


def test_what_a_font_lacks_becomes_the_nearest_that_it_has(ctl):
    for name, text, plain in [("6x10", "21℃ Nguyễn ＯＫ", "21°C Nguyen OK"),
                              ("clR6x8", "“Łódź” – it’s…", '"Lodz" - it\'s...')]:
        assert drawn(ctl, "--font", name, text=text) == drawn(ctl, "--font", name, text=plain)
    for misleading in "²½≠が":
        assert "stand-in" in ctl.run("text", "--font", "clR6x8", misleading).stderr


def test_the_consoles_6x8_serves_for_text_too(ctl):
    assert drawn(ctl, "--font", "6x8", text="A°") == (
        drawn(ctl, "--font", "clR6x8", text="A")
        | moved(drawn(ctl, "--font", "5x8", text="°"), 6, 0))


@pytest.mark.parametrize("data", [psf2()[:40], psf1(0, [0, 1])[:99], bdf("")[:-30],
                                  psf2()[:28] + bytes(99),
                                  bdf("").replace(b"BBX 8", b"BBX 99999")])
def test_a_damaged_font_is_called_so(ctl, tmp_path, data):
    (tmp_path / "font").write_bytes(data)
    assert "damaged" in ctl.refuses("text", "--font", tmp_path / "font", "A", status=1)
