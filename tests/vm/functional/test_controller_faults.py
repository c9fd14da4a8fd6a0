# SPDX-License-Identifier: MIT
"""SPI controllers that are too fast, cut transfers short or refuse an active-high chip select."""

import re
from dataclasses import replace

import pytest

from machine import Board, Controllers, Overlay, Source, Wiring, abi, serial

TOO_FAST = "runs faster than asked"
NO_CS_HIGH = "has no active-high chip select"
REFUSAL = "unsupported mode bits|non GPIO CS can't be active-high"
REFUSED = f"{REFUSAL}|Failed to setup device"
CURE = "the panel's CS pin high"

IGNORES_THE_CLOCK = Controllers(fixed_hz=1_600_000)
A_LITTLE_FAST = Controllers(fast_percent=5)
# Its overhead makes every ordinary message take longer than was asked for.
USB_BRIDGE = Controllers(fixed_hz=1_500_000, transfer_cost_ns=1_000_000, cut_after=31)
HONEST = [Controllers(), Controllers(transfer_cost_ns=1_000_000),
          Controllers(clocks_per_byte=9, idle_clock_percent=40)]
REFUSE_CS_HIGH = [Controllers(no_cs_high=1), Controllers(no_gpio_cs=1)]

SPI_GPIO = Board(Source("""&{/} { spi-gpio {
    compatible = "spi-gpio";
    #address-cells = <1>;
    #size-cells = <0>;
    sck-gpios = <&gpio 11 0>;
    mosi-gpios = <&gpio 10 0>;
    cs-gpios = <&gpio 8 0>;
    num-chipselects = <1>;
    display@0 {
        compatible = "sitronix,st7920";
        reg = <0>;
        spi-cs-high;
        spi-max-frequency = <800000>;
    };
}; };"""), panels=[Wiring(sclk=11, sid=10, cs=8)])


def own_chip_select(properties, controllers, compatible="sitronix,st7920"):
    """SPI1 has no cs-gpios. The panel's CS pin is tied high."""
    return Board(Source(f"""&spi1 {{
        status = "okay";
        #address-cells = <1>;
        #size-cells = <0>;
        display@0 {{ compatible = "{compatible}"; reg = <0>; spi-max-frequency = <800000>;
                     {properties} }};
    }};"""), panels=[Wiring(spi_bus=1, node="spi1/@0")], controllers=controllers)


def spidev(*parameters, controllers):
    return Board(Overlay("st7920", "spidev", *parameters), panels=[Wiring(spi_bus=0, cs=8)],
                 controllers=controllers)


@pytest.fixture
def tool(machine, plugged, ctl):
    """Runs a command on spidev, of which nothing is remembered at first."""
    machine.run("rm -rf /run/st7920")
    return lambda words, spec="", **more: ctl(f"-d spidev:{plugged.spidev()}{spec} {words}", **more)


def sent_too_fast(panel):
    kinds = {breach.split(": ")[1] for breach in panel.chip.take_breaches()}
    # The message that gives the controller away is the last, even if it ends inside a word.
    cut_short = {"lone_byte", "bad_address"} if "too_fast" in kinds else set()
    assert kinds <= {"too_fast", "init_wait", *cut_short}
    return bool(kinds)


def clears(recording):
    return sum(not step.is_data and step.value == 0x01 for step in recording.steps)


@pytest.mark.parametrize("board", [
    serial(controllers=IGNORES_THE_CLOCK),
    serial("timing=datasheet", "reset-gpio=20", controllers=IGNORES_THE_CLOCK),
    pytest.param(serial(controllers=A_LITTLE_FAST), marks=pytest.mark.stock_kernel),
    pytest.param(serial("max-transfer=31", controllers=USB_BRIDGE), marks=pytest.mark.stock_kernel),
])
def test_the_module_changes_to_delays(machine, panel, fb, control, ctl):
    machine.excuse(TOO_FAST)
    panel.chip.take_breaches()
    fb.draw(panel.noise())
    panel.expect(panel.noise(), within=5)
    control.file.write(b"Hi")
    panel.expect(panel.text("Hi"), within=5)
    assert not sent_too_fast(panel)
    assert machine.recent_log().count(TOO_FAST) == 1
    assert (control.status().flags & abi.STATUS_TOO_FAST, control.status().errors) == (8, 0)
    report = ctl(f"-d {panel.text_node()} doctor").text
    assert TOO_FAST in report and "idle Raspberry Pi" not in report


