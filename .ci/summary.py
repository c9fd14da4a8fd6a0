# SPDX-License-Identifier: MIT
"""Add up a CI run: the test cases in the JUnit files, and the steps that .ci/run noted."""

import sys
from collections.abc import Iterator
from pathlib import Path
from xml.etree import ElementTree


def cases(results: Path) -> Iterator[tuple[str, bool]]:
    """Each test's name and whether it passed. A skipped test has not."""
    for report in sorted(results.glob("*.xml")):
        for case in ElementTree.parse(report).iter("testcase"):
            passed = all(case.find(tag) is None for tag in ("failure", "error", "skipped"))
            yield f"{report.stem}: {case.get('classname')}.{case.get('name')}", passed


def steps(log: Path) -> Iterator[tuple[str, bool]]:
    """Each line is an exit status and a make target."""
    for line in log.read_text().splitlines():
        status, target = line.split()
        yield f"make {target}", status == "0"


def main(results: Path, log: Path) -> int:
    outcomes = [*cases(results), *steps(log)]
    failed = [name for name, passed in outcomes if not passed]
    for name in failed:
        print(f"FAILED {name}")
    print(f"{len(outcomes) - len(failed)} passed, {len(failed)} failed")
    return 1 if failed else 0


if __name__ == "__main__":
    sys.exit(main(Path(sys.argv[1]), Path(sys.argv[2])))
