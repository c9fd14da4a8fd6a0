# SPDX-License-Identifier: MIT
"""One warning, with its kind and value, in the words of the tool and of Python"""

import re
from pathlib import Path

from PIL import Image

REPO = Path(__file__).resolve().parents[2]
CATCH = """
    import warnings
    with warnings.catch_warnings(record=True) as caught, st7920.Display() as display:
        warnings.simplefilter("always")
        {}
        display.show()
    for each in caught:
        print(each.message.kind, each.message.value, each.message, sep="|")
"""


def test_a_threshold_is_advised_in_each_ones_spelling(ctl, python, tmp_path):
    # A name that the advice could be taken for
    picture = tmp_path / "a; try threshold 9.png"
    Image.linear_gradient("L").point(lambda grey: 200 + grey // 16).save(picture)
    cause = f"{picture} came out with every dot off; try"
    assert ctl.run("image", "--threshold", 10, picture).stderr == (
        f"st7920-ctl: {cause} --threshold 208\n")
    assert python.run(CATCH.format(f"display.image({str(picture)!r}, threshold=10)")) == (
        f"all_off|208|{cause} threshold=208\n")


def test_python_gets_each_kind_and_its_value(python):
    told = python.run(CATCH.format(
        "display.power = 'blank'; display.text('中' + 'x' * 99, font='5x8'); "
        "display.bar((0, 0, 9, 9), 'N/A')"))
    assert [line.split("|")[:2] for line in told.splitlines()] == [
        ["cut_off", "None"], ["missing_character", str(ord("中"))], ["no_reading", "None"],
        ["blanked", "None"]]


def test_the_three_lists_of_kinds_agree(python):
    headers = REPO / "userspace/lib/include/st7920"
    in_cpp = re.search(r"enum class Kind \{(.*?)\}", (headers / "error.hpp").read_text(), re.S)[1]
    in_c = re.findall(r"^ +ST7920_WARNING_(\w+),", (headers / "display.h").read_text(), re.M)
    kinds = python.run("print(*st7920._warnings.KINDS)").split()
    assert re.findall(r"\w+", in_cpp) == [name.lower() for name in in_c] == kinds
    manual = (REPO / "Documentation/library.md").read_text()
    assert [kind for kind in kinds if f"`{kind}`" not in manual] == []
