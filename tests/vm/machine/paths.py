# SPDX-License-Identifier: MIT
"""Where the test machine's sources are."""

from pathlib import Path

VM = Path(__file__).resolve().parents[1]
REPOSITORY = VM.parents[1]
