# SPDX-License-Identifier: MIT
"""The parallel bus over GPIO: both widths, with and without R/W."""

from dataclasses import replace

import pytest

from machine import TIMINGS, Board, Controllers, Overlay, Picture, Wiring, abi, parallel

RW = "rw-gpio=17"
EXPANDER = Controllers(gpio_access_us=100)
POSTED = Controllers(gpio_posted_ns=1000)
FOUR_LINES = Wiring(data=(22, 23, 24, 25), enable=27, rs=26, timing=TIMINGS["datasheet"])


@pytest.mark.parametrize("board", [
    *(parallel(*bus, *rw, *size) for bus in ([], ["8bit"]) for rw in ([], [RW])
      for size in ([], ["width=192"])),
    parallel(controllers=POSTED),
    parallel("8bit", RW, controllers=POSTED),
    parallel(controllers=EXPANDER),
    parallel("8bit", RW, controllers=EXPANDER),
])
def test_pixels_and_text(panel, fb, control):
    wiring = panel.chip.wiring
    assert control.info().bus == {8: abi.BUS_PARALLEL_8, 4: abi.BUS_PARALLEL_4}[len(wiring.data)]
    fb.draw(panel.noise())
    panel.expect(panel.noise(), within=20)
    control.file.write(b"Parallel\nbus")
    panel.expect(panel.text("Parallel\nbus"), within=20)
    assert (panel.chip.counts().status_reads > 0) == (wiring.rw is not None)


@pytest.mark.parametrize("board", [Board(panels=[FOUR_LINES], controllers=POSTED)])
def test_the_tool_keeps_its_pulses_when_writes_are_posted(machine, plugged, ctl):
    machine.run("rm -rf /run/st7920")
    plugged.set(gpio_posted_ns=20_000)  # longer than a system call
    ctl(f"-d gpio:{plugged.gpiochip()},data=22:23:24:25,e=27,rs=26 text Hello")
    assert plugged.panels[0].chip.glass() == plugged.panels[0].text("Hello")


@pytest.mark.parametrize("board", [
    Board(Overlay("st7920-parallel", "repair-ms=1000"),
          panels=[replace(FOUR_LINES, node="st7920@1b", unwired_high=level)])
    for level in (True, False)
], ids=["unwired high", "unwired low"])
def test_repair_on_four_lines_shows_no_hidden_picture(machine, panel, fb, control):
    fb.draw(panel.noise())
    control.sync()
    control.file.write(b"Text")
    control.sync()
    panel.chip.watch()
    machine.sleep(1.2)
    assert panel.chip.history().changes == 0 and panel.chip.glass() == panel.text("Text")


@pytest.mark.parametrize("board, damage", [
    (parallel(), ""),
    (parallel(), "nibble"),
    (parallel(), "bus_width"),
    (parallel(), "nibble instruction_set"),
    (parallel(RW), "nibble"),
])
def test_initialisation_regains_nibble_alignment(machine, panel, damage):
    """The driver is bound again to a chip that keeps its state, as after a warm reboot."""
    panel.unbind()
    machine.check()
    for kind in damage.split():
        panel.chip.corrupt(kind)
    panel.bind()
    control = panel.open_control()
    control.sync()
    if damage:
        # Until the chip is aligned, it takes what is sent for something else.
        panel.chip.take_breaches()
    control.file.write(b"Aligned")
    panel.expect(panel.text("Aligned"))


@pytest.mark.parametrize("board", [parallel(RW), parallel("8bit", RW)])
def test_reading_back_the_address_counter_and_ram(panel, control):
    control.set_modes(planes=abi.PLANE_TEXT | abi.PLANE_CANVAS, cursor=abi.CURSOR_UNDERLINE,
                      row=1, column=4, repair_ms=0)
    control.set_text(1, 0, b"Read me")
    control.set_glyph(2, Picture.noise(16, 16))
    control.set_pixels(Picture.noise(128, 1), 0, 37)
    control.sync()
    shown, ram = panel.chip.glass(), panel.chip.ram()

    assert control.read_address() == 0x12
    assert control.read_ram(abi.RAM_DDRAM, 1) == ram.ddram[1]
    assert control.read_ram(abi.RAM_CGRAM, 2) == ram.cgram[2] == list(Picture.noise(16, 16).rows)
    assert control.read_ram(abi.RAM_GDRAM, 5) == ram.gdram[5] != [0] * 16
    assert panel.settled() == shown

    # The answer comes from the chip, and not from the driver's copy.
    panel.chip.corrupt("gdram")
    assert control.read_ram(abi.RAM_GDRAM, 5) == panel.chip.ram().gdram[5] != ram.gdram[5]


@pytest.mark.parametrize("board", [parallel("8bit", RW)])
def test_the_self_test_passes_a_good_chip_and_restores_the_glass(panel, control):
    control.file.write(b"Before")
    result = control.get(abi.SELFTEST, abi.Selftest())
    assert result.faults == 0
    assert result.words >= 64 + 64 + 1024
    panel.expect(panel.text("Before"))


@pytest.mark.parametrize("board", [parallel("8bit", RW)])
def test_the_self_test_finds_a_stuck_bit(panel, control):
    panel.chip.stick_gdram_bits(x=9, y=40, mask=0x0100, level=False)
    result = control.get(abi.SELFTEST, abi.Selftest())
    assert result.faults > 0
    assert (result.ram, result.line, result.word) == (abi.RAM_GDRAM, 40, 9)
    assert result.expected ^ result.found == 0x0100
