# SPDX-License-Identifier: MIT
"""Pillow frames from a Python program in the guest: by a bare ioctl, by st7920 and by luma."""

import os
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from random import Random

from machine import Panel, Picture, abi, unifont

from latency import Sample, take_samples
from workloads import Drawing, Updates, Workload

CLIENT = Path(__file__).with_name("pillow_client.py")
SAMPLES = 15
STREAMED_FRAMES = 50
# Each is a class in the client, and the mode of its images.
BARE, OURS, OURS_RGB, LUMA = "Ioctl 1", "Package 1", "Package RGB", "Luma RGB"
NAMES = {BARE: "The bare ioctl", OURS: "st7920, mode 1", OURS_RGB: "st7920, RGB",
         LUMA: "luma's linux_framebuffer"}


@dataclass
class Client:
    """The program in the guest. It makes its images beforehand, and shows one for each byte."""

    panel: Panel
    way: str

    @contextmanager
    def running(self, frames: list[Picture]) -> Iterator[None]:
        guest, panel = self.panel.guest, self.panel
        panel.open_control().set_modes(
            planes=abi.PLANE_FRAMEBUFFER if self.way == LUMA else abi.PLANE_CANVAS)
        guest.write("/tmp/client.py", CLIENT.read_bytes())
        guest.write("/tmp/frames", b"".join(frame.packed() for frame in frames))
        guest.run("rm -f /tmp/go /tmp/ready && mkfifo /tmp/go /tmp/ready")
        guest.run(f"python3 /tmp/client.py {self.way} {panel.text_node()} {panel.fb_node()} "
                  "</tmp/frames 3<>/tmp/go >/tmp/ready &")
        if not guest.run("cat /tmp/ready").text:
            raise RuntimeError(f"the client {self.way} did not start")
        yield
        guest.stop_jobs()

    def digits(self, panel: Panel, random: Random) -> Updates:
        ground = unifont.write(panel.noise().paste(Picture.blank(128, 16), 0, 16), 1, 0, "Count")
        frames = [unifont.write(ground, 1, 6, str(count % 10)) for count in range(SAMPLES + 1)]
        with self.running(frames):
            go = partial(panel.guest.open("/tmp/go", os.O_WRONLY).write, b".")
            go()
            drawing = Drawing(panel, frames[0])
            try:
                for frame in frames[1:]:
                    yield drawing.update(frame, go)
            except GeneratorExit:
                pass

    def one_digit(self) -> list[Sample]:
        return take_samples(self.panel, Workload(NAMES[self.way], self.digits), SAMPLES)

    def full_frames(self) -> tuple[float, float]:
        """Frames sent a second, and how many the time on the bus alone would allow."""
        frames = [self.panel.noise(seed) for seed in range(STREAMED_FRAMES)]
        with self.running(frames):
            control = self.panel.open_control()
            before = control.status()
            self.panel.guest.write("/tmp/go", b"." * len(frames))
            began_ns = self.panel.guest.agent.last.began_ns
            self.panel.guest.sleep(len(frames) * 0.035)
            self.panel.expect(frames[-1], within=60)
            elapsed_ns = (self.panel.chip.history().changed_at_ns or 0) - began_ns
            self.panel.settled()
            after = control.status()
        sent = after.frames - before.frames
        return sent * 1e9 / elapsed_ns, sent * 1e9 / (after.bus_ns - before.bus_ns)
