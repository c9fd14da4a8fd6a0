# SPDX-License-Identifier: MIT
"""What st7920-ctl does that only a real kernel can show."""

import json
import re
from signal import SIGKILL, SIGTERM

import pytest

from machine import TIMINGS, Board, Overlay, Picture, Source, Wiring, parallel, serial
from machine.guest import Call

SPIDEV = Board(Overlay("st7920", "spidev"), panels=[Wiring(spi_bus=0, cs=8)])
FOUR_PINS = Board(panels=[Wiring(data=(22, 23, 24, 25), enable=27, rs=26,
                                 timing=TIMINGS["datasheet"])])
TWO_PANELS = Board(Overlay("st7920"), Overlay("st7920", "spi1-0"))
ACTIVE_LOW = Board(Source("""&spi0 {
    status = "okay";
    #address-cells = <1>;
    #size-cells = <0>;
    cs-gpios = <&gpio 8 1>, <&gpio 7 1>;
    display@0 { compatible = "sitronix,st7920"; reg = <0>; spi-max-frequency = <600000>; };
};
&spidev0 { status = "disabled"; };"""), panels=[])

# The capital H of X11's fixed fonts
LETTERS = {
    "4x6": ["#.#.", "#.#.", "###.", "#.#.", "#.#.", "...."],
    "5x8": [".....", "#..#.", "#..#.", "####.", "#..#.", "#..#.", "#..#.", "....."],
    "6x8": [".#...#", ".#...#", ".#...#", ".#####", ".#...#", ".#...#", ".#...#", "......"],
}


def from_art(art):
    return Picture.from_dots(len(art[0]), len(art), lambda x, y: art[y][x] == "#")


@pytest.fixture
def tool(machine, board, plugged):
    """The command line for a panel without the module."""
    machine.run("rm -rf /run/st7920")
    spec = (f"spidev:{plugged.spidev()}" if board is SPIDEV else
            f"gpio:{plugged.gpiochip()},data=22:23:24:25,e=27,rs=26")
    return f"{machine.install_ctl()} -d {spec}"


@pytest.mark.parametrize("font", LETTERS)
def test_small_console_fonts(machine, panel, console, ctl, font):
    letter = from_art(LETTERS[font])
    rows, columns = 64 // letter.height, 128 // letter.width
    ctl("text hidden")
    ctl(f"console on --font {font}")
    assert machine.run("stty -F /dev/tty1 size").text.split() == [str(rows), str(columns)]

    console.write(f"\033[?25l\033[2J\033[{rows};{columns}HH")
    panel.expect(panel.blank().paste(letter, (columns - 1) * letter.width,
                                     (rows - 1) * letter.height))
    console.write("\033[2J\033[H│")
    line = panel.settled()
    assert line.dots_on() == letter.height == line.crop(0, 0, letter.width, letter.height).dots_on()


ALPHABETS = ["ąćęłńśźżĄĆĘŁŃŚŹŻ", "čďěňřšťůžČĎĚŇŘŠŤŮŽ", "ğışĞİŞőűŐŰ", "ășțĂȘȚāēīūėįųģķļņœđ",
             "αβγδεζηθικλμνξπρστυφχψω", "ΓΔΘΛΞΠΣΦΨΩάέήίόύώ", "абвгдежзийклмнопрстуф",
             "хцчшщъыьэюяёєїґђљњћџў", "БГДЖЗИЙЛПУФЦЧШЩЪЫЬЭЮЯ", "▮▒↑↓░▓▖▗▘▝▚▞╭╮╰╯€“”…"]