@pytest.mark.stock_kernel
@pytest.mark.parametrize("board", [SPI_GPIO])
def test_the_kernels_own_spi_gpio(machine, plugged, ctl):
    (panel,) = plugged.panels
    machine.excuse(TOO_FAST)
    machine.load_stock("spi_gpio")
    machine.load_driver()
    ctl("text Ho")
    assert sent_too_fast(panel)
    ctl("text 'Hi café'")
    assert not sent_too_fast(panel) and panel.chip.glass() == panel.text("Hi café")


@pytest.mark.parametrize("board, resets", [(serial(), 0), (serial("reset-gpio=20"), 1)])
def test_the_module_starts_over_when_it_notices_late(machine, plugged, panel, fb, control, resets):
    machine.excuse(TOO_FAST)
    control.set_modes(repair_ms=0)
    panel.settled()
    before = panel.chip.counts()
    plugged.set(fixed_hz=1_600_000)
    with panel.chip.record() as recording:
        fb.draw(panel.noise())
        control.sync()
    assert sent_too_fast(panel) and panel.chip.glass() == panel.noise()
    sent = panel.chip.counts() - before
    assert (clears(recording), sent.resets) == (1, resets)
    assert sent.chip_bytes > 2 * 1088, "the frame twice, and the initialisation"


@pytest.mark.parametrize("board", [serial(controllers=each) for each in HONEST])
def test_the_module_blames_no_honest_controller(machine, panel, fb, control):
    for seed in range(3):
        fb.draw(panel.noise(seed))
        panel.expect(panel.noise(seed))
    assert not control.status().flags & abi.STATUS_TOO_FAST


@pytest.mark.parametrize("board, spec", [
    (spidev(controllers=IGNORES_THE_CLOCK), ""),
    pytest.param(spidev(controllers=A_LITTLE_FAST), "", marks=pytest.mark.stock_kernel),
    pytest.param(spidev(controllers=USB_BRIDGE), ",max-transfer=31",
                 marks=pytest.mark.stock_kernel),
])
def test_spidev_changes_to_delays_for_later_commands_too(plugged, tool, spec):
    (panel,) = plugged.panels
    assert tool("text Hi", spec).stderr.count(TOO_FAST) == 1
    panel.chip.take_breaches()
    assert panel.chip.glass() == panel.text("Hi")
    for options in ("", "--rom big5"):
        assert tool(f"{options} text 'Hi café'", spec).stderr == ""
        assert not sent_too_fast(panel) and panel.chip.glass() == panel.text("Hi café")
    assert TOO_FAST in tool("doctor", spec).text


@pytest.mark.parametrize("board", [spidev(controllers=Controllers())])
def test_spidev_starts_over_when_it_notices_late(plugged, tool):
    (panel,) = plugged.panels
    assert tool("text Hi").stderr == ""
    plugged.set(fixed_hz=1_600_000)
    with panel.chip.record() as recording:
        assert TOO_FAST in tool("text 'Hi café'").stderr
    assert sent_too_fast(panel) and panel.chip.glass() == panel.text("Hi café")
    assert clears(recording) == 1 and len(recording.steps) > 1088


@pytest.mark.parametrize("board", [spidev(controllers=IGNORES_THE_CLOCK)])
@pytest.mark.parametrize("lines, command", [
    (r"text Hi\nshow\n", "draw -"),
    ("", "draw -"),  # found by the repair
    (r"Hi\n", "text --follow"),
    ("", "text --marquee Hi"),
])
def test_a_command_that_never_ends_tells_of_it_too(machine, plugged, ctl, lines, command):
    (panel,) = plugged.panels
    machine.run(f"""rm -rf /run/st7920
        {{ printf '{lines}'; sleep 4; }} |
            st7920-ctl -d spidev:{plugged.spidev()} {command} 2>/tmp/told &
        sleep 3; kill -9 $!; wait""")
    assert machine.read("/tmp/told").decode().count(TOO_FAST) == 1
    assert sent_too_fast(panel)


@pytest.mark.parametrize("board", [spidev(controllers=each) for each in HONEST])
def test_spidev_blames_no_honest_controller(tool):
    assert tool("text 'Hi café'").stderr == ""
    assert TOO_FAST not in tool("doctor").text


