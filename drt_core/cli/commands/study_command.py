"""Find the cheapest roster and its budget, beside a bus, taxis and neighbours. It resumes."""

import argparse
from pathlib import Path

from drt_core.api.roster_budget import plan_roster
from drt_core.cli.arguments import add_scenario, add_seed, open_scenario
from drt_core.cli.commands.days_command import add_study_flags, study_options


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_scenario(parser)
    add_study_flags(parser, with_fleet=False)
    add_seed(parser)
    parser.add_argument("--out", type=Path, required=True, metavar="STUDY.json")


def run(args: argparse.Namespace) -> None:
    found = plan_roster(open_scenario(args)[0], **study_options(args), seed=args.seed, osm=args.osm)
    found.save(args.out)
    print(found.summary)
    print(f"Wrote {args.out}.")