@pytest.mark.parametrize("font", LETTERS)
def test_they_have_europes_letters_and_the_blocks_of_meters(panel, console, ctl, font):
    width, height = map(int, font.split("x"))
    ctl(f"console on --font {font}")

    def cells_of(text):
        console.write(f"\033[?25l\033[2J\033[H{text}")
        glass = panel.settled()
        return [glass.crop(x % (128 // width) * width, x // (128 // width) * height, width, height)
                for x in range(len(text))]

    stand_ins = cells_of(" ?中")
    for alphabet in ALPHABETS:
        cells = cells_of(alphabet)
        assert [letter for letter, cell in zip(alphabet, cells) if cell in stand_ins] == []
        # Four dots by six cannot tell every one apart.
        different = {cell.packed() for cell in cells}
        assert len(different) >= len(alphabet) * (0.6 if width == 4 else 0.9)
    for meter in "▁▂▃▄▅▆▇█", "▏▎▍▌▋▊▉█":
        levels = [cell.dots_on() for cell in cells_of(meter)]
        assert levels == sorted(levels) and 0 < levels[0] < levels[-1] == width * height
    console.write("\033[2J\033[H───")
    assert panel.settled().dots_on() == 3 * width


def test_console_off_and_on_lose_neither_text_nor_console(panel, console, ctl):
    console.write("\033[?25l\033[2J\033[Hlogin:")
    shown = console.render(panel.blank(), "login:")
    ctl("text Hi")
    ctl("scroll 5")
    ctl("console on")
    panel.expect(shown)
    ctl("console off")
    assert panel.chip.glass() == panel.text("Hi")
    ctl("planes both")
    assert panel.chip.glass() == shown ^ panel.text("Hi")


@pytest.mark.parametrize("board", [TWO_PANELS])
def test_the_console_moves_to_the_panel_that_is_named(machine, plugged, panel, console, ctl):
    refusal = ctl("console on", check=False)
    assert refusal.status == 2 and "--device" in refusal.stderr
    for number, each in enumerate(reversed(plugged.panels)):
        ctl(f"-d {each.text_node()} console on")
        console.write(f"\033[?25l\033[2J\033[Hpanel {number}")
        each.expect(console.render(each.blank(), f"panel {number}"))

    ctl(f"-d {plugged.panels[1].text_node()} console on --vt 2")
    machine.write("/dev/tty2", "\033[?25l\033[2J\033[Hsecond")
    plugged.panels[1].expect(console.render(panel.blank(), "second"))
    ctl(f"-d {panel.text_node()} console on --vt 1")


@pytest.mark.parametrize("board", [serial(), parallel()])
def test_doctor_follows_a_panel_from_no_module_to_blanked(machine, plugged, console, ctl):
    result = ctl("doctor", check=False)
    assert result.status == 1 and "module is not installed" in result.text

    machine.load_driver()
    (panel,) = plugged.panels
    # The tree also holds the boards of other tests, which are not plugged in.
    doctor = f"-d {panel.text_node()} doctor"
    assert f"{panel.text_node()}, {panel.fb_node()}, {panel.card_node()}" in ctl(doctor).text

    console.stand_aside()
    panel.open_fb().blank(True)
    result = ctl(doctor, check=False)
    assert result.status == 1 and "'st7920-ctl console on'" in result.text
    ctl("console on")
    ctl(doctor)


@pytest.mark.parametrize("board", [ACTIVE_LOW])
def test_doctor_sees_a_chip_select_that_is_active_low(plugged, ctl):
    assert "is active low, and" in ctl("doctor", check=False).text


def test_a_user_outside_the_group_is_told_so(machine, panel, ctl):
    machine.run("grep -qs guest /etc/passwd || echo guest:x:1000:1000::/:/bin/sh >>/etc/passwd")
    for command in ("doctor", "text Hi"):
        result = machine.run(f"su guest -c '/usr/local/bin/st7920-ctl {command}'", check=False)
        assert result.status == 1 and re.search("group 'video'|USER video",
                                                result.text + result.stderr)


@pytest.mark.parametrize("board", [SPIDEV])
def test_doctor_on_spidev(tool, machine):
    assert "is active high" in machine.run(f"{tool} doctor").text
    assert "--device spidev:" in machine.run("st7920-ctl doctor", check=False).text


@pytest.mark.parametrize("board", [SPIDEV, FOUR_PINS], ids=["spidev", "4-bit"])
@pytest.mark.parametrize("signal", [SIGKILL, SIGTERM], ids=["KILL", "TERM"])
def test_a_command_that_is_ended_in_mid_frame(machine, plugged, tool, signal):
    (panel,) = plugged.panels
    old, new = panel.noise(1), panel.noise(2)
    machine.write("/tmp/old.pbm", old.pbm())
    machine.write("/tmp/new.pbm", new.pbm())
    machine.run(f"{tool} image /tmp/old.pbm")
    pid = int(machine.run(f"{tool} image /tmp/new.pbm >/dev/null 2>&1 & echo $!").text)
    deadline = machine.now_ns() + 1e9
    while panel.chip.glass() == old:
        assert machine.now_ns() < deadline
        machine.sleep(0.002)
    machine.call(Call.KILL, pid, signal)

    if signal == SIGTERM:
        assert panel.settled() == new
    else:
        assert panel.settled() not in (old, new)
    machine.run(f"{tool} image /tmp/old.pbm")
    assert panel.chip.glass() == old
    if signal == SIGKILL:
        panel.chip.take_breaches()


@pytest.mark.parametrize("board", [SPIDEV, FOUR_PINS], ids=["spidev", "4-bit"])
def test_a_long_running_command_repairs_and_lets_others_in(pytestconfig, machine, plugged, tool):
    (panel,) = plugged.panels
    machine.run(f"{tool} repair 1000; {tool} text Mine")
    job = machine.run(f"sleep 100 | {tool} text --follow --row 3 - >/dev/null 2>&1 & echo $!")
    machine.sleep(0.3)
    machine.run(f"{tool} text --row 1 Other")
    shown = panel.text("Mine") ^ panel.text("Other", row=1)
    assert panel.chip.glass() == shown
    assert not panel.chip.take_breaches()

    panel.chip.corrupt("power_cycle")
    assert panel.chip.glass() != shown
    # The repair keeps to half of the time, and the debug kernel makes each system call slow.
    panel.expect(shown, within=15 if pytestconfig.getoption("kernel") == "debug" else 2)
    machine.sleep(1.2)
    panel.chip.take_breaches()
    # SIGKILL could cut a strobe short.
    machine.call(Call.KILL, int(job.text), SIGTERM)
    machine.sleep(0.2)


@pytest.mark.parametrize("board", [SPIDEV])
def test_spidev_retries_after_a_bus_error(machine, plugged, tool):
    (panel,) = plugged.panels
    machine.write("/tmp/noise.pbm", panel.noise().pbm())
    machine.run(f"{tool} clear")
    machine.excuse("SPI transfer failed|failed to transfer one message|noqueue transfer failed")
    plugged.set(fail_countdown=9, fail_after_percent=50)
    machine.run(f"{tool} image /tmp/noise.pbm")
    assert panel.chip.glass() == panel.noise()
    assert json.loads(machine.run(f"{tool} status --json").text)["counters"]["errors"] == 1

    plugged.set(failing=1)
    assert "cannot send to" in machine.run(f"{tool} clear", check=False).stderr
    plugged.set(failing=0)
    machine.run(f"{tool} sync")
    assert panel.chip.glass() == panel.blank()
    panel.chip.take_breaches()


def test_a_script_is_one_update_on_the_module(machine, panel, control, ctl):
    control.set_modes(repair_ms=0)
    machine.write("/tmp/script", "text one\nrect 9,20 50x9 --fill\ntext --row 3 two\n")
    before = control.status().frames
    ctl("draw - </tmp/script")
    assert panel.chip.glass() == panel.text("one\n\n\ntwo").paste(~Picture.blank(50, 9), 9, 20)
    assert control.status().frames == before + 1


def test_a_wrong_device_gets_the_name_of_the_right_one(panel, ctl):
    for spec in "/dev/st7920-9", panel.fb_node(), "spidev:0.0":
        assert f"name {panel.text_node()}" in ctl(f"-d {spec} status", check=False).stderr
