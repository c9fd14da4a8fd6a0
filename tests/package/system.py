# SPDX-License-Identifier: MIT
"""An arm64 Debian system under QEMU, which runs shell commands as root.

It is not the test machine of tests/vm: it has a disk and the host's clock, because it
has to run dpkg and a compiler.
"""

import os
import re
import select
import shutil
import subprocess
import time
from pathlib import Path

import provision
from provision import host

KERNELS = {"bookworm": provision.kernel("6.12"), "trixie": provision.kernel("6.12-trixie")}
MODULES = ("virtio_mmio", "virtio_blk", "crc32c_generic", "ext4", "9pnet_virtio", "9p",
           "loop", "vfat", "nls_cp437", "nls_ascii", "nls_utf8")
LIMIT_SECONDS = 3600
QEMU = ("setpriv", "--pdeathsig", "KILL", "qemu-system-aarch64", "-M", "virt", "-cpu", "cortex-a72",
        "-smp", str(host.JOBS), "-m", "2048", "-nodefaults", "-display", "none", "-no-reboot")
KERNEL_ARGUMENTS = ("console=ttyAMA0 quiet panic=-1 nokaslr mitigations=off init_on_alloc=0"
                    " cryptomgr.notests lsm=capability")


class System:
    """Boots from a disk image, and changes it. The folder `share` is the guest's /share."""

    def __init__(self, release: str, disk: Path, scratch: Path, *qemu_options: str | Path) -> None:
        self.kernel = KERNELS[release]
        self.share = scratch / "share"
        self.share.mkdir(exist_ok=True)
        self._qemu = subprocess.Popen(
            [*QEMU, *qemu_options, "-serial", "stdio",
             "-drive", f"if=none,id=disk,format=raw,cache=unsafe,file={disk}",
             "-device", "virtio-blk-device,drive=disk",
             "-fsdev", f"local,id=share,security_model=none,path={self.share}",
             "-device", "virtio-9p-device,fsdev=share,mount_tag=share",
             "-kernel", self.kernel.image, "-initrd", _initramfs(self.kernel, scratch),
             "-append", KERNEL_ARGUMENTS],
            stdin=subprocess.PIPE, stdout=subprocess.PIPE, bufsize=0)
        self._await_status()

    def close(self) -> None:
        self._qemu.kill()
        self._qemu.communicate()

    def run(self, script: str) -> str:
        """Runs a script with bash -e, and returns all that it printed. It must succeed."""
        assert self._qemu.stdin
        (self.share / "command").write_text(script)
        self._qemu.stdin.write(b"\n")
        status = self._await_status()
        output = (self.share / "output").read_text(errors="replace")
        assert status == 0, f"status {status} from: {script}\n{output}"
        return output

    def _await_status(self) -> int:
        assert self._qemu.stdout
        console = b""
        deadline = time.monotonic() + LIMIT_SECONDS
        while not (answer := re.search(rb"@status (\d+)\r?\n", console)):
            patience = max(0, deadline - time.monotonic())
            ready = select.select([self._qemu.stdout], [], [], patience)[0]
            more = os.read(self._qemu.stdout.fileno(), 4096) if ready else b""
            assert more, f"the system hung or stopped:\n{console.decode(errors='replace')}"
            console += more
        return int(answer[1])


def _initramfs(kernel: provision.Kernel, scratch: Path) -> Path:
    root, archive = scratch / "initramfs", scratch / "initramfs.cpio"
    for folder in ("bin", "modules"):
        (root / folder).mkdir(parents=True)
    shutil.copy(provision.busybox(), root / "bin")
    shutil.copy(Path(__file__).with_name("init"), root)
    for position, module in enumerate(kernel.modules(*MODULES)):
        shutil.copy(module, root / f"modules/{position:02}-{module.name}")
    host.pipeline('cd "$1" && find . | cpio --quiet -o -H newc -R 0:0 >"$2"', root, archive)
    return archive
