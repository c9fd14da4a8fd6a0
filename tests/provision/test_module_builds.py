# SPDX-License-Identifier: MIT
"""That the checks on a module build can fail."""

import pytest

import provision
from provision import kbuild

MODULE = """
#include <linux/module.h>
int peek(int __user *address);
int peek(int __user *address) { %s }
MODULE_LICENSE("GPL");
%s
"""
DESCRIPTION = 'MODULE_DESCRIPTION("sample");'


@pytest.fixture
def build(monkeypatch, tmp_path):
    monkeypatch.setattr(kbuild, "BUILD", tmp_path / "build")
    folder = tmp_path / "sample"
    folder.mkdir()
    (folder / "Kbuild").write_text("obj-m := sample.o\n")

    def build(kernel, body, description=DESCRIPTION, **options):
        (folder / "sample.c").write_text(MODULE % (body, description))
        return provision.kernel(kernel).build_module(folder, **options)

    return build


def test_a_compiler_warning_fails_a_build_that_was_clean(build, tmp_path):
    (module,) = build("6.12", "return !address;")
    assert module.exists()
    assert len(list((tmp_path / "sample").iterdir())) == 2
    with pytest.raises(provision.Error, match="set but not used"):
        build("6.12", "int unused; unused = 1; return 0;")


def test_a_modpost_warning_fails_the_next_build_too(build, tmp_path):
    with pytest.raises(provision.Error, match="MODULE_DESCRIPTION"):
        build("6.12", "return 0;", description="")
    with pytest.raises(provision.Error, match="MODULE_DESCRIPTION"):
        provision.kernel("6.12").build_module(tmp_path / "sample")


@pytest.mark.parametrize("kernel", ["6.12", "newest"])
def test_sparse_finds_a_user_pointer_read_directly(build, kernel):
    with pytest.raises(provision.Error, match="dereference of noderef"):
        build(kernel, "return *address;", sparse=True)
