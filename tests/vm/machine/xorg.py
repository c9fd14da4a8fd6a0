# SPDX-License-Identifier: MIT
"""An X server on a panel. Its clients need DISPLAY=:0."""

from collections.abc import Iterator
from contextlib import contextmanager

from .panel import Panel
from .paths import REPOSITORY

FBDEV_CONFIGURATION = """
Section "Module"
    Disable "glx"
EndSection
Section "Device"
    Identifier "ST7920"
    Driver "fbdev"
    Option "fbdev" "{node}"
EndSection
"""
# The server writes its display number when it is ready, and closes the pipe if it fails.
START = """
    rm -f /tmp/ready && mkfifo /tmp/ready
    Xorg :0 vt2 -config /tmp/xorg.conf -noreset -nocursor -displayfd 3 3>/tmp/ready 2>/dev/null &
    echo $! >/tmp/xorg.pid
    read -r display </tmp/ready || { cat /var/log/Xorg.0.log; exit 1; }
"""
STOP = "read -r pid </tmp/xorg.pid; kill $pid; while [ -e /proc/$pid/exe ]; do usleep 50000; done"


@contextmanager
def xorg(panel: Panel, driver: str) -> Iterator[None]:
    """`driver` is "fbdev", or "modesetting" with the configuration that ships as an example."""
    if driver == "fbdev":
        configuration = FBDEV_CONFIGURATION.format(node=panel.fb_node())
    else:
        # With no udev there is no seat to choose the card, and vgem may have the first.
        configuration = (REPOSITORY / "dist/examples/st7920-xorg.conf").read_text().replace(
            'Driver "modesetting"', f'Driver "modesetting"\nOption "kmsdev" "{panel.card_node()}"')
    panel.guest.write("/tmp/xorg.conf", configuration)
    panel.guest.run(START)
    yield
    panel.guest.run(STOP)
