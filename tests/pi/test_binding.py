# SPDX-License-Identifier: MIT
"""The device-tree binding, held against good and bad nodes by dt-schema."""

import subprocess

import pytest
import yaml

import provision
from machine.paths import REPOSITORY
from trees import merged, panels

FOLDER = REPOSITORY / "Documentation/devicetree"
BINDING = FOLDER / "sitronix,st7920.yaml"

COMMON = ("label=front,width=192,height=32,width-mm=81,height-mm=16,rom=big5,revision=c2,"
          "rotation=90,invert,dither,timing=fast,byte-gap-ns=10000,switch-gap-ns=80000,"
          "keep-picture,mode-gap-ns=1000000,repair-ms=1000,reset-gpio=17,vdd-gpio=2")

GOOD_OVERLAYS = [
    "st7920",
    "st7920-parallel",
    "st7920-mcp23017",
    "st7920,height=64,repair-ms=0",
    "st7920,threshold,bpp=16,utf8",
    "st7920,max-transfer=31,knob,beeper",
    f"st7920,spi1-1,speed=2500000,backlight-pwm=12,{COMMON}",
    f"st7920,spi1-1,speed=2500000,mode3,backlight-pwm=12,{COMMON}",
    f"st7920-parallel,8bit,rw-gpio=18,backlight-gpio=12,{COMMON}",
]

BAD_OVERLAYS = [
    ("st7920,width=100", "sitronix,width"),
    ("st7920,height=48", "sitronix,height"),
    ("st7920,width=192,height=64", "sitronix,width"),
    ("st7920,rotation=45", "rotation"),
    ("st7920,timing=slow", "sitronix,timing"),
    ("st7920,bpp=24", "sitronix,bits-per-pixel"),
    ("st7920,threshold,dither", "False schema"),
    ("st7920,rom=jis", "sitronix,rom"),
    ("st7920,revision=v5", "sitronix,revision"),
    ("st7920,byte-gap-ns=9999", "sitronix,byte-gap-ns"),
    ("st7920,switch-gap-ns=1000001", "sitronix,switch-gap-ns"),
    ("st7920,mode-gap-ns=0", "sitronix,mode-gap-ns"),
    ("st7920,repair-ms=999", "sitronix,repair-ms"),
    ("st7920,speed=2500001", "spi-max-frequency"),
    ("st7920,max-transfer=2", "sitronix,max-transfer-bytes"),
]

STROBES = "enable-gpios = <&gpio 27 0>; rs-gpios = <&gpio 26 0>;"


def on_spi(properties):
    return ('&spi1 { status = "okay"; display@0 { compatible = "sitronix,st7920"; reg = <0>;'
            f" {properties} }}; }};")


def on_gpio(data_lines, properties):
    data = ", ".join(f"<&gpio {line} 0>" for line in range(data_lines))
    return (f'&{{/}} {{ display {{ compatible = "sitronix,st7920"; data-gpios = {data};'
            f" {properties} }}; }};")


BAD_SOURCES = {
    "no clock": (on_spi(""), "'spi-max-frequency' is a required"),
    "misspelt": (on_spi("spi-max-frequency = <1>; sitronix,inverted;"), "sitronix,inverted"),
    "both buses": (on_spi(f"spi-max-frequency = <1>; {STROBES}"), "False schema"),
    "SPI mode 1": (on_spi("spi-max-frequency = <1>; spi-cpha;"), "'spi-cpol' is a dependency"),
    "SPI mode 2": (on_spi("spi-max-frequency = <1>; spi-cpol;"), "'spi-cpha' is a dependency"),
    "3 data lines": (on_gpio(3, STROBES), "data-gpios"),
    "5 data lines": (on_gpio(5, STROBES), "data-gpios"),
    "9 data lines": (on_gpio(9, STROBES), "data-gpios"),
    "no strobe": (on_gpio(4, "rs-gpios = <&gpio 26 0>;"), "'enable-gpios' is a required"),
}


@pytest.fixture(scope="module")
def complaints(tmp_path_factory):
    """Validates a tree, and returns what dt-schema has against it."""
    folder = tmp_path_factory.mktemp("schema")
    tools = provision.dt_schema()
    subprocess.run([tools / "dt-mk-schema", "-j", "-o", folder / "schema.json", FOLDER], check=True)

    def validate(tree):
        assert panels(tree)
        (folder / "tree.dtb").write_bytes(tree.to_blob())
        # Its exit status says nothing about the tree.
        result = subprocess.run(
            [tools / "dt-validate", "-l", "sitronix,st7920", "-s", "schema.json", "tree.dtb"],
            cwd=folder, check=True, capture_output=True, text=True)
        return result.stdout + result.stderr
    return validate


def test_the_binding_is_a_valid_schema():
    result = subprocess.run([provision.dt_schema() / "dt-doc-validate", "-u", FOLDER, BINDING],
                            capture_output=True, text=True)
    assert (result.returncode, result.stdout + result.stderr) == (0, "")


def test_the_bindings_examples(complaints):
    examples = "".join(yaml.safe_load(BINDING.read_text())["examples"])
    tree = merged(source=f"&{{/}} {{ examples {{ {examples} }}; }};")
    assert len(panels(tree)) == 2
    assert complaints(tree) == ""


@pytest.mark.parametrize("line", GOOD_OVERLAYS, ids=lambda line: line[:24])
def test_the_overlays_nodes(complaints, line):
    assert complaints(merged(line)) == ""


def test_the_overlays_reach_every_property():
    reached = {name for line in GOOD_OVERLAYS for name in panels(merged(line))[0].properties}
    assert reached - {"phandle"} == set(yaml.safe_load(BINDING.read_text())["properties"])


def test_a_node_for_the_in_tree_driver(complaints):
    source = "&{/} { five_volts: supply { }; };" + on_spi(
        "spi-max-frequency = <600000>; spi-cs-high; spi-cs-hold-delay-ns = <100>;"
        "reset-gpios = <&gpio 25 1>; vdd-supply = <&five_volts>;")
    assert complaints(merged(source=source)) == ""


@pytest.mark.parametrize("line, culprit", BAD_OVERLAYS)
def test_bad_values(complaints, line, culprit):
    assert culprit in complaints(merged(line))


@pytest.mark.parametrize("source, culprit", BAD_SOURCES.values(), ids=BAD_SOURCES)
def test_bad_nodes(complaints, source, culprit):
    assert culprit in complaints(merged(source=source))
