# SPDX-License-Identifier: MIT
"""What st7920-panel makes of its file, seen through --check and --preview."""

import re
import subprocess

import pytest
from PIL import Image, ImageOps

from drawing import in_the_manual
from front_panel import REPO
from lettering import find, lacks
from tool import box

PLAIN = r"""[value word]
run = echo 'a;b #c {d}' | tr -d '\n'; : PADDING

[value more]
run =
    case x in
    x) [ -n "$HOME$PATH" ] &&
        echo two
        ;;
    esac

[page Größe]
rows =
    text {word}
    text a\|b\/c\{ | {more}

[menu In\/out/Deeper {more}]
run = true
""".replace("PADDING", "x" * 20000)


def test_the_file_as_people_save_it(panel):
    expected = panel.preview(PLAIN)
    assert not lacks(expected[0], "Größe", "a;b #c {d}", "a|b/c{", "two")
    assert not lacks(expected[1], "In/out") and not lacks(expected[2], "In/out", "Deeper two")
    crlf = PLAIN.replace("\n", "\r\n")
    shouting = re.sub(r"(?m)^(\[\w+|run|rows|    text)|\{(word|more)\}",
                      lambda found: found[0].upper(), PLAIN)
    indented = re.sub(r"(?m)^(?=[^[])", "  ", PLAIN)
    for saved in (crlf.encode("utf-8-sig"), crlf.encode("utf-16"), shouting.encode(),
                  PLAIN.replace("\n", "\r").replace("    ", "\t").encode(),
                  indented.replace("\n", " \n").replace("]\x20\n", "] # note\n").rstrip().encode(),
                  PLAIN.replace("    text", "    # a row\n\n\xa0\xa0text").encode()):
        assert panel.preview(saved) == expected, saved[:200]


MISTAKES = """\
every = 1s                   => in no section
[pannel]                     => did you mean 'panel'?
[panel                       => has to end with ]
page_time = 5s               => did you mean 'page-time'?
dark-after = soon            => as in 10s, 5min or 2h
night = 23:00                => 23:00-07:00
size = 128x46                => did you mean '128x64'?
[value fan]
flie = /x                    => did you mean 'file'?
scale = lots                 => not a number
max = kW                     => 'kW' is not a number
[value fan2]                 => exactly one of file, run, follow and from
file = /x
run = true
[value loop]
from = loop.x                => comes from itself
[value a.b]                  => needs a name
[page {hostnme}]             => did you mean 'hostname'?
[page One]
when = fan < 500             => put one in braces
rows =
    txet Hello               => did you mean 'text'?
    text {fan                => write \\{ for the character itself
    text a | b | c           => write \\| for the character itself
    text {cpu:0}             => did you mean {cpu}?
    bar Disk | 50            => needs a value
    image missing.png        => missing.png
bar Disk | {disk:/}          => indent it if it is a row
[alert Hot]
when = {temp} > 5 and {temp} < 9   => only one comparison
[alert Cold]
when = {temp} < cold         => no number
[alert Sum]
when = {temp} > {load} + 2   => is more than a value
[alert Either]
when = {hostname} = a or b   => only one comparison
[value slip]
run = true                   => indent both alike
    every = 5s
[alert Never]                => a 'when' below it
[menu Set]                   => give it a 'run'
confirm = yes
[menu Set/Level]
number = 10 0                => the least, the greatest
confirm = yse                => did you mean 'yes'?
run = true
run = false                  => twice
"""


def test_every_mistake_is_named_with_its_line(panel):
    lines = [line.partition("=> ") for line in MISTAKES.splitlines()]
    result = panel.run("\n".join(line for line, _, _ in lines), "--check")
    expected = {number: words for number, (_, _, words) in enumerate(lines, 1) if words}
    told = {int(number): words for number, words in
            re.findall(r"(?m)^st7920-panel: /.*panel.conf, line (\d+): (.*)", result.stderr)}
    assert result.returncode == 1 and told.keys() == expected.keys(), result.stderr
    assert [told[number] for number in told if expected[number] not in told[number]] == []
    assert not panel.ctl.file.exists()


