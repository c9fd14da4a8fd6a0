# SPDX-License-Identifier: MIT
"""Folders that are made once and shared between concurrent runs."""

import contextlib
import fcntl
import hashlib
import shutil
from collections.abc import Callable, Iterator
from pathlib import Path

from .host import CACHE, say


def digest(recipe: object) -> str:
    """A short name for a value with a stable repr()."""
    return hashlib.sha256(repr(recipe).encode()).hexdigest()[:10]


@contextlib.contextmanager
def locked(folder: Path) -> Iterator[None]:
    """Keep other runs out of a folder, which need not exist yet."""
    folder.parent.mkdir(parents=True, exist_ok=True)
    with open(folder.with_name(f".{folder.name}.lock"), "w") as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)
        yield


def entry(
    name: str, fill: Callable[[Path], object], recipe: object = None, resume: bool = False
) -> Path:
    """Return a folder of the cache, calling fill(folder) unless an earlier call completed.

    Each recipe gets a folder of its own, so a change never disturbs a run in progress.
    What an interrupted fill left is removed, unless it can resume from there.
    """
    folder = CACHE / (name if recipe is None else f"{name}-{digest(recipe)}")
    complete = folder / ".complete"
    if complete.exists():
        return folder
    with locked(folder):
        if not complete.exists():
            say(f"preparing {name}")
            if folder.exists() and not resume:
                shutil.rmtree(folder)
            folder.mkdir(exist_ok=True)
            fill(folder)
            complete.touch()
    return folder
