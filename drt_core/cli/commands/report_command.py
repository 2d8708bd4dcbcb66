"""Write a report: one HTML file that opens with no internet."""

import argparse
from pathlib import Path

from drt_core.cli.arguments import add_budget, add_scenario, plan_scenario, search_from
from drt_core.cli.commands.days_command import add_study_flags, asks_for_a_study, run_study
from drt_core.folders import write_file
from drt_core.routing.solvers.search import Search


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_scenario(parser)
    parser.add_argument("--anonymous", action="store_true", help="leave out names and homes")
    parser.add_argument("--out", type=Path, required=True, metavar="REPORT.html")
    add_budget(parser, "each search")
    add_study_flags(
        parser.add_argument_group(
            "open with a study, as of drt days; a described demand always does"
        )
    )


def run(args: argparse.Namespace) -> None:
    from drt_core.demand.seeded_days import source_of
    from drt_core.figures.plan_figures import figures_of
    from drt_core.presentation.report.anonymous import estimates_against
    from drt_core.presentation.report.document import write_report
    from drt_core.presentation.report.outline import CELL_M, outline_of
    from drt_core.roads.area_lookup import backdrop_for
    from drt_core.studies.door_to_door import door_to_door, no_worse_than

    result = plan_scenario(args, search_from(args))
    door = door_to_door(result, search_from(args))
    area = backdrop_for(result.scenario, args.osm)
    result = no_worse_than(result, door)
    study = None
    if asks_for_a_study(args) or source_of(result.scenario) == "forecast":
        study = run_study(result.scenario, args, Search(seed=args.seed % 2**32), other_demand=True)
    write_file(args.out, write_report(result, door, area, args.anonymous, study=study))
    print(f"Wrote {args.out}.")
    if args.anonymous:
        estimates, _ = estimates_against(outline_of(result), area, figures_of(result))
        print(f"An anonymous report's figures are estimated from {CELL_M} m squares. {estimates}")
