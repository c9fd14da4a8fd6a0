# SPDX-License-Identifier: MIT
"""replay: what logic analysers' programs save. sigrok-cli is the real one."""

import csv
import gzip
import io
import random
import subprocess
import tarfile
import zipfile

import pytest

from drawing import encoded, picture, scatter, shown, written

# Its last bytes are those that a program may show as a space, a tab or a digit.
TRAFFIC = bytes.fromhex("f8 30 00 f8 00 10 f8 00 c0 fa 40 80 60 90 20 00 30 20")
SHOWN = written("Hi 2")
TRANSFERS = [TRAFFIC[at:at + 3] for at in range(0, len(TRAFFIC), 3)]


def table(header, row, values):
    return header + "\n" + "".join(row.format(at=at, value=value) + "\n"
                                   for at, value in enumerate(values))


def as_logic_1_shows(byte):
    return "' '" if byte == 32 else chr(byte) if 32 < byte < 127 else f"'{byte}'"


def as_logic_2_shows(byte):
    return f'"{chr(byte)}"' if 32 <= byte < 127 else "\\0" if byte == 0 else f"\\x{byte:02X}"


def rewritten(text, change, **options):
    file = io.StringIO()
    csv.writer(file, **options).writerows(map(change, csv.reader(text.splitlines())))
    return file.getvalue().encode()


LOGIC_1, LOGIC_2 = "Time [s],Packet ID,MOSI,MISO", 'name,type,start_time,duration,"mosi","miso"'
TABLES = {
    "logic 1": table(LOGIC_1, "0.00{at},0,{value},'0'", map(as_logic_1_shows, TRAFFIC)),
    "logic 1 binary": table(LOGIC_1, "0.00{at},0,{value},",
                            (f"0b  {byte >> 4:04b}  {byte & 15:04b}" for byte in TRAFFIC)),
    "logic 2": table(LOGIC_2 + '\n"SPI","enable",0,1e-08,,',
                     '"SPI","result",{at},8e-06,{value},0x00',
                     (f"0x{byte:02X}" for byte in TRAFFIC)),
    "logic 2 ascii": table(LOGIC_2, '"SPI","result",{at},8e-06,{value},\\0',
                           map(as_logic_2_shows, TRAFFIC)),
    "dsview": table("Id,Time[ns],0:SPI: MISO data,Id,Time[ns],0:SPI: MOSI data",
                    "{at},{at}.5,FF,{at},{at}.5,{value:02X}", TRAFFIC),
    "dsview transfers": table("Id,Time[ns],1:SPI: MOSI transfer", "{at},{at}00.00,{value}",
                              (each.hex(" ").upper() for each in TRANSFERS)),
}
LISTS = {
    "logic 1 search": table("Time [s], Analyzer Name, Decoded Protocol Result",
                            "0.00{at},SPI,MOSI: {value};  MISO: '0'",
                            map(as_logic_1_shows, TRAFFIC)),
    "pulseview": "".join(
        f"0-9 SPI: MOSI transfers: {each.hex(' ')}\n" + "".join(
            f"0-1 SPI: MOSI bits: 1\n0-8 SPI: MISO data: FF\n0-8 SPI: MOSI data: \"{byte:02X}\"\n"
            for byte in each) for each in TRANSFERS),
    "pulseview transfers": "".join(f"0-9 SPI: MOSI transfers: {each.hex(' ')}\n"
                                   for each in TRANSFERS),
    "hex": TRAFFIC.hex(" "),
}
SAVED = {
    "as it is": str.encode,
    "utf-16": lambda text: text.replace("\n", "\r\n").encode("utf-16"),
    "cr": lambda text: text.replace("\n", "\r").encode("utf-8-sig"),
    "title": lambda text: ("SPI data of the printer\n\n" + text).encode(),
}
RESAVED = {
    "semicolons": lambda text: ("sep=;\n" + text.replace(",", ";").replace(".", ",")).encode(),
    "quoted": lambda text: rewritten(text, lambda row: row, quoting=csv.QUOTE_ALL),
    "reordered": lambda text: rewritten(text, lambda row: row[::-1]),
    "tabs": lambda text: text.replace(",", "\t").encode(),
}


@pytest.mark.parametrize("kind", [*TABLES, *LISTS])
def test_an_export_however_it_was_saved(ctl, kind):
    text = {**TABLES, **LISTS}[kind]
    for way, save in {**SAVED, **(RESAVED if kind in TABLES else {})}.items():
        ctl.file.unlink(missing_ok=True)
        result = ctl.run("replay", "-", stdin=save(text))
        assert (way, result.stderr) == (way, "")
        assert b"3 instructions, 4 data bytes, 0 breaches" in result.stdout, way
        assert shown(ctl) == SHOWN


