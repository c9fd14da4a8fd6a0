# SPDX-License-Identifier: MIT
"""The command line of st7920-overlay."""

import argparse
import difflib
import re
import sys
from pathlib import Path

from . import Failure, Misuse, boot, checks, console, entries, models, panel
from .config import LINE_LIMIT, Config, Section, contents_of

_EXAMPLES = """\
examples:
  sudo st7920-overlay enable                       a 128x64 panel on SPI0
  sudo st7920-overlay enable reset-gpio=17         the same panel, described anew
  sudo st7920-overlay enable knob beeper           a 3D printer's display
  sudo st7920-overlay enable spi1-0 label=rear     a second panel
  sudo st7920-overlay enable --parallel width=192  a 192x32 panel on GPIO pins
  sudo st7920-overlay disable spi1

Changes take effect at the next boot. Exit status: 0 done, 1 failed, 2 misuse.
"""


def _parameter_help() -> str:
    def rows(kinds: dict[str, panel.Kind]) -> str:
        return "".join(f"  {name}\n" if kind is panel.SWITCH else f"  {name}={kind.description}\n"
                       for name, kind in kinds.items())

    def own(overlay: str) -> dict[str, panel.Kind]:
        return {name: kind for name, kind in panel.PARAMETERS[overlay].items()
                if name not in panel.COMMON | panel.CONTROLS and not re.match("spi[0-9]", name)}

    return ("serial parameters:\n  spiBUS-CS: spi0-0 (the default) to spi6-1, or spi1-2\n"
            f"{rows(own(panel.SERIAL))}\nparallel parameters:\n{rows(own(panel.PARALLEL))}\n"
            f"MCP23017 parameters:\n{rows(own(panel.BACKPACK))}\n"
            f"parameters of all:\n{rows(panel.COMMON | panel.CONTROLS)}\n"
            "Pins are GPIO numbers, not positions on the header. See st7920-overlay(8).")


def _section(text: str) -> Section:
    name = text.removeprefix("[").removesuffix("]").lower()
    if not re.fullmatch(r"all|tryboot|(pi|cm)[0-9]{1,3}[+sw]?|0x[0-9a-f]{1,8}|gpio[0-9]{1,2}=[01]"
                        r"|board-type=(0x)?[0-9a-f]{1,3}", name):
        raise argparse.ArgumentTypeError(
            f"{text!r} is not a filter such as pi4, cm5, gpio4=1 or 0x12345678")
    return () if name == "all" else (name,)


def _bus(text: str) -> str:
    if not re.fullmatch("spi[0-6]|parallel-[0-9]{1,2}|i2c-0x2[0-7]", text):
        raise argparse.ArgumentTypeError(
            f"{text!r} is not a bus such as spi0 or parallel-27; 'st7920-overlay show' lists them")
    return text


