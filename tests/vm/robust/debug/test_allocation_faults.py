# SPDX-License-Identifier: MIT
"""The allocations of a probe fail one at a time, by the kernel's fault injection."""

import contextlib
import os

import pytest

from machine import Board, Overlay

NEVER = 1 << 30
# Past devm_drm_dev_alloc(), which itself calls put_device() on an error pointer if
# drm_sysfs_minor_alloc() fails.
FIRST_POINT = 90
# What the kernel and the driver may say when memory runs out
OUT_OF_MEMORY = r"^<3>(?!.*(BUG|UBSAN))|-12\b|ENOMEM|kmemleak: Cannot allocate a scan area"
# vmalloc() and the page allocator report a failure with a backtrace of their own.
ALLOCATOR_REPORT = r"^<4>(?!.*(BUG|WARNING))"
# DRM's fbdev set-up does not survive every failed allocation, whatever the driver, so it is off.
FBDEV_EMULATION = "/sys/module/drm_kms_helper/parameters/fbdev_emulation"
BOARD = Board(Overlay("st7920", "reset-gpio=5", "vdd-gpio=6", "backlight-gpio=12"))


class FaultyBinder:
    def __init__(self, machine, panel):
        for injector in ("failslab", "fail_page_alloc"):
            machine.write(f"/sys/kernel/debug/{injector}/ignore-gfp-wait", "N")
        for injector in ("failslab", "fail_page_alloc", "fail_usercopy"):
            machine.write(f"/sys/kernel/debug/{injector}/verbose", 0)
        self.name = os.path.basename(panel.device()).encode()
        self.countdown = machine.open("/proc/thread-self/fail-nth")
        self.bind, self.unbind = (machine.open(f"/sys/bus/spi/drivers/st7920/{name}", os.O_WRONLY)
                                  for name in ("bind", "unbind"))
        self.allocations = 0

    def probe(self, failing):
        """Binds with that allocation failing, and unbinds. Returns whether the probe got by."""
        self.countdown.write(b"%d" % failing)
        try:
            self.bind.write(self.name)
        except OSError:
            return False
        finally:
            # Probes differ a little. After a short one the fault lands here, and is spent.
            with contextlib.suppress(OSError):
                self.allocations = failing - int(self.countdown.read(16, 0))
                self.countdown.write(b"0")
        self.unbind.write(self.name)
        return True


@pytest.mark.parametrize("board", [BOARD])
def test_a_probe_that_runs_out_of_memory(machine, plugged, dice, scaled, record_property):
    machine.load_driver()
    (panel,) = plugged.panels
    panel.unbind()
    machine.write(FBDEV_EMULATION, "N")
    binder = FaultyBinder(machine, panel)
    assert binder.probe(NEVER)
    total = binder.allocations

    step = max(1, total // scaled(200))
    points = range(FIRST_POINT + dice.randrange(step), total, step)
    failed = 0
    for point in points:
        print("failing allocation", point)
        failed += not binder.probe(point)
        assert panel.chip.glass() == panel.blank()
        machine.excuse(OUT_OF_MEMORY)
        if "warn_alloc" in machine.recent_log():
            machine.excuse(ALLOCATOR_REPORT)
        machine.check()

    machine.write(FBDEV_EMULATION, "Y")
    panel.bind()
    machine.run(f"echo Whole >{panel.text_node()}")
    panel.expect(panel.text("Whole"))
    # Most allocations are for uevents and debugfs, which a probe goes on without.
    assert failed > len(points) / 10
    record_property("allocations in a probe", total)
    record_property("of them made to fail", len(points))
    record_property("probes that failed and were undone", failed)
