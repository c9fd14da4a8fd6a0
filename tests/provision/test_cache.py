# SPDX-License-Identifier: MIT
"""The cache under concurrent and interrupted runs."""

import time
from concurrent.futures import ThreadPoolExecutor

import pytest

from provision import cache


@pytest.fixture(autouse=True)
def empty_cache(monkeypatch, tmp_path):
    monkeypatch.setattr(cache, "CACHE", tmp_path)


def interrupted(folder):
    (folder / "half").touch()
    raise KeyboardInterrupt


def test_concurrent_runs_fill_once_and_all_see_the_result():
    fills = []

    def fill(folder):
        fills.append(folder)
        time.sleep(0.05)
        (folder / "file").write_text("whole")

    with ThreadPoolExecutor(4) as pool:
        seen = pool.map(lambda _: (cache.entry("thing", fill) / "file").read_text(), range(4))
    assert list(seen) == ["whole"] * 4
    assert len(fills) == 1


@pytest.mark.parametrize("resume", [False, True])
def test_an_interrupted_fill_is_done_again(resume):
    with pytest.raises(KeyboardInterrupt):
        cache.entry("thing", interrupted, resume=resume)
    folder = cache.entry("thing", lambda folder: (folder / "whole").touch(), resume=resume)
    assert (folder / "whole").exists()
    assert (folder / "half").exists() == resume


def test_a_new_recipe_leaves_the_old_folder_to_its_users():
    old = cache.entry("thing", lambda folder: (folder / "old").touch(), ["a"])
    new = cache.entry("thing", lambda folder: (folder / "new").touch(), ["a", "b"])
    assert (old / "old").exists() and (new / "new").exists() and not (new / "old").exists()
