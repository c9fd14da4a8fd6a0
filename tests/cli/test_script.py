# SPDX-License-Identifier: MIT
"""draw -: scripts"""

import codecs
import os
import random
import subprocess

import pytest

from drawing import encoded, picture, scatter, shown, written
from tool import box, eventually, moved

SCRIPT = """# A comment
clear

text --row 1 'Café "中"' # another
\trect 0,40 9x8 --fill
text --row 3 it\\'s\\ "a \\"#\\""
"""
SCREEN = written("", 'Café "中"', "", "it's a \"#\"") | box(0, 40, 9, 8)


@pytest.mark.parametrize("data, options", [
    (SCRIPT.encode(), []), (SCRIPT.rstrip().encode(), []),
    (codecs.BOM_UTF8 + SCRIPT.replace("\n", "\r\n").encode(), []),
    (SCRIPT.replace("\n", "\r").encode(), []), (SCRIPT.encode("utf-16"), []),
    (SCRIPT.encode("gbk"), ["--encoding", "GBK"]),
], ids="plain unended windows cr utf-16 gbk".split())
def test_a_script_is_one_update_however_it_was_saved(ctl, data, options):
    ctl("text", "old")
    before = ctl.status()["counters"]["frames"]
    ctl("draw", "-", *options, stdin=data)
    assert shown(ctl) == SCREEN
    assert ctl.status()["counters"]["frames"] == before + 1


def test_text_in_a_script_is_never_run_or_expanded(ctl, tmp_path):
    ctl("draw", "-", stdin='text "$(id) $HOME"\ntext --row 1 `id`;~*|>x\ntext --row 2 -\n'
                           "text --row 3 -- --help")
    assert shown(ctl) == written("$(id) $HOME", "`id`;~*|>x", "-", "--help")


def test_a_pipe_drives_a_live_screen(ctl):
    ctl("sync")
    script = ctl.start("draw", "-")
    script.stdin.write(b"text one\nshow\ntext two\nbad\n")
    assert b"line 4: unknown command 'bad'" in script.stderr.readline()
    assert shown(ctl) == written("one")
    ctl("text", "--row", 3, "other")
    script.stdin.write(b"text --row 1 lost\nshow\ntext --row 2 three\r")
    script.stdin.write(b"\nshow\n")
    eventually(lambda: shown(ctl) == written("one", "", "three", "other"))
    repairs = ctl.status()["counters"]["repairs"]
    eventually(lambda: ctl.status()["counters"]["repairs"] > repairs)
    script.stdin.close()
    assert script.wait() == 2


@pytest.mark.parametrize("line, status, message", [
    (b"text don't", 2, "the quote ' is not closed"),
    (b"text -xyz", 2, "unknown option '-xyz'"),
    (b"text --row 4 x", 2, "there is no row 4"),
    (b"text --help", 2, "unknown option '--help'"),
    (b"text -d sim:other x", 2, "unknown option '-d'"),
    (b"text --marquee x", 2, "cannot move"),
    (b"text 'Til Tuesday", 2, "the quote ' is not closed"),
    (b"image -", 2, "only still pictures"),
    (b"image /nonexistent.png", 1, "No such file"),
    (b"power blank", 2, "unknown command 'power'"),
    (b"show now", 2, "unexpected argument 'now'"),
])
def test_a_bad_line_is_named_and_its_update_changes_nothing(ctl, line, status, message):
    ctl("text", "kept")
    ctl("repair", "off")
    refusal = ctl.refuses("draw", "-", stdin=b"clear\r\n\r\n" + line + b"\r\n", status=status)
    assert refusal.startswith("st7920-ctl: line 3: ") and message in refusal


def test_a_line_has_a_limit(ctl):
    ctl("repair", "off")
    assert "line 1 is longer" in ctl.refuses("draw", "-", stdin=b"#" * (2**20 + 1), status=1)


def test_a_warning_has_its_line_and_spoils_nothing(ctl, tmp_path):
    (tmp_path / "a b.png").write_bytes(encoded(picture(scatter(9, 9), (9, 9))))
    result = ctl.run("draw", "-", stdin=f"image --at 0,20 '{tmp_path}/a b.png'\ntext {'x' * 17}")
    assert result.returncode == 0 and "line 2: the text was cut off" in result.stderr
    assert shown(ctl) == written("x" * 16) | moved(scatter(9, 9), 0, 20)


def test_a_script_may_be_a_file(ctl, tmp_path):
    (tmp_path / "screen.txt").write_text(SCRIPT)
    ctl("draw", tmp_path / "screen.txt")
    assert shown(ctl) == SCREEN
    assert "no such file" in ctl.refuses("draw", tmp_path / "absent.txt", status=2)


