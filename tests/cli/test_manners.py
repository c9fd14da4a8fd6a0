# SPDX-License-Identifier: MIT
"""Help, the manual page, completion, exit statuses and pipes"""

import os
import re
import signal
import subprocess
from pathlib import Path

import pytest

from drawing import written

REPO = Path(__file__).resolve().parents[2]


def test_version(ctl):
    assert ctl("--version") == f"st7920-ctl {(REPO / 'VERSION').read_text()}"


def test_every_command_has_help_with_an_example_and_is_in_the_documentation(ctl):
    documentation = "".join((REPO / "Documentation" / name).read_text()
                            for name in ("tool.md", "drawing.md", "sharing.md"))
    commands = re.findall(r"^  ([a-z]+) ", ctl("--help").split("Commands:")[1].split("Options:")[0],
                          re.MULTILINE)
    assert len(commands) > 25
    for command in [*commands, "console on", "console off"]:
        text = ctl(*command.split(), "--help")
        assert text.startswith(f"Usage: st7920-ctl {command}")
        assert f"st7920-ctl {command}" in text.split("Examples:")[1]
        assert f"`{command}" in documentation
    assert not ctl.file.exists()


def test_the_manual_page_formats_cleanly(ctl):
    result = subprocess.run(["groff", "-k", "-man", "-ww", "-Tutf8", "-P-cbou"],
                            input=ctl("generate", "man"), capture_output=True, text=True,
                            check=True)
    assert result.stderr == ""
    assert "st7920-ctl text --row 1 'Hello, world'" in result.stdout


@pytest.mark.parametrize("line, offered", [
    ("scr", ["screenshot", "scroll"]),
    ("--rom b", ["big5"]),
    ("-d text pow", ["power"]),
    ("power s", ["standby", "sleep"]),
    ("console on --font ''", ["4x6", "5x8", "6x8"]),
    ("console on --font = 4", ["4x6"]),
    ("text --row 1 --al", ["--align"]),
    ("image VERS", ["VERSION"]),
])
def test_completion(ctl, line, offered):
    script = f"""{ctl("generate", "bash-completion")}
        COMP_WORDS=(st7920-ctl {line}); COMP_CWORD=$((${{#COMP_WORDS[@]}} - 1))
        _st7920_ctl; echo "${{COMPREPLY[@]}}" """
    assert subprocess.check_output(["bash", "-c", script], cwd=REPO, text=True).split() == offered


@pytest.mark.parametrize("words, cause", [
    ([], "no command given; see 'st7920-ctl --help'"),
    (["console"], "no command given; see 'st7920-ctl console --help'"),
    (["txet", "--row", "1", "Hi"], "unknown command 'txet'"),
    (["home", "--hard"], "unknown option '--hard'; see 'st7920-ctl home --help'"),
    (["home", "clear"], "unexpected argument 'clear'"),
    (["txt"], "did you mean 'text'?"),
    (["QR"], "did you mean 'draw qr'?"),
    (["draw", "cirlce"], "did you mean 'circle'?"),
    (["brightness", "50"], "did you mean 'backlight'?"),
    (["zebra"], "unknown command 'zebra'; see"),
    (["text", "--centre", "x"], "did you mean '--align center'?"),
    (["text", "--colum=2", "x"], "did you mean '--col'?"),
    (["draw", "rect", "0,0", "9,4"], "write 9x4"),
    (["text", "--at", "9x4", "x"], "write 9,4"),
    (["text", "--size", "inf", "x"], "--size: 'inf' is out of range"),
    (["text", "--row", "nan", "x"], "there is no row nan"),
    (["draw", "qr", "0,0", "Hello", "world"], "argument 'world' (put the text in quotes)"),
    (["scroll", "--", "1", "--help"], "unexpected argument '--help'"),
    (["text", "-x"], "unknown option '-x' (put -- before it, if it is the text)"),
    (["text", "-hello"], "unknown option '-hello'"),
    (["text", "-Very"], "unknown option '-Very'"),
    (["text", "--al", "left", "x"], "unknown option '--al'"),
    (["text", "--wrap=maybe", "x"], "--wrap: 'maybe' is not one of"),
    (["text", "--marquee", "--wrap", "x"], "--wrap excludes --marquee"),
    (["text", "--speed", "9", "x"], "--speed requires --marquee"),
    (["text", "--row", "1", "--row", "2", "x"], "--row: give it only once"),
    (["status", "--device"], "required SPEC missing"),
    (["scroll"], "DOTS is required"),
    (["scroll", "1.5"], "'1.5' is not a whole number from 0 to 63"),
    (["power", "of\nf\x1b"], r"'of\x0af\x1b' is not one of on, blank, standby, sleep"),
])
def test_misuse_is_one_line_and_status_2(ctl, words, cause):
    assert cause in ctl.refuses(*words, status=2)


