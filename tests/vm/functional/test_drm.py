# SPDX-License-Identifier: MIT
"""/dev/dri/cardN, from the smallest client up to X."""

import os
import struct

import pytest

from machine import Picture, abi, serial
from machine.guest import File
from machine.xorg import xorg

DRM_CREATE_DUMB = 0xc02064b2
DRM_PRIME_HANDLE_TO_FD = 0xc00c642d
ENCODERS = {
    "XR24": Picture.xrgb8888,
    "RG16": lambda picture: picture.pixels(b"\xe0\xff", b"\x82\x10"),  # yellow on near black
    "R1  ": Picture.packed,
}


def buffer_with(card, picture, fourcc="XR24", **layout):
    buffer = card.create_buffer(picture.width, picture.height, fourcc, **layout)
    buffer.fill(ENCODERS[fourcc](picture), picture.height)
    return buffer


@pytest.mark.parametrize("fourcc", ENCODERS)
def test_each_format_is_shown_and_updated(panel, card, fourcc):
    buffer = buffer_with(card, panel.noise(1), fourcc)
    card.show(buffer)
    panel.expect(panel.noise(1))
    buffer.fill(ENCODERS[fourcc](panel.noise(2)), 64)
    card.damage(buffer)
    panel.expect(panel.noise(2))


@pytest.mark.parametrize("fourcc", ENCODERS)
def test_a_larger_framebuffer_with_pitch_and_offset(panel, card, fourcc):
    picture = Picture.noise(320, 200)
    buffer = buffer_with(card, picture, fourcc, padding=36, offset=1000)
    for x, y in (0, 0), (37, 11), (192, 136):
        card.show(buffer, x, y)
        panel.expect(picture.crop(x, y, 128, 64))

    picture = picture.paste(Picture.noise(21, 9, 1), 203, 164)
    buffer.fill(ENCODERS[fourcc](picture), 200)
    card.damage(buffer, (203, 164, 224, 173), (0, 0, 10, 10))
    panel.expect(picture.crop(192, 136, 128, 64))


def test_damage_sends_only_the_changed_words(panel, card, control):
    control.set_modes(repair_ms=0)
    buffer = buffer_with(card, panel.noise())
    card.show(buffer)
    panel.expect(panel.noise())

    picture = panel.noise().flip_dot(3, 5).flip_dot(120, 60)
    buffer.fill(picture.xrgb8888(), 64)
    before = panel.chip.counts()
    card.damage(buffer, (0, 0, 64, 32), (119, 59, 128, 64))
    assert panel.settled() == picture
    assert (panel.chip.counts() - before).chip_bytes == 2 * 4


@pytest.mark.parametrize("board", [serial("rotation=270")])
def test_damage_on_a_rotated_panel(panel, card):
    picture = Picture.noise(64, 128)
    buffer = buffer_with(card, picture)
    card.show(buffer)
    picture = picture.paste(Picture.noise(13, 30, 1), 7, 90)
    buffer.fill(picture.xrgb8888(), 128)
    card.damage(buffer, (7, 90, 20, 120))
    panel.expect(picture.turned_clockwise(270))


def vgem_buffer(machine, size):
    """Pages from all over memory, as a GPU with a page table of its own would use."""
    machine.load_stock("vgem")
    (path,) = machine.glob("/sys/devices/*/vgem/drm/card*")
    with machine.open("/dev/dri/" + path.rpartition("/")[2]) as vgem:
        dumb = bytearray(struct.pack("<6IQ", size // 4096, 1024, 32, 0, 0, 0, 0))
        vgem.ioctl(DRM_CREATE_DUMB, dumb)
        export = bytearray(dumb[16:20] + struct.pack("<Ii", os.O_RDWR, 0))
        vgem.ioctl(DRM_PRIME_HANDLE_TO_FD, export)
    return File(machine, struct.unpack_from("<i", export, 8)[0])


def test_a_scattered_buffer_of_another_device_is_imported(machine, panel, card):
    buffers = [card.import_buffer(vgem_buffer(machine, 128 * 64 * 4), 128, 64) for _ in range(2)]
    card.show(buffers[0])
    for seed in range(1, 4):
        buffers[seed % 2].fill(panel.noise(seed).xrgb8888(), 64)
        card.flip(buffers[seed % 2])
        assert panel.chip.glass() == panel.noise(seed)


def test_an_imported_buffer_may_be_4096x4096(machine, panel, card):
    buffer = card.import_buffer(vgem_buffer(machine, 4096 * 4096 * 4), 4096, 4096)
    for y in range(64):
        buffer.memory.write(panel.noise().crop(0, y, 128, 1).xrgb8888(),
                            (4032 + y) * buffer.pitch + 3968 * 4)
    card.show(buffer, 3968, 4032)
    panel.expect(panel.noise())


def test_a_dumb_buffer_of_the_manuals_size_can_be_had(panel, card):
    card.show(card.create_buffer(1024, 1024), 896, 960)
    assert panel.open_control().status().flags & abi.STATUS_FRAMEBUFFER_ON


def test_dumb_buffers_are_mapped_uncached_since_a_gpu_may_render_to_them(machine, card):
    """QEMU has no cache to go stale. But the DMA layer lists its uncached mappings."""
    def uncached():
        return machine.read_text("/proc/vmallocinfo").count("dma-coherent")

    before = uncached()
    card.create_buffer(128, 64)
    assert uncached() == before + 1


def test_switching_the_output_off_blanks_the_glass(panel, card):
    buffer = buffer_with(card, panel.noise())
    card.show(buffer)
    panel.expect(panel.noise())
    card.switch_off()
    panel.expect(panel.blank())
    card.show(buffer)
    panel.expect(panel.noise())


def test_the_console_returns_when_the_client_leaves(machine, panel, console, card):
    console.write("login:")
    buffer = buffer_with(card, panel.noise())
    card.show(buffer)
    panel.expect(panel.noise())
    buffer.memory.close()
    card.file.close()
    panel.expect(console.render(panel.blank(), "login:"))


def smpte_bar_is_bright(x, y):
    """modetest's colour bars at 128x64: seven, then every other one, then two of four."""
    if y < 64 * 6 // 9:
        return True
    if y < 64 * 7 // 9:
        return x * 7 // 128 % 2 == 0
    return x * 4 // (128 * 5 // 7) in (1, 2)


@pytest.mark.parametrize("fourcc", ["XR24", "RG16"])
@pytest.mark.parametrize("board", [serial("threshold")])
def test_modetest(machine, panel, card, fourcc):
    card.file.close()
    machine.run(f"sleep 60 | modetest -M st7920 -s {card.connector}:128x64@{fourcc} &")
    panel.expect(Picture.from_dots(128, 64, smpte_bar_is_bright), within=5)


def xbm(picture):
    mirrored = (int(f"{byte:08b}"[::-1], 2) for byte in picture.packed())
    return (f"#define p_width {picture.width}\n#define p_height {picture.height}\n"
            f"static char p_bits[] = {{\n{','.join(map(hex, mirrored))}}};\n")


@pytest.mark.parametrize("driver", ["fbdev", "modesetting"])
def test_xorg(machine, panel, console, driver):
    console.write("login:")
    with xorg(panel, driver):
        for seed in range(2):
            machine.write("/tmp/root.xbm", xbm(panel.noise(seed)))
            machine.run("DISPLAY=:0 xsetroot -bitmap /tmp/root.xbm -fg '#fff' -bg '#000'")
            panel.expect(panel.noise(seed))
    panel.expect(console.render(panel.blank(), "login:"))
