"""Plan many days with each fleet, and say how many cars it takes. Run it again to resume."""

import argparse
import sys
from contextlib import nullcontext
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Any

from drt_core.cli.arguments import (
    add_budget,
    add_scenario,
    amount,
    count,
    open_scenario,
    progress_bar,
    search_from,
    step_printer,
)
from drt_core.errors import InputError
from drt_core.folders import write_file
from drt_core.limits import MAX_CARS, MAX_RIDERS_A_DAY
from drt_core.model.scenario import Scenario, hub_of
from drt_core.routing.solvers.search import Search
from drt_core.studies.cluster import cluster_at

if TYPE_CHECKING:
    from drt_core.studies.days.questions import FleetStudy

_STUDY_FLAGS = {"days": "--days", "riders_percent": "--target", "days_in_10": "--days-in-10"}


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_scenario(parser)
    add_study_flags(parser)
    parser.add_argument("--out", type=Path, required=True, metavar="TABLE.csv")
    add_budget(parser, "each day and fleet")


def add_study_flags(parser: Any) -> None:
    """To a parser, or to a group of its flags."""
    add = parser.add_argument
    above_0 = partial(amount, may_be_0=False)
    add("--riders", type=above_0, metavar="N", help="persons on an average day; else its own")
    add("--days", type=count, metavar="N", help="default 30")
    add("--fleet", metavar="2,3,4", help="values of fleet_size; else it finds its own")
    add("--target", type=above_0, dest="riders_percent", metavar="PERCENT", help="default 95")
    add("--days-in-10", type=count, metavar="N", help="on which to meet the target; default 9")
    add("--scheduler", metavar="ADDRESS", help="plan the days on this Dask cluster")


def asks_for_a_study(args: argparse.Namespace) -> bool:
    return any(getattr(args, key) for key in ("riders", "fleet", "scheduler", *_STUDY_FLAGS))


def run(args: argparse.Namespace) -> None:
    from drt_core.files.exports.spreadsheets import table_csv
    from drt_core.presentation.findings import fleet_findings
    from drt_core.presentation.plan_tables import with_note
    from drt_core.studies.days.day_tables import days_table

    study = run_study(open_scenario(args)[0], args, search_from(args), other_demand=False)
    sizing = study.usual
    table = with_note(days_table(sizing), sizing.days.scenario(0), "note")
    write_file(args.out, table_csv(table, "utf-8"))
    lines = [
        fleet_findings.answer(sizing),
        fleet_findings.what_it_costs(sizing),
        fleet_findings.how_sure(sizing),
    ]
    lines.append(fleet_findings.cheaper_fleet(sizing))
    print(*filter(None, lines), *fleet_findings.assumptions(study), sep="\n")
    print(f"Wrote {args.out}: {len(table):,} rows.")


def run_study(
    scenario: Scenario, args: argparse.Namespace, search: Search, other_demand: bool
) -> "FleetStudy":
    from drt_core.demand.seeded_days import days_of
    from drt_core.roads.area_lookup import area_for
    from drt_core.studies.days.day_planner import DayPlanner
    from drt_core.studies.days.questions import study_fleets

    hub_of(scenario)
    sizes, study = _sizes(args.fleet), scenario.study
    for key, flag in _STUDY_FLAGS.items():
        if (value := getattr(args, key)) is not None:
            study = study.from_dict(dict(study) | {key: value}, flag)
    if (args.riders or 0) > MAX_RIDERS_A_DAY:
        raise InputError(f"--riders: {args.riders:,g} must be at most {MAX_RIDERS_A_DAY:,}.")
    scenario = scenario.replace(study=study)
    if scenario.matrices and (scenario.forecast or scenario.log):
        print("The matrices lack the other days' places, so the map is used.", file=sys.stderr)
        scenario = scenario.replace(matrices=None)
    area = None if scenario.matrices else area_for(scenario, args.osm, step_printer())
    days = days_of(scenario, area, search.seed, args.riders)
    with (
        cluster_at(args.scheduler) if args.scheduler else nullcontext() as cluster,
        progress_bar() as report,
    ):
        planner = DayPlanner(days, search, cluster)
        try:
            for found in study_fleets(planner, sizes, other_demand):
                report(found.doing, found.share)
        except KeyboardInterrupt:
            print("Finished plans are kept: the same command goes on from here.", file=sys.stderr)
            raise
    if planner.reused:
        total = planner.reused + planner.solved
        print(f"{planner.reused:,} of {total:,} plans are from before.", file=sys.stderr)
    return found


def _sizes(text: str | None) -> list[int]:
    from drt_core.studies.sweep import parse_values

    sizes = [] if text is None else parse_values(text, "--fleet")
    for size in sizes:
        if not (isinstance(size, int) and 0 <= size <= MAX_CARS):
            raise InputError(f"--fleet: {size:g} is not a whole number from 0 to {MAX_CARS:,}.")
    return sorted({int(size) for size in sizes})
