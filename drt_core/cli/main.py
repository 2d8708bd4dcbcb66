"""Dispatch to a command, and turn bad input into a message and exit status 2."""

import argparse
import io
import sys

from drt_core.cli import matrix, solve
from drt_core.errors import BrokenPlanError, InputError

_COMMANDS = {"solve": solve, "matrix": matrix}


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
    args = parser.parse_args(argv)
    try:
        _COMMANDS[args.command].run(args)
    except (InputError, BrokenPlanError) as error:
        print(f"drt {args.command}: {error}", file=sys.stderr)
        return 2 if isinstance(error, InputError) else 1
    except KeyboardInterrupt:
        print(f"drt {args.command}: interrupted", file=sys.stderr)
        return 130
    return 0
