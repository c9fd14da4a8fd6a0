# SPDX-License-Identifier: MIT
"""What st7920-panel's built-in pages cost: on the test machine, and over a month on this one."""

import os
import re
import signal
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from machine import Machine, parts, serial

from meter import metered

CPU_PERCENT, MEGABYTES = 0.5, 15
# Five rounds of the pages
SECONDS = 120
HOURS, TIMES_FASTER = 31 * 24, 10_000
WEEK_HOURS = 7 * 24
# The allocator's free space shifts by a page or two.
SLACK_KB = 16


def _kilobytes(status: str, name: str) -> int:
    return int(re.findall(rf"^{name}:\s*(\d+)", status, re.M)[0])


def _met(is_met: bool) -> str:
    return "met" if is_met else "MISSED"


def _vary(machine: Machine) -> None:
    """An idle machine's pages would hardly change, so each reading of {cpu} is made to differ."""
    for _ in range(SECONDS // 2):
        ticks = machine.now_ns() // 10**7
        busy = ticks // 2 + (ticks // 200) ** 2 % 61
        machine.write("/tmp/stat", f"cpu {busy} 0 0 {ticks} 0 0 0 0\n")
        machine.sleep(2)


def on_the_test_machine(kernel: str) -> None:
    board = serial()
    with Machine(kernel, [board]) as machine:
        machine.install(parts.front_panel())
        machine.load_stock("dummy")
        machine.load_driver()
        (panel,) = machine.plug(board).panels
        machine.run("ip address add 192.0.2.7/24 dev dummy0; ip link set dummy0 up; sleep 1\n"
                    "cat /proc/stat >/tmp/stat; mount -o bind /tmp/stat /proc/stat")
        with metered(panel) as idle:
            _vary(machine)
        pid = int(machine.run("st7920-panel >/dev/null 2>&1 & echo $!").text)
        machine.sleep(10)
        with metered(panel) as busy:
            _vary(machine)
        peak = _kilobytes(machine.read_text(f"/proc/{pid}/status"), "VmHWM") * 1024 / 1e6
        # No child can run without a page fault, and those are added up when it ends.
        children = (machine.read_text(f"/proc/{pid}/stat").split()[10] != "0"
                    or machine.run(f"grep -l 'PPid:.{pid}$' /proc/*/status", check=False).text)
        machine.stop_jobs()
    busy_percent, idle_percent = (cost.cpu_ns / SECONDS / 1e7 for cost in (busy, idle))
    print(f"\nst7920-panel's built-in pages add {busy_percent - idle_percent:.2f}% to the "
          f"{idle_percent:.2f}% of the processor that the system takes with an idle panel (target "
          f"{CPU_PERCENT}: {_met(busy_percent - idle_percent < CPU_PERCENT)}).\n"
          f"They take at most {peak:.1f} MB (target {MEGABYTES}: {_met(peak < MEGABYTES)}), and "
          f"start {'a' if children else 'no'} process: {_met(not children)}.")


def over_a_month(program: Path) -> None:
    """libfaketime speeds its clocks up, and it does as many rounds as it can meanwhile."""
    (library,) = Path("/usr/lib").glob("*/faketime/libfaketimeMT.so.1")
    with tempfile.TemporaryDirectory(dir="/dev/shm") as folder:
        process = subprocess.Popen(
            [program, "--config", "/dev/null", "--device", f"sim:{folder}/panel"],
            env={**os.environ, "LD_PRELOAD": str(library), "FAKETIME": f"+0 x{TIMES_FASTER}"})
        sizes = []
        for _ in range(HOURS):
            time.sleep(3600 / TIMES_FASTER)
            status = Path(f"/proc/{process.pid}/status").read_text()
            sizes.append(_kilobytes(status, "RssAnon"))
        process.send_signal(signal.SIGTERM)
        process.wait()
        counters = subprocess.check_output(
            [program.with_name("st7920-ctl"), "-d", f"sim:{folder}/panel", "status"], text=True)
    updates = re.findall(r"^Counters\W*([^,]*)", counters, re.M)[0]
    # Its size swings by 50 KiB from hour to hour. A leak raises the least that it comes back to.
    early, late = min(sizes[WEEK_HOURS:2 * WEEK_HOURS]), min(sizes[-WEEK_HOURS:])
    print(f"st7920-panel comes back to {early} KiB of its own in the second simulated week, and to "
          f"{late} in the month's last ({updates}; target {SLACK_KB} more: "
          f"{_met(late <= early + SLACK_KB)}).")


if __name__ == "__main__":
    over_a_month(Path(sys.argv[1]))