@pytest.mark.parametrize("board", [
    serial("max-transfer=31", controllers=Controllers(cut_after=31)),
    serial("max-transfer=3", controllers=Controllers(cut_after=3)),
    # Too slow even for the trial to show its clock, which is harmless at one byte a transfer
    serial("max-transfer=3", controllers=replace(USB_BRIDGE, transfer_cost_ns=3_000_000)),
])
def test_the_modules_transfers_can_be_capped(panel, fb):
    fb.draw(panel.noise())
    panel.expect(panel.noise(), within=10)


@pytest.mark.parametrize("board, spec, whole", [
    (spidev(controllers=Controllers(cut_after=31)), ",max-transfer=31", True),
    (spidev("max-transfer=31", controllers=Controllers(cut_after=31)), "", True),
    (spidev("max-transfer=31", controllers=Controllers(cut_after=16)), ",max-transfer=16", True),
    (spidev(controllers=Controllers(cut_after=31, transfer_cost_ns=3_000_000)), "", False),
])
def test_spidevs_transfers_can_be_capped(plugged, tool, spec, whole):
    (panel,) = plugged.panels
    assert tool("text Hi", spec).stderr == ""
    right = (panel.chip.take_breaches(), panel.chip.glass()) == ([], panel.text("Hi"))
    assert right == whole


@pytest.mark.parametrize("board", [own_chip_select("", each) for each in REFUSE_CS_HIGH])
def test_the_module_warns_of_a_chip_select_that_cannot_be_active_high(machine, plugged, ctl):
    machine.excuse(f"{NO_CS_HIGH}|{REFUSED}")
    machine.load_driver()
    (node,) = machine.glob("/dev/st7920-*")
    ctl(f"-d {node} text Hi")
    assert plugged.panels[0].chip.glass() == plugged.panels[0].text("Hi")
    assert machine.recent_log().count(f"{NO_CS_HIGH}: tie {CURE}") == 1
    report = ctl(f"-d {node} doctor").text
    assert NO_CS_HIGH in report and "spi-cs-high" not in report


@pytest.mark.parametrize("board", [own_chip_select("", Controllers())])
def test_a_controller_that_could_is_left_as_described(machine, panel, ctl):
    report = ctl(f"-d {panel.text_node()} doctor", check=False).text
    assert "Add spi-cs-high" in report and NO_CS_HIGH not in report


@pytest.mark.parametrize("board", [
    own_chip_select("spi-cs-high;", each) for each in REFUSE_CS_HIGH])
def test_doctor_quotes_the_kernels_refusal(machine, plugged, ctl):
    machine.excuse(f"{REFUSED}|can't setup spi|spi_device register error|Failed to create SPI")
    machine.load_driver()
    (quotes,) = re.findall("If 'dmesg' says (.*), take spi-cs-high out",
                           ctl("doctor", check=False).text)[-1:]
    assert any(quote in machine.recent_log() for quote in re.findall('"(.*?)"', quotes))


@pytest.mark.parametrize("board", [own_chip_select("", each, "spidev") for each in REFUSE_CS_HIGH])
def test_spidev_asks_for_it_once_and_warns_once(machine, plugged, ctl):
    machine.excuse(REFUSED)
    machine.run("rm -rf /run/st7920")
    device = f"-d spidev:{plugged.spidev(1)}"
    assert f"{NO_CS_HIGH}; tie {CURE}" in ctl(f"{device} text Ho").stderr
    assert ctl(f"{device} text Hi").stderr == ""
    assert plugged.panels[0].chip.glass() == plugged.panels[0].text("Hi")
    assert NO_CS_HIGH in ctl(f"{device} doctor").text
    assert len(re.findall(REFUSAL, machine.recent_log())) == 1


@pytest.mark.parametrize("board", [
    spidev(controllers=Controllers(min_speed_hz=hz)) for hz in (325_000, 790_000)])
def test_spidev_finds_the_controllers_slowest_clock(machine, plugged, tool):
    (panel,) = plugged.panels
    machine.write("/tmp/noise.pbm", panel.noise().pbm())
    for timing in ("standard", "datasheet"):
        for command in (f"timing {timing}", "text --clear Hi", "image /tmp/noise.pbm"):
            assert tool(command).stderr == ""
        assert panel.chip.glass() == panel.noise()
    assert "raise the speed" in tool("clear", ",speed=300000", check=False).stderr
