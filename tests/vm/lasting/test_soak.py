# SPDX-License-Identifier: MIT
"""Both example dashboards, each on a panel, while one thing after another goes wrong."""

import collections
import itertools
import random
import re
from signal import SIGKILL, SIGSTOP

import pytest

from machine import Picture
from machine.faults import ON_SPIDEV, ON_THE_MODULE
from machine.guest import Call
from machine.manual import in_the_manual
from machine.paths import REPOSITORY

CLOCK, LABELS = (0, 0, 80, 32), (0, 32, 34, 22)
# What the allocators keep of a moment's need
SLACK_KB = 64


class Soak:
    def __init__(self, faults, dice, slower):
        self.faults, self.machine, self.dice, self.slower = faults, faults.machine, dice, slower
        self.jobs = []
        for name, spec in zip(("dashboard.sh", "dashboard.py"), faults.specs):
            program = (REPOSITORY / "dist/examples" / name).read_text()
            program, pauses = re.subn(r"(?<=sleep[ (])2", str(2 * slower), program)
            assert pauses == 1
            self.machine.write(f"/tmp/{name}", program, 0o755)
            self.machine.run(f"st7920-ctl -d {spec} repair {8000 * slower}")
            self.jobs.append(faults.start(f"ST7920_DEVICE={spec} /tmp/{name}", f"/tmp/{name}.log"))
        self.machine.sleep(5)
        self.jobs.append(int(self.machine.run("pidof st7920-ctl").text))

    def some_time(self):
        """From a blink to longer than any one call waits."""
        self.machine.sleep(self.dice.choice((0.05, 1, 3, 25)) * self.dice.choice((1, self.slower)))

    def bus_fault(self):
        self.faults.plugged.set(fail_after_percent=self.dice.randrange(101))
        with self.faults.failing_bus():
            self.some_time()

    def rebind(self):
        with self.faults.unbound(self.dice.sample((0, 1), 2)):
            self.some_time()

    def neighbours(self):
        specs = self.specs()
        jobs = [self.faults.start(f"st7920-ctl -d {spec} image --raw 128x64 /dev/urandom",
                                  "/dev/null") for spec in specs]
        self.machine.sleep(self.dice.uniform(0.1, 0.4))
        return jobs

    def signal(self, jobs, number):
        for job in jobs:
            self.machine.call(Call.KILL, job, number)

    def killed_neighbours(self):
        self.signal(self.neighbours(), SIGKILL)

    def stopped_neighbours(self):
        jobs = self.neighbours()
        self.signal(jobs, SIGSTOP)
        self.some_time()
        self.signal(jobs, SIGKILL)

    def specs(self):
        if self.faults.driver == "spidev":
            return self.faults.specs
        return [panel.text_node() for panel in self.faults.panels]

    def sizes(self):
        """Of each program: its own memory in kB, and its open files."""
        return [(int(re.search(r"RssAnon:\s*(\d+)",
                               self.machine.read_text(f"/proc/{job}/status"))[1]),
                 len(self.machine.list_folder(f"/proc/{job}/fd"))) for job in self.jobs]

    def picture_from(self, command):
        return Picture.from_packed(128, self.machine.run(command).stdout[-1024:])

    def clock_for(self, seconds_ago):
        tool = "st7920-ctl -d sim:/tmp/clock"
        return self.picture_from(
            f"{tool} text --size 32 --box 80x32 $(date -d @$(($(date +%s) - {seconds_ago})) +%H:%M)"
            f" && {tool} screenshot -").crop(*CLOCK)

    def check_pictures(self):
        """Each panel has the manual's labels and the time, and is as its driver means it to be."""
        manual = in_the_manual("dashboard")
        pause = 2 * self.slower + 1
        self.machine.sleep(pause + 3)
        for panel, spec in zip(self.faults.panels, self.specs()):
            # A second look, in case the first met an update.
            for _ in range(3):
                meant = self.picture_from(f"st7920-ctl -d {spec} screenshot -")
                if panel.chip.glass() == meant:
                    break
            assert panel.chip.glass() == meant
            assert meant.crop(*LABELS) == manual.crop(*LABELS)
            assert any(meant.crop(*CLOCK) == self.clock_for(ago)
                       for ago in (*range(0, pause, 30), pause))
        self.faults.forgive()


@pytest.mark.parametrize("board", [ON_THE_MODULE, ON_SPIDEV], ids=["module", "spidev"])
def test_both_dashboards_stay_right_and_no_larger(request, machine, faults):
    seed, minutes, slower = (request.config.getoption(f"soak_{name}")
                             for name in ("seed", "minutes", "slower"))
    dice = random.Random(f"{seed} {faults.driver}")
    end = machine.now_ns() + minutes * 60e9
    soak = Soak(faults, dice, slower)
    kinds = [soak.bus_fault, soak.rebind, soak.killed_neighbours, soak.stopped_neighbours]
    met = collections.Counter()
    rounds = []
    # The first rounds fill the graph and the caches.
    for _ in itertools.takewhile(lambda n: n < 2 or machine.now_ns() < end, itertools.count()):
        for fault in dice.sample(kinds, len(kinds)):
            fault()
            met[fault.__name__] += 1
            machine.sleep(dice.uniform(0, 4 * slower))
        soak.check_pictures()
        rounds.append(soak.sizes())

    settled = rounds[len(rounds) // 10]
    print(f"{dict(met)}\n(kB, files) of bash, Python and draw: {settled}, at the end {rounds[-1]}")
    for (kb_then, files_then), (kb, files) in zip(settled, rounds[-1]):
        assert kb <= kb_then + SLACK_KB and files <= files_then + 3
    assert "Traceback" not in machine.read_text("/tmp/dashboard.py.log")
