# SPDX-License-Identifier: MIT
"""Starts QEMU, with the links to the agent and the judge in a folder."""

import os
import subprocess
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path

from .tree import Node

FIFOS = ("agent-requests", "agent-replies", "bus-events", "bus-answers")
BARE = ("-nodefaults", "-display", "none")
UNUSED_DEVICES = ("flash", "fw-cfg", "gpio-keys", "pcie", "pl061", "platform-bus", "virtio_mmio")
KERNEL_ARGUMENTS = (
    "rdinit=/agent console=ttyAMA0 loglevel=5 printk.devkmsg=on",
    # Whatever goes wrong ends QEMU.
    "panic=-1 oops=panic softlockup_panic=1 sysctl.kernel.hung_task_panic=1 slub_debug=FZP",
    # The agent's locked pages must stay where QEMU finds them.
    "sysctl.vm.compact_unevictable_allowed=0",
    # A console that nobody writes to then draws nothing.
    "vt.global_cursor_default=0",
    # These only save time.
    "nokaslr mitigations=off cryptomgr.notests audit=0 ima=off lsm=capability",
    "initcall_blacklist=tracer_init_tracefs,ftrace_check_for_weak_functions,init_kprobe_trace",
)


@dataclass(frozen=True)
class Processor:
    """With `icount` an instruction takes 1 ns and idling is free; without, time is the host's."""

    cpus: int = 1
    icount: bool = True


def start(folder: Path, image: Path, initramfs: Path, boards: Iterable[Node],
          processor: Processor) -> subprocess.Popen[bytes]:
    """QEMU's virt machine, with the boards in its device tree."""
    # The Pi 5's core, which also has 16k pages. The root may take half of the memory that is left.
    qemu = ["qemu-system-aarch64", "-M", "virt,dtb-randomness=off", "-cpu", "cortex-a76",
            "-smp", str(processor.cpus), "-m", str(max(1024, 4 * initramfs.stat().st_size >> 20))]
    tree = folder / "virt.dtb"
    subprocess.run([*qemu, *BARE, "-M", f"dumpdtb={tree}"], check=True, capture_output=True)
    root = Node.from_blob(tree.read_bytes())
    root.children = [node for node in root.children if not node.name.startswith(UNUSED_DEVICES)]
    root.children += boards
    return boot(folder, qemu, image, initramfs, root, processor.icount)


def boot(folder: Path, qemu: Sequence[str], image: Path, initramfs: Path, root: Node,
         icount: bool = True) -> subprocess.Popen[bytes]:
    """`qemu` is a command that chooses the machine, and `root` is its device tree."""
    tree = folder / "tree.dtb"
    root.at("chosen").properties["rng-seed"] = bytes(range(64))
    tree.write_bytes(root.to_blob())

    for name in FIFOS:
        os.mkfifo(folder / name)
    (folder / "console").touch()
    if icount:
        qemu = [*qemu, "-icount", "shift=0,sleep=off"]
    return subprocess.Popen(
        ["setpriv", "--pdeathsig", "KILL", *qemu, *BARE, "-no-reboot", "-serial", "file:console",
         "-rtc", "base=2024-01-01,clock=vm",
         "-semihosting-config", "enable=on,target=native,userspace=on",
         "-kernel", image, "-initrd", initramfs, "-dtb", tree,
         "-append", " ".join(KERNEL_ARGUMENTS)],
        cwd=folder, stdin=subprocess.DEVNULL)
