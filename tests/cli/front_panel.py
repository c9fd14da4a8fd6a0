# SPDX-License-Identifier: MIT
"""st7920-panel on a Tool's panel, in a folder of its own."""

import os
import signal
import subprocess
import textwrap
import time
from pathlib import Path

from PIL import Image

from lettering import lacks
from tool import TIMEOUT, box

REPO = Path(__file__).resolve().parents[2]


def is_alive(pid):
    try:
        return Path(f"/proc/{pid}/stat").read_text().rpartition(")")[2].split()[0] != "Z"
    except OSError:
        return False


class FrontPanel:
    def __init__(self, ctl, folder):
        self.ctl, self.folder = ctl, folder
        self.file, self.log = folder / "panel.conf", folder / "journal"
        self.env = {**ctl.env, "PATH": f"{folder}/bin:{os.environ['PATH']}", "LC_ALL": "C"}
        self.process = None
        (folder / "bin").mkdir()
        # Nothing here may restart this machine.
        self.command("systemctl", 'echo "$*" >>asked')
        self.command("sudo", 'exec "$@"')

    def command(self, name, script):
        (self.folder / "bin" / name).write_text(f"#!/bin/sh\n{script}\n")
        (self.folder / "bin" / name).chmod(0o755)

    def put(self, name, text):
        """So that no reader finds half of it."""
        (self.folder / "new").write_bytes(text if isinstance(text, bytes) else str(text).encode())
        (self.folder / "new").rename(self.folder / name)

    def read(self, name):
        return (self.folder / name).read_text() if (self.folder / name).exists() else ""

    def _words(self, text, options):
        self.put(self.file.name, text if isinstance(text, bytes) else textwrap.dedent(text))
        return [self.ctl.program.with_name("st7920-panel"), "--config", self.file, *options]

    def run(self, text, *options):
        return subprocess.run(self._words(text, options), env=self.env, cwd=self.folder,
                              capture_output=True, text=True, timeout=TIMEOUT)

    def preview(self, text, *options, size=(128, 64)):
        """The dots of each picture in it. Each has a frame, two dots out, and eight between."""
        result = self.run(text, "--preview", "all.png", *options)
        assert result.returncode == 0, result.stderr
        self.told = result.stderr
        with Image.open(self.folder / "all.png") as image:
            grey = image.convert("L")
        columns, rows = ((side - 36) // 6 for side in grey.size)

        def is_on(x, y):
            return grey.getpixel((20 + 6 * x, 20 + 6 * y)) < 100

        return [{(x, y) for x, y in box(0, 0, *size) if is_on(left + x, top + y)}
                for top in range(8, rows, size[1] + 8) for left in range(8, columns, size[0] + 8)
                if is_on(left - 2, top - 2)]

    def start(self, text, *options):
        with self.log.open("w") as log:
            self.process = subprocess.Popen(self._words(text, options), env=self.env,
                                            cwd=self.folder, stdin=subprocess.DEVNULL, stderr=log)

    def reload(self, text):
        self._words(text, ())
        self.process.send_signal(signal.SIGHUP)

    def stop(self):
        """It has to end well, which under the sanitizers means with no leak too."""
        if process := self.process:
            self.process = None
            process.terminate()
            assert process.wait(TIMEOUT) == 0, self.log.read_text()

    def shows(self, *texts, without=()):
        """Waits until all of those are on the panel, and returns its dots."""
        deadline = time.monotonic() + TIMEOUT / 2
        while True:
            glass = self.ctl.glass()
            if not lacks(glass.dots, *texts) and lacks(glass.dots, *without) == list(without):
                return glass.dots
            assert self.process.poll() is None and time.monotonic() < deadline, (
                f"{lacks(glass.dots, *texts)}{glass}\n{self.log.read_text()}")
            time.sleep(0.1)

    def knob(self, *moves):
        """Each is a number of clicks or a word."""
        for move in moves:
            self.ctl("knob", *(["turn", move] if isinstance(move, int) else [move]))
