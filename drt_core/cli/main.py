"""Dispatch to a command, and turn bad input into a message and exit status 2."""

import argparse
import io
import sys

from drt_core.cli import (
    app,
    calibrate,
    days,
    export,
    import_tables,
    matrix,
    report,
    solve,
    sweep,
    trains,
)
from drt_core.errors import BrokenPlanError, InputError
from drt_core.folders import check_writable

_COMMANDS = {
    "app": app,
    "solve": solve,
    "matrix": matrix,
    "import": import_tables,
    "trains": trains,
    "calibrate": calibrate,
    "sweep": sweep,
    "days": days,
    "report": report,
    "export": export,
}


def main(argv: list[str] | None = None) -> int:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):  # a Windows console cannot print every name
            stream.reconfigure(errors="backslashreplace")
    parser = argparse.ArgumentParser(prog="drt", description="Plan shared rides to a hub.")
    commands = parser.add_subparsers(dest="command", required=True, metavar="COMMAND")
    for name, command in _COMMANDS.items():
        command.add_arguments(
            commands.add_parser(name, help=command.__doc__, description=command.__doc__)
        )
    args, unknown = parser.parse_known_args(
        _join_coordinates(sys.argv[1:] if argv is None else argv)
    )
    if unknown and "passes_flags_on" not in args:
        parser.error(f"unrecognized arguments: {' '.join(unknown)}")
    args.flags = unknown
    try:
        if getattr(args, "out", None):
            check_writable(args.out)
        _COMMANDS[args.command].run(args)
    except (InputError, BrokenPlanError) as error:
        print(f"drt {args.command}: {error}", file=sys.stderr)
        return 2 if isinstance(error, InputError) else 1
    except KeyboardInterrupt:
        print(f"drt {args.command}: interrupted", file=sys.stderr)
        return 130
    return 0


def _join_coordinates(argv: list[str]) -> list[str]:
    """argparse would take a southern latitude, as in --hub -30.03,-51.23, for a flag."""
    joined: list[str] = []
    for word in argv:
        if joined and joined[-1] in ("--hub", "--box", "--near"):
            joined[-1] += f"={word}"
        else:
            joined.append(word)
    return joined
