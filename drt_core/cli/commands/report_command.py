"""Write a report: one HTML file that opens with no internet."""

import argparse
from pathlib import Path

from drt_core.api.inputs import with_riders
from drt_core.api.roster_budget import RosterBudget, opening_study
from drt_core.cli.arguments import add_budget, add_scenario, open_scenario, planned
from drt_core.cli.commands.days_command import (
    add_study_flags,
    study_options,
)


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_scenario(parser)
    parser.add_argument("--anonymous", action="store_true", help="leave out names and homes")
    parser.add_argument("--out", type=Path, required=True, metavar="REPORT.html")
    add_budget(parser, "each search")
    add_study_flags(
        parser.add_argument_group(
            "open with a study, as of drt study or drt days; a described demand always does"
        )
    )


def run(args: argparse.Namespace) -> None:
    from drt_core.demand.sample import has_own_riders
    from drt_core.demand.seeded_days import source_of
    from drt_core.figures.plan_figures import figures_of
    from drt_core.presentation.report.anonymous import estimates_against
    from drt_core.presentation.report.outline import CELL_M, outline_of
    from drt_core.roads.area_lookup import backdrop_for

    (scenario, plan), asked, days = open_scenario(args), study_options(args), None
    if asked or source_of(scenario) == "forecast":
        # The budget is the one day's, so the study takes its own.
        days = opening_study(with_riders(scenario, args.osm), **asked, seed=args.seed, osm=args.osm)
    if isinstance(days, RosterBudget) and not has_own_riders(days.scenario):
        scenario, plan = days.scenario, None  # a made-up day is there to show the roster
    result, evaluation = planned(args, (scenario, plan))
    evaluation.report(args.out, anonymous=args.anonymous, days=days)
    print(f"Wrote {args.out}.")
    if args.anonymous:
        area = backdrop_for(result.scenario, args.osm)
        estimates, _ = estimates_against(outline_of(result), area, figures_of(result))
        print(f"An anonymous report's figures are estimated from {CELL_M} m squares. {estimates}")