@pytest.mark.parametrize("text, options, status, words", [
    ("[panel]\n[page 21°C]\n".encode("cp1252"), [], 1, "line 2: this is not UTF-8"),
    (b"#" * 1_100_000, [], 1, "longer than 1 MiB"),
    ("", ["--config", "absent.conf"], 1, "absent.conf"),
    ("", ["--panel", "64x64"], 2, "no size '64x64'"),
    ("", ["--colour"], 2, "no option --colour")], ids=range(5))
def test_what_cannot_be_read_at_all(panel, text, options, status, words):
    result = panel.run(text, "--check", *options)
    assert result.returncode == status and words in result.stderr


def values(**readings):
    """Each is what a command prints, and perhaps more keys."""
    return "".join(f"[value {name}]\nrun = printf -- '{text}'\n" + "".join(f"{k}\n" for k in keys)
                   for name, spec in readings.items()
                   for text, *keys in [spec.split(" & ")])


def rows_of(*rows, title=""):
    return f"[page {title}]\nrows =\n" + "".join(f"  {row}\n" for row in rows)


def test_readings_are_shaped_and_stay_text(panel):
    shown = {"{milli}": "47.2", "{share}": "42.3", "{half}": "50", "{tiny}": "0.0",
             "{j.a.list.1}": "second", "{part.n}": "2.50", "{j.A.B c}": "true", "{j.a.none}": "--",
             "{j.a.null}": "--", "{j.a}": "--", "{odd}": "{milli}|$(id)", "{lines}": "first",
             "{empty}": "--", "{word}": "--", "{colour}": "red", "{gone}": "--",
             "{disk:" + str(panel.folder) + "}": "--", "{cpu}": "own",
             "{fahrenheit}": "117.0", "{vc}": "48"}
    text = values(
        milli="47236 & scale = 0.001 & decimals = 1", share="0.42345 & scale = 100",
        half="0,5 & scale = 100", tiny="-0.001 & decimals = 1", odd="{milli}|$(id)", empty="",
        j='{"a": {"list": [1, "second"], "n": 2.5, "b c": true, "null": null}}', cpu="own",
        vc=r"temp=48.3\047C & decimals = 0",
        lines=r"\r\nfirst\r\nsecond", word="N/A & scale = 2", colour=r"\033[31mred\033[0m")
    text += "[value part]\nfrom = j.a\ndecimals = 2\n[value gone]\nrun = echo 5; exit 1\n"
    text += "[value fahrenheit]\nfrom = {milli}\nscale = 1.8\noffset = 32\n"
    text += "".join(rows_of(f"text ({each})") for each in shown)
    for picture, (name, reading) in zip(panel.preview(text), shown.items()):
        assert find(picture, reading + ")") is not None, name
    assert "{j.a.none} has no reading: the JSON has no 'none' there" in panel.told
    assert "no disk is mounted at" in panel.told


def test_built_in_values_agree_with_the_system(panel):
    def said(*words):
        return subprocess.check_output(words, text=True).split()[-1]

    before = said("df", "--output=pcent", "/")
    first, *_ = panel.preview(rows_of("text {hostname}", "text {time:%Y}", "text Disk | {disk}"))
    assert not lacks(first, said("uname", "-n")[:20], said("date", "+%Y"))
    assert find(first, before) or find(first, said("df", "--output=pcent", "/"))


def test_nothing_moves_as_a_number_changes_width(panel):
    rows = ["text Fan {n} rpm", "bar Fan | {n}", "big {p}%"]
    pictures = [panel.preview(values(n=f"{n} & max = 5000", p=p) + rows_of(*rows))[0]
                for n, p in [("7", "9"), ("4999", "100"), ("", "")]]
    for word in ("rpm", "%"):
        assert len({find(picture, word) for picture in pictures} - {None}) == 1
    # The bar's frame is whole with a reading, and dotted with none.
    bars = [picture & box(20, 14, 80, 12) for picture in pictures]
    assert bars[2] < bars[0] < bars[1]
    assert {x for x, _ in bars[0]} == {x for x, _ in bars[1]}


