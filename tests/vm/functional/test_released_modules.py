# SPDX-License-Identifier: MIT
"""Today's tool on the modules of earlier releases, which stay loaded until the reboot."""

import json

import pytest

from machine import Picture, abi, serial
from provision import cache
from released import FIRST, LATEST, RELEASES, to_build

# The library has a way of its own for each of these. The others take what the latest takes.
USUAL = FIRST, RELEASES[1], LATEST
# The debug kernel would only judge code that can no longer be changed.
pytestmark = [pytest.mark.parametrize("release", to_build(*USUAL), ids=str),
              pytest.mark.stock_kernel]


@pytest.fixture
def panel(machine, plugged, release):
    source = cache.entry(f"module-{release.commit}",
                         lambda folder: release.export(folder, "Kbuild", "VERSION", "drivers"))
    (module,) = machine.kernel.build_module(source)
    machine.load_driver(module)
    assert machine.read_text("/sys/module/st7920/version") == release.version
    return plugged.panels[0]


@pytest.mark.parametrize("board", [serial("revision=c2")])
def test_every_kind_of_change_arrives(machine, release, panel, control, ctl):
    assert control.info().abi_version == release.abi
    glyph, patch = Picture.noise(16, 16, 1), Picture.noise(50, 20, 2)
    machine.write("/tmp/glyph.pbm", glyph.pbm())
    machine.write("/tmp/patch.pbm", patch.pbm())
    for command in ("text gone", "clear", "glyph 2 /tmp/glyph.pbm", "text --glyph @=2 @a中",
                    "image --at 9,40 /tmp/patch.pbm", "icon 1 0x1234", "timing datasheet",
                    "repair 2000", "refresh"):
        assert ctl(command).stderr == ""
    machine.run("printf 'rect 100,40 9x9 --fill\ntext --row 1 é' | st7920-ctl draw -")
    ctl("clear --row 1")
    shown = (panel.text("a 中", column=2).paste(glyph, 0, 0).paste(patch, 9, 40)
             .paste(~Picture.blank(9, 9), 100, 40))
    assert panel.chip.glass() == shown
    assert panel.chip.icons()[1] == 0x1234
    status = json.loads(ctl("status --json").text)
    assert (status["timing"]["profile"], status["modes"]["repair_ms"]) == ("datasheet", 2000)
    assert ctl("screenshot -").stdout == shown.pbm()


def test_what_it_cannot_do_waits_for_the_reboot(release, panel, control, ctl):
    result = ctl("convert dither", check=False)
    if release is FIRST:
        assert result.status == 1 and "reboot to finish the upgrade" in result.stderr
    else:
        assert (result.status, control.modes().convert) == (0, abi.CONVERT_DITHER)

    result = ctl("alert Hi", check=False)
    if release.abi < 7:
        assert result.status == 1 and "reboot to finish the upgrade" in result.stderr
    else:
        assert (result.status, result.stderr) == (0, "")

    report = ctl(f"-d {panel.text_node()} doctor", check=False)
    assert f"The loaded module is {release.version}, older than" in report.text
    is_unsafe = release.version in ("1.0.0", "1.2.0")
    assert ("overwrite the kernel's memory" in report.text) == is_unsafe == bool(report.status)


def test_a_running_script_outlasts_the_change_to_todays_module(machine, panel, ctl):
    machine.run("{ printf 'text Hi\nshow\n'; sleep 60; } | st7920-ctl draw - 2>/dev/null &")
    panel.expect(panel.text("Hi"), within=5)
    panel.unbind()
    machine.sleep(2)
    machine.unload_driver()
    machine.load_driver()
    panel.expect(panel.text("Hi"), within=3)
