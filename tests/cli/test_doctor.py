# SPDX-License-Identifier: MIT
"""doctor, on a made-up /sys. The test machine shows it a real one."""

import lzma
import shutil
import subprocess

import pytest

TREE = "sys/firmware/devicetree/base"
BUS = f"{TREE}/soc/spi@7e204000"
PANEL = "sys/devices/spi0/spi0.0"


class System:
    """A Pi with a working panel on spi0.0, and HDMI as fb0."""

    def __init__(self, root):
        self.root = root
        self.write(f"{BUS}/status", "okay\0")
        self.add_device("display@0", "maker,board\0sitronix,st7920\0", 0, "st7920")
        for name in (f"{BUS}/display@0/spi-cs-high", f"{PANEL}/st7920/st7920-0/dev",
                     f"{PANEL}/graphics/fb1/dev", f"{PANEL}/drm/card2/dev", "dev/st7920-0",
                     "sys/class/st7920/st7920-0", "sys/module/st7920/refcnt"):
            self.write(name)
        self.write("sys/class/graphics/fb0/name", "vc4drmfb\n")
        self.link("sys/class/graphics/fb1/device", PANEL)
        self.write("proc/sys/kernel/osrelease", "6.12.0\n")

    def add_device(self, node, compatible, chip_select, driver):
        device = f"sys/devices/spi0/spi0.{chip_select}"
        self.write(f"{BUS}/{node}/compatible", compatible)
        self.write(f"{BUS}/{node}/reg", f"\0\0\0{chr(chip_select)}")
        self.write(f"sys/bus/spi/drivers/{driver}/bind")
        self.link(f"{device}/of_node", f"{BUS}/{node}")
        self.link(f"{device}/driver", f"sys/bus/spi/drivers/{driver}")
        self.link(f"sys/bus/spi/devices/spi0.{chip_select}", device)

    def write(self, name, text=""):
        (self.root / name).parent.mkdir(parents=True, exist_ok=True)
        (self.root / name).write_text(text)

    def link(self, name, target):
        (self.root / name).parent.mkdir(parents=True, exist_ok=True)
        (self.root / name).symlink_to(self.root / target)

    def remove(self, *names):
        for path in (self.root / name for name in names):
            if path.is_dir() and not path.is_symlink():
                shutil.rmtree(path)
            else:
                path.unlink()

    def unbind(self):
        self.remove(*(f"{PANEL}/{name}" for name in ("driver", "st7920", "graphics", "drm")))

    def unload(self):
        self.unbind()
        self.remove("sys/class/st7920", "sys/module/st7920")


@pytest.fixture
def system(tmp_path):
    return System(tmp_path / "root")


def findings(ctl, kind, *args):
    """The findings of one kind, each with the line of advice after it."""
    result = ctl.run("doctor", *args)
    assert result.returncode == (1 if b"PROBLEM" in result.stdout else 0), result.stderr
    lines = result.stdout.decode().splitlines()
    # The wiring is blamed only when nothing else is.
    assert any("PSB" in line for line in lines) == (result.returncode == 0)
    return [line + advice for line, advice in zip(lines, lines[1:]) if line.startswith(kind)]


def test_a_healthy_system_is_told_which_node_is_which(ctl, system):
    report = ctl("doctor", "--root", system.root)
    assert "spi0.0 is /dev/st7920-0, /dev/fb1, /dev/dri/card2" in report
    assert "/dev/fb0 is another screen (vc4drmfb)" in report
    assert "/dev/fb1 is another" not in report


def test_a_panel_that_can_take_the_console_from_hdmi(ctl, system):
    def notes():
        return [note for note in findings(ctl, "note", "--root", system.root) if "fb0_vc4" in note]

    assert notes() == []
    system.write("sys/bus/platform/drivers/vc4-drm/bind")
    assert "On some boots" in notes()[0]
    system.write(f"{PANEL}/graphics/fb0/dev")
    assert "has taken /dev/fb0" in notes()[0]
    system.write(f"{TREE}/aliases/drm-fb0", "/soc/gpu\0")
    assert notes() == []


def test_a_controller_that_may_have_refused_the_chip_select(ctl, system):
    def advice():
        return "".join(findings(ctl, "note", "--root", system.root))

    system.remove("sys/bus/spi/devices/spi0.0")
    assert "tie the panel's CS pin high" in advice()
    system.write(f"{BUS}/cs-gpios")
    assert "tie the panel's CS pin high" not in advice()


FAULTS = {
    "no overlay": ([lambda s: s.remove(BUS)], "st7920-overlay enable"),
    "no device tree": ([lambda s: s.remove(TREE)], "no ST7920 panel"),
    "no reboot": ([lambda s: s.remove(BUS),
                   lambda s: s.write("boot/firmware/config.txt", "dtoverlay=st7920,rom=big5\n")],
                  "Reboot"),
    "no module": ([System.unload], "not installed for kernel 6.12.0"),
    "not loaded": ([System.unload, lambda s: s.write("lib/modules/6.12.0/modules.dep",
                                                     "updates/dkms/st7920.ko.xz: drm.ko\n")],
                   "modprobe"),
    "mainline": ([System.unbind, lambda s: s.remove("sys/class/st7920")], "kernel's own"),
    "probe failed": ([System.unbind], "dmesg | grep st7920"),
    "bus off": ([lambda s: s.remove("sys/bus/spi/devices/spi0.0"),
                 lambda s: s.write(f"{BUS}/status", "disabled\0")], "controller is disabled"),
    "polarity": ([lambda s: s.remove(f"{BUS}/display@0/spi-cs-high")], "active low"),
    "shared bus": ([lambda s: s.add_device("can@1", "mcp2515\0", 1, "mcp251x")],
                   "spi0.1 (mcp251x)"),
    "no node": ([lambda s: s.remove("dev/st7920-0")], "/dev/st7920-0 is missing"),
}


