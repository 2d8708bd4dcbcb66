"""Plan a scenario, and print or write the plan."""

import argparse
from dataclasses import replace
from pathlib import Path

from drt_core.cli.common import add_budget, add_scenario, plan_scenario, search_from
from drt_core.model.clock import show_clock
from drt_core.planning import SOLVERS
from drt_core.results.figures import figures_of
from drt_core.results.result import Result
from drt_core.results.stories import MADE_UP, proof_story
from drt_core.solvers.paper_parameters import PaperParameters
from drt_core.words import counted


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_scenario(parser)
    parser.add_argument("--out", type=Path, metavar="PLAN", help="write the plan as JSON")
    parser.add_argument("--solver", choices=SOLVERS, default="hybrid", help="default hybrid")
    add_budget(parser, "the search")
    paper = parser.add_argument_group("parameters of --solver paper")
    for key, field in PaperParameters.model_fields.items():
        about = f"{field.title}; default {field.default}"
        paper.add_argument(f"--{key.replace('_', '-')}", type=float, metavar="X", help=about)


def run(args: argparse.Namespace) -> None:
    paper = PaperParameters.from_dict(
        {key: getattr(args, key) for key in PaperParameters.model_fields}
    )
    result = plan_scenario(args, replace(search_from(args), paper=paper), args.solver)
    if args.out:
        result.plan.save(args.out)
    print("\n".join(_describe(result, in_full=not args.out)))


def _describe(result: Result, in_full: bool) -> list[str]:
    figures, scenario = figures_of(result), result.scenario
    everyone = counted(int(figures["served_persons"] + figures["unserved_persons"]), "rider")
    lines = [
        f"{scenario.name}: {figures['served_persons']} of {everyone} served by "
        f"{counted(len(result.runs), 'car')}; objective {result.plan.objective_min:,.2f} min.",
        proof_story(result.plan) or "",
        MADE_UP * scenario.made_up,
    ]
    for run in result.runs if in_full else ():
        stops = (
            f"{show_clock(stop.board_s)} "
            + " + ".join(result.parties[r].label for r in stop.riders)
            for stop in run.route.stops
        )
        lines.append(f"  {run.car.label}: {', '.join(stops)}, hub {show_clock(run.route.hub_s)}")
    if in_full:
        lines += [f"  {car} is idle: {why}" for car, why in result.idle.items()]
        lines += [f"  {party} is not served: {why}" for party, why in result.unserved.items()]
    return [line for line in lines if line]
