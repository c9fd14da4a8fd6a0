# SPDX-License-Identifier: MIT
"""Fixtures that run the built tool, which $ST7920_CTL names, on a modelled panel."""

import os
from pathlib import Path

import pytest

pytest.register_assert_rewrite("tool", "interpreter", "dialogs", "front_panel")

from front_panel import FrontPanel  # noqa: E402 (assertions are rewritten on import)
from interpreter import Interpreter  # noqa: E402
from tool import Tool  # noqa: E402


@pytest.fixture(scope="session")
def program():
    default = Path(__file__).resolve().parents[2] / "build/st7920-ctl"
    path = Path(os.environ.get("ST7920_CTL", default)).resolve()
    assert path.is_file(), f"{path} is missing; run 'make tools' or set ST7920_CTL"
    return path


@pytest.fixture(scope="session")
def cmake_build(program):
    """The folder in which the tool and the library were built."""
    folder = program.parent
    return folder if (folder / "CMakeCache.txt").exists() else folder / "tools"


@pytest.fixture
def new_panel(program, tmp_path):
    """Makes panels: new_panel("--panel", "192x32", "--rom", "big5")."""
    made = []

    def make(*description):
        made.append(Tool(program, tmp_path / f"panel-{len(made)}.sim", description))
        return made[-1]

    yield make
    for tool in made:
        tool.stop_all()


@pytest.fixture
def ctl(new_panel):
    """A new 128x64 panel."""
    return new_panel()


@pytest.fixture
def python(ctl, cmake_build, tmp_path):
    """Runs Python programs on that panel, in tmp_path."""
    interpreter = Interpreter(ctl, cmake_build, tmp_path)
    yield interpreter
    interpreter.stop_all()


@pytest.fixture
def panel(ctl, tmp_path):
    """st7920-panel, for that panel."""
    front_panel = FrontPanel(ctl, tmp_path)
    yield front_panel
    front_panel.stop()