def test_bytes_that_are_no_text_are_marked_and_named(ctl):
    result = ctl.run("draw", "-", stdin=b"text caf\xe9\nshow\ntext --row 1 \xff")
    assert result.returncode == 0 and result.stderr.count("--encoding") == 1
    assert shown(ctl) == written("caf\ufffd", "\ufffd")
    assert "not valid UTF-8" in ctl.run("draw", "-", stdin=r"text $'Beyonc\303'").stderr


@pytest.mark.parametrize("locale", ["C", "C.UTF-8"])
@pytest.mark.parametrize("quoting", ['printf "%q" "$1"', 'printf %s "${1@Q}"'])
def test_whatever_bash_quotes_comes_back_whole(ctl, locale, quoting):
    """Each text is the name of a file, which is found only if every byte is right."""
    chance = random.Random(locale + quoting)
    pieces = [*"a7 '\"\\#$`!~,é中\t\n\r\x01\x1b", "$'", "\nshow\n", "--", "\\\n", "😀"]
    names = ["".join(chance.choices(pieces, k=6)) for _ in range(40)]
    script = b""
    for x, name in enumerate(names):
        file = ctl.file.parent / f"{x} {name}"
        file.write_bytes(b"P1 1 1 1")
        script += b"image --at %d,0 -- %s\n" % (x, subprocess.check_output(
            ["bash", "-c", quoting, "bash", file], env={**os.environ, "LC_ALL": locale}))
    ctl("draw", "-", stdin=script)
    assert shown(ctl) == box(0, 0, len(names), 1)


@pytest.mark.parametrize("line_end", ["\n", "\r\n"])
def test_a_command_may_go_on_over_several_lines(ctl, line_end):
    script = ('text \\\n  o\\\nne "t\\\nwo\nshow"\n# a comment \\\n'
              "text --row 2 'a\\\n'$'\\x62\\u00e9\\0\\q'\nbad \\\nline\n")
    result = ctl.run("draw", "-", stdin=script.replace("\n", line_end))
    assert "line 9: unknown command 'bad'" in result.stderr
    ctl("draw", "-", stdin=script.replace("bad \\\nline\n", "dot 127,0 \\").replace("\n", line_end))
    assert shown(ctl) == written("one two", "show", "a\\", "bé\\q") | {(127, 0)}


@pytest.mark.parametrize("title", ["Don't stop", "'Til Tuesday"])
@pytest.mark.parametrize("show", ["show", "\t Show  # it"])
def test_a_stray_quote_costs_one_update(ctl, title, show):
    ctl("sync")
    script = ctl.start("draw", "-")
    script.stdin.write(f"text {title}\n{show}\ntext --row 1 next\n{show}\n".encode())
    assert b"line 1: the quote ' is not closed" in script.stderr.readline()
    eventually(lambda: shown(ctl) == written("next", row=1))


def test_a_loop_that_never_shows_is_told_so_once(ctl):
    script = ctl.start("draw", "-")
    script.stdin.write(b"text one\n")
    assert b"until a line says 'show'" in script.stderr.readline()
    assert script.communicate(b"text two\n")[1] == b""
    assert shown(ctl) == written("two")


def test_only_the_first_update_with_a_warning_gives_it(ctl):
    ctl("power", "blank")
    long = "x" * 17
    result = ctl.run("draw", "-", stdin="".join(
        f"text {long}\ntext --row 1 {long}\ngraph 0,40 9x9 1 bad{n} ?\nshow\n" for n in "abc"))
    assert result.returncode == 0
    assert [line.split(": ", 1)[1][:24] for line in result.stderr.splitlines()] == [
        "line 1: the display is b", "line 1: the text was cut", "line 2: the text was cut",
        "line 3: a value is missi"]


def test_no_break_spaces_from_a_web_page(ctl):
    ctl("draw", "-", stdin=SCRIPT.replace("\t", "  ").replace(" ", "\xa0"))
    assert shown(ctl) == SCREEN
    assert "no-break space" in ctl.run("draw", "-", stdin="rect 0,0\xa09x9").stderr


@pytest.mark.parametrize("last", ["", "dot 0,9\nbad\nshow", "dot 0,9\nbad"])
def test_overtaken_updates_go_out_as_one_and_lose_nothing(ctl, tmp_path, last):
    updates = [f"dot {x},0\nshow\n" for x in range(40)]
    updates.insert(20, "clear\nbad\nshow\n")
    (tmp_path / "script").write_text("".join(updates) + last)
    ctl("repair", "off")
    before = ctl.status()["counters"]["frames"]
    assert ctl.run("draw", tmp_path / "script", "--latest").returncode == 2
    assert shown(ctl) == box(0, 0, 40, 1)
    assert ctl.status()["counters"]["frames"] == before + 1


def test_the_latest_update_shows_though_the_next_has_begun(ctl):
    ctl("sync")
    script = ctl.start("draw", "-", "--latest")
    script.stdin.write(b"text one\nshow\ntext two\nshow\ntext six\n")
    eventually(lambda: shown(ctl) == written("two"))