def test_a_bar_is_in_the_unit_of_its_max(panel):
    def level(reading, most):
        """In tenths, between the two sides of the frame."""
        (dots, *_) = panel.preview(values(n=f"{reading} & max = {most}") + rows_of("bar {n}"))
        runs = max((re.findall("#+| +", "".join(" #"[(x, y) in dots] for x in range(128)).strip())
                    for y in range(64)), key=lambda runs: len(runs[2]) if len(runs) > 4 else 0)
        return round(10 * len(runs[2]) / (len(runs[2]) + len(runs[3])))

    for reading, most in [("900 W", "3kW"), ("1.2 kW", "4000 W"), ("600ms", "2s"), ("3 kW", "10"),
                          ("0.3G", "1024M"), ("300 mbar", "1 bar"), ("614Mi", "2gb"),
                          ("30%%", "100%"), ("900 W & decimals = 0", "3kW"),
                          ("3000 & scale = 0.001", "10GB")]:
        assert (level(reading, most), panel.told) == (3, ""), reading
    assert level("30", "100kW") == 3
    assert "is '30', but is drawn as if that were in 'kW'" in panel.told


def test_a_built_in_size_is_in_bytes_to_its_max(panel):
    def bar(most):
        text = f"[value f]\nfrom = free\nmax = {most}\n" + rows_of("bar {f}")
        return len(panel.preview(text)[0] & box(0, 0, 40, 64)), panel.told

    assert bar("1k")[0] > bar("999999T")[0] + 100 and bar("1k")[1] == ""


def test_a_picture_shares_its_page(panel):
    panel.put("my logo.pbm", b"P4 16 8 " + b"\xff" * 16)
    (dots, *_) = panel.preview(rows_of('image "my logo.pbm"', "text Caption"))
    logo = dots & box(0, 0, 128, 52)
    assert find(dots, "Caption") and logo == box(*min(logo), 96, 48)


SIZES = [((128, 64), []), ((128, 32), ["--panel", "128x32"]), ((256, 32), ["--panel", "256x32"]),
         ((64, 128), ["--rotation", "90"]), ((32, 192), ["--panel", "192x32", "--rotation", "270"])]


@pytest.mark.parametrize("size, options", SIZES)
def test_every_row_is_whole_on_every_panel(panel, size, options):
    rows = [f"text Ég{n} | jÅ{n}" for n in range(7)] + [
        "text 世界", "bar Bar | {v}", "graph Plot | {v}", "big Big | 1:5%", "qr Scan | hello"]
    pictures = panel.preview(values(v="61") + rows_of(*rows, title="Top"), *options, size=size)
    for word in [*(f"Ég{n}" for n in range(7)), *(f"jÅ{n}" for n in range(7)), "世界", "Bar",
                 "Plot", "Big", "1:5%", "Scan"]:
        assert sum(find(picture, word) is not None for picture in pictures) == 1, word
    code = Image.new("L", size, 255)
    for dot in next(picture for picture in pictures if find(picture, "Scan")):
        code.putpixel(dot, 0)
    ImageOps.expand(ImageOps.scale(code, 4, Image.NEAREST), 16, 255).save(panel.folder / "qr.png")
    assert subprocess.run(["zbarimg", "-q", "--raw", panel.folder / "qr.png"],
                          capture_output=True, text=True).stdout == "hello\n"


# What the manual's picture shows in place of this machine's readings
STAND_INS = values(hostname="raspberrypi", time="14:05", ip="192.168.1.23", temp="48°C",
                   cpu="12%% & max = 100", memory="37%% & max = 100", disk="64%% & max = 100")


def test_the_manuals_picture_is_of_the_built_in_page(panel):
    pictures = panel.preview(STAND_INS)
    assert pictures[0] == in_the_manual("panel.png")
    assert not lacks(pictures[-3], "Back", "Restart", "Shut down")
    copied = (REPO / "userspace/panel/built-in.conf").read_text()
    assert len(panel.preview(copied)) == len(pictures)


def test_the_man_page_has_every_option(panel):
    page = (REPO / "userspace/panel/st7920-panel.1").read_text().replace("\\", "")
    options = re.findall(r"--\w+", panel.run("", "--help").stdout)
    assert len(options) == 9 and [each for each in options if each not in page] == []