@pytest.mark.parametrize("fault", FAULTS)
def test_one_fault_is_one_problem_with_its_cure(ctl, system, fault):
    steps, words = FAULTS[fault]
    for step in steps:
        step(system)
    (problem,) = findings(ctl, "PROBLEM", "--root", system.root)
    assert words in problem


@pytest.mark.parametrize("loaded, installed, kind, words", [
    ("1.9.0", "1.10.0", "PROBLEM", "1.9.0, older than the installed 1.10.0         Reboot"),
    ("1.2.0", "1.4.0", "PROBLEM", "kernel's memory         Reboot"),
    ("1.2.0", "1.2.0", "PROBLEM", "kernel's memory         Upgrade"),
    ("1.3.0", "1.3.0", "note", "1.3.0, older than this tool"),
    ("9.0.0", "9.0.0", "", "")])
def test_a_loaded_module_that_is_old(ctl, system, loaded, installed, kind, words):
    system.write("sys/module/st7920/version", f"{loaded}\n")
    system.write("lib/modules/6.12.0/modules.dep", "kernel/a.ko:\nst7920.ko.xz: kernel/a.ko\n")
    module = system.root / "lib/modules/6.12.0/st7920.ko.xz"
    subprocess.run(["gcc", "-c", "-x", "c", "-", "-o", module], check=True, text=True, input=(
        f'__attribute__((section(".modinfo"))) const char info[] = "version={installed}";'))
    module.write_bytes(lzma.compress(module.read_bytes()))
    found = [(each, finding) for each in ("PROBLEM", "note")
             for finding in findings(ctl, each, "--root", system.root) if "older" in finding]
    assert [(each, words in finding) for each, finding in found] == ([(kind, True)] if kind else [])


def test_idle_neighbours_are_only_noted(ctl, system):
    system.add_device("spidev@1", "spidev\0", 1, "spidev")
    system.write(f"{BUS}/spidev@0/reg", "\0\0\0\0")
    report = ctl("doctor", "--root", system.root)
    assert "shares its bus with spi0.1 (spidev)" in report
    assert "spidev@0 lacks spi-cs-high" in report


def test_spidev_needs_no_module_but_the_right_polarity(ctl, system):
    system.unload()
    system.remove(PANEL, "sys/bus/spi/devices/spi0.0")
    system.write(f"{BUS}/display@0/status", "disabled\0")
    system.add_device("spidev@0", "spidev\0", 0, "spidev")
    system.write("dev/spidev0.0")
    (problem,) = findings(ctl, "PROBLEM", "--root", system.root, "-d", "spidev:0.0,speed=500000")
    assert "active low" in problem
    system.write(f"{BUS}/spidev@0/spi-cs-high")
    assert "--device spidev:0.0" in ctl("doctor", "--root", system.root)


@pytest.mark.parametrize("fault", ["no overlay", "no reboot", "bus off", "polarity", "shared bus"])
def test_another_board_gets_no_advice_for_a_pi(ctl, system, fault):
    system.write(f"{TREE}/model", "Banana Pi M2\0")
    for step in FAULTS[fault][0]:
        step(system)
    (problem,) = findings(ctl, "PROBLEM", "--root", system.root)
    assert "other-boards.md" in problem and "st7920-overlay" not in problem


@pytest.mark.parametrize("model, gpios, is_wrong", [
    ("Banana Pi M2", None, False), ("Banana Pi M2", "\0\0\0\0" * 2, False),
    ("Banana Pi M2", "\0\0\0\0\0\0\0\7", True), ("Raspberry Pi 4 Model B", None, True)])
def test_spidev_sets_the_polarity_of_a_controllers_own_chip_select(ctl, system, model, gpios,
                                                                   is_wrong):
    system.unbind()
    system.write(f"{TREE}/model", f"{model}\0")
    system.add_device("spidev@1", "spidev\0", 1, "spidev")
    system.write("dev/spidev0.1")
    if gpios:
        system.write(f"{BUS}/cs-gpios", gpios)
    assert len(findings(ctl, "PROBLEM", "--root", system.root, "-d", "spidev:0.1")) == is_wrong


@pytest.mark.parametrize("words, kind, cure", [
    ("power standby", "PROBLEM", "power on"),
    ("planes none", "PROBLEM", "planes both"),
    ("clear", "note", "pattern"),
    ("backlight off", "note", "backlight on"),
    ("scroll 1", "note", "scroll 0"),
])
def test_a_mode_that_hides_the_picture(ctl, words, kind, cure):
    ctl("text", "Hi")
    ctl(*words.split())
    (finding,) = findings(ctl, kind)
    assert cure in finding


@pytest.mark.parametrize("has, told", [
    ("", "This kernel lacks pwm-beeper, the driver of the beeper"),
    ("lib/modules/6.12.0/modules.dep", "sudo modprobe pwm-beeper"),
    ("sys/bus/platform/drivers/pwm-beeper/bind", "pwm-beeper has not taken the beeper")])
def test_a_beeper_with_no_driver(ctl, tmp_path, has, told):
    system = System(tmp_path / "root")
    system.write("sys/bus/platform/devices/st7920-beeper@16/of_node/compatible", "pwm-beeper\0")
    system.write(has or "nothing", "kernel/drivers/input/misc/pwm_beeper.ko.xz:\n")
    result = ctl.run("doctor", "--root", system.root)
    assert result.returncode == 1 and told in result.stdout.decode()
