# SPDX-License-Identifier: MIT
"""How soon `st7920-ctl image` answers a long GIF, and in how much memory, on a modelled panel."""

import re
import struct
import subprocess
import sys
import tempfile
import time
from pathlib import Path


def gif(width: int, height: int, frames: int) -> bytes:
    """Frame N turns a bar on in row N of a white screen, or off again."""
    data = b"GIF89a" + struct.pack("<HHBBB", width, height, 0x80, 0, 0) + bytes(3) + b"\xff" * 3
    for frame in range(frames):
        pixels = bytes([0x80, frame // height % 2]) * 64 + b"\x81"
        data += b"!\xf9\x04" + struct.pack("<BHBB", 4, 2, 0, 0)
        data += b"," + struct.pack("<HHHHB", 0, frame % height, 64, 1, 0)
        data += bytes([7, len(pixels)]) + pixels + b"\0"
    return data + b";"


def measure(program: str, folder: Path, width: int, height: int, frames: int) -> str:
    tool = [program, "--device", f"sim:{folder}/{width}"]
    (folder / "film.gif").write_bytes(gif(width, height, frames))

    def glass() -> bytes:
        return subprocess.check_output([*tool, "screenshot", "-"])

    subprocess.run([*tool, "pattern", "solid"], check=True)
    shown = glass()
    start = time.perf_counter()
    seconds: list[float] = []
    with subprocess.Popen([*tool, "image", folder / "film.gif"], stderr=subprocess.PIPE) as player:
        while len(seconds) < 2 and player.poll() is None:
            if (latest := glass()) != shown:
                shown = latest
                seconds.append(time.perf_counter() - start)
            time.sleep(0.02)
        if not seconds:
            return f"refused after {time.perf_counter() - start:.2f} s"
        peak = re.findall(r"VmHWM:\s*(\d+)", Path(f"/proc/{player.pid}/status").read_text())[0]
        player.kill()
    return (f"first frame after {seconds[0]:.2f} s, moving after {seconds[1]:.1f} s, "
            f"{int(peak) * 1024 / 1e6:.0f} MB by then")


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        for size in (1920, 1080, 9000), (480, 270, 1000), (128, 64, 10_000):
            print("A GIF of {}x{} with {} frames:".format(*size),
                  measure(sys.argv[1], Path(folder), *size))


if __name__ == "__main__":
    main()
