# SPDX-License-Identifier: MIT
"""A guest with other people's programs in it, and a picture of the glass after each."""

import pytest

import provision
from machine.portrait import contact_sheet, portrait


@pytest.fixture(scope="session")
def guest_root():
    return provision.guest_root("python-packages", "program-packages")


@pytest.fixture(scope="session")
def album():
    folder = provision.BUILD / "pictures"
    folder.mkdir(parents=True, exist_ok=True)
    pictures = {}
    yield pictures
    for name, picture in pictures.items():
        picture.save(folder / f"{name}.png")
    if pictures:
        contact_sheet(list(pictures.values())).save(folder / "all.png")


@pytest.fixture
def look(request, machine, panel, album):
    """Waits until the glass is as `is_right` wants it, and keeps a picture of it either way."""
    def wait(is_right, seconds=20):
        deadline = machine.now_ns() + seconds * 1e9
        while not (right := is_right(glass := panel.chip.glass())) and machine.now_ns() < deadline:
            machine.sleep(0.25)
        album[request.node.name.removeprefix("test_")] = portrait(glass)
        assert right, glass.art() + machine.run("tail -n 40 /tmp/output", check=False).text
    return wait
