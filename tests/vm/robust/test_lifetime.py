# SPDX-License-Identifier: MIT
"""Panels that go while they are in use, clients that go mid-call, and probes that fail."""

import errno

import pytest

from clients import Client
from machine import Board, Overlay, Source, Wiring, abi, parallel, serial
from machine.guest import Call
from scene import assert_chip_follows_driver, refused

FULLY_WIRED = serial("reset-gpio=5", "vdd-gpio=6", "backlight-gpio=12")
POLLED = parallel("8bit", "rw-gpio=17")


def nodes(machine):
    vgem = {path.rpartition("/")[2] for path in machine.glob("/sys/devices/*/vgem/drm/*")}
    cards = [path for path in machine.glob("/dev/dri/*") if path.rpartition("/")[2] not in vgem]
    return [*machine.glob("/dev/st7920-*"), *machine.glob("/dev/fb*"), *cards]


@pytest.mark.parametrize("board, order", [(FULLY_WIRED, iter), (parallel("8bit"), reversed)])
def test_unbinding_with_every_node_open_and_mapped(machine, panel, fb, control, order):
    pixels = panel.noise().xrgb8888()
    mapping, card = fb.map(), panel.open_card()
    buffer = card.create_buffer(card.width, card.height)
    card.show(buffer)
    # Changes are still on their way through all three.
    mapping.write(pixels)
    control.file.write(b"Going\033[L*")
    buffer.fill(pixels, card.height)
    card.damage(buffer)
    panel.unbind()
    assert nodes(machine) == [] and panel.chip.glass() == panel.blank()

    def use_what_is_left():
        for call in (control.info, control.sync, control.file.fsync, lambda: fb.blank(True),
                     lambda: control.file.write(b"Gone"), lambda: control.set_modes(scroll=1),
                     lambda: fb.draw_pixels(pixels), lambda: card.damage(buffer)):
            with refused(errno.ENODEV):
                call()
        # DRM takes its pages away. The kernel does the writing, as SIGBUS would end the agent.
        with machine.open("/dev/zero") as zero:
            assert machine.call(Call.READ, zero.descriptor, mapping.address, 8192) == 8192
            with refused(errno.EFAULT):
                machine.call(Call.READ, zero.descriptor, buffer.memory.address, 8192)
        machine.sleep(0.2)

    before = panel.chip.counts()
    use_what_is_left()
    machine.sleep(10)
    assert panel.chip.counts() == before

    # The old descriptors neither reach the new binding nor let the module go.
    panel.bind()
    old = list(machine.open_handles)
    with machine.open(panel.text_node()) as new:
        new.write(b"Back")
        new.fsync()
    use_what_is_left()
    for handle in order(old):
        with refused(errno.EWOULDBLOCK):
            machine.unload_driver()
        handle.close()
    assert panel.settled() == panel.text("Back")


def test_unbinding_after_a_mapping_was_only_read(machine, panel, fb):
    assert fb.map().read(fb.pitch * fb.height) == bytes(fb.pitch * fb.height)
    machine.close_handles()
    panel.unbind()
    machine.check()


@pytest.mark.parametrize("board", [serial("repair-ms=0")])
def test_unbinding_does_not_wait_for_a_waiter_but_wakes_it(machine, plugged, panel):
    machine.excuse("cannot update the panel|transfer")
    plugged.set(failing=1)
    machine.run(f"echo Stuck >{panel.text_node()}")
    machine.sleep(3)
    failures = plugged.get("failures")
    while plugged.get("failures") == failures:
        machine.sleep(0.02)

    # The next try is most of a second away.
    machine.run(f"sync {panel.text_node()} 2>/tmp/waiter &")
    machine.sleep(0.05)
    assert machine.read_text("/tmp/waiter") == ""
    panel.unbind()
    machine.sleep(0.05)
    assert "No such device" in machine.read_text("/tmp/waiter")


@pytest.mark.parametrize("board, role", [
    *((FULLY_WIRED, role) for role in ("canvas", "refresh", "reset", "long-write", "mmap", "drm")),
    (POLLED, "read-ram"),
])
def test_a_client_killed_mid_call(machine, panel, role, dice, scaled, record_property):
    rounds = scaled(5)
    for _ in range(rounds):
        client = Client(machine, role, dice.getrandbits(31))
        client.wait_for_steps(1, look_every=0.001)
        machine.sleep(dice.random() / 500)
        client.kill()
    panel.settled()
    assert_chip_follows_driver(panel)
    record_property("clients killed", rounds)


def test_a_timer_signal_does_not_start_a_refresh_over(machine, panel, control):
    before = control.status().frames
    client = Client(machine, "timer")
    machine.sleep(0.5)
    client.stop()
    assert client.steps() >= control.status().frames - before - 1 > 0