def levels():
    """Rows of select, clock and data, with a spare channel that is high."""
    bits = "".join(f"{byte:08b}" for byte in TRAFFIC)
    return [(0, 0, 0, 1), *((1, clock, int(bit), 1) for bit in bits for clock in (0, 1)),
            (1, 0, 0, 1), (0, 0, 0, 1)]


@pytest.fixture
def session(tmp_path):
    (tmp_path / "levels.csv").write_text(
        "CS,SCLK,SID,D3\n" + "".join("%d,%d,%d,%d\n" % row for row in levels()))
    sigrok(tmp_path / "levels.csv", "-I", "csv:samplerate=1000000", "-o", tmp_path / "it's.sr")
    return tmp_path / "it's.sr"


def sigrok(file, *options):
    return subprocess.check_output(["sigrok-cli", "-i", file, *options])


@pytest.mark.parametrize("more", ["", ":cs=CS:cs_polarity=active-high", ":miso=D3",
                                  ":miso=D3:cs=CS:cs_polarity=active-high"])
@pytest.mark.parametrize("options", [[], ["--protocol-decoder-samplenum"]])
def test_sigrok_clis_own_output(ctl, session, more, options):
    decoded = sigrok(session, "-P", "spi:clk=SCLK:mosi=SID" + more, *options)
    listing = ctl("replay", "-", stdin=decoded)
    assert "3 instructions, 4 data bytes, 0 breaches" in listing and shown(ctl) == SHOWN


def test_transfers_beside_their_bytes_are_not_taken_twice(ctl):
    lines = "".join("".join(f"spi-1: {byte:02X}\n" for byte in each) + f"spi-1: {each.hex(' ')}\n"
                    for each in TRANSFERS)
    assert "3 instructions, 4 data bytes" in ctl("replay", "-", stdin=lines)


def test_a_first_line_with_a_slip_is_no_title(ctl):
    assert "line 1: 'G8'" in ctl.refuses("replay", "-", stdin="G8 30 00\nf8 00 10", status=1)
    ctl("replay", "-", stdin=f"2026-05-01 capture\n{TRAFFIC.hex()}")
    assert shown(ctl) == SHOWN


@pytest.mark.parametrize("kind", ["session", "vcd", "csv", "saleae", "semicolons"])
def test_pin_levels_get_the_command_that_decodes_them(ctl, session, kind):
    file = session if kind == "session" else session.with_name("levels of pins")
    timed = "Time [s],Enable,E,R/W,Channel 3\n" + "".join(
        "0.%06d,%d,%d,%d,%d\n" % (at, *row) for at, row in enumerate(levels()))
    if kind in ("vcd", "csv"):
        file.write_bytes(sigrok(session, "-O", kind))
    elif kind != "session":
        file.write_text(timed if kind == "saleae" else timed.replace(",", ";"))
    command = ctl.refuses("replay", file, status=1).partition("; run: ")[2]
    assert command.startswith("sigrok-cli -i ")
    subprocess.run(command.replace("st7920-ctl", str(ctl.program)), shell=True, env=ctl.env,
                   check=True, stdout=subprocess.DEVNULL)
    assert shown(ctl) == SHOWN


def zipped(name):
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w") as archive:
        archive.writestr(name, TRAFFIC * 99)
    return file.getvalue()


def tarred():
    file = io.BytesIO()
    with tarfile.open(fileobj=file, mode="w") as archive:
        member = tarfile.TarInfo("capture")
        member.size = 99 * len(TRAFFIC)
        archive.addfile(member, io.BytesIO(TRAFFIC * 99))
    return file.getvalue()


@pytest.mark.parametrize("data, words", [
    (zipped("digital-0.bin"), "Saleae Logic 2"), (zipped("L-0/0"), "DSView"),
    (zipped("capture"), "zip archive"), (gzip.compress(TRAFFIC, 0), "gzip"), (tarred(), "tar"),
    (b"<SALEAE>" + TRAFFIC, "Saleae"), (encoded(picture(scatter())), "neither text nor"),
    (bytes([0xf8, 0xfa, 0xf9, 0xfb, 0xfa] * 99), "neither text nor"),
    (random.Random(1).randbytes(9999), "neither text nor"),
], ids=lambda value: value if isinstance(value, str) else "")
def test_a_container_is_never_taken_for_traffic(ctl, data, words):
    assert words in ctl.refuses("replay", "-", stdin=data, status=1)


def test_a_file_beyond_the_limit_is_refused_without_being_read(ctl, tmp_path):
    with open(tmp_path / "large", "wb") as file:
        file.truncate(257 << 20)
    with open(tmp_path / "large", "rb") as file:
        result = subprocess.run([ctl.program, "replay", "-"], stdin=file, capture_output=True)
        assert b"larger than 256 MiB" in result.stderr and file.tell() == 0


def test_one_long_line_of_hex(ctl):
    ctl("replay", "--quiet", "-", stdin="00 " * 400_000 + TRAFFIC.hex(" ") + " #" + "x" * 2**21)
    assert shown(ctl) == SHOWN