def _parser() -> argparse.ArgumentParser:
    where = argparse.ArgumentParser(add_help=False)
    place = where.add_mutually_exclusive_group()
    place.add_argument("--config", type=Path, metavar="FILE",
                       help="instead of /boot/firmware/config.txt or /boot/config.txt")
    place.add_argument("--root", type=Path, default=Path("/"), metavar="DIR",
                       help="work on the system that is mounted at DIR")
    dry_run = argparse.ArgumentParser(add_help=False)
    dry_run.add_argument("-n", "--dry-run", action="store_true",
                         help="print the changes without making them")
    source = argparse.ArgumentParser(add_help=False)
    source.add_argument("--overlays", type=Path, metavar="DIR",
                        default=Path(__file__).resolve().parent.parent / "overlays",
                        help="take the .dtbo files from DIR instead of the installed ones")

    parser = argparse.ArgumentParser(
        prog="st7920-overlay", description="Set up ST7920 panels in a Raspberry Pi's config.txt.",
        epilog=_EXAMPLES, formatter_class=argparse.RawDescriptionHelpFormatter)
    commands = parser.add_subparsers(required=True, metavar="COMMAND")

    enable = commands.add_parser(
        "enable", parents=[where, dry_run, source], help="add a panel, or describe it anew",
        epilog=_parameter_help(), formatter_class=argparse.RawDescriptionHelpFormatter)
    bus = enable.add_mutually_exclusive_group()
    bus.add_argument("--parallel", action="store_const", dest="overlay", const=panel.PARALLEL,
                     help="the panel is on GPIO pins")
    bus.add_argument("--mcp23017", action="store_const", dest="overlay", const=panel.BACKPACK,
                     help="the panel is behind that I2C backpack")
    enable.add_argument("--with-console", action="store_true",
                        help="let the panel have the kernel's console, instead of HDMI")
    enable.add_argument("--section", type=_section, default=(), metavar="FILTER",
                        help="only where this filter holds, such as pi4")
    enable.add_argument("parameters", nargs="*", metavar="PARAMETER[=VALUE]")
    enable.set_defaults(run=_enable)

    disable = commands.add_parser("disable", parents=[where, dry_run], help="remove panels")
    disable.add_argument("--section", type=_section, metavar="FILTER",
                         help="only from this section")
    disable.add_argument("bus", nargs="?", type=_bus, metavar="BUS",
                         help="as 'show' lists it; every panel if left out")
    disable.set_defaults(run=_disable)

    commands.add_parser("show", parents=[where], help="list and check the panels in config.txt"
                        ).set_defaults(run=_show)
    commands.add_parser("undo", parents=[where, dry_run], help="take back the last change"
                        ).set_defaults(run=_undo)
    commands.add_parser("sync", parents=[where, dry_run, source],
                        help="update the overlay files that config.txt uses"
                        ).set_defaults(run=_sync)
    return parser


def _printable(text: str) -> str:
    return "".join(char if char.isprintable() else "?" for char in text)


def _overlay_files(config: Config, section: Section, name: str,
                   here: models.Model | None = None) -> list[Path]:
    return [config.beside(f"{prefix}{name}.dtbo") for prefix in
            boot.overlay_prefixes(config, models.meant_by(section, here), section)]


def _copy_overlay(args: argparse.Namespace, config: Config, section: Section, name: str) -> None:
    """Serves every model, since a card can be moved to another."""
    source = args.overlays / f"{name}.dtbo"
    if not source.is_file():
        raise Failure(f"{source} is missing: run 'make install', or name its folder with"
                      " --overlays")
    data = source.read_bytes()
    for target in _overlay_files(config, section, name):
        if contents_of(target) != data:
            if not args.dry_run:
                target.parent.mkdir(parents=True, exist_ok=True)
                boot.write(target, data)
            print(f"{'Would install' if args.dry_run else 'Installed'} {target}")


def _apply(args: argparse.Namespace, path: Path, contents: dict[Path, bytes]) -> None:
    before = {file: contents_of(file) for file in contents}
    changed = {file: data for file, data in contents.items() if data != before[file]}
    if not changed:
        print(f"{path} needs no change.")
        return
    if not args.dry_run:
        boot.commit(path.parent, changed)
    for file, data in changed.items():
        print(f"Would change {file}:" if args.dry_run
              else f"Changed {file} (backup: {boot.backup_of(file).name}):")
        old, new = (text.decode("utf-8-sig", "replace").splitlines()
                    for text in (before[file], data))
        for line in list(difflib.unified_diff(old, new, n=0))[2:]:
            if not line.startswith("@"):
                print(f"  {line[0]} {_printable(line[1:])}")
    if not args.dry_run:
        print("Reboot to apply.")


def _config_path(args: argparse.Namespace) -> Path:
    # The others only act on what is in the file already.
    if args.run in (_enable, _show) and not args.config:
        boot.check_board(args.root)
    path: Path = args.config or boot.find_config(args.root)
    path.open("rb").close()
    return path.resolve()


def _warn(config: Config, here: models.Model | None) -> None:
    """The machine may differ from what config.txt tells of it, so none of this is a failure."""
    found = entries.find(config)
    for entry in found:
        warnings = checks.warnings(config, found, entry, here)
        if config.says_not_to_edit(entry.head.path):
            warnings.append(f"{entry.head.path} says not to edit it, so an update may remove the"
                            " panel: put its lines where that file says")
        for warning in warnings:
            _complain(f"warning: {entry.head.place}: {warning}")


