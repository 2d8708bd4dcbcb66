"""What several commands share: the flags that name a scenario and a budget."""

import argparse
import math
from contextlib import suppress
from pathlib import Path
from typing import Any

from drt_core.api.evaluation import Evaluation
from drt_core.api.inputs import open_source, search_with
from drt_core.api.solving import plan_day
from drt_core.figures.result import Result
from drt_core.model.distance import Point
from drt_core.model.map_area import AreaRef, Box
from drt_core.model.place import Place
from drt_core.model.plan import Plan
from drt_core.model.scenario import Scenario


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
    add_seed(parser)


def add_seed(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--seed", type=int, default=0, metavar="N", help="default 0")


def amount(text: str, may_be_0: bool = True) -> float:
    """Parse a flag's value as a finite number that is not negative."""
    with suppress(ValueError):
        if 0 <= (number := float(text)) < math.inf and (number or may_be_0):
            return number
    least = "from 0 up" if may_be_0 else "above 0"
    raise argparse.ArgumentTypeError(f"{text!r} is not a number {least}")


def _seconds(text: str) -> float:
    return amount(text, may_be_0=False)


def count(text: str) -> int:
    """Parse a flag's value as a whole number above 0."""
    if text.isascii() and text.isdigit() and 0 < int(text) < 10**9:
        return int(text)
    raise argparse.ArgumentTypeError(f"{text!r} is not a whole number above 0")


def point_from(text: str, flag: str) -> Point:
    lat, _, lon = text.partition(",")
    place = Place.from_dict({"id": "?", "lat": lat, "lon": lon or None}, f"{flag} (write LAT,LON)")
    return place.lat, place.lon


def open_scenario(args: argparse.Namespace) -> tuple[Scenario, Plan | None]:
    """Return the scenario in the area that the flags name, and the plan that its file carries."""
    scenario, plan = open_source(args.scenario)
    if args.box or args.place:
        sides = (
            dict(zip(Box.model_fields, args.box.split(",", 3), strict=False)) if args.box else None
        )
        area = {"box": sides, "place": args.place, "name": args.place}
        scenario = scenario.replace(area=AreaRef.from_dict(area, "--box S,W,N,E or --place"))
    return scenario, plan


def planning_options(args: argparse.Namespace) -> dict[str, Any]:
    """Return the budget, the seed and the map file as the API's keyword arguments."""
    return {name: getattr(args, name) for name in ("seconds", "iterations", "seed", "osm")}


def planned(
    args: argparse.Namespace, opened: tuple[Scenario, Plan | None] | None = None
) -> tuple[Result, Evaluation]:
    """Plan the command's scenario, or one that is `opened`, and return it with its evaluation."""
    search = search_with(args.seconds, args.iterations, args.seed)
    result = plan_day(*(opened or open_scenario(args)), "hybrid", search, args.osm)
    return result, Evaluation(result, search=search, osm=args.osm)
