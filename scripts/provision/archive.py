# SPDX-License-Identifier: MIT
"""Debian's archive, read through apt with a configuration of our own.

The host's mirror, keys and network settings are used; its lists and packages are not touched.
"""

import functools
import os
import re
import tempfile
import time
from collections.abc import Iterable, Mapping
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path

from . import cache
from .host import CACHE, JOBS, Error, need_packages, pipeline, run

_KEYRING = "/usr/share/keyrings/debian-archive-keyring.gpg"
_LISTS_LIFETIME_S = 3600

_CONFIG = """\
APT::Architecture "{architecture}";
#clear APT::Architectures;
APT::Architectures {{ "{architecture}"; }};
APT::Default-Release "";
APT::Install-Recommends "false";
APT::Update::Error-Mode "any";
Acquire::Languages "none";
Acquire::Retries "3";
Dir::State "{folder}";
Dir::State::status "/dev/null";
Dir::Cache "{folder}";
Dir::Cache::pkgcache "pkgcache.bin";
Dir::Etc::sourcelist "{folder}/sources.list";
Dir::Etc::sourceparts "/dev/null";
Dir::Etc::preferences "/dev/null";
Dir::Etc::preferencesparts "/dev/null";
#clear APT::Update::Pre-Invoke;
#clear APT::Update::Post-Invoke;
#clear APT::Update::Post-Invoke-Success;
"""

# An entry of dpkg's database.
_ASSUMED = """\
Package: {name}
Status: install ok installed
Architecture: all
Version: {version}

"""


@functools.cache
def mirror(security: bool = False) -> str:
    """The address that the host itself uses for Debian's main or security archive."""
    query = ("apt-get", "indextargets", "--format", "$(REPO_URI) $(RELEASE)")
    label = "Label: Debian-Security" if security else "Label: Debian"
    # Labels are known only once the host has fetched its lists. Until then, suite names tell.
    for targets in (run(*query, label), run(*query, "--no-release-info")):
        suffix = "-security" if security else ""
        found = re.search(rf"^(\S+) (bookworm|trixie|stable|oldstable){suffix}$", targets, re.M)
        if found:
            return found[1]
    raise Error(f"apt's sources name no mirror of Debian{'-security' if security else ''}")


@dataclass(frozen=True)
class Archive:
    """One release for one architecture, or for "source"."""

    release: str
    architecture: str
    backports: bool = False

    def resolve(self, packages: Iterable[str], assume: Iterable[str] = ()) -> dict[str, str]:
        """The versions of these packages and of all that they need, less the assumed ones.

        An assumed package is NAME=VERSION, or NAME for a version later than any other.
        """
        with tempfile.NamedTemporaryFile("w") as status:
            for name, _, version in (package.partition("=") for package in assume):
                status.write(_ASSUMED.format(name=name, version=version or "99:0"))
            status.flush()
            plan = self._apt(
                "apt-get", "-o", f"Dir::State::status={status.name}", "--simulate", "install",
                *packages,
            )
        return dict(re.findall(r"^Inst (\S+) \((\S+)", plan, re.M))

    def download(self, versions: Mapping[str, str], folder: Path) -> list[Path]:
        """Download packages into an empty folder."""
        wanted = [f"{name}={version}" for name, version in versions.items()]
        self._apt("apt-get", "download", *wanted, cwd=folder)
        return sorted(folder.glob("*.deb"))

    def unpack(self, versions: Mapping[str, str], root: Path) -> None:
        """Add packages' files to a root with a merged /usr. No maintainer script runs."""
        for name in ("bin", "sbin", "lib"):
            (root / "usr" / name).mkdir(parents=True, exist_ok=True)
            if not (root / name).is_symlink():
                (root / name).symlink_to(f"usr/{name}")
        extract = functools.partial(
            pipeline,
            'dpkg-deb --fsys-tarfile "$2" | tar -x -C "$1" --keep-directory-symlink'
            " --no-same-owner --exclude=./usr/share/{doc,info,locale,man}",
            root,
        )
        with tempfile.TemporaryDirectory(dir=root) as scratch, ThreadPoolExecutor(JOBS) as pool:
            list(pool.map(extract, self.download(versions, Path(scratch))))

    def source_versions(self, package: str) -> list[str]:
        """Every version of a source package that the archive still holds."""
        records = self._apt("apt-cache", "showsrc", "--only-source", package)
        return re.findall(r"^Version: (\S+)", records, re.M)

    def download_source(self, package: str, version: str, folder: Path) -> None:
        """Download a source package's upstream tarball."""
        self._apt(
            "apt-get", "source", "--download-only", "--tar-only", "--only-source",
            f"{package}={version}", cwd=folder,
        )

    def _apt(self, tool: str, *arguments: str, cwd: Path | None = None) -> str:
        need_packages("provision")
        name = f"{self.release}{'-backports' if self.backports else ''}-{self.architecture}"
        folder = CACHE / "apt" / name
        options = ["-q", "-c", str(folder / "apt.conf")]
        with cache.locked(folder):
            updated = folder / "updated"
            if not updated.exists() or time.time() - updated.stat().st_mtime > _LISTS_LIFETIME_S:
                self._configure(folder)
                run("apt-get", *options, "update")
                updated.touch()
            if self.backports and self.architecture != "source":
                options += ["-t", f"{self.release}-backports"]
            return run(tool, *options, *arguments, cwd=cwd)

    def _configure(self, folder: Path) -> None:
        for needed in ("lists/partial", "archives/partial"):
            (folder / needed).mkdir(parents=True, exist_ok=True)
        source = self.architecture == "source"
        suites = [self.release, f"{self.release}-{'backports' if self.backports else 'security'}"]
        (folder / "sources.list").write_text("".join(
            f"{'deb-src' if source else 'deb'} [signed-by={_KEYRING}]"
            f" {mirror(suite.endswith('-security'))} {suite} main\n"
            for suite in suites
        ))
        (folder / "apt.conf").write_text(
            _CONFIG.format(architecture="all" if source else self.architecture, folder=folder)
        )


def confine_links(root: Path) -> None:
    """Make a root's absolute symbolic links relative, so that the host can follow them."""
    for link in root.rglob("*"):
        if link.is_symlink() and (target := link.readlink()).is_absolute():
            link.unlink()
            link.symlink_to(os.path.relpath(root / target.relative_to("/"), link.parent.resolve()))