def _has_framebuffer(found: list[entries.Entry]) -> bool:
    return any("spidev" not in entry.panel.settings for entry in found)


def _enable(args: argparse.Namespace) -> None:
    wanted = panel.parse(args.overlay or panel.SERIAL,
                         [word for words in args.parameters for word in words.split(",") if word])
    path = _config_path(args)
    with boot.locked(path.parent):
        config = Config(path)
        here = models.running(args.root)
        meant = models.meant_by(args.section, here)
        entries.enable(config, wanted, args.section, meant)
        config = config.reread()
        if (not args.with_console and console.loads_vc4(config)
                and _has_framebuffer(entries.find(config))):
            console.reserve(config, meant)
        else:
            console.release(config)
        config = config.reread()
        _copy_overlay(args, config, args.section, wanted.overlay)
        _apply(args, path, config.edited())
    if console.is_reserved(config, meant) and "spidev" not in wanted.settings:
        print("/dev/fb0 and the console stay with the main screen. The panel is"
              f" {wanted.framebuffer}.")
        if args.with_console:
            _complain("warning: --with-console has no effect until you remove your own"
                      " dtparam=drm_fb0_ line")
    _warn(config, here)


def _disable(args: argparse.Namespace) -> None:
    path = _config_path(args)
    with boot.locked(path.parent):
        config = Config(path)
        for entry in entries.find(config):
            if args.bus in (None, entry.panel.bus) and args.section in (None, entry.head.section):
                entries.disable(config, entry)
        config = config.reread()
        if not _has_framebuffer(entries.find(config)):
            console.release(config)
        _apply(args, path, config.edited())


def _undo(args: argparse.Namespace) -> None:
    path = _config_path(args)
    with boot.locked(path.parent):
        _apply(args, path, boot.before_last_commit(path.parent))


def _sync(args: argparse.Namespace) -> None:
    path = _config_path(args)
    with boot.locked(path.parent):
        config = Config(path)
        for entry in entries.find(config):
            _copy_overlay(args, config, entry.head.section, entry.panel.overlay)


def _faults(config: Config, here: models.Model | None, entry: entries.Entry) -> list[str]:
    faults = [f"{line.place}: the firmware ignores all past column {LINE_LIMIT}"
              for line in entry.cut_lines]
    try:
        panel.parse(entry.panel.overlay, entry.panel.words())
    except Misuse as error:
        faults.append(f"{entry.head.place}: {error}")
    files = _overlay_files(config, entry.head.section, entry.panel.overlay, here)
    missing = [f"{file} is missing: run 'st7920-overlay sync'"
               for file in files if not file.is_file()]
    if len(missing) == len(files) and not config.beside(f"overlays/{files[0].name}").is_file():
        return faults + missing
    for message in missing:
        _complain(f"warning: {message}")
    return faults


def _show(args: argparse.Namespace) -> None:
    config = Config(_config_path(args))
    found = entries.find(config)
    if not found:
        print(f"{config.path} has no panel.")
    for entry in found:
        print(_printable(f"{entry.panel.bus} {entry.filters} {entry.head.place} "
                         + ",".join([entry.panel.overlay, *entry.panel.words()])))
    here = models.running(args.root)
    _warn(config, here)
    for message in entries.near_misses(config):
        _complain(f"warning: {message}")
    if faults := [fault for entry in found for fault in _faults(config, here, entry)]:
        raise Failure(*faults)


def _complain(message: str) -> None:
    sys.stdout.flush()
    print(f"st7920-overlay: {_printable(message)}", file=sys.stderr)


def main() -> int:
    parser = _parser()
    args, rest = parser.parse_known_args()
    # argparse stops collecting parameters at the first option that stands among them.
    if rest and (args.run is not _enable or any(word.startswith("-") for word in rest)):
        parser.error(f"unrecognized arguments: {' '.join(rest)}")
    if rest:
        args.parameters += rest
    try:
        args.run(args)
    except Failure as failure:
        for message in failure.args:
            _complain(message)
        return failure.status
    except OSError as error:
        cure = "; run it with sudo" if isinstance(error, PermissionError) else ""
        _complain(f"{error.filename}: {error.strerror}{cure}" if error.filename else str(error))
        return 1
    return 0
