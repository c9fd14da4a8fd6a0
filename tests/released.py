# SPDX-License-Identifier: MIT
"""The releases, and their sources from the repository's history."""

import os
import subprocess
from dataclasses import dataclass
from pathlib import Path

REPO = Path(__file__).resolve().parents[1]


@dataclass(frozen=True)
class Released:
    version: str
    commit: str
    abi: int
    # The symbol version that it closed, and so all before that
    symbols: str
    # The start of the SHA-256 of what its stored_panel.cpp prints for cli/stored/VERSION.sim
    stored: str

    def __str__(self):
        return self.version

    def export(self, folder, *paths):
        found = subprocess.run(["git", "-C", REPO, "archive", self.commit, *paths],
                               capture_output=True)
        assert found.returncode == 0, f"this test needs a clone that has commit {self.commit}"
        subprocess.run(["tar", "-x", "-C", folder], input=found.stdout, check=True)


RELEASES = [Released("1.0.0", "964fa83", 1, "ST7920_1.0", "7f150d34c3df2bb7"),
            Released("1.2.0", "14d4fbc", 3, "ST7920_1.1", "3a6c3b396deed26c"),
            Released("1.3.0", "00d0231", 4, "ST7920_1.1", "3a6c3b396deed26c"),
            Released("1.4.0", "a0c0ef4", 5, "ST7920_1.4", "a7c9ea911ba6f154"),
            Released("1.5.0", "97c3c30", 5, "ST7920_1.5", "a7c9ea911ba6f154"),
            Released("1.6.0", "bbacad1", 6, "ST7920_1.6", "a7c9ea911ba6f154"),
            Released("1.7.0", "7d05a16", 7, "ST7920_1.7", "a7c9ea911ba6f154"),
            Released("1.8.0", "006d9cc", 7, "ST7920_1.8", "a7c9ea911ba6f154"),
            Released("1.9.0", "8f163d2", 7, "ST7920_1.8", "a7c9ea911ba6f154")]
FIRST, LATEST = RELEASES[0], RELEASES[-1]


def to_build(*usual):
    """Building takes long, so only "make test-releases" builds them all."""
    return RELEASES if os.environ.get("ST7920_ALL_RELEASES") else usual
