# SPDX-License-Identifier: MIT
"""Text by write() to /dev/st7920-N, with the escapes of the kernel's character LCDs."""

import pytest

from machine import Picture, abi, serial

GLYPH = Picture.noise(16, 16, 3)
DEFINE_GLYPH = b"\033[LG2" + GLYPH.packed().hex().encode() + b";"

TEXTS = {
    b"one\ntwo\nthree\nfour": "one\ntwo\nthree\nfour",
    b"1\n2\n3\n4\nfive": "five\n2\n3\n4",
    b"0123456789abcdefNOT WRAPPED": "0123456789abcdef",
    b"abc\b\bx": "ax",
    b"abc\rX": "Xbc",
    b"abcdef\rab\n": "ab",
    b"one\r\ntwo\r\n": "one\ntwo",
    b"a\tb": "a b",
    b"old\nold\fnew": "new",
    b"old\nold\033[2Jnew": "new",
    b"abc\ndef\033[HX": "Xbc\ndef",
    b"\033[Lx3y2;A\033[Lx1;B\033[Ly0;C": "  C\n\n B A",
    b"abc\033[Ll\033[LlX\033[LrY": "aXcY",
    b"abcdef\033[Lx2;\033[Lk": "ab",
    b"old\033[LInew": "new",
    b"a\033[LF\033[Lf\033[LN\033[Ln\033[31mb": "ab",
    b"a" + "中文".encode("gb2312"): "a 中文",
    b"\xff\xffa": "??a",
}


def test_echo(machine, panel):
    machine.run(f"echo Hello > {panel.text_node()}")
    panel.expect(panel.text("Hello"))


@pytest.fixture(autouse=True)
def tables(machine):
    machine.load_stock("nls_cp936", "nls_cp950")


@pytest.mark.parametrize("board", [serial(), serial("rom=big5")])
def test_echo_in_utf8(machine, panel):
    machine.run(f"echo 你好世界 > {panel.text_node()}; echo 中 ♥ ok 😀 > {panel.text_node()}")
    panel.expect(panel.text("你好世界\n中 ♥ ok ?"))


def test_an_open_descriptor_finds_a_table_that_was_missing(machine, panel, control):
    machine.unload("nls_cp936")
    machine.excuse("needs the module nls_cp936")
    control.file.write("你好\n".encode())
    assert "needs the module nls_cp936" in machine.recent_log()
    machine.load_stock("nls_cp936")
    control.file.write("你好".encode())
    panel.expect(panel.text("??\n你好"))


def test_a_long_write_is_judged_as_a_whole(panel, control):
    control.file.write("你好".encode()[:3] + b"\033[Lx2;" * 200 + "世界".encode())
    panel.expect(panel.text("你世界"))


def test_text_that_fits_both_encodings_stays_the_roms_and_logs_the_cure_once(machine, panel,
                                                                             control):
    for row in range(2):
        machine.run(f"echo 21°C > {panel.text_node()}")
        assert control.text(row, 0, 5) == "21°C".encode()
    assert machine.recent_log().count("st7920-ctl encoding utf-8") == 1


@pytest.mark.parametrize("board, rom, command", [
    (serial("utf8"), "gb2312", "true"),
    (serial(), "gb2312", "st7920-ctl encoding utf-8"),
    (serial("rom=big5"), "big5", "printf '\\033%%G' > /dev/st7920-0"),
])
def test_utf8_can_be_selected_outright(machine, panel, control, ctl, rom, command):
    machine.run(f"{command}; echo 21°C > {panel.text_node()}")
    assert control.text(0, 0, 5) == "21°C".encode(rom)
    assert ctl("encoding").text == "utf-8\n"
    assert "encoding utf-8" not in machine.recent_log()

    control.file.write(b"\033%@" + "中文".encode(rom))
    assert control.modes().encoding == abi.ENCODING_AUTO
    assert control.text(1, 0, 4) == "中文".encode(rom)


@pytest.mark.parametrize("piece", [1000, 1], ids=["whole", "a byte at a time"])
def test_controls_and_escapes(panel, control, piece):
    for written, shown in TEXTS.items():
        data = b"\f" + written
        for at in range(0, len(data), piece):
            control.file.write(data[at:at + piece])
        control.file.fsync()
        assert panel.chip.glass() == panel.text(shown), written


def test_a_whole_glyph_in_an_escape_that_is_split(panel, control):
    for part in (DEFINE_GLYPH[:3], DEFINE_GLYPH[3:40], DEFINE_GLYPH[40:], b"ab\2"):
        control.file.write(part)
    panel.expect(panel.text("ab").paste(GLYPH, 16, 0))


def test_each_writer_has_its_own_unfinished_escape(panel, control):
    control.file.write(b"\033[Lx4")
    panel.open_control().file.write(b"ab")
    control.file.write(b";c")
    panel.expect(panel.text("ab  c"))


def test_escapes_that_set_modes(panel, control):
    control.file.write(b"x")
    for letter, mode, value in [(b"C", "cursor", True), (b"c", "cursor", False),
                                (b"B", "blink", True), (b"b", "blink", False),
                                (b"d", "display", False), (b"D", "display", True),
                                (b"L", "shift", 1), (b"R", "shift", 0)]:
        control.file.write(b"\033[L" + letter)
        control.file.fsync()
        assert getattr(panel.chip.modes(), mode) == value, letter


@pytest.mark.parametrize("board", [serial("backlight-gpio=12")])
def test_escapes_that_work_the_backlight(machine, panel, control):
    for letter, backlight in (b"-", 0), (b"+", 1000), (b"-", 0), (b"*", 1000):
        control.file.write(b"\033[L" + letter)
        machine.sleep(0.1)
        assert panel.chip.look().backlight == backlight, letter
    machine.sleep(10)
    assert panel.chip.look().backlight == 0
