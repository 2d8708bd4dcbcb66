"""Plan a scenario, and print or write the plan."""

import argparse
from dataclasses import replace
from pathlib import Path

from drt_core.api.inputs import search_with
from drt_core.api.solving import plan_day, with_foresight_if
from drt_core.cli.arguments import (
    add_budget,
    add_scenario,
    open_scenario,
)
from drt_core.planning import SOLVERS
from drt_core.presentation.sentences.plan_summary import summary_lines
from drt_core.routing.solvers.paper_parameters import PaperParameters


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_scenario(parser)
    parser.add_argument("--out", type=Path, metavar="PLAN", help="write the plan as JSON")
    parser.add_argument("--solver", choices=SOLVERS, default="hybrid", help="default hybrid")
    add_budget(parser, "the search")
    parser.add_argument(
        "--foresight", action="store_true", help="plan as if all had booked the evening before"
    )
    paper = parser.add_argument_group("parameters of --solver paper")
    for key, field in PaperParameters.model_fields.items():
        about = f"{field.title}; default {field.default}"
        paper.add_argument(f"--{key.replace('_', '-')}", type=float, metavar="X", help=about)


def run(args: argparse.Namespace) -> None:
    paper = PaperParameters.from_dict(
        {key: getattr(args, key) for key in PaperParameters.model_fields}
    )
    search = replace(search_with(args.seconds, args.iterations, args.seed), paper=paper)
    scenario, carried = with_foresight_if(args.foresight, open_scenario(args), args.osm)
    result = plan_day(scenario, carried, args.solver, search, args.osm)
    if args.out:
        result.plan.save(args.out)
    print("\n".join(summary_lines(result, in_full=not args.out)))
