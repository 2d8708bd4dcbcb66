"""Dispatch to a command, and turn bad input into a message and exit status 2."""

import argparse
import io
import sys

from drt_core.api.messages import as_a_command
from drt_core.cli.commands import (
    app_command,
    calibrate_command,
    days_command,
    export_command,
    import_command,
    matrix_command,
    report_command,
    solve_command,
    study_command,
    sweep_command,
    trains_command,
)
from drt_core.errors import BrokenPlanError, InputError
from drt_core.folders import check_writable

_COMMANDS = {
    "app": app_command,
    "solve": solve_command,
    "matrix": matrix_command,
    "import": import_command,
    "trains": trains_command,
    "calibrate": calibrate_command,
    "sweep": sweep_command,
    "study": study_command,
    "days": days_command,
    "report": report_command,
    "export": export_command,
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
        with as_a_command():
            _COMMANDS[args.command].run(args)
    except (InputError, BrokenPlanError) as error:
        print(f"drt {args.command}: {error}", file=sys.stderr)
        return 2 if isinstance(error, InputError) else 1
    except KeyboardInterrupt:
        print(f"drt {args.command}: interrupted", file=sys.stderr)
        return 130
    return 0


def _join_coordinates(argv: list[str]) -> list[str]:
    """Join each flag that takes coordinates to its value with "=".

    argparse would else take a southern latitude, as in --hub -30.03,-51.23, for a flag.
    """
    joined: list[str] = []
    for word in argv:
        if joined and joined[-1] in ("--hub", "--box", "--near"):
            joined[-1] += f"={word}"
        else:
            joined.append(word)
    return joined
