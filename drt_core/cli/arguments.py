"""What several commands share: naming a scenario, and showing progress."""

import argparse
import math
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import replace
from functools import partial
from pathlib import Path

from drt_core.figures.result import Result
from drt_core.jobs import Reporter
from drt_core.model.distance import Point
from drt_core.model.map_area import AreaRef, Box
from drt_core.model.place import Place
from drt_core.model.plan import Plan
from drt_core.model.scenario import Scenario, hub_of
from drt_core.model.scenario_file import load_scenario
from drt_core.model.travel import Network
from drt_core.planning import SolverName, open_network, problem_for, run_solver
from drt_core.routing.assemble import solution_from
from drt_core.routing.retiming import changes_in_words, retime
from drt_core.routing.solvers.search import Search


def add_scenario(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "scenario", help="a scenario file, a .drt file, or the example demo, paper or service"
    )
    parser.add_argument(
        "--osm", type=Path, metavar="FILE", help="take the roads from this map file"
    )
    parser.add_argument("--box", metavar="S,W,N,E", help="download this box, or cut --osm to it")
    parser.add_argument("--place", metavar="NAME", help="search for this town and download it")


def add_budget(parser: argparse.ArgumentParser, of_what: str) -> None:
    budget = parser.add_mutually_exclusive_group()
    budget.add_argument("--seconds", type=_seconds, metavar="S", help=f"time for {of_what}")
    budget.add_argument(
        "--iterations", type=count, metavar="N", help=f"work for {of_what}; fixes the plan"
    )
    parser.add_argument("--seed", type=int, default=0, metavar="N", help="default 0")


def amount(text: str, may_be_0: bool = True) -> float:
    with suppress(ValueError):
        if 0 <= (number := float(text)) < math.inf and (number or may_be_0):
            return number
    least = "from 0 up" if may_be_0 else "above 0"
    raise argparse.ArgumentTypeError(f"{text!r} is not a number {least}")


def _seconds(text: str) -> float:
    return amount(text, may_be_0=False)


def count(text: str) -> int:
    if text.isascii() and text.isdigit() and 0 < int(text) < 10**9:
        return int(text)
    raise argparse.ArgumentTypeError(f"{text!r} is not a whole number above 0")


def point_from(text: str, flag: str) -> Point:
    lat, _, lon = text.partition(",")
    place = Place.from_dict({"id": "?", "lat": lat, "lon": lon or None}, f"{flag} (write LAT,LON)")
    return place.lat, place.lon


@contextmanager
def progress_bar() -> Iterator[Reporter]:
    """It shows only once the work has taken a second."""
    from tqdm import tqdm

    with tqdm(total=1, bar_format="{desc} {percentage:3.0f} %|{bar}|", delay=1, leave=False) as bar:

        def report(doing: str, share: float) -> None:
            bar.set_description_str(doing, refresh=False)
            bar.update(share - bar.n)

        yield report


def open_scenario(args: argparse.Namespace) -> tuple[Scenario, Plan | None]:
    """The scenario, and the plan that a colleague's file carries."""
    if Path(args.scenario).suffix.lower() == ".drt":
        from drt_core.files.bundle import load_bundle

        scenario, plan = load_bundle(Path(args.scenario))
    else:
        scenario, plan = load_scenario(args.scenario), None
    if args.box or args.place:
        sides = (
            dict(zip(Box.model_fields, args.box.split(",", 3), strict=False)) if args.box else None
        )
        area = {"box": sides, "place": args.place, "name": args.place}
        scenario = scenario.replace(area=AreaRef.from_dict(area, "--box S,W,N,E or --place"))
    return scenario, plan


def step_printer() -> Reporter:
    """It names each step once."""
    said = set()

    def report(doing: str, share: float) -> None:
        step = doing.partition(" (")[0]
        if step not in said:
            said.add(step)
            print(f"{step} …", file=sys.stderr)

    return report


def network_for(scenario: Scenario, args: argparse.Namespace) -> Network:
    hub_of(scenario)
    return open_network(scenario, args.osm, step_printer(), partial(print, file=sys.stderr))


def search_from(args: argparse.Namespace) -> Search:
    return Search(seed=args.seed % 2**32, seconds=args.seconds, iterations=args.iterations)


def with_riders(scenario: Scenario, args: argparse.Namespace) -> Scenario:
    if scenario.demand or scenario.matrices or not scenario.forecast:
        return scenario
    from drt_core.demand.sample import with_sample
    from drt_core.roads.area_lookup import area_for

    hub_of(scenario)
    print("The scenario lists no riders, so a day is drawn from its forecast.", file=sys.stderr)
    return with_sample(scenario, area_for(scenario, args.osm, step_printer()))


def plan_scenario(
    args: argparse.Namespace, search: Search, solver: SolverName = "hybrid"
) -> Result:
    """A colleague's file keeps its plan, unless a solver or a budget is asked for."""
    scenario, carried = open_scenario(args)
    scenario = with_riders(scenario, args)
    network = network_for(scenario, args)
    problem = problem_for(scenario, network)
    as_it_is = solver == "hybrid" and search.seconds is None and search.iterations is None
    if carried and as_it_is:
        retimed = retime(problem, carried)
        if changes := changes_in_words(problem, retimed):
            print(changes, file=sys.stderr)
        return Result(problem, retimed.plan, network)
    search = replace(search, warm_start=solution_from(problem, carried) if carried else None)
    return Result(problem, run_solver(problem, solver, search), network)
