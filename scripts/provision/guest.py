# SPDX-License-Identifier: MIT
"""The arm64 userland that the test machine boots."""

import re
import shutil
from pathlib import Path

from . import cache
from .archive import Archive
from .host import HERE, need_packages, read_list, run

_ARCHIVE = Archive("bookworm", "arm64")

# Every boot unpacks the root, so these folders keep only the files that match.
_THINNED = {
    "usr/lib/aarch64-linux-gnu/gconv": r"gconv-.*|(BIG5|EUC-CN|GBK|ISO8859-1|UTF-..|libGB)\.so",
    "usr/share/fonts/X11/misc": r"(cursor|clR6x8|10x20|\dx\d+(-ISO8859-1)?)\.pcf\.gz",
    "usr/share/fonts/opentype/unifont": r"unifont(_upper)?\.otf",
    "usr/share/fonts/pc": r"Px_IBM_EGA8\.ttf",
    "usr/share/fonts/truetype": r"DejaVuSans(Mono)?\.ttf",
}


def busybox() -> Path:
    """A statically linked busybox."""
    def fill(root: Path) -> None:
        _ARCHIVE.unpack(_ARCHIVE.resolve(["busybox-static"]), root)

    return cache.entry("busybox", fill) / "bin/busybox"


def guest_root(*more_lists: str) -> Path:
    """A root with busybox and the packages in guest-packages. Treat it as read-only."""
    packages = sorted(name for each in ("guest-packages", *more_lists)
                      for name in read_list(HERE / each))
    recipe = (packages, _THINNED)
    return cache.entry("guest", lambda folder: _fill(folder / "root", packages), recipe) / "root"


def photograph(name: str) -> Path:
    """One of scikit-image's samples, both CC0.

    "chelsea" is a cat, by Stefan van der Walt. "camera" is by Lav Varshney.
    """
    def fill(folder: Path) -> None:
        version = _ARCHIVE.resolve(["python3-skimage"])["python3-skimage"]
        _ARCHIVE.unpack({"python3-skimage": version}, folder / "package")
        next(folder.rglob(f"{name}.png")).rename(folder / "photograph.png")
        shutil.rmtree(folder / "package")

    return cache.entry(f"photograph-{name}", fill) / "photograph.png"


def _fill(root: Path, packages: list[str]) -> None:
    # A name that ends in "-" is a dependency to leave out, with all that only it needs.
    wanted = [name for name in packages if not name.endswith("-")]
    unwanted = [name[:-1] for name in packages if name.endswith("-") and name[:-1] not in wanted]
    _ARCHIVE.unpack(_ARCHIVE.resolve(wanted, assume=unwanted), root)
    for mount_point in ("dev", "proc", "root", "run", "sys", "tmp", "var/log", "var/lib/xkb"):
        (root / mount_point).mkdir(parents=True, exist_ok=True)
    (root / "etc/passwd").write_text(
        "root:x:0:0::/root:/bin/sh\nnobody:x:65534:65534::/:/bin/sh\n"
    )
    (root / "etc/group").write_text("root:x:0:\nvideo:x:44:\nnogroup:x:65534:\n")
    for folder, kept in _THINNED.items():
        for path in (root / folder).rglob("*"):
            if path.is_file() and not re.fullmatch(kept, path.name):
                path.unlink()
    _link_applets(root)
    _index_fonts(root)


def _link_applets(root: Path) -> None:
    need_packages("guest")
    for applet in run("qemu-aarch64", root / "bin/busybox", "--list").split():
        link = root / "usr/bin" / applet
        if not link.is_symlink() and not link.exists():
            link.symlink_to("busybox")


def _index_fonts(root: Path) -> None:
    """Do for X's core fonts what their packages' scripts would."""
    fonts = root / "usr/share/fonts/X11/misc"
    run("mkfontdir", fonts)
    aliases = sorted(root.glob("etc/X11/fonts/misc/*.alias"))
    (fonts / "fonts.alias").write_text("".join(path.read_text() for path in aliases))
