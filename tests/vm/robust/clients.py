# SPDX-License-Identifier: MIT
"""Programs that keep a panel busy in the guest's background: guest/busy_client.c."""

import signal

from machine import parts
from machine.guest import Call

FOR_EVER = 1 << 30
WUNTRACED = 2


class Client:
    """An error that it did not expect goes to the kernel's log, and so fails the verdict."""

    def __init__(self, machine, role, seed=0, pause_us=0, steps_per_open=FOR_EVER):
        self.machine = machine
        self.role = role
        if not machine.glob("/usr/local/bin/busy_client"):
            machine.install(parts.program("busy_client.c"))
        machine.write(f"/tmp/{role}.steps", bytes(8))
        self._counter = machine.open(f"/tmp/{role}.steps")
        self.pid = int(machine.run(f"busy_client {role} {seed} {pause_us} {steps_per_open} "
                                   "2>/dev/kmsg & echo $!").text)

    def steps(self):
        return int.from_bytes(self._counter.read(8, 0), "little")

    def wait_for_steps(self, count, look_every=0.002):
        deadline = self.machine.now_ns() + 20e9
        while self.steps() < count:
            assert self.machine.now_ns() < deadline, f"{self.role} is stuck:\n{self._whereabouts()}"
            self.machine.sleep(look_every)

    def system_call(self):
        """The number of the one that it sleeps in, or None."""
        number = self.machine.read_text(f"/proc/{self.pid}/syscall").split()[0]
        return int(number) if number.isdigit() else None

    def stop(self):
        self.machine.call(Call.KILL, self.pid, signal.SIGSTOP)
        self.machine.call(Call.WAIT4, self.pid, 0, WUNTRACED, 0)

    def resume(self):
        self.machine.call(Call.KILL, self.pid, signal.SIGCONT)

    def kill(self):
        status = bytearray(4)
        self.machine.call(Call.KILL, self.pid, signal.SIGKILL)
        self.machine.call(Call.WAIT4, self.pid, status, 0, 0)
        assert status[0] == signal.SIGKILL, f"the {self.role} client had ended already"
        self._counter.close()

    def _whereabouts(self):
        return self.machine.run(f"cat /proc/{self.pid}/stack 2>&1", check=False).text