@pytest.mark.parametrize("words", [
    ["clear"], ["[a,b]"], ["++"], ["{}"], ["-5"], ["-.5"], ["-> next"], ["--> next"], ["-°"],
    ["--- menu ---"], ["--", "--help"], ["--", "-hello"]])
def test_an_argument_that_means_something_to_the_parser_is_still_text(ctl, words):
    ctl("text", *words)
    assert ctl.glass().dots == written(words[-1])


@pytest.mark.parametrize("words", [
    ["-dsim:{}", "text", "--col=2", "--invert=false", "x"],
    ["text", "x", "--col", "2", "--wrap", "--wrap=yes", "--device=sim:{}"],
    ["text", "-d", "sim:{}", "--col", "0x2", "--", "x"]])
def test_every_way_of_writing_an_option(ctl, words):
    ctl(*(word.format(ctl.file) for word in words), env={"ST7920_DEVICE": "sim:/absent/panel"})
    assert ctl.glass().dots == written("x", column=2)


def test_the_help_starts_with_the_commands_that_most_people_need(ctl):
    first = ctl("--help").split("Commands:\n Most used\n")[1].split("\n\n")[0]
    assert [row.split()[0] for row in first.splitlines()] == [
        "text", "image", "draw", "clear", "console", "doctor"]


@pytest.mark.parametrize("short, long", [("-h", "--help"), ("-V", "--version")])
def test_short_options(ctl, short, long):
    assert ctl("text", short) == ctl("text", long) != ""


@pytest.mark.parametrize("words", [[], ["text"], ["draw", "bar"]])
def test_help_is_a_word_too(ctl, words):
    assert ctl("help", *words) == ctl(*words, "--help")


@pytest.mark.parametrize("place, advice", [("0,70", "below the panel"), ("0,60", "a higher place"),
                                           ("128,0", "to the right of"), ("120,0", "--wrap")])
def test_text_that_is_cut_off_gets_advice_that_can_help(ctl, place, advice):
    assert advice in ctl.run("text", "--at", place, "Hi").stderr


@pytest.mark.parametrize("page", ["README.md", "Documentation/tool.md"])
def test_the_first_text_that_a_reader_tries_fits(ctl, page):
    text = re.search(r"st7920-ctl text '(.*)'", (REPO / page).read_text())[1]
    ctl("text", text)
    assert ctl.glass().dots == written(text)


def test_a_leading_zero_does_not_mean_octal(ctl):
    ctl("text", "--col", "010", "x")
    assert ctl.glass().dots == written("x", column=10)


@pytest.mark.parametrize("sigpipe_ignored, status", [(False, -signal.SIGPIPE), (True, 1)])
def test_a_closed_pipe_ends_the_tool_quietly(ctl, sigpipe_ignored, status):
    reader, writer = os.pipe()
    os.close(reader)
    # Python ignores SIGPIPE, and a child inherits that unless it is restored.
    result = subprocess.run([ctl.program, "watch"], env=ctl.env, stdout=writer, timeout=60,
                            stderr=subprocess.PIPE, restore_signals=not sigpipe_ignored)
    os.close(writer)
    assert (result.returncode, result.stderr) == (status, b"")