def test_a_timer_signal_does_not_cut_a_wait_for_vsync_short(machine, panel):
    client = Client(machine, "vsync")
    client.wait_for_steps(1)
    before = client.steps()
    machine.sleep(1)
    assert client.steps() - before in (54, 55, 56)
    client.kill()


def test_a_waiter_can_be_killed_before_the_glass_is_current(machine, panel, control):
    control.file.ioctl(abi.SET_TIMING, abi.Timing(abi.TIMING_CUSTOM, *[500_000] * 3))
    client = Client(machine, "refresh")
    machine.sleep(0.1)
    assert client.system_call() == Call.IOCTL
    client.kill()
    assert control.status().flags & abi.STATUS_PENDING


def amended(overlay, node, properties):
    """`absent` is a device that no driver will ever serve."""
    wiring = (Wiring(spi_bus=0, cs=8, node=node) if overlay == "st7920" else
              Wiring(data=(22, 23, 24, 25), enable=27, rs=26, node=node))
    return Board(Overlay(overlay), Source(f"""
        &{{/}} {{ absent: absent {{ status = "disabled"; gpio-controller; #gpio-cells = <2>; }}; }};
        &{{/{node}}} {{ {properties} }};"""), panels=[wiring])


def on_spi(properties):
    return amended("st7920", "spi0/display@0", properties)


def on_gpio(properties):
    return amended("st7920-parallel", "st7920@1b", properties)


def assert_nothing_is_left(machine, panel):
    assert not panel.is_bound() and nodes(machine) == []
    assert panel.chip.counts().chip_bytes == 0
    lines = machine.read_text("/sys/kernel/debug/gpio")
    assert not any(f"|{pin} " in lines for pin in ("reset", "enable", "rs", "rw", "data"))


@pytest.mark.parametrize("board, culprit", [
    (on_spi("vdd-supply = <&absent>;"), "vdd-supply"),
    (on_spi("backlight = <&absent>;"), "backlight"),
    (on_spi("reset-gpios = <&absent 0 1>;"), "reset-gpios"),
    (on_gpio("enable-gpios = <&absent 0 0>;"), "enable-gpios"),
    (on_gpio("rw-gpios = <&absent 0 0>;"), "rw-gpios"),
    (on_gpio("rs-gpios = <&absent 0 0>;"), "rs-gpios"),
    (on_gpio("data-gpios = <&gpio 22 0>, <&gpio 23 0>, <&absent 0 0>, <&gpio 25 0>;"),
     "data-gpios"),
    (on_gpio("reset-gpios = <&absent 0 1>;"), "reset-gpios"),
])
def test_a_supplier_that_is_not_there_yet_defers_the_probe(machine, plugged, culprit):
    machine.load_driver()
    assert f"cannot get {culprit}" in machine.read_text("/sys/kernel/debug/devices_deferred")
    assert_nothing_is_left(machine, plugged.panels[0])


@pytest.mark.parametrize("board, culprit", [
    (on_spi("reset-gpios = <&gpio 8 1>;"), "reset-gpios"),
    (on_spi("spi-cpol;"), "spi-cpol"),
    (on_gpio("rw-gpios = <&gpio 27 0>;"), "rw-gpios"),
    (on_gpio("rs-gpios = <&gpio 27 0>;"), "rs-gpios"),
    (on_gpio("data-gpios = <&gpio 22 0>, <&gpio 23 0>, <&gpio 26 0>, <&gpio 25 0>;"), "data-gpios"),
    (on_gpio("reset-gpios = <&gpio 25 1>;"), "reset-gpios"),
    (on_gpio("reset-gpios = <&gpio 5 1>; sitronix,repair-ms = <1>;"), "sitronix,repair-ms"),
])
def test_a_resource_that_cannot_be_had_fails_the_probe(machine, plugged, culprit):
    machine.excuse(rf"st7920.*({culprit}|probe .*failed)")
    machine.load_driver()
    assert culprit in machine.recent_log()
    assert_nothing_is_left(machine, plugged.panels[0])


def tell_supplier(machine, driver, action, kind):
    (device,) = machine.glob(f"/sys/bus/platform/devices/*st7920-{kind}*")
    machine.write(f"/sys/bus/platform/drivers/{driver}/{action}", device.rpartition("/")[2])


@pytest.mark.parametrize("board", [FULLY_WIRED])
@pytest.mark.parametrize("driver, kind", [("reg-fixed-voltage", "vdd"),
                                          ("gpio-backlight", "backlight")])
def test_the_panel_comes_up_once_its_supplier_does(machine, plugged, driver, kind):
    (panel,) = plugged.panels
    tell_supplier(machine, driver, "unbind", kind)
    machine.load_driver()
    assert_nothing_is_left(machine, panel)

    tell_supplier(machine, driver, "bind", kind)
    machine.sleep(1)
    machine.run(f"echo Late >{panel.text_node()}")
    panel.expect(panel.text("Late"))
