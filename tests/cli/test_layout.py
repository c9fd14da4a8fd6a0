# SPDX-License-Identifier: MIT
"""The rules of Documentation/architecture.md for the source of the library and the tool."""

import re
from collections import Counter
from pathlib import Path

import pytest

USERSPACE = Path(__file__).resolve().parents[2] / "userspace"


def sources(folder):
    found = list((USERSPACE / folder).rglob("*.[ch]pp"))
    assert found
    return found


@pytest.mark.parametrize("folder, stands_on", [
    ("lib/src/base", "core"),
    ("lib/src/backend", "base model"),
    ("lib/src/display", "base backend"),
    ("lib/src/draw", "base display"),
    ("lib/src/inspect", "base backend display model"),
    ("lib/src/c", "base"),
    ("model", ""),
    ("common", ""),
    ("ctl/cli", ""),
    ("ctl/system", "cli"),
    ("ctl/commands", "cli system")])
def test_a_folder_includes_only_what_it_stands_on(folder, stands_on):
    used = {name for file in sources(folder)
            for name in re.findall(r'#include "([^/"]+)', file.read_text())}
    common = {file.name for file in sources("common") if folder != "model"}
    assert used <= {Path(folder).name, *stands_on.split(), *common}


def test_no_file_name_occurs_twice():
    assert Counter(file.name for file in sources(".")).most_common(1)[0][1] == 1


def test_the_library_names_none_of_the_tools_flags():
    for file in sources("lib"):
        assert not re.search(r'".*(?<!iconv) --[a-z]', file.read_text()), file
